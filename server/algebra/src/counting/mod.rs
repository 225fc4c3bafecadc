//! Exact counts of trees, and linear laws that the counts of terminals obey.

mod bounds;
mod contexts;
mod inequalities;
mod invariants;
mod ranges;
mod sparse;
mod totals;
mod word_classes;

pub use bounds::TerminalBounds;
pub(crate) use contexts::Contexts;
pub use contexts::LONGEST_EXAMPLE;
pub use inequalities::Inequalities;
pub use invariants::{Equation, Invariants, invariants};
pub use ranges::{Cheapest, Ranges};
pub use totals::{Total, TreeTotals};
pub(crate) use word_classes::word_classes;
