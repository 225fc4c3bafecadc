//! The text as a row of blocks of whole lines, each parsed on its own.
//!
//! tree-sitter rebuilds the spine of a top-level list on every parse, which takes time linear in the file. With a tree
//! for each block, an edit costs the same in a file of any size. Only a block comment reaches past the end of its line,
//! and a block that ends inside one is joined to the next.

use std::ops::Range;

use cfg_lsp_grammar::{Budget, Stop};
use ropey::{Rope, RopeSlice};
use tree_sitter::{InputEdit, Parser, Point, Tree};

use crate::formats::cfg::names::Names;
use crate::formats::cfg::tokens::{self, Kind, Leaf, Token, Tokens};
use crate::text::Change;
use crate::threads;

/// The scanner looks 200,000 characters ahead for the end of a comment, which is at most so many bytes.
const COMMENT_REACH: usize = 800_010;
/// The last characters of `*/` and `*)`.
const COMMENT_CLOSERS: [u8; 2] = [b'/', b')'];
/// Parsing fewer blocks than this is not worth a thread.
const BLOCKS_PER_THREAD: usize = 64;
/// About a millisecond of work, so that no thread waits long for the last one.
const BLOCKS_PER_JOB: usize = 16;

#[derive(Default)]
struct Block {
    length: usize,
    /// A tree is several times as large as its tokens, so only a block that has been edited keeps one.
    tree: Option<Tree>,
    keeps_tree: bool,
    /// Whether its tokens are new in this update.
    is_fresh: bool,
    /// With offsets from the block's start. `None` until the block is parsed, and again after an edit.
    tokens: Option<Vec<Token>>,
    /// Where the block started in the text that `tree` is of, and what has changed in it since.
    edited: Option<(usize, Change)>,
    /// For each of [`COMMENT_CLOSERS`], whether a comment starts in the block and may end after it.
    has_open_comment: [bool; 2],
}

pub(crate) struct Blocks {
    blocks: Vec<Block>,
    rope: Rope,
    /// A block is cut at the first line end after this many bytes.
    block_bytes: usize,
    pub(crate) names: Names,
}

impl Blocks {
    /// Nothing is parsed until the first update.
    pub(crate) fn new(rope: &Rope, block_bytes: usize) -> Self {
        let blocks = vec![Block { length: rope.len_bytes(), ..Block::default() }];
        Self { blocks, rope: rope.clone(), block_bytes, names: Names::default() }
    }

    /// Catches up with `rope`, which is the last text after `changes`. Gives the range outside which no token is new.
    pub(crate) fn update(
        &mut self,
        changes: &[Change],
        rope: &Rope,
        budget: &Budget,
    ) -> Result<Option<Range<usize>>, Stop> {
        let mut origins: Vec<Option<usize>> = self.ranges().map(|range| Some(range.start)).collect();
        for &change in changes {
            self.apply(change, &mut origins);
        }
        let old = std::mem::replace(&mut self.rope, rope.clone());
        self.edit_trees(&old);
        self.cut_long_blocks();
        self.parse_stale(budget)?;
        self.join_over_comments();
        let (mut start, mut fresh) = (0, None::<Range<usize>>);
        for block in &mut self.blocks {
            if std::mem::take(&mut block.is_fresh) {
                fresh.get_or_insert(start..start).end = start + block.length;
            }
            start += block.length;
        }
        Ok(fresh)
    }

    /// The tokens that start in a range.
    pub(crate) fn tokens_in(&self, wanted: Range<usize>) -> Tokens {
        let blocks = || {
            self.blocks.iter().zip(self.ranges()).filter(|(_, own)| own.start < wanted.end && wanted.start < own.end)
        };
        let count = blocks().flat_map(|(block, _)| &block.tokens).map(Vec::len).sum();
        let mut found = Tokens { code: Vec::with_capacity(count), comments: Vec::new() };
        for (block, range) in blocks() {
            let tokens = block.tokens.iter().flatten().map(|token| token.moved_by(range.start as isize));
            tokens.filter(|token| wanted.contains(&token.span.start())).for_each(|token| found.push(token));
        }
        found
    }

    fn ranges(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        self.blocks.iter().scan(0, |end, block| {
            *end += block.length;
            Some(*end - block.length..*end)
        })
    }

    /// The block that holds a byte, and its start. The end of the text belongs to the last block.
    fn locate(&self, offset: usize) -> (usize, usize) {
        let (index, range) =
            self.ranges().enumerate().take_while(|(_, range)| range.start <= offset).last().unwrap_or_default();
        (index, range.start)
    }

    fn apply(&mut self, change: Change, origins: &mut Vec<Option<usize>>) {
        // Taking in the block that holds `old_end` keeps the line end that closes it.
        let ((first, start), (last, _)) = (self.locate(change.start), self.locate(change.old_end));
        if first < last {
            self.merge(first, last);
            origins.splice(first..=last, [None]);
        }
        let block = &mut self.blocks[first];
        let change =
            Change { start: change.start - start, old_end: change.old_end - start, new_end: change.new_end - start };
        block.length = block.length - change.old_end + change.new_end;
        (block.tokens, block.keeps_tree) = (None, true);
        block.edited =
            origins[first].map(|origin| (origin, block.edited.map_or(change, |(_, earlier)| earlier.then(change))));
    }

    fn merge(&mut self, first: usize, last: usize) {
        let length = self.blocks[first..=last].iter().map(|block| block.length).sum();
        self.blocks.splice(first..=last, [Block { length, ..Block::default() }]);
    }

    fn edit_trees(&mut self, old: &Rope) {
        let starts: Vec<usize> = self.ranges().map(|range| range.start).collect();
        for (block, start) in self.blocks.iter_mut().zip(starts) {
            if let (Some((origin, change)), Some(tree)) = (block.edited.take(), &mut block.tree) {
                let (before, after) = (old.byte_slice(origin..), self.rope.byte_slice(start..));
                tree.edit(&InputEdit {
                    start_byte: change.start,
                    old_end_byte: change.old_end,
                    new_end_byte: change.new_end,
                    start_position: point(before, change.start),
                    old_end_position: point(before, change.old_end),
                    new_end_position: point(after, change.new_end),
                });
            }
        }
    }

    fn cut_long_blocks(&mut self) {
        let (mut start, size) = (0, self.block_bytes);
        if self.blocks.iter().all(|block| block.tokens.is_some() || block.length <= 2 * size) {
            return;
        }
        for block in std::mem::take(&mut self.blocks) {
            let end = start + block.length;
            if block.tokens.is_some() || block.length <= 2 * size {
                self.blocks.push(block);
                start = end;
            }
            while start < end {
                let cut = self.rope.line_to_byte(self.rope.byte_to_line((start + size).min(end)) + 1).min(end);
                self.blocks.push(Block { length: cut - start, ..Block::default() });
                start = cut;
            }
        }
    }

    fn parse_stale(&mut self, budget: &Budget) -> Result<(), Stop> {
        let ranges: Vec<_> = self.ranges().collect();
        let mut stale: Vec<_> =
            self.blocks.iter_mut().zip(ranges).filter(|(block, _)| block.tokens.is_none()).collect();
        let (rope, names, most_threads) = (&self.rope, &mut self.names, stale.len().div_ceil(BLOCKS_PER_THREAD));
        threads::pipeline(
            most_threads,
            stale.chunks_mut(BLOCKS_PER_JOB),
            |job| {
                let mut parser = new_parser();
                let parse = |(block, range): &mut (&mut Block, Range<usize>)| {
                    let text = String::from(rope.byte_slice(range.clone()));
                    (block.parse(&text, &mut parser), text)
                };
                let parsed: Vec<_> = job.iter_mut().map(parse).collect();
                (job, parsed)
            },
            // Names are numbered in the order of the text, so one thread does this.
            |(job, parsed)| {
                for ((block, _), (leaves, text)) in job.iter_mut().zip(parsed) {
                    budget.spend(text.len() as u64)?;
                    block.name_tokens(&leaves, &text, names);
                }
                Ok(())
            },
        )
    }

    fn join_over_comments(&mut self) {
        // Where each closer is next found, so that all the searches together take one pass.
        let mut closers = [0; 2];
        let (mut index, mut start) = (0, 0);
        while index + 1 < self.blocks.len() {
            let (block, mut needed) = (&self.blocks[index], None);
            let end = start + block.length;
            for kind in (0..closers.len()).filter(|&kind| block.has_open_comment[kind]) {
                if closers[kind] < end {
                    closers[kind] = find_closer(&self.rope, end, COMMENT_CLOSERS[kind]).unwrap_or(usize::MAX);
                }
                needed = needed.max(Some(closers[kind]).filter(|closer| closer - end <= COMMENT_REACH));
            }
            let Some(closer) = needed else {
                (index, start) = (index + 1, end);
                continue;
            };
            // At least doubling bounds the work where one comment follows another.
            let last = self.locate(closer.max(start + 2 * block.length)).0;
            self.merge(index, last);
            let block = &mut self.blocks[index];
            let text = String::from(self.rope.byte_slice(start..start + block.length));
            let leaves = block.parse(&text, &mut new_parser());
            block.name_tokens(&leaves, &text, &mut self.names);
        }
    }
}

impl Block {
    fn parse(&mut self, text: &str, parser: &mut Parser) -> Vec<Leaf> {
        let tree = parser.parse(text, self.tree.as_ref()).expect("a parse with no time limit yields a tree");
        let leaves = tokens::leaves(&tree);
        self.tree = self.keeps_tree.then_some(tree);
        leaves
    }

    fn name_tokens(&mut self, leaves: &[Leaf], text: &str, names: &mut Names) {
        let tokens: Vec<Token> = leaves.iter().map(|leaf| leaf.token(text, names)).collect();
        let is_open = |kind: Kind, opener: &str, closer: &str| {
            let last =
                tokens.iter().rfind(|token| token.kind == kind && text[token.span.start()..].starts_with(opener));
            last.is_some_and(|token| !text[token.span.start() + opener.len()..].contains(closer))
        };
        self.has_open_comment = [is_open(Kind::UnclosedComment, "/*", "*/"), is_open(Kind::Sign('('), "(*", "*)")];
        (self.tokens, self.is_fresh) = (Some(tokens), true);
    }
}

/// The tokens of a short text on its own.
pub(crate) fn lex(text: &str, parser: &mut Parser, names: &mut Names) -> Vec<Token> {
    let tree = parser.parse(text, None).expect("a parse with no time limit yields a tree");
    tokens::leaves(&tree).iter().map(|leaf| leaf.token(text, names)).collect()
}

pub(crate) fn new_parser() -> Parser {
    let mut parser = Parser::new();
    parser.set_language(&cfg_lsp_tree_sitter::LANGUAGE.into()).expect("the parser is generated for this runtime");
    parser
}

/// tree-sitter counts rows by `\n` alone, so this differs after a lone `\r`. Nothing reads its rows back.
fn point(text: RopeSlice<'_>, byte: usize) -> Point {
    let row = text.byte_to_line(byte);
    Point { row, column: byte - text.line_to_byte(row) }
}

/// The offset of the first `*` from `from` on that `last` follows.
fn find_closer(rope: &Rope, from: usize, last: u8) -> Option<usize> {
    let mut offset = from;
    rope.byte_slice(from..).chunks().find_map(|chunk| {
        let start = offset;
        offset += chunk.len();
        let follows =
            |at: usize| chunk.as_bytes().get(at + 1).copied().or_else(|| rope.get_byte(start + at + 1)) == Some(last);
        chunk.match_indices('*').find(|&(at, _)| follows(at)).map(|(at, _)| start + at)
    })
}
