use std::sync::Arc;

use smallvec::SmallVec;

use crate::bounds::{dimension_of, index_of};
use crate::{Grammar, ProductionId, Symbol, Term, Var};

/// A node of one [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(u32);

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Node {
    pub symbol: Symbol,
    /// `None` for a terminal, and for a variable that is left unexpanded.
    pub production: Option<ProductionId>,
    /// Of the subtree. An unexpanded variable counts as a tree of dimension 0.
    pub dimension: u64,
    /// The least index over the subtree's derivations. An unexpanded variable counts as a tree of index 1.
    pub index: u64,
    /// The number of letters under it: terminals, or characters if a text was parsed.
    pub length: u32,
    children: SmallVec<[NodeId; 4]>,
}

impl Node {
    fn childless(symbol: Symbol, index: u64, length: u32) -> Self {
        Self { symbol, production: None, dimension: 0, index, length, children: SmallVec::new() }
    }

    /// One for each symbol of the production's body.
    pub fn children(&self) -> &[NodeId] {
        &self.children
    }
}

/// A derivation tree, stored flat.
///
/// Equal subtrees may be stored once, so a walk over the whole tree can take exponential time: bound it.
#[derive(Clone, Debug)]
pub struct Tree {
    nodes: Arc<Vec<Node>>,
    root: NodeId,
}

impl Tree {
    /// The tree of a derivation. Each step rewrites the symbol at a position of the sentential form, counted from 0.
    ///
    /// `None` if the symbol at some step's position is not the head of its production.
    pub fn from_steps(
        grammar: &Grammar,
        start: Var,
        steps: impl IntoIterator<Item = (usize, ProductionId)>,
    ) -> Option<Self> {
        // Each symbol that ever appears, with the production that rewrote it and the place of its first child.
        let mut sketch = vec![(Symbol::Var(start), None)];
        // The form is split at the last step, since steps mostly stay close together.
        let (mut before, mut after) = (Vec::new(), vec![0]);
        for (position, id) in steps {
            while before.len() > position {
                after.push(before.pop()?);
            }
            while before.len() < position {
                before.push(after.pop()?);
            }
            let (place, production, first) = (after.pop()?, grammar.production(id), sketch.len());
            if sketch[place].0 != Symbol::Var(production.head) {
                return None;
            }
            sketch[place].1 = Some((production, first));
            sketch.extend(production.body.iter().map(|&symbol| (symbol, None)));
            after.extend((first..sketch.len()).rev());
        }
        let mut forest = Forest::default();
        let mut built = vec![NodeId(0); sketch.len()];
        for (place, &(symbol, expansion)) in sketch.iter().enumerate().rev() {
            built[place] = match expansion {
                None => forest.leaf(symbol),
                Some((production, first)) => {
                    forest.branch(production.head, production.id, &built[first..first + production.body.len()])
                }
            };
        }
        Some(forest.into_tree(built[0]))
    }

    pub fn root(&self) -> NodeId {
        self.root
    }

    /// The tree under another node of the same store.
    pub(super) fn with_root(&self, root: NodeId) -> Self {
        Self { nodes: self.nodes.clone(), root }
    }

    /// The terminals from left to right, each with the number of letters that it matched.
    pub fn leaves(&self) -> impl Iterator<Item = (Term, usize)> + '_ {
        let mut pending = vec![self.root];
        std::iter::from_fn(move || {
            loop {
                let node = self.node(pending.pop()?);
                match node.symbol {
                    Symbol::Term(term) => return Some((term, node.length as usize)),
                    // A tree of the empty word can be exponentially large, so it is skipped whole.
                    Symbol::Var(_) if node.length == 0 => {}
                    Symbol::Var(_) => pending.extend(node.children().iter().rev()),
                }
            }
        })
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }

    pub fn dimension(&self) -> u64 {
        self.node(self.root).dimension
    }

    /// The least index over the derivations of this tree.
    pub fn least_index(&self) -> u64 {
        self.node(self.root).index
    }
}

/// Trees under construction, children first.
#[derive(Clone, Debug, Default)]
pub(super) struct Forest(Vec<Node>);

impl Forest {
    pub(super) fn leaf(&mut self, symbol: Symbol) -> NodeId {
        match symbol {
            Symbol::Term(term) => self.terminal(term, 1),
            Symbol::Var(_) => self.push(Node::childless(symbol, 1, 0)),
        }
    }

    pub(super) fn terminal(&mut self, term: Term, length: u32) -> NodeId {
        self.push(Node::childless(Symbol::Term(term), 0, length))
    }

    pub(super) fn branch(&mut self, head: Var, production: ProductionId, children: &[NodeId]) -> NodeId {
        let subtrees = children.iter().map(|id| &self.0[id.0 as usize]).filter(|node| node.symbol.as_var().is_some());
        let dimension = dimension_of(subtrees.clone().map(|node| node.dimension));
        let index = index_of(subtrees.map(|node| node.index));
        let (symbol, production) = (Symbol::Var(head), Some(production));
        let length = self.length(children);
        self.push(Node { symbol, production, dimension, index, length, children: children.into() })
    }

    pub(super) fn length(&self, nodes: &[NodeId]) -> u32 {
        nodes.iter().map(|id| self.0[id.0 as usize].length).fold(0, u32::saturating_add)
    }

    fn push(&mut self, node: Node) -> NodeId {
        self.0.push(node);
        NodeId(self.0.len() as u32 - 1)
    }

    pub(super) fn into_tree(self, root: NodeId) -> Tree {
        Tree { nodes: Arc::new(self.0), root }
    }
}
