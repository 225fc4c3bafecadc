//! Words against a grammar: a [`Parser`] fills a chart, which leaves [`Trees`] to be asked about.

mod agenda;
mod chart;
mod derivations;
mod forest;
mod gate_sets;
mod parse;
mod parser;
mod rotation;
mod trees;

pub use parse::Parse;
pub use parser::{Parser, count_word, parse};
pub use trees::{Likelihood, Trees};
