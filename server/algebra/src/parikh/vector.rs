//! Vectors of natural numbers, indexed by letter.

use std::rc::Rc;

use smallvec::SmallVec;

/// The longest vector that is kept. Sums of a thousand such fit in 64 bits, and JSON readers hold it exactly.
pub(super) const LONGEST: u64 = 1 << 53;

/// Two words hold eight counts of 15 bits, each with a guard bit.
const LANES: usize = 8;
const LANE_LIMIT: u64 = 1 << 15;
/// The top bit of each 16-bit lane, which shows a carry or a borrow.
const GUARDS: u64 = 0x8000_8000_8000_8000;

/// Letters with their counts, sorted by letter, without zeros.
pub(super) type Entries = SmallVec<[(usize, u64); LANES]>;

/// A vector is packed whenever it fits, so equal vectors have equal representations.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Vector {
    Packed(u64, u64),
    Sparse(Rc<[(usize, u64)]>),
}

impl Vector {
    pub(super) const ZERO: Self = Self::Packed(0, 0);

    /// Adds up counts given in any order.
    pub(super) fn collect(counts: impl IntoIterator<Item = (usize, u64)>) -> Self {
        let mut entries: Entries = counts.into_iter().filter(|&(_, count)| count > 0).collect();
        entries.sort_by_key(|&(letter, _)| letter);
        entries.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 = kept.1.saturating_add(next.1);
            }
            same
        });
        if entries.iter().any(|&(letter, count)| letter >= LANES || count >= LANE_LIMIT) {
            return Self::Sparse(entries[..].into());
        }
        let lanes = entries.iter().fold(0, |lanes, &(letter, count)| lanes | u128::from(count) << (16 * letter));
        Self::Packed(lanes as u64, (lanes >> 64) as u64)
    }

    pub(super) fn entries(&self) -> Entries {
        let mut entries = Entries::new();
        self.for_each_entry(|letter, count| entries.push((letter, count)));
        entries
    }

    /// Visits the letters that occur, in order, with their counts.
    #[inline]
    pub(super) fn for_each_entry(&self, mut visit: impl FnMut(usize, u64)) {
        match self {
            Self::Packed(low, high) => {
                for (mut letter, mut lanes) in [(0, *low), (LANES / 2, *high)] {
                    while lanes != 0 {
                        if lanes & 0xffff != 0 {
                            visit(letter, lanes & 0xffff);
                        }
                        (letter, lanes) = (letter + 1, lanes >> 16);
                    }
                }
            }
            Self::Sparse(entries) => entries.iter().for_each(|&(letter, count)| visit(letter, count)),
        }
    }

    pub(super) fn is_zero(&self) -> bool {
        matches!(self, Self::Packed(0, 0))
    }

    /// The sum of the counts.
    pub(super) fn length(&self) -> u64 {
        match self {
            Self::Packed(low, high) => {
                const EVEN: u64 = 0x0000_ffff_0000_ffff;
                let lanes = low + high;
                let halves = (lanes & EVEN) + (lanes >> 16 & EVEN);
                (halves & 0xffff_ffff) + (halves >> 32)
            }
            Self::Sparse(entries) => entries.iter().fold(0, |sum, &(_, count)| sum.saturating_add(count)),
        }
    }

    /// The steps that arithmetic on this vector counts for.
    pub(super) fn cost(&self) -> u64 {
        match self {
            Self::Packed(..) => 1,
            Self::Sparse(entries) => 4 + entries.len() as u64 / 2,
        }
    }

    #[inline]
    pub(super) fn plus(&self, other: &Self) -> Self {
        if let (Self::Packed(a, b), Self::Packed(c, d)) = (self, other)
            && ((a + c) | (b + d)) & GUARDS == 0
        {
            return Self::Packed(a + c, b + d);
        }
        self.plus_times(1, other)
    }

    /// `self + factor · other`.
    pub(super) fn plus_times(&self, factor: u64, other: &Self) -> Self {
        if factor == 0 || other.is_zero() {
            return self.clone();
        }
        if let (Self::Packed(a, b), Self::Packed(c, d)) = (self, other)
            && other.length().saturating_mul(factor).saturating_add(self.length()) < LANE_LIMIT
        {
            return Self::Packed(a + factor * c, b + factor * d);
        }
        let scaled = other.entries().into_iter().map(|(letter, count)| (letter, count.saturating_mul(factor)));
        Self::collect(self.entries().into_iter().chain(scaled))
    }

    /// `None` if a count would be negative.
    #[inline]
    pub(super) fn minus(&self, other: &Self) -> Option<Self> {
        match (self, other) {
            (Self::Packed(a, b), Self::Packed(c, d)) => {
                let (low, high) = ((a | GUARDS) - c, (b | GUARDS) - d);
                (low & high & GUARDS == GUARDS).then_some(Self::Packed(low & !GUARDS, high & !GUARDS))
            }
            (Self::Packed(..), Self::Sparse(_)) => None,
            (Self::Sparse(entries), _) => sparse_difference(entries, other),
        }
    }

    /// The greatest common divisor of the counts.
    pub(super) fn content(&self) -> u64 {
        self.entries().iter().fold(0, |divisor, &(_, count)| num_integer::gcd(divisor, count))
    }

    pub(super) fn divided_by(&self, divisor: u64) -> Self {
        Self::collect(self.entries().into_iter().map(|(letter, count)| (letter, count / divisor)))
    }
}

fn sparse_difference(entries: &[(usize, u64)], other: &Vector) -> Option<Vector> {
    let place = |letter| entries.binary_search_by_key(&letter, |&(letter, _)| letter).ok();
    // Most differences fail, which this finds without copying anything.
    let mut fits = true;
    other.for_each_entry(|letter, count| fits = fits && place(letter).is_some_and(|at| entries[at].1 >= count));
    let mut rest = fits.then(|| Entries::from_slice(entries))?;
    other.for_each_entry(|letter, count| place(letter).into_iter().for_each(|at| rest[at].1 -= count));
    Some(Vector::collect(rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_agrees_with_arrays_on_both_sides_of_the_packing_limits() {
        let mut rng = fastrand::Rng::with_seed(1);
        let vector = |counts: &[u64]| Vector::collect(counts.iter().copied().enumerate());
        for _ in 0..5000 {
            let (letters, factor) = (rng.usize(1..=10), rng.u64(..4));
            let mut counts = || -> Vec<u64> {
                (0..letters).map(|_| [0, 0, 0, 1, 2, 9000, LANE_LIMIT - 1, LANE_LIMIT][rng.usize(..8)]).collect()
            };
            let (x, y) = (counts(), counts());
            let sum = |factor: u64| vector(&x.iter().zip(&y).map(|(a, b)| a + factor * b).collect::<Vec<_>>());
            let difference: Option<Vec<u64>> = x.iter().zip(&y).map(|(a, b)| a.checked_sub(*b)).collect();
            assert_eq!(vector(&x).plus(&vector(&y)), sum(1));
            assert_eq!(vector(&x).plus_times(factor, &vector(&y)), sum(factor));
            assert_eq!(vector(&x).minus(&vector(&y)), difference.map(|counts| vector(&counts)));
            assert_eq!(sum(1).minus(&vector(&y)), Some(vector(&x)));
            assert_eq!(vector(&x).length(), x.iter().sum::<u64>());
        }
    }
}
