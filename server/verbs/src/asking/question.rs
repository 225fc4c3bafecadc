use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Failure, Input, Report};

/// A verb is its options: one struct, which clap fills from flags and serde from a command's argument.
///
/// The struct's doc comment is the verb's line of help, and each field's is that of its flag.
pub trait Question: clap::Args + DeserializeOwned {
    const DECLARATION: Declaration;

    /// Serialised, it is what `--json` prints.
    type Answer: Serialize;

    fn answer(&self, input: Input<'_>) -> Result<Report<Self::Answer>, Failure>;
}

/// Any question, with its answer as JSON.
pub trait Verb {
    fn run(&self, input: Input<'_>) -> Result<Report, Failure>;
}

impl<Q: Question> Verb for Q {
    fn run(&self, input: Input<'_>) -> Result<Report, Failure> {
        self.answer(input)?.into_json()
    }
}

/// What the command line, the server and the editors need to know of a verb besides its options.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Declaration {
    /// Of the subcommand, and after `cfg-lsp.` of the server's command.
    pub name: &'static str,
    /// Its entry in an editor's menu.
    pub title: &'static str,
    /// What an editor asks for before it runs the verb, in order.
    pub prompts: &'static [Prompt],
    /// Whether an editor runs it on the variable at the cursor rather than on the start.
    pub at_cursor: bool,
    /// Whether an editor may run it with broken alternatives left out. Verbs that give exact figures refuse.
    pub tolerates_errors: bool,
}

impl Declaration {
    pub(crate) const fn new(name: &'static str, title: &'static str) -> Self {
        Self { name, title, prompts: &[], at_cursor: false, tolerates_errors: false }
    }

    pub(crate) const fn asking(self, prompts: &'static [Prompt]) -> Self {
        Self { prompts, ..self }
    }

    pub(crate) const fn at_cursor(self) -> Self {
        Self { at_cursor: true, ..self }
    }

    pub(crate) const fn tolerant(self) -> Self {
        Self { tolerates_errors: true, ..self }
    }
}

/// How an editor asks for one option.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct Prompt {
    /// In the command's argument.
    pub key: &'static str,
    pub text: &'static str,
    /// Values to offer, the usual one first. An option with a fixed list of values needs none.
    pub suggestions: &'static [&'static str],
}

impl Prompt {
    pub(crate) const fn new(key: &'static str, text: &'static str, suggestions: &'static [&'static str]) -> Self {
        Self { key, text, suggestions }
    }
}
