//! Decides how the symbols of a file are read. As with the layout, one half-typed line should decide nothing.

use crate::formats::cfg::layout::{Layout, quotes_a_terminal};
use crate::formats::cfg::names::{ByName, Case, Names};
use crate::formats::cfg::statements::Statements;
use crate::formats::cfg::tokens::{Kind, Token, lines};
use crate::{Notation, empty_word};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Terminals {
    Quoted,
    Bare,
    /// Each character is a symbol.
    Compact,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operators {
    None,
    /// Every sign of EBNF is an operator.
    All,
    /// Terminals are bare too, so a sign is an operator only where it is written like one.
    ByPosition,
}

/// What a bare word is when it heads no rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BareWord {
    Undefined,
    Terminal,
    /// A terminal, as a guess.
    Token,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Heads {
    pub(super) bare: bool,
    pub(super) bracketed: bool,
}

/// Whether some rule's head is this text, without brackets.
pub(super) fn is_bare_head(text: &str, names: &Names, heads: &ByName<Heads>) -> bool {
    names.find(text).is_some_and(|name| heads.get(name).bare)
}

pub(super) struct Policy {
    pub(super) terminals: Terminals,
    pub(super) operators: Operators,
    pub(super) brackets_variables: bool,
    pub(super) has_single_capitals: bool,
    /// Whether `(1)` is a weight: some other number in parentheses is no integer.
    pub(super) has_round_weights: bool,
    pub(super) heads: ByName<Heads>,
    /// By [`Case`].
    pub(super) bare_words: [BareWord; Case::COUNT],
}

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

pub(super) struct Survey<'a> {
    pub(super) tokens: &'a [Token],
    pub(super) names: &'a Names,
    pub(super) layout: &'a Layout,
    pub(super) statements: &'a Statements,
}

impl Survey<'_> {
    pub(super) fn decide(&self, pinned: Option<Notation>) -> Policy {
        let mut heads = ByName::<Heads>::default();
        let (mut census, mut bracketed) = (Census::default(), 0);
        for head in self.statements.rules().map(|rule| self.tokens[rule.head]) {
            let (known, is_bracketed) = (heads.get(head.name), head.kind == Kind::Bracketed);
            if !known.bare && !known.bracketed {
                census.0[self.names.case(head.name) as usize] += 1;
                bracketed += usize::from(is_bracketed);
            }
            heads.set(
                head.name,
                Heads { bare: known.bare || !is_bracketed, bracketed: known.bracketed || is_bracketed },
            );
        }
        let brackets_variables = bracketed * 2 >= census.total();

        // One odd head is allowed among several, since it may be half typed.
        let has_single_capitals = census.of(&[Case::Capital]) + usize::from(census.total() > 2) >= census.total();
        let terminals = match pinned {
            Some(Notation::Nltk) => Terminals::Quoted,
            Some(Notation::Textbook) => Terminals::Bare,
            Some(Notation::Compact) => Terminals::Compact,
            _ if self.layout.has_quotes && self.quotes_as_a_rule() => Terminals::Quoted,
            None if has_single_capitals && !brackets_variables && self.is_compact(&heads) => Terminals::Compact,
            _ => Terminals::Bare,
        };
        let operators = match (pinned, terminals) {
            (Some(Notation::Nltk | Notation::Textbook | Notation::Compact | Notation::Bnf), _) => Operators::None,
            (_, Terminals::Quoted) => Operators::All,
            _ if brackets_variables || pinned == Some(Notation::Ebnf) => Operators::ByPosition,
            _ => Operators::None,
        };
        let bare_words = match terminals {
            Terminals::Quoted if brackets_variables && self.has_more_bare_words_than_quoted() => {
                [BareWord::Token; Case::COUNT]
            }
            Terminals::Bare if brackets_variables => [BareWord::Terminal; Case::COUNT],
            Terminals::Quoted => self.words_beside_quotes(&census),
            Terminals::Bare => self.words_without_quotes(&census, &heads),
            Terminals::Compact => table(&[Case::Capital], BareWord::Undefined, BareWord::Terminal),
        };
        let is_round_weight =
            |token: &Token| token.kind == Kind::RoundNumber && self.names.text(token.name).contains(['.', '/']);
        let has_round_weights = self.tokens.iter().any(is_round_weight);
        Policy { terminals, operators, brackets_variables, has_single_capitals, has_round_weights, heads, bare_words }
    }

    fn bodies(&self) -> impl Iterator<Item = &[Token]> {
        self.statements.segments.iter().map(|segment| &self.tokens[segment.clone()])
    }

    /// False for a file of bare terminals that quotes only the awkward ones, such as `'|'`.
    fn quotes_as_a_rule(&self) -> bool {
        let is_bare_sign = |token: &Token| matches!(token.kind, Kind::Sign(sign) if !"()[]{}*+?\\.,;".contains(sign));
        let is_infix = |part: &[Token]| {
            matches!(part[1].kind, Kind::Sign('+' | '*'))
                && part[0].is_name()
                && part[2].is_name()
                && !part[0].abuts(part[1])
                && !part[1].abuts(part[2])
        };
        let shows_sign = |line: &&[Token]| {
            line.iter().any(is_bare_sign) || (self.layout.terminator.is_none() && line.windows(3).any(is_infix))
        };
        let with_signs = self.bodies().flat_map(lines).filter(shows_sign).count();
        with_signs < 2
            || with_signs <= self.bodies().flat_map(lines).filter(|line| quotes_a_terminal(line, self.names)).count()
    }

    fn has_more_bare_words_than_quoted(&self) -> bool {
        let count = |kind: Kind| self.bodies().flatten().filter(|token| token.kind == kind).count();
        count(Kind::Word) > count(Kind::Quoted)
    }

    fn is_compact(&self, heads: &ByName<Heads>) -> bool {
        let is_head = |text: &str| is_bare_head(text, self.names, heads);
        let holds_head = |token: &Token| {
            let text = self.names.text(token.name);
            token.kind == Kind::Word
                && text.char_indices().any(|(at, _)| super::compact::longest_head(&text[at..], is_head).is_some())
        };
        let reads_as_a_word = |token: &Token| {
            let text = self.names.text(token.name);
            text.len() > 3
                && self.names.case(token.name) == Case::Capitalised
                && text.chars().skip(1).all(char::is_lowercase)
        };
        let (mut glued, mut spaced_lines, mut has_words) = (0, 0, false);
        for line in self.bodies().flat_map(lines) {
            let mut is_spaced = false;
            for mut alternative in line.split(|token| token.kind == Kind::Bar) {
                if let [symbols @ .., Token { kind: Kind::SquareNumber | Kind::RoundNumber | Kind::Sign('\\'), .. }] =
                    alternative
                {
                    alternative = symbols;
                }
                if alternative.windows(2).any(|pair| !pair[0].abuts(pair[1])) {
                    is_spaced = true;
                } else if !matches!(alternative, [only] if heads.get(only.name).bare)
                    && alternative.iter().any(holds_head)
                {
                    glued += 1;
                    has_words |= alternative.iter().any(reads_as_a_word);
                }
            }
            spaced_lines += usize::from(is_spaced);
        }
        (spaced_lines == 0 && glued > 0) || (spaced_lines == 1 && glued >= 2 && !has_words)
    }

    fn words_beside_quotes(&self, heads: &Census) -> [BareWord; Case::COUNT] {
        // A file that NLTK reads must give NLTK's productions, and NLTK has no tokens.
        let is_nltk = || {
            let is_operator =
                |token: &Token| matches!(token.kind, Kind::Sign('*' | '+' | '?' | ')' | ']' | '}') | Kind::Class);
            self.names.text(self.layout.arrow) == "->"
                && self.layout.terminator.is_none()
                && !self.tokens.iter().any(is_operator)
        };
        let token_cases: &[Case] = match heads {
            _ if heads.is_mostly(&[Case::Lower]) && !is_nltk() => &[Case::AllCapitals, Case::Capital],
            _ => &[],
        };
        table(token_cases, BareWord::Token, BareWord::Undefined)
    }

    fn words_without_quotes(&self, heads: &Census, is_head: &ByName<Heads>) -> [BareWord; Case::COUNT] {
        if !heads.is_mostly(&CAPITALISED) {
            return [BareWord::Terminal; Case::COUNT];
        }
        let mut seen = ByName::<bool>::default();
        let mut words = Census::default();
        for token in self.bodies().flatten().filter(|token| token.kind == Kind::Word && !is_head.get(token.name).bare) {
            if !seen.set(token.name, true) && !empty_word::is_spelling(self.names.text(token.name)) {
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
        table
    }
}

fn table(cases: &[Case], reading: BareWord, otherwise: BareWord) -> [BareWord; Case::COUNT] {
    let mut table = [otherwise; Case::COUNT];
    cases.iter().for_each(|&case| table[case as usize] = reading);
    table
}
