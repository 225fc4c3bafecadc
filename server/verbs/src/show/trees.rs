//! Derivation trees for people and for clients. Both forms are bounded in size, and say where they are cut.

use std::fmt::Write;

use cfg_lsp_grammar::words::{self, Node, NodeId};
use cfg_lsp_grammar::{Grammar, Symbol};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::display;
use super::escapes::in_quotes;
use super::word::Word;

const MOST_LINES: usize = 500;
const MOST_LEVELS: usize = 60;
/// A chain of only children shares a line up to this many columns.
const CHAIN_WIDTH: usize = 72;
/// A picture of more cannot be taken in, and is slow to lay out.
const MOST_NODES: usize = 2000;

/// The tree in box-drawing characters, with the dimension of each expanded variable. It ends with a line break.
pub fn text(grammar: &Grammar, tree: &words::Tree) -> String {
    match draw(grammar, tree, None, MOST_LINES) {
        (text, false) => text,
        (text, true) => {
            format!("{text}… The tree goes on: at most {MOST_LINES} lines and {MOST_LEVELS} levels are drawn.\n")
        }
    }
}

/// Like [`text`], with what each class matched of `word`. `None` if the tree is too large to be drawn whole.
pub(crate) fn whole_text(grammar: &Grammar, tree: &words::Tree, word: &Word) -> Option<String> {
    /// A text has a line or two for each character, which nobody reads for long.
    const MOST_LINES_OF_TEXT: usize = 100;
    let (text, is_cut) = draw(grammar, tree, Some(word), if word.is_text() { MOST_LINES_OF_TEXT } else { MOST_LINES });
    (!is_cut).then_some(text)
}

/// Also tells whether the drawing is cut.
fn draw(grammar: &Grammar, tree: &words::Tree, word: Option<&Word>, most_lines: usize) -> (String, bool) {
    let (mut text, mut is_cut, mut position) = (String::new(), false, 0);
    // The siblings still to be drawn at each level.
    let root = [tree.root()];
    let mut levels: Vec<&[NodeId]> = vec![&root];
    for _ in 0..most_lines {
        while levels.pop_if(|siblings| siblings.is_empty()).is_some() {}
        let Some(&id) = levels.last_mut().and_then(|siblings| siblings.split_off_first()) else { break };
        for (depth, siblings) in levels.iter().enumerate().skip(1) {
            text += match (depth + 1 == levels.len(), siblings.is_empty()) {
                (true, true) => "└─ ",
                (true, false) => "├─ ",
                (false, true) => "   ",
                (false, false) => "│  ",
            };
        }
        let node = tree.node(id);
        let (line, last) = chain(grammar, tree, node);
        let mut below = last.children();
        text += &line;
        if let Some(character) = matched(grammar, last, word, position) {
            let _ = write!(text, " {}", in_quotes(character));
        }
        if levels.len() >= MOST_LEVELS && !below.is_empty() {
            text += " → …";
            (below, is_cut) = (&[], true);
        }
        if node.production.is_some() {
            let _ = write!(text, "  (dim {})", node.dimension);
        }
        text.push('\n');
        position += if below.is_empty() { node.length as usize } else { 0 };
        levels.push(below);
    }
    (text, is_cut || levels.iter().any(|siblings| !siblings.is_empty()))
}

/// `A → B → 'c'` for a node and its only children, which share their dimension; and the last of them.
fn chain<'t>(grammar: &Grammar, tree: &'t words::Tree, mut node: &'t Node) -> (String, &'t Node) {
    let mut line = display::symbol(grammar, node.symbol);
    while let [only] = node.children() {
        let label = display::symbol(grammar, tree.node(*only).symbol);
        if line.width() + label.width() > CHAIN_WIDTH {
            break;
        }
        let _ = write!(line, " → {label}");
        node = tree.node(*only);
    }
    if node.production.is_some() && node.children().is_empty() {
        line += " → ε";
    }
    (line, node)
}

/// The character under a class.
fn matched<'w>(grammar: &Grammar, node: &Node, word: Option<&'w Word>, position: usize) -> Option<&'w str> {
    let term = node.symbol.as_term().filter(|&term| grammar.class(term).is_some())?;
    word?.letter(position).filter(|&letter| letter != grammar.terminal_name(term))
}

/// A derivation tree. Of a huge one it holds the top, with a leaf `…` wherever children are left out.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Tree {
    /// A place in `nodes`.
    pub root: usize,
    /// Children come before their parent.
    pub nodes: Vec<TreeNode>,
    /// Whether anything is left out.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub cut: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TreeNode {
    /// The symbol's name, without quotes.
    pub label: String,
    pub terminal: bool,
    /// Places in the tree's `nodes`.
    pub children: Vec<usize>,
    /// Of an expanded variable.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dimension: Option<u64>,
    /// The character that a class matched.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub text: Option<String>,
}

impl Tree {
    pub fn new(grammar: &Grammar, tree: &words::Tree) -> Self {
        Self::of_word(grammar, tree, None)
    }

    pub(crate) fn of_word(grammar: &Grammar, tree: &words::Tree, word: Option<&Word>) -> Self {
        // Breadth first, each with its position in the word and the range of its children. `None` is what is left out.
        let mut order = vec![(Some(tree.root()), 0, 0..0)];
        let mut next = 0;
        while let Some(&(id, mut position, _)) = order.get(next) {
            let children = id.map_or(&[][..], |id| tree.node(id).children());
            let (from, room) = (order.len(), MOST_NODES.saturating_sub(order.len()));
            for &child in children.iter().take(room) {
                order.push((Some(child), position, 0..0));
                position += tree.node(child).length as usize;
            }
            order.extend((children.len() > room).then_some((None, position, 0..0)));
            order[next].2 = from..order.len();
            next += 1;
        }
        let (root, cut) = (order.len() - 1, order.iter().any(|(id, ..)| id.is_none()));
        let describe = |(id, position, children): (Option<NodeId>, usize, std::ops::Range<usize>)| {
            let node = id.map(|id| tree.node(id));
            let (label, terminal) = match node.map(|node| node.symbol) {
                Some(Symbol::Var(var)) => (grammar.name(var), false),
                Some(Symbol::Term(term)) => (grammar.terminal_name(term), true),
                None => ("…", false),
            };
            TreeNode {
                label: label.into(),
                terminal,
                children: children.map(|place| root - place).collect(),
                dimension: node.filter(|node| node.production.is_some()).map(|node| node.dimension),
                text: node.and_then(|node| matched(grammar, node, word, position)).map(Into::into),
            }
        };
        Self { root, nodes: order.into_iter().rev().map(describe).collect(), cut }
    }
}

#[cfg(test)]
mod tests {
    use cfg_lsp_grammar::ProductionId;
    use expect_test::expect;
    use serde_json::Value;

    use super::*;

    fn derive(grammar: &str, steps: impl IntoIterator<Item = (usize, usize)>) -> (String, Value) {
        let grammar = cfg_lsp_testkit::grammar(grammar);
        let steps = steps.into_iter().map(|(position, number)| (position, ProductionId::from_index(number)));
        let tree = words::Tree::from_steps(&grammar, grammar.start(), steps).unwrap();
        (text(&grammar, &tree), serde_json::json!(Tree::new(&grammar, &tree)))
    }

    #[test]
    fn terminals_empty_bodies_and_unexpanded_variables() {
        let (text, json) = derive("S -> S S | A | ε\nA -> 'a'", [(0, 0), (0, 0), (1, 2), (0, 1), (0, 3)]);
        expect![[r#"
            S  (dim 1)
            ├─ S  (dim 1)
            │  ├─ S → A → 'a'  (dim 0)
            │  └─ S → ε  (dim 0)
            └─ S
        "#]]
        .assert_eq(&text);
        expect![[r#"{"root":6,"nodes":[{"label":"a","terminal":true,"children":[]},{"label":"A","terminal":false,"children":[0],"dimension":0},{"label":"S","terminal":false,"children":[],"dimension":0},{"label":"S","terminal":false,"children":[1],"dimension":0},{"label":"S","terminal":false,"children":[]},{"label":"S","terminal":false,"children":[3,2],"dimension":1},{"label":"S","terminal":false,"children":[5,4],"dimension":1}]}"#]].assert_eq(&json.to_string());
    }

    #[test]
    fn a_very_deep_tree_is_cut_and_says_so() {
        let (text, json) = derive("S -> 'a' S | ε", (0..200_000).map(|position| (position, 0)));
        assert!(text.lines().count() <= MOST_LINES + 1 && text.ends_with("levels are drawn.\n"));
        assert_eq!(json["cut"], true);
        assert!(json["nodes"].as_array().unwrap().len() <= 2 * MOST_NODES);
    }
}
