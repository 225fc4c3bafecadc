//! Reads and prints the notations of context-free grammar files.

pub mod print;
