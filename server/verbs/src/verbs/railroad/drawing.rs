//! Railroad diagrams in box-drawing characters.

use unicode_width::UnicodeWidthStr;

use super::Track;
use crate::show::display::thousands;
use crate::show::escapes::in_quotes;

/// Lines of one width. The track enters and leaves on the first.
struct Block {
    lines: Vec<String>,
    width: usize,
}

pub(super) fn draw(track: &Track) -> String {
    let whole = side_by_side(vec![Block::line("▶─"), block(track), Block::line("─▶")]);
    whole.lines.iter().map(|line| format!("{}\n", line.trim_end())).collect()
}

fn block(track: &Track) -> Block {
    let label = |text: &str| Block::line(&format!("─ {text} ─"));
    match track {
        Track::Terminal { name } => label(&in_quotes(name)),
        Track::Variable { name } => label(name),
        Track::Omitted { count } => label(&format!("… {} more", thousands(count))),
        Track::Sequence { items } => side_by_side(items.iter().map(block).collect()),
        Track::Choice { items } => stacked(items.iter().map(block).collect()),
        Track::Optional { item } => stacked(vec![block(item), Block::line("")]),
        Track::Plus { item } => repeated(block(item)),
        Track::Star { item } => stacked(vec![repeated(block(item)), Block::line("")]),
    }
}

impl Block {
    fn line(text: &str) -> Self {
        Self { lines: vec![text.into()], width: text.width() }
    }
}

fn side_by_side(blocks: Vec<Block>) -> Block {
    let height = blocks.iter().map(|block| block.lines.len()).max().unwrap_or(1);
    let row = |row: usize| {
        blocks.iter().map(|block| block.lines.get(row).cloned().unwrap_or_else(|| " ".repeat(block.width))).collect()
    };
    Block { lines: (0..height).map(row).collect(), width: blocks.iter().map(|block| block.width).sum() }
}

fn repeated(item: Block) -> Block {
    let back = Block::line(&format!("{}←", "─".repeat(item.width / 2)));
    stacked(vec![item, back])
}

/// Two or more parallel tracks.
fn stacked(blocks: Vec<Block>) -> Block {
    let width = blocks.iter().map(|block| block.width).max().unwrap_or(0);
    let mut lines = Vec::new();
    for (place, block) in blocks.iter().enumerate() {
        let is_last = place + 1 == blocks.len();
        for (row, line) in block.lines.iter().enumerate() {
            let (left, fill, right) = match (row, place, is_last) {
                (0, 0, _) => ("─┬", "─", "┬─"),
                (0, _, false) => (" ├", "─", "┤ "),
                (0, _, true) => (" ╰", "─", "╯ "),
                (_, _, false) => (" │", " ", "│ "),
                (_, _, true) => ("  ", " ", "  "),
            };
            lines.push(format!("{left}{line}{}{right}", fill.repeat(width - block.width)));
        }
    }
    Block { lines, width: width + 4 }
}
