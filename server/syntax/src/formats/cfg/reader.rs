use cfg_lsp_grammar::{Budget, Stop};

use super::blocks::Blocks;
use super::reading::Memory;
use super::{BLOCK_BYTES, SECTION_TOKENS};
use crate::source::undefined;
use crate::{MAX_FILE_BYTES, Reading, Text};

impl Reading {
    /// Reads a text once.
    pub fn of(text: &str) -> Self {
        Reader::default().read(Text::new(text))
    }

    /// Reads a text once, unless the budget stops it.
    pub fn of_within(text: &str, budget: &Budget) -> Result<Self, Stop> {
        Reader::default().read_within(Text::new(text), budget)
    }
}

/// Reads successive states of one text, working out again only what changed. The result depends on the text alone.
pub struct Reader {
    block_bytes: usize,
    section_tokens: usize,
    last: Option<Last>,
}

struct Last {
    blocks: Blocks,
    memory: Memory,
    /// The size past which its names, which are never freed one by one, are all interned afresh.
    most_name_bytes: Option<usize>,
}

impl Default for Reader {
    fn default() -> Self {
        Self::with_sizes(BLOCK_BYTES, SECTION_TOKENS)
    }
}

impl Reader {
    pub(crate) fn with_sizes(block_bytes: usize, section_tokens: usize) -> Self {
        Self { block_bytes, section_tokens, last: None }
    }

    #[cfg(test)]
    pub(crate) fn name_bytes(&self) -> usize {
        self.last.as_ref().map_or(0, |last| last.blocks.names.bytes())
    }

    #[cfg(test)]
    pub(crate) fn tokens_lowered(&self) -> usize {
        self.last.as_ref().map_or(0, |last| last.memory.lowered)
    }

    /// Reads a new text, or the next [`Text::hand_over`] of the last one.
    pub fn read(&mut self, text: Text) -> Reading {
        self.read_within(text, &Budget::default()).expect("the default budget has no limit")
    }

    fn read_within(&mut self, text: Text, budget: &Budget) -> Result<Reading, Stop> {
        /// So that a small file's names are not interned afresh every few edits.
        const SLACK: usize = 1 << 20;
        // Taken, so that after a panic or a stop the next reading starts afresh.
        let last = self.last.take().filter(|last| Some(last.blocks.names.bytes()) <= last.most_name_bytes);
        let rope = text.rope();
        if rope.len_bytes() > MAX_FILE_BYTES {
            return Ok(Reading::TooLarge);
        }
        let (mut last, changes) = last.zip(text.changes.as_deref()).unwrap_or_else(|| {
            let (blocks, memory) = (Blocks::new(rope, self.block_bytes), Memory::new(self.section_tokens));
            (Last { blocks, memory, most_name_bytes: None }, &[])
        });
        let changed = last.blocks.update(changes, rope, budget)?;
        let reading = last.memory.read(&mut last.blocks, changed, rope, budget)?;
        last.most_name_bytes.get_or_insert(2 * last.blocks.names.bytes() + SLACK);
        self.last = Some(last);
        Ok(undefined::as_comments_ask(reading))
    }
}
