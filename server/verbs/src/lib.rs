//! Questions about a context-free grammar.

mod asking;
pub mod datalog;
#[doc(hidden)]
pub mod show;
pub mod trial;
mod verbs;

pub use asking::{Declaration, Entry, Failure, Files, Input, Language, Prompt, Question, Report, Verb};
pub use show::trees::{Tree, TreeNode};
pub use verbs::*;
