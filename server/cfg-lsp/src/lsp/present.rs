//! Shows a result by the best standard means that the client has.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use cfg_lsp_ide::verbs::{Language, Report};
use lsp_types::{
    CreateFile, DocumentChangeOperation, DocumentChanges, MessageType, OneOf, OptionalVersionedTextDocumentIdentifier,
    Range, ResourceOp, ShowDocumentParams, TextDocumentEdit, TextEdit, Url, WorkspaceEdit,
};
use parking_lot::Mutex;
use tempfile::TempDir;
use tokio::task::yield_now;
use tokio::time::timeout;

use super::session::Session;

/// Of a result that can only be shown in a message.
const MOST_MESSAGE_CHARS: usize = 1_500;
/// A client may hold its answer back until the command has answered, so the wait for it must end.
const PATIENCE: Duration = Duration::from_secs(1);

/// A private folder for results, made on first use.
#[derive(Default)]
pub(super) struct Results(Mutex<Option<(TempDir, usize)>>);

impl Results {
    /// A path that was never used, so that no editor shows an old copy of it.
    fn new_path(&self, report: &Report) -> io::Result<PathBuf> {
        let mut state = self.0.lock();
        let (folder, count) = match &mut *state {
            Some(known) => known,
            none => none.insert((TempDir::with_prefix("cfg-lsp-")?, 0)),
        };
        *count += 1;
        let stem: String =
            report.title.chars().take(50).map(|c| if c.is_ascii_alphanumeric() { c } else { '-' }).collect();
        let extension = match report.language {
            Language::Grammar => "cfg",
            Language::SmtLib => "smt2",
            _ => "txt",
        };
        Ok(folder.path().join(format!("{count}-{stem}.{extension}")))
    }

    pub(super) fn remove(&self) {
        self.0.lock().take();
    }
}

/// Returns once the result is shown, since some clients stop listening when a command has answered.
pub(super) async fn present(session: &Session, report: &Report) {
    let (editor, text, path) = (session.editor(), report.text.clone(), session.results.new_path(report).ok());
    let showing = session.tell(|client| async move {
        let uri = path.as_ref().and_then(|path| Url::from_file_path(path).ok());
        if let Some(uri) = uri.clone().filter(|_| !editor.shows_documents && editor.creates_files)
            && client.apply_edit(creation(uri, &text)).await.is_ok_and(|answer| answer.applied)
        {
            // Not every editor brings a new file into view.
            let place = path.map(|path| path.display().to_string()).unwrap_or_default();
            return client.show_message(MessageType::INFO, message(&text, Some(place))).await;
        }
        let written = path.filter(|path| std::fs::write(path, &text).is_ok());
        if let Some(uri) = uri.filter(|_| editor.shows_documents && written.is_some()) {
            let params = ShowDocumentParams { uri, external: None, take_focus: Some(true), selection: None };
            if client.show_document(params).await == Ok(true) {
                return;
            }
        }
        client.show_message(MessageType::INFO, message(&text, written.map(|path| path.display().to_string()))).await;
    });
    let _ = timeout(PATIENCE, showing).await;
    // Lets the task that forwards a notification run before the command's answer is sent.
    yield_now().await;
}

fn creation(uri: Url, text: &str) -> WorkspaceEdit {
    let create = ResourceOp::Create(CreateFile { uri: uri.clone(), options: None, annotation_id: None });
    let fill = TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier { uri, version: None },
        edits: vec![OneOf::Left(TextEdit::new(Range::default(), text.into()))],
    };
    let operations = vec![DocumentChangeOperation::Op(create), DocumentChangeOperation::Edit(fill)];
    WorkspaceEdit { document_changes: Some(DocumentChanges::Operations(operations)), ..Default::default() }
}

fn message(text: &str, place: Option<String>) -> String {
    let mut chars = text.chars();
    let mut message: String = chars.by_ref().take(MOST_MESSAGE_CHARS).collect();
    message.extend(chars.next().map(|_| "…\n"));
    message.extend(place.map(|place| format!("The result is in {place}")));
    message
}
