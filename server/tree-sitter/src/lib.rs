//! The tree-sitter parser for context-free grammar files.
//!
//! `src/parser.c` is generated from `grammar.js` by `tree-sitter generate`.

#![allow(unsafe_code, reason = "the parser is C")]

use tree_sitter_language::LanguageFn;

unsafe extern "C" {
    fn tree_sitter_cfgrammar() -> *const ();
}

// SAFETY: the function is the one that tree-sitter generated.
pub const LANGUAGE: LanguageFn = unsafe { LanguageFn::from_raw(tree_sitter_cfgrammar) };
