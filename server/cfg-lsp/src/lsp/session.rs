//! The state of one connection, and the way from a request to a worker thread.

use std::collections::BTreeMap;
use std::future::Future;
use std::sync::{Arc, OnceLock};

use cfg_lsp_ide::{Analysis, Settings};
use lsp_types::notification::ShowMessage;
use lsp_types::{MessageType, ShowMessageParams, Url};
use parking_lot::Mutex;
use serde_json::Value;
use tokio::sync::Notify;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, ErrorCode, Result};

use super::document::{Document, Snapshot};
use super::editor::Editor;
use super::outbox::Outbox;
use super::positions::Positions;

/// The protocol's `RequestFailed`, which tower-lsp has no name for.
const REQUEST_FAILED: ErrorCode = ErrorCode::ServerError(-32803);

pub(super) struct Session {
    client: Client,
    pub(super) outbox: Outbox,
    pub(super) documents: Mutex<BTreeMap<Url, Document>>,
    pub(super) editor_is_gone: Notify,
    editor: OnceLock<Arc<Editor>>,
    settings: Mutex<Arc<Settings>>,
}

/// What a feature works with.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) uri: &'a Url,
    pub(super) version: i32,
    pub(super) analysis: &'a Analysis,
    pub(super) positions: Positions<'a>,
    pub(super) editor: &'a Editor,
    pub(super) settings: &'a Settings,
}

pub(super) fn failed(message: impl Into<String>) -> Error {
    Error { code: REQUEST_FAILED, message: message.into().into(), data: None }
}

/// Runs blocking work off the main loop. A panic fails only this request.
pub(super) async fn on_worker<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    tokio::task::spawn_blocking(work).await.map_err(|_| Error::internal_error())
}

impl Session {
    pub(super) fn new(client: Client, outbox: Outbox) -> Self {
        let (documents, editor_is_gone, editor, settings) = Default::default();
        Self { client, outbox, documents, editor_is_gone, editor, settings }
    }

    pub(super) fn meet(&self, editor: Editor) {
        let _ = self.editor.set(Arc::new(editor));
    }

    pub(super) fn editor(&self) -> Arc<Editor> {
        self.editor.get().cloned().unwrap_or_default()
    }

    pub(super) fn settings(&self) -> Arc<Settings> {
        self.settings.lock().clone()
    }

    /// Takes new settings, and has everything that depends on them redone.
    pub(super) fn configure(&self, json: &Value) {
        let (settings, complaints) = Settings::from_json(json);
        if !complaints.is_empty() {
            self.show_message(MessageType::WARNING, format!("cfg-lsp ignores a setting: {}.", complaints.join("; ")));
        }
        let old = std::mem::replace(&mut *self.settings.lock(), Arc::new(settings.clone()));
        if *old != settings {
            self.documents.lock().values().for_each(Document::invalidate_diagnostics);
        }
        let is_drawn_alike = old.inlay_hints == settings.inlay_hints
            && old.code_lens == settings.code_lens
            && old.formats_off == settings.formats_off;
        if !is_drawn_alike {
            self.refresh();
        }
    }

    /// Has the client ask again for what it draws in documents whose own text has not changed.
    pub(super) fn refresh(&self) {
        let editor = self.editor();
        if editor.refreshes_hints {
            self.tell(|client| async move { client.inlay_hint_refresh().await });
        }
        if editor.refreshes_lenses {
            self.tell(|client| async move { client.code_lens_refresh().await });
        }
        if editor.refreshes_tokens {
            self.tell(|client| async move { client.semantic_tokens_refresh().await });
        }
    }

    pub(super) fn show_message(&self, typ: MessageType, message: String) {
        self.outbox.notify::<ShowMessage>(&ShowMessageParams { typ, message });
    }

    /// Talks to the client on a task of its own.
    ///
    /// Every request to the client must go this way: tower-lsp panics if an answer arrives for one that was dropped,
    /// as it is when the handler that made it is cancelled.
    pub(super) fn tell<F: Future<Output: Send> + Send + 'static>(
        &self,
        talk: impl FnOnce(Client) -> F,
    ) -> tokio::task::JoinHandle<F::Output> {
        tokio::spawn(talk(self.client.clone()))
    }

    /// `None` unless the document is open and its format is on.
    pub(super) fn snapshot(&self, uri: &Url) -> Option<Snapshot> {
        let settings = self.settings();
        let is_served = |document: &&mut Document| !settings.formats_off.contains(&document.format);
        self.documents.lock().get_mut(uri).filter(is_served).map(Document::snapshot)
    }

    /// Runs a feature on the document as it is now. The result is `None` unless it is an open grammar.
    pub(super) async fn query<T: Send + 'static>(
        &self,
        uri: Url,
        feature: impl FnOnce(Context<'_>) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        let Some(Snapshot { version, rope, reading, .. }) = self.snapshot(&uri) else { return Ok(None) };
        let (read, editor, settings) = (reading.job(), self.editor(), self.settings());
        let work = move || {
            let file = read().ok_or_else(Error::internal_error)?;
            let (positions, editor, settings) = (Positions { rope: &rope, unit: editor.unit }, &*editor, &*settings);
            let context = |analysis| Context { uri: &uri, version, analysis, positions, editor, settings };
            Ok(file.analysis().map(context).and_then(feature))
        };
        on_worker(work).await?
    }
}
