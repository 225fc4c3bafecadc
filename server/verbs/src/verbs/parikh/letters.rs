//! The letters of an image: which terminals are counted, and how they are named.

use cfg_lsp_algebra::parikh::Projection;
use cfg_lsp_grammar::{Grammar, Term};

use super::formula::{Notation, shortened};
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
    /// Whether every name in use is one letter, so that names need no quotes and can stand side by side.
    is_plain: bool,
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
        let is_plain = kept.iter().all(|&term| uses[term.index()] == 0 || is_letter(grammar.terminal_name(term)));
        Self { grammar, kept, length, uses, is_plain }
    }

    pub(super) fn projection(&self) -> Projection {
        if self.length { Projection::total(&self.kept) } else { Projection::each(&self.kept) }
    }

    pub(super) fn len(&self) -> usize {
        if self.length { 1 } else { self.kept.len() }
    }

    /// A letter as the flat data names it.
    fn name(&self, letter: usize) -> &'a str {
        if self.length { "length" } else { self.grammar.terminal_name(self.kept[letter]) }
    }

    pub(super) fn names(&self) -> Vec<String> {
        (0..self.len()).map(|letter| self.name(letter).into()).collect()
    }

    /// A letter as the data of a form names it.
    pub(super) fn quoted(&self, letter: usize) -> String {
        format!("'{}'", self.name(letter))
    }

    /// A letter for people.
    pub(super) fn spelling(&self, letter: usize) -> String {
        match self.length {
            true => ANY.into(),
            false if self.is_plain => self.name(letter).into(),
            false => display::terminal_among_signs(self.grammar, self.kept[letter]),
        }
    }

    /// Whether a terminal is written just as this name would be.
    pub(super) fn spells(&self, name: &str) -> bool {
        if self.length {
            name == ANY
        } else {
            self.is_plain && name.len() == 1 && self.used().any(|t| self.grammar.terminal_name(t) == name)
        }
    }

    /// How a flat image is written.
    pub(super) fn notation(&self) -> Notation<'_> {
        let name = |letter| shortened(&self.spelling(letter));
        if self.length || self.is_plain { Notation::compact(name) } else { Notation::spaced(name) }
    }

    /// The counted terminals that occur in some word.
    pub(super) fn used(&self) -> impl Iterator<Item = Term> {
        self.kept.iter().copied().filter(|term| self.uses[term.index()] > 0)
    }

    /// The number of letters that occur in the image.
    pub(super) fn in_use(&self) -> usize {
        self.used().count().min(self.len())
    }

    /// The two counted terminals that the productions use most. Among equals, plain words make the better example.
    pub(super) fn commonest(&self) -> Vec<&'a str> {
        let mut terminals = self.kept.clone();
        let needs_quotes = |term| !self.grammar.terminal_name(term).chars().all(char::is_alphanumeric);
        terminals.sort_by_key(|&term| (std::cmp::Reverse(self.uses[term.index()]), needs_quotes(term)));
        terminals.iter().take(2).map(|&term| self.grammar.terminal_name(term)).collect()
    }
}
