//! Finding one's way round a grammar. All of it works from the source map, so syntax errors do not stop it.

mod calls;
mod completion;
#[cfg(test)]
mod format_tests;
mod highlighting;
mod references;
mod rename;
mod structure;
#[cfg(test)]
mod tests;

pub use calls::{callees, callers};
pub use completion::{Completion, CompletionKind, best_completions, completions};
pub use highlighting::{Highlight, HighlightKind, highlights};
pub use references::{definitions, references};
pub use rename::{prepare_rename, rename};
pub use structure::{Entry, Fold, folds, matches_query, outline, selections};
