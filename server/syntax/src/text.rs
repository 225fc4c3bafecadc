use std::ops::Range;

use ropey::Rope;

/// A text, and the edits made to it since a [`Reader`](crate::Reader) last saw it.
#[derive(Clone, Debug)]
pub struct Text {
    rope: Rope,
    /// `None` if no reader has seen an earlier state.
    pub(crate) changes: Option<Vec<Change>>,
}

/// Past this many unread edits, parsing afresh is quicker than replaying them.
const MOST_UNREAD_EDITS: usize = 10_000;

impl Text {
    pub fn new(text: &str) -> Self {
        Self { rope: Rope::from_str(text), changes: None }
    }

    pub fn rope(&self) -> &Rope {
        &self.rope
    }

    /// Replaces a range of bytes, which must lie on character boundaries.
    pub fn edit(&mut self, range: Range<usize>, inserted: &str) {
        let first = self.rope.byte_to_char(range.start);
        self.rope.remove(first..self.rope.byte_to_char(range.end));
        self.rope.insert(first, inserted);
        self.changes.take_if(|changes| changes.len() >= MOST_UNREAD_EDITS);
        if let Some(changes) = &mut self.changes {
            changes.push(Change { start: range.start, old_end: range.end, new_end: range.start + inserted.len() });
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
        Self { rope: self.rope.clone(), changes: self.changes.replace(Vec::new()) }
    }

    /// For a reader that skips the hand-over `skipped`, which came just before this one.
    pub fn after(self, skipped: Text) -> Text {
        Self {
            rope: self.rope,
            changes: skipped.changes.zip(self.changes).map(|(earlier, later)| [earlier, later].concat()),
        }
    }
}

/// The bytes `start..old_end` of a text became `start..new_end`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Change {
    pub(crate) start: usize,
    pub(crate) old_end: usize,
    pub(crate) new_end: usize,
}

impl Change {
    /// One change that covers this one and a later one.
    pub(crate) fn then(self, later: Change) -> Change {
        let end_between = self.new_end.max(later.old_end);
        Change {
            start: self.start.min(later.start),
            old_end: self.old_end + (end_between - self.new_end),
            new_end: later.new_end + (end_between - later.old_end),
        }
    }
}

/// `\n` if there is none.
pub(crate) fn first_line_end(rope: &Rope) -> &'static str {
    let mut backwards = rope.bytes_at(rope.line_to_byte(1)).reversed();
    match (backwards.next(), backwards.next()) {
        (Some(b'\n'), Some(b'\r')) => "\r\n",
        (Some(b'\r'), _) => "\r",
        _ => "\n",
    }
}
