//! The non-negative reals with ∞, in floating point.

mod component;
mod krylov;
mod rounds;
mod sparse;

use std::cell::Cell;

use cfg_lsp_grammar::{Budget, Grammar, Production, Stop, Var};
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

pub(super) use self::component::{Growth, growth};
pub(super) use self::rounds::Rounds;
use self::sparse::Solution;
use super::exact::{self, Rationals};
use super::linear::{self, Row};
use super::newton::by_components;
use super::semiring::Semiring;
use super::valuation::{FromNumber, Number, Valuation};

/// A loop whose weight is within this of one is taken to have weight one: rounding cannot tell them apart.
const LEAST_PIVOT: f64 = 1e-14;

/// ∞ is kept for sums that diverge: a finite result that is too large is an error.
#[derive(Default)]
pub(crate) struct Real {
    /// Set once a positive number was too small to hold.
    pub(super) underflowed: Cell<bool>,
}

impl FromNumber for Real {
    fn finite(&self, exact: &BigRational) -> Result<f64, Stop> {
        let value = exact.to_f64().filter(|value| value.is_finite()).ok_or(Stop::Size)?;
        if value < f64::MIN_POSITIVE && !exact.is_zero() {
            self.underflowed.set(true);
        }
        Ok(value)
    }

    fn infinite(&self) -> f64 {
        f64::INFINITY
    }
}

fn unless_overflow(result: f64, left: f64, right: f64) -> Result<f64, Stop> {
    if result.is_infinite() && left.is_finite() && right.is_finite() { Err(Stop::Size) } else { Ok(result) }
}

impl Semiring for Real {
    type Value = f64;

    fn zero(&self) -> f64 {
        0.0
    }

    fn one(&self) -> f64 {
        1.0
    }

    fn is_zero(&self, value: &f64) -> bool {
        *value == 0.0
    }

    fn add(&self, left: &f64, right: &f64) -> Result<f64, Stop> {
        unless_overflow(left + right, *left, *right)
    }

    fn mul(&self, left: &f64, right: &f64) -> Result<f64, Stop> {
        if *left == 0.0 || *right == 0.0 {
            return Ok(0.0);
        }
        let product = left * right;
        if product < f64::MIN_POSITIVE {
            self.underflowed.set(true);
        }
        unless_overflow(product, *left, *right)
    }

    fn star(&self, value: &f64) -> Result<f64, Stop> {
        Ok(if 1.0 - value > LEAST_PIVOT { 1.0 / (1.0 - value) } else { f64::INFINITY })
    }

    fn unsaturated(&self, increment: f64, known: &f64) -> Result<f64, Stop> {
        Ok(if known.is_infinite() { 0.0 } else { increment })
    }

    fn solve_linear(&self, rows: Vec<Row<f64>>, constants: Vec<f64>, budget: &Budget) -> Result<Vec<f64>, Stop> {
        if constants.iter().chain(rows.iter().flat_map(Row::values)).all(|value| value.is_finite())
            && let Solution::Finite(values) = sparse::solve(&rows, &constants, budget)?
        {
            return Ok(values);
        }
        // Elimination finds out which of the unknowns are infinite.
        linear::solve(self, rows, constants, budget)
    }
}

/// The least solution of a grammar, by variable.
pub(super) struct Solved {
    pub(super) values: Vec<f64>,
    /// Whether the variable's component is, to within rounding, on the edge between converging and diverging.
    pub(super) critical: Vec<bool>,
    /// Whether the value is exactly one, as was found without iterating.
    pub(super) certain: Vec<bool>,
}

/// Solves a grammar [`without_zeros`](super::system::without_zeros).
///
/// `sums_to_one` tells whether the coefficients of a head's productions, before rounding, sum to exactly one.
pub(super) fn least_solution(
    real: &Real,
    grammar: &Grammar,
    coefficient: impl Fn(Production<'_>) -> Result<f64, Stop>,
    sums_to_one: impl Fn(Var) -> Result<bool, Stop>,
    budget: &Budget,
) -> Result<Solved, Stop> {
    let mut critical = vec![false; grammar.variable_count()];
    let mut certain = vec![false; grammar.variable_count()];
    let values = by_components(real, grammar, coefficient, budget, |members, equations| {
        let mut one_solves = true;
        for &head in members {
            let mut children = grammar.productions_of(head).flat_map(|production| production.children());
            one_solves = one_solves
                && children.all(|child| certain[child.index()] || members.binary_search(&child).is_ok())
                && sums_to_one(head)?;
        }
        let outcome = component::solve(&equations, one_solves, budget)?;
        for (var, &value) in members.iter().zip(&outcome.values) {
            critical[var.index()] = outcome.critical;
            certain[var.index()] = outcome.certain;
            if value < f64::MIN_POSITIVE && grammar.is_defined(*var) {
                real.underflowed.set(true);
            }
        }
        Ok::<_, Stop>(outcome.values)
    })?;
    Ok(Solved { values, critical, certain })
}

/// [`least_solution`] with the coefficients of a valuation.
pub(super) fn valued_solution(
    real: &Real,
    valuation: &Valuation<'_>,
    grammar: &Grammar,
    budget: &Budget,
) -> Result<Solved, Stop> {
    // Exact sums are slow, and rounding cannot take a sum of one further from it than this.
    const WORTH_CHECKING: f64 = 1e-9;
    let rationals = Rationals(budget);
    let (rounded, exact) = (valuation.coefficients(real, budget), valuation.coefficients(&rationals, budget));
    let sums_to_one = |head: Var| {
        if (grammar.productions_of(head).map(rounded).sum::<Result<f64, _>>()? - 1.0).abs() > WORTH_CHECKING {
            return Ok(false);
        }
        let terms: Result<Vec<Number>, _> = grammar.productions_of(head).map(exact).collect();
        match terms.and_then(|terms| exact::sum(terms.iter().filter_map(Number::finite), budget)) {
            Err(Stop::Size) => Ok(false),
            sum => Ok(sum?.is_one()),
        }
    };
    least_solution(real, grammar, rounded, sums_to_one, budget)
}
