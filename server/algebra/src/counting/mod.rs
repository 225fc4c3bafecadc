//! Exact counts of trees, and linear laws that the counts of terminals obey.

mod contexts;
mod invariants;
mod ranges;
mod sparse;
mod totals;

pub use contexts::LONGEST_EXAMPLE;
pub use invariants::{Equation, Invariants, invariants};
pub use ranges::{Cheapest, Ranges};
pub use totals::{Total, TreeTotals};
