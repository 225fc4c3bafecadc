use cfg_lsp_grammar::parsers::Parser;
use cfg_lsp_grammar::{ProductionId, Var};
use cfg_lsp_syntax::Span;

use crate::code::{Code, Severity};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    /// Another place that explains this one.
    pub related: Option<(Span, String)>,
    pub(crate) further_related: Vec<(Span, String)>,
    pub(crate) is_echo: bool,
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

    pub(crate) fn echo(self) -> Self {
        Self { is_echo: true, severity: Severity::Hint, ..self }
    }

    pub(crate) fn about(self, subject: Subject) -> Self {
        Self { subject, ..self }
    }

    pub(crate) fn see(mut self, span: Span, message: impl Into<String>) -> Self {
        match self.related {
            None => self.related = Some((span, message.into())),
            Some(_) => self.further_related.push((span, message.into())),
        }
        self
    }
}
