//! A series mod k: sets on which it is saturated, and weighted sets that count the trees elsewhere.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use cfg_lsp_grammar::Stop;
use rustc_hash::FxHashMap;

use super::history::Trace;
use super::linear::Linear;
use super::periods::{PeriodTable, Periods};
use super::vector::{LONGEST, Vector};

/// The most times that each period is taken in a probe for saturation.
const FARTHEST: u64 = 4096;

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) weight: u64,
    pub(super) trace: Trace,
}

/// Weighted linear sets, grouped by their periods.
#[derive(Clone, Default)]
pub(super) struct Shelf {
    classes: Vec<(Periods, FxHashMap<Vector, Entry>)>,
}

impl Shelf {
    pub(super) fn len(&self) -> usize {
        self.classes.iter().map(|(_, bases)| bases.len()).sum()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.classes.is_empty()
    }

    pub(super) fn periods(&self) -> impl Iterator<Item = Periods> {
        self.classes.iter().map(|(periods, _)| *periods)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Linear, Entry)> {
        self.classes.iter().flat_map(|(periods, bases)| {
            bases.iter().map(|(base, entry)| (Linear { base: base.clone(), periods: *periods }, *entry))
        })
    }

    /// Shortest base first.
    pub(super) fn sorted(&self) -> Vec<(Linear, Entry)> {
        let mut sets: Vec<_> = self.iter().collect();
        sets.sort_unstable_by(|(x, _), (y, _)| (x.base.length(), x).cmp(&(y.base.length(), y)));
        sets
    }

    pub(super) fn get(&self, set: &Linear) -> Option<Entry> {
        self.classes.iter().find(|(periods, _)| *periods == set.periods)?.1.get(&set.base).copied()
    }

    pub(super) fn with_base(&self, base: &Vector) -> Option<(Linear, Entry)> {
        let mut classes = self.classes.iter();
        classes.find_map(|(periods, bases)| Some((Linear { base: base.clone(), periods: *periods }, *bases.get(base)?)))
    }

    /// The weights of equal sets add up.
    pub(super) fn add(&mut self, set: Linear, entry: Entry) {
        let at = self.classes.iter().position(|(periods, _)| *periods == set.periods).unwrap_or_else(|| {
            self.classes.push((set.periods, FxHashMap::default()));
            self.classes.len() - 1
        });
        let known = self.classes[at].1.entry(set.base).or_insert(Entry { weight: 0, ..entry });
        known.weight = known.weight.saturating_add(entry.weight);
    }

    pub(super) fn remove(&mut self, set: &Linear) -> Option<Entry> {
        let at = self.classes.iter().position(|(periods, _)| *periods == set.periods)?;
        let entry = self.classes[at].1.remove(&set.base);
        if self.classes[at].1.is_empty() {
            self.classes.remove(at);
        }
        entry
    }

    /// Adds a set to a union, in place of those that it holds.
    pub(super) fn absorb(&mut self, set: Linear, entry: Entry, table: &mut PeriodTable<'_>) -> Result<(), Stop> {
        let mut held = Vec::new();
        for (periods, bases) in self.classes.iter().filter(|_| set.periods != Periods::NONE) {
            if table.includes(set.periods, *periods)? {
                for base in bases.keys() {
                    if table.leads(set.periods, &set.base, base)? {
                        held.push(Linear { base: base.clone(), periods: *periods });
                    }
                }
            }
        }
        for other in held {
            self.remove(&other);
        }
        self.add(set, entry);
        Ok(())
    }

    /// Visits the sets that hold all of `set`, until `visit` says that it has seen enough. Tells whether it did.
    fn holders(
        &self,
        set: &Linear,
        table: &mut PeriodTable<'_>,
        mut visit: impl FnMut(&Vector, Periods, u64) -> bool,
    ) -> Result<bool, Stop> {
        for (periods, bases) in self.classes.iter().rev() {
            if !table.includes(*periods, set.periods)? {
                continue;
            } else if *periods == Periods::NONE {
                if bases.get(&set.base).is_some_and(|entry| visit(&set.base, *periods, entry.weight)) {
                    return Ok(true);
                }
                continue;
            }
            for (base, entry) in bases {
                if table.leads(*periods, base, &set.base)? && visit(base, *periods, entry.weight) {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Whether one of the sets holds all of `set`.
    pub(super) fn holds(&self, set: &Linear, table: &mut PeriodTable<'_>) -> Result<bool, Stop> {
        self.holders(set, table, |_, _, _| true)
    }
}

/// Where a vector is in a saturated set its count is k, whatever the counted sets say.
#[derive(Clone, Default)]
pub(super) struct Series {
    pub(super) saturated: Shelf,
    /// Their periods are linearly independent.
    pub(super) counted: Shelf,
    /// No base is longer.
    pub(super) reach: u64,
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
            || self.counted.holders(set, table, |_, _, weight| {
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
        let farthest = (self.reach / shortest.length() + 2).min(FARTHEST);
        let far = set.beyond(&vec![farthest; periods.len()], table).base;
        if far.length() > LONGEST {
            return Ok(None);
        }
        // Whatever holds a nearer part holds the far one, so only these sets matter from here on.
        let mut holders = Vec::new();
        for (periods, bases) in self.saturated.classes.iter().chain(&self.counted.classes) {
            if table.includes(*periods, set.periods)? {
                for (base, entry) in bases {
                    if table.may_lead(*periods, base, &far)? {
                        holders.push((base.clone(), *periods, entry.weight));
                    }
                }
            }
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
        let mut view = Self { saturated: self.saturated.clone(), counted: std::mem::take(&mut self.counted), ..*self };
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
