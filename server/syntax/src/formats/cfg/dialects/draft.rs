//! The tokens of a text, line by line, while they are being mended.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use tree_sitter::Parser;

use crate::formats::cfg::blocks::{lex, new_parser};
use crate::formats::cfg::layout::{Layout, head_and_arrow};
use crate::formats::cfg::names::{Name, Names};
use crate::formats::cfg::tokens::{Kind, Token, Tokens, excerpt, lines, span_of};
use crate::{Assumption, Source, Span};

/// What the mends found.
#[derive(Default)]
pub(crate) struct Dialect {
    /// Whether the text has been seen to be a grammar.
    pub(crate) is_grammar: bool,
    /// Whether rules are written in a way that cfg-lsp reads but cannot write.
    pub(super) is_read_only: bool,
    assumptions: Vec<Assumption>,
}

impl Dialect {
    pub(crate) fn describe(mut self, source: &mut Source) {
        source.assumptions.append(&mut self.assumptions);
        source.context.edits.rewrites_rules &= !self.is_read_only;
        source.context.edits.lays_out &= !self.is_read_only;
    }
}

pub(super) struct Draft<'a> {
    pub(super) text: &'a str,
    pub(super) names: &'a mut Names,
    /// None is empty, between two mends.
    pub(super) lines: Vec<Vec<Token>>,
    /// By their starts.
    pub(super) comments: BTreeMap<usize, Token>,
    pub(super) dialect: Dialect,
    pub(super) changes: usize,
    parser: Option<Parser>,
}

impl<'a> Draft<'a> {
    pub(super) fn new(tokens: &Tokens, text: &'a str, names: &'a mut Names) -> Self {
        let comments = tokens.comments.iter().map(|&comment| (comment.span.start(), comment)).collect();
        let lines = lines(&tokens.code).map(<[Token]>::to_vec).collect();
        Self { text, names, lines, comments, dialect: Dialect::default(), changes: 0, parser: None }
    }

    pub(super) fn code(&self) -> Vec<Token> {
        self.lines.concat()
    }

    pub(super) fn finish(self, tokens: &mut Tokens) -> Dialect {
        *tokens = Tokens { code: self.code(), comments: self.comments.into_values().collect() };
        self.dialect
    }

    pub(super) fn text_at(&self, span: Span) -> &'a str {
        &self.text[span.range()]
    }

    /// `part` is a slice of the text.
    pub(super) fn span_of(&self, part: &str) -> Span {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        Span::new(start, start + part.len())
    }

    pub(super) fn rest_of_line(&self, offset: usize) -> &'a str {
        let rest = &self.text[offset..];
        &rest[..rest.find(['\r', '\n']).unwrap_or(rest.len())]
    }

    /// What stands before a token on its line.
    pub(super) fn before(&self, token: Token) -> &'a str {
        let before = &self.text[..token.span.start()];
        &before[before.rfind(['\r', '\n']).map_or(0, |at| at + 1)..]
    }

    /// The text of each line that is not blank, without the spaces round it.
    pub(super) fn text_lines(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let lines = self.text.split(['\r', '\n']).map(|line| line.trim_start_matches('\u{feff}').trim());
        lines.filter(|line| !line.is_empty())
    }

    pub(super) fn token(&mut self, span: Span, kind: Kind, name: &str) -> Token {
        Token { span, name: self.names.intern(name), kind, starts_line: false }
    }

    /// Records a guess. `message` is given the text at `span`.
    pub(super) fn assume(&mut self, span: Span, message: impl FnOnce(&str) -> String) {
        let message = message(&excerpt(self.text_at(span)));
        self.dialect.assumptions.push(Assumption { span, message, instead: None });
    }

    pub(super) fn add_comment(&mut self, span: Span) {
        let comment = self.token(span, Kind::Comment, "");
        self.comments.insert(span.start(), comment);
    }

    /// Puts `new` for all that starts in `span`, which lies in one line. If a token reached further, the rest of the
    /// line is lexed again.
    pub(super) fn replace(&mut self, line: usize, span: Span, new: &[Token]) {
        let tokens = &self.lines[line];
        let first = tokens.partition_point(|token| token.span.start() < span.start());
        let mut end = first + tokens[first..].partition_point(|token| token.span.start() < span.end());
        let last_comment = self.comments.range(span.range()).next_back().map(|(_, comment)| comment);
        let reach = tokens[first..end].last().into_iter().chain(last_comment).map(|token| token.span.end()).max();
        let (mut new, mut covered) = (new.to_vec(), span);
        if let Some(reach) = reach.filter(|&reach| reach > span.end()) {
            let reach = reach.max(tokens[tokens.len() - 1].span.end());
            (end, covered) = (tokens.len(), Span::new(span.start(), reach + self.rest_of_line(reach).len()));
        }
        let gone: Vec<usize> = self.comments.range(covered.range()).map(|(&start, _)| start).collect();
        gone.iter().for_each(|start| _ = self.comments.remove(start));
        if covered != span {
            let rest = &self.text[span.end()..covered.end()];
            let first_line = self.rest_of_line(span.end()).len();
            for token in lex(rest, self.parser.get_or_insert_with(new_parser), self.names) {
                let starts_line = token.starts_line && token.span.start() > first_line;
                let token = Token { starts_line, ..token.moved_by(span.end() as isize) };
                match token.kind {
                    Kind::Comment | Kind::Pragma => _ = self.comments.insert(token.span.start(), token),
                    _ => new.push(token),
                }
            }
        }
        self.splice(line, first..end, new);
    }

    /// Puts `new` for some tokens of a line.
    pub(super) fn splice(&mut self, line: usize, old: std::ops::Range<usize>, new: impl IntoIterator<Item = Token>) {
        let tokens = &mut self.lines[line];
        tokens.iter_mut().take(1).for_each(|first| first.starts_line = false);
        tokens.splice(old, new);
        tokens.iter_mut().take(1).for_each(|first| first.starts_line = true);
        self.changes += 1;
    }

    /// Makes a comment of a line from its token `from` on, and gives its span. Call [`Draft::tidy`] after the last.
    pub(super) fn pass_over(&mut self, line: usize, from: usize) -> Span {
        let span = self.span_of(self.rest_of_line(self.lines[line][from].span.start()).trim_end());
        let span = span.cover(self.lines[line][from].span);
        self.replace(line, span, &[]);
        self.add_comment(span);
        span
    }

    /// Makes a comment of some tokens of a line.
    pub(super) fn hide(&mut self, line: usize, tokens: std::ops::Range<usize>) -> Span {
        let span = span_of(&self.lines[line][tokens]);
        self.replace(line, span, &[]);
        self.add_comment(span);
        span
    }

    /// Drops the lines that are left with no token.
    pub(super) fn tidy(&mut self) {
        self.lines.retain(|line| !line.is_empty());
    }

    /// Forgets all tokens, for a mend that reads the text by itself.
    pub(super) fn clear(&mut self) {
        (self.lines, self.comments) = Default::default();
        (self.dialect.is_grammar, self.dialect.is_read_only) = (true, true);
        self.changes += 1;
    }

    pub(super) fn push_line(&mut self, mut tokens: Vec<Token>) {
        tokens[0].starts_line = true;
        self.lines.push(tokens);
    }

    /// Each change to a line takes time linear in it, so a mend that may make many leaves a long line alone.
    pub(super) fn is_short(&self, line: usize) -> bool {
        const LONGEST: usize = 4_000;
        let start = self.lines[line][0].span.start();
        span_of(&self.lines[line]).range().len() <= LONGEST
            && self.text.as_bytes()[start..].iter().take(LONGEST).take_while(|byte| !b"\r\n".contains(byte)).count()
                < LONGEST
    }
}

/// What is known of the rules so far.
pub(super) struct Rules {
    pub(super) layout: Layout,
    pub(super) heads: FxHashSet<Name>,
    pub(super) count: usize,
    pub(super) brackets_heads: bool,
}

impl Rules {
    pub(super) fn of(draft: &Draft<'_>, layout: Layout) -> Self {
        let mut rules = Self { layout, heads: FxHashSet::default(), count: 0, brackets_heads: false };
        for line in 0..draft.lines.len() {
            if rules.opens_at(draft, line) {
                rules.heads.insert(draft.lines[line][0].name);
                rules.count += 1;
                rules.brackets_heads |= draft.lines[line][0].kind == Kind::Bracketed;
            }
        }
        rules
    }

    /// Whether the line opens a rule with the file's arrow, or with one that can be nothing else.
    pub(super) fn opens_at(&self, draft: &Draft<'_>, line: usize) -> bool {
        let next = draft.lines.get(line + 1).map(Vec::as_slice);
        head_and_arrow(&draft.lines[line], next)
            .is_some_and(|(_, arrow)| arrow.kind == Kind::Arrow || arrow.name == self.layout.arrow)
    }

    pub(super) fn is_head(&self, token: Token) -> bool {
        token.is_name() && self.heads.contains(&token.name)
    }

    /// Whether a line at the margin would be more of a rule whose last token so far is `previous`.
    pub(super) fn goes_on_after(&self, previous: Token) -> bool {
        previous.kind == Kind::Sign('\\') || self.layout.terminator.is_some_and(|end| previous.kind != Kind::Sign(end))
    }
}
