//! What is wrong with a file, or worth knowing about it. It depends on the text and the settings alone.

mod code;
mod config;
mod growth;
mod reading;
mod sink;
#[cfg(test)]
mod tests;
mod useless;
pub(crate) mod weights;

use cfg_lsp_grammar::{Budget, Stop, Var};
use cfg_lsp_syntax::{MAX_FILE_BYTES, Span};

pub use self::code::{Code, Severity};
use self::config::Config;
use self::sink::Sink;
use crate::{Analysis, File, Settings};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    /// Another place that explains this one.
    pub related: Option<(Span, String)>,
    pub(crate) subject: Subject,
}

/// What a diagnostic is about, for its quick fixes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    Text,
    Variable(Var),
    Misspelt {
        written: Var,
        meant: Var,
    },
    /// The source's assumptions.
    Assumptions,
    /// A head whose weights do not sum to one.
    Unnormalised(Var),
}

impl Diagnostic {
    /// A diagnostic of the code's usual severity.
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            code,
            severity: code.default_severity(),
            span,
            message: message.into(),
            related: None,
            subject: Subject::Text,
        }
    }

    fn about(self, subject: Subject) -> Self {
        Self { subject, ..self }
    }

    fn see(self, span: Span, message: impl Into<String>) -> Self {
        Self { related: Some((span, message.into())), ..self }
    }
}

impl File {
    /// The diagnostics that are quick enough for each keystroke, in the order of the text.
    ///
    /// Those of a large weighted file's weights are among them only once [`Analysis::check_weights`] has run.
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
}

impl Analysis {
    /// See [`File::diagnostics`].
    pub fn diagnostics(&self, settings: &Settings) -> Vec<Diagnostic> {
        let config = Config::of_file(settings, &self.source);
        let mut sink = Sink::new(&config);
        reading::syntax(self, &mut sink);
        reading::notation(self, &mut sink);
        reading::duplicates(self, &mut sink);
        useless::undefined(self, &mut sink);
        useless::unproductive(self, &mut sink);
        useless::unreachable(self, &mut sink);
        growth::cyclic(self, &mut sink);
        growth::expansive(self, &mut sink);
        growth::limits(self, &mut sink);
        weights::report(self, &mut sink);
        sink.finish()
    }

    /// Does the slow part of the diagnostics, and tells whether that may have added any.
    pub fn check_weights(&self, settings: &Settings, budget: &Budget) -> Result<bool, Stop> {
        let is_wanted =
            self.grammar().is_weighted() && Config::of_file(settings, &self.source).severity(Code::Weights).is_some();
        Ok(is_wanted && !weights::is_small(self) && weights::solve(self, budget)?.has_findings(self))
    }
}
