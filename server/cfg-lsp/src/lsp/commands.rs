//! `workspace/executeCommand`: the verbs, and the edits that are too slow to offer ready-made.

use std::sync::atomic::Ordering;

use cfg_lsp_grammar::{Budget, Stop, Var};
use cfg_lsp_ide::{Edit, Settings, datalog, refactor};
use cfg_lsp_verbs::{Analyze, Entry, Failure, Language, Question, Report, Unfold, VERBS};
use lsp_types::{ExecuteCommandParams, Position, Url, WorkspaceEdit};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};

use super::document::Snapshot;
use super::features::editing::workspace_edit;
use super::session::{Context, Session, failed, on_worker};
use super::{present, progress};

type Handler = fn(&Call<'_>) -> Result<Outcome>;

/// The commands on a grammar that are no verb of their own.
const OTHERS: [(&str, Handler); 3] = [("summary", summary), ("refactor", apply_refactor), ("locate", locate)];

/// The one verb whose document is no grammar.
const FROM_DATALOG: &str = "from-datalog";

pub(super) fn names() -> Vec<String> {
    let verbs = VERBS.iter().map(|entry| entry.declaration.name);
    verbs.chain(OTHERS.map(|(name, _)| name)).chain([FROM_DATALOG]).map(|verb| format!("cfg-lsp.{verb}")).collect()
}

/// The keys that every command's argument may have.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Common {
    uri: Url,
    /// The version that an action was offered for.
    version: Option<i32>,
    variable: Option<String>,
    position: Option<Position>,
    present: Option<bool>,
    timeout: Option<f64>,
    in_place: Option<bool>,
}

struct Call<'a> {
    context: Context<'a>,
    common: &'a Common,
    argument: &'a Value,
    budget: &'a Budget,
}

enum Outcome {
    /// The caveat says what the report leaves out.
    Report {
        report: Report,
        caveat: Option<String>,
    },
    Edit(WorkspaceEdit),
    Value(Value),
}

pub(super) async fn execute(session: &Session, params: ExecuteCommandParams) -> Result<Option<Value>> {
    let verb = params.command.strip_prefix("cfg-lsp.").unwrap_or_default();
    let entry = Entry::named(verb);
    let handler = OTHERS.iter().find(|&&(name, _)| name == verb).map(|&(_, handler)| handler);
    if entry.is_none() && handler.is_none() && verb != FROM_DATALOG {
        return Err(Error::invalid_params(format!("there is no command `{}`", params.command)));
    }
    let argument = params.arguments.into_iter().next().unwrap_or_else(|| json!({}));
    let common: Common = options(&argument)?;
    let time = match common.timeout {
        Some(seconds) => Settings::seconds(seconds)
            .ok_or_else(|| Error::invalid_params("`timeout` should be a positive number of seconds"))?,
        None => session.settings().timeout,
    };
    let (uri, is_presented) = (common.uri.clone(), common.present != Some(false));
    let Snapshot { rope, is_overtaken, .. } =
        session.snapshot(&uri).ok_or_else(|| failed(format!("{uri} is not open")))?;
    let (budget, _work) =
        progress::begin(session, format!("cfg-lsp {verb}"), params.work_done_progress_params.work_done_token, time);
    let outcome = match verb == FROM_DATALOG {
        false => {
            let run = move |context: Context<'_>| {
                let call = Call { context, common: &common, argument: &argument, budget: &budget };
                entry.map(|entry| ask(entry, &call)).or_else(|| Some(handler?(&call)))
            };
            session
                .query(uri, run)
                .await?
                .ok_or_else(|| failed("the document is not a grammar that cfg-lsp reads"))??
        }
        true => {
            let query =
                argument["query"].as_str().ok_or_else(|| Error::invalid_params("missing field `query`"))?.to_string();
            let grounded = on_worker(move || datalog::ground(&rope.to_string(), &query, &budget)).await?;
            Outcome::Report { report: grounded.map_err(error)?, caveat: None }
        }
    };
    match outcome {
        Outcome::Value(value) => Ok(Some(value)),
        // Not every client checks an edit's version.
        Outcome::Edit(_) if is_overtaken.load(Ordering::Relaxed) => {
            Err(failed("the file changed while the edit was being worked out; ask for it again"))
        }
        Outcome::Edit(edit) => apply(session, edit).await.map(|()| None),
        Outcome::Report { mut report, caveat } => {
            if let Some(caveat) = &caveat {
                report.text.insert_str(0, &format!("{caveat}\n\n"));
            }
            if is_presented {
                present::present(session, &report).await;
            }
            Ok(Some(result(report, caveat)))
        }
    }
}

async fn apply(session: &Session, edit: WorkspaceEdit) -> Result<()> {
    let answer = session.tell(|client| async move { client.apply_edit(edit).await }).await;
    let reason = match answer.map_err(|_| Error::internal_error())? {
        Ok(answer) if answer.applied => return Ok(()),
        Ok(answer) => answer.failure_reason,
        Err(error) => Some(error.message.into()),
    };
    Err(failed(format!("the editor did not apply the edit{}", reason.map_or(String::new(), |why| format!(": {why}")))))
}

fn result(report: Report, caveat: Option<String>) -> Value {
    let language = match report.language {
        Language::Grammar => "cfgrammar",
        Language::SmtLib => "smt2",
        _ => "plaintext",
    };
    let mut result = json!({"title": report.title, "language": language, "stopped": report.stopped.is_some()});
    (result["text"], result["data"]) = (report.text.into(), report.data);
    if let Some(caveat) = caveat {
        result["caveat"] = caveat.into();
    }
    result
}

fn options<T: DeserializeOwned>(argument: &Value) -> Result<T> {
    T::deserialize(argument).map_err(bad_argument)
}

fn bad_argument(error: serde_json::Error) -> Error {
    Error::invalid_params(format!("in the command's argument: {error}"))
}

fn error(failure: Failure) -> Error {
    match failure {
        Failure::Stopped(Stop::Cancelled) => Error::request_cancelled(),
        Failure::Stopped(Stop::Time) => failed(format!("{failure}; the setting `cfg-lsp.timeout` gives it longer")),
        _ => failed(failure.to_string()),
    }
}

impl Call<'_> {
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
        self.context
            .analysis
            .source()
            .problems
            .first()
            .map(|problem| self.context.positions.position(problem.span.start()).line + 1)
    }

    fn refuse_errors(&self) -> Result<()> {
        self.first_error().map_or(Ok(()), |line| Err(failed(format!("mend the syntax error on line {line} first"))))
    }

    fn edit(&self, edits: std::result::Result<Vec<Edit>, Failure>) -> Result<Outcome> {
        Ok(Outcome::Edit(workspace_edit(self.context, edits.map_err(error)?)))
    }
}

fn ask(entry: &Entry, call: &Call<'_>) -> Result<Outcome> {
    if entry.declaration.name == Unfold::DECLARATION.name && call.common.in_place == Some(true) {
        return unfold_in_place(call);
    }
    if !entry.declaration.tolerates_errors {
        call.refuse_errors()?;
    }
    let verb = (entry.from_json)(call.argument).map_err(bad_argument)?;
    let report =
        call.context.analysis.with_input(call.focus()?, call.budget, |input| verb.run(input)).map_err(error)?;
    let caveat = |line| format!("Alternatives with syntax errors are left out; the first is on line {line}.");
    Ok(Outcome::Report { report, caveat: call.first_error().map(caveat) })
}

fn summary(call: &Call<'_>) -> Result<Outcome> {
    ask(Entry::named(Analyze::DECLARATION.name).ok_or_else(Error::internal_error)?, call)
}

fn unfold_in_place(call: &Call<'_>) -> Result<Outcome> {
    call.refuse_errors()?;
    let (analysis, options) = (call.context.analysis, options(call.argument)?);
    call.edit(
        analysis.with_input(call.focus()?, call.budget, |input| refactor::unfold_in_place(analysis, &options, input)),
    )
}

fn apply_refactor(call: &Call<'_>) -> Result<Outcome> {
    if call.common.version.is_some_and(|version| version != call.context.version) {
        return Err(failed("the file has changed since this was offered; ask for it again"));
    }
    call.edit(refactor::apply(call.context.analysis, &options(call.argument)?, call.budget))
}

fn locate(call: &Call<'_>) -> Result<Outcome> {
    let Context { analysis, positions, .. } = call.context;
    let found = call.focus().ok().flatten().map(|var| json!({"variable": analysis.grammar().name(var), "range": positions.range(analysis.source().definition(var))}));
    Ok(Outcome::Value(found.unwrap_or_default()))
}
