//! The letters of an image, and how its vectors and terms are written.

use cfg_lsp_algebra::parikh::{Letters, Projection, WeightedSet};
use cfg_lsp_grammar::{Grammar, Term};
use cfg_lsp_syntax::print::quote;

use crate::show::display;

/// The letter that stands for any terminal in an image of lengths.
pub(super) const ANY: &str = "x";

pub(super) struct Alphabet<'a> {
    grammar: &'a Grammar,
    /// The terminals that are counted, sorted by name.
    pub(super) kept: Vec<Term>,
    /// Whether they are counted together.
    pub(super) length: bool,
    /// How often the productions use each terminal.
    uses: Vec<usize>,
    /// Whether every name in use is one letter, so that names can stand side by side without quotes.
    plain: bool,
}

impl<'a> Alphabet<'a> {
    pub(super) fn new(grammar: &'a Grammar, only: Vec<Term>, length: bool) -> Self {
        let mut kept = if only.is_empty() { grammar.alphabet() } else { only };
        kept.sort_by_key(|&term| grammar.terminal_name(term));
        kept.dedup();
        let mut uses = vec![0; grammar.terminal_count()];
        grammar.productions().flat_map(|production| production.terminals()).for_each(|term| uses[term.index()] += 1);
        // Superscript letters and ε are alphabetic too, but would be misread.
        let is_letter = |name: &str| name.len() == 1 && name.bytes().all(|byte| byte.is_ascii_alphabetic());
        let plain =
            length || kept.iter().all(|&term| uses[term.index()] == 0 || is_letter(grammar.terminal_name(term)));
        Self { grammar, kept, length, uses, plain }
    }

    pub(super) fn projection(&self) -> Projection {
        if self.length { Projection::total(&self.kept) } else { Projection::each(&self.kept) }
    }

    /// The letters as the data names them.
    pub(super) fn names(&self) -> Vec<&'a str> {
        if self.length {
            vec!["length"]
        } else {
            self.kept.iter().map(|&term| self.grammar.terminal_name(term)).collect()
        }
    }

    /// The number of letters that occur in the image.
    pub(super) fn in_use(&self) -> usize {
        let used = self.kept.iter().filter(|term| self.uses[term.index()] > 0).count();
        if self.length { used.min(1) } else { used }
    }

    /// The two counted terminals that the productions use most. Among equals, plain words make the better example.
    pub(super) fn commonest(&self) -> Vec<&'a str> {
        let mut terminals = self.kept.clone();
        let needs_quotes = |term| !self.grammar.terminal_name(term).chars().all(char::is_alphanumeric);
        terminals.sort_by_key(|&term| (std::cmp::Reverse(self.uses[term.index()]), needs_quotes(term)));
        terminals.iter().take(2).map(|&term| self.grammar.terminal_name(term)).collect()
    }

    /// `a²b`, `'id'²·'+'`, or `1`.
    pub(super) fn monomial(&self, vector: &Letters) -> String {
        let power = |&(letter, count): &(usize, u64)| {
            let name = if self.length { ANY } else { self.grammar.terminal_name(self.kept[letter]) };
            let exponent = if count == 1 { String::new() } else { display::superscript(count) };
            if self.plain { format!("{name}{exponent}") } else { quote(name) + &exponent }
        };
        if vector.is_empty() { "1".into() } else { self.product(vector.iter().map(power).collect()) }
    }

    /// `2a³`, or `3·a⁴a*`.
    pub(super) fn term(&self, set: &WeightedSet) -> String {
        let star = |period: &Letters| match period[..] {
            [(_, 1)] => format!("{}*", self.monomial(period)),
            _ => format!("({})*", self.monomial(period)),
        };
        let base = (!set.base.is_empty()).then(|| self.monomial(&set.base));
        let factors = self.product(base.into_iter().chain(set.periods.iter().map(star)).collect());
        match set.weight {
            weight if factors.is_empty() => weight.to_string(),
            1 => factors,
            weight if self.plain && set.periods.is_empty() => format!("{weight}{factors}"),
            weight => format!("{weight}·{factors}"),
        }
    }

    fn product(&self, factors: Vec<String>) -> String {
        factors.join(if self.plain { "" } else { "·" })
    }
}
