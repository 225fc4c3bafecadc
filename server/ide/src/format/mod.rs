//! Lays a grammar file out evenly, without changing what it means.
//!
//! Only the white space between the pieces of the text changes, and line breaks stay where the author put them.

mod columns;
mod pieces;
#[cfg(test)]
mod tests;

use cfg_lsp_grammar::Budget;
use cfg_lsp_syntax::{Source, Span};
use unicode_width::UnicodeWidthStr;

use self::pieces::{Piece, Space};
use crate::edit::narrowed;
use crate::refactor::Meaning;
use crate::refactor::write::reread;
use crate::{Analysis, Edit};

const MOST_BLANK_LINES: usize = 2;

/// No edits if the file is formatted already, or if it would be read differently once it was.
pub fn format(analysis: &Analysis) -> Vec<Edit> {
    let source = &analysis.source;
    if !source.context.edits.lays_out {
        return Vec::new();
    }
    let (edits, is_inside_lines) = lay_out(source);
    let is_same = |reread: Source| Meaning::of(&reread.grammar) == Meaning::of(&source.grammar);
    let is_safe = !is_inside_lines
        || matches!(reread(source, &edits, &Budget::default()).map(|r| r.map(is_same)), Ok(Some(true)));
    if is_safe { edits } else { Vec::new() }
}

/// The edits, and whether any is inside a line. The reader is blind to blank lines and to spaces that end a line.
fn lay_out(source: &Source) -> (Vec<Edit>, bool) {
    let text = source.rope.to_string();
    let mut printer = Printer { text: &text, ..Printer::default() };
    for piece in pieces::of(source, &text) {
        printer.piece(piece);
    }
    let rest = Span::new(printer.end, text.len());
    printer.replace(rest, line_ends(&text[rest.range()]).next().unwrap_or(source.style.line_end));
    (printer.edits, printer.is_inside_lines)
}

fn line_ends(mut gap: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        gap = &gap[gap.find(['\r', '\n'])?..];
        let end;
        (end, gap) = gap.split_at(if gap.starts_with("\r\n") { 2 } else { 1 });
        Some(end)
    })
}

/// The part of a text after its last line break.
fn last_line(text: &str) -> &str {
    text.rfind(['\r', '\n']).map_or(text, |at| &text[at + 1..])
}

#[derive(Default)]
struct Printer<'t> {
    text: &'t str,
    edits: Vec<Edit>,
    is_inside_lines: bool,
    /// Of the last piece.
    end: usize,
    /// Where that piece ends in the result, and where it ended before.
    column: usize,
    old_column: usize,
}

impl Printer<'_> {
    fn piece(&mut self, Piece { span, space, indent }: Piece) {
        let gap = Span::new(self.end, span.start());
        let old = &self.text[gap.range()];
        let (old_spaces, starts_line) = (last_line(old), self.end == 0 || old.contains(['\r', '\n']));
        let mut new = String::new();
        for end in line_ends(old).take(if self.end == 0 { 0 } else { MOST_BLANK_LINES + 1 }) {
            // With the spaces between them gone, a CR and an LF would be one line end.
            new += if end == "\n" && new.ends_with('\r') { "\r\n" } else { end };
        }
        if starts_line {
            (self.column, self.old_column) = (0, 0);
        }
        self.old_column += old_spaces.chars().count();
        let count = match space {
            _ if starts_line => indent,
            Space::Kept => None,
            Space::Single => Some(usize::from(!old.is_empty())),
            Space::One => Some(1),
            Space::Column(column) => Some(column.saturating_sub(self.column).max(1)),
            Space::Aligned if old.contains('\t') => None,
            Space::Aligned if old.chars().count() > 1 => Some(self.old_column.saturating_sub(self.column).max(1)),
            Space::Aligned => Some(1),
        };
        let spaces = count.map_or_else(|| old_spaces.into(), |count| " ".repeat(count));
        self.is_inside_lines |= spaces != old_spaces;
        self.column += spaces.chars().count();
        self.replace(gap, &(new + &spaces));

        let written = &self.text[span.range()];
        let width = last_line(written).width();
        let is_one_line = last_line(written).len() == written.len();
        (self.column, self.old_column) =
            if is_one_line { (self.column + width, self.old_column + width) } else { (width, width) };
        self.end = span.end();
    }

    fn replace(&mut self, span: Span, new: &str) {
        let old = &self.text[span.range()];
        if old != new {
            self.edits.extend(narrowed(old, Edit::new(span, new)));
        }
    }
}
