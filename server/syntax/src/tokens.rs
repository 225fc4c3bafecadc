//! The leaves of the tree as a flat list, kept up to date by rereading only the lines that changed.

use std::ops::Range;

use ropey::Rope;
use tree_sitter::{Language, Tree, TreeCursor};

use crate::Span;
use crate::names::{Name, Names};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    /// `<name>`, named without its brackets.
    Bracketed,
    /// Named without its quotes and escapes.
    Quoted,
    Class,
    /// `[0.5]`, named by the number inside.
    SquareNumber,
    /// `(0.5)`, named by the number inside.
    RoundNumber,
    /// An arrow that can be nothing else. `:` and `=` are signs.
    Arrow,
    Bar,
    /// Punctuation, by its first character.
    Sign(char),
    /// `%empty` or `%prec`.
    Keyword,
    /// Named without its `%`.
    Directive,
    UnclosedQuote,
    UnclosedComment,
    Comment,
    /// A comment that starts with `cfg-lsp:`, named by its whole text.
    Pragma,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) span: Span,
    pub(crate) name: Name,
    pub(crate) kind: Kind,
    pub(crate) starts_line: bool,
}

impl Token {
    pub(crate) fn is_name(self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Bracketed)
    }

    /// Whether it is an arrow when it follows a head.
    pub(crate) fn can_be_arrow(self) -> bool {
        matches!(self.kind, Kind::Arrow | Kind::Sign(':' | '=' | '⇒'))
    }

    /// Whether `next` follows with no space between.
    pub(crate) fn abuts(self, next: Token) -> bool {
        self.span.end() == next.span.start()
    }
}

pub(crate) fn lines(tokens: &[Token]) -> impl Iterator<Item = &[Token]> + Clone {
    tokens.chunk_by(|_, next| !next.starts_line)
}

#[derive(Default)]
pub(crate) struct Tokens {
    pub(crate) code: Vec<Token>,
    pub(crate) comments: Vec<Token>,
    pub(crate) names: Names,
}

/// The bytes that edits may have changed: `start..old_end` of the old text became `start..new_end` of the new.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    pub(crate) start: usize,
    pub(crate) old_end: usize,
    pub(crate) new_end: usize,
}

impl Window {
    /// Widens the window to hold a range of the new text.
    pub(crate) fn widen(&mut self, range: Range<usize>) {
        let growth = range.end.saturating_sub(self.new_end);
        *self =
            Self { start: self.start.min(range.start), old_end: self.old_end + growth, new_end: self.new_end + growth };
    }
}

impl Tokens {
    pub(crate) fn read_all(tree: &Tree, rope: &Rope) -> Self {
        let mut tokens = Self::default();
        tokens.update(tree, rope, Window { start: 0, old_end: 0, new_end: rope.len_bytes() });
        tokens
    }

    /// Rereads the top-level nodes that touch the window, and moves the tokens after them.
    pub(crate) fn update(&mut self, tree: &Tree, rope: &Rope, mut window: Window) {
        let mut walk = Walk::new(&tree.language(), rope, &mut self.names);
        let mut cursor = tree.walk();
        let last = window.new_end;
        let mut more = cursor.goto_first_child_for_byte(window.start.saturating_sub(1)).is_some();
        while more && cursor.node().start_byte() <= last {
            window.widen(cursor.node().byte_range());
            walk.top_level_node(&mut cursor);
            more = cursor.goto_next_sibling();
        }
        splice(&mut self.code, walk.code, window);
        splice(&mut self.comments, walk.comments, window);
    }
}

fn splice(tokens: &mut Vec<Token>, fresh: Vec<Token>, window: Window) {
    let from = tokens.partition_point(|token| token.span.end() <= window.start);
    let to = from + tokens[from..].partition_point(|token| token.span.start() < window.old_end);
    let moved = |offset: usize| offset - window.old_end + window.new_end;
    for token in &mut tokens[to..] {
        token.span = Span::new(moved(token.span.start()), moved(token.span.end()));
    }
    if tokens.is_empty() {
        *tokens = fresh;
    } else {
        tokens.splice(from..to, fresh);
    }
}

struct Walk<'a> {
    rope: &'a Rope,
    names: &'a mut Names,
    /// By tree-sitter's number for a node's type; `None` for inner nodes.
    kinds: Vec<Option<Kind>>,
    /// The chunk of the rope that held the last token, and its offset.
    chunk: (&'a str, usize),
    at_line_start: bool,
    code: Vec<Token>,
    comments: Vec<Token>,
}

impl<'a> Walk<'a> {
    fn new(language: &Language, rope: &'a Rope, names: &'a mut Names) -> Self {
        let kinds = (0..language.node_kind_count() as u16)
            .map(|id| language.node_kind_for_id(id).and_then(kind_of_node))
            .collect();
        Self { rope, names, kinds, chunk: ("", 0), at_line_start: true, code: Vec::new(), comments: Vec::new() }
    }

    fn top_level_node(&mut self, cursor: &mut TreeCursor<'_>) {
        self.at_line_start = true;
        let mut depth = 0;
        loop {
            let node = cursor.node();
            if let Some(&Some(kind)) = self.kinds.get(usize::from(node.kind_id())) {
                self.leaf(kind, node.byte_range());
            } else if cursor.goto_first_child() {
                depth += 1;
                continue;
            }
            while depth > 0 && !cursor.goto_next_sibling() {
                cursor.goto_parent();
                depth -= 1;
            }
            if depth == 0 {
                return;
            }
        }
    }

    fn leaf(&mut self, kind: Kind, range: Range<usize>) {
        let span = Span::new(range.start, range.end);
        if range.start >= self.chunk.1 + self.chunk.0.len() {
            let (chunk, offset, ..) = self.rope.chunk_at_byte(range.start);
            self.chunk = (chunk, offset);
        }
        let (chunk, offset) = self.chunk;
        let text = chunk.get(range.start - offset..range.end - offset).map_or_else(|| span.text(self.rope), Into::into);
        let (kind, name) = interpret(kind, &text, self.names);
        if matches!(kind, Kind::Comment | Kind::Pragma) {
            self.comments.push(Token { span, name, kind, starts_line: false });
        } else {
            self.code.push(Token { span, name, kind, starts_line: std::mem::take(&mut self.at_line_start) });
        }
    }
}

fn kind_of_node(node_type: &str) -> Option<Kind> {
    Some(match node_type {
        "word" => Kind::Word,
        "bracketed_word" => Kind::Bracketed,
        "string" => Kind::Quoted,
        "character_class" => Kind::Class,
        "weight" => Kind::SquareNumber,
        "arrow" => Kind::Arrow,
        "|" => Kind::Bar,
        "punctuation" => Kind::Sign(' '),
        "keyword" => Kind::Keyword,
        "directive_name" => Kind::Directive,
        "unclosed_string" => Kind::UnclosedQuote,
        "unclosed_comment" => Kind::UnclosedComment,
        "comment" | "block_comment" => Kind::Comment,
        _ => return None,
    })
}

/// Refines a node's kind by its text, and interns the part of the text that names it.
fn interpret(kind: Kind, text: &str, names: &mut Names) -> (Kind, Name) {
    let first = text.chars().next().unwrap_or_default();
    let inside = || {
        let mut chars = text.chars();
        chars.next();
        chars.next_back();
        chars.as_str()
    };
    match kind {
        Kind::Word if text.ends_with(['’', '′']) => (kind, names.intern(&text.replace(['’', '′'], "'"))),
        Kind::Bracketed => (kind, names.intern(inside())),
        Kind::Quoted if first.is_ascii() && inside().contains(first) => {
            (kind, names.intern(&inside().replace(&format!("\\{first}"), &first.to_string())))
        }
        Kind::Quoted => (kind, names.intern(inside())),
        Kind::SquareNumber => (if first == '(' { Kind::RoundNumber } else { kind }, names.intern(inside().trim())),
        Kind::Arrow if matches!(text, ":" | "=" | ":=" | "=>" | "⇒") => (Kind::Sign(first), names.intern(text)),
        Kind::Sign(_) => (Kind::Sign(first), names.intern(text)),
        Kind::Directive => (kind, names.intern(text[1..].trim_start())),
        Kind::Comment if crate::pragma::body(text).is_some() => (Kind::Pragma, names.intern(text)),

        Kind::UnclosedQuote => (kind, names.intern(&text[..first.len_utf8()])),
        Kind::Comment | Kind::UnclosedComment => (kind, names.intern("")),
        _ => (kind, names.intern(text)),
    }
}
