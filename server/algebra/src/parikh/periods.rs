//! Lists of periods, each stored once, with what has been worked out about them.

mod sums;

use std::rc::Rc;

use cfg_lsp_grammar::{Budget, Stop};
use rustc_hash::FxHashMap;

use super::geometry::Geometry;
use super::vector::Vector;

/// A list of non-zero vectors, shortest first. It can repeat one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Periods(u32);

impl Periods {
    pub(super) const NONE: Self = Self(0);
}

struct Stored {
    vectors: Rc<[Vector]>,
    /// Two lists that it is the concatenation of. What is known of those is reused.
    halves: Option<(Periods, Periods)>,
    /// The list without the periods that the others generate.
    fewest: Option<Periods>,
    geometry: Option<Rc<Geometry>>,
    generated: FxHashMap<Vector, bool>,
    /// Whether other lists generate this one. A search asks about many in a row, so they are kept together.
    included_in: FxHashMap<Periods, bool>,
}

pub(super) struct PeriodTable<'b> {
    pub(super) budget: &'b Budget,
    stored: Vec<Stored>,
    ids: FxHashMap<Rc<[Vector]>, Periods>,
    joins: FxHashMap<(Periods, Periods), Periods>,
    concatenations: FxHashMap<(Periods, Periods), Periods>,
    /// Products come in runs with the same periods.
    last_concatenation: ((Periods, Periods), Periods),
    remembered: usize,
    /// No search is begun once the budget has counted this many steps.
    pub(super) searches_until: u64,
}

impl<'b> PeriodTable<'b> {
    pub(super) fn new(budget: &'b Budget) -> Self {
        let (ids, joins, concatenations) = Default::default();
        let mut table = Self {
            budget,
            stored: Vec::new(),
            ids,
            joins,
            concatenations,
            last_concatenation: ((Periods::NONE, Periods::NONE), Periods::NONE),
            remembered: 0,
            searches_until: u64::MAX,
        };
        table.intern(Vec::new());
        table
    }

    pub(super) fn intern(&mut self, mut vectors: Vec<Vector>) -> Periods {
        vectors.sort_by(|x, y| x.length().cmp(&y.length()).then_with(|| x.cmp(y)));
        if let Some(&known) = self.ids.get(&vectors[..]) {
            return known;
        }
        let (id, vectors) = (Periods(self.stored.len() as u32), Rc::<[Vector]>::from(vectors));
        self.ids.insert(vectors.clone(), id);
        self.stored.push(Stored {
            vectors,
            halves: None,
            fewest: None,
            geometry: None,
            generated: FxHashMap::default(),
            included_in: FxHashMap::default(),
        });
        id
    }

    pub(super) fn vectors(&self, periods: Periods) -> Rc<[Vector]> {
        self.stored[periods.0 as usize].vectors.clone()
    }

    pub(super) fn count(&self, periods: Periods) -> usize {
        self.stored[periods.0 as usize].vectors.len()
    }

    pub(super) fn without(&mut self, periods: Periods, index: usize) -> Periods {
        let mut vectors = self.vectors(periods).to_vec();
        vectors.remove(index);
        self.intern(vectors)
    }

    pub(super) fn geometry(&mut self, periods: Periods) -> Result<Rc<Geometry>, Stop> {
        let stored = &mut self.stored[periods.0 as usize];
        match &stored.geometry {
            Some(geometry) => Ok(geometry.clone()),
            None => Ok(stored.geometry.insert(Rc::new(Geometry::new(&stored.vectors, self.budget)?)).clone()),
        }
    }

    /// For dependent periods, how often to take each to get a vector that the others also add up to.
    pub(super) fn overlap(&mut self, periods: Periods) -> Result<Option<Vec<u64>>, Stop> {
        let vectors = self.vectors(periods);
        let mut times = vec![0; vectors.len()];
        if let Some(repeated) = vectors.windows(2).position(|pair| pair[0] == pair[1]) {
            times[repeated] = 1;
            return Ok(Some(times));
        }
        let geometry = self.geometry(periods)?;
        let Some(relation) = &geometry.relation else { return Ok(None) };
        let sign = if relation.iter().fold(0, |sum, &x| x.saturating_add(sum)) < 0 { 1 } else { -1 };
        for (times, coefficient) in times.iter_mut().zip(relation) {
            *times = u64::try_from((sign * coefficient).max(0)).map_err(|_| Stop::Size)?;
        }
        Ok(Some(times))
    }

    /// Both lists, repeats and all.
    pub(super) fn concatenate(&mut self, first: Periods, second: Periods) -> Result<Periods, Stop> {
        let key = (first.min(second), first.max(second));
        if key.0 == Periods::NONE {
            return Ok(key.1);
        } else if self.last_concatenation.0 == key {
            return Ok(self.last_concatenation.1);
        } else if let Some(&known) = self.concatenations.get(&key) {
            self.last_concatenation = (key, known);
            return Ok(known);
        }
        self.budget.spend(8 + 2 * (self.count(first) + self.count(second)) as u64)?;
        let both = self.intern([self.vectors(first), self.vectors(second)].concat());
        self.stored[both.0 as usize].halves.get_or_insert(key);
        self.concatenations.insert(key, both);
        Ok(both)
    }

    /// Periods that generate the sums of both lists, without those that the others generate.
    pub(super) fn join(&mut self, first: Periods, second: Periods) -> Result<Periods, Stop> {
        let (first, second) = (self.fewest(first)?, self.fewest(second)?);
        self.join_fewest(first, second)
    }

    fn fewest(&mut self, periods: Periods) -> Result<Periods, Stop> {
        let stored = &self.stored[periods.0 as usize];
        if let Some(known) = stored.fewest {
            return Ok(known);
        }
        let fewest_of = |half: Periods| self.stored[half.0 as usize].fewest;
        let fewest = match stored.halves.and_then(|(first, second)| fewest_of(first).zip(fewest_of(second))) {
            Some((first, second)) => self.join_fewest(first, second)?,
            None => {
                let vectors = self.vectors(periods);
                self.without_sums(vectors.to_vec(), &vectors)?
            }
        };
        self.stored[periods.0 as usize].fewest = Some(fewest);
        Ok(fewest)
    }

    /// A period that its own list needs can only be a sum that takes one which that list does not generate.
    fn join_fewest(&mut self, first: Periods, second: Periods) -> Result<Periods, Stop> {
        let key = (first.min(second), first.max(second));
        if let Some(&known) = self.joins.get(&key) {
            return Ok(known);
        }
        let joined = if self.includes(first, second)? {
            first
        } else if self.includes(second, first)? {
            second
        } else {
            let (mut all, mut novel) = (self.vectors(first).to_vec(), Vec::new());
            for period in self.vectors(second).iter() {
                if !self.generates(first, period)? {
                    all.push(period.clone());
                    novel.push(period.clone());
                }
            }
            for period in self.vectors(first).iter() {
                if !self.generates(second, period)? {
                    novel.push(period.clone());
                }
            }
            self.without_sums(all, &novel)?
        };
        self.joins.insert(key, joined);
        Ok(joined)
    }

    /// Drops repeats, and each vector that is one of `parts` plus a sum of the vectors.
    fn without_sums(&mut self, mut vectors: Vec<Vector>, parts: &[Vector]) -> Result<Periods, Stop> {
        vectors.sort_unstable();
        vectors.dedup();
        let (all, mut needed) = (self.intern(vectors), Vec::new());
        let mut parts: Vec<(u64, &Vector)> = parts.iter().map(|part| (part.length(), part)).collect();
        parts.sort_unstable();
        'vectors: for vector in self.vectors(all).iter() {
            let length = vector.length();
            for (_, part) in parts.iter().take_while(|&&(shorter, _)| shorter < length) {
                if self.leads(all, part, vector)? {
                    continue 'vectors;
                }
            }
            needed.push(vector.clone());
        }
        let fewest = self.intern(needed);
        self.stored[fewest.0 as usize].fewest = Some(fewest);
        Ok(fewest)
    }
}
