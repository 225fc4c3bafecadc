//! The notations of `.cfg` files: NLTK, textbook, yacc-like, BNF and EBNF, told apart by the text alone.
//!
//! `blocks` keeps the tokens up to date, and `reading` takes them through the other steps: `dialects` mends them,
//! `layout` and `statements` group them into rules, `lower` gives the rules their meaning, and `nets` looks the result over.

pub(crate) mod blocks;
pub(super) mod classes;
mod dialects;
pub(super) mod foreign;
mod layout;
mod lower;
pub(crate) mod names;
pub(super) mod nets;
mod primes;
pub(crate) mod reader;
pub(crate) mod reading;
mod recognise;
mod statements;
#[cfg(test)]
mod tests;
pub(crate) mod tokens;
mod treebank;
pub(crate) mod write;

/// A block of this size is parsed in about a tenth of a millisecond.
pub(crate) const BLOCK_BYTES: usize = 1 << 10;
/// A section of this size is lowered as quickly, and a large file has only hundreds of them to go through.
pub(crate) const SECTION_TOKENS: usize = 512;
