//! Random words, and words that use every production. A class is one terminal here, and an empty one is never used.

mod by_length;
mod sampler;

pub use by_length::ByLength;
pub use sampler::{LONGEST_SAMPLE, Sample, Sampler, cover};

use num_traits::Zero;

use crate::{CharSet, Grammar, Production};

fn can_be_drawn(grammar: &Grammar, production: Production<'_>, by_weights: bool) -> bool {
    let is_weightless = by_weights && production.weight.is_some_and(|weight| weight.is_zero());
    !(is_weightless || production.terminals().any(|term| grammar.class(term).is_some_and(CharSet::is_empty)))
}
