use cfg_lsp_grammar::Symbol;
use cfg_lsp_syntax::{Role, Span};

use crate::Analysis;

/// Every occurrence of the symbol at `offset`, and whether it is a definition.
pub fn references(analysis: &Analysis, offset: usize) -> Vec<(Span, bool)> {
    analysis.source.occurrence_at(offset).map_or(Vec::new(), |found| occurrences(analysis, found.symbol).collect())
}

/// The heads of all the rules of the variable at `offset`; for a terminal, its declarations.
pub fn definitions(analysis: &Analysis, offset: usize) -> Vec<Span> {
    references(analysis, offset).into_iter().filter(|&(_, defines)| defines).map(|(span, _)| span).collect()
}

pub(super) fn occurrences(analysis: &Analysis, symbol: Symbol) -> impl Iterator<Item = (Span, bool)> + '_ {
    let found = analysis.source.occurrences.iter().filter(move |occurrence| occurrence.symbol == symbol);
    found.map(|occurrence| (occurrence.span, matches!(occurrence.role, Role::Head | Role::Declaration)))
}
