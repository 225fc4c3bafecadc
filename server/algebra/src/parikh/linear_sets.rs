//! A collection of weighted linear sets, and the search for those that hold a given one.

use std::cell::{Ref, RefCell};

use cfg_lsp_grammar::Stop;
use rustc_hash::FxHashMap;

use super::history::Trace;
use super::linear::Linear;
use super::periods::{PeriodTable, Periods};
use super::sieve::{Heights, Sieve};
use super::vector::Vector;

/// Measuring a vector for the sieve costs about as much as trying a few bases.
const FEWEST_SIEVED: usize = 4;

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) weight: u64,
    pub(super) trace: Trace,
}

/// The sets that have the same periods.
#[derive(Clone)]
pub(super) struct Group {
    pub(super) periods: Periods,
    pub(super) bases: Vec<(Vector, Entry)>,
    places: FxHashMap<Vector, usize>,
    /// Of the first few bases, under the sieve of the periods. Searches work out the rest.
    heights: RefCell<Vec<Heights>>,
    longest_base: u64,
}

/// Weighted linear sets, grouped by their periods.
#[derive(Clone, Default)]
pub(super) struct LinearSets {
    groups: Vec<Group>,
    len: usize,
    pub(super) longest_base: u64,
}

impl Group {
    fn get(&self, base: &Vector) -> Option<Entry> {
        self.places.get(base).map(|&place| self.bases[place].1)
    }

    fn heights(&self, sieve: &Sieve) -> Ref<'_, Vec<Heights>> {
        let known = self.heights.borrow().len();
        let rest = self.bases[known..].iter().map(|(base, _)| sieve.heights(base).unwrap_or(Heights::LOWEST));
        self.heights.borrow_mut().extend(rest);
        self.heights.borrow()
    }

    fn remove(&mut self, base: &Vector) -> Option<Entry> {
        let (place, heights) = (self.places.remove(base)?, self.heights.get_mut());
        if heights.len() == self.bases.len() {
            _ = heights.swap_remove(place)
        } else {
            heights.truncate(place)
        }
        let (_, entry) = self.bases.swap_remove(place);
        self.places.extend(self.bases.get(place).map(|(moved, _)| (moved.clone(), place)));
        Some(entry)
    }
}

impl LinearSets {
    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn is_empty(&self) -> bool {
        self.groups.is_empty()
    }

    pub(super) fn groups(&self) -> &[Group] {
        &self.groups
    }

    pub(super) fn periods(&self) -> impl Iterator<Item = Periods> {
        self.groups.iter().map(|group| group.periods)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (Linear, Entry)> {
        self.groups.iter().flat_map(|Group { periods, bases, .. }| {
            bases.iter().map(|(base, entry)| (Linear { base: base.clone(), periods: *periods }, *entry))
        })
    }

    /// Shortest base first.
    pub(super) fn sorted(&self) -> Vec<(Linear, Entry)> {
        let mut sets: Vec<_> = self.iter().collect();
        sets.sort_unstable_by(|(x, _), (y, _)| (x.base.length(), x).cmp(&(y.base.length(), y)));
        sets
    }

    fn place_of(&self, periods: Periods) -> Option<usize> {
        self.groups.iter().position(|group| group.periods == periods)
    }

    pub(super) fn get(&self, set: &Linear) -> Option<Entry> {
        self.groups[self.place_of(set.periods)?].get(&set.base)
    }

    pub(super) fn with_base(&self, base: &Vector) -> Option<(Linear, Entry)> {
        let (entry, periods) = self.groups.iter().find_map(|group| Some((group.get(base)?, group.periods)))?;
        Some((Linear { base: base.clone(), periods }, entry))
    }

    /// The weights of equal sets add up.
    pub(super) fn add(&mut self, set: Linear, entry: Entry) {
        let at = self.place_of(set.periods).unwrap_or_else(|| {
            let (bases, places, heights) = Default::default();
            self.groups.push(Group { periods: set.periods, bases, places, heights, longest_base: 0 });
            self.groups.len() - 1
        });
        let (group, length) = (&mut self.groups[at], set.base.length());
        (self.longest_base, group.longest_base) = (self.longest_base.max(length), group.longest_base.max(length));
        let place = *group.places.entry(set.base.clone()).or_insert(group.bases.len());
        match group.bases.get_mut(place) {
            Some((_, known)) => known.weight = known.weight.saturating_add(entry.weight),
            None => {
                group.bases.push((set.base, entry));
                self.len += 1;
            }
        }
    }

    pub(super) fn remove(&mut self, set: &Linear) -> Option<Entry> {
        let at = self.place_of(set.periods)?;
        let entry = self.groups[at].remove(&set.base)?;
        self.len -= 1;
        if self.groups[at].bases.is_empty() {
            self.groups.remove(at);
        }
        Some(entry)
    }

    /// Takes out all sets with these periods.
    pub(super) fn remove_group(&mut self, periods: Periods) -> Vec<(Vector, Entry)> {
        let bases = self.place_of(periods).map_or(Vec::new(), |at| self.groups.remove(at).bases);
        self.len -= bases.len();
        bases
    }

    /// Adds a set to a union, in place of those that it holds.
    pub(super) fn absorb(&mut self, set: Linear, entry: Entry, table: &mut PeriodTable<'_>) -> Result<(), Stop> {
        let (mut held, length) = (Vec::new(), set.base.length());
        for group in self.groups.iter().filter(|group| set.periods != Periods::NONE && group.longest_base >= length) {
            let Group { periods, bases, longest_base, .. } = group;
            if (*longest_base == length && group.get(&set.base).is_none()) || !table.includes(set.periods, *periods)? {
                continue;
            } else if *longest_base == length {
                held.push(Linear { base: set.base.clone(), periods: *periods });
                continue;
            }
            for (base, _) in bases {
                if table.leads(set.periods, &set.base, base)? {
                    held.push(Linear { base: base.clone(), periods: *periods });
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
    pub(super) fn holders<'b>(
        &self,
        set: &Linear,
        table: &mut PeriodTable<'b>,
        leads: impl Fn(&mut PeriodTable<'b>, Periods, &Vector, &Vector) -> Result<bool, Stop>,
        mut visit: impl FnMut(&Vector, Periods, u64) -> bool,
    ) -> Result<bool, Stop> {
        for group in self.groups.iter().rev() {
            let Group { periods, bases, .. } = group;
            if !table.includes(*periods, set.periods)? {
                continue;
            }
            // Among many points or rays, it is quicker to look up each place where a holder's base can be.
            if table.count(*periods) <= 1 {
                let step = table.vectors(*periods).first().cloned();
                if step.as_ref().is_none_or(|step| set.base.length() / step.length() < bases.len() as u64) {
                    for base in std::iter::successors(Some(set.base.clone()), |base| base.minus(step.as_ref()?)) {
                        table.budget.spend(base.cost())?;
                        if group.get(&base).is_some_and(|entry| visit(&base, *periods, entry.weight)) {
                            return Ok(true);
                        }
                    }
                    continue;
                }
            }
            let mut sieved = None;
            if bases.len() >= FEWEST_SIEVED {
                table.budget.spend(2 * set.base.cost() + bases.len() as u64 / 16)?;
                let geometry = table.geometry(*periods)?;
                let sieve = geometry.sieve();
                sieved = Some((group.heights(sieve), sieve.heights(&set.base).unwrap_or(Heights::HIGHEST)));
            }
            // The newest bases are the longest, and the way from them is the quickest to find.
            for (place, (base, entry)) in bases.iter().enumerate().rev() {
                if sieved.as_ref().is_none_or(|(heights, own)| heights[place].is_nowhere_above(own))
                    && leads(table, *periods, base, &set.base)?
                    && visit(base, *periods, entry.weight)
                {
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Whether one of the sets holds all of `set`.
    pub(super) fn holds(&self, set: &Linear, table: &mut PeriodTable<'_>) -> Result<bool, Stop> {
        self.holders(set, table, PeriodTable::leads, |_, _, _| true)
    }
}
