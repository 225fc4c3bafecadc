use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::bounds::{dimension_of, index_of};
use crate::{Grammar, Production, ProductionId, Symbol, Term, Var};

/// The least value of one measure over each variable's trees, with the production at the root of such a tree.
///
/// Following those productions downwards always ends.
#[derive(Clone, Debug)]
pub struct Minima(Vec<Option<(u64, ProductionId)>>);

impl Minima {
    pub fn dimension(grammar: &Grammar) -> Self {
        Self::search(grammar, |_, children| dimension_of(children))
    }

    pub fn index(grammar: &Grammar) -> Self {
        Self::search(grammar, |_, children| index_of(children))
    }

    /// Lengths of shortest words. They can be exponential in the grammar, and stop at `u64::MAX`.
    pub fn length(grammar: &Grammar) -> Self {
        Self::search(grammar, |production, children| {
            children.fold(production.terminals().count() as u64, u64::saturating_add)
        })
    }

    /// Knuth's generalisation of Dijkstra's algorithm, for measures that are monotone and never below a child's value.
    fn search(grammar: &Grammar, measure: impl Fn(Production<'_>, &mut dyn Iterator<Item = u64>) -> u64) -> Self {
        let mut settled: Vec<Option<(u64, ProductionId)>> = vec![None; grammar.variable_count()];
        let mut best_offer = vec![None; grammar.variable_count()];
        let mut missing: Vec<usize> = grammar.productions().map(|production| production.children().count()).collect();
        let mut ready: Vec<Production<'_>> = grammar.productions().filter(|p| missing[p.id.index()] == 0).collect();
        let mut offers = BinaryHeap::new();
        loop {
            for production in ready.drain(..).filter(|production| settled[production.head.index()].is_none()) {
                let mut children =
                    production.children().filter_map(|child| settled[child.index()]).map(|(value, _)| value);
                let value = measure(production, &mut children);
                if best_offer[production.head.index()].is_none_or(|best| value < best) {
                    best_offer[production.head.index()] = Some(value);
                    offers.push(Reverse((value, production.id)));
                }
            }
            let Some(Reverse((value, id))) = offers.pop() else { return Self(settled) };
            let head = grammar.production(id).head;
            if settled[head.index()].is_none() {
                settled[head.index()] = Some((value, id));
                for user in grammar.uses_of(head) {
                    missing[user.id.index()] -= 1;
                    if missing[user.id.index()] == 0 {
                        ready.push(user);
                    }
                }
            }
        }
    }

    /// `None` if the variable is unproductive.
    pub fn value(&self, var: Var) -> Option<u64> {
        self.0[var.index()].map(|(value, _)| value)
    }

    /// The production at the root of a least tree. `None` if the variable is unproductive.
    pub(crate) fn production(&self, var: Var) -> Option<ProductionId> {
        self.0[var.index()].map(|(_, production)| production)
    }

    /// The terminals of a shortest word, lazily, given the minima of [`Minima::length`].
    pub fn shortest_word<'a>(&'a self, grammar: &'a Grammar, var: Var) -> impl Iterator<Item = Term> + 'a {
        let mut stack = vec![Symbol::Var(var)];
        std::iter::from_fn(move || {
            loop {
                match stack.pop()? {
                    Symbol::Term(term) => return Some(term),
                    Symbol::Var(var) => {
                        // A tree of the empty word can be exponentially large, so it is skipped whole.
                        if let Some((1.., id)) = self.0[var.index()] {
                            stack.extend(grammar.production(id).body.iter().rev());
                        }
                    }
                }
            }
        })
    }
}
