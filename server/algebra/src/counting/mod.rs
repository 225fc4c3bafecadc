//! Exact counts of trees, and linear laws that the counts of terminals obey.

mod invariants;
mod sparse;
mod totals;

pub use invariants::{Equation, Invariants, invariants};
pub use totals::{Total, TreeTotals};
