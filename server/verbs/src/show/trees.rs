//! Derivation trees for people and for clients. Both forms are bounded in size, and say where they are cut.

use std::fmt::Write;

use cfg_lsp_grammar::words::{Node, NodeId, Tree};
use cfg_lsp_grammar::{Grammar, Symbol};
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use crate::show::display;

const MOST_LINES: usize = 500;
const MOST_LEVELS: usize = 60;
/// A chain of only children shares a line up to this many columns.
const CHAIN_WIDTH: usize = 72;
const MOST_NODES: usize = 2000;

/// The tree in box-drawing characters, with the dimension of each expanded variable. It ends with a line break.
pub fn text(grammar: &Grammar, tree: &Tree) -> String {
    let mut text = String::new();
    let mut is_cut = false;
    // The siblings still to be drawn at each level.
    let root = [tree.root()];
    let mut levels: Vec<&[NodeId]> = vec![&root];
    for _ in 0..MOST_LINES {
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
        let (line, mut below) = chain(grammar, tree, node);
        text += &line;
        if levels.len() >= MOST_LEVELS && !below.is_empty() {
            text += " → …";
            (below, is_cut) = (&[], true);
        }
        if node.production.is_some() {
            let _ = write!(text, "  (dim {})", node.dimension);
        }
        text.push('\n');
        levels.push(below);
    }
    if is_cut || levels.iter().any(|siblings| !siblings.is_empty()) {
        let _ = writeln!(text, "… The tree goes on: at most {MOST_LINES} lines and {MOST_LEVELS} levels are drawn.");
    }
    text
}

/// `A → B → 'c'` for a node and its only children, which share their dimension; and the children left to draw.
fn chain<'t>(grammar: &Grammar, tree: &'t Tree, mut node: &'t Node) -> (String, &'t [NodeId]) {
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
    (line, node.children())
}

/// The protocol's `Tree`. Of a huge tree it holds the top, with a leaf `…` wherever children are left out.
pub fn json(grammar: &Grammar, tree: &Tree) -> Value {
    // Breadth first, each with the range of its children. `None` stands for what is left out.
    let mut order = vec![(Some(tree.root()), 0..0)];
    let mut next = 0;
    while let Some(&(id, _)) = order.get(next) {
        let children = id.map_or(&[][..], |id| tree.node(id).children());
        let (from, room) = (order.len(), MOST_NODES.saturating_sub(order.len()));
        order.extend(children.iter().take(room).map(|&child| (Some(child), 0..0)));
        order.extend((children.len() > room).then_some((None, 0..0)));
        order[next].1 = from..order.len();
        next += 1;
    }
    let root = order.len() - 1;
    let describe = |(id, children): &(Option<NodeId>, std::ops::Range<usize>)| {
        let node = id.map(|id| tree.node(id));
        let (label, terminal) = match node.map(|node| node.symbol) {
            Some(Symbol::Var(var)) => (grammar.name(var), false),
            Some(Symbol::Term(term)) => (grammar.terminal_name(term), true),
            None => ("…", false),
        };
        let children: Vec<usize> = children.clone().map(|place| root - place).collect();
        let mut value = json!({ "label": label, "terminal": terminal, "children": children });
        if let Some(node) = node.filter(|node| node.production.is_some()) {
            value["dimension"] = node.dimension.into();
        }
        value
    };
    let mut value = json!({ "root": root, "nodes": order.iter().rev().map(describe).collect::<Vec<_>>() });
    if order.iter().any(|(id, _)| id.is_none()) {
        value["cut"] = true.into();
    }
    value
}

#[cfg(test)]
mod tests {
    use cfg_lsp_grammar::ProductionId;
    use expect_test::expect;

    use super::*;

    fn derive(grammar: &str, steps: impl IntoIterator<Item = (usize, usize)>) -> (String, Value) {
        let grammar = cfg_lsp_testkit::grammar(grammar);
        let steps = steps.into_iter().map(|(position, number)| (position, ProductionId::from_index(number)));
        let tree = Tree::from_steps(&grammar, grammar.start(), steps).unwrap();
        (text(&grammar, &tree), json(&grammar, &tree))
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
