use std::ops::RangeInclusive;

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
}

#[cfg(test)]
mod tests {
    use super::*;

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
