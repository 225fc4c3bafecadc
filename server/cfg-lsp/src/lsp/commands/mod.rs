//! `workspace/executeCommand`: runs a command on a worker, and then shows or applies what came of it.

mod call;

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use cfg_lsp_ide::Settings;
use cfg_lsp_verbs::{Language, Report, VERBS, datalog};
use lsp_types::{CodeAction, ExecuteCommandParams, MessageActionItem, MessageType, WorkspaceEdit};
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};

use self::call::{Call, Common, OTHERS, Outcome};
use super::document::Snapshot;
use super::present::present;
use super::progress::Running;
use super::results::Results;
use super::session::{Context, Session, failed, on_worker};

/// The one verb whose document is no grammar.
const FROM_DATALOG: &str = "from-datalog";

pub(super) fn names() -> Vec<String> {
    let verbs = VERBS.iter().map(|entry| entry.declaration.name);
    verbs.chain(OTHERS.map(|(name, _)| name)).chain([FROM_DATALOG]).map(|verb| format!("cfg-lsp.{verb}")).collect()
}

pub(super) struct Commands {
    session: Arc<Session>,
    pub(super) results: Results,
    pub(super) running: Running,
    /// Set once the client has refused to offer a choice.
    cannot_choose: AtomicBool,
}

impl Commands {
    pub(super) fn new(session: Arc<Session>) -> Self {
        let (results, running, cannot_choose) = Default::default();
        Self { session, results, running, cannot_choose }
    }

    /// Whether "More…" is known to lead nowhere in this client.
    pub(super) fn menu_must_be_whole(&self) -> bool {
        self.cannot_choose.load(Ordering::Relaxed)
    }

    pub(super) async fn execute(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        if !names().contains(&params.command) {
            return Err(Error::invalid_params(format!("there is no command `{}`", params.command)));
        }
        let common: Common = call::options(params.arguments.first().unwrap_or(&json!({})))?;
        let (uri, is_presented) = (&common.uri, common.present != Some(false));
        let snapshot = self
            .session
            .snapshot(uri)
            .ok_or_else(|| failed(format!("{uri} is not open, or its format is turned off")))?;
        match self.work_out(params, common, &snapshot).await? {
            Outcome::Value(value) => Ok(Some(value)),
            Outcome::Edit(edit) => self.apply(edit, &snapshot).await,
            Outcome::Declined(reason) if is_presented => {
                self.session.show_message(MessageType::INFO, format!("Nothing was changed: {reason}."));
                Ok(None)
            }
            Outcome::Declined(reason) => Err(failed(reason)),
            Outcome::Choices(actions) if is_presented => self.choose(actions, &snapshot).await,
            Outcome::Choices(actions) => Ok(Some(json!(actions))),
            Outcome::Report { mut report, caveat } => {
                report.text.extend(report.notes.iter().map(|note| format!("\nNote: {note}.\n")));
                if let Some(caveat) = &caveat {
                    report.text.insert_str(0, &format!("{caveat}\n\n"));
                }
                if is_presented {
                    present(&self.session, &self.results, &report).await;
                }
                Ok(Some(result(report, caveat)))
            }
        }
    }

    async fn work_out(&self, params: ExecuteCommandParams, common: Common, snapshot: &Snapshot) -> Result<Outcome> {
        let verb = params.command.trim_start_matches("cfg-lsp.").to_string();
        let argument = params.arguments.into_iter().next().unwrap_or_default();
        let time = match common.timeout {
            Some(seconds) => Settings::seconds(seconds)
                .ok_or_else(|| Error::invalid_params("`timeout` should be a positive number of seconds"))?,
            None => self.session.settings().timeout,
        };
        let token = params.work_done_progress_params.work_done_token;
        let (budget, work) = self.running.begin(&self.session, format!("cfg-lsp {verb}"), token, time);
        if verb == FROM_DATALOG {
            let query = argument["query"].as_str().ok_or_else(|| Error::invalid_params("missing field `query`"))?;
            let (query, rope) = (query.to_string(), snapshot.rope.clone());
            let grounded = on_worker(move || datalog::ground(&rope.to_string(), &query, &budget)).await?;
            return Ok(Outcome::Report { report: grounded.map_err(call::error)?, caveat: None });
        }
        let uri = common.uri.clone();
        let run = move |context: Context<'_>| {
            Some(Call { context, common: &common, argument: &argument, budget: &budget }.run(&verb))
        };
        let answer = work.unless_cancelled(self.session.query(uri, run)).await.ok_or_else(Error::request_cancelled)?;
        answer?.ok_or_else(|| failed("the document is not a grammar that cfg-lsp reads"))?
    }

    async fn apply(&self, edit: WorkspaceEdit, made_for: &Snapshot) -> Result<Option<Value>> {
        // Not every client checks an edit's version.
        if made_for.is_overtaken.load(Ordering::Relaxed) {
            return Err(failed("the file changed while the edit was being worked out; ask for it again"));
        }
        if !self.session.editor().applies_edits {
            return Err(failed("the editor does not take edits from a server (`workspace.applyEdit`)"));
        }
        let answer = self.session.tell(|client| async move { client.apply_edit(edit).await }).await;
        let reason = match answer.map_err(|_| Error::internal_error())? {
            Ok(answer) if answer.applied => return Ok(None),
            Ok(answer) => answer.failure_reason,
            Err(error) => Some(error.message.into()),
        };
        Err(failed(format!(
            "the editor did not apply the edit{}",
            reason.map_or(String::new(), |why| format!(": {why}"))
        )))
    }

    /// Lets the user pick an action by standard means, and carries it out.
    async fn choose(&self, mut actions: Vec<CodeAction>, made_for: &Snapshot) -> Result<Option<Value>> {
        actions.retain(|action| action.edit.is_none() || self.session.editor().applies_edits);
        let item =
            |action: &CodeAction| MessageActionItem { title: action.title.clone(), properties: Default::default() };
        let items = Some(actions.iter().map(item).collect());
        let asking = self
            .session
            .tell(|client| async move { client.show_message_request(MessageType::INFO, "More actions", items).await });
        let Ok(Ok(chosen)) = asking.await else {
            self.cannot_choose.store(true, Ordering::Relaxed);
            self.session
                .show_message(MessageType::INFO, "Open the code actions again: they now list everything.".into());
            return Ok(None);
        };
        match chosen.and_then(|chosen| actions.into_iter().find(|action| action.title == chosen.title)) {
            Some(CodeAction { edit: Some(edit), .. }) => self.apply(edit, made_for).await,
            Some(CodeAction { command: Some(command), .. }) => {
                let arguments = command.arguments.unwrap_or_default();
                Box::pin(self.execute(ExecuteCommandParams {
                    command: command.command,
                    arguments,
                    ..Default::default()
                }))
                .await
            }
            _ => Ok(None),
        }
    }
}

fn result(report: Report, caveat: Option<String>) -> Value {
    let language = match report.language {
        Language::Grammar => "cfgrammar",
        Language::SmtLib => "smt2",
        _ => "plaintext",
    };
    let mut result = json!({"title": report.title, "language": language, "stopped": report.stopped.is_some()});
    (result["text"], result["data"]) = (report.text.into(), report.data);
    if let Language::Foreign(suffix) = report.language {
        result["suffix"] = suffix.into();
    }
    if let Some(caveat) = caveat {
        result["caveat"] = caveat.into();
    }
    result
}
