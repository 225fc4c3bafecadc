//! The rules of one section, lowered. Symbols have numbers of the section's own, so a part outlives edits elsewhere.

use std::sync::Arc;

use cfg_lsp_grammar::{CharSet, Helper, Quotes, Symbol, Term, Var, Weight};

use super::guesses::Guess;
use super::precedence::Declarations;
use crate::formats::cfg::names::Name;
use crate::formats::cfg::tokens::Token;
use crate::{Alternative, Assumption, Occurrence, Problem, Rule, Span};

pub(super) enum Entry {
    Variable(Name),
    Terminal(Name, Quotes),
    Helper(Box<Construct>),
}

/// A construct of EBNF.
pub(super) struct Construct {
    pub(super) text: Arc<str>,
    pub(super) helper: Helper,
    pub(super) choices: Vec<Vec<Symbol>>,
}

/// A production as it is written, which may be a copy of another.
pub(super) struct Written {
    pub(super) head: Var,
    /// Its body ends here in [`Part::bodies`], and the next one's starts.
    pub(super) end: u32,
    pub(super) weight: Option<Weight>,
    pub(super) span: Span,
}

/// The lists that [`Source`](crate::Source) has too are as there, but for their numbers.
#[derive(Default)]
pub(crate) struct Part {
    /// Variables and terminals both index this, the heads first. Each comes with the place where it is first written.
    pub(super) symbols: Vec<(Entry, Span)>,
    pub(super) head_count: usize,
    pub(super) classes: Vec<(Term, CharSet)>,
    pub(super) productions: Vec<Written>,
    pub(super) bodies: Vec<Symbol>,
    /// The heads that may have one production twice in this part.
    pub(super) repetitive: Vec<Var>,
    pub(super) rules: Vec<Rule>,
    pub(super) alternatives: Vec<Alternative>,
    pub(super) occurrences: Vec<Occurrence>,
    pub(super) directives: Vec<Span>,
    pub(super) strays: Vec<Span>,
    pub(super) problems: Vec<Problem>,
    pub(super) guesses: Vec<(Guess, Assumption)>,
    pub(super) damaged: Vec<Var>,
    /// What broken text may name once it is mended.
    pub(super) mentioned: Vec<Name>,
    /// What `%token` and the like name.
    pub(super) declared: Vec<Token>,
    /// What `%prec` and `%type` name, and whether that is a variable.
    pub(super) annotated: Vec<(Token, bool)>,
    pub(super) starts: Vec<(Var, Span)>,
    pub(super) precedence: Declarations,
    pub(super) uses_ebnf: bool,
    /// Whether it depends on names that are none of its tokens, such as the `S` of `aSb`.
    pub(super) splits_words: bool,
}
