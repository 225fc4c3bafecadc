//! Which vectors a list of periods generates.
//!
//! "Yes" is always proved. "No" is exact for independent periods; for others it can also mean "not found".

use cfg_lsp_grammar::Stop;

use super::{PeriodTable, Periods, Stored};
use crate::parikh::geometry::Geometry;
use crate::parikh::vector::Vector;

/// The most steps in search of a way to write a vector as a sum of dependent periods. Giving up only costs a
/// further set, which is cheaper than a longer search.
const LONGEST_SEARCH: u64 = 200_000;
/// Remembered answers are forgotten when there are this many, which take about 100 MB.
const MOST_REMEMBERED: usize = 3_000_000;

impl PeriodTable<'_> {
    /// Whether `outer` generates each period of `inner`.
    #[inline]
    pub(in crate::parikh) fn includes(&mut self, outer: Periods, inner: Periods) -> Result<bool, Stop> {
        self.budget.tick()?;
        if inner == outer || inner == Periods::NONE {
            return Ok(true);
        } else if let Some(&known) = self.stored[inner.0 as usize].included_in.get(&outer) {
            return Ok(known);
        }
        let included = match self.stored[inner.0 as usize].halves {
            Some((first, second)) => self.generates_each(outer, first)? && self.generates_each(outer, second)?,
            None => return self.generates_each(outer, inner),
        };
        self.stored[inner.0 as usize].included_in.insert(outer, included);
        Ok(included)
    }

    fn generates_each(&mut self, outer: Periods, inner: Periods) -> Result<bool, Stop> {
        if let Some(&known) = self.stored[inner.0 as usize].included_in.get(&outer) {
            return Ok(known);
        }
        let mut included = true;
        for period in self.vectors(inner).iter() {
            self.budget.tick()?;
            if !self.generates(outer, period)? {
                included = false;
                break;
            }
        }
        self.make_room();
        self.stored[inner.0 as usize].included_in.insert(outer, included);
        Ok(included)
    }

    /// Whether `to` is `from` plus a sum of the periods.
    #[inline]
    pub(in crate::parikh) fn leads(&mut self, periods: Periods, from: &Vector, to: &Vector) -> Result<bool, Stop> {
        self.budget.spend(to.cost())?;
        to.minus(from).map_or(Ok(false), |difference| self.generates(periods, &difference))
    }

    /// Like [`Self::leads`], but by the cone and the lattice alone. That is nearly right for a long way.
    pub(in crate::parikh) fn may_lead(&mut self, periods: Periods, from: &Vector, to: &Vector) -> Result<bool, Stop> {
        self.budget.spend(to.cost())?;
        let Some(difference) = to.minus(from) else { return Ok(false) };
        let geometry = self.geometry(periods)?;
        self.budget.spend(geometry.cost() * difference.cost())?;
        Ok(geometry.admits(&difference))
    }

    pub(in crate::parikh) fn generates(&mut self, periods: Periods, vector: &Vector) -> Result<bool, Stop> {
        let stored = &self.stored[periods.0 as usize];
        if vector.is_zero() || periods == Periods::NONE {
            return Ok(vector.is_zero());
        } else if let Some(&known) = stored.generated.get(vector) {
            return Ok(known);
        }
        self.budget.spend(4 + vector.cost() * stored.vectors.len() as u64 / 2)?;
        let generated = match stored.vectors.iter().rev().find(|period| vector.minus(period).is_some()) {
            None => false,
            Some(period) if period == vector => true,
            Some(_) => {
                let geometry = self.geometry(periods)?;
                self.budget.spend(geometry.cost() * vector.cost())?;
                match geometry.admits(vector) {
                    true if geometry.relation.is_some() && self.budget.spent() > self.searches_until => {
                        return Ok(false);
                    }
                    true if geometry.relation.is_some() => self.search(periods, &geometry, vector)?,
                    admitted => admitted,
                }
            }
        };
        self.make_room();
        self.stored[periods.0 as usize].generated.insert(vector.clone(), generated);
        Ok(generated)
    }

    /// Subtracts periods, longest first, without leaving the cone.
    fn search(&mut self, periods: Periods, geometry: &Geometry, vector: &Vector) -> Result<bool, Stop> {
        let Stored { vectors, generated, .. } = &mut self.stored[periods.0 as usize];
        let (mut path, mut heights) = (vec![(vector.clone(), vectors.len())], geometry.heights(vector));
        let limit = self.budget.spent().saturating_add(LONGEST_SEARCH);
        while let Some((rest, untried)) = path.last_mut().filter(|_| self.budget.spent() < limit) {
            self.budget.spend(rest.cost())?;
            if *untried == 0 {
                generated.insert(rest.clone(), false);
                path.pop();
                let taken = path.last().into_iter().flat_map(|&(_, index)| &geometry.period_heights[index]);
                heights.iter_mut().zip(taken).for_each(|(height, step)| *height += step);
                continue;
            }
            *untried -= 1;
            let steps = &geometry.period_heights[*untried];
            let Some(smaller) = rest.minus(&vectors[*untried]) else { continue };
            if heights.iter().zip(steps).any(|(height, step)| height < step) {
                continue;
            }
            match smaller.is_zero().then_some(true).or_else(|| generated.get(&smaller).copied()) {
                Some(true) => {
                    generated.extend(path.into_iter().map(|(rest, _)| (rest, true)));
                    return Ok(true);
                }
                Some(false) => {}
                None => {
                    self.budget.spend(geometry.cost())?;
                    self.remembered += 1;
                    heights.iter_mut().zip(steps).for_each(|(height, step)| *height -= step);
                    path.push((smaller, vectors.len()));
                }
            }
        }
        Ok(false)
    }

    fn make_room(&mut self) {
        self.remembered += 1;
        if self.remembered > MOST_REMEMBERED {
            self.remembered = 0;
            self.stored.iter_mut().for_each(|stored| (stored.generated, stored.included_in) = Default::default());
        }
    }
}

#[cfg(test)]
mod tests {
    use cfg_lsp_grammar::Budget;

    use super::*;

    #[test]
    fn membership_agrees_with_enumeration() {
        const SIDE: u64 = 9;
        let (mut rng, budget) = (fastrand::Rng::with_seed(2), Budget::default());
        let mut table = PeriodTable::new(&budget);
        for _ in 0..200 {
            let mut vectors: Vec<Vector> =
                (0..rng.usize(1..7)).map(|_| Vector::collect([0, 2, 9].map(|letter| (letter, rng.u64(..4))))).collect();
            vectors.retain(|vector| !vector.is_zero());
            let periods = table.intern(vectors.clone());
            let fewest = table.join(periods, Periods::NONE).unwrap();
            let mut sums = rustc_hash::FxHashSet::from_iter([Vector::ZERO]);
            for n in 0..SIDE.pow(3) {
                let vector = Vector::collect([(0, n % SIDE), (2, n / SIDE % SIDE), (9, n / SIDE / SIDE)]);
                if vectors.iter().any(|period| vector.minus(period).is_some_and(|rest| sums.contains(&rest))) {
                    sums.insert(vector.clone());
                }
                assert_eq!(table.generates(periods, &vector), Ok(sums.contains(&vector)), "{vectors:?} {vector:?}");
                assert_eq!(table.generates(fewest, &vector), Ok(sums.contains(&vector)), "{vectors:?} {vector:?}");
            }
        }
    }
}
