//! What cfg-lsp says and does about a grammar file, as plain data and byte offsets.

mod action;
pub mod actions;
mod analysis;
mod claim;
mod code;
mod diagnostic;
pub mod diagnostics;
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

pub use analysis::{Analysis, File};
pub use cfg_lsp_verbs as verbs;
pub use cfg_lsp_verbs::datalog;
use cfg_lsp_verbs::show::display;
pub use claim::Claim;
pub use edit::Edit;
pub use settings::Settings;
