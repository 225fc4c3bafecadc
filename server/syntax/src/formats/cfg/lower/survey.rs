//! Decides how the symbols of a file are read. As with the layout, one half-typed line should decide nothing.

use super::outline::{Grouped, Tally, alternatives};
use super::policy::{BareWord, Operators, Policy, Terminals, Usage, Vocabulary, is_bare_head};
use super::{compact, lone_words, operators};
use crate::formats::cfg::layout::Layout;
use crate::formats::cfg::names::{ByName, Case, Name, Names};
use crate::formats::cfg::tokens::{Kind, Token, lines};
use crate::{Notation, empty_word};

/// Numbers of distinct names by case.
#[derive(Default)]
struct Census([usize; Case::COUNT]);

impl Census {
    fn of(&self, cases: &[Case]) -> usize {
        cases.iter().map(|&case| self.0[case as usize]).sum()
    }

    fn total(&self) -> usize {
        self.0.iter().sum()
    }

    fn is_mostly(&self, cases: &[Case]) -> bool {
        self.of(cases) * 2 > self.total()
    }
}

const CAPITALISED: [Case; 3] = [Case::Capital, Case::Capitalised, Case::AllCapitals];

pub(crate) struct Survey<'a> {
    sections: &'a [Grouped<'a>],
    names: &'a Names,
    layout: &'a Layout,
    tally: Tally,
    vocabulary: Vocabulary,
    heads: Vec<Name>,
    census: Census,
    bracketed_heads: usize,
}

impl<'a> Survey<'a> {
    pub(crate) fn new(sections: &'a [Grouped<'a>], names: &'a Names, layout: &'a Layout) -> Self {
        let (mut vocabulary, mut heads) = (Vocabulary::for_all(names), Vec::new());
        let (mut census, mut bracketed_heads) = (Census::default(), 0);
        for outline in sections.iter().map(|section| section.outline) {
            for &(name, is_bracketed) in &outline.heads {
                let known = vocabulary.get(name);
                if !known.bare && !known.bracketed {
                    heads.push(name);
                    census.0[names.case(name) as usize] += 1;
                    bracketed_heads += usize::from(is_bracketed);
                }
                let (bare, bracketed) = (known.bare || !is_bracketed, known.bracketed || is_bracketed);
                vocabulary.set(name, Usage { bare, bracketed, ..known });
            }
            for &name in &outline.declared {
                vocabulary.set(name, Usage { is_declared: true, ..vocabulary.get(name) });
            }
        }
        let tally = sections.iter().map(|section| section.outline.tally).fold(Tally::default(), Tally::plus);
        Self { sections, names, layout, tally, vocabulary, heads, census, bracketed_heads }
    }

    pub(crate) fn decide(mut self, pinned: Option<Notation>) -> (Policy, Vocabulary) {
        let census = &self.census;
        let brackets_variables = self.bracketed_heads * 2 >= census.total();
        // One odd head is allowed among several, since it may be half typed.
        let has_single_capitals = census.of(&[Case::Capital]) + usize::from(census.total() > 2) >= census.total();
        let terminals = match pinned {
            Some(Notation::Nltk) => Terminals::Quoted,
            Some(Notation::Textbook) => Terminals::Bare,
            Some(Notation::Compact) => Terminals::Compact,
            _ if self.layout.has_quotes && self.quotes_as_a_rule() => Terminals::Quoted,
            None if has_single_capitals && !brackets_variables && self.is_compact() => Terminals::Compact,
            _ => Terminals::Bare,
        };
        let operators = match (pinned, terminals) {
            (Some(Notation::Nltk | Notation::Textbook | Notation::Compact | Notation::Bnf), _) => Operators::None,
            (_, Terminals::Quoted) => Operators::All,
            _ if brackets_variables || pinned == Some(Notation::Ebnf) => Operators::ByPosition,
            (None, Terminals::Bare) if self.tally.has_ebnf && operators::are_ebnf(self.bodies(), self.names) => {
                Operators::ByPosition
            }
            _ => Operators::None,
        };
        let bare_words = match terminals {
            Terminals::Quoted if brackets_variables && self.tally.words > self.tally.quoted => {
                [BareWord::Token; Case::COUNT]
            }
            Terminals::Bare if brackets_variables => [BareWord::Terminal; Case::COUNT],
            Terminals::Quoted => self.words_beside_quotes(),
            Terminals::Bare => self.words_without_quotes(),
            Terminals::Compact => table(&[Case::Capital], BareWord::Undefined, BareWord::Terminal),
        };
        let has_round_weights = self.tally.has_round_weights;
        let policy = Policy {
            pinned,
            terminals,
            operators,
            brackets_variables,
            has_single_capitals,
            has_round_weights,
            bare_words,
        };
        let mut doubtful = self.sections.iter().flat_map(|section| &section.outline.doubtful);
        if terminals != Terminals::Quoted || doubtful.any(|&name| !self.vocabulary.get(name).bare) {
            let file = lone_words::File {
                names: self.names,
                layout: self.layout,
                policy: &policy,
                vocabulary: &self.vocabulary,
                heads: &self.heads,
            };
            for (name, meaning) in file.meanings(self.bodies()) {
                self.vocabulary.set(name, Usage { meaning: Some(meaning), ..self.vocabulary.get(name) });
            }
        }
        (policy, self.vocabulary)
    }

    fn bodies(&self) -> impl Iterator<Item = (Token, &'a [Token])> + Clone + use<'a> {
        self.sections.iter().copied().flat_map(Grouped::bodies)
    }

    /// False for a file of bare terminals that quotes only the awkward ones, such as `'|'`.
    fn quotes_as_a_rule(&self) -> bool {
        self.tally.lines_with_signs < 2 || self.tally.lines_with_signs <= self.tally.lines_with_quotes
    }

    fn is_compact(&self) -> bool {
        /// With more lines that have spaces, it takes too many glued words to outvote them to be worth the count.
        const MOST_SPACED_LINES: usize = 20;
        let is_head = |text: &str| is_bare_head(text, self.names, &self.vocabulary);
        let holds_head = |token: &Token| {
            let text = self.names.text(token.name);
            token.kind == Kind::Word
                && text.char_indices().any(|(at, _)| compact::longest_head(&text[at..], is_head).is_some())
        };
        let reads_as_a_word = |token: &Token| {
            let text = self.names.text(token.name);
            token.kind == Kind::Word && text.len() > 3 && text.chars().skip(1).all(char::is_lowercase)
        };
        let is_capitalised_word =
            |token: &Token| self.names.case(token.name) == Case::Capitalised && reads_as_a_word(token);
        let is_glued = |token: &&Token| {
            token.kind == Kind::Word
                && !self.vocabulary.get(token.name).bare
                && compact::looks_glued(self.names.text(token.name), is_head)
        };
        let (mut glued, mut spaced_lines, mut has_capitalised_words) = (0, 0, false);
        let (mut glued_words, mut spaced, mut has_words) = (0, 0, false);
        for line in self.bodies().flat_map(|(_, body)| lines(body)) {
            let spaced_before = spaced;
            for alternative in alternatives(line) {
                if alternative.windows(2).any(|pair| !pair[0].abuts(pair[1])) {
                    spaced += 1;
                } else if !matches!(alternative, [only] if self.vocabulary.get(only.name).bare)
                    && alternative.iter().any(holds_head)
                {
                    glued += 1;
                    has_capitalised_words |= alternative.iter().any(is_capitalised_word);
                }
                glued_words += alternative.iter().filter(is_glued).count();
                has_words |= alternative
                    .iter()
                    .any(|token| reads_as_a_word(token) && !empty_word::may_be_taken_for(self.names.text(token.name)));
            }
            spaced_lines += usize::from(spaced > spaced_before);
            if spaced_lines > MOST_SPACED_LINES {
                return false;
            }
        }
        (spaced_lines == 0 && glued > 0)
            || (spaced_lines == 1 && glued >= 2 && !has_capitalised_words)
            || (glued_words >= 2 && glued_words >= spaced && !has_words)
    }

    fn words_beside_quotes(&self) -> [BareWord; Case::COUNT] {
        // A file that NLTK reads must give NLTK's productions, and NLTK has no tokens.
        let is_nltk =
            self.names.text(self.layout.arrow) == "->" && self.layout.terminator.is_none() && !self.tally.has_ebnf;
        let has_tokens = self.census.is_mostly(&[Case::Lower]) && !is_nltk;
        table(if has_tokens { &[Case::AllCapitals, Case::Capital] } else { &[] }, BareWord::Token, BareWord::Undefined)
    }

    fn words_without_quotes(&self) -> [BareWord; Case::COUNT] {
        let heads = &self.census;
        if !heads.is_mostly(&CAPITALISED) {
            return [BareWord::Terminal; Case::COUNT];
        }
        let mut seen = ByName::<bool>::for_all(self.names);
        let mut words = Census::default();
        for token in self.bodies().flat_map(|(_, body)| body) {
            if token.kind == Kind::Word
                && !self.vocabulary.get(token.name).bare
                && !seen.set(token.name, true)
                && !empty_word::is_spelling(self.names.text(token.name))
            {
                words.0[self.names.case(token.name) as usize] += 1;
            }
        }
        let (lower, capitals) = (words.of(&[Case::Lower]), words.of(&[Case::AllCapitals]));
        let like_heads = words.of(&[Case::Capital, Case::Capitalised]);
        let reading = |is_undefined: bool| if is_undefined { BareWord::Undefined } else { BareWord::Token };
        let mut table = table(
            &[Case::Capital, Case::Capitalised],
            reading(lower > 0 || like_heads <= capitals.max(2)),
            BareWord::Terminal,
        );
        table[Case::AllCapitals as usize] =
            reading(lower > 0 && (lower * 2 >= capitals || heads.is_mostly(&[Case::AllCapitals, Case::Capital])));
        // Where heads such as `NP` are written like tags such as `DT`, a tag may as well have one letter.
        if lower == 0 && capitals > 0 && heads.of(&[Case::AllCapitals]) > 0 {
            table[Case::Capital as usize] = BareWord::Token;
        }
        table
    }
}

fn table(cases: &[Case], reading: BareWord, otherwise: BareWord) -> [BareWord; Case::COUNT] {
    let mut table = [otherwise; Case::COUNT];
    cases.iter().for_each(|&case| table[case as usize] = reading);
    table
}
