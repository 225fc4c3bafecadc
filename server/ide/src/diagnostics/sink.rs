use cfg_lsp_syntax::Span;

use super::config::Config;
use super::{Code, Diagnostic};
use crate::display::thousands;

/// Further diagnostics of one code are only counted: editors slow down under more, and nobody reads them.
const MOST_PER_CODE: usize = 1_000;

/// Collects diagnostics, applying the settings and the limit on their number.
pub(super) struct Sink<'c> {
    pub(super) config: &'c Config,
    found: Vec<Diagnostic>,
    /// By code.
    counts: Vec<usize>,
}

impl<'c> Sink<'c> {
    pub(super) fn new(config: &'c Config) -> Self {
        Self { config, found: Vec::new(), counts: vec![0; Code::all().count()] }
    }

    pub(super) fn push(&mut self, diagnostic: Diagnostic) {
        self.report(diagnostic.code, diagnostic.span, |_| diagnostic);
    }

    /// Calls `describe` only if the diagnostic will be shown. It is given a constructor that takes the message.
    pub(super) fn report(
        &mut self,
        code: Code,
        span: Span,
        describe: impl FnOnce(&dyn Fn(String) -> Diagnostic) -> Diagnostic,
    ) {
        if !self.config.shows(code, span) {
            return;
        }
        self.counts[code as usize] += 1;
        if self.counts[code as usize] <= MOST_PER_CODE {
            let mut diagnostic = describe(&|message| Diagnostic::new(code, span, message));
            if let Some(severity) = self.config.chosen_severity(code).filter(|_| !diagnostic.is_echo()) {
                diagnostic.severity = severity;
            }
            self.found.push(diagnostic);
        }
    }

    pub(super) fn finish(mut self) -> Vec<Diagnostic> {
        self.found.sort_by_key(|diagnostic| (diagnostic.span.start(), diagnostic.code));
        for (code, count) in Code::all().zip(self.counts).filter(|&(_, count)| count > MOST_PER_CODE) {
            if let Some(last) = self.found.iter_mut().rfind(|diagnostic| diagnostic.code == code) {
                last.message += &format!(" ({} more like this are not shown)", thousands(count - MOST_PER_CODE));
            }
        }
        self.found
    }
}
