//! Keeps one document's published diagnostics up to date. Edits that arrive during a round make one next round.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use cfg_lsp_grammar::Budget;
use cfg_lsp_ide::diagnostics::{Code, Diagnostic, Severity};
use cfg_lsp_ide::hover;
use lsp_types::notification::PublishDiagnostics;
use lsp_types::{
    CodeDescription, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location, NumberOrString,
    PublishDiagnosticsParams, Url,
};
use tokio::sync::watch;
use tokio::time::sleep;

use super::capabilities::Editor;
use super::document::Snapshot;
use super::positions::Positions;
use super::session::{Session, on_worker};

/// How long the writer and the editor have the processors to themselves, after diagnostics are sent.
const HEAD_START: Duration = Duration::from_millis(15);

pub(super) async fn publish_while_open(session: Arc<Session>, uri: Url, mut stale: watch::Receiver<()>) {
    loop {
        stale.mark_unchanged();
        if let Some(snapshot) = session.snapshot(&uri) {
            publish(&session, &uri, &snapshot, &stale).await;
            let has_more = tokio::select! {
                biased;
                _ = stale.changed() => {
                    stale.mark_changed();
                    false
                }
                has_more = follow_up(&session, &snapshot) => has_more,
            };
            if has_more {
                publish(&session, &uri, &snapshot, &stale).await;
            }
        }
        if stale.has_changed().is_err() || stale.changed().await.is_err() {
            break;
        }
    }
    if !session.documents.lock().contains_key(&uri) {
        session.outbox.notify::<PublishDiagnostics>(&PublishDiagnosticsParams::new(uri, Vec::new(), None));
    }
}

async fn publish(session: &Arc<Session>, uri: &Url, snapshot: &Snapshot, stale: &watch::Receiver<()>) {
    let (read, rope, version) = (snapshot.reading.job(), snapshot.rope.clone(), snapshot.version);
    let (session, uri, stale) = (session.clone(), uri.clone(), stale.clone());
    let work = move || {
        let (editor, found) = (session.editor(), read()?.diagnostics(&session.settings()));
        let positions = Positions { rope: &rope, unit: editor.unit };
        let shown = found.into_iter().filter(|diagnostic| diagnostic.code != Code::NotAGrammar);
        let diagnostics = shown.map(|diagnostic| convert(diagnostic, &uri, positions, &editor)).collect();
        let params = PublishDiagnosticsParams::new(uri, diagnostics, Some(version));
        // If the document was closed and opened again, these would hide the new one's. The lock holds a close back.
        let _documents = session.documents.lock();
        stale.has_changed().ok()?;
        session.outbox.notify::<PublishDiagnostics>(&params);
        Some(())
    };
    let _ = on_worker(work).await;
}

/// The work that must not hold the diagnostics up. It stops at the next edit. Returns whether there are now more of them.
async fn follow_up(session: &Session, snapshot: &Snapshot) -> bool {
    sleep(HEAD_START).await;
    let (read, is_overtaken, settings) = (snapshot.reading.job(), snapshot.is_overtaken.clone(), session.settings());
    let work = move || {
        let file = read()?;
        let analysis = file.analysis()?;
        hover::prepare(analysis, || is_overtaken.load(Ordering::Relaxed));
        analysis.check_weights(&settings, &Budget::default().with_cancel_flag(is_overtaken)).ok()
    };
    on_worker(work).await == Ok(Some(true))
}

pub(super) fn convert(
    diagnostic: Diagnostic,
    uri: &Url,
    positions: Positions<'_>,
    editor: &Editor,
) -> lsp_types::Diagnostic {
    let related = diagnostic.related.filter(|_| editor.related_information);
    let link = |(span, message)| {
        vec![DiagnosticRelatedInformation { location: Location::new(uri.clone(), positions.range(span)), message }]
    };
    let section = |mut href: Url| {
        href.set_fragment(Some(diagnostic.code.key()));
        CodeDescription { href }
    };
    lsp_types::Diagnostic {
        range: positions.range(diagnostic.span),
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Information => DiagnosticSeverity::INFORMATION,
            Severity::Hint => DiagnosticSeverity::HINT,
        }),
        code: Some(NumberOrString::String(diagnostic.code.key().into())),
        code_description: editor.diagnostics_page.clone().map(section),
        source: Some("cfg-lsp".into()),
        message: diagnostic.message,
        related_information: related.map(link),
        tags: matches!(diagnostic.code, Code::Unreachable | Code::Duplicate).then(|| vec![DiagnosticTag::UNNECESSARY]),
        data: None,
    }
}
