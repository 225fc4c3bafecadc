//! What cfg-lsp says and does about a grammar file, as plain data and byte offsets.

pub mod actions;
mod analysis;
pub mod datalog;
pub mod diagnostics;
mod display;
mod edit;
mod fixes;
#[cfg(test)]
mod fixture;
pub mod format;
pub mod hints;
pub mod hover;
mod lines;
pub mod navigation;
pub mod refactor;
mod settings;
mod trees;
pub mod verbs;

pub use analysis::{Analysis, File};
pub use edit::Edit;
pub use settings::Settings;
