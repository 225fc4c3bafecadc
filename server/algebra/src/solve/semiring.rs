use cfg_lsp_grammar::{Budget, Stop};

use super::linear::{self, Row};

/// A commutative semiring with infinite sums. `self` holds what the operations need, such as a bound or a budget.
pub(crate) trait Semiring {
    type Value: Clone;

    fn zero(&self) -> Self::Value;

    fn one(&self) -> Self::Value;

    fn is_zero(&self, value: &Self::Value) -> bool;

    fn add(&self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value, Stop>;

    fn mul(&self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value, Stop>;

    /// 1 + v + v² + …
    fn star(&self, value: &Self::Value) -> Result<Self::Value, Stop>;

    /// `increment` without parts that `known` saturates: adding either to `known` gives the same sum.
    fn unsaturated(&self, increment: Self::Value, _known: &Self::Value) -> Result<Self::Value, Stop> {
        Ok(increment)
    }

    /// The least solution of x = `rows`·x + `constants`. Some semirings have a faster way than elimination.
    fn solve_linear(
        &self,
        rows: Vec<Row<Self::Value>>,
        constants: Vec<Self::Value>,
        budget: &Budget,
    ) -> Result<Vec<Self::Value>, Stop>
    where
        Self: Sized,
    {
        linear::solve(self, rows, constants, budget)
    }

    /// `total += more`, with no work where either is zero.
    fn accumulate(&self, total: &mut Self::Value, more: Self::Value) -> Result<(), Stop> {
        if !self.is_zero(&more) {
            *total = if self.is_zero(total) { more } else { self.add(total, &more)? };
        }
        Ok(())
    }

    /// The product, with no work where either is zero.
    fn times(&self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value, Stop> {
        if self.is_zero(left) || self.is_zero(right) { Ok(self.zero()) } else { self.mul(left, right) }
    }
}

/// The paper's bound where k = k + 1: n + ⌈log₂ log₂ k⌉ + 1 rounds solve n variables.
pub(crate) fn rounds_when_collapsed(variables: usize, k: u64) -> usize {
    let ceiling_log = |value: u64| u64::from(value.saturating_sub(1).checked_ilog2().map_or(0, |log| log + 1));
    variables + ceiling_log(ceiling_log(k)) as usize + 1
}
