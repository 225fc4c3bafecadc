use ropey::Rope;
use tree_sitter::{InputEdit, Parser, Tree};

use crate::tokens::{Tokens, Window};
use crate::{Source, Span, Text, lower};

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
    /// Reads a text once.
    pub fn of(text: &str) -> Self {
        Reader::default().read(Text::new(text))
    }

    pub fn into_source(self) -> Option<Source> {
        match self {
            Reading::Grammar(source) => Some(*source),
            _ => None,
        }
    }
}

/// Reads successive states of one text, reparsing only what changed. The result depends on the text alone.
pub struct Reader {
    parser: Parser,
    last: Option<Parsed>,
}

struct Parsed {
    tree: Tree,
    tokens: Tokens,
    /// Names are never freed one by one. Past this size they are all interned afresh.
    names_limit: usize,
}

impl Default for Reader {
    fn default() -> Self {
        let mut parser = Parser::new();
        parser.set_language(&cfg_lsp_tree_sitter::LANGUAGE.into()).expect("the parser is generated for this runtime");
        Self { parser, last: None }
    }
}

impl Reader {
    /// Reads a new text, or the next [`Text::hand_over`] of the last one.
    pub fn read(&mut self, text: Text) -> Reading {
        // Taken, so that after a panic the next reading starts afresh.
        let last = self.last.take();
        let rope = text.rope();
        if rope.len_bytes() > MAX_FILE_BYTES {
            return Reading::TooLarge;
        }
        let mut parsed = match last.zip(text.edits.as_deref()) {
            Some((last, edits)) => self.reparse(last, edits, rope),
            None => Parsed::new(self.parse(rope, None), rope),
        };
        let reading = lower::read(&mut parsed.tokens, rope);
        self.last = Some(parsed);
        reading
    }

    fn reparse(&mut self, mut last: Parsed, edits: &[InputEdit], rope: &Rope) -> Parsed {
        let Some(first) = edits.first() else { return last };
        let mut window = Window { start: first.start_byte, old_end: first.start_byte, new_end: first.start_byte };
        for edit in edits {
            last.tree.edit(edit);
            window.widen(edit.start_byte..edit.old_end_byte);
            window.new_end = window.new_end - edit.old_end_byte + edit.new_end_byte;
        }
        let tree = self.parse(rope, Some(&last.tree));
        if last.tokens.names.bytes() > last.names_limit {
            return Parsed::new(tree, rope);
        }
        // Opening or closing a block comment changes lines far from the edit.
        for changed in last.tree.changed_ranges(&tree) {
            window.widen(changed.start_byte..changed.end_byte.min(rope.len_bytes()));
        }
        last.tokens.update(&tree, rope, window);
        Parsed { tree, ..last }
    }

    fn parse(&mut self, rope: &Rope, old: Option<&Tree>) -> Tree {
        let mut chunk_at = |byte: usize, _| match rope.get_chunk_at_byte(byte) {
            Some((chunk, offset, ..)) => &chunk.as_bytes()[byte - offset..],
            None => &[],
        };
        self.parser.parse_with_options(&mut chunk_at, old, None).expect("a parse with no time limit yields a tree")
    }
}

impl Parsed {
    fn new(tree: Tree, rope: &Rope) -> Self {
        const SLACK: usize = 1 << 20;
        let tokens = Tokens::read_all(&tree, rope);
        Self { names_limit: 2 * tokens.names.bytes() + SLACK, tree, tokens }
    }
}
