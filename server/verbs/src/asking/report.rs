use cfg_lsp_grammar::Stop;
use serde_json::Value;

/// A verb's result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report<A = Value> {
    /// A few words that name the result, for a tab or a file name.
    pub title: String,
    /// The result for people. It ends with a line break.
    pub text: String,
    pub language: Language,
    /// The result for programs.
    pub data: A,
    /// Set if the budget ran out. `text` then says so, and holds only what is true regardless.
    pub stopped: Option<Stop>,
    /// Whether it found what a script would fail on, such as a difference. The exit status is then 1.
    pub is_finding: bool,
    /// Whether one of several inputs could not be used. The exit status is then 2.
    pub has_unusable_part: bool,
    /// Whether the question stays open, which more time need not change. The exit status is then 3.
    pub is_undecided: bool,
    /// Remarks that would spoil a text meant for programs too. They start in lower case and have no full stop.
    pub notes: Vec<String>,
}

/// How the text of a report should be shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    Text,
    Grammar,
    SmtLib,
    /// Another tool's format, by the suffix of its files.
    Foreign(&'static str),
}

impl<A> Report<A> {
    pub(crate) fn new(title: impl Into<String>, text: impl Into<String>, data: A) -> Self {
        let mut text = text.into();
        if !text.ends_with('\n') {
            text.push('\n');
        }
        let notes = Vec::new();
        Self {
            title: title.into(),
            text,
            language: Language::Text,
            data,
            stopped: None,
            is_finding: false,
            has_unusable_part: false,
            is_undecided: false,
            notes,
        }
    }

    pub(crate) fn in_language(self, language: Language) -> Self {
        Self { language, ..self }
    }

    pub(crate) fn stopped_by(self, stop: Stop) -> Self {
        Self { stopped: Some(stop), ..self }
    }

    pub(crate) fn into_json(self) -> Result<Report, Failure>
    where
        A: serde::Serialize,
    {
        let Self { title, text, language, data, stopped, is_finding, has_unusable_part, is_undecided, notes } = self;
        let data =
            serde_json::to_value(data).map_err(|error| Failure::Limit(format!("the answer has no JSON: {error}")))?;
        Ok(Report { title, text, language, data, stopped, is_finding, has_unusable_part, is_undecided, notes })
    }
}

/// Why a verb has nothing to show. Messages start in lower case and end without a full stop.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The request or its input cannot be used.
    #[error("{0}")]
    Invalid(String),
    /// A fixed limit was reached. The message names it, and a way round it.
    #[error("{0}")]
    Limit(String),
    #[error("there is no answer because {0}")]
    Stopped(#[from] Stop),
}
