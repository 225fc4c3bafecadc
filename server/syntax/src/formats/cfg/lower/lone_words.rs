//! Words that only ever stand as a whole alternative. Their company tells `empty` from a terminal, and the `Anna` of a
//! lexicon from a variable that lacks its rule.

use super::outline::alternatives;
use super::policy::{BareWord, Meaning, Policy, Terminals, Vocabulary};
use crate::empty_word::{self, Doubt};
use crate::formats::cfg::layout::{Layout, is_bare_weight};
use crate::formats::cfg::names::{ByName, Case, Name, Names, is_near};
use crate::formats::cfg::tokens::{Kind, Token};

/// Of words with heads, to tell misspelt variables, in one file. A file with more is a lexicon that a program wrote.
const MOST_COMPARISONS: usize = 20_000;

/// Counts of a head's alternatives.
#[derive(Clone, Copy, Default)]
struct Company {
    all: u32,
    recursive: u32,
    /// Those that are one word or sign that heads no rule, and some kinds of them.
    lone: u32,
    lower_case: u32,
    /// Of more than one letter.
    long: u32,
    /// `$`, and those beyond ASCII.
    exotic: u32,
    /// `?`, `!` and `,`.
    punctuation: u32,
}

impl Company {
    fn is_word_list(self) -> bool {
        self.lone == self.all
    }

    fn has_one_way_out(self) -> bool {
        self.recursive > 0 && self.recursive + 1 == self.all
    }
}

pub(super) struct File<'a> {
    pub(super) names: &'a Names,
    pub(super) layout: &'a Layout,
    pub(super) policy: &'a Policy,
    pub(super) vocabulary: &'a Vocabulary,
    pub(super) heads: &'a [Name],
}

impl File<'_> {
    /// Of two meanings of one name, the later holds.
    pub(super) fn meanings<'t>(&self, bodies: impl Iterator<Item = (Token, &'t [Token])>) -> Vec<(Name, Meaning)> {
        let (company, lone) = self.count(bodies);
        let of_heads = || self.heads.iter().map(|&head| company.get(head));
        let word_lists = of_heads().filter(|head| head.is_word_list() && head.lower_case > 0).count();
        let recursions = of_heads().filter(|head| head.recursive > 0).count();
        let mut exits = ByName::<usize>::default();
        for &(_, word) in lone.iter().filter(|&&(head, _)| company.get(head).has_one_way_out()) {
            exits.set(word.name, exits.get(word.name) + 1);
        }
        let (mut meanings, mut comparisons) = (Vec::new(), 0);
        for &(head, word) in &lone {
            let (company, text) = (company.get(head), self.names.text(word.name));
            let is_undefined = word.kind == Kind::Word
                && self.policy.bare_words[self.names.case(word.name) as usize] == BareWord::Undefined;
            let meaning = if let Some(meaning) = self.as_empty_word(word, company, is_undefined) {
                meaning
            } else if text == "." && company.is_word_list() && (company.all == 1 || company.punctuation > 0) {
                Meaning::Terminal
            } else if is_undefined && self.fits_lexicon(word, company, word_lists) {
                comparisons += self.heads.len();
                if comparisons <= MOST_COMPARISONS
                    && self.heads.iter().any(|&head| is_near(text, self.names.text(head)))
                {
                    continue;
                }
                Meaning::Terminal
            } else if !is_undefined && recursions >= 2 && exits.get(word.name) == recursions {
                Meaning::PerhapsEmptyWord
            } else {
                continue;
            };
            meanings.push((word.name, meaning));
        }
        meanings.sort_by_key(|&(_, meaning)| meaning == Meaning::EmptyWord);
        meanings
    }

    /// Each head's company, and each place where a word stands that never stands among others, with the head there.
    fn count<'t>(&self, bodies: impl Iterator<Item = (Token, &'t [Token])>) -> (ByName<Company>, Vec<(Name, Token)>) {
        let (mut companies, mut lone) = (ByName::<Company>::for_all(self.names), Vec::new());
        let mut is_among_others = ByName::<bool>::for_all(self.names);
        for (head, body) in bodies {
            let mut company = companies.get(head.name);
            for alternative in alternatives(body).map(|alternative| self.without_bare_weight(alternative)) {
                company.all += 1;
                match *alternative {
                    [only] if self.is_free(only) => {
                        let text = self.names.text(only.name);
                        company.lone += 1;
                        company.lower_case += u32::from(self.names.case(only.name) == Case::Lower);
                        company.long += u32::from(text.chars().nth(1).is_some());
                        company.exotic += u32::from(!text.is_ascii() || text == "$");
                        company.punctuation += u32::from(matches!(text, "?" | "!" | ","));
                        lone.push((head.name, only));
                    }
                    _ => {
                        company.recursive += u32::from(alternative.iter().any(|&token| self.uses(token, head)));
                        for token in alternative.iter().filter(|token| token.kind != Kind::Quoted) {
                            is_among_others.set(token.name, true);
                        }
                    }
                }
            }
            companies.set(head.name, company);
        }
        lone.retain(|(_, word)| !is_among_others.get(word.name));
        (companies, lone)
    }

    fn without_bare_weight<'t>(&self, alternative: &'t [Token]) -> &'t [Token] {
        match *alternative {
            [ref before @ .., last] if self.layout.has_trailing_weights && is_bare_weight(before, last, self.names) => {
                let has_sign = before.last().is_some_and(|sign| matches!(sign.kind, Kind::Sign(';' | ':' | ',')));
                &before[..before.len() - usize::from(has_sign)]
            }
            _ => alternative,
        }
    }

    /// Whether it is one bare symbol of which nothing else tells what it is.
    fn is_free(&self, token: Token) -> bool {
        let (usage, text) = (self.vocabulary.get(token.name), self.names.text(token.name));
        let is_one_symbol = match token.kind {
            Kind::Word if self.policy.terminals == Terminals::Compact => {
                text.chars().nth(1).is_none() || self.names.is_doubtful(token.name)
            }
            Kind::Word => !(self.policy.brackets_variables && text.contains('<')),
            // `<empty>` is no guess.
            Kind::Bracketed => self.names.is_doubtful(token.name) && !text.eq_ignore_ascii_case("empty"),
            kind => matches!(kind, Kind::Sign(_)),
        };
        let is_head = usage.bare || (usage.bracketed && (token.kind != Kind::Word || !self.policy.brackets_variables));
        is_one_symbol && !is_head && !usage.is_declared && !empty_word::is_spelling(text)
    }

    fn uses(&self, token: Token, head: Token) -> bool {
        let holds_head = || self.names.text(token.name).contains(self.names.text(head.name));
        (token.kind == head.kind && token.name == head.name)
            || (token.kind == Kind::Word
                && (self.policy.terminals == Terminals::Compact || head.kind == Kind::Bracketed)
                && token.name != head.name
                && holds_head())
    }

    fn as_empty_word(&self, word: Token, company: Company, is_undefined: bool) -> Option<Meaning> {
        let text = self.names.is_doubtful(word.name).then(|| self.names.text(word.name))?;
        let is_long = text.chars().nth(1).is_some();
        // It would else be an error, or a row of letters.
        let is_no_terminal = is_undefined
            || word.kind == Kind::Bracketed
            || (self.policy.terminals == Terminals::Quoted && word.kind != Kind::Word)
            || (self.policy.terminals == Terminals::Compact && is_long);
        let is_among_its_like =
            company.is_word_list() && if text.is_ascii() { company.long } else { company.exotic } > 1;
        match empty_word::doubt(text)? {
            Doubt::Likely if is_no_terminal || !is_among_its_like => Some(Meaning::EmptyWord),
            Doubt::Likely => (company.all <= 4).then_some(Meaning::PerhapsEmptyWord),
            Doubt::Possible if !company.has_one_way_out() => None,
            Doubt::Possible if is_no_terminal && is_long => Some(Meaning::EmptyWord),
            Doubt::Possible => (!is_no_terminal).then_some(Meaning::PerhapsEmptyWord),
        }
    }

    /// `word_lists` counts the heads whose alternatives are all single words, some in lower case.
    fn fits_lexicon(&self, word: Token, company: Company, word_lists: usize) -> bool {
        let is_name = self.names.case(word.name) == Case::Capitalised || self.names.text(word.name) == "I";
        let has_words = company.lower_case > 0;
        /// So many words make a lexicon's list even if one of them, such as `S`, happens to be a head too.
        const LONG_LIST: u32 = 10;
        self.policy.terminals == Terminals::Bare
            && match company.is_word_list() {
                _ if company.lone >= LONG_LIST && company.lone * 4 >= company.all * 3 && word_lists > 0 => true,
                true => (has_words && (is_name || company.long > 0)) || (is_name && word_lists > 0),
                false => has_words && is_name && word_lists >= 2,
            }
    }
}
