//! Newton's method on one strongly connected component, with care for the critical case.

use cfg_lsp_grammar::{Budget, Stop};

use super::Real;
use super::sparse::{self, Solution};
use crate::solve::linear::Row;
use crate::solve::semiring::Semiring;
use crate::solve::system::Polynomial;

/// A spectral radius within this of one is taken to be one.
const RADIUS_TOLERANCE: f64 = 1e-12;
/// A double root is looked for once f(ν) − ν is this small beside ν: any later, rounding would hide it.
const SMALL_SURPLUS: f64 = 1e-12;
/// Extrapolating to a double root has an error of the cube of the step.
const SMALL_STEP: f64 = 1e-4;
/// Steps that halve this closely at `SMALL_SURPLUS` belong to equations within 4·10⁻¹⁴ of having a double root.
const HALVING_TOLERANCE: f64 = 0.02;

pub(super) struct Outcome {
    pub(super) values: Vec<f64>,
    pub(super) critical: bool,
    pub(super) certain: bool,
}

impl Outcome {
    fn new(values: Vec<f64>, critical: bool) -> Self {
        Self { values, critical, certain: false }
    }
}

/// How a non-negative matrix's spectral radius compares with one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::solve) enum Growth {
    Shrinks,
    Critical,
    Grows,
}

pub(in crate::solve) fn growth(rows: &[Row<f64>], budget: &Budget) -> Result<Growth, Stop> {
    for (scale, growth) in [(1.0 + RADIUS_TOLERANCE, Growth::Shrinks), (1.0 - RADIUS_TOLERANCE, Growth::Critical)] {
        if rows.iter().all(|row| row.values().sum::<f64>() * scale < 1.0) {
            return Ok(growth);
        }
        let scaled: Vec<Row<f64>> =
            rows.iter().map(|row| row.iter().map(|(&column, entry)| (column, entry * scale)).collect()).collect();
        if matches!(sparse::solve(&scaled, &vec![1.0; rows.len()], budget)?, Solution::Finite(_)) {
            return Ok(growth);
        }
    }
    Ok(Growth::Grows)
}

/// The least solution. `one_solves` says that all ones are a solution, though perhaps not the least.
pub(super) fn solve(equations: &[Polynomial<f64>], one_solves: bool, budget: &Budget) -> Result<Outcome, Stop> {
    let size = equations.len();
    let degree = equations.iter().map(Polynomial::degree).max().unwrap_or(0);
    if one_solves {
        // One is the least solution iff the expected number of a tree's nodes does not grow from level to level.
        let ones = vec![1.0; size];
        let growth = if degree < 2 { Growth::Shrinks } else { growth(&jacobian(equations, &ones, budget)?, budget)? };
        if growth != Growth::Grows {
            return Ok(Outcome { values: ones, critical: growth == Growth::Critical, certain: true });
        }
    }
    if equations.iter().flat_map(|equation| &equation.0).any(|monomial| monomial.coefficient.is_infinite()) {
        return Ok(Outcome::new(vec![f64::INFINITY; size], false));
    }
    let constants = equations.iter().map(|equation| equation.constant(&Real::default())).collect();
    if degree == 0 { Ok(Outcome::new(constants, false)) } else { iterate(equations, constants, one_solves, budget) }
}

fn jacobian(equations: &[Polynomial<f64>], point: &[f64], budget: &Budget) -> Result<Vec<Row<f64>>, Stop> {
    equations.iter().map(|equation| equation.gradient(&Real::default(), point, |_| true, budget)).collect()
}

/// Newton's method on differences: with no subtraction, f(ν) − ν keeps all its digits however small it is.
fn iterate(
    equations: &[Polynomial<f64>],
    mut surplus: Vec<f64>,
    below_one: bool,
    budget: &Budget,
) -> Result<Outcome, Stop> {
    let real = Real::default();
    let mut values = vec![0.0; equations.len()];
    let mut last_step = values.clone();
    let mut last_vertex: Option<Vec<f64>> = None;
    while surplus.iter().any(|&each| each > 0.0) {
        let step = match sparse::solve(&jacobian(equations, &values, budget)?, &surplus, budget)? {
            Solution::Finite(step) => step,
            _ if below_one => return Ok(Outcome::new(values, true)),
            other => return Ok(Outcome::new(vec![f64::INFINITY; values.len()], matches!(other, Solution::Singular))),
        };
        let vertex = if below_one { None } else { vertex(&values, &last_step, &step) };
        if let (Some(vertex), Some(last)) = (&vertex, &last_vertex)
            && is_small(&surplus, &values, SMALL_SURPLUS)
            && is_small(&step, &values, SMALL_STEP)
        {
            // The error of an estimate falls to a quarter in each round, so two estimates cancel it.
            return Ok(Outcome::new(vertex.iter().zip(last).map(|(new, old)| new + (new - old) / 3.0).collect(), true));
        }
        let sum: Vec<f64> = values.iter().zip(&step).map(|(a, b)| real.add(a, b)).collect::<Result<_, _>>()?;
        if is_small(&step, &values, f64::EPSILON) {
            return Ok(Outcome::new(sum, false));
        }
        for (surplus, equation) in surplus.iter_mut().zip(equations) {
            *surplus = equation.remainder(&real, [&values, &step, &sum], budget)?;
        }
        (values, last_step, last_vertex) = (sum, step, vertex);
    }
    Ok(Outcome::new(values, false))
}

fn is_small(parts: &[f64], wholes: &[f64], share: f64) -> bool {
    parts.iter().zip(wholes).all(|(part, whole)| *part <= whole * share)
}

/// Where the Jacobian's spectral radius reaches one, if the steps halve as they do towards a double root.
///
/// Rounding moves a double root by 10⁻⁸, but this point by 10⁻¹⁶. On a parabola it is Δ₀²/2Δ₁ away.
fn vertex(values: &[f64], last_step: &[f64], step: &[f64]) -> Option<Vec<f64>> {
    let length = |step: &[f64]| step.iter().zip(values).map(|(part, whole)| part / whole).sum::<f64>();
    let ratio = length(last_step) / (2.0 * length(step));
    ((ratio - 1.0).abs() <= HALVING_TOLERANCE)
        .then(|| values.iter().zip(step).map(|(value, step)| value + 2.0 * ratio * ratio * step).collect())
}
