//! The top of a tree that is too large to draw, with the part of the word under each variable.

use cfg_lsp_grammar::words::{Node, NodeId, Tree};
use cfg_lsp_grammar::{Grammar, Symbol};

use super::display;
use super::escapes::visible;
use super::word::Word;

/// About a screen.
const MOST_LINES: usize = 40;
/// Of a list, enough to see how it goes.
const MOST_CHILDREN: usize = 7;
/// With the labels before it, this much of the word fits on a line.
const EXCERPT_CHARS: usize = 48;
const MOST_IN_CHAIN: usize = 3;

struct Row {
    node: NodeId,
    position: usize,
    /// Places among the rows.
    children: std::ops::Range<usize>,
    left_out: usize,
}

/// Lists are flattened, and empty parts left out. A short run of single letters, such as a name, stays closed.
pub(crate) fn outline(grammar: &Grammar, tree: &Tree, word: &Word) -> String {
    let row = |(node, position)| Row { node, position, children: 0..0, left_out: 0 };
    let (mut rows, mut lines, mut left_out_lines) = (vec![row((tree.root(), 0))], Vec::new(), 0);
    while let Some(&Row { node, position, .. }) = rows.get(lines.len()) {
        let (label, mut parts) = chain(grammar, tree, node, position);
        let (text, is_whole) = excerpt(word, position, tree.node(node).length as usize);
        let left_out = if parts.len() > MOST_CHILDREN + 1 { parts.drain(MOST_CHILDREN..).count() } else { 0 };
        let is_sign = text.trim().chars().count() <= 1;
        let is_run = is_sign || (is_whole && parts.iter().all(|&(part, _)| tree.node(part).length == 1));
        if !is_run && rows.len() + left_out_lines + parts.len() < MOST_LINES {
            (rows[lines.len()].children, rows[lines.len()].left_out) = (rows.len()..rows.len() + parts.len(), left_out);
            rows.extend(parts.into_iter().map(row));
            left_out_lines += usize::from(left_out > 0);
        }
        let is_literal = tree.node(node).symbol.as_term().is_some_and(|term| grammar.class(term).is_none());
        lines.push(if is_literal { label } else { format!("{label}  {text}") });
    }
    // A line with what starts it, and the row whose children follow it with what starts theirs.
    let (mut text, mut pending) = (String::new(), vec![(lines[0].clone(), Some((0, String::new())))]);
    while let Some((line, below)) = pending.pop() {
        text.extend([line.trim_end(), "\n"]);
        let Some((number, indent)) = below else { continue };
        let Row { children, left_out, .. } = &rows[number];
        pending.extend((*left_out > 0).then(|| (format!("{indent}└─ … {} more", display::thousands(left_out)), None)));
        for child in children.clone().rev() {
            let (branch, bar) =
                if child + 1 == children.end && *left_out == 0 { ("└─ ", "   ") } else { ("├─ ", "│  ") };
            pending.push((format!("{indent}{branch}{}", lines[child]), Some((child, format!("{indent}{bar}")))));
        }
    }
    text
}

/// `A → B` for a node and its only parts, and the parts of the last.
fn chain(grammar: &Grammar, tree: &Tree, mut node: NodeId, position: usize) -> (String, Vec<(NodeId, usize)>) {
    let mut names = vec![tree.node(node).symbol];
    let parts = loop {
        match parts(grammar, tree, tree.node(node), position) {
            parts if parts.len() != 1 || tree.node(parts[0].0).production.is_none() => break parts,
            only => node = only[0].0,
        }
        names.push(tree.node(node).symbol);
    };
    let name = |&symbol: &Symbol| display::shortened(&display::symbol(grammar, symbol));
    let names = match &names[..] {
        [first, .., last] if names.len() > MOST_IN_CHAIN => vec![name(first), "…".into(), name(last)],
        _ => names.iter().map(name).collect(),
    };
    (names.join(" → "), parts)
}

/// The children that are not empty, with their positions. Those of an EBNF construct, or of the same variable at the
/// end of a body, stand in its place.
fn parts(grammar: &Grammar, tree: &Tree, whole: &Node, mut position: usize) -> Vec<(NodeId, usize)> {
    let children = |node: &Node| {
        let is_own = |id: NodeId| tree.node(id).symbol == whole.symbol;
        let is_list = node.symbol == whole.symbol && node.children().iter().filter(|&&id| is_own(id)).count() == 1;
        let is_at_end = |place: usize| place == 0 || place + 1 == node.children().len();
        let places = node.children().iter().enumerate().rev();
        places.map(|(place, &id)| (id, is_list && is_own(id) && is_at_end(place))).collect::<Vec<_>>()
    };
    let (mut parts, mut pending) = (Vec::new(), children(whole));
    while let Some((id, is_rest_of_list)) = pending.pop() {
        let node = tree.node(id);
        if node.length == 0 {
            continue;
        } else if is_rest_of_list || node.symbol.as_var().is_some_and(|var| grammar.helper(var).is_some()) {
            pending.extend(children(node));
        } else {
            parts.push((id, position));
            position += node.length as usize;
        }
    }
    parts
}

/// The start of a stretch of the word on one line, and whether that is all of it.
fn excerpt(word: &Word, position: usize, length: usize) -> (String, bool) {
    let mut text = String::new();
    for letter in word.letters(position..position + length) {
        if text.chars().count() >= EXCERPT_CHARS {
            return (text.trim_end().to_string() + " …", false);
        }
        match letter {
            // Indentation would fill the line.
            " " | "\n" | "\r" | "\t" if word.is_text() => {
                text += if text.ends_with(' ') || text.is_empty() { "" } else { " " }
            }
            _ => text.extend([visible(&display::shortened(letter)).as_str(), if word.is_text() { "" } else { " " }]),
        }
    }
    (text, true)
}
