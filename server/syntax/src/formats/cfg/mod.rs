//! The notations of `.cfg` files: NLTK, textbook, yacc-like, BNF and EBNF, told apart by the text alone.

pub(crate) mod blocks;
pub(crate) mod classes;
pub(crate) mod layout;
pub(crate) mod lower;
pub(crate) mod names;
pub(crate) mod primes;
pub(crate) mod recognise;
pub(crate) mod statements;
#[cfg(test)]
mod tests;
pub(crate) mod tokens;
pub(crate) mod treebank;
pub(crate) mod write;
