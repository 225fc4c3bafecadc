use num_bigint::BigUint;
use num_traits::{One, Zero};

use crate::{Budget, Stop};

/// 2 to this power is just above 10 to the power of [`TreeCount::LIMIT_EXPONENT`].
const MOST_BITS: u64 = 332_193;

/// A number of trees.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TreeCount {
    Exactly(BigUint),
    /// Finitely many, but more than 10 to the power of [`TreeCount::LIMIT_EXPONENT`].
    Huge,
    Infinite,
}

impl TreeCount {
    /// Even the empty word can have doubly exponentially many trees, so counts are exact only up to this power of 10.
    pub const LIMIT_EXPONENT: u32 = 100_000;

    pub(super) const ZERO: Self = Self::Exactly(BigUint::ZERO);

    pub(super) fn one() -> Self {
        Self::Exactly(BigUint::one())
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Exactly(number) if number.is_zero())
    }

    pub(super) fn add_product(&mut self, first: &Self, second: &Self, budget: &Budget) -> Result<(), Stop> {
        match (&mut *self, first, second) {
            _ if first.is_zero() || second.is_zero() => {}
            (Self::Exactly(sum), Self::Exactly(first), Self::Exactly(second)) => {
                match (first.bits(), second.bits()) {
                    (1, _) => *sum += second,
                    (_, 1) => *sum += first,
                    _ => *sum += first * second,
                }
                let bits = sum.bits();
                if bits > MOST_BITS {
                    *self = Self::Huge;
                }
                return budget.spend(1 + bits / 256);
            }
            (Self::Infinite, _, _) | (_, Self::Infinite, _) | (_, _, Self::Infinite) => *self = Self::Infinite,
            _ => *self = Self::Huge,
        }
        budget.tick()
    }
}
