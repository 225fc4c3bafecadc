//! Knuth's generalisation of Dijkstra's algorithm from paths to trees.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Grammar, Production, ProductionId};

/// By variable, the least cost of a tree and the production at its root; `None` where there is no tree.
///
/// `cost` is asked once at most for each production, with the least costs of its children, and gives `None` to rule the
/// production out. It must be monotone, and never below a child's cost.
pub fn cheapest_trees<C: Clone + Ord, E>(
    grammar: &Grammar,
    mut cost: impl FnMut(Production<'_>, &mut dyn Iterator<Item = &C>) -> Result<Option<C>, E>,
) -> Result<Vec<Option<(C, ProductionId)>>, E> {
    let mut best: Vec<Option<(C, ProductionId)>> = vec![None; grammar.variable_count()];
    let mut is_settled = vec![false; grammar.variable_count()];
    let mut missing: Vec<usize> = grammar.productions().map(|production| production.children().count()).collect();
    let mut ready: Vec<Production<'_>> = grammar.productions().filter(|p| missing[p.id.index()] == 0).collect();
    let mut offers = BinaryHeap::new();
    loop {
        for production in ready.drain(..).filter(|production| !is_settled[production.head.index()]) {
            let mut children = production.children().filter_map(|child| best[child.index()].as_ref()).map(|(c, _)| c);
            let Some(offer) = cost(production, &mut children)? else { continue };
            let known = &mut best[production.head.index()];
            if known.as_ref().is_none_or(|(least, _)| offer < *least) {
                *known = Some((offer.clone(), production.id));
                offers.push(Reverse((offer, production.id)));
            }
        }
        let Some(Reverse((_, id))) = offers.pop() else { return Ok(best) };
        let head = grammar.production(id).head;
        if !std::mem::replace(&mut is_settled[head.index()], true) {
            for user in grammar.uses_of(head) {
                missing[user.id.index()] -= 1;
                if missing[user.id.index()] == 0 {
                    ready.push(user);
                }
            }
        }
    }
}
