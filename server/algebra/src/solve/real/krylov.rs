//! The generalised conjugate residual method, for matrices whose LU factors would be dense.
//!
//! Such matrices mix well, so few of their eigenvalues are near one and the method needs few steps.

use cfg_lsp_grammar::{Budget, Stop};

use super::LEAST_PIVOT;
use super::sparse::Solution;
use crate::solve::linear::Row;

/// Each step keeps two vectors and goes through all earlier ones, so the cost grows with the square of this.
const MOST_STEPS: usize = 120;
/// The scales only need the right order of magnitude.
const SCALING_SWEEPS: usize = 6;
/// A negative entry smaller than this share of the largest entry is rounding error.
const NOISE: f64 = 1e-9;

/// Solves x = `rows`·x + `constants`, or gives up.
pub(super) fn solve(rows: &[Row<f64>], constants: &[f64], budget: &Budget) -> Result<Option<Solution>, Stop> {
    let rows: Vec<Vec<(usize, f64)>> = rows.iter().map(|row| row.iter().map(|(&at, &x)| (at, x)).collect()).collect();
    let entries: u64 = rows.iter().map(|row| row.len() as u64 + 1).sum();
    let apply = |row: &[(usize, f64)], vector: &[f64]| row.iter().map(|&(at, x)| x * vector[at]).sum::<f64>();

    // Each unknown is measured against an estimate of itself, so that small ones are as accurate as large ones.
    let mut scales = constants.to_vec();
    for _ in 0..SCALING_SWEEPS {
        budget.spend(entries)?;
        scales = rows.iter().zip(constants).map(|(row, constant)| apply(row, &scales) + constant).collect();
    }
    let least = scales.iter().copied().filter(|&scale| scale > 0.0).fold(f64::MAX, f64::min);
    scales.iter_mut().for_each(|scale| *scale = scale.max(least));

    let mut residual: Vec<f64> = constants.iter().zip(&scales).map(|(constant, scale)| constant / scale).collect();
    let mut solution = vec![0.0; rows.len()];
    let mut history: Vec<(Vec<f64>, Vec<f64>)> = Vec::new();
    while norm(&residual) > f64::EPSILON * norm(&solution) {
        budget.spend(entries + (history.len() * rows.len()) as u64)?;
        let mut direction = residual.clone();
        let unscaled: Vec<f64> = direction.iter().zip(&scales).map(|(entry, scale)| entry * scale).collect();
        let mut image: Vec<f64> =
            (0..rows.len()).map(|at| direction[at] - apply(&rows[at], &unscaled) / scales[at]).collect();
        for (earlier_direction, earlier_image) in &history {
            let overlap = dot(&image, earlier_image);
            add_multiple(&mut image, -overlap, earlier_image);
            add_multiple(&mut direction, -overlap, earlier_direction);
        }
        let length = norm(&image);
        if history.len() == MOST_STEPS || !length.is_normal() {
            return Ok(None);
        }
        image.iter_mut().chain(&mut direction).for_each(|entry| *entry /= length);
        history.push((direction, image));
        // Only the newest direction matters in exact arithmetic. Rounding leaves traces along the others.
        for (direction, image) in history.iter().rev() {
            let distance = dot(&residual, image);
            add_multiple(&mut solution, distance, direction);
            add_multiple(&mut residual, -distance, image);
        }
    }
    if solution.iter().chain(&scales).any(|entry| !entry.is_finite()) {
        return Ok(None);
    }
    let largest = solution.iter().fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
    Ok(Some(if largest * LEAST_PIVOT > 1.0 {
        Solution::Singular
    } else if solution.iter().any(|&entry| entry < -NOISE * largest) {
        Solution::Diverges
    } else {
        Solution::Finite(solution.iter().zip(&scales).map(|(entry, scale)| entry.max(0.0) * scale).collect())
    }))
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

fn norm(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}

fn add_multiple(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(entry, more)| *entry += factor * more);
}
