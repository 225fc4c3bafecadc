//! Solves x = A·x + b for a sparse, finite, non-negative A and b.

use cfg_lsp_grammar::{Budget, Stop};
use rsparse::data::Sprs;

use super::{LEAST_PIVOT, Real, krylov};
use crate::solve::linear::{self, Row};

/// Up to this size, choosing an order of pivots costs more than it saves.
const ALWAYS_DENSE: usize = 32;
/// The library cannot be interrupted, so it gets only the work that takes it some hundredths of a second.
const MOST_ENTRIES_ORDERED: usize = 150_000;
const MOST_MULTIPLICATIONS: f64 = 1e8;
/// Past this, the iterative method is likely to be faster, and is tried first.
const FEW_MULTIPLICATIONS: f64 = 2e6;

pub(super) enum Solution {
    Finite(Vec<f64>),
    /// The spectral radius is one, to within rounding.
    Singular,
    Diverges,
}

pub(super) fn solve(rows: &[Row<f64>], constants: &[f64], budget: &Budget) -> Result<Solution, Stop> {
    budget.spend(rows.iter().map(|row| row.len() as u64 + 1).sum())?;
    let order = order(rows);
    let is_cheap = order.as_ref().is_some_and(|order| order.multiplications <= FEW_MULTIPLICATIONS);
    let iterated = if is_cheap { None } else { krylov::solve(rows, constants, budget)? };
    let solution = match (iterated, order) {
        (Some(solution), _) => solution,
        (None, Some(order)) if order.multiplications <= MOST_MULTIPLICATIONS => {
            by_factoring(rows, constants, &order.places)
        }
        (None, _) => {
            let values = linear::solve(&Real::default(), rows.to_vec(), constants.to_vec(), budget)?;
            if values.iter().all(|value| value.is_finite()) { Solution::Finite(values) } else { Solution::Diverges }
        }
    };
    match solution {
        Solution::Finite(values) if values.iter().any(|value| !value.is_finite()) => Err(Stop::Size),
        solution => Ok(solution),
    }
}

/// An order of pivots that keeps the factors sparse.
struct Order {
    /// By unknown.
    places: Vec<usize>,
    /// What factoring takes at most.
    multiplications: f64,
}

fn order(rows: &[Row<f64>]) -> Option<Order> {
    if rows.len() <= ALWAYS_DENSE {
        return Some(Order { places: (0..rows.len()).collect(), multiplications: rows.len().pow(3) as f64 });
    }
    if rows.iter().map(|row| row.len() + 1).sum::<usize>() > MOST_ENTRIES_ORDERED {
        return None;
    }
    let matrix = transposed_difference(rows, &(0..rows.len()).collect::<Vec<_>>());
    let symmetric = rsparse::add(&matrix, &rsparse::transpose(&matrix), 1.0, 1.0);
    let analysis = rsparse::schol(&symmetric, 0);
    let multiplications: f64 = analysis.cp.windows(2).map(|ends| ((ends[1] - ends[0]) as f64).powi(2)).sum();
    Some(Order { places: analysis.pinv?.into_iter().map(|place| place as usize).collect(), multiplications })
}

/// (I − A)ᵀ with the unknowns moved to `places`. The library stores columns, which are thus the rows of I − A.
fn transposed_difference(rows: &[Row<f64>], places: &[usize]) -> Sprs<f64> {
    let mut order = vec![0; rows.len()];
    places.iter().enumerate().for_each(|(unknown, &place)| order[place] = unknown);
    let mut matrix = Sprs { nzmax: 0, m: rows.len(), n: rows.len(), p: vec![0], i: Vec::new(), x: Vec::new() };
    for unknown in order {
        matrix.i.push(places[unknown]);
        matrix.x.push(1.0 - rows[unknown].get(&unknown).unwrap_or(&0.0));
        for (&other, entry) in rows[unknown].iter().filter(|(other, _)| **other != unknown) {
            matrix.i.push(places[other]);
            matrix.x.push(-entry);
        }
        matrix.p.push(matrix.i.len() as isize);
    }
    matrix.nzmax = matrix.i.len();
    matrix
}

/// LU with the pivots on the diagonal, which is stable here. They are all positive iff the series converges.
fn by_factoring(rows: &[Row<f64>], constants: &[f64], places: &[usize]) -> Solution {
    let matrix = transposed_difference(rows, places);
    let mut analysis = rsparse::sqr(&matrix, -1, false);
    let Ok(factors) = rsparse::lu(&matrix, &mut analysis, 0.0) else { return Solution::Singular };
    let mut pivots = factors.u.p[1..].iter().map(|&end| factors.u.x[end as usize - 1]);
    if let Some(pivot) = pivots.find(|pivot| pivot.is_nan() || *pivot <= LEAST_PIVOT) {
        return if pivot >= -LEAST_PIVOT { Solution::Singular } else { Solution::Diverges };
    }
    let mut values = vec![0.0; rows.len()];
    places.iter().zip(constants).for_each(|(&place, &constant)| values[place] = constant);
    rsparse::utsolve(&factors.u, &mut values);
    rsparse::ltsolve(&factors.l, &mut values);
    Solution::Finite(places.iter().map(|&place| values[place]).collect())
}
