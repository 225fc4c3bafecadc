//! What is wrong with a file, or worth knowing about it. It depends on the text and the settings alone.

mod claims;
mod config;
mod conflicts;
mod expansive;
mod growth;
mod reading;
mod sink;
mod slow;
#[cfg(test)]
mod tests;
mod undefined;
mod useless;
mod weights;

use cfg_lsp_syntax::{MAX_FILE_BYTES, Span};

use self::config::Config;
pub(crate) use self::expansive::shows_witness_at;
use self::sink::Sink;
pub use crate::code::{Code, Severity};
pub use crate::diagnostic::Diagnostic;
pub(crate) use crate::diagnostic::Subject;
use crate::{Analysis, File, Settings};

impl File {
    /// The diagnostics that are quick enough for each keystroke, in the order of the text.
    ///
    /// Costly ones are among them only once [`Analysis::check_slowly`] has run.
    pub fn diagnostics(&self, settings: &Settings) -> Vec<Diagnostic> {
        let (code, span, message) = match self {
            File::Grammar(analysis) => return analysis.diagnostics(settings),
            File::NotAGrammar => (
                Code::NotAGrammar,
                Span::default(),
                "this is not a grammar: expected rules such as `S -> 'a' S | 'b'`".into(),
            ),
            File::Unsupported { notation, span } => {
                (Code::UnsupportedNotation, *span, format!("this is {notation}, which cfg-lsp does not read"))
            }
            File::TooLarge => (
                Code::TooLarge,
                Span::default(),
                format!("the file is larger than the limit of {} MB", MAX_FILE_BYTES >> 20),
            ),
        };
        let config = Config::of_settings(settings);
        let mut sink = Sink::new(&config);
        sink.push(Diagnostic::new(code, span, message));
        sink.finish()
    }

    /// Like [`Self::diagnostics`], but variables that are expansive together share one, and have an echo each.
    pub fn grouped_diagnostics(&self, settings: &Settings) -> Vec<Diagnostic> {
        self.analysis().map_or_else(|| self.diagnostics(settings), |analysis| analysis.grouped_diagnostics(settings))
    }
}

impl Analysis {
    /// See [`File::diagnostics`].
    pub fn diagnostics(&self, settings: &Settings) -> Vec<Diagnostic> {
        let mut found = self.diagnose(settings, expansive::by_variable);
        found.retain(|diagnostic| !diagnostic.is_echo());
        found
    }

    /// See [`File::grouped_diagnostics`].
    pub fn grouped_diagnostics(&self, settings: &Settings) -> Vec<Diagnostic> {
        self.diagnose(settings, expansive::by_component)
    }

    fn diagnose(&self, settings: &Settings, expansive: fn(&Analysis, &mut Sink<'_>)) -> Vec<Diagnostic> {
        let config = Config::of_file(settings, &self.source);
        let mut sink = Sink::new(&config);
        reading::syntax(self, &mut sink);
        reading::notation(self, &mut sink);
        reading::duplicates(self, &mut sink);
        undefined::report(self, &mut sink);
        useless::unproductive(self, &mut sink);
        useless::unreachable(self, &mut sink);
        growth::cyclic(self, &mut sink);
        expansive(self, &mut sink);
        growth::limits(self, &mut sink);
        slow::report(self, &mut sink);
        sink.finish()
    }
}
