//! The choice of a semiring, and of the values that a grammar's terminals and weights have in it.

use cfg_lsp_grammar::{Budget, Grammar, Production, ProductionId, Stop, Term, Var};
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::semiring::Semiring;

/// A semiring that a grammar can be evaluated in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Domain {
    /// Or and and. Any weight but 0 is true.
    Boolean,
    /// The natural numbers with ∞.
    Counting,
    /// The natural numbers, stopped at this one.
    Collapsed(std::num::NonZeroU64),
    /// The non-negative reals with ∞, in floating point.
    Real,
    /// The non-negative rationals with ∞.
    Rational,
    /// Minimum and sum, on the non-negative rationals with ∞.
    Tropical,
    /// Maximum and product, from 0 to 1, in floating point.
    Viterbi,
    /// Maximum and minimum, from 0 to 1.
    Fuzzy,
    /// Sets of sets of terminals. A terminal with no value is the set that holds itself alone.
    Why,
}

impl Domain {
    fn holds(self, number: &BigRational) -> bool {
        !number.is_negative()
            && match self {
                Domain::Boolean | Domain::Why => number.is_zero() || number.is_one(),
                Domain::Counting | Domain::Collapsed(_) => number.is_integer(),
                Domain::Viterbi | Domain::Fuzzy => number.numer() <= number.denom(),
                Domain::Real | Domain::Rational | Domain::Tropical => true,
            }
    }

    fn holds_infinity(self) -> bool {
        !matches!(self, Domain::Boolean | Domain::Why | Domain::Viterbi | Domain::Fuzzy)
    }
}

/// A number, or ∞.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Number<T = BigRational> {
    Finite(T),
    Infinite,
}

impl<T> Number<T> {
    pub(super) fn finite(&self) -> Option<&T> {
        match self {
            Number::Finite(value) => Some(value),
            Number::Infinite => None,
        }
    }

    pub(super) fn map<U>(&self, convert: impl FnOnce(&T) -> U) -> Number<U> {
        self.finite().map_or(Number::Infinite, |value| Number::Finite(convert(value)))
    }
}

/// Why a grammar has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("a terminal's value is outside the semiring")]
    ValueOutside(Term),
    #[error("a weight is outside the semiring")]
    WeightOutside(ProductionId),
    /// The variable is expansive.
    #[error("the least solution need not be rational")]
    NeedsDimension(Var),
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// A grammar with values for some of its terminals. A missing value or weight is the semiring's one.
#[derive(Clone, Debug)]
pub struct Valuation<'g> {
    pub(super) grammar: &'g Grammar,
    values: Vec<Option<Number>>,
    weighted: bool,
}

impl<'g> Valuation<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        Self { grammar, values: vec![None; grammar.terminal_count()], weighted: true }
    }

    /// Gives a terminal a value, and returns the one that it had.
    pub fn set(&mut self, term: Term, value: Number) -> Option<Number> {
        self.values[term.index()].replace(value)
    }

    pub fn ignore_weights(&mut self) {
        self.weighted = false;
    }

    pub(super) fn value(&self, term: Term) -> Option<&Number> {
        self.values[term.index()].as_ref()
    }

    pub(super) fn weight<'p>(&self, production: Production<'p>) -> Option<&'p BigRational> {
        production.weight.filter(|_| self.weighted).map(|weight| &**weight)
    }

    /// Every finite value and weight.
    pub(super) fn numbers(&self) -> impl Iterator<Item = &BigRational> {
        let weights = self.grammar.productions().filter_map(|production| self.weight(production));
        self.values.iter().flatten().filter_map(Number::finite).chain(weights)
    }

    /// Whether the production's weight, or the value of one of its terminals, is the number 0.
    pub(super) fn has_zero(&self, production: Production<'_>) -> bool {
        let values = production.terminals().filter_map(|term| self.value(term)?.finite());
        values.chain(self.weight(production)).any(Zero::is_zero)
    }

    pub(super) fn check(&self, domain: Domain) -> Result<(), Error> {
        let fits = |number: &Number| number.finite().map_or(domain.holds_infinity(), |finite| domain.holds(finite));
        if let Some(term) = self.grammar.terminals().find(|&term| self.value(term).is_some_and(|value| !fits(value))) {
            return Err(Error::ValueOutside(term));
        }
        let takes_any_weight = matches!(domain, Domain::Boolean | Domain::Why);
        let is_outside = |p: &Production<'_>| !takes_any_weight && self.weight(*p).is_some_and(|w| !domain.holds(w));
        self.grammar
            .productions()
            .find(is_outside)
            .map_or(Ok(()), |production| Err(Error::WeightOutside(production.id)))
    }

    /// A function from a production to the product of its weight and its terminals' values.
    pub(super) fn coefficients<'a, S: FromNumber>(
        &'a self,
        semiring: &'a S,
        budget: &'a Budget,
    ) -> impl Fn(Production<'_>) -> Result<S::Value, Stop> + Copy + 'a {
        move |production| {
            let mut product = self.weight(production).map_or_else(|| Ok(semiring.one()), |w| semiring.finite(w))?;
            for term in production.terminals() {
                budget.tick()?;
                let value = match self.value(term) {
                    Some(Number::Finite(value)) => Some(semiring.finite(value)?),
                    Some(Number::Infinite) => Some(semiring.infinite()),
                    None => semiring.unvalued(term)?,
                };
                if let Some(value) = value {
                    product = semiring.times(&product, &value)?;
                }
            }
            Ok(product)
        }
    }
}

/// A semiring whose elements can be written as numbers. It gets only those that its [`Domain`] holds.
pub(super) trait FromNumber: Semiring {
    fn finite(&self, number: &BigRational) -> Result<Self::Value, Stop>;

    /// The sum of infinitely many ones, unless ∞ means something else here.
    fn infinite(&self) -> Self::Value {
        self.one()
    }

    /// The value of a terminal that was given none, if that is not one.
    fn unvalued(&self, _term: Term) -> Result<Option<Self::Value>, Stop> {
        Ok(None)
    }
}
