//! Trees that are put together from the inside out. What is left open stands for a shortest word.

use super::lengths::Lengths;
use crate::parsers::rules::Rules;
use crate::words::Tree;
use crate::{Budget, Grammar, Stop, Symbol, Term};

/// Shortest trees can be exponentially large, and nobody reads an example of more nodes than this.
const MOST_NODES: usize = 20_000;

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub(super) symbol: u32,
    pub(super) content: Content,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Content {
    Open,
    /// A variable that must derive the empty word.
    Empty,
    /// The terminal on which the parser has its conflict.
    Lookahead,
    /// The first item of a rule, and the slot of its first child.
    Rule(u32, usize),
}

pub(super) struct Sketch<'a> {
    pub(super) rules: &'a Rules,
    pub(super) lengths: &'a Lengths<'a>,
    /// The children of all nodes. A node is a value, and filling a slot below it changes all its copies.
    pub(super) slots: Vec<Node>,
}

/// A tree with the terminals at its leaves, and the number of those before the lookahead.
pub(super) struct Drawn {
    pub(super) tree: Tree,
    pub(super) word: Vec<Term>,
    pub(super) position: usize,
}

impl Sketch<'_> {
    /// A node for the item's rule with open children, and the slot of the child after the dot.
    pub(super) fn expand(&mut self, item: u32) -> (Node, usize) {
        let (rule, first) = (self.rules.rule(item), self.slots.len());
        self.slots
            .extend(self.rules.rest(rule.items.start).iter().map(|&symbol| Node { symbol, content: Content::Open }));
        (
            Node { symbol: rule.head, content: Content::Rule(rule.items.start, first) },
            first + self.rules.dot(item) as usize,
        )
    }

    /// The same, with `child` after the dot.
    pub(super) fn above(&mut self, item: u32, child: Node) -> (Node, usize) {
        let (node, slot) = self.expand(item);
        self.slots[slot] = child;
        (node, slot)
    }

    /// The same, with nothing but empty words before `child`.
    pub(super) fn above_corner(&mut self, item: u32, child: Node) -> (Node, usize) {
        let (node, slot) = self.above(item, child);
        self.slots[slot - self.rules.dot(item) as usize..slot]
            .iter_mut()
            .for_each(|before| before.content = Content::Empty);
        (node, slot)
    }

    /// Fills the open `slot` with a shortest tree that begins with the lookahead, which must be possible.
    pub(super) fn begin_with(&mut self, slot: usize, terminal: u32, budget: &Budget) -> Result<(), Stop> {
        let corners = self.lengths.corners(self.slots[slot].symbol, budget)?;
        let mut node = Node { symbol: terminal, content: Content::Lookahead };
        while let Some(item) = corners[&node.symbol].item {
            node = self.above_corner(item, node).0;
        }
        self.slots[slot] = node;
        Ok(())
    }

    /// The tree below a node, with a shortest tree for each open variable if it is to be `whole`. `None` if it is huge.
    pub(super) fn draw(&self, grammar: &Grammar, mut root: Node, whole: bool) -> Option<Drawn> {
        if let (true, Content::Rule(_, first)) = (root.symbol == self.rules.accept, root.content) {
            root = self.slots[first];
        }
        let (mut steps, mut word, mut position, mut leaves) = (Vec::new(), Vec::new(), None, 0);
        let mut pending = vec![root];
        while let Some(Node { symbol, content }) = pending.pop() {
            if steps.len() + leaves + pending.len() > MOST_NODES {
                return None;
            }
            match (self.rules.symbol(symbol)?, content) {
                (Symbol::Term(term), _) => {
                    position = position.or((content == Content::Lookahead).then_some(word.len()));
                    word.push(term);
                    leaves += 1;
                }
                (Symbol::Var(_), Content::Rule(item, first)) => {
                    steps.push((leaves, self.rules.rule(item).production?));
                    pending.extend(self.slots[first..first + self.rules.rest(item).len()].iter().rev());
                }
                (Symbol::Var(_), Content::Open) if !whole => leaves += 1,
                (Symbol::Var(var), _) => {
                    let production = grammar.production(self.lengths.minima.production(var)?);
                    steps.push((leaves, production.id));
                    pending.extend(
                        production.body.iter().rev().map(|&child| Node { symbol: self.rules.number(child), content }),
                    );
                }
            }
        }
        let tree = Tree::from_steps(grammar, self.rules.symbol(root.symbol)?.as_var()?, steps)?;
        Some(Drawn { tree, position: position.unwrap_or(word.len()), word })
    }
}
