//! Solves a grammar as a system of polynomial equations over a commutative semiring.

mod best;
mod evaluate;
mod exact;
mod expression;
mod iterates;
pub(crate) mod linear;
pub(crate) mod newton;
pub mod probability;
mod real;
pub(crate) mod semiring;
mod series;
pub(crate) mod system;
mod valuation;
mod why;

pub use evaluate::{Evaluation, Value, evaluate};
pub use expression::Node;
pub use iterates::{Iterate, iterates};
pub use series::{Expression, Part, series};
pub use valuation::{Domain, Error, Number, Valuation};
