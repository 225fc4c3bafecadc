//! What can be asked about all the trees of one word.

use std::ops::Range;
use std::rc::Rc;

use super::forest::{Cause, ItemId, ParseForest};
use super::rotation::Origin;
use crate::words::circuit::{Circuit, Gate};
use crate::words::magnitude::{is_growing, settle};
use crate::words::{Letters, Magnitude, TreeCount};
use crate::{Budget, Grammar, ProductionId, Stop};

/// All the trees of an accepted word.
pub struct Trees<'p> {
    /// As the author wrote it.
    pub(super) grammar: &'p Grammar,
    pub(super) letters: Letters,
    pub(super) circuit: &'p Circuit,
    /// Empty if the grammar was not rotated.
    pub(super) origins: &'p [Origin],
    /// Each production's weight, or nothing if none has one.
    pub(super) weights: &'p [Magnitude],
    /// Every item of it is in some tree.
    pub(super) forest: ParseForest,
    pub(super) root: ItemId,
}

/// The weight of a word. A tree weighs the product of its productions' weights.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Likelihood {
    /// The sum over all trees. `None` if there are infinitely many and their sum diverges, or converges too slowly.
    pub total: Option<Magnitude>,
    /// The weight of a heaviest tree. `None` if a cycle makes trees ever heavier.
    pub best: Option<Magnitude>,
    /// The place of the cause that such a tree takes at each item.
    pub(super) choices: Vec<u32>,
}

impl Trees<'_> {
    pub fn count(&self, budget: &Budget) -> Result<TreeCount, Stop> {
        if self.items().any(|item| self.circuit.cyclic[self.forest.gate(item)]) {
            return Ok(TreeCount::Infinite);
        }
        if self.items().all(|item| self.forest.causes(item).len() <= 1) {
            return Ok(TreeCount::one());
        }
        // A long list has a long number at each of its items, so each is dropped after its last use.
        let mut last_use = vec![0; self.forest.len()];
        for item in self.items() {
            budget.spend(1 + self.forest.causes(item).len() as u64 / 16)?;
            self.parts(item).for_each(|part| last_use[part as usize] = item);
        }
        let one = TreeCount::one();
        // `None` is one.
        let mut counts: Vec<Option<Rc<TreeCount>>> = vec![None; self.forest.len()];
        for item in self.items() {
            budget.tick()?;
            let factors = |cause: &Cause| {
                let mut factors = cause.parts(self.gate(item)).filter_map(|part| counts[part as usize].as_ref());
                (factors.next(), factors.next())
            };
            let count = match self.forest.causes(item) {
                [] => None,
                [only] if factors(only).1.is_none() => factors(only).0.cloned(),
                causes => {
                    let mut sum = TreeCount::ZERO;
                    for (first, second) in causes.iter().map(factors) {
                        sum.add_product(first.map_or(&one, |c| c), second.map_or(&one, |c| c), budget)?;
                    }
                    Some(Rc::new(sum))
                }
            };
            counts[item as usize] = count;
            for part in self.parts(item).filter(|&part| last_use[part as usize] == item) {
                counts[part as usize] = None;
            }
        }
        Ok(counts[self.root as usize].as_deref().unwrap_or(&one).clone())
    }

    /// The productions that some tree uses, with repeats.
    pub fn productions(&self) -> impl Iterator<Item = ProductionId> + '_ {
        self.items().flat_map(move |item| self.forest.causes(item).iter().filter_map(move |&c| self.applied(item, c)))
    }

    pub fn likelihood(&self, budget: &Budget) -> Result<Likelihood, Stop> {
        let (best, choices) = self.best(budget)?.unzip();
        Ok(Likelihood { total: self.total(budget)?, best, choices: choices.unwrap_or_default() })
    }

    /// The inside algorithm.
    fn total(&self, budget: &Budget) -> Result<Option<Magnitude>, Stop> {
        let mut values = self.initial_values();
        for (group, is_cycle) in self.groups() {
            let mut round = || {
                let mut has_grown = false;
                for item in group.clone() {
                    budget.spend(1 + self.forest.causes(item).len() as u64 / 4)?;
                    let sum = self.weighed_causes(item, &values).sum();
                    has_grown |= is_growing(std::mem::replace(&mut values[item as usize], sum), sum);
                }
                Ok(has_grown)
            };
            if round()? && is_cycle && !settle(budget, round)? {
                return Ok(None);
            }
        }
        Ok(Some(values[self.root as usize]))
    }

    /// Viterbi's algorithm, with Bellman and Ford's on each cycle.
    fn best(&self, budget: &Budget) -> Result<Option<(Magnitude, Vec<u32>)>, Stop> {
        let (mut values, mut choices) = (self.initial_values(), vec![0; self.forest.len()]);
        for (group, is_cycle) in self.groups() {
            for round in 0.. {
                let mut has_grown = false;
                for item in group.clone() {
                    budget.spend(1 + self.forest.causes(item).len() as u64 / 4)?;
                    let mut best = values[item as usize];
                    for (value, place) in self.weighed_causes(item, &values).zip(0..) {
                        if value.exceeds(best) {
                            (best, choices[item as usize]) = (value, place);
                        }
                    }
                    has_grown |= is_growing(std::mem::replace(&mut values[item as usize], best), best);
                }
                if !has_grown || !is_cycle {
                    break;
                } else if round == group.len() {
                    return Ok(None);
                }
            }
        }
        Ok(Some((values[self.root as usize], choices)))
    }

    fn initial_values(&self) -> Vec<Magnitude> {
        let value = |item| if self.forest.causes(item).is_empty() { Magnitude::ONE } else { Magnitude::ZERO };
        self.items().map(value).collect()
    }

    /// The items with a cause, bottom up: each by itself, or with the others of its cycle of units.
    fn groups(&self) -> impl Iterator<Item = (Range<ItemId>, bool)> {
        let mut items = self.items().filter(|&item| !self.forest.causes(item).is_empty()).peekable();
        std::iter::from_fn(move || {
            let (first, rank) = (items.next()?, |item| self.circuit.rank[self.forest.gate(item)]);
            let (mut end, is_cycle) = (first + 1, self.circuit.cyclic[self.forest.gate(first)]);
            while is_cycle && items.next_if(|&item| item == end && rank(item) == rank(first)).is_some() {
                end += 1;
            }
            Some((first..end, is_cycle))
        })
    }

    fn weighed_causes(&self, item: ItemId, values: &[Magnitude]) -> impl Iterator<Item = Magnitude> {
        self.forest.causes(item).iter().map(move |&cause| {
            let weight = self.applied(item, cause).and_then(|production| self.weights.get(production.index()));
            let parts = cause.parts(self.gate(item)).map(|part| values[part as usize]);
            parts.fold(weight.copied().unwrap_or(Magnitude::ONE), |product, factor| product * factor)
        })
    }

    /// The author's production that a cause applies, if it applies one.
    fn applied(&self, item: ItemId, cause: Cause) -> Option<ProductionId> {
        let production = self.origin(cause.production(self.gate(item))?).production();
        production.filter(|production| production.index() < self.grammar.production_count())
    }

    pub(super) fn origin(&self, production: ProductionId) -> Origin {
        self.origins.get(production.index()).copied().unwrap_or(Origin::Kept(production))
    }

    fn items(&self) -> Range<ItemId> {
        0..self.forest.len() as ItemId
    }

    fn gate(&self, item: ItemId) -> &Gate {
        &self.circuit.gates[self.forest.gate(item)]
    }

    fn parts(&self, item: ItemId) -> impl Iterator<Item = ItemId> {
        self.forest.causes(item).iter().flat_map(move |cause| cause.parts(self.gate(item)))
    }
}
