//! Questions about words: which ones a variable derives, and by which trees.

mod ambiguity;
mod atoms;
mod circuit;
mod count;
pub(crate) mod differing;
mod dimension;
mod distances;
pub(crate) mod glimpse;
mod infinite;
mod length_table;
mod lookahead;
mod magnitude;
mod parsing;
pub(crate) mod probes;
mod sampling;
mod shortest;
pub(crate) mod shrink;
mod through;
mod tree;
pub(crate) mod tree_sums;
mod vector;
mod word_sets;

pub(crate) use ambiguity::locally_ambiguous_word;
pub use ambiguity::{Ambiguity, shortest_ambiguous_word};
pub use atoms::{Atoms, Letters, only_character};
pub use count::TreeCount;
pub use dimension::up_to_dimension;
pub use infinite::{infinitely_ambiguous, infinitely_ambiguous_within};
pub use lookahead::{Follow, first, follow, left_recursion};
pub use magnitude::Magnitude;
pub use parsing::{Likelihood, Parse, Parser, Trees, count_word, parse};
pub use sampling::{ByLength, LONGEST_SAMPLE, Sample, Sampler, cover};
pub use shortest::{Remainder, ShortestWords, shortest_words};
pub use tree::{Node, NodeId, Tree};
pub use vector::count_vector;

/// The searches for shortest and for ambiguous words look no further than this many terminals.
pub const LONGEST_WORD: usize = 1000;
