//! Words against a grammar: a [`Parser`] fills a chart, which leaves a [`Trees`] to be asked about.

mod agenda;
mod chart;
mod derivations;
mod forest;
mod gate_sets;
mod parser;
mod rotation;
mod trees;

pub use parser::{Parse, Parser, count_word, parse};
pub use trees::{Likelihood, Trees};
