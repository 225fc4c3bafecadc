//! A collection of weighted linear sets, and the search for those that hold a given one.

use cfg_lsp_grammar::Stop;
use rustc_hash::FxHashMap;

use super::history::Trace;
use super::linear::Linear;
use super::periods::{PeriodTable, Periods};
use super::vector::Vector;

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) weight: u64,
    pub(super) trace: Trace,
}

/// Weighted linear sets, grouped by their periods.
#[derive(Clone, Default)]
pub(super) struct Shelf {
    classes: Vec<(Periods, FxHashMap<Vector, Entry>)>,
    /// No base is longer.
    pub(super) reach: u64,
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
        self.reach = self.reach.max(set.base.length());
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
            if !table.includes(set.periods, *periods)? {
                continue;
            } else if set.base.length() >= self.reach {
                held.push(Linear { base: set.base.clone(), periods: *periods });
                continue;
            }
            for base in bases.keys() {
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
        for (periods, bases) in self.classes.iter().rev() {
            if !table.includes(*periods, set.periods)? {
                continue;
            }
            // Among many points or rays, it is quicker to look up each place where a holder's base can be.
            if table.count(*periods) <= 1 {
                let step = table.vectors(*periods).first().cloned();
                if step.as_ref().is_none_or(|step| set.base.length() / step.length() < bases.len() as u64) {
                    for base in std::iter::successors(Some(set.base.clone()), |base| base.minus(step.as_ref()?)) {
                        table.budget.spend(base.cost())?;
                        if bases.get(&base).is_some_and(|entry| visit(&base, *periods, entry.weight)) {
                            return Ok(true);
                        }
                    }
                    continue;
                }
            }
            for (base, entry) in bases {
                if leads(table, *periods, base, &set.base)? && visit(base, *periods, entry.weight) {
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
