//! Keeps one document's published diagnostics up to date. Edits that arrive during a round make one next round.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use cfg_lsp_ide::diagnostics::{Code, Diagnostic, Severity};
use cfg_lsp_ide::{File, hover};
use cfg_lsp_syntax::Span;
use lsp_types::notification::PublishDiagnostics;
use lsp_types::{
    CodeDescription, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location, NumberOrString,
    PublishDiagnosticsParams, Url,
};
use ropey::Rope;
use tokio::sync::watch;
use tokio::time::sleep;

use super::document::Snapshot;
use super::editor::Editor;
use super::positions::Positions;
use super::session::{Session, on_worker};
use crate::limits;

/// How long the writer and the editor have the processors to themselves, after diagnostics are sent.
const HEAD_START: Duration = Duration::from_millis(15);

pub(super) async fn publish_while_open(session: Arc<Session>, uri: Url, mut stale: watch::Receiver<()>) {
    loop {
        stale.mark_unchanged();
        if let Some(snapshot) = session.snapshot(&uri) {
            let (session, uri, rope) = (session.clone(), uri.clone(), snapshot.rope.clone());
            let round = Round { session, uri, rope, version: snapshot.version, stale: stale.clone() };
            let (first, read) = (round.clone(), snapshot.reading.job());
            let _ = on_worker(move || first.publish(&*read()?)).await;
            tokio::select! {
                biased;
                _ = stale.changed() => stale.mark_changed(),
                () = follow_up(round, &snapshot) => {}
            }
        } else if stale.has_changed().is_ok() {
            // Its format is turned off.
            session.outbox.notify::<PublishDiagnostics>(&PublishDiagnosticsParams::new(uri.clone(), Vec::new(), None));
        }
        if stale.has_changed().is_err() || stale.changed().await.is_err() {
            break;
        }
    }
    if !session.documents.lock().contains_key(&uri) {
        session.outbox.notify::<PublishDiagnostics>(&PublishDiagnosticsParams::new(uri, Vec::new(), None));
    }
}

/// The diagnostics of one state of a document, under one state of the settings.
#[derive(Clone)]
struct Round {
    session: Arc<Session>,
    uri: Url,
    rope: Rope,
    version: i32,
    stale: watch::Receiver<()>,
}

impl Round {
    fn publish(&self, file: &File) -> Option<()> {
        let (editor, found) = (self.session.editor(), file.grouped_diagnostics(&self.session.settings()));
        let positions = Positions { rope: &self.rope, unit: editor.unit };
        let shown = found.into_iter().filter(|diagnostic| diagnostic.code != Code::NotAGrammar);
        let diagnostics = shown.map(|diagnostic| convert(diagnostic, &self.uri, positions, &editor)).collect();
        let params = PublishDiagnosticsParams::new(self.uri.clone(), diagnostics, Some(self.version));
        // If the document was closed and opened again, these would hide the new one's. The lock holds a close back.
        let _documents = self.session.documents.lock();
        self.stale.has_changed().ok()?;
        self.session.outbox.notify::<PublishDiagnostics>(&params);
        Some(())
    }
}

/// Raises its flag when dropped.
#[derive(Default)]
struct CancelOnDrop(Arc<AtomicBool>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// The work that must not hold the diagnostics up. It stops when it is dropped, at the next edit or change of settings.
async fn follow_up(round: Round, snapshot: &Snapshot) {
    sleep(HEAD_START).await;
    let (read, cancel) = (snapshot.reading.job(), CancelOnDrop::default());
    let is_cancelled = cancel.0.clone();
    let work = move || {
        let file = read()?;
        let analysis = file.analysis()?;
        let budget = limits::budget(Duration::MAX).with_cancel_flag(is_cancelled.clone());
        let publish = || {
            if round.stale.has_changed().is_ok_and(|has_changed| !has_changed) {
                round.publish(&file);
            }
        };
        let _ = analysis.check_slowly(&round.session.settings(), &budget, publish);
        hover::prepare(analysis, || is_cancelled.load(Ordering::Relaxed));
        Some(())
    };
    let _ = on_worker(work).await;
}

pub(super) fn convert(
    diagnostic: Diagnostic,
    uri: &Url,
    positions: Positions<'_>,
    editor: &Editor,
) -> lsp_types::Diagnostic {
    let link = |(span, message): &(Span, String)| DiagnosticRelatedInformation {
        location: Location::new(uri.clone(), positions.range(*span)),
        message: message.clone(),
    };
    let has_links = editor.related_information && diagnostic.related.is_some();
    let related_information = has_links.then(|| diagnostic.places().map(link).collect());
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
        related_information,
        tags: matches!(diagnostic.code, Code::Unreachable | Code::Duplicate).then(|| vec![DiagnosticTag::UNNECESSARY]),
        data: None,
    }
}
