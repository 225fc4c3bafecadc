//! The LR(0) automaton.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::parsers::rules::Rules;
use crate::parsers::storage::{Bits, Lists, check_size};
use crate::{Budget, Stop};

/// Where the edge for the end of the input leads. As in textbooks, accepting is an action and has no state.
pub(in crate::parsers) const ACCEPTED: u32 = u32::MAX;
const UNKNOWN: u32 = u32::MAX - 1;

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::parsers) struct Edge {
    pub(in crate::parsers) symbol: u32,
    pub(in crate::parsers) target: u32,
}

/// States are numbered breadth first, in the order of the items, as textbooks number them. Each list is sorted.
#[derive(Clone, Debug, Default)]
pub(in crate::parsers) struct Automaton {
    pub(in crate::parsers) kernels: Lists<u32>,
    pub(in crate::parsers) edges: Lists<Edge>,
    /// The complete items.
    pub(in crate::parsers) reductions: Lists<u32>,
}

impl Automaton {
    pub(super) fn new(rules: &Rules, budget: &Budget) -> Result<Self, Stop> {
        let mut automaton = Self::default();
        automaton.kernels.push([0]);
        let mut known = Kernels { several: HashTable::new(), single: vec![UNKNOWN; rules.item_count()] };
        let mut successors: Vec<Vec<u32>> = vec![Vec::new(); rules.symbol_count()];
        let mut targets = vec![0; rules.symbol_count()];
        let mut present = vec![0u64; rules.symbol_count().div_ceil(64)];
        let (mut items, mut symbols, mut complete) = (Vec::new(), Vec::new(), Vec::new());
        let mut state = 0;
        while (state as usize) < automaton.len() {
            items.clear();
            items.extend_from_slice(automaton.kernels.get(state));
            let mut done = 0;
            while let Some(&item) = items.get(done) {
                done += 1;
                let Some(symbol) = rules.next(item) else {
                    complete.push(item);
                    continue;
                };
                let successor = &mut successors[symbol as usize];
                if successor.is_empty() {
                    symbols.push(symbol);
                    if rules.is_variable(symbol) {
                        items.extend_from_slice(rules.first_items.get(symbol));
                    }
                }
                successor.push(item + 1);
            }
            for symbol in symbols.drain(..) {
                let kernel = &mut successors[symbol as usize];
                targets[symbol as usize] =
                    if symbol == rules.end { ACCEPTED } else { known.state(kernel, &mut automaton.kernels) };
                kernel.clear();
                present.set(symbol);
            }
            automaton.edges.push(present.ones().map(|symbol| Edge { symbol, target: targets[symbol as usize] }));
            present.fill(0);
            complete.sort_unstable();
            automaton.reductions.push(complete.drain(..));
            budget.spend((items.len() + present.len() / 16) as u64)?;
            check_size(automaton.bytes())?;
            state += 1;
        }
        Ok(automaton)
    }

    pub(in crate::parsers) fn len(&self) -> usize {
        self.kernels.len()
    }

    pub(in crate::parsers) fn states(&self) -> std::ops::Range<u32> {
        0..self.len() as u32
    }

    pub(super) fn bytes(&self) -> usize {
        self.kernels.bytes() + self.edges.bytes() + self.reductions.bytes()
    }

    /// The place among the state's edges of the one for `symbol`, which it must have.
    #[inline]
    pub(super) fn place(&self, state: u32, symbol: u32) -> usize {
        self.edges.get(state).partition_point(|edge| edge.symbol < symbol)
    }

    #[inline]
    pub(in crate::parsers) fn target(&self, state: u32, symbol: u32) -> u32 {
        self.edges.get(state)[self.place(state, symbol)].target
    }

    /// The edges for terminals, and those for variables.
    pub(super) fn shifts_and_gotos(&self, rules: &Rules, state: u32) -> (&[Edge], &[Edge]) {
        self.edges.get(state).split_at(self.place(state, rules.end + 1))
    }

    /// The state's items that have `symbol` after the dot. There must be one.
    pub(in crate::parsers) fn items_before(&self, state: u32, symbol: u32) -> impl Iterator<Item = u32> + '_ {
        let advanced = match self.target(state, symbol) {
            ACCEPTED => &[2],
            target => self.kernels.get(target),
        };
        advanced.iter().map(|item| item - 1)
    }

    /// The kernel, and then its closure.
    pub(in crate::parsers) fn items(&self, rules: &Rules, state: u32) -> Vec<u32> {
        let mut items = self.kernels.get(state).to_vec();
        let mut seen = vec![false; self.edges.get(state).len()];
        let mut done = 0;
        while let Some(&item) = items.get(done) {
            done += 1;
            if let Some(symbol) = rules.next(item)
                && !std::mem::replace(&mut seen[self.place(state, symbol)], true)
            {
                items.extend_from_slice(rules.first_items.get(symbol));
            }
        }
        items
    }
}

/// The states by their kernels. Nearly all edges lead to a kernel of one item, such as a keyword, and need no hashing.
struct Kernels {
    several: HashTable<u32>,
    single: Vec<u32>,
}

impl Kernels {
    #[inline]
    fn state(&mut self, kernel: &mut [u32], kernels: &mut Lists<u32>) -> u32 {
        let state = match *kernel {
            [item] => &mut self.single[item as usize],
            _ => {
                kernel.sort_unstable();
                let hash = |kernel: &[u32]| FxBuildHasher.hash_one(kernel);
                let is_same = |&state: &u32| kernels.get(state) == kernel;
                self.several
                    .entry(hash(kernel), is_same, |&state| hash(kernels.get(state)))
                    .or_insert(UNKNOWN)
                    .into_mut()
            }
        };
        if *state == UNKNOWN {
            *state = kernels.len() as u32;
            kernels.push(kernel.iter().copied());
        }
        *state
    }
}
