//! Newton's rounds on a whole grammar, for as long as floating point can follow them.
//!
//! Near a double root, rounding error grows until a round leaps past the least solution, or to ∞.

use cfg_lsp_grammar::{Budget, Grammar, Stop};

use super::{Real, valued_solution};
use crate::solve::newton::Newton;
use crate::solve::valuation::Valuation;

/// Towards a double root a round gains one bit, so these are safe without the cost of finding the least solution.
const UNWATCHED_ROUNDS: u64 = 8;
/// Rounds rise to the least solution, so one that passes it by more than rounding explains is spoilt.
const OVERSHOOT: f64 = 1e-12;

pub(in crate::solve) struct Rounds<'a> {
    valuation: &'a Valuation<'a>,
    grammar: &'a Grammar,
    budget: &'a Budget,
    newton: Newton<'a, Real>,
    unknowns: Vec<usize>,
    /// The least solution, once it is needed.
    limits: Vec<f64>,
    /// By variable, after `done` rounds.
    pub(in crate::solve) values: Vec<f64>,
    pub(in crate::solve) done: u64,
    /// Whether rounding spoilt the next round.
    pub(in crate::solve) spoilt: bool,
}

impl<'a> Rounds<'a> {
    /// Steps shrink until they underflow, which is no loss, so they get a semiring apart from the `inputs`.
    pub(in crate::solve) fn new(
        steps: &'a Real,
        inputs: &Real,
        valuation: &'a Valuation<'a>,
        grammar: &'a Grammar,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let (newton, unknowns) = Newton::on_grammar(steps, grammar, valuation.coefficients(inputs, budget), budget)?;
        let values = vec![0.0; unknowns.len()];
        Ok(Self { valuation, grammar, budget, newton, unknowns, limits: Vec::new(), values, done: 0, spoilt: false })
    }

    /// Does a round, and tells whether that changed a value.
    pub(in crate::solve) fn advance(&mut self) -> Result<bool, Stop> {
        if self.done == UNWATCHED_ROUNDS {
            self.limits = match valued_solution(&Real::default(), self.valuation, self.grammar, self.budget) {
                Err(Stop::Size) => Vec::new(),
                solved => solved?.values,
            };
        }
        self.newton.advance(self.budget)?;
        let next: Vec<f64> = self.unknowns.iter().map(|&unknown| self.newton.values[unknown]).collect();
        self.spoilt = next.iter().zip(&self.limits).any(|(value, limit)| *value > limit * (1.0 + OVERSHOOT));
        if self.spoilt || next == self.values {
            return Ok(false);
        }
        (self.values, self.done) = (next, self.done + 1);
        Ok(true)
    }
}
