use std::cmp::Reverse;
use std::rc::Rc;

use cfg_lsp_grammar::{Budget, Stop};
use num_bigint::BigUint;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::Measure;
use crate::solve::exact::bounded;
use crate::solve::real::Real;
use crate::solve::semiring::Semiring;
use crate::solve::valuation::{FromNumber, Number};

pub(crate) struct Boolean;

impl Measure for Boolean {
    type Cost = Reverse<bool>;

    fn worst(&self) -> Self::Cost {
        Reverse(false)
    }

    fn free(&self) -> Self::Cost {
        Reverse(true)
    }

    fn together(&self, left: &Self::Cost, right: &Self::Cost) -> Result<Self::Cost, Stop> {
        Ok(Reverse(left.0 && right.0))
    }

    fn cost(&self, number: &BigRational) -> Result<Self::Cost, Stop> {
        Ok(Reverse(!number.is_zero()))
    }
}

/// Costs are counted in whole parts of a common denominator, so that no sum needs reducing.
pub(crate) struct Tropical<'b> {
    pub(crate) denominator: BigUint,
    budget: &'b Budget,
}

impl<'b> Tropical<'b> {
    pub(crate) fn new<'n>(numbers: impl Iterator<Item = &'n BigRational>, budget: &'b Budget) -> Result<Self, Stop> {
        let mut denominator = BigUint::one();
        for other in numbers.map(|number| number.denom().magnitude()) {
            let missing = other / (&denominator % other).gcd(other);
            denominator = bounded(denominator * missing, budget)?;
        }
        Ok(Self { denominator, budget })
    }
}

impl Measure for Tropical<'_> {
    type Cost = Number<BigUint>;

    fn worst(&self) -> Self::Cost {
        Number::Infinite
    }

    fn free(&self) -> Self::Cost {
        Number::Finite(BigUint::ZERO)
    }

    fn together(&self, left: &Self::Cost, right: &Self::Cost) -> Result<Self::Cost, Stop> {
        let Some((left, right)) = left.finite().zip(right.finite()) else { return Ok(Number::Infinite) };
        bounded(left + right, self.budget).map(Number::Finite)
    }

    fn cost(&self, number: &BigRational) -> Result<Self::Cost, Stop> {
        let parts = &self.denominator / number.denom().magnitude() * number.numer().magnitude();
        bounded(parts, self.budget).map(Number::Finite)
    }
}

/// A cost holds the bits of a probability, which are ordered as the probabilities are.
#[derive(Default)]
pub(crate) struct Viterbi(pub(crate) Real);

impl Measure for Viterbi {
    type Cost = Reverse<u64>;

    fn worst(&self) -> Self::Cost {
        Reverse(0f64.to_bits())
    }

    fn free(&self) -> Self::Cost {
        Reverse(1f64.to_bits())
    }

    fn together(&self, left: &Self::Cost, right: &Self::Cost) -> Result<Self::Cost, Stop> {
        Ok(Reverse(self.0.mul(&f64::from_bits(left.0), &f64::from_bits(right.0))?.to_bits()))
    }

    fn cost(&self, number: &BigRational) -> Result<Self::Cost, Stop> {
        Ok(Reverse(self.0.finite(number)?.to_bits()))
    }
}

pub(crate) struct Fuzzy;

impl Measure for Fuzzy {
    type Cost = Reverse<Rc<BigRational>>;

    fn worst(&self) -> Self::Cost {
        Reverse(Rc::new(BigRational::zero()))
    }

    fn free(&self) -> Self::Cost {
        Reverse(Rc::new(BigRational::one()))
    }

    fn together(&self, left: &Self::Cost, right: &Self::Cost) -> Result<Self::Cost, Stop> {
        Ok(left.max(right).clone())
    }

    fn cost(&self, number: &BigRational) -> Result<Self::Cost, Stop> {
        Ok(Reverse(Rc::new(number.clone())))
    }
}
