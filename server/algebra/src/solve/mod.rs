//! Solves a grammar as a system of polynomial equations over a commutative semiring.
//!
//! `semiring`, `system`, `linear` and `newton` are the general method. `best`, `exact`, `real`, `why` and `expression`
//! are semirings, each with its shortcuts. `evaluate`, `iterates`, `series` and `probability` give the answers.

mod best;
mod evaluate;
mod exact;
mod expression;
mod iterates;
mod linear;
mod newton;
pub mod probability;
mod real;
pub(crate) mod semiring;
mod series;
mod system;
mod valuation;
mod why;

pub use evaluate::{Evaluation, Value, evaluate};
pub use expression::Node;
pub use iterates::{Iterate, iterates};
pub use series::{Expression, Part, series};
pub use valuation::{Domain, Error, Number, Valuation};
