//! The frontier of a best-first search, with the way back from each node.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::Hash;

use rustc_hash::FxHashMap;

struct Node<K, S> {
    key: K,
    cost: u64,
    parent: Option<usize>,
    step: S,
    is_overtaken: bool,
}

/// `K` tells nodes apart, and `S` is a step from one to the next.
pub(super) struct Queue<K, S> {
    nodes: Vec<Node<K, S>>,
    best: FxHashMap<K, usize>,
    /// Of equally good nodes the one with less to go comes first, and then the older one.
    waiting: BinaryHeap<Reverse<(u64, u64, usize)>>,
}

impl<K, S> Default for Queue<K, S> {
    fn default() -> Self {
        Self { nodes: Vec::new(), best: FxHashMap::default(), waiting: BinaryHeap::new() }
    }
}

impl<K: Clone + Eq + Hash, S: Copy> Queue<K, S> {
    /// Adds a node that costs `extra` more than its parent, unless it is already known at no higher cost.
    pub(super) fn offer(&mut self, parent: Option<usize>, step: S, key: K, extra: u64, to_go: u64) {
        let cost = parent.map_or(0, |parent| self.nodes[parent].cost) + extra;
        let best = self.best.entry(key.clone()).or_insert(self.nodes.len());
        match self.nodes.get_mut(*best) {
            Some(known) if known.cost <= cost => return,
            Some(known) => known.is_overtaken = true,
            None => {}
        }
        *best = self.nodes.len();
        self.waiting.push(Reverse((cost + to_go, to_go, self.nodes.len())));
        self.nodes.push(Node { key, cost, parent, step, is_overtaken: false });
    }

    pub(super) fn pop(&mut self) -> Option<(usize, K)> {
        let mut waiting = std::iter::from_fn(|| self.waiting.pop()).map(|Reverse((.., node))| node);
        let node = waiting.find(|&node| !self.nodes[node].is_overtaken)?;
        Some((node, self.nodes[node].key.clone()))
    }

    /// From that of the first node to that of this one.
    pub(super) fn steps_to(&self, node: usize) -> Vec<S> {
        let nodes = std::iter::successors(Some(node), |&node| self.nodes[node].parent);
        let mut steps: Vec<S> = nodes.map(|node| self.nodes[node].step).collect();
        steps.reverse();
        steps
    }
}
