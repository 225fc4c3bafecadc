//! The natural and the non-negative rational numbers, with ∞.

use std::borrow::Borrow;

use cfg_lsp_grammar::{Budget, Stop};
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::linear::Row;
use super::semiring::Semiring;
use super::valuation::FromNumber;
use super::valuation::Number::{self, Finite, Infinite};

/// One operation cannot be interrupted, so numbers stay small enough for it to take hundredths of a second.
const MOST_INTEGER_BITS: u64 = 1 << 18;
const MOST_FRACTION_BITS: u64 = 1 << 16;

/// The integer, unless it is too long. The budget is charged for its length.
pub(super) fn bounded(integer: BigUint, budget: &Budget) -> Result<BigUint, Stop> {
    budget.spend(integer.bits() / 256)?;
    if integer.bits() > MOST_INTEGER_BITS { Err(Stop::Size) } else { Ok(integer) }
}

/// Adds over a common denominator, since reducing after each term would take most of the time.
pub(super) fn sum(terms: impl IntoIterator<Item: Borrow<BigRational>>, budget: &Budget) -> Result<BigRational, Stop> {
    let (mut numerator, mut denominator) = (BigInt::zero(), BigInt::one());
    for term in terms {
        let term = term.borrow();
        budget.spend(1 + denominator.bits() / 64)?;
        let rest = &denominator % term.denom();
        if !rest.is_zero() {
            let missing = term.denom() / rest.gcd(term.denom());
            numerator *= &missing;
            denominator *= missing;
        }
        if denominator.bits() > MOST_FRACTION_BITS {
            return Err(Stop::Size);
        }
        numerator += &denominator / term.denom() * term.numer();
    }
    Ok(BigRational::new(numerator, denominator))
}

fn combine<T>(
    left: &Number<T>,
    right: &Number<T>,
    operation: impl FnOnce(&T, &T) -> Result<Number<T>, Stop>,
) -> Result<Number<T>, Stop> {
    left.finite().zip(right.finite()).map_or(Ok(Infinite), |(left, right)| operation(left, right))
}

/// With a `cap`, every count from the cap on is `Infinite`: both stay as they are under sums and non-zero products.
pub(super) struct Naturals<'b> {
    pub(super) cap: Option<BigUint>,
    pub(super) budget: &'b Budget,
}

impl Naturals<'_> {
    fn capped(&self, count: BigUint) -> Result<Number<BigUint>, Stop> {
        if self.cap.as_ref().is_some_and(|cap| count >= *cap) {
            Ok(Infinite)
        } else {
            bounded(count, self.budget).map(Finite)
        }
    }
}

impl Semiring for Naturals<'_> {
    type Value = Number<BigUint>;

    fn zero(&self) -> Self::Value {
        Finite(BigUint::ZERO)
    }

    fn one(&self) -> Self::Value {
        Finite(BigUint::one())
    }

    fn is_zero(&self, value: &Self::Value) -> bool {
        value.finite().is_some_and(Zero::is_zero)
    }

    fn add(&self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value, Stop> {
        combine(left, right, |left, right| self.capped(left + right))
    }

    fn mul(&self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value, Stop> {
        if self.is_zero(left) || self.is_zero(right) {
            return Ok(self.zero());
        }
        combine(left, right, |left, right| self.capped(left * right))
    }

    fn star(&self, value: &Self::Value) -> Result<Self::Value, Stop> {
        Ok(if self.is_zero(value) { self.one() } else { Infinite })
    }

    fn unsaturated(&self, increment: Self::Value, known: &Self::Value) -> Result<Self::Value, Stop> {
        Ok(if *known == Infinite { self.zero() } else { increment })
    }

    /// In topological order. What never comes up leads to a cycle, and is infinite.
    fn solve_linear(
        &self,
        mut rows: Vec<Row<Self::Value>>,
        mut constants: Vec<Self::Value>,
        budget: &Budget,
    ) -> Result<Vec<Self::Value>, Stop> {
        let users = super::linear::drop_zero_unknowns(self, &mut rows, &constants);
        let mut ready: Vec<usize> = (0..rows.len()).filter(|&unknown| rows[unknown].is_empty()).collect();
        while let Some(unknown) = ready.pop() {
            for &user in &users[unknown] {
                budget.tick()?;
                let Some(entry) = rows[user].remove(&unknown) else { continue };
                let more = self.mul(&entry, &constants[unknown])?;
                self.accumulate(&mut constants[user], more)?;
                if rows[user].is_empty() {
                    ready.push(user);
                }
            }
        }
        Ok(rows.iter().zip(constants).map(|(row, sum)| if row.is_empty() { sum } else { Infinite }).collect())
    }
}

impl FromNumber for Naturals<'_> {
    fn finite(&self, number: &BigRational) -> Result<Self::Value, Stop> {
        self.capped(number.numer().magnitude().clone())
    }

    fn infinite(&self) -> Self::Value {
        Infinite
    }
}

pub(super) struct Rationals<'b>(pub(super) &'b Budget);

impl Rationals<'_> {
    fn bounded(&self, fraction: BigRational) -> Result<Number, Stop> {
        let bits = fraction.numer().bits().max(fraction.denom().bits());
        self.0.spend(bits / 16)?;
        if bits > MOST_FRACTION_BITS { Err(Stop::Size) } else { Ok(Finite(fraction)) }
    }
}

impl Semiring for Rationals<'_> {
    type Value = Number;

    fn zero(&self) -> Number {
        Finite(BigRational::zero())
    }

    fn one(&self) -> Number {
        Finite(BigRational::one())
    }

    fn is_zero(&self, value: &Number) -> bool {
        value.finite().is_some_and(Zero::is_zero)
    }

    fn add(&self, left: &Number, right: &Number) -> Result<Number, Stop> {
        combine(left, right, |left, right| self.bounded(left + right))
    }

    fn mul(&self, left: &Number, right: &Number) -> Result<Number, Stop> {
        if self.is_zero(left) || self.is_zero(right) {
            return Ok(self.zero());
        }
        combine(left, right, |left, right| self.bounded(left * right))
    }

    fn star(&self, value: &Number) -> Result<Number, Stop> {
        let below_one = value.finite().filter(|value| value.numer() < value.denom());
        Ok(below_one.map_or(Infinite, |value| {
            Finite(BigRational::new_raw(value.denom().clone(), value.denom() - value.numer()))
        }))
    }

    fn unsaturated(&self, increment: Number, known: &Number) -> Result<Number, Stop> {
        Ok(if *known == Infinite { self.zero() } else { increment })
    }
}

impl FromNumber for Rationals<'_> {
    fn finite(&self, number: &BigRational) -> Result<Number, Stop> {
        self.bounded(number.clone())
    }

    fn infinite(&self) -> Number {
        Infinite
    }
}
