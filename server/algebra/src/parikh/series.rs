//! A series mod k: sets on which it is saturated, and weighted sets that count the trees elsewhere.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use cfg_lsp_grammar::Stop;

use super::linear::Linear;
use super::linear_sets::{Entry, LinearSets};
use super::periods::{PeriodTable, Periods};
use super::vector::LONGEST;

/// The most times that each period is taken in a probe for saturation. A corner beyond that would cut off
/// thousands of parts.
const FARTHEST: u64 = 4096;

/// Where a vector is in a saturated set its count is k, whatever the counted sets say.
#[derive(Clone, Default)]
pub(super) struct Series {
    pub(super) saturated: LinearSets,
    /// Their periods are linearly independent.
    pub(super) counted: LinearSets,
}

impl Series {
    pub(super) fn is_empty(&self) -> bool {
        self.saturated.is_empty() && self.counted.is_empty()
    }

    pub(super) fn has_periods(&self) -> bool {
        self.saturated.periods().chain(self.counted.periods()).any(|periods| periods != Periods::NONE)
    }

    /// Saturated sets have weight k or more.
    pub(super) fn iter(&self) -> impl Iterator<Item = (Linear, Entry)> {
        self.saturated.iter().chain(self.counted.iter())
    }

    /// Whether the sets that hold all of `set` show `needed` trees on it.
    pub(super) fn reaches(&self, set: &Linear, needed: u64, table: &mut PeriodTable<'_>) -> Result<bool, Stop> {
        let mut missing = needed;
        Ok(needed == 0
            || self.saturated.holds(set, table)?
            || self.counted.holders(set, table, PeriodTable::leads, |_, _, weight| {
                missing = missing.saturating_sub(weight);
                missing == 0
            })?)
    }

    /// A corner of `set` beyond which the series has `needed` trees, as near to the base as can be.
    pub(super) fn corner(
        &self,
        set: &Linear,
        needed: u64,
        table: &mut PeriodTable<'_>,
    ) -> Result<Option<Vec<u64>>, Stop> {
        let periods = table.vectors(set.periods);
        if self.reaches(set, needed, table)? {
            return Ok(Some(vec![0; periods.len()]));
        }
        let Some(shortest) = periods.first() else { return Ok(None) };
        let farthest =
            (self.saturated.longest_base.max(self.counted.longest_base) / shortest.length() + 2).min(FARTHEST);
        let far = set.beyond(&vec![farthest; periods.len()], table);
        if far.base.length() > LONGEST {
            return Ok(None);
        }
        // Whatever holds a nearer part holds the far one, so only these sets matter from here on.
        let mut holders = Vec::new();
        for sets in [&self.saturated, &self.counted] {
            sets.holders(&far, table, PeriodTable::may_lead, |base, periods, weight| {
                holders.push((base.clone(), periods, weight));
                false
            })?;
        }
        if holders.iter().fold(0, |sum, (_, _, weight)| weight.saturating_add(sum)) < needed {
            return Ok(None);
        }
        let mut suffices = |corner: &[u64]| {
            let (near, mut missing) = (set.beyond(corner, table), needed);
            for (base, periods, weight) in &holders {
                if missing > 0 && table.leads(*periods, base, &near.base)? {
                    missing = missing.saturating_sub(*weight);
                }
            }
            Ok(missing == 0)
        };
        let mut corner = vec![1; periods.len()];
        while !suffices(&corner)? {
            if corner[0] >= farthest {
                return Ok(None);
            }
            corner = vec![(2 * corner[0]).min(farthest); periods.len()];
        }
        for index in 0..corner.len() {
            let (mut low, mut high) = (0, corner[index]);
            while low < high {
                corner[index] = (low + (high - low) / 2).min(2 * low);
                (low, high) = if suffices(&corner)? { (low, corner[index]) } else { (corner[index] + 1, high) };
            }
            corner[index] = high;
        }
        Ok(Some(corner))
    }

    /// Cuts from the counted sets what is saturated, and returns those parts. They must then be stored as saturated.
    pub(super) fn trim(&mut self, k: u64, table: &mut PeriodTable<'_>) -> Result<Vec<(Linear, Entry)>, Stop> {
        // Sets with more periods come first, so that the slabs of many are merged before they are looked at.
        let key = |set: Linear, table: &PeriodTable<'_>| (Reverse(table.count(set.periods)), set.base.length(), set);
        let mut unchecked: BTreeSet<_> = self.counted.iter().map(|(set, _)| key(set, table)).collect();
        let mut found = Vec::new();
        let mut view = Self { saturated: self.saturated.clone(), counted: std::mem::take(&mut self.counted) };
        while let Some((_, _, set)) = unchecked.pop_first() {
            let Some(entry) = view.counted.get(&set) else { continue };
            let Some(corner) = view.corner(&set, k, table)? else { continue };
            view.counted.remove(&set);
            let (part, full) = (set.beyond(&corner, table), Entry { weight: k, ..entry });
            if !view.saturated.holds(&part, table)? {
                view.saturated.add(part.clone(), full);
                found.push((part, full));
            }
            for slab in set.slabs(&corner, table)? {
                table.budget.spend(8)?;
                view.counted.add(slab.clone(), entry);
                unchecked.insert(key(slab, table));
            }
        }
        self.counted = view.counted;
        Ok(found)
    }
}
