//! One entry of the menu of code actions.

use serde_json::Value;

use crate::Edit;
use crate::diagnostic::Diagnostic;

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Action {
    pub title: String,
    pub kind: Kind,
    pub effect: Effect,
    /// The diagnostic that it mends.
    pub fixes: Option<Diagnostic>,
    pub is_preferred: bool,
    pub(crate) is_minor: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    QuickFix,
    Extract,
    Inline,
    Rewrite,
    /// It shows something and changes nothing.
    Show,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    Edits(Vec<Edit>),
    /// The command `cfg-lsp.<verb>`. The server adds the document's `uri` and `version` to the argument.
    Command {
        verb: &'static str,
        argument: Value,
    },
}

impl Action {
    pub(crate) fn new(title: impl Into<String>, kind: Kind, effect: Effect) -> Self {
        Self { title: title.into(), kind, effect, fixes: None, is_preferred: false, is_minor: false }
    }

    /// Whether the short menu leaves it to its last entry.
    pub fn is_minor(&self) -> bool {
        self.is_minor
    }

    pub(crate) fn minor(self) -> Self {
        Self { is_minor: true, ..self }
    }

    pub(crate) fn command(title: impl Into<String>, kind: Kind, verb: &'static str, argument: Value) -> Self {
        Self::new(title, kind, Effect::Command { verb, argument })
    }
}
