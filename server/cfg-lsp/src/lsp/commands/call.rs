//! One command on one state of a grammar. This runs on a worker.

use std::path::PathBuf;

use cfg_lsp_grammar::{Budget, Stop, Var};
use cfg_lsp_ide::{Claim, Edit, refactor};
use cfg_lsp_syntax::Span;
use cfg_lsp_verbs::{Analyze, Entry, Failure, Input, Question, Report, Unfold};
use lsp_types::{CodeAction, Position, Url, WorkspaceEdit};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};

use crate::files;
use crate::lsp::features::actions;
use crate::lsp::features::editing::workspace_edit;
use crate::lsp::session::{Context, failed};
use crate::lsp::uris;

type Handler = fn(&Call<'_>) -> Result<Outcome>;

/// The commands on a grammar that are no verb of their own.
pub(super) const OTHERS: [(&str, Handler); 5] =
    [("summary", summary), ("refactor", apply_refactor), ("locate", locate), ("more", more), ("claim", keep_claim)];

/// The keys that every command's argument may have.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Common {
    pub(super) uri: Url,
    pub(super) present: Option<bool>,
    pub(super) timeout: Option<f64>,
    /// The version that an action was offered for.
    version: Option<i32>,
    variable: Option<String>,
    position: Option<Position>,
    in_place: Option<bool>,
    undefined: Option<Undefined>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
enum Undefined {
    Terminal,
}

pub(super) struct Call<'a> {
    pub(super) context: Context<'a>,
    pub(super) common: &'a Common,
    pub(super) argument: &'a Value,
    pub(super) budget: &'a Budget,
}

pub(super) enum Outcome {
    /// The caveat says what the report leaves out.
    Report {
        report: Report,
        caveat: Option<String>,
    },
    Edit(WorkspaceEdit),
    /// Why an edit cannot be made. That is an answer, not a fault of the request.
    Declined(String),
    Choices(Vec<CodeAction>),
    Value(Value),
}

pub(super) fn options<T: DeserializeOwned>(argument: &Value) -> Result<T> {
    T::deserialize(argument).map_err(bad_argument)
}

fn bad_argument(error: serde_json::Error) -> Error {
    Error::invalid_params(format!("in the command's argument: {error}"))
}

pub(super) fn error(failure: Failure) -> Error {
    match failure {
        Failure::Stopped(Stop::Cancelled) => Error::request_cancelled(),
        Failure::Stopped(Stop::Time) => failed(format!("{failure}; the setting `cfg-lsp.timeout` gives it longer")),
        _ => failed(failure.to_string()),
    }
}

impl Call<'_> {
    pub(super) fn run(&self, name: &str) -> Result<Outcome> {
        match OTHERS.iter().find(|&&(other, _)| other == name) {
            Some((_, handler)) => handler(self),
            None if name == Unfold::DECLARATION.name && self.common.in_place == Some(true) => unfold_in_place(self),
            None => self.ask(name),
        }
    }

    fn ask(&self, name: &str) -> Result<Outcome> {
        let entry = Entry::named(name).ok_or_else(Error::internal_error)?;
        if !entry.declaration.tolerates_errors {
            self.refuse_errors()?;
        }
        let verb = (entry.from_json)(self.argument).map_err(bad_argument)?;
        let reread = self.common.undefined.as_ref().map(|_| self.context.analysis.with_undefined_as_terminals());
        let analysis = reread.as_ref().unwrap_or(self.context.analysis);
        let call = Call { context: Context { analysis, ..self.context }, ..*self };
        let uri = self.context.uri;
        let load = |name: &str| load_beside(uri, name);
        let run = |input: Input<'_>| {
            let input = input.named("the document").with_files(&load).with_undefined_as_terminals(reread.is_some());
            verb.run(input.patiently(self.common.timeout.is_some()))
        };
        let report = analysis.with_input(call.focus()?, self.budget, run).map_err(error)?;
        let caveat = |line| format!("Alternatives with syntax errors are left out; the first is on line {line}.");
        Ok(Outcome::Report { report, caveat: self.first_error().map(caveat) })
    }

    fn focus(&self) -> Result<Option<Var>> {
        let Context { analysis, positions, .. } = self.context;
        match (&self.common.variable, self.common.position) {
            (Some(name), _) => analysis.variable(name).map(Some).map_err(error),
            (None, position) => {
                Ok(position.and_then(|position| analysis.source().variable_at(positions.offset(position))))
            }
        }
    }

    /// The line of the first syntax error, from 1.
    fn first_error(&self) -> Option<u32> {
        let Context { analysis, positions, .. } = self.context;
        analysis.source().problems.first().map(|problem| positions.position(problem.span.start()).line + 1)
    }

    fn refuse_errors(&self) -> Result<()> {
        self.first_error().map_or(Ok(()), |line| Err(failed(format!("mend the syntax error on line {line} first"))))
    }

    /// For an argument that holds offsets into the text.
    fn refuse_other_versions(&self) -> Result<()> {
        match self.common.version.is_some_and(|version| version != self.context.version) {
            true => Err(failed("the file has changed since this was offered; ask for it again")),
            false => Ok(()),
        }
    }

    fn edit(&self, edits: std::result::Result<Vec<Edit>, Failure>) -> Result<Outcome> {
        match edits {
            Ok(edits) => Ok(Outcome::Edit(workspace_edit(self.context, edits))),
            Err(Failure::Invalid(reason) | Failure::Limit(reason)) => Ok(Outcome::Declined(reason)),
            Err(failure) => Err(error(failure)),
        }
    }
}

/// The saved text of a file that an option names, relative to the document.
fn load_beside(document: &Url, name: &str) -> std::result::Result<String, Failure> {
    let folder = uris::path_of(document).and_then(|path| path.parent().map(PathBuf::from));
    // Joined to a folder, `-` is no longer standard input, which carries the protocol.
    let path = folder.unwrap_or_else(|| ".".into()).join(name);
    files::load(&path).map(|(text, _)| text).map_err(|error| Failure::Invalid(format!("{name}: {error}")))
}

fn summary(call: &Call<'_>) -> Result<Outcome> {
    call.ask(Analyze::DECLARATION.name)
}

fn unfold_in_place(call: &Call<'_>) -> Result<Outcome> {
    call.refuse_errors()?;
    let (analysis, options) = (call.context.analysis, options(call.argument)?);
    call.edit(
        analysis.with_input(call.focus()?, call.budget, |input| refactor::unfold_in_place(analysis, &options, input)),
    )
}

fn apply_refactor(call: &Call<'_>) -> Result<Outcome> {
    call.refuse_other_versions()?;
    call.edit(refactor::apply(call.context.analysis, &options(call.argument)?, call.budget))
}

fn keep_claim(call: &Call<'_>) -> Result<Outcome> {
    call.edit(options::<Claim>(call.argument)?.edits(call.context.analysis))
}

fn locate(call: &Call<'_>) -> Result<Outcome> {
    let Context { analysis, positions, .. } = call.context;
    let place = |var| json!({"variable": analysis.grammar().name(var), "range": positions.range(analysis.source().definition(var))});
    Ok(Outcome::Value(call.focus().ok().flatten().map(place).unwrap_or_default()))
}

fn more(call: &Call<'_>) -> Result<Outcome> {
    #[derive(Deserialize)]
    struct Selection {
        from: usize,
        to: usize,
    }
    call.refuse_other_versions()?;
    let Selection { from, to } = options(call.argument)?;
    if from > to || call.context.positions.rope.get_byte_slice(from..to).is_none() {
        return Err(Error::invalid_params(format!("bytes {from} to {to} are not a part of the text")));
    }
    Ok(Outcome::Choices(actions::more(call.context, Span::new(from, to))))
}
