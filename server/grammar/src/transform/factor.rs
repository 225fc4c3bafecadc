//! Exact arithmetic on weights, in which the common weight, one, costs nothing.

use std::sync::Arc;

use num_rational::BigRational;
use num_traits::{One, Zero};

use super::Refusal;
use crate::Weight;

/// About 900 digits. Repeated products can double the length of a weight at each step.
const MOST_BITS: u64 = 3_000;

/// A weight. The default is one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Factor(Option<Weight>);

impl Factor {
    pub const ONE: Self = Self(None);

    pub fn new(value: BigRational) -> Self {
        Self((!value.is_one()).then(|| Arc::new(value)))
    }

    pub fn of(weight: Option<&Weight>) -> Self {
        Self(weight.filter(|weight| !weight.is_one()).cloned())
    }

    pub fn weight(&self) -> Option<Weight> {
        self.0.clone()
    }

    pub fn value(&self) -> BigRational {
        self.0.as_deref().cloned().unwrap_or_else(BigRational::one)
    }

    pub fn times(&self, other: &Self) -> Result<Self, Refusal> {
        match (&self.0, &other.0) {
            (None, _) => Ok(other.clone()),
            (_, None) => Ok(self.clone()),
            (Some(first), Some(second)) => Self::bounded(&**first * &**second),
        }
    }

    pub fn plus(&self, other: &Self) -> Result<Self, Refusal> {
        Self::bounded(self.value() + other.value())
    }

    /// `None` for zero.
    pub fn inverse(&self) -> Option<Self> {
        Some(self.value()).filter(|value| !value.is_zero()).map(|value| Self::new(value.recip()))
    }

    /// One minus this, if that is positive.
    pub fn complement(&self) -> Option<Self> {
        Some(BigRational::one() - self.value()).filter(|rest| *rest > BigRational::zero()).map(Self::new)
    }

    fn bounded(value: BigRational) -> Result<Self, Refusal> {
        if value.numer().bits().max(value.denom().bits()) > MOST_BITS {
            return Err(Refusal::LongWeight);
        }
        Ok(Self::new(value))
    }
}
