//! Reads trees off the items of a chart.

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::FxHashMap;

use super::chart::{Cause, Item, ItemId};
use super::tree::Forest;
use super::{NodeId, Tree, TreeCount};
use crate::{Budget, Grammar, ProductionId, Stop, Symbol};

fn parts(cause: Cause) -> impl Iterator<Item = ItemId> {
    match cause {
        Cause::Empty | Cause::Terminal(_) => [None, None],
        Cause::Body(body, _) => [Some(body), None],
        Cause::Pair(left, right) => [Some(left), Some(right)],
    }
    .into_iter()
    .flatten()
}

/// The tree that takes the first cause of every item below `root`.
pub(super) fn first_tree(grammar: &Grammar, items: &[Item], root: ItemId, budget: &Budget) -> Result<Tree, Stop> {
    let mut needed = BTreeSet::new();
    let mut pending = vec![root];
    while let Some(item) = pending.pop() {
        budget.tick()?;
        if needed.insert(item) {
            pending.extend(parts(items[item].first));
        }
    }
    let mut forest = Forest::default();
    let mut nodes = FxHashMap::<ItemId, NodeId>::default();
    for item in needed {
        budget.tick()?;
        let node = match items[item].first {
            Cause::Empty | Cause::Pair(..) => continue,
            Cause::Terminal(term) => forest.leaf(Symbol::Term(term)),
            Cause::Body(mut body, production) => {
                let mut children = Vec::new();
                while let Cause::Pair(left, right) = items[body].first {
                    children.push(nodes[&right]);
                    body = left;
                }
                children.extend(nodes.get(&body));
                children.reverse();
                forest.branch(grammar.production(production).head, production, &children)
            }
        };
        nodes.insert(item, node);
    }
    Ok(forest.into_tree(nodes[&root]))
}

/// A second tree of the same word.
pub(super) struct Fork {
    /// An item whose first tree it is.
    pub(super) root: ItemId,
    /// What the two trees apply at the node where they part.
    pub(super) productions: [ProductionId; 2],
}

/// Copies the path from `root` to the nearest item with a second cause, and takes that cause in the copy.
pub(super) fn fork(items: &mut Vec<Item>, root: ItemId, budget: &Budget) -> Result<Option<Fork>, Stop> {
    let mut parent_of = FxHashMap::default();
    let mut queue = VecDeque::from([root]);
    let (mut item, mut cause) = loop {
        budget.tick()?;
        let Some(item) = queue.pop_front() else { return Ok(None) };
        if let Some(second) = items[item].second {
            break (item, second);
        }
        for part in parts(items[item].first) {
            parent_of.entry(part).or_insert_with(|| {
                queue.push_back(part);
                item
            });
        }
    };
    let mut productions = None;
    loop {
        if let (Cause::Body(_, first), Cause::Body(_, second)) = (items[item].first, cause) {
            productions.get_or_insert([first, second]);
        }
        let copy = items.len();
        items.push(Item { count: TreeCount::one(), first: cause, second: None });
        let Some(&parent) = parent_of.get(&item) else {
            return Ok(productions.map(|productions| Fork { root: copy, productions }));
        };
        cause = match items[parent].first {
            Cause::Pair(left, right) if left == item => Cause::Pair(copy, right),
            Cause::Pair(left, _) => Cause::Pair(left, copy),
            Cause::Body(_, production) => Cause::Body(copy, production),
            leaf => leaf,
        };
        item = parent;
    }
}
