//! The paper's unfolding. A tree has dimension d if one child has d and the others less, or if two or more have d - 1
//! and the others less than that.

use num_bigint::BigUint;
use num_traits::{One, Zero};
use rustc_hash::FxHashSet;

use super::levels::Levels;
use super::{Item, Node, Output, Refusal, Size};
use crate::{Budget, Grammar, Production, Stop, Var};

/// The ways in which one production can be the root of a tree of one dimension.
struct Variants {
    children: Vec<Var>,
    /// The children that can be the one with the dimension itself.
    leaders: Vec<usize>,
    tie: Option<Tie>,
}

/// Which children have dimension d - 1 when two or more do. Those in neither list cannot.
struct Tie {
    forced: Vec<bool>,
    forced_count: usize,
    free: Vec<usize>,
}

impl Variants {
    fn new(production: Production<'_>, dimension: u64, levels: &Levels) -> Self {
        let children: Vec<Var> = production.children().collect();
        let is_too_high = |at: usize| !levels.has_below(children[at], dimension);
        let too_high = (0..children.len()).filter(|&at| is_too_high(at)).count();
        let leaders = (0..children.len())
            .filter(|&at| too_high == usize::from(is_too_high(at)) && levels.has(children[at], dimension))
            .collect();
        let tie = dimension.checked_sub(1).filter(|_| too_high == 0).and_then(|below| {
            let forced: Vec<bool> = children.iter().map(|&child| !levels.has_below(child, below)).collect();
            let free: Vec<usize> =
                (0..children.len()).filter(|&at| !forced[at] && levels.has(children[at], below)).collect();
            let forced_count = forced.iter().filter(|&&forced| forced).count();
            (forced_count + free.len() >= 2).then_some(Tie { forced, forced_count, free })
        });
        Self { children, leaders, tie }
    }

    fn count(&self, dimension: u64) -> BigUint {
        let ties = self.tie.as_ref().map_or(BigUint::zero(), |tie| {
            let too_small = [1 + tie.free.len(), 1, 0][tie.forced_count.min(2)];
            (BigUint::one() << tie.free.len()) - too_small
        });
        ties + self.leaders.len() + usize::from(dimension == 0 && self.children.is_empty())
    }

    /// The variables that some variant mentions.
    fn mentioned(&self, dimension: u64, mut mention: impl FnMut(Node)) {
        self.leaders.iter().for_each(|&at| mention(Node::Exactly(self.children[at], dimension)));
        for (at, &child) in self.children.iter().enumerate() {
            if self.leaders.iter().any(|&leader| leader != at) {
                mention(Node::AtMost(child, dimension - 1));
            }
            let Some(tie) = &self.tie else { continue };
            let is_free = tie.free.binary_search(&at).is_ok();
            if tie.forced[at] || is_free {
                mention(Node::Exactly(child, dimension - 1));
            }
            if !tie.forced[at] && tie.forced_count + tie.free.len() - usize::from(is_free) >= 2 {
                mention(Node::AtMost(child, dimension - 2));
            }
        }
    }
}

pub(super) fn predict(grammar: &Grammar, levels: &Levels, k: u64, budget: &Budget) -> Result<Size, Stop> {
    let mut size = Size { productions: BigUint::zero(), symbols: BigUint::zero() };
    let mut pending = vec![Node::AtMost(grammar.start(), k)];
    let mut seen: FxHashSet<Node> = pending.iter().copied().collect();
    while let Some(node) = pending.pop() {
        let mut mention = |node| pending.extend(seen.insert(node).then_some(node));
        match node {
            Node::AtMost(var, most) => {
                let choices =
                    levels.dimensions(var, most).map(|dimension| mention(Node::Exactly(var, dimension))).count();
                budget.spend(choices as u64)?;
                size.productions += choices;
                size.symbols += choices;
            }
            Node::Exactly(var, dimension) => {
                for production in grammar.productions_of(var) {
                    budget.spend(production.body.len() as u64 + 1)?;
                    let variants = Variants::new(production, dimension, levels);
                    variants.mentioned(dimension, &mut mention);
                    let count = variants.count(dimension);
                    size.symbols += &count * production.body.len();
                    size.productions += count;
                }
            }
            Node::Suffix(..) => unreachable!("the plain form has no suffixes"),
        }
    }
    Ok(size)
}

/// Adds the node's productions. Their number was predicted to be within the limit.
pub(super) fn expand(node: Node, grammar: &Grammar, levels: &Levels, output: &mut Output<'_>) -> Result<(), Refusal> {
    let (var, dimension) = match node {
        Node::Exactly(var, dimension) => (var, dimension),
        Node::AtMost(var, most) => {
            return levels
                .dimensions(var, most)
                .try_for_each(|dimension| output.add(node, [Item::Node(Node::Exactly(var, dimension))], None));
        }
        Node::Suffix(..) => unreachable!("the plain form has no suffixes"),
    };
    for production in grammar.productions_of(var) {
        let Variants { children, leaders, tie } = Variants::new(production, dimension, levels);
        if dimension == 0 && children.is_empty() {
            output.add_variant(node, production, |_, child| Node::Exactly(child, 0))?;
        }
        for leader in leaders {
            output.add_variant(node, production, |at, child| exactly_or_below(at == leader, child, dimension))?;
        }
        let Some(Tie { forced: mut tied, forced_count, free }) = tie else { continue };
        for subset in (0..1u64 << free.len()).rev().filter(|subset| forced_count + subset.count_ones() as usize >= 2) {
            free.iter().rev().enumerate().for_each(|(bit, &at)| tied[at] = subset >> bit & 1 == 1);
            output.add_variant(node, production, |at, child| exactly_or_below(tied[at], child, dimension - 1))?;
        }
    }
    Ok(())
}

fn exactly_or_below(exactly: bool, var: Var, dimension: u64) -> Node {
    if exactly { Node::Exactly(var, dimension) } else { Node::AtMost(var, dimension - 1) }
}
