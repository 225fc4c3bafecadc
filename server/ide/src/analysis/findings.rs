use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::Settings;
use crate::diagnostic::Diagnostic;

/// For each slow check that has run, by its number: the settings that it ran under, and what it found.
#[derive(Debug, Default)]
pub(crate) struct Findings(Mutex<FxHashMap<usize, (Settings, Vec<Diagnostic>)>>);

impl Findings {
    pub(crate) fn get(&self, check: usize, settings: &Settings) -> Option<Vec<Diagnostic>> {
        self.0.lock().get(&check).filter(|(then, _)| then == settings).map(|(_, found)| found.clone())
    }

    pub(crate) fn set(&self, check: usize, settings: &Settings, found: Vec<Diagnostic>) {
        self.0.lock().insert(check, (settings.clone(), found));
    }
}
