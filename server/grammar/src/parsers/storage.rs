//! Lists and sets of numbers, each family in one allocation.

use std::ops::Range;

use crate::{Budget, Stop};

/// No automaton or family of sets grows past this. Growing to it takes up to twice the memory, and the 194,000
/// LR(1) states of Ruby need half of it.
pub const MOST_MEGABYTES: usize = 128;

pub(super) fn check_size(bytes: usize) -> Result<(), Stop> {
    if bytes > MOST_MEGABYTES << 20 { Err(Stop::Size) } else { Ok(()) }
}

/// Lists numbered from 0. `all` may run ahead of the last list, while the next one is being written.
#[derive(Clone, Debug)]
pub(super) struct Lists<T> {
    starts: Vec<u32>,
    pub(super) all: Vec<T>,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { starts: vec![0], all: Vec::new() }
    }
}

impl<T: Copy + Default> Lists<T> {
    /// `count` lists, from pairs of a list's number and an entry.
    pub(super) fn grouped(count: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut starts = vec![0u32; count + 1];
        pairs.clone().for_each(|(list, _)| starts[list as usize + 1] += 1);
        (0..count).for_each(|list| starts[list + 1] += starts[list]);
        let (mut next, mut all) = (starts.clone(), vec![T::default(); starts[count] as usize]);
        pairs.for_each(|(list, entry)| {
            all[next[list as usize] as usize] = entry;
            next[list as usize] += 1;
        });
        Self { starts, all }
    }

    pub(super) fn push(&mut self, list: impl IntoIterator<Item = T>) {
        self.all.extend(list);
        self.starts.push(self.all.len() as u32);
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Where a list lies in `all`.
    #[inline]
    pub(super) fn range(&self, list: u32) -> Range<usize> {
        self.starts[list as usize] as usize..self.starts[list as usize + 1] as usize
    }

    #[inline]
    pub(super) fn get(&self, list: u32) -> &[T] {
        &self.all[self.range(list)]
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(self.starts.as_slice()) + size_of_val(self.all.as_slice())
    }
}

/// Operations on a set of numbers that is stored as bits.
pub(super) trait Bits {
    fn has(&self, bit: u32) -> bool;
    fn set(&mut self, bit: u32);
    fn unset(&mut self, bit: u32);
    fn add(&mut self, other: &Self);
    fn meets(&self, other: &Self) -> bool;
    fn ones(&self) -> impl Iterator<Item = u32>;
}

impl Bits for [u64] {
    #[inline]
    fn has(&self, bit: u32) -> bool {
        self[bit as usize / 64] >> (bit % 64) & 1 == 1
    }

    #[inline]
    fn set(&mut self, bit: u32) {
        self[bit as usize / 64] |= 1 << (bit % 64);
    }

    #[inline]
    fn unset(&mut self, bit: u32) {
        self[bit as usize / 64] &= !(1 << (bit % 64));
    }

    #[inline]
    fn add(&mut self, other: &Self) {
        let words = &mut self[..other.len()];
        (0..other.len()).for_each(|place| words[place] |= other[place]);
    }

    fn meets(&self, other: &Self) -> bool {
        self.iter().zip(other).any(|(word, other)| word & other != 0)
    }

    fn ones(&self) -> impl Iterator<Item = u32> {
        self.iter().zip(0u32..).flat_map(|(&word, place)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            rests.take_while(|&rest| rest != 0).map(move |rest| place * 64 + rest.trailing_zeros())
        })
    }
}

/// Sets of equal capacity, numbered from 0.
#[derive(Clone, Debug)]
pub(super) struct BitRows {
    width: usize,
    words: Vec<u64>,
}

impl BitRows {
    pub(super) fn new(rows: usize, bits: usize, budget: &Budget) -> Result<Self, Stop> {
        let width = bits.div_ceil(64).max(1);
        let bytes = rows.saturating_mul(width * 8);
        check_size(bytes)?;
        // Asking for the memory in use costs more than a small allocation.
        if bytes > 1 << 22 {
            budget.reserve(bytes)?;
        }
        Ok(Self { width, words: vec![0; rows * width] })
    }

    pub(super) fn len(&self) -> usize {
        self.words.len() / self.width
    }

    /// The words in a row.
    pub(super) fn width(&self) -> usize {
        self.width
    }

    /// The steps that an operation on one row counts for.
    pub(super) fn effort(&self) -> u64 {
        1 + self.width as u64 / 32
    }

    pub(super) fn bytes(&self) -> usize {
        self.words.len() * 8
    }

    /// An empty set of the same capacity.
    pub(super) fn scratch(&self) -> Vec<u64> {
        vec![0; self.width]
    }

    pub(super) fn push(&mut self, row: &[u64]) {
        self.words.extend_from_slice(row);
    }

    #[inline]
    pub(super) fn row(&self, row: u32) -> &[u64] {
        &self.words[row as usize * self.width..][..self.width]
    }

    #[inline]
    pub(super) fn row_mut(&mut self, row: u32) -> &mut [u64] {
        &mut self.words[row as usize * self.width..][..self.width]
    }

    fn add_row(&mut self, to: u32, from: u32) {
        let range = |row: u32| row as usize * self.width..(row as usize + 1) * self.width;
        if let Ok([to, from]) = self.words.get_disjoint_mut([range(to), range(from)]) {
            to.add(from);
        }
    }

    /// Makes the first row of each pair include the second, by DeRemer and Pennello's "digraph": one union a pair.
    pub(super) fn close(&mut self, inclusions: &[(u32, u32)], budget: &Budget) -> Result<(), Stop> {
        const DONE: u32 = u32::MAX;
        let included = Lists::grouped(self.len(), inclusions.iter().copied());
        // As in Tarjan's algorithm: the lowest place in `open` that a row reaches, counted from 1.
        let mut low = vec![0; self.len()];
        let (mut open, mut path) = (Vec::new(), Vec::new());
        for root in 0..self.len() as u32 {
            if low[root as usize] == 0 {
                path.push((root, 0, included.range(root)));
            }
            while let Some((row, place, rest)) = path.last_mut() {
                budget.spend(self.effort())?;
                let row = *row;
                if *place == 0 {
                    open.push(row);
                    *place = open.len() as u32;
                    low[row as usize] = *place;
                }
                match included.all[rest.clone()].first() {
                    Some(&next) if low[next as usize] == 0 => path.push((next, 0, included.range(next))),
                    Some(&next) => {
                        rest.start += 1;
                        low[row as usize] = low[row as usize].min(low[next as usize]);
                        self.add_row(row, next);
                    }
                    None => {
                        if low[row as usize] == *place {
                            for member in open.drain(*place as usize - 1..) {
                                low[member as usize] = DONE;
                                self.add_row(member, row);
                            }
                        }
                        path.pop();
                    }
                }
            }
        }
        Ok(())
    }
}
