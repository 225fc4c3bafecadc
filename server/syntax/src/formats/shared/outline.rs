//! What a format hands to the lowering: the parts of one file, with their spans, before any name is looked up.

use cfg_lsp_grammar::Level;

use super::body::{self, Expr};
use super::excerpt;
use super::token::{Kind, Token, span_of};
use crate::{Expected, ImpliedParser, Pragma, Problem, Span};

#[derive(Default)]
pub(crate) struct Outline {
    pub(crate) fit: Fit,
    pub(crate) conventions: Conventions,
    pub(crate) rules: Vec<RawRule>,
    /// In the order of the text.
    pub(crate) declared: Vec<Declared>,
    /// How many rules for a lexer were read without an error.
    pub(crate) token_rules: usize,
    /// The names after `%start`. The first is the grammar's start.
    pub(crate) starts: Vec<Span>,
    /// The head that is the start if nothing names one. Otherwise it is the first.
    pub(crate) likely_start: Option<Span>,
    /// Heads that are meant to be used from outside.
    pub(crate) entries: Vec<Span>,
    /// In a lexer's grammar, the heads that the parser never sees. Sorted.
    pub(crate) hidden: Vec<Span>,
    /// Symbols that have no bearing on the grammar where they stand, but must follow a renaming.
    pub(crate) annotations: Vec<Expr>,
    /// Symbols in text with a syntax error.
    pub(crate) broken: Vec<Expr>,
    /// Names that seem to head a rule that could not be read.
    pub(crate) damaged: Vec<Span>,
    pub(crate) imports: Vec<Import>,
    pub(crate) expected: Option<Expected>,
    pub(crate) comments: Vec<Span>,
    pub(crate) pragmas: Vec<Pragma>,
    pub(crate) code: Vec<Span>,
    pub(crate) directives: Vec<Span>,
    pub(crate) strays: Vec<Span>,
    pub(crate) problems: Vec<Problem>,
    /// Each place where something was skipped or widened. Those with the same message become one note.
    pub(crate) notes: Vec<(Span, Remark)>,
}

/// The message of a note.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Remark {
    /// The grammar still has the words and trees that were meant.
    Exact(&'static str),
    Widened(&'static str),
}

impl Remark {
    pub(crate) const PREDICATES: Remark =
        Remark::Widened("Predicates are skipped, so the grammar is read as if each held");
}

/// How sure a format is that a text is its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Fit {
    /// It is, unless most of it is broken.
    #[default]
    Certain,
    /// It has nothing that the notations of `.cfg` files lack.
    Shared,
    /// It lacks something that the format requires.
    Doubtful,
    /// It is for another tool that uses the same suffix.
    Other { notation: &'static str, span: Span },
}

/// How a format's names and terminals are to be understood.
#[derive(Clone, Copy)]
pub(crate) struct Conventions {
    /// See [`Edits::comment`](crate::Edits::comment).
    pub(crate) comment: (&'static str, &'static str),
    pub(crate) declares_precedence: bool,
    pub(crate) naming: Naming,
    /// Whether a name that is neither declared nor a head is a token.
    pub(crate) is_implicit_token: fn(&str) -> bool,
    /// Whether a token with an alias is known by its name, rather than by how the rules first write it.
    pub(crate) prefers_token_names: bool,
    /// The name of the end of the input, which is no part of a word.
    pub(crate) end_of_input: Option<&'static str>,
    /// The start's name, where the format fixes it.
    pub(crate) start: Option<&'static str>,
    pub(crate) has_open_start: bool,
    /// Rules that every file may use, in the format itself.
    pub(crate) core_rules: &'static str,
    pub(crate) describes_characters: bool,
    /// Whether a production without `%prec` has the precedence of its last terminal.
    pub(crate) has_default_precedence: bool,
    pub(crate) implied_parser: Option<ImpliedParser>,
}

impl Default for Conventions {
    fn default() -> Self {
        Self {
            comment: ("//", ""),
            declares_precedence: false,
            naming: Naming::Exact,
            is_implicit_token: |_| false,
            prefers_token_names: false,
            end_of_input: None,
            start: None,
            has_open_start: false,
            core_rules: "",
            describes_characters: false,
            has_default_precedence: true,
            implied_parser: None,
        }
    }
}

/// Which spellings are one name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Naming {
    Exact,
    /// Case and angle brackets do not count.
    Caseless,
    /// White space and angle brackets do not count.
    Spaceless,
}

pub(crate) struct RawRule {
    pub(crate) head: Span,
    /// A template has some.
    pub(crate) parameters: Vec<Span>,
    pub(crate) span: Span,
    pub(crate) arrow: Span,
    pub(crate) terminator: Option<Span>,
    pub(crate) alternatives: Vec<RawAlternative>,
    pub(crate) again: Again,
}

pub(crate) struct RawAlternative {
    pub(crate) span: Span,
    /// `None` if it has a syntax error.
    pub(crate) body: Option<Vec<Expr>>,
    /// The token after `%prec`.
    pub(crate) precedence: Option<Expr>,
}

/// What a rule means if its head has one already.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Again {
    Adds,
    /// It adds to an imported rule too, which any other kind would replace.
    Extends,
    Replaces,
    Refused,
}

/// A token that the file names or defines.
pub(crate) struct Declared {
    pub(crate) symbol: Expr,
    /// A literal that is the same token.
    pub(crate) alias: Option<Expr>,
    pub(crate) level: Option<Level>,
    /// Whether the lexer keeps it from the parser, so that no wildcard matches it.
    pub(crate) is_hidden: bool,
    /// Whether its name is given elsewhere.
    pub(crate) is_borrowed: bool,
}

pub(crate) struct Import {
    pub(crate) span: Span,
    /// Where the file may be, from the folder of this one.
    pub(crate) paths: Vec<String>,
    pub(crate) takes: Takes,
}

pub(crate) enum Takes {
    Tokens,
    /// All its rules and tokens, but for those that this file has too.
    Everything,
    /// Each name there, with its name here. Whatever else they need gets the prefix.
    Names {
        names: Vec<(Span, Span)>,
        prefix: String,
    },
}

impl Declared {
    pub(crate) fn new(symbol: Expr) -> Self {
        Self { symbol, alias: None, level: None, is_hidden: false, is_borrowed: false }
    }
}

impl RawRule {
    pub(crate) fn is_intact(&self) -> bool {
        self.alternatives.iter().all(|alternative| alternative.body.is_some())
    }

    pub(crate) fn items(&self) -> impl Iterator<Item = &Expr> {
        self.alternatives.iter().flat_map(|alternative| alternative.body.iter().flatten())
    }

    pub(crate) fn end_with(&mut self, terminator: Span) {
        (self.span, self.terminator) = (self.span.cover(terminator), Some(terminator));
    }
}

impl Outline {
    pub(crate) fn complain(&mut self, span: Span, message: impl Into<String>) {
        self.problems.push(Problem { span, message: message.into() });
    }

    /// Reads a rule for the caller to finish and keep. An error spoils only its own alternative.
    pub(crate) fn rule(&mut self, text: &str, head: Span, arrow: Span, body: &[Token], again: Again) -> RawRule {
        let (mut alternatives, mut depth, mut first, mut after) = (Vec::new(), 0usize, 0, arrow.end());
        for at in 0..=body.len() {
            match body.get(at).map(|token| &token.kind) {
                Some(Kind::Open(_)) => depth += 1,
                Some(Kind::Close(_)) => depth = depth.saturating_sub(1),
                Some(Kind::Bar) if depth == 0 => {
                    alternatives.push(self.alternative(text, &body[first..at], after));
                    (first, after) = (at + 1, body[at].span.end());
                }
                None => alternatives.push(self.alternative(text, &body[first..], after)),
                Some(_) => {}
            }
        }
        let span = head.cover(body.last().map_or(arrow, |last| last.span));
        RawRule { head, parameters: Vec::new(), span, arrow, terminator: None, alternatives, again }
    }

    fn alternative(&mut self, text: &str, tokens: &[Token], after: usize) -> RawAlternative {
        let body = body::parse(text, tokens).map_err(|problem| self.problems.push(problem)).ok();
        if body.is_none() {
            self.broken.extend(tokens.iter().filter_map(Expr::of));
        }
        RawAlternative {
            span: if tokens.is_empty() { Span::empty(after) } else { span_of(tokens) },
            body,
            precedence: None,
        }
    }

    /// Keeps a rule for a lexer. Its head is a token, and the same token as its body if that is one literal.
    pub(crate) fn token_rule(&mut self, rule: RawRule, is_hidden: bool) {
        let alias = match &rule.alternatives[..] {
            [RawAlternative { body: Some(body), .. }] if body.len() == 1 => {
                Some(body[0].clone()).filter(|only| matches!(only.node, body::Node::Terminal(_)))
            }
            _ => None,
        };
        for item in rule.items() {
            item.for_each_leaf(&mut |node, span| {
                self.annotations.extend(matches!(node, body::Node::Name).then(|| Expr::name(span)));
            });
        }
        self.token_rules += usize::from(rule.is_intact());
        self.directives.push(rule.span);
        self.declared.push(Declared { alias, is_hidden, ..Declared::new(Expr::name(rule.head)) });
    }

    /// For a lexer's grammar that is imported by a parser's.
    pub(crate) fn make_tokens_of_rules(&mut self) {
        for rule in std::mem::take(&mut self.rules) {
            let is_hidden = self.hidden.binary_search(&rule.head).is_ok();
            self.token_rule(rule, is_hidden);
        }
    }

    /// Reports tokens that belong to no rule, in a format whose rules have this arrow.
    pub(crate) fn stray(&mut self, text: &str, tokens: &[Token], arrow: &str) {
        let Some(first) = tokens.first() else { return };
        let written = excerpt(first.text(text));
        let message = match &first.kind {
            Kind::Fault(message) => message.to_string(),
            Kind::Name | Kind::Template => format!("expected `{arrow}` after `{written}`"),
            _ => format!("expected a rule, not `{written}`"),
        };
        self.complain(first.span, message);
        self.damaged.extend(matches!(first.kind, Kind::Name | Kind::Template).then_some(first.span));
        self.broken.extend(tokens.iter().filter_map(Expr::of));
        self.strays.push(span_of(tokens));
    }
}
