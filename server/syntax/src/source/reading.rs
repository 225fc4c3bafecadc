use super::Source;
use crate::Span;

/// Larger files are refused unread.
pub const MAX_FILE_BYTES: usize = 64 << 20;

/// What a text turned out to be.
#[derive(Debug)]
#[non_exhaustive]
pub enum Reading {
    Grammar(Box<Source>),
    /// Settings, prose, or nothing at all.
    NotAGrammar,
    /// A grammar in a notation that is not read. `span` is the first sign of it.
    Unsupported {
        notation: &'static str,
        span: Span,
    },
    /// Longer than [`MAX_FILE_BYTES`].
    TooLarge,
}

impl Reading {
    pub fn into_source(self) -> Option<Source> {
        match self {
            Reading::Grammar(source) => Some(*source),
            _ => None,
        }
    }
}
