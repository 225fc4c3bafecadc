//! The call hierarchy: a variable calls the variables in its rules.

use std::collections::BTreeMap;

use cfg_lsp_grammar::Var;
use cfg_lsp_syntax::{Role, Rule, Span};

use crate::Analysis;

/// The variables whose rules use `var`, each with the places where they do.
pub fn callers(analysis: &Analysis, var: Var) -> BTreeMap<Var, Vec<Span>> {
    let uses =
        analysis.source.rules.iter().flat_map(|rule| {
            calls(analysis, rule).filter(|&(callee, _)| callee == var).map(|(_, span)| (rule.head, span))
        });
    grouped(uses)
}

/// The variables in the rules of `var`, each with the places where they stand.
pub fn callees(analysis: &Analysis, var: Var) -> BTreeMap<Var, Vec<Span>> {
    grouped(analysis.source.rules.iter().filter(|rule| rule.head == var).flat_map(|rule| calls(analysis, rule)))
}

fn calls<'a>(analysis: &'a Analysis, rule: &Rule) -> impl Iterator<Item = (Var, Span)> + use<'a> {
    let body = analysis.source.occurrences_in(rule.span).iter().filter(|occurrence| occurrence.role != Role::Head);
    body.filter_map(|occurrence| Some((occurrence.symbol.as_var()?, occurrence.span)))
}

fn grouped(uses: impl Iterator<Item = (Var, Span)>) -> BTreeMap<Var, Vec<Span>> {
    let mut groups = BTreeMap::<Var, Vec<Span>>::new();
    uses.for_each(|(var, span)| groups.entry(var).or_default().push(span));
    groups
}
