//! Picks the method that suits each semiring.

use cfg_lsp_grammar::{Budget, Grammar, Stop, Term, Var};
use num_bigint::BigUint;
use num_rational::BigRational;
use num_traits::One;

use super::best::{Best, Boolean, Fuzzy, Measure, Tropical, Viterbi};
use super::exact::{Naturals, Rationals};
use super::newton::{by_components, solve_system, up_to_dimension};
use super::real::{self, Real, Rounds};
use super::system::{Polynomial, without_zeros};
use super::valuation::{Domain, Error, FromNumber, Number, Valuation};
use super::why::{self, Why};

/// An element of one of the [`Domain`]s.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Boolean(bool),
    Exact(Number),
    /// Perhaps infinite.
    Approximate(f64),
    /// In order of size, then of the terminals' numbers.
    Sets(Vec<Vec<Term>>),
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Evaluation {
    /// By variable.
    pub values: Vec<Value>,
    /// The variables whose equations are too near the edge of diverging for floating point to tell, and were taken
    /// to be right on it.
    pub critical: Vec<Var>,
    /// Whether a number was too small for floating point, and was taken as 0.
    pub underflowed: bool,
    /// Set if the values are those of this dimension, lower than the one asked for, since rounding spoilt the next.
    pub last_dimension: Option<u64>,
}

impl Evaluation {
    fn new<T>(values: Vec<T>, convert: impl FnMut(T) -> Value) -> Self {
        Self {
            values: values.into_iter().map(convert).collect(),
            critical: Vec::new(),
            underflowed: false,
            last_dimension: None,
        }
    }
}

/// Each variable's sum over its trees, or over those up to a dimension, of the product of their weights and values.
pub fn evaluate(
    valuation: &Valuation<'_>,
    domain: Domain,
    max_dimension: Option<u64>,
    budget: &Budget,
) -> Result<Evaluation, Error> {
    valuation.check(domain)?;
    // In the tropical semiring the number 0 is the one.
    let live = without_zeros(valuation.grammar, |p| domain != Domain::Tropical && valuation.has_zero(p));
    let task = Task { valuation, grammar: &live, max_dimension, budget };
    Ok(match domain {
        Domain::Boolean => Evaluation::new(task.best(&Best::new(Boolean))?, |truth| Value::Boolean(truth.0)),
        Domain::Counting => task.count(None)?,
        Domain::Collapsed(cap) => task.count(Some(cap.get().into()))?,
        Domain::Real => task.real()?,
        Domain::Rational => Evaluation::new(task.rational()?, Value::Exact),
        Domain::Tropical => task.tropical()?,
        Domain::Viterbi => {
            let semiring = Best::new(Viterbi::default());
            let found = Evaluation::new(task.best(&semiring)?, |bits| Value::Approximate(f64::from_bits(bits.0)));
            Evaluation { underflowed: semiring.measure.0.underflowed.get(), ..found }
        }
        Domain::Fuzzy => {
            Evaluation::new(task.best(&Best::new(Fuzzy))?, |truth| Value::Exact(Number::Finite((*truth.0).clone())))
        }
        Domain::Why => task.why()?,
    })
}

struct Task<'a> {
    valuation: &'a Valuation<'a>,
    grammar: &'a Grammar,
    max_dimension: Option<u64>,
    budget: &'a Budget,
}

fn fraction(numerator: &BigUint, denominator: &BigUint) -> BigRational {
    let (numerator, denominator) = (numerator.clone().into(), denominator.clone().into());
    if One::is_one(&denominator) {
        BigRational::from_integer(numerator)
    } else {
        BigRational::new(numerator, denominator)
    }
}

impl Task<'_> {
    /// Newton's method up to the dimension if there is one, else `solve` on each component.
    fn run<S: FromNumber>(
        &self,
        semiring: &S,
        solve: impl FnMut(&[Var], Vec<Polynomial<S::Value>>) -> Result<Vec<S::Value>, Error>,
    ) -> Result<Vec<S::Value>, Error> {
        let coefficient = self.valuation.coefficients(semiring, self.budget);
        match self.max_dimension {
            Some(dimension) => Ok(up_to_dimension(semiring, self.grammar, coefficient, dimension, self.budget)?),
            None => by_components(semiring, self.grammar, coefficient, self.budget, solve),
        }
    }

    fn best<M: Measure>(&self, semiring: &Best<M>) -> Result<Vec<M::Cost>, Stop> {
        let coefficient = self.valuation.coefficients(semiring, self.budget);
        match self.max_dimension {
            Some(dimension) => up_to_dimension(semiring, self.grammar, coefficient, dimension, self.budget),
            None => semiring.least_solution(self.grammar, coefficient, self.budget),
        }
    }

    fn tropical(&self) -> Result<Evaluation, Stop> {
        let semiring = Best::new(Tropical::new(self.valuation.numbers(), self.budget)?);
        let mut costs = Vec::new();
        for cost in self.best(&semiring)? {
            self.budget.spend(cost.finite().map_or(1, BigUint::bits))?;
            costs.push(cost.map(|parts| fraction(parts, &semiring.measure.denominator)));
        }
        Ok(Evaluation::new(costs, Value::Exact))
    }

    fn count(&self, cap: Option<BigUint>) -> Result<Evaluation, Error> {
        let semiring = Naturals { cap, budget: self.budget };
        // No coefficient is zero or a fraction, so any recursion gives infinitely many trees.
        let counts = self.run(&semiring, |members, equations| match &equations[..] {
            [only] if only.degree() == 0 => Ok(vec![only.constant(&semiring)]),
            _ => Ok(vec![Number::Infinite; members.len()]),
        })?;
        Ok(Evaluation::new(counts, |count| {
            let count = count.finite().or(semiring.cap.as_ref());
            Value::Exact(count.map_or(Number::Infinite, |count| Number::Finite(fraction(count, &BigUint::one()))))
        }))
    }

    fn rational(&self) -> Result<Vec<Number>, Error> {
        let semiring = Rationals(self.budget);
        self.run(&semiring, |members, equations| match equations.iter().position(|equation| equation.degree() > 1) {
            Some(branching) => Err(Error::NeedsDimension(members[branching])),
            None => Ok(solve_system(&semiring, equations, self.budget)?),
        })
    }

    fn real(&self) -> Result<Evaluation, Stop> {
        let semiring = Real::default();
        let (mut critical, mut last_dimension) = (Vec::new(), None);
        let values = if let Some(dimension) = self.max_dimension {
            let steps = Real::default();
            let mut rounds = Rounds::new(&steps, &semiring, self.valuation, self.grammar, self.budget)?;
            while rounds.done <= dimension && rounds.advance()? {}
            last_dimension = rounds.spoilt.then(|| rounds.done - 1);
            rounds.values
        } else {
            let solved = real::valued_solution(&semiring, self.valuation, self.grammar, self.budget)?;
            let is_assumed = |var: &Var| solved.critical[var.index()] && !solved.certain[var.index()];
            critical.extend(self.grammar.variables().filter(is_assumed));
            solved.values
        };
        let underflowed = semiring.underflowed.get() || values.iter().any(|value| value.is_subnormal());
        Ok(Evaluation { critical, underflowed, last_dimension, ..Evaluation::new(values, Value::Approximate) })
    }

    fn why(&self) -> Result<Evaluation, Error> {
        let semiring = Why(self.budget);
        let mut values = Vec::new();
        for sets in self.run(&semiring, |_, equations| Ok(semiring.solve_system(&equations)?))? {
            self.budget.spend(sets.len() as u64)?;
            let mut sets: Vec<Vec<Term>> = sets.iter().map(why::terminals).collect();
            sets.sort_unstable_by(|left, right| (left.len(), left).cmp(&(right.len(), right)));
            values.push(sets);
        }
        Ok(Evaluation::new(values, Value::Sets))
    }
}
