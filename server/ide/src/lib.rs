//! What cfg-lsp says and does about a grammar file, as plain data and byte offsets.

pub mod datalog;
mod display;
mod trees;
pub mod verbs;
