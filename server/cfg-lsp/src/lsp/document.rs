//! An open file. Edits change its rope at once; reading happens on a worker, for the states that someone waits for.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use cfg_lsp_syntax::{Format, Origin, Text};
use lsp_types::{TextDocumentContentChangeEvent, Url};
use parking_lot::Mutex;
use ropey::Rope;
use tokio::sync::watch;

use super::positions::{Positions, Unit};
use super::readings::{LazyReading, Readings};
use super::uris;

pub(super) struct Document {
    pub(super) format: Format,
    /// Every file that a reading has asked for, found or not.
    imports: Arc<Mutex<BTreeSet<Url>>>,
    text: Text,
    version: i32,
    /// `None` until someone asks for the present state.
    current: Option<Snapshot>,
    readings: Readings,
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
    pub(super) reading: LazyReading,
}

impl Document {
    pub(super) fn new(origin: Origin, imports: Arc<Mutex<BTreeSet<Url>>>, text: &str, version: i32) -> Self {
        let (format, readings) = (origin.format(), Readings::new(origin));
        Self { format, imports, text: Text::new(text), version, current: None, readings, stale: watch::Sender::new(()) }
    }

    pub(super) fn rope(&self) -> &Rope {
        self.text.rope()
    }

    pub(super) fn imports(&self, uri: &Url) -> bool {
        self.imports.lock().iter().any(|imported| uris::are_same(imported, uri))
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
        self.read_again();
    }

    pub(super) fn read_again(&mut self) {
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
            let reading = self.readings.add(self.text.hand_over());
            Snapshot { version: self.version, rope: self.text.rope().clone(), is_overtaken: Arc::default(), reading }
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
