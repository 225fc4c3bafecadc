//! Numbers with the precision of a float and a far wider range: a long word's probability is below 10^-308.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, Mul};

use num_rational::BigRational;
use num_traits::ToPrimitive;

use crate::{Budget, Stop};

const STEP_BITS: i64 = 256;
const STEP: f64 = f64::from_bits((1023 + STEP_BITS as u64) << 52);
const HALF_STEP: f64 = f64::from_bits((1023 + STEP_BITS as u64 / 2) << 52);

/// A non-negative number, `mantissa · 2^(256 · steps)`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Magnitude {
    /// 0, or from 2^-128 up to 2^128.
    mantissa: f64,
    steps: i64,
}

impl Magnitude {
    pub(super) const ZERO: Self = Self { mantissa: 0.0, steps: i64::MIN };
    pub(super) const ONE: Self = Self { mantissa: 1.0, steps: 0 };

    /// The mantissa must be at most one step out of range.
    #[inline]
    fn new(mantissa: f64, steps: i64) -> Self {
        match mantissa {
            0.0 => Self::ZERO,
            _ if mantissa >= HALF_STEP => Self { mantissa: mantissa / STEP, steps: steps.saturating_add(1) },
            _ if mantissa < 1.0 / HALF_STEP => Self { mantissa: mantissa * STEP, steps: steps.saturating_sub(1) },
            _ => Self { mantissa, steps },
        }
    }

    /// A missing weight is one.
    pub(super) fn of_weight(weight: Option<&crate::Weight>) -> Self {
        let Some(weight) = weight else { return Self::ONE };
        let (above, below) = (weight.numer(), weight.denom());
        let steps = (above.bits() as i64 - below.bits() as i64) / STEP_BITS;
        let shift = |steps: i64| (steps.max(0) * STEP_BITS) as u64;
        let scaled = BigRational::new_raw(above << shift(-steps), below << shift(steps));
        Self::new(scaled.to_f64().unwrap_or(0.0), steps)
    }

    #[inline]
    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// Zero or infinite if it is out of a float's range.
    pub fn to_f64(self) -> f64 {
        self.ratio(Self::ONE)
    }

    pub fn log10(self) -> f64 {
        self.mantissa.log10() + self.steps as f64 * STEP.log10()
    }

    /// The quotient by a number that is not zero.
    #[inline]
    pub(super) fn ratio(self, whole: Self) -> f64 {
        let (ratio, steps) = (self.mantissa / whole.mantissa, self.steps.saturating_sub(whole.steps));
        // Six steps take any ratio out of range.
        (0..steps.unsigned_abs().min(6)).fold(ratio, |ratio, _| if steps < 0 { ratio / STEP } else { ratio * STEP })
    }

    /// Whether it is greater by more than rounding explains.
    pub(super) fn exceeds(self, other: Self) -> bool {
        self > other * Self { mantissa: 1.0 + 1e-14, steps: 0 }
    }
}

impl PartialOrd for Magnitude {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (self.steps, self.mantissa).partial_cmp(&(other.steps, other.mantissa))
    }
}

impl Add for Magnitude {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) = if self.steps >= other.steps { (self, other) } else { (other, self) };
        match large.steps.abs_diff(small.steps) {
            0 => Self::new(large.mantissa + small.mantissa, large.steps),
            1 => Self::new(large.mantissa + small.mantissa / STEP, large.steps),
            _ => large,
        }
    }
}

impl Mul for Magnitude {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.steps.saturating_add(other.steps))
    }
}

impl Sum for Magnitude {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

/// Repeats `round`, which sums a cycle's series further and tells whether any sum grew, until none does.
/// `false` if that does not happen, as the series diverges or converges too slowly.
pub(super) fn settle(budget: &Budget, mut round: impl FnMut() -> Result<bool, Stop>) -> Result<bool, Stop> {
    /// Enough for 14 digits on a cycle of weight 0.999.
    const MOST_ROUNDS: usize = 40_000;
    for _ in 0..MOST_ROUNDS {
        budget.tick()?;
        if !round()? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether a cycle's sum is still on its way from `old` to its limit. One that ran out of range has no limit.
pub(super) fn is_growing(old: Magnitude, new: Magnitude) -> bool {
    new.exceeds(old) || new.steps > i64::MAX / 4
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;

    fn of(text: &str) -> Magnitude {
        Magnitude::of_weight(Some(&Arc::new(text.parse().unwrap())))
    }

    #[test]
    fn arithmetic_holds_far_past_the_range_of_a_float() {
        let tiny = (0..5000).fold(Magnitude::ONE, |product, _| product * of("1/10"));
        assert!((tiny.log10() + 5000.0).abs() < 1e-9 && tiny.to_f64() == 0.0 && !tiny.is_zero());
        assert!(((tiny + tiny * of("3")).ratio(tiny) - 4.0).abs() < 1e-12);
        assert!(((tiny * of(&format!("1{}", "0".repeat(5001)))).to_f64() - 10.0).abs() < 1e-9);
        assert!(Magnitude::ZERO < tiny && tiny < of("1/2") && of("0").is_zero());
        assert_eq!((tiny + Magnitude::ZERO, tiny * Magnitude::ZERO), (tiny, Magnitude::ZERO));
    }
}
