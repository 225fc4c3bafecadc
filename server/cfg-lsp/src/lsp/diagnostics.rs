//! Keeps one document's published diagnostics up to date. Edits that arrive during a round make one next round.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use cfg_lsp_grammar::Budget;
use cfg_lsp_ide::diagnostics::{Code, Diagnostic, Severity};
use cfg_lsp_ide::{File, hover};
use lsp_types::notification::PublishDiagnostics;
use lsp_types::{
    CodeDescription, DiagnosticRelatedInformation, DiagnosticSeverity, DiagnosticTag, Location, NumberOrString,
    PublishDiagnosticsParams, Url,
};
use tokio::sync::watch;

use super::document::Snapshot;
use super::positions::Positions;
use super::session::{Editor, Session, on_worker};

pub(super) async fn publish_while_open(session: Arc<Session>, uri: Url, mut stale: watch::Receiver<()>) {
    loop {
        stale.mark_unchanged();
        let round = async {
            let mut snapshot = session.snapshot(&uri)?;
            let file = snapshot.file().await?;
            publish(&session, &uri, &snapshot, &file, &stale).await;
            Some((snapshot, file))
        };
        if let Some((snapshot, file)) = round.await {
            let has_more = tokio::select! {
                biased;
                _ = stale.changed() => {
                    stale.mark_changed();
                    false
                }
                has_more = follow_up(&session, &snapshot, &file) => has_more,
            };
            if has_more {
                publish(&session, &uri, &snapshot, &file, &stale).await;
            }
        }
        if stale.has_changed().is_err() || stale.changed().await.is_err() {
            break;
        }
    }
    if !session.documents.lock().contains_key(&uri) {
        session.outbox.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(uri, Vec::new(), None));
    }
}

async fn publish(session: &Session, uri: &Url, snapshot: &Snapshot, file: &Arc<File>, stale: &watch::Receiver<()>) {
    let (file, rope, page, editor, settings) =
        (file.clone(), snapshot.rope.clone(), uri.clone(), session.editor(), session.settings());
    let diagnostics = on_worker(move || {
        let positions = Positions { rope: &rope, unit: editor.unit };
        let shown = file.diagnostics(&settings).into_iter().filter(|diagnostic| diagnostic.code != Code::NotAGrammar);
        shown.map(|diagnostic| convert(diagnostic, &page, positions, &editor)).collect()
    });
    // If the document was closed and opened again meanwhile, these would hide the new one's.
    if let (Ok(diagnostics), Ok(_)) = (diagnostics.await, stale.has_changed()) {
        session.outbox.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(
            uri.clone(),
            diagnostics,
            Some(snapshot.version),
        ));
    }
}

/// The work that must not hold the diagnostics up. It stops at the next edit. Returns whether there are now more of them.
async fn follow_up(session: &Session, snapshot: &Snapshot, file: &Arc<File>) -> bool {
    let (file, is_overtaken, settings) = (file.clone(), snapshot.is_overtaken.clone(), session.settings());
    let work = move || {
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
