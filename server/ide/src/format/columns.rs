//! Where each rule's arrow goes. Arrows are lined up where the author mostly lined them up, and nowhere else.

use cfg_lsp_syntax::Rule;
use unicode_width::UnicodeWidthStr;

use super::line_ends;

/// Nothing is lined up past this column.
pub(super) const FURTHEST: usize = 80;

/// A rule whose head and arrow are on one line with only spaces between them.
struct Opening {
    rule: usize,
    paragraph: usize,
    head: usize,
    spaces: usize,
    is_padded: bool,
}

/// The column of the arrow of each of the rules.
pub(super) fn of_arrows(rules: &[&Rule], text: &str) -> Vec<usize> {
    let mut columns: Vec<usize> = rules.iter().map(|rule| text[rule.head_span.range()].width() + 1).collect();
    let (mut openings, mut paragraph, mut end) = (Vec::new(), 0, 0);
    for (index, rule) in rules.iter().enumerate() {
        paragraph += usize::from(has_blank_line(&text[end..rule.span.start()]));
        end = rule.span.end();
        let gap = &text[rule.head_span.end()..rule.arrow.start()];
        if gap.chars().all(|c| c.is_whitespace() && !matches!(c, '\r' | '\n')) {
            let (head, spaces) = (columns[index] - 1, gap.chars().count());
            openings.push(Opening { rule: index, paragraph, head, spaces, is_padded: spaces > 1 || gap == "\t" });
        }
    }
    let widest = |group: &[Opening]| group.iter().map(|opening| opening.head).max().unwrap_or(0);
    let overall = widest(&openings) + 1;
    let is_one_table = openings.iter().all(|opening| opening.head + opening.spaces == overall);
    for group in openings.chunk_by(|first, second| is_one_table || first.paragraph == second.paragraph) {
        let width = widest(group);
        let shorter = group.iter().filter(|opening| opening.head < width);
        if width < FURTHEST && shorter.clone().filter(|opening| opening.is_padded).count() * 2 >= shorter.count() {
            group.iter().for_each(|opening| columns[opening.rule] = width + 1);
        }
    }
    columns
}

fn has_blank_line(between: &str) -> bool {
    between.split(|c: char| !c.is_whitespace()).any(|gap| line_ends(gap).nth(1).is_some())
}
