//! Rewrites a finished series with fewer sets. Every step keeps its value.

use cfg_lsp_grammar::Stop;

use super::linear::Linear;
use super::linear_sets::Entry;
use super::periods::{PeriodTable, Periods};
use super::series::Series;
use super::vector::Vector;

/// The steps after which a series is left as short as it has become: about a twentieth of a second.
const MOST_STEPS: u64 = 2_000_000;
/// The most parts looked at to show that a set lies in a union. A failure only leaves a longer form, so
/// this and the next two limits keep one try from using up the steps.
const MOST_PARTS: usize = 200;
/// The most residue classes that a set is split into at once.
const MOST_RESIDUES: u64 = 36;
/// The most vectors tried as further periods.
const MOST_CANDIDATES: usize = 24;

pub(super) fn shorten(series: &mut Series, k: u64, table: &mut PeriodTable<'_>) -> Result<(), Stop> {
    let mut shortener = Shortener { series, k, table };
    shortener.trim()?;
    if shortener.series.has_periods() {
        shortener.table.searches_until = shortener.table.budget.spent().saturating_add(MOST_STEPS);
        while shortener.grow_saturated()? {
            shortener.trim()?;
        }
        shortener.drop_covered()?;
        while shortener.fold_counted()? {}
        table.searches_until = u64::MAX;
    }
    Ok(())
}

struct Shortener<'a, 'b> {
    series: &'a mut Series,
    k: u64,
    table: &'a mut PeriodTable<'b>,
}

impl Shortener<'_, '_> {
    fn is_out_of_steps(&self) -> bool {
        self.table.budget.spent() > self.table.searches_until
    }

    fn trim(&mut self) -> Result<(), Stop> {
        if self.series.counted.is_empty() {
            return Ok(());
        }
        for (set, entry) in self.series.trim(self.k, self.table)? {
            self.series.saturated.absorb(set, entry, self.table)?;
        }
        Ok(())
    }

    /// Whether the series can be shown to be saturated on all of the set.
    fn covers(&mut self, set: Linear) -> Result<bool, Stop> {
        let (mut parts, mut looked_at) = (vec![set], 0);
        while let Some(part) = parts.pop() {
            looked_at += 1;
            if self.series.reaches(&part, self.k, self.table)? {
                continue;
            } else if looked_at + parts.len() > MOST_PARTS || self.is_out_of_steps() || self.has_near_gap(&part)? {
                return Ok(false);
            }
            match self.series.corner(&part, self.k, self.table)? {
                Some(corner) => parts.extend(part.slabs(&corner, self.table)?),
                None => match self.residue_classes(&part)? {
                    Some(classes) => parts.extend(classes),
                    None => return Ok(false),
                },
            }
        }
        Ok(true)
    }

    fn has_near_gap(&mut self, set: &Linear) -> Result<bool, Stop> {
        for period in std::iter::once(&Vector::ZERO).chain(self.table.vectors(set.periods).iter()) {
            if !self.series.reaches(&Linear::point(set.base.plus(period)), self.k, self.table)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Splits a set so that its periods become multiples that some saturated set has.
    fn residue_classes(&mut self, set: &Linear) -> Result<Option<Vec<Linear>>, Stop> {
        let periods = self.table.vectors(set.periods);
        'classes: for outer in self.series.saturated.periods().collect::<Vec<_>>() {
            let (mut bases, mut multiples) = (vec![set.base.clone()], Vec::new());
            for period in periods.iter() {
                let mut times = 1;
                while !self.table.generates(outer, &Vector::ZERO.plus_times(times, period))? {
                    times += 1;
                    if times * bases.len() as u64 > MOST_RESIDUES {
                        continue 'classes;
                    }
                }
                bases = bases.iter().flat_map(|base| (0..times).map(|n| base.plus_times(n, period))).collect();
                multiples.push(Vector::ZERO.plus_times(times, period));
            }
            if bases.len() > 1 {
                let periods = self.table.intern(multiples);
                return Ok(Some(bases.into_iter().map(|base| Linear { base, periods }).collect()));
            }
        }
        Ok(None)
    }

    /// The shortest among the periods in use, their lowest terms, and their differences.
    fn candidates(&mut self) -> Result<Vec<Vector>, Stop> {
        let shortest = |mut vectors: Vec<Vector>, most: usize| {
            vectors.sort_by_cached_key(|vector| (vector.length(), vector.clone()));
            vectors.dedup();
            vectors.into_iter().filter(|vector| !vector.is_zero()).take(most).collect::<Vec<_>>()
        };
        let lists = self.series.saturated.periods().chain(self.series.counted.periods());
        let periods =
            shortest(lists.flat_map(|periods| self.table.vectors(periods).to_vec()).collect(), 2 * MOST_CANDIDATES);
        self.table.budget.spend(periods.iter().map(Vector::cost).sum::<u64>() * periods.len() as u64)?;
        let lowest = periods.iter().flat_map(|period| [period.clone(), period.divided_by(period.content())]);
        let differences = periods.iter().flat_map(|period| periods.iter().filter_map(|other| period.minus(other)));
        Ok(shortest(lowest.chain(differences).collect(), MOST_CANDIDATES))
    }

    /// Gives each saturated set more periods and a lower base, where it stays saturated. Tells whether any grew.
    fn grow_saturated(&mut self) -> Result<bool, Stop> {
        let (candidates, mut grew) = (self.candidates()?, false);
        // Long bases are clear of the gaps, so they widen most easily, and then take in the others.
        for (old, entry) in self.series.saturated.sorted().into_iter().rev() {
            if self.is_out_of_steps() {
                break;
            } else if self.series.saturated.get(&old).is_none() {
                continue;
            }
            let mut set = old.clone();
            for candidate in &candidates {
                if !self.table.generates(set.periods, candidate)? {
                    let step = Linear::point(set.base.plus(candidate));
                    if self.series.reaches(&step, self.k, self.table)? {
                        let more = self.table.intern(vec![candidate.clone()]);
                        let wider = Linear { base: set.base.clone(), periods: self.table.join(set.periods, more)? };
                        if self.covers(wider.clone())? {
                            set = wider;
                        }
                    }
                }
            }
            for (index, period) in self.table.vectors(set.periods).iter().enumerate() {
                while let Some(base) = set.base.minus(period).filter(|_| !self.is_out_of_steps()) {
                    let face = Linear { base: base.clone(), periods: self.table.without(set.periods, index) };
                    if !self.covers(face)? {
                        break;
                    }
                    set.base = base;
                }
            }
            if set != old {
                self.series.saturated.remove(&old);
                self.series.saturated.absorb(set, entry, self.table)?;
                grew = true;
            }
        }
        Ok(grew)
    }

    /// Drops saturated sets that the rest cover between them, longest base first.
    fn drop_covered(&mut self) -> Result<(), Stop> {
        for (set, entry) in self.series.saturated.sorted().into_iter().rev() {
            if self.is_out_of_steps() {
                break;
            }
            self.series.saturated.remove(&set);
            if !self.covers(set.clone())? {
                self.series.saturated.add(set, entry);
            }
        }
        Ok(())
    }

    /// Merges counted sets that make up one linear set together. Tells whether any did.
    fn fold_counted(&mut self) -> Result<bool, Stop> {
        let mut folded = false;
        for (set, _) in self.series.counted.sorted().into_iter().rev() {
            if set.periods != Periods::NONE && !self.is_out_of_steps() {
                for index in 0..self.table.count(set.periods) {
                    self.table.budget.spend(16 + self.table.count(set.periods) as u64)?;
                    let Some(entry) = self.series.counted.get(&set) else { break };
                    folded |= self.take_in_faces(&set, entry, index)? || self.take_in_residues(&set, entry, index);
                }
            }
        }
        Ok(folded)
    }

    /// `b·P* + bp·(P, p)* = b·(P, p)*`, for as many steps down as there are such faces.
    fn take_in_faces(&mut self, set: &Linear, entry: Entry, index: usize) -> Result<bool, Stop> {
        let (period, rest) = (self.table.vectors(set.periods)[index].clone(), self.table.without(set.periods, index));
        let mut lowest = set.base.clone();
        while let Some(base) = lowest.minus(&period) {
            self.table.budget.spend(8)?;
            let face = Linear { base, periods: rest };
            let Some(found) = self.series.counted.get(&face).filter(|found| found.weight >= entry.weight) else {
                break;
            };
            self.series.counted.remove(&face);
            lowest = face.base.clone();
            if found.weight > entry.weight {
                self.series.counted.add(face, Entry { weight: found.weight - entry.weight, ..found });
            }
        }
        let lowered = lowest != set.base;
        if lowered {
            self.series.counted.remove(set);
            self.series.counted.add(Linear { base: lowest, periods: set.periods }, entry);
        }
        Ok(lowered)
    }

    /// `(1 + p + … + pⁿ⁻¹)·(pⁿ)* = p*`.
    fn take_in_residues(&mut self, set: &Linear, entry: Entry, index: usize) -> bool {
        let mut periods = self.table.vectors(set.periods).to_vec();
        let content = periods[index].content();
        let divisors = (2..content.min(MOST_RESIDUES)).filter(|&parts| content.is_multiple_of(parts));
        for parts in (content > 1).then_some(content).into_iter().chain(divisors) {
            let step = periods[index].divided_by(parts);
            let classes = (0..parts).map(|n| Linear { base: set.base.plus_times(n, &step), periods: set.periods });
            let counted = &mut self.series.counted;
            if classes.clone().rev().all(|class| counted.get(&class).is_some_and(|found| found.weight == entry.weight))
            {
                for class in classes {
                    counted.remove(&class);
                }
                periods[index] = step;
                counted.add(Linear { base: set.base.clone(), periods: self.table.intern(periods) }, entry);
                return true;
            }
        }
        false
    }
}
