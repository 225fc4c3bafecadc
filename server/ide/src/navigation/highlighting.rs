//! Semantic tokens: what each word was read as, which no lexer can know.

use cfg_lsp_grammar::Symbol;
use cfg_lsp_syntax::{Role, Span};

use crate::Analysis;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Highlight {
    pub span: Span,
    pub kind: HighlightKind,
    pub is_head: bool,
    pub is_expansive: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HighlightKind {
    Variable,
    Terminal,
    Weight,
}

/// The symbols and weights within `range`, in order.
pub fn highlights(analysis: &Analysis, range: Span) -> Vec<Highlight> {
    let plain = |span, kind| Highlight { span, kind, is_head: false, is_expansive: false };
    let symbols = analysis.source.occurrences_in(range).iter().map(|occurrence| match occurrence.symbol {
        Symbol::Term(_) => plain(occurrence.span, HighlightKind::Terminal),
        Symbol::Var(var) => Highlight {
            is_head: occurrence.role == Role::Head,
            is_expansive: analysis.facts.is_expansive(var),
            ..plain(occurrence.span, HighlightKind::Variable)
        },
    });
    let alternatives = &analysis.source.alternatives;
    let later = &alternatives[alternatives.partition_point(|alternative| alternative.span.end() < range.start())..];
    let near = later.iter().take_while(|alternative| alternative.span.start() <= range.end());
    let weights =
        near.filter_map(|alternative| alternative.weight).filter(|&span| range.contains(span) && !span.is_empty());
    let mut all: Vec<Highlight> = symbols.collect();
    let symbol_count = all.len();
    all.extend(weights.map(|span| plain(span, HighlightKind::Weight)));
    if all.len() > symbol_count {
        all.sort_by_key(|highlight| highlight.span);
    }
    all
}
