//! What every verb is given, what it declares, and what it gives back.

mod entry;
mod input;
pub(crate) mod json;
mod question;
pub(crate) mod refusals;
mod report;
pub(crate) mod spelling;

pub use entry::Entry;
pub use input::{Files, Input};
pub use question::{Declaration, Prompt, Question, Verb};
pub use report::{Failure, Language, Report};
