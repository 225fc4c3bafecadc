//! Questions about a context-free grammar: read a text, ask a verb, and get a typed answer.
//!
//! ```
//! use cfg_lsp_verbs::{Analyze, Document, Parikh, parikh::Image};
//!
//! let catalan = Document::read("S -> S S | 'a'")?;
//!
//! let summary = catalan.ask(&Analyze::default())?.data;
//! assert!(summary.variable("S").is_some_and(|s| s.expansive));
//!
//! let report = catalan.ask(&Parikh::new(3))?;
//! assert!(report.text.contains("a + a² + 2a³ + 3·a⁴a*"));
//! assert!(matches!(report.data, Image::Flat(image) if image.terms.len() == 4));
//! # Ok::<(), cfg_lsp_verbs::Failure>(())
//! ```
//!
//! Each verb of the command line is a struct of options that implements [`Question`], and its module holds the types
//! of its answer. A [`Report`] has that answer as `data`, and as `text` for people. This crate reads no file and starts
//! no thread, and reads the clock only for a [`Budget`] with a limit on time or memory.
//!
//! # Glossary
//!
//! | Word | Meaning |
//! |---|---|
//! | Variable, terminal | The two kinds of symbol. A variable is also called a nonterminal |
//! | Production | One *head* with one *body*. A *rule* in a file holds a production for each alternative |
//! | Start | The variable whose words are the language |
//! | Word | A sequence of terminals |
//! | Tree | A derivation tree. A word with two is *ambiguous* |
//! | Helper | A variable that stands for an EBNF construct such as `item*` |
//! | Dimension | How deeply a tree branches: the height of the largest perfect binary tree within it |
//! | Index | The most variables that a derivation has pending at once |
//! | Expansive | Of a variable that derives two copies of itself, and so has trees of every dimension |
//! | Unfolding, G^≤k | The grammar of the trees of dimension at most k |
//! | Parikh vector | How often each terminal occurs in a word |
//! | Parikh image mod k | The number of trees of each Parikh vector, with counts stopped at k |
//! | Component | Variables that all lead to one another |

mod asking;
pub mod datalog;
#[doc(hidden)]
pub mod show;
#[doc(hidden)]
pub mod trial;
mod verbs;

pub use asking::{
    Declaration, Document, Entry, Failure, Files, Input, Language, Prompt, Question, Report, Verb, variable_named,
};
pub use cfg_lsp_grammar::{Budget, Stop};
pub use show::trees::{Tree, TreeNode};
pub use verbs::*;
