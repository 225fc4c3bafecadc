//! Deterministic parsers: their tables, their conflicts, and words that show each conflict.

mod parser;

pub use parser::Parser;
