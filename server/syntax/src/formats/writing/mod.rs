//! What the writers of all formats share.

pub(crate) mod characters;
pub(crate) mod constructs;
mod document;
pub(crate) mod names;
pub(crate) mod nltk;
pub(crate) mod spaced;
pub(crate) mod terminals;
pub(crate) mod tokens;

use cfg_lsp_grammar::transform::Refusal;
use cfg_lsp_grammar::{Budget, Grammar, Stop, Symbol, Var};

pub(crate) use self::document::{Document, cited, in_comment, used_terminals};
use crate::MAX_FILE_BYTES;

/// A rule that would be wider gets a line for each alternative, so that it fits an editor without scrolling.
pub(crate) const WIDEST_LINE: usize = 100;

/// Why a grammar was not written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Unwritable {
    /// With about how many bytes it would have.
    #[error("the text would be too long")]
    TooLong(usize),
    /// The format needs a transformation first, and that failed.
    #[error(transparent)]
    Refused(#[from] Refusal),
}

impl From<Stop> for Unwritable {
    fn from(stop: Stop) -> Self {
        Self::Refused(stop.into())
    }
}

/// How each symbol of a grammar is written.
pub(crate) struct Spellings {
    pub(crate) variables: Vec<String>,
    pub(crate) terminals: Vec<String>,
}

impl Spellings {
    /// Long names, often repeated, can make a text far larger than its number of symbols suggests.
    pub(crate) fn new(
        grammar: &Grammar,
        variables: Vec<String>,
        terminals: Vec<String>,
        budget: &Budget,
    ) -> Result<Self, Unwritable> {
        let (spellings, mut bytes) = (Self { variables, terminals }, 0);
        for production in grammar.productions() {
            budget.tick()?;
            let symbols = production.body.iter().copied().chain([Symbol::Var(production.head)]);
            bytes += symbols.map(|symbol| spellings.of(symbol).len() + " ".len()).sum::<usize>();
        }
        if bytes > MAX_FILE_BYTES { Err(Unwritable::TooLong(bytes)) } else { Ok(spellings) }
    }

    pub(crate) fn of(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Var(var) => &self.variables[var.index()],
            Symbol::Term(term) => &self.terminals[term.index()],
        }
    }

    pub(crate) fn body(&self, body: &[Symbol]) -> String {
        body.iter().map(|&symbol| self.of(symbol)).collect::<Vec<_>>().join(" ")
    }
}

/// The variables that have productions: the start, and then each after the one that it comes from.
pub(crate) fn rule_order(grammar: &Grammar, origin: impl Fn(Var) -> Var) -> Vec<Var> {
    let mut order: Vec<Var> = grammar.variables().filter(|&var| grammar.is_defined(var)).collect();
    let start = grammar.start();
    order.sort_by_key(|&var| (var != start, origin(var) != origin(start), origin(var), var != origin(var)));
    order
}

/// Whether a rule's opening and alternatives fit on one line.
pub(crate) fn is_narrow(opening: &str, alternatives: &[String]) -> bool {
    let width = |text: &str| text.chars().count();
    width(opening) + alternatives.iter().map(|text| width(text) + " | ".len()).sum::<usize>() <= WIDEST_LINE
}
