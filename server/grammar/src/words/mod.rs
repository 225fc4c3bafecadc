//! Questions about words: which ones a variable derives, and by which trees.

mod ambiguity;
mod atoms;
mod circuit;
mod count;
mod dimension;
mod distances;
mod infinite;
mod lookahead;
mod magnitude;
mod parsing;
mod sampling;
mod shortest;
mod tree;
mod vector;
mod word_sets;

pub use ambiguity::{Ambiguity, shortest_ambiguous_word};
pub use atoms::{Atoms, Letters, only_character};
pub use count::TreeCount;
pub use dimension::up_to_dimension;
pub use infinite::infinitely_ambiguous;
pub use lookahead::{Follow, first, follow, left_recursion};
pub use magnitude::Magnitude;
pub use parsing::{Likelihood, Parse, Parser, Trees, count_word, parse};
pub use sampling::{ByLength, LONGEST_SAMPLE, Sample, Sampler, cover};
pub use shortest::{Remainder, ShortestWords, shortest_words};
pub use tree::{Node, NodeId, Tree};
pub use vector::count_vector;

/// The searches for shortest and for ambiguous words look no further than this many terminals.
pub const LONGEST_WORD: usize = 1000;
