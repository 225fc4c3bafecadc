//! Sets of trees that were derived but not yet stored, shortest base first.

use std::collections::BTreeMap;

use cfg_lsp_grammar::Stop;
use rustc_hash::FxHashMap;

use super::coverage::Coverage;
use super::history::{Origin, Trace};
use super::linear::Linear;
use super::linear_sets::Entry;
use super::periods::{PeriodTable, Periods};
use super::series::Series;
use super::system::{Node, System};
use super::vector::{LONGEST, Vector};

/// So many take a few hundred megabytes.
const MOST_WAITING: usize = 2_000_000;

#[derive(Clone)]
pub(super) struct Waiting {
    pub(super) weight: u64,
    /// Trees that each vector of the set is known to have besides, from the parts split off before it.
    pub(super) besides: u64,
    pub(super) origin: Origin,
}

/// A saturated set that is yet to be combined with its longer siblings. By then it has often been superseded.
pub(super) struct Postponed {
    pub(super) rule: usize,
    pub(super) side: usize,
    pub(super) item: (Linear, Entry),
    /// Products shorter than this are done.
    pub(super) from: u64,
}

/// What stands in for a child that a rule does not have.
pub(super) fn no_child() -> (Linear, Entry) {
    (Linear { base: Vector::ZERO, periods: Periods::NONE }, Entry { weight: 1, trace: Trace::default() })
}

pub(super) struct Agenda<'s> {
    system: &'s System,
    k: u64,
    /// Longer bases are dropped.
    horizon: u64,
    batches: BTreeMap<(u64, usize, Node), FxHashMap<Linear, Waiting>>,
    /// By node.
    coverage: Vec<Coverage>,
    waiting: usize,
    /// By the length of the shortest product that is left.
    postponed: BTreeMap<u64, Vec<Postponed>>,
    /// Products with saturated sets are postponed past this length.
    pub(super) frontier: u64,
}

impl<'s> Agenda<'s> {
    pub(super) fn new(system: &'s System, k: u64, horizon: u64) -> Self {
        Self {
            system,
            k,
            horizon,
            batches: BTreeMap::new(),
            coverage: vec![Coverage::default(); system.nodes.len()],
            waiting: 0,
            postponed: BTreeMap::new(),
            frontier: 0,
        }
    }

    /// Applies a rule to a set for each child, unless the head's `series` is saturated on the result.
    pub(super) fn derive(
        &mut self,
        rule: usize,
        [(left, first), (right, second)]: [&(Linear, Entry); 2],
        series: &[Series],
        table: &mut PeriodTable<'_>,
    ) -> Result<(), Stop> {
        let applied = &self.system.rules[rule];
        let weight = match self.system.nodes[applied.head].saturates {
            true => self.k,
            false => applied.weight.saturating_mul(first.weight).saturating_mul(second.weight),
        };
        let periods = table.concatenate(left.periods, right.periods)?;
        let set = Linear { base: applied.shift.plus(&left.base).plus(&right.base), periods };
        table.budget.spend(set.base.cost())?;
        if self.coverage[applied.head].holds(&set, &series[applied.head].saturated, table)? {
            return Ok(());
        }
        table.budget.spend(5 * set.base.cost())?;
        let children = [(first.trace, left.base.clone()), (second.trace, right.base.clone())];
        self.push(set, Waiting { weight, besides: 0, origin: Origin { rule, children } })
    }

    /// The weights of equal sets add up.
    pub(super) fn push(&mut self, set: Linear, more: Waiting) -> Result<(), Stop> {
        let (node, length) = (self.system.rules[more.origin.rule].head, set.base.length());
        if length > self.horizon {
            return Ok(());
        } else if length > LONGEST || self.waiting >= MOST_WAITING {
            return Err(Stop::Size);
        }
        let batch = self.batches.entry((length, self.system.nodes[node].rank, node)).or_default();
        let known = batch.entry(set).or_insert_with(|| {
            self.waiting += 1;
            Waiting { weight: 0, besides: 0, origin: more.origin }
        });
        known.weight = known.weight.saturating_add(more.weight);
        known.besides = known.besides.saturating_add(more.besides);
        Ok(())
    }

    pub(super) fn postpone(&mut self, rest: Postponed) {
        if rest.from <= self.horizon {
            self.postponed.entry(rest.from).or_default().push(rest);
        }
    }

    /// Postponed work that comes before the next batch.
    pub(super) fn resume(&mut self) -> Option<Vec<Postponed>> {
        let next_batch = self.batches.first_key_value().map_or(u64::MAX, |(&(length, ..), _)| length);
        let first = self.postponed.first_entry().filter(|first| *first.key() <= next_batch)?;
        // Each resumption reads all siblings, so it takes on a band of lengths rather than one.
        self.frontier = self.frontier.max(first.key().saturating_add(first.key() / 8));
        Some(first.remove())
    }

    /// One node's sets with the shortest bases, those with the most periods first.
    pub(super) fn pop(&mut self, table: &PeriodTable<'_>) -> Option<(Node, Vec<(Linear, Waiting)>)> {
        let ((_, _, node), batch) = self.batches.pop_first()?;
        self.waiting -= batch.len();
        let mut batch: Vec<_> = batch.into_iter().collect();
        batch.sort_by_key(|(set, _)| std::cmp::Reverse(table.count(set.periods)));
        Some((node, batch))
    }
}
