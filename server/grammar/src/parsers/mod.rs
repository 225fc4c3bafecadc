//! Deterministic parsers: their tables, their conflicts, and words that show each conflict.

mod classes;
mod conflicts;
mod explain;
mod ll;
mod lr;
mod parser;
mod rules;
mod sets;
mod storage;
mod table;

pub use classes::{count_conflicts, is_in_class};
pub use conflicts::{Cause, Conflict, Conflicts};
pub use explain::{Example, Explainer, Explanation, Fork, Kind};
pub use ll::left_recursions;
pub use parser::Parser;
pub use rules::{Item, Repeat};
pub use storage::MOST_MEGABYTES;
pub use table::{Action, Cell, Counts, Table};
