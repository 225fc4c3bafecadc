//! What every verb is given, what it declares, and what it gives back.

mod document;
mod entry;
pub(crate) mod fidelity;
mod input;
pub(crate) mod json;
mod question;
mod reading;
pub(crate) mod refusals;
mod report;
pub(crate) mod spelling;

pub use document::Document;
pub use entry::Entry;
pub use input::{Files, Input};
pub use question::{Declaration, Prompt, Question, Verb};
pub use reading::variable_named;
pub use report::{Failure, Language, Report};
