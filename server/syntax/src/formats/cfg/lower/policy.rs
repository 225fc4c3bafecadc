//! How the symbols of a file are read.

use crate::Notation;
use crate::formats::cfg::names::{ByName, Case, Names};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Terminals {
    Quoted,
    Bare,
    /// Each character is a symbol.
    Compact,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operators {
    None,
    /// Every sign of EBNF is an operator.
    All,
    /// Terminals are bare too, so a sign is an operator only where it is written like one.
    ByPosition,
}

/// What a bare word is when it heads no rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum BareWord {
    Undefined,
    Terminal,
    /// A terminal, as a guess.
    Token,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Policy {
    pub(super) pinned: Option<Notation>,
    pub(super) terminals: Terminals,
    pub(super) operators: Operators,
    pub(super) brackets_variables: bool,
    pub(super) has_single_capitals: bool,
    /// Whether `(1)` is a weight: some other number in parentheses is no integer.
    pub(super) has_round_weights: bool,
    /// By [`Case`].
    pub(super) bare_words: [BareWord; Case::COUNT],
}

/// What the places where a word stands show it to be, whatever its case.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    EmptyWord,
    /// A terminal that the author may have meant as the empty word.
    PerhapsEmptyWord,
    Terminal,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Usage {
    /// Whether it heads a rule without brackets, and with them.
    pub(super) bare: bool,
    pub(super) bracketed: bool,
    /// By `%token` or the like.
    pub(super) is_declared: bool,
    pub(super) meaning: Option<Meaning>,
}

/// What the whole file says of each name.
pub(crate) type Vocabulary = ByName<Usage>;

/// Whether some rule's head is this text, without brackets.
pub(super) fn is_bare_head(text: &str, names: &Names, vocabulary: &Vocabulary) -> bool {
    names.find(text).is_some_and(|name| vocabulary.get(name).bare)
}
