//! Small grammars for tests, and slow answers about them taken straight from the definitions.

mod brute_force;
mod edits;
mod notation;
mod random;
mod weights;

pub use brute_force::{vector_counts, word_counts, word_counts_up_to_dimension};
pub use edits::{mutated, refactored};
pub use notation::{grammar, show};
pub use random::{Shape, random_grammar, random_reduced_grammar};
pub use weights::{are_close, word_weights};
