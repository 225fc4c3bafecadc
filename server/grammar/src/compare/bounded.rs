//! Languages within `a*b*…z*`, where a word is known by its Parikh vector.

use petgraph::algo::toposort;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashSet;

use crate::{Budget, Components, Grammar, Stop, Symbol, Term};

/// Whether some order of the terminals is kept by every word. The grammar has no useless production.
pub(super) fn keeps_one_order(grammar: &Grammar, budget: &Budget) -> Result<bool, Stop> {
    let components = Components::of(grammar);
    // The terminals below the variables of each component.
    let mut below: Vec<FxHashSet<Term>> = Vec::new();
    for members in components.iter() {
        let mut terminals = FxHashSet::default();
        for production in members.iter().flat_map(|&member| grammar.productions_of(member)) {
            terminals.extend(production.terminals());
            for lower in production.children().filter_map(|child| below.get(components.number(child))) {
                budget.spend(1 + lower.len() as u64 / 4)?;
                terminals.extend(lower);
            }
        }
        below.push(terminals);
    }
    let mut precedes = FxHashSet::default();
    for production in grammar.productions() {
        let mut earlier = FxHashSet::default();
        for &symbol in production.body {
            let here = match symbol {
                Symbol::Term(term) => &FxHashSet::from_iter([term]),
                Symbol::Var(var) => &below[components.number(var)],
            };
            for &later in here {
                budget.spend(1 + earlier.len() as u64 / 4)?;
                precedes.extend(earlier.iter().filter(|&&term| term != later).map(|&term: &Term| (term, later)));
            }
            earlier.extend(here);
        }
    }
    let edges =
        precedes.into_iter().map(|(first, second)| (NodeIndex::new(first.index()), NodeIndex::new(second.index())));
    Ok(toposort(&DiGraph::<(), ()>::from_edges(edges), None).is_ok())
}
