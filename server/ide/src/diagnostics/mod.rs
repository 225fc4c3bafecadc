//! What is wrong with a file, or worth knowing about it. It depends on the text and the settings alone.

mod claims;
mod code;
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
pub(crate) mod weights;

use cfg_lsp_grammar::parsers::Parser;
use cfg_lsp_grammar::{ProductionId, Var};
use cfg_lsp_syntax::{MAX_FILE_BYTES, Span};

pub use self::code::{Code, Severity};
use self::config::Config;
pub(crate) use self::expansive::shows_witness_at;
use self::sink::Sink;
pub(crate) use self::slow::SlowFindings;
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
    further_related: Vec<(Span, String)>,
    is_echo: bool,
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
    /// All the words that have no rule, where they are many.
    UndefinedWords,
    /// The source's assumptions.
    Assumptions,
    /// A head whose weights do not sum to one.
    Unnormalised(Var),
    /// A cause of conflicts, by the production that is in most of them.
    Conflict {
        parser: Parser,
        production: ProductionId,
    },
    LeftRecursive(Var),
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
            further_related: Vec::new(),
            is_echo: false,
            subject: Subject::Text,
        }
    }

    /// All the places that explain this one, [`Self::related`] first.
    pub fn places(&self) -> impl Iterator<Item = &(Span, String)> {
        self.related.iter().chain(&self.further_related)
    }

    /// Whether it only marks one more place of what another diagnostic says. A list for people leaves it out.
    pub fn is_echo(&self) -> bool {
        self.is_echo
    }

    fn echo(self) -> Self {
        Self { is_echo: true, severity: Severity::Hint, ..self }
    }

    fn about(self, subject: Subject) -> Self {
        Self { subject, ..self }
    }

    fn see(mut self, span: Span, message: impl Into<String>) -> Self {
        match self.related {
            None => self.related = Some((span, message.into())),
            Some(_) => self.further_related.push((span, message.into())),
        }
        self
    }
}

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
        found.retain(|diagnostic| !diagnostic.is_echo);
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
