use cfg_lsp_ide::Edit;
use cfg_lsp_syntax::Span;
use lsp_types::{Position, Range, TextEdit};
use ropey::Rope;
use ropey::str_utils::byte_to_line_idx;

/// What a position's `character` counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Unit {
    Utf8,
    #[default]
    Utf16,
}

/// Converts between the protocol's positions and byte offsets in one text.
#[derive(Clone, Copy)]
pub(super) struct Positions<'r> {
    pub(super) rope: &'r Rope,
    pub(super) unit: Unit,
}

impl Positions<'_> {
    /// A position past the end of its line or of the text means that end. One inside a character means its start.
    pub(super) fn offset(self, position: Position) -> usize {
        let Some(line) = self.rope.get_line(position.line as usize) else { return self.rope.len_bytes() };
        let line_break = line.chars_at(line.len_chars()).reversed().take_while(|c| matches!(c, '\r' | '\n')).count();
        let (line, column) = (line.slice(..line.len_chars() - line_break), position.character as usize);
        let chars = match self.unit {
            Unit::Utf8 => line.byte_to_char(column.min(line.len_bytes())),
            Unit::Utf16 => line.utf16_cu_to_char(column.min(line.len_utf16_cu())),
        };
        self.rope.line_to_byte(position.line as usize) + line.char_to_byte(chars)
    }

    pub(super) fn span(self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span::new(start.min(end), start.max(end))
    }

    pub(super) fn position(self, offset: usize) -> Position {
        let (chunk, chunk_start, _, chunk_line) = self.rope.chunk_at_byte(offset);
        let before = &chunk.as_bytes()[..offset - chunk_start];
        // Most lines are ASCII and start in the same chunk, which spares a search for the line's start.
        let column = before.iter().rev().take_while(|byte| is_plain(byte)).count();
        if before[..before.len() - column].ends_with(b"\n") {
            return Position::new((chunk_line + byte_to_line_idx(chunk, before.len())) as u32, column as u32);
        }
        let line = self.rope.byte_to_line(offset);
        Position::new(line as u32, self.units(self.rope.line_to_byte(line), offset))
    }

    pub(super) fn range(self, span: Span) -> Range {
        let start = self.position(span.start());
        let (chunk, chunk_start, ..) = self.rope.chunk_at_byte(span.start());
        // Most spans are short, and spare the second search for a line.
        let end = match chunk.get(span.start() - chunk_start..span.end() - chunk_start) {
            Some(text) if text.as_bytes().iter().all(is_plain) => {
                Position::new(start.line, start.character + text.len() as u32)
            }
            _ => self.position(span.end()),
        };
        Range::new(start, end)
    }

    pub(super) fn edits(self, edits: Vec<Edit>) -> Vec<TextEdit> {
        let (mut converted, mut reached) = (Vec::with_capacity(edits.len()), 0);
        for Edit { span, text } in edits {
            let (place, text) = self.before_last_line_break(span, &text, reached).unwrap_or((span, text));
            converted.push(TextEdit::new(self.range(place), text));
            reached = reached.max(span.end());
        }
        converted
    }

    /// The same insertion of lines at the end of the text, made before its last line break, if no other edit has
    /// `reached` past that. Neovim would otherwise add a blank line.
    fn before_last_line_break(self, span: Span, text: &str, reached: usize) -> Option<(Span, String)> {
        let line_break = ["\r\n", "\n"].into_iter().find(|line_break| text.ends_with(line_break))?;
        let at = span.start().checked_sub(line_break.len()).filter(|_| span.start() == self.rope.len_bytes())?;
        let is_whole_break =
            self.rope.get_byte_slice(at..)? == line_break && (at == 0 || self.rope.byte(at - 1) != b'\r');
        (is_whole_break && reached <= at)
            .then(|| (Span::empty(at), format!("{line_break}{}", &text[..text.len() - line_break.len()])))
    }

    /// The length of a range of bytes.
    fn units(self, start: usize, end: usize) -> u32 {
        // Where the text is as long in characters as in bytes, it is ASCII.
        if self.unit == Unit::Utf8 || start == end || self.rope.len_chars() == self.rope.len_bytes() {
            return (end - start) as u32;
        }
        self.rope.byte_slice(start..end).len_utf16_cu() as u32
    }

    /// A converter for offsets that never go back, which takes one pass over the text for all of them.
    pub(super) fn ascending(self, from: usize) -> impl FnMut(usize) -> Position {
        let (mut bytes, mut reached, mut position, mut previous) =
            (self.rope.bytes_at(from), from, self.position(from), 0);
        move |offset| {
            for byte in bytes.by_ref().take(offset - reached) {
                match (byte, self.unit) {
                    (b'\n', _) if previous == b'\r' => {}
                    (b'\n' | b'\r', _) => position = Position::new(position.line + 1, 0),
                    (0x80..=0xbf, Unit::Utf16) => {}
                    (0xf0.., Unit::Utf16) => position.character += 2,
                    _ => position.character += 1,
                }
                previous = byte;
            }
            reached = offset;
            position
        }
    }
}

/// One unit long, and no line end.
fn is_plain(byte: &u8) -> bool {
    matches!(byte, b' '..=b'~' | b'\t')
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "é😀\u{2028}a\r\nb\rc\n";

    #[test]
    fn offsets_and_positions_are_inverse_in_both_units() {
        let rope = &Rope::from_str(TEXT);
        for (unit, column_of_a) in [(Unit::Utf8, 9), (Unit::Utf16, 4)] {
            let positions = Positions { rope, unit };
            assert_eq!(positions.position(TEXT.find('a').unwrap()), Position::new(0, column_of_a));
            let mut ascending = positions.ascending(0);
            for (offset, _) in TEXT.char_indices().filter(|&(offset, _)| !TEXT[..offset].ends_with("a\r")) {
                assert_eq!(positions.offset(positions.position(offset)), offset);
                assert_eq!(ascending(offset), positions.position(offset));
                for (start, _) in TEXT[..offset].char_indices() {
                    let range = Range::new(positions.position(start), positions.position(offset));
                    assert_eq!(positions.range(Span::new(start, offset)), range);
                }
            }
        }
    }

    #[test]
    fn lines_are_counted_across_the_chunks_of_a_long_text() {
        let text = "S -> A\n\tB -> 'é' | C\r\nC\r".repeat(200);
        let positions = Positions { rope: &Rope::from_str(&text), unit: Unit::Utf16 };
        let mut ascending = positions.ascending(0);
        for (offset, _) in text.char_indices().filter(|&(offset, _)| !text[offset..].starts_with("\nC")) {
            assert_eq!(positions.position(offset), ascending(offset));
        }
    }

    #[test]
    fn lines_are_added_before_the_last_line_break() {
        let positions = Positions { rope: &Rope::from_str("a\r\n"), unit: Unit::Utf16 };
        let edits = positions.edits(vec![Edit { span: Span::empty(3), text: "b\r\n".into() }]);
        assert_eq!(edits, [TextEdit::new(Range::new(Position::new(0, 1), Position::new(0, 1)), "\r\nb".into())]);
    }

    #[test]
    fn positions_out_of_bounds_are_pulled_in() {
        let positions = Positions { rope: &Rope::from_str(TEXT), unit: Unit::Utf16 };
        let offsets = [(0, 2), (0, 99), (1, 99), (3, 5), (99, 0)]
            .map(|(line, column)| positions.offset(Position::new(line, column)));
        assert_eq!(offsets, [2, 10, 13, 16, 16]);
    }
}
