use std::ops::Range;

use ropey::Rope;
use tree_sitter::{InputEdit, Point};

/// A text, and the edits made to it since a [`Reader`](crate::Reader) last saw it.
#[derive(Clone, Debug)]
pub struct Text {
    rope: Rope,
    /// `None` if no reader has seen an earlier state.
    pub(crate) edits: Option<Vec<InputEdit>>,
}

/// Past this many unread edits, parsing afresh is quicker than replaying them.
const MOST_UNREAD_EDITS: usize = 10_000;

impl Text {
    pub fn new(text: &str) -> Self {
        Self { rope: Rope::from_str(text), edits: None }
    }

    pub fn rope(&self) -> &Rope {
        &self.rope
    }

    /// Replaces a range of bytes, which must lie on character boundaries.
    pub fn edit(&mut self, range: Range<usize>, inserted: &str) {
        let (start_position, old_end_position) = (self.point(range.start), self.point(range.end));
        let first = self.rope.byte_to_char(range.start);
        self.rope.remove(first..self.rope.byte_to_char(range.end));
        self.rope.insert(first, inserted);
        let new_end_byte = range.start + inserted.len();
        let new_end_position = self.point(new_end_byte);
        self.edits.take_if(|edits| edits.len() >= MOST_UNREAD_EDITS);
        if let Some(edits) = &mut self.edits {
            let (start_byte, old_end_byte) = (range.start, range.end);
            edits.push(InputEdit {
                start_byte,
                old_end_byte,
                new_end_byte,
                start_position,
                old_end_position,
                new_end_position,
            });
        }
    }

    /// Replaces the whole text, as an edit of the part that differs.
    pub fn replace(&mut self, new: &str) {
        let old = self.rope.to_string();
        let mut prefix = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
        while !new.is_char_boundary(prefix) {
            prefix -= 1;
        }
        let mut suffix =
            old[prefix..].bytes().rev().zip(new[prefix..].bytes().rev()).take_while(|(a, b)| a == b).count();
        while !new.is_char_boundary(new.len() - suffix) {
            suffix -= 1;
        }
        self.edit(prefix..old.len() - suffix, &new[prefix..new.len() - suffix]);
    }

    /// A cheap copy to hand to the reader. The unread edits move to the copy.
    pub fn hand_over(&mut self) -> Text {
        Self { rope: self.rope.clone(), edits: self.edits.replace(Vec::new()) }
    }

    /// For a reader that skips the hand-over `skipped`, which came just before this one.
    pub fn after(self, skipped: Text) -> Text {
        Self { rope: self.rope, edits: skipped.edits.zip(self.edits).map(|(earlier, later)| [earlier, later].concat()) }
    }

    /// tree-sitter counts rows by `\n` alone, so this differs after a lone `\r`. Nothing reads its rows back.
    fn point(&self, byte: usize) -> Point {
        let row = self.rope.byte_to_line(byte);
        Point { row, column: byte - self.rope.line_to_byte(row) }
    }
}
