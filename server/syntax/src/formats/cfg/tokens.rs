//! The leaves of a tree as a flat list.

use std::sync::LazyLock;

use tree_sitter::{Language, Tree};

use crate::Span;
use crate::formats::cfg::names::{Name, Names};
pub(crate) use crate::formats::shared::excerpt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    /// `<name>`, named without its brackets.
    Bracketed,
    /// Named without its quotes and escapes.
    Quoted,
    Class,
    /// A bare terminal whatever its text. Only a dialect has these, and the next kind.
    Terminal,
    /// One terminal such as `/[a-z]+/` or `? any digit ?`.
    Pattern,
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
    /// Named by its number if it holds nothing else.
    Comment,
    /// A comment that starts with `cfg-lsp:`, named by its whole text.
    Pragma,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

    pub(crate) fn moved_by(self, bytes: isize) -> Token {
        Token { span: self.span.moved_by(bytes), ..self }
    }

    /// Whether `next` follows with no space between.
    pub(crate) fn abuts(self, next: Token) -> bool {
        self.span.end() == next.span.start()
    }
}

pub(crate) fn lines(tokens: &[Token]) -> impl Iterator<Item = &[Token]> + Clone {
    tokens.chunk_by(|_, next| !next.starts_line)
}

pub(crate) fn span_of(tokens: &[Token]) -> Span {
    tokens[0].span.cover(tokens[tokens.len() - 1].span)
}

#[derive(Default)]
pub(crate) struct Tokens {
    pub(crate) code: Vec<Token>,
    pub(crate) comments: Vec<Token>,
}

impl Tokens {
    pub(crate) fn push(&mut self, token: Token) {
        if matches!(token.kind, Kind::Comment | Kind::Pragma) {
            self.comments.push(token)
        } else {
            self.code.push(token)
        }
    }
}

/// A token before its text is looked at.
pub(crate) struct Leaf {
    kind: Kind,
    span: Span,
    starts_line: bool,
}

impl Leaf {
    /// `text` is what the leaf's tree is of.
    pub(crate) fn token(&self, text: &str, names: &mut Names) -> Token {
        let (kind, name) = interpret(self.kind, &text[self.span.range()], names);
        Token { span: self.span, name, kind, starts_line: self.starts_line }
    }
}

pub(crate) fn leaves(tree: &Tree) -> Vec<Leaf> {
    /// By tree-sitter's number for a node's type; `None` for inner nodes.
    static KINDS: LazyLock<Vec<Option<Kind>>> = LazyLock::new(|| {
        let language = Language::new(cfg_lsp_tree_sitter::LANGUAGE);
        (0..language.node_kind_count() as u16).map(|id| language.node_kind_for_id(id).and_then(kind_of_node)).collect()
    });
    let (mut leaves, mut cursor) = (Vec::new(), tree.walk());
    let (mut depth, mut at_line_start) = (0, true);
    loop {
        let node = cursor.node();
        at_line_start |= depth == 1;
        if let Some(&Some(kind)) = KINDS.get(usize::from(node.kind_id())) {
            let starts_line = kind != Kind::Comment && std::mem::take(&mut at_line_start);
            leaves.push(Leaf { kind, span: Span::new(node.start_byte(), node.end_byte()), starts_line });
        } else if cursor.goto_first_child() {
            depth += 1;
            continue;
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return leaves;
            }
            depth -= 1;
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

/// Whether the text is a number such as `2`, `0.5` or `1e-3`.
pub(crate) fn is_numeral(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit()) && text.parse::<f64>().is_ok()
}

/// Refines a node's kind by its text, and interns the part of the text that names it.
pub(crate) fn interpret(kind: Kind, text: &str, names: &mut Names) -> (Kind, Name) {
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
        Kind::Arrow if matches!(text, ":" | "=" | ":=" | "=>" | "==>" | "⇒") => {
            (Kind::Sign(first), names.intern(text))
        }
        // Bars pasted from typeset text.
        Kind::Sign(_) if matches!(first, '∣' | '│' | '｜' | '¦') => (Kind::Bar, names.intern(text)),
        Kind::Sign(_) => (Kind::Sign(first), names.intern(text)),
        Kind::Directive => (kind, names.intern(text[1..].trim_start())),
        Kind::Comment if crate::source::pragma::body(text).is_some() => (Kind::Pragma, names.intern(text)),

        Kind::UnclosedQuote => (kind, names.intern(&text[..first.len_utf8()])),
        // Some files write a rule's weight so.
        Kind::Comment if text.strip_prefix('#').is_some_and(|rest| is_numeral(rest.trim())) => {
            (kind, names.intern(text[1..].trim()))
        }
        Kind::Comment | Kind::UnclosedComment => (kind, names.intern("")),
        _ => (kind, names.intern(text)),
    }
}
