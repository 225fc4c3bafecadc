//! Semirings in which a sum is the better of its terms, and a product is no better than its factors.
//!
//! In these the best value still open is final, as in Dijkstra's algorithm.

mod measures;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cfg_lsp_grammar::{Budget, Grammar, Production, Stop, cheapest_trees};
use num_rational::BigRational;

pub(super) use self::measures::{Boolean, Fuzzy, Tropical, Viterbi};
use super::linear::Row;
use super::semiring::Semiring;
use super::valuation::FromNumber;

/// Costs, of which less is better.
pub(super) trait Measure {
    type Cost: Clone + Ord;

    /// The cost of what is impossible.
    fn worst(&self) -> Self::Cost;

    fn free(&self) -> Self::Cost;

    fn together(&self, left: &Self::Cost, right: &Self::Cost) -> Result<Self::Cost, Stop>;

    fn cost(&self, number: &BigRational) -> Result<Self::Cost, Stop>;
}

pub(super) struct Best<M: Measure> {
    pub(super) measure: M,
    worst: M::Cost,
}

impl<M: Measure> Best<M> {
    pub(super) fn new(measure: M) -> Self {
        Self { worst: measure.worst(), measure }
    }

    pub(super) fn least_solution(
        &self,
        grammar: &Grammar,
        coefficient: impl Fn(Production<'_>) -> Result<M::Cost, Stop>,
        budget: &Budget,
    ) -> Result<Vec<M::Cost>, Stop> {
        let least = cheapest_trees(grammar, |production, children: &mut dyn Iterator<Item = &M::Cost>| {
            budget.spend(1 + production.body.len() as u64)?;
            let mut cost = coefficient(production)?;
            for child in children {
                cost = self.mul(&cost, child)?;
            }
            Ok::<_, Stop>(Some(cost).filter(|cost| !self.is_zero(cost)))
        })?;
        Ok(least.into_iter().map(|found| found.map_or_else(|| self.zero(), |(cost, _)| cost)).collect())
    }
}

struct Search<C> {
    costs: Vec<C>,
    settled: Vec<bool>,
    offers: BinaryHeap<Reverse<(C, usize)>>,
}

impl<C: Clone + Ord> Search<C> {
    fn new(semiring: &impl Semiring<Value = C>, costs: Vec<C>) -> Self {
        let possible = costs.iter().cloned().zip(0..).filter(|(cost, _)| !semiring.is_zero(cost));
        Self { offers: possible.map(Reverse).collect(), settled: vec![false; costs.len()], costs }
    }

    fn offer(&mut self, unknown: usize, cost: C) {
        if cost < self.costs[unknown] {
            self.costs[unknown] = cost.clone();
            self.offers.push(Reverse((cost, unknown)));
        }
    }

    fn settle(&mut self) -> Option<usize> {
        loop {
            let Reverse((_, unknown)) = self.offers.pop()?;
            if !std::mem::replace(&mut self.settled[unknown], true) {
                return Some(unknown);
            }
        }
    }
}

impl<M: Measure> Semiring for Best<M> {
    type Value = M::Cost;

    fn zero(&self) -> M::Cost {
        self.worst.clone()
    }

    fn one(&self) -> M::Cost {
        self.measure.free()
    }

    fn is_zero(&self, value: &M::Cost) -> bool {
        *value == self.worst
    }

    fn add(&self, left: &M::Cost, right: &M::Cost) -> Result<M::Cost, Stop> {
        Ok(left.min(right).clone())
    }

    fn mul(&self, left: &M::Cost, right: &M::Cost) -> Result<M::Cost, Stop> {
        self.measure.together(left, right)
    }

    fn star(&self, _value: &M::Cost) -> Result<M::Cost, Stop> {
        Ok(self.one())
    }

    fn unsaturated(&self, increment: M::Cost, known: &M::Cost) -> Result<M::Cost, Stop> {
        Ok(if increment < *known { increment } else { self.zero() })
    }

    fn solve_linear(
        &self,
        rows: Vec<Row<M::Cost>>,
        constants: Vec<M::Cost>,
        budget: &Budget,
    ) -> Result<Vec<M::Cost>, Stop> {
        let mut users = vec![Vec::new(); rows.len()];
        for (user, row) in rows.into_iter().enumerate() {
            budget.spend(row.len() as u64)?;
            row.into_iter().for_each(|(column, entry)| users[column].push((user, entry)));
        }
        let mut search = Search::new(self, constants);
        while let Some(settled) = search.settle() {
            for (user, entry) in &users[settled] {
                budget.tick()?;
                search.offer(*user, self.mul(entry, &search.costs[settled])?);
            }
        }
        Ok(search.costs)
    }
}

impl<M: Measure> FromNumber for Best<M> {
    fn finite(&self, number: &BigRational) -> Result<M::Cost, Stop> {
        self.measure.cost(number)
    }

    fn infinite(&self) -> M::Cost {
        self.zero()
    }
}
