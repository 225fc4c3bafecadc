#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Code {
    Syntax,
    Undefined,
    Unproductive,
    Unreachable,
    Duplicate,
    Cyclic,
    Expansive,
    DimensionLimit,
    IndexLimit,
    Weights,
    Notation,
    UnsupportedNotation,
    NotAGrammar,
    TooLarge,
    Assertion,
    Conflict,
    LeftRecursive,
}

/// In the order of [`Code`]'s variants.
const TABLE: [(Code, &str, Severity); 17] = [
    (Code::Syntax, "syntax", Severity::Error),
    (Code::Undefined, "undefined", Severity::Error),
    (Code::Unproductive, "unproductive", Severity::Warning),
    (Code::Unreachable, "unreachable", Severity::Warning),
    (Code::Duplicate, "duplicate", Severity::Warning),
    (Code::Cyclic, "cyclic", Severity::Warning),
    (Code::Expansive, "expansive", Severity::Information),
    (Code::DimensionLimit, "dimension-limit", Severity::Error),
    (Code::IndexLimit, "index-limit", Severity::Error),
    (Code::Weights, "weights", Severity::Warning),
    (Code::Notation, "notation", Severity::Information),
    (Code::UnsupportedNotation, "unsupported-notation", Severity::Error),
    (Code::NotAGrammar, "not-a-grammar", Severity::Error),
    (Code::TooLarge, "too-large", Severity::Error),
    (Code::Assertion, "assertion", Severity::Error),
    (Code::Conflict, "conflict", Severity::Warning),
    (Code::LeftRecursive, "left-recursive", Severity::Warning),
];

impl Code {
    pub(crate) fn all() -> impl Iterator<Item = Code> + Clone {
        TABLE.iter().map(|&(code, ..)| code)
    }

    pub fn key(self) -> &'static str {
        TABLE[self as usize].1
    }

    pub(crate) fn from_key(key: &str) -> Option<Self> {
        Self::all().find(|code| code.key() == key)
    }

    pub(crate) fn default_severity(self) -> Severity {
        TABLE[self as usize].2
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
    Information,
    Hint,
}

impl Severity {
    pub(crate) const SETTINGS: [&str; 5] = ["error", "warning", "information", "hint", "off"];
    pub(crate) const CHOICES: &str = "`error`, `warning`, `information`, `hint` or `off`";

    pub fn key(self) -> &'static str {
        Self::SETTINGS[self as usize]
    }

    /// `Some(None)` for `off`.
    pub(crate) fn from_setting(text: &str) -> Option<Option<Self>> {
        Some(Some(match text {
            "error" => Self::Error,
            "warning" | "warn" => Self::Warning,
            "information" | "info" => Self::Information,
            "hint" => Self::Hint,
            "off" => return Some(None),
            _ => return None,
        }))
    }
}
