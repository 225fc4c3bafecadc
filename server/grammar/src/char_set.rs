use std::ops::{Range, RangeInclusive};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Budget, Stop};

/// A set of characters, as sorted ranges that neither touch nor overlap.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CharSet(Vec<(char, char)>);

/// The next character, past the surrogates.
fn after(c: char) -> Option<char> {
    (c..=char::MAX).nth(1)
}

fn before(c: char) -> Option<char> {
    (char::MIN..=c).nth_back(1)
}

impl FromIterator<RangeInclusive<char>> for CharSet {
    fn from_iter<I: IntoIterator<Item = RangeInclusive<char>>>(ranges: I) -> Self {
        let mut ranges: Vec<_> =
            ranges.into_iter().filter(|range| !range.is_empty()).map(RangeInclusive::into_inner).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let joins = after(kept.1).is_none_or(|gap| next.0 <= gap);
            if joins {
                kept.1 = kept.1.max(next.1);
            }
            joins
        });
        Self(ranges)
    }
}

impl From<char> for CharSet {
    fn from(c: char) -> Self {
        Self(vec![(c, c)])
    }
}

impl CharSet {
    pub fn ranges(&self) -> impl Iterator<Item = RangeInclusive<char>> + Clone + '_ {
        self.0.iter().map(|&(first, last)| first..=last)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, c: char) -> bool {
        self.0.get(self.0.partition_point(|&(_, last)| last < c)).is_some_and(|&(first, _)| first <= c)
    }

    pub fn complement(&self) -> Self {
        let firsts = [Some(char::MIN)].into_iter().chain(self.0.iter().map(|&(_, last)| after(last)));
        let lasts = self.0.iter().map(|&(first, _)| before(first)).chain([Some(char::MAX)]);
        firsts.zip(lasts).filter_map(|(first, last)| Some(first?..=last?)).collect()
    }

    pub fn union(&self, other: &Self) -> Self {
        self.ranges().chain(other.ranges()).collect()
    }

    pub fn difference(&self, other: &Self) -> Self {
        self.complement().union(other).complement()
    }

    /// The number of characters.
    pub fn len(&self) -> usize {
        self.ranges().map(|range| range.size_hint().0).sum()
    }

    /// The character at a place in the order of code points, from 0.
    pub fn nth(&self, mut place: usize) -> Option<char> {
        self.ranges().find_map(|mut range| {
            let length = range.size_hint().0;
            if place < length {
                return range.nth(place);
            }
            place -= length;
            None
        })
    }

    /// Every character once, those that are easy to read and type first.
    pub fn examples(&self) -> impl Iterator<Item = char> + '_ {
        BY_READABILITY.iter().flat_map(|&(from, to)| {
            let overlapping = self.0[self.0.partition_point(|&(_, last)| last < from)..].iter();
            overlapping
                .take_while(move |range| range.0 <= to)
                .flat_map(move |range| range.0.max(from)..=range.1.min(to))
        })
    }
}

/// Disjoint ranges that hold all characters.
const BY_READABILITY: [(char, char); 15] = [
    ('a', 'z'),
    ('0', '9'),
    ('A', 'Z'),
    ('!', '/'),
    (':', '@'),
    ('[', '`'),
    ('{', '~'),
    (' ', ' '),
    ('À', '\u{D7FF}'),
    ('¡', '¿'),
    ('\t', '\n'),
    ('\u{E000}', char::MAX),
    ('\u{B}', '\u{1F}'),
    ('\u{7F}', '\u{A0}'),
    ('\0', '\u{8}'),
];

/// The fewest disjoint blocks of characters of which each of some sets is a union.
#[derive(Clone, Debug)]
pub(crate) struct Partition {
    /// Where each interval starts that no set begins or ends within.
    starts: Vec<char>,
    /// Each interval's block, unless it is in no set.
    block_at: Vec<Option<usize>>,
    blocks: Vec<CharSet>,
}

impl Partition {
    pub(crate) fn new(mut sets: Vec<CharSet>, budget: &Budget) -> Result<Self, Stop> {
        sets.sort_unstable();
        sets.dedup();
        let ends = sets.iter().flat_map(|set| &set.0).flat_map(|&(first, last)| [Some(first), after(last)]);
        let mut starts: Vec<char> = ends.flatten().chain([char::MIN]).collect();
        starts.sort_unstable();
        starts.dedup();
        let mut partition = Self { starts, block_at: Vec::new(), blocks: Vec::new() };
        // Each set gives its intervals new colours, one for each colour that they had.
        let (mut colours, mut last_colour) = (vec![0usize; partition.starts.len()], 0);
        for set in &sets {
            let mut recoloured = FxHashMap::default();
            for interval in partition.intervals(set).flatten() {
                budget.tick()?;
                colours[interval] = *recoloured.entry(colours[interval]).or_insert_with(|| {
                    last_colour += 1;
                    last_colour
                });
            }
        }
        let mut block_of_colour = FxHashMap::default();
        for (interval, colour) in colours.into_iter().enumerate() {
            let next = partition.blocks.len();
            let block = (colour != 0).then(|| *block_of_colour.entry(colour).or_insert(next));
            partition.block_at.push(block);
            let Some(block) = block else { continue };
            partition.blocks.resize(next.max(block + 1), CharSet::default());
            let last = partition.starts.get(interval + 1).and_then(|&start| before(start)).unwrap_or(char::MAX);
            partition.blocks[block].0.push((partition.starts[interval], last));
        }
        Ok(partition)
    }

    pub(crate) fn blocks(&self) -> &[CharSet] {
        &self.blocks
    }

    pub(crate) fn block_of(&self, c: char) -> Option<usize> {
        self.block_at[self.interval_of(c)]
    }

    /// The blocks that make up one of the sets.
    pub(crate) fn blocks_in(&self, set: &CharSet) -> Vec<usize> {
        let mut seen = FxHashSet::default();
        let blocks = self.intervals(set).flatten().filter_map(|interval| self.block_at[interval]);
        blocks.filter(|&block| seen.insert(block)).collect()
    }

    fn interval_of(&self, c: char) -> usize {
        self.starts.partition_point(|&start| start <= c) - 1
    }

    fn intervals(&self, set: &CharSet) -> impl Iterator<Item = Range<usize>> {
        set.0.iter().map(|&(first, last)| self.interval_of(first)..self.interval_of(last) + 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn examples_are_all_the_characters() {
        let all: CharSet = BY_READABILITY.iter().map(|&(first, last)| first..=last).collect();
        let listed: usize = BY_READABILITY.iter().map(|&(first, last)| (first..=last).size_hint().0).sum();
        assert_eq!((all.complement(), listed), (CharSet::default(), all.len()));
        let set: CharSet = ['\0'..='\0', '8'..=':', 'z'..='z'].into_iter().collect();
        assert_eq!(set.examples().collect::<String>(), "z89:\0");
        assert_eq!((set.len(), set.nth(3), set.nth(5)), (5, Some(':'), None));
    }

    #[test]
    fn blocks_hold_just_the_characters_that_no_set_tells_apart() {
        let edges = ['\0', 'a', 'b', 'c', 'x', '\u{D7FF}', '\u{E000}', '\u{E001}', char::MAX];
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let mut edge = || edges[rng.usize(..edges.len())];
            let sets: Vec<CharSet> = (0..3).map(|_| [edge()..=edge(), edge()..=edge()].into_iter().collect()).collect();
            let partition = Partition::new(sets.clone(), &Budget::default()).unwrap();
            let memberships = |c| sets.iter().map(|set| set.contains(c)).collect::<Vec<_>>();
            for (a, b) in edges.iter().flat_map(|&a| edges.map(|b| (a, b))) {
                assert_eq!(partition.block_of(a) == partition.block_of(b), memberships(a) == memberships(b));
            }
            for set in &sets {
                let blocks = partition.blocks_in(set).into_iter();
                assert_eq!(blocks.flat_map(|block| partition.blocks()[block].ranges()).collect::<CharSet>(), *set);
            }
        }
    }

    #[test]
    fn operations_agree_with_membership_at_the_edges() {
        let edges = ['\0', '\u{1}', 'a', 'b', 'c', '\u{D7FF}', '\u{E000}', '\u{10FFFE}', char::MAX];
        let set = |bits: u32| -> CharSet {
            edges.iter().enumerate().filter(|(at, _)| bits >> at & 1 == 1).map(|(_, &c)| c..=c).collect()
        };
        for (left, right) in (0..512).map(|bits| (bits, bits * 37 % 512)) {
            assert_eq!(set(left).difference(&set(right)), set(left & !right));
            assert_eq!(set(left).union(&set(right)), set(left | right));
            assert!(edges.iter().all(|&c| set(left).complement().contains(c) != set(left).contains(c)));
        }
    }
}
