use std::convert::Infallible;

use crate::bounds::{dimension_of, index_of};
use crate::{Budget, Grammar, Production, ProductionId, Stop, Symbol, Term, Var, cheapest_trees};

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

    /// Like [`Self::length`], where each terminal is as long as `width` says.
    pub(crate) fn length_within(grammar: &Grammar, width: impl Fn(Term) -> u64, budget: &Budget) -> Result<Self, Stop> {
        let least = cheapest_trees(grammar, |production, children: &mut dyn Iterator<Item = &u64>| {
            budget.tick()?;
            Ok(Some(children.copied().chain(production.terminals().map(&width)).fold(0, u64::saturating_add)))
        });
        least.map(Self)
    }

    fn search(grammar: &Grammar, measure: impl Fn(Production<'_>, &mut dyn Iterator<Item = u64>) -> u64) -> Self {
        let Ok(least) = cheapest_trees(grammar, |production, children: &mut dyn Iterator<Item = &u64>| {
            Ok::<_, Infallible>(Some(measure(production, &mut children.copied())))
        });
        Self(least)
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
