use crate::formats::cfg::blocks::{Blocks, Options};
use crate::formats::cfg::lower;
use crate::{Source, Span, Text, undefined};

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
        Reader { options: Options { keeps_trees: false, ..FOR_EDITING }, last: None }.read(Text::new(text))
    }

    pub fn into_source(self) -> Option<Source> {
        match self {
            Reading::Grammar(source) => Some(*source),
            _ => None,
        }
    }
}

const FOR_EDITING: Options = Options { block_bytes: 1 << 10, keeps_trees: true };

/// Reads successive states of one text, reparsing only what changed. The result depends on the text alone.
pub struct Reader {
    options: Options,
    /// With the size past which its names, which are never freed one by one, are all interned afresh.
    last: Option<(Blocks, usize)>,
}

impl Default for Reader {
    fn default() -> Self {
        Self { options: FOR_EDITING, last: None }
    }
}

impl Reader {
    #[cfg(test)]
    pub(crate) fn with_block_bytes(block_bytes: usize) -> Self {
        Self { options: Options { block_bytes, ..FOR_EDITING }, last: None }
    }

    #[cfg(test)]
    pub(crate) fn name_bytes(&self) -> usize {
        self.last.as_ref().map_or(0, |(blocks, _)| blocks.names.bytes())
    }

    /// Reads a new text, or the next [`Text::hand_over`] of the last one.
    pub fn read(&mut self, text: Text) -> Reading {
        const SLACK: usize = 1 << 20;
        // Taken, so that after a panic the next reading starts afresh.
        let last = self.last.take().filter(|(blocks, limit)| blocks.names.bytes() <= *limit);
        let rope = text.rope();
        if rope.len_bytes() > MAX_FILE_BYTES {
            return Reading::TooLarge;
        }
        let (mut blocks, limit) = match last.zip(text.changes.as_deref()) {
            Some(((mut blocks, limit), changes)) => {
                blocks.update(changes, rope);
                (blocks, Some(limit))
            }
            None => (Blocks::new(rope, self.options), None),
        };
        let reading = lower::read(blocks.tokens(), &mut blocks.names, rope);
        let limit = limit.unwrap_or(2 * blocks.names.bytes() + SLACK);
        self.last = Some((blocks, limit));
        undefined::as_comments_ask(reading)
    }
}
