//! An open file. Edits change its rope at once; reading happens on a worker, for the states that someone waits for.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use cfg_lsp_ide::File;
use cfg_lsp_syntax::{Reader, Text};
use lsp_types::TextDocumentContentChangeEvent;
use ropey::Rope;
use tokio::sync::{mpsc, watch};

use super::positions::{Positions, Unit};

pub(super) struct Document {
    text: Text,
    version: i32,
    /// `None` until someone asks for the present state.
    current: Option<Snapshot>,
    jobs: mpsc::UnboundedSender<Job>,
    /// Signals that the diagnostics are out of date. It closes with the document.
    stale: watch::Sender<()>,
}

/// One state of a document, which never changes.
#[derive(Clone)]
pub(super) struct Snapshot {
    pub(super) version: i32,
    pub(super) rope: Rope,
    /// Set once the document has changed again or closed.
    pub(super) is_overtaken: Arc<AtomicBool>,
    file: watch::Receiver<Option<Arc<File>>>,
}

struct Job {
    text: Text,
    result: watch::Sender<Option<Arc<File>>>,
}

impl Document {
    pub(super) fn new(text: &str, version: i32) -> Self {
        let (jobs, queue) = mpsc::unbounded_channel();
        tokio::spawn(read_in_order(queue));
        Self { text: Text::new(text), version, current: None, jobs, stale: watch::Sender::new(()) }
    }

    pub(super) fn change(&mut self, version: i32, changes: Vec<TextDocumentContentChangeEvent>, unit: Unit) {
        for change in changes {
            match change.range {
                Some(range) => {
                    self.text.edit(Positions { rope: self.text.rope(), unit }.span(range).range(), &change.text)
                }
                None => self.text.replace(&change.text),
            }
        }
        self.version = version;
        self.retire_snapshot();
        self.invalidate_diagnostics();
    }

    pub(super) fn invalidate_diagnostics(&self) {
        self.stale.send_replace(());
    }

    pub(super) fn watch_staleness(&self) -> watch::Receiver<()> {
        self.stale.subscribe()
    }

    pub(super) fn snapshot(&mut self) -> Snapshot {
        let make = || {
            let (result, file) = watch::channel(None);
            let _ = self.jobs.send(Job { text: self.text.hand_over(), result });
            Snapshot { version: self.version, rope: self.text.rope().clone(), is_overtaken: Arc::default(), file }
        };
        self.current.get_or_insert_with(make).clone()
    }

    fn retire_snapshot(&mut self) {
        if let Some(old) = self.current.take() {
            old.is_overtaken.store(true, Ordering::Relaxed);
        }
    }
}

impl Drop for Document {
    fn drop(&mut self) {
        self.retire_snapshot();
    }
}

impl Snapshot {
    /// `None` if reading it panicked.
    pub(super) async fn file(&mut self) -> Option<Arc<File>> {
        self.file.wait_for(Option::is_some).await.ok()?.clone()
    }
}

async fn read_in_order(mut queue: mpsc::UnboundedReceiver<Job>) {
    let mut reader = None;
    while let Some(mut job) = queue.recv().await {
        while job.result.is_closed() {
            let Some(next) = queue.recv().await else { return };
            job = Job { text: next.text.after(job.text), ..next };
        }
        let read = move || {
            let mut reader: Reader = reader.unwrap_or_default();
            job.result.send_replace(Some(Arc::new(reader.read(job.text).into())));
            reader
        };
        reader = tokio::task::spawn_blocking(read).await.ok();
    }
}
