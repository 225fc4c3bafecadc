//! A section's statements, with its votes on how symbols are read.

use ropey::Rope;

use super::lines::declared_terminals;
use super::part::Part;
use crate::formats::cfg::layout::{Layout, quotes_a_terminal};
use crate::formats::cfg::names::{Name, Names};
use crate::formats::cfg::recognise::Evidence;
use crate::formats::cfg::statements::{Statement, Statements};
use crate::formats::cfg::tokens::{Kind, Token, lines};

/// It holds no span, so it stays true when its text moves.
pub(crate) struct Outline {
    pub(super) statements: Statements,
    pub(crate) evidence: Evidence,
    /// Each with whether it is in brackets. A run of one head counts once.
    pub(super) heads: Vec<(Name, bool)>,
    pub(super) declared: Vec<Name>,
    /// Those of its tokens that are not quoted, each once, in order of their numbers.
    pub(super) names: Vec<Name>,
    /// Of those, the ones such as `empty`.
    pub(super) doubtful: Vec<Name>,
    pub(super) tally: Tally,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    /// Lines of bodies with a sign that can only be a bare terminal.
    pub(super) lines_with_signs: usize,
    pub(super) lines_with_quotes: usize,
    pub(super) words: usize,
    pub(super) quoted: usize,
    bars: usize,
    /// Whether some number in parentheses is no integer.
    pub(super) has_round_weights: bool,
    /// Whether something is written that NLTK has no operator for.
    pub(super) has_ebnf: bool,
}

impl Tally {
    pub(super) fn plus(self, other: Self) -> Self {
        Self {
            lines_with_signs: self.lines_with_signs + other.lines_with_signs,
            lines_with_quotes: self.lines_with_quotes + other.lines_with_quotes,
            words: self.words + other.words,
            quoted: self.quoted + other.quoted,
            bars: self.bars + other.bars,
            has_round_weights: self.has_round_weights || other.has_round_weights,
            has_ebnf: self.has_ebnf || other.has_ebnf,
        }
    }

    fn count(&mut self, line: &[Token], names: &Names, layout: &Layout) {
        let mut has_signs = false;
        for token in line {
            match token.kind {
                Kind::Word => self.words += 1,
                Kind::Quoted => self.quoted += 1,
                Kind::Bar => self.bars += 1,
                Kind::RoundNumber => self.has_round_weights |= names.text(token.name).contains(['.', '/']),
                Kind::Class | Kind::Sign('*' | '+' | '?' | ')' | ']' | '}') => self.has_ebnf = true,
                Kind::Sign(sign) => has_signs |= !"([{\\.,;".contains(sign),
                _ => {}
            }
        }
        let is_infix = |part: &[Token]| {
            matches!(part[1].kind, Kind::Sign('+' | '*'))
                && part[0].is_name()
                && part[2].is_name()
                && !part[0].abuts(part[1])
                && !part[1].abuts(part[2])
        };
        self.lines_with_signs +=
            usize::from(has_signs || (layout.terminator.is_none() && line.windows(3).any(is_infix)));
        self.lines_with_quotes += usize::from(quotes_a_terminal(line, names));
    }
}

impl Outline {
    pub(crate) fn of(tokens: &[Token], names: &Names, layout: &Layout, rope: &Rope) -> Self {
        let statements = Statements::group(tokens, names, layout, rope);
        let (mut heads, mut declared, mut tally) = (Vec::new(), Vec::new(), Tally::default());
        for statement in &statements.list {
            match statement {
                Statement::Rule(rule) => {
                    let head = (tokens[rule.head].name, tokens[rule.head].kind == Kind::Bracketed);
                    heads.extend(Some(head).filter(|head| heads.last() != Some(head)));
                }
                Statement::Directive(line) => {
                    let words = declared_terminals(&tokens[line.clone()], names).filter(|each| each.kind == Kind::Word);
                    declared.extend(words.map(|word| word.name));
                }
                Statement::WeightedStart(_) | Statement::Stray(_) => {}
            }
        }
        for line in statements.segments.iter().flat_map(|segment| lines(&tokens[segment.clone()])) {
            tally.count(line, names, layout);
        }
        let mut own: Vec<Name> =
            tokens.iter().filter(|token| token.kind != Kind::Quoted).map(|token| token.name).collect();
        own.sort_unstable_by_key(|name| name.index());
        own.dedup();
        own.shrink_to_fit();
        let doubtful = own.iter().copied().filter(|&name| names.is_doubtful(name)).collect();
        Self { statements, evidence: Evidence::of(tokens, names, layout), heads, declared, names: own, doubtful, tally }
    }

    /// Whether the section's `part` depends on what one of these names stands for.
    pub(crate) fn rests_on(&self, part: &Part, names: &[Name]) -> bool {
        /// With more, it is likely to, and lowering it takes no longer than the search.
        const MOST_SOUGHT: usize = 100;
        let is_own = |name: &Name| self.names.binary_search_by_key(&name.index(), |own| own.index()).is_ok();
        !names.is_empty() && (part.splits_words || names.len() > MOST_SOUGHT || names.iter().any(is_own))
    }

    /// With room for what most sections hold, and no more: a large file has many parts.
    pub(super) fn empty_part(&self) -> Part {
        let (rules, symbols) = (self.statements.list.len(), self.tally.words + self.tally.quoted);
        let alternatives = self.statements.segments.len() + self.tally.bars;
        Part {
            productions: Vec::with_capacity(alternatives),
            bodies: Vec::with_capacity(symbols),
            rules: Vec::with_capacity(rules),
            alternatives: Vec::with_capacity(alternatives),
            occurrences: Vec::with_capacity(rules + symbols),
            ..Part::default()
        }
    }
}

/// A section as the survey sees it. Its tokens may have moved, all by the same distance.
#[derive(Clone, Copy)]
pub(crate) struct Grouped<'a> {
    pub(crate) tokens: &'a [Token],
    pub(crate) outline: &'a Outline,
}

impl<'a> Grouped<'a> {
    /// Each run of alternatives, with its head.
    pub(super) fn bodies(self) -> impl Iterator<Item = (Token, &'a [Token])> + Clone {
        let statements = &self.outline.statements;
        statements.rules().flat_map(move |rule| {
            let segments = statements.segments[rule.segments.clone()].iter();
            segments.map(move |segment| (self.tokens[rule.head], &self.tokens[segment.clone()]))
        })
    }
}

/// The alternatives of a body, without their weights.
pub(super) fn alternatives(body: &[Token]) -> impl Iterator<Item = &[Token]> {
    body.split(|token| token.kind == Kind::Bar).map(|alternative| match alternative {
        [symbols @ .., Token { kind: Kind::SquareNumber | Kind::RoundNumber | Kind::Sign('\\'), .. }] => symbols,
        _ => alternative,
    })
}
