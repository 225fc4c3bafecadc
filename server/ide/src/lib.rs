//! What cfg-lsp says and does about a grammar file, as plain data and byte offsets.

mod display;
pub mod verbs;
