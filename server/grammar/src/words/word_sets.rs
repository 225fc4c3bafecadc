//! Sets of words of one length, as minimal automata that share their states (decision diagrams).
//!
//! Prefixes with the same continuations are one state, so a set's size follows the nesting that its words can have,
//! not their number. The operations recurse on the length of the words, which [`super::LONGEST_WORD`] bounds.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::{Budget, Stop};

/// Many small tables grow in short pauses, where one large table would delay a cancel.
const SHARDS: usize = 64;
const MOST_REMEMBERED: usize = 1 << 20;

/// Equal sets have equal numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Set(u32);

impl Set {
    pub(super) const NONE: Self = Self(0);
    /// The set of the empty word.
    pub(super) const END: Self = Self(1);
}

/// What may follow each letter from `from` up to the next run's. Before the first run nothing may.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Run {
    from: u32,
    rest: Set,
}

/// What uniting does about a word that is in both sets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Overlap {
    Allowed,
    Halts,
}

pub(super) enum Halt {
    /// Two sets to be united share this word, which is written backwards.
    Shared(Vec<u32>),
    Stop(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

pub(super) struct WordSets<'a> {
    budget: &'a Budget,
    overlap: Overlap,
    runs: Vec<Run>,
    /// Where each set's runs start, and one more entry for the end of the last.
    starts: Vec<u32>,
    by_hash: Vec<FxHashMap<u64, Set>>,
    unions: FxHashMap<(Set, Set), Set>,
    products: FxHashMap<(Set, Set), Set>,
    /// The runs of the states under construction, innermost last.
    scratch: Vec<Run>,
}

impl<'a> WordSets<'a> {
    pub(super) fn new(overlap: Overlap, budget: &'a Budget) -> Self {
        Self {
            budget,
            overlap,
            runs: Vec::new(),
            starts: vec![0; 3],
            by_hash: vec![FxHashMap::default(); SHARDS],
            unions: FxHashMap::default(),
            products: FxHashMap::default(),
            scratch: Vec::new(),
        }
    }

    pub(super) fn letter(&mut self, letter: u32) -> Result<Set, Stop> {
        let base = self.scratch.len();
        self.scratch.extend([Run { from: letter, rest: Set::END }, Run { from: letter + 1, rest: Set::NONE }]);
        self.intern(base)
    }

    /// Each word of `first` followed by each word of `second`.
    pub(super) fn product(&mut self, first: Set, second: Set) -> Result<Set, Stop> {
        match (first, second) {
            (Set::NONE, _) | (_, Set::NONE) => return Ok(Set::NONE),
            (Set::END, other) | (other, Set::END) => return Ok(other),
            _ => {}
        }
        if let Some(&known) = self.products.get(&(first, second)) {
            return Ok(known);
        }
        let base = self.scratch.len();
        for place in self.places(first) {
            let Run { from, rest } = self.runs[place];
            let rest = self.product(rest, second)?;
            self.scratch.push(Run { from, rest });
        }
        let product = self.intern(base)?;
        remember(&mut self.products, (first, second), product);
        Ok(product)
    }

    /// The union of sets of one length.
    pub(super) fn union(&mut self, mut sets: Vec<Set>) -> Result<Set, Halt> {
        // Uniting in rounds keeps a long list of small sets from being quadratic.
        while sets.len() > 1 {
            let united = sets.chunks(2).map(|pair| self.unite(pair[0], pair.get(1).copied().unwrap_or(Set::NONE)));
            sets = united.collect::<Result<_, _>>()?;
        }
        Ok(sets.pop().unwrap_or(Set::NONE))
    }

    fn unite(&mut self, first: Set, second: Set) -> Result<Set, Halt> {
        let key = (first.min(second), first.max(second));
        match key {
            (Set::NONE, other) => return Ok(other),
            _ if first == second && self.overlap == Overlap::Allowed => return Ok(first),
            (Set::END, _) => return Err(Halt::Shared(Vec::new())),
            _ => {}
        }
        if let Some(&known) = self.unions.get(&key) {
            return Ok(known);
        }
        let base = self.scratch.len();
        let mut both = self.side_by_side(first, second);
        let mut last = Set::NONE;
        while let Some((from, rests)) = both.next(&self.runs) {
            let rest = self.unite(rests.0, rests.1).map_err(|halt| halt.after(from))?;
            if std::mem::replace(&mut last, rest) != rest {
                self.scratch.push(Run { from, rest });
            }
        }
        let union = self.intern(base)?;
        remember(&mut self.unions, key, union);
        Ok(union)
    }

    /// A word of `first` that `second` lacks. Both are of one length.
    pub(super) fn word_outside(&self, first: Set, second: Set) -> Result<Option<Vec<u32>>, Stop> {
        let (mut seen, mut word) = (FxHashSet::default(), Vec::new());
        // Each entry has the letter that led to it, and how many stand before that letter.
        let mut pending = vec![((first, second), None, 0)];
        while let Some((sets, letter, before)) = pending.pop() {
            if sets.0 == Set::NONE || sets.0 == sets.1 || !seen.insert(sets) {
                continue;
            }
            word.truncate(before);
            word.extend(letter);
            if sets.0 == Set::END {
                return Ok(Some(word));
            }
            let (mut both, base) = (self.side_by_side(sets.0, sets.1), pending.len());
            while let Some((from, rests)) = both.next(&self.runs) {
                pending.push((rests, Some(from), word.len()));
            }
            pending[base..].reverse();
            self.budget.spend(1 + (pending.len() - base) as u64 / 16)?;
        }
        Ok(None)
    }

    fn side_by_side(&self, first: Set, second: Set) -> SideBySide {
        SideBySide([(self.places(first), Set::NONE), (self.places(second), Set::NONE)])
    }

    fn places(&self, set: Set) -> std::ops::Range<usize> {
        self.starts[set.0 as usize] as usize..self.starts[set.0 as usize + 1] as usize
    }

    /// Takes the runs from `base` on off the scratch stack, and gives their set.
    fn intern(&mut self, base: usize) -> Result<Set, Stop> {
        let runs = &self.scratch[base..];
        self.budget.spend(1 + runs.len() as u64 / 16)?;
        let mut key = FxBuildHasher.hash_one(runs);
        let shard = (key >> 32) as usize % SHARDS;
        let set = loop {
            match self.by_hash[shard].get(&key) {
                Some(&known) if self.runs[self.places(known)] == *runs => break known,
                Some(_) => key = key.wrapping_add(1),
                None => {
                    let set = Set(self.starts.len() as u32 - 1);
                    self.runs.extend_from_slice(runs);
                    self.starts.push(u32::try_from(self.runs.len()).map_err(|_| Stop::Size)?);
                    self.by_hash[shard].insert(key, set);
                    break set;
                }
            }
        };
        self.scratch.truncate(base);
        Ok(set)
    }
}

/// A walk along the runs of two sets: for each, the places still to come and what follows the current letter.
struct SideBySide([(std::ops::Range<usize>, Set); 2]);

impl SideBySide {
    /// The next letter at which either set changes, and what follows it in each.
    #[inline]
    fn next(&mut self, runs: &[Run]) -> Option<(u32, (Set, Set))> {
        let from = self.0.iter().filter_map(|side| Some(runs[side.0.clone().next()?].from)).min()?;
        for (places, rest) in &mut self.0 {
            if places.start < places.end && runs[places.start].from == from {
                *rest = runs[places.start].rest;
                places.start += 1;
            }
        }
        Some((from, (self.0[0].1, self.0[1].1)))
    }
}

impl Halt {
    /// For sets that may overlap, where nothing but the budget halts.
    pub(super) fn into_stop(self) -> Stop {
        match self {
            Self::Stop(stop) => stop,
            Self::Shared(_) => unreachable!("these sets may share words"),
        }
    }

    fn after(mut self, letter: u32) -> Self {
        if let Self::Shared(word) = &mut self {
            word.push(letter);
        }
        self
    }
}

fn remember(results: &mut FxHashMap<(Set, Set), Set>, operands: (Set, Set), result: Set) {
    if results.len() >= MOST_REMEMBERED {
        results.clear();
    }
    results.insert(operands, result);
}
