//! A grammar's weights read as the probabilities with which a variable picks its productions.

mod rounding;
mod termination;

pub use rounding::unnormalised;
pub use termination::{Ending, Fate, Termination};
