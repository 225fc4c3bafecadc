//! Shows a result by the best standard means that the client has.

use std::time::Duration;

use cfg_lsp_verbs::Report;
use lsp_types::{
    CreateFile, DocumentChangeOperation, DocumentChanges, MessageType, OneOf, OptionalVersionedTextDocumentIdentifier,
    Range, ResourceOp, ShowDocumentParams, TextDocumentEdit, TextEdit, Url, WorkspaceEdit,
};
use tokio::task::yield_now;
use tokio::time::timeout;

use super::results::Results;
use super::session::Session;

/// Of a result that can only be shown in a message.
const MOST_MESSAGE_CHARS: usize = 1_500;
/// A client may hold its answer back until the command has answered, so the wait for it must end.
const PATIENCE: Duration = Duration::from_secs(1);

/// Returns once the result is shown, since some clients stop listening when a command has answered.
pub(super) async fn present(session: &Session, results: &Results, report: &Report) {
    let (editor, text, path) = (session.editor(), report.text.clone(), results.new_path(report).ok());
    let showing = session.tell(|client| async move {
        let uri = path.as_ref().and_then(|path| Url::from_file_path(path).ok());
        if let Some(uri) =
            uri.clone().filter(|_| !editor.shows_documents && editor.applies_edits && editor.creates_files)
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
