//! Questions about words: which ones a variable derives, and by which trees.

mod infinite;
mod lookahead;
mod tree;

pub use infinite::infinitely_ambiguous;
pub use lookahead::{Follow, first, follow, left_recursion};
pub use tree::{Node, NodeId, Tree};
