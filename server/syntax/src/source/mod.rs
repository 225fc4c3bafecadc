//! What reading a text gives, in any format.

pub(crate) mod context;
pub(crate) mod pragma;
pub(crate) mod reading;
pub(crate) mod undefined;

use std::ops::Range;

use cfg_lsp_grammar::{Grammar, Precedence, ProductionId, Symbol, Var};
use ropey::Rope;

use crate::{Context, Notation, Pragma, Span, Style};

/// A grammar and the text that it was read from. Every list is in the order of the text.
///
/// Variables are numbered heads first, in order of their first rule. Broken alternatives give no production.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Source {
    pub rope: Rope,
    pub grammar: Grammar,
    pub style: Style,
    pub rules: Vec<Rule>,
    pub alternatives: Vec<Alternative>,
    pub occurrences: Vec<Occurrence>,
    pub comments: Vec<Span>,
    /// Lines such as `%start S`.
    pub directives: Vec<Span>,
    /// Lines that belong to no rule. Each has a problem.
    pub strays: Vec<Span>,
    pub pragmas: Vec<Pragma>,
    /// Syntax errors.
    pub problems: Vec<Problem>,
    /// Guesses that the reading rests on, one of each kind. Empty if a comment pins the notation.
    pub assumptions: Vec<Assumption>,
    /// Variables that have, or seem to have, an alternative that could not be read.
    pub damaged: Vec<Var>,
    /// Variables that text with a syntax error may use once it is mended, by number.
    pub mentioned: Vec<Var>,
    /// Symbols after yacc's `%prec` and `%type`, which have no bearing on the grammar but must follow a renaming.
    pub annotations: Vec<Occurrence>,
    pub precedence: Precedence,
    /// Bison's `%expect` and `%expect-rr`, if the file has either.
    pub expected: Option<Expected>,
    pub context: Context,
    pub(crate) production_spans: Vec<Span>,
    pub(crate) definitions: Vec<Span>,
}

/// The numbers of conflicts that a file's author has accepted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Expected {
    /// The first directive that says so.
    pub span: Span,
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}

/// A head, an arrow and alternatives. A head that is written again starts another rule.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    pub head: Var,
    /// From the head to the last token, the terminator included.
    pub span: Span,
    pub head_span: Span,
    /// A bar where the author wrote `E | x` under a rule for `E`.
    pub arrow: Span,
    /// Indexes [`Source::alternatives`]; never empty.
    pub alternatives: Range<usize>,
    /// The last `;` or `.`.
    pub terminator: Option<Span>,
    pub is_broken: bool,
}

/// One top-level alternative. Between two of a rule stands a bar, or a terminator and an arrow, or a line break.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Alternative {
    /// With its weight. Where nothing is written, it is empty and lies just after the arrow or bar.
    pub span: Span,
    /// With its brackets, or with the `;` before a bare number.
    pub weight: Option<Span>,
    /// `None` if it is broken.
    pub production: Option<ProductionId>,
    /// Whether an earlier alternative is the same production.
    pub is_duplicate: bool,
}

/// A place where a terminal or a named variable is written, with its quotes or brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Occurrence {
    pub span: Span,
    pub symbol: Symbol,
    pub role: Role,
    pub spelling: Spelling,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    Head,
    Body,
    /// In a broken alternative or a stray line.
    Broken,
    /// Named by `%start`.
    Start,
    /// Named by `%token` or a precedence directive.
    Declaration,
    /// Named where it has no bearing on the grammar, as after `%prec` or in a lexer's rule.
    Annotation,
}

/// How a symbol was written, which is why it was read as it was.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spelling {
    /// A word or sign on its own.
    Bare,
    /// `<name>`
    Bracketed,
    Quoted,
    /// A terminal because a directive says so.
    Declared,
    /// A terminal because it is written unlike the heads.
    Capitals,
    /// `[a-z]`, or `'a'..'z'`
    Class,
    /// Part of a run such as `aSb`.
    Compact,
    /// A regular expression, prose or the like, which is one terminal whatever it says.
    Pattern,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assumption {
    /// The first place where it matters.
    pub span: Span,
    /// A sentence without its full stop.
    pub message: String,
    /// The notation to pin if the guess is wrong, where there is one.
    pub instead: Option<Notation>,
}

impl Source {
    /// The alternative that first gave the production; for a helper's, the EBNF construct.
    pub fn production_span(&self, production: ProductionId) -> Span {
        self.production_spans[production.index()]
    }

    /// A variable's first head; for a helper, its construct; for an undefined variable, its first use.
    pub fn definition(&self, var: Var) -> Span {
        self.definitions[var.index()]
    }

    /// The symbol under a cursor. Between two that touch, the later one.
    pub fn occurrence_at(&self, offset: usize) -> Option<&Occurrence> {
        let started = &self.occurrences[..self.occurrences.partition_point(|each| each.span.start() <= offset)];
        started.last().filter(|each| each.span.touches(offset))
    }

    pub fn occurrences_in(&self, span: Span) -> &[Occurrence] {
        let rest = &self.occurrences[self.occurrences.partition_point(|each| each.span.start() < span.start())..];
        &rest[..rest.partition_point(|each| each.span.end() <= span.end())]
    }

    /// The rule under a cursor, or else the one that ends or starts on the cursor's line.
    pub fn rule_at(&self, offset: usize) -> Option<&Rule> {
        let (before, after) = self.rules.split_at(self.rules.partition_point(|rule| rule.span.start() <= offset));
        let line = |offset: usize| self.rope.byte_to_line(offset.min(self.rope.len_bytes()));
        let ending = before.last().filter(|rule| line(rule.span.end()) >= line(offset));
        ending.or(after.first().filter(|rule| line(rule.span.start()) == line(offset)))
    }

    /// The variable under a cursor, or else the head of the rule there.
    pub fn variable_at(&self, offset: usize) -> Option<Var> {
        let written = self.occurrence_at(offset).and_then(|occurrence| occurrence.symbol.as_var());
        written.or_else(|| Some(self.rule_at(offset)?.head))
    }

    /// The variable that a person named, with or without angle brackets.
    pub fn find_variable(&self, name: &str) -> Option<Var> {
        self.grammar
            .find_variable(name)
            .or_else(|| self.grammar.find_variable(name.strip_prefix('<')?.strip_suffix('>')?))
    }
}
