//! Stacks of the LR(0) automaton: short ways from its first state to a given one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::lengths::Lengths;
use super::queue::Queue;
use crate::parsers::lr::{ACCEPTED, Automaton, Lr};
use crate::parsers::rules::Rules;
use crate::parsers::sets::Sets;
use crate::parsers::storage::{Bits, Lists};
use crate::{Budget, Stop};

/// Counted for an edge that precedence has cut, so that it is taken only where there is no other way.
const DETOUR: u64 = 1 << 32;

/// How far a walk from the top of a stack towards its bottom has come, in the tree that it builds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Place {
    /// Within a rule, with symbols still before the dot.
    Item(u32),
    /// Where this variable begins.
    Variable(u32),
}

impl Place {
    pub(super) fn of(rules: &Rules, item: u32) -> Self {
        if rules.dot(item) == 0 { Self::Variable(rules.rule(item).head) } else { Self::Item(item) }
    }
}

pub(super) struct Stacks<'t> {
    pub(super) automaton: &'t Automaton,
    /// Each with whether the parser can take the edge.
    pub(super) predecessors: Lists<(u32, bool)>,
    /// The length of a shortest input that leads to each state, and the state before the last edge.
    shortest: Vec<(u64, u32)>,
    /// The length of a shortest word of the symbol that leads to each state.
    entry: Vec<u64>,
}

impl<'t> Stacks<'t> {
    pub(super) fn new(rules: &Rules, lr: &'t Lr, lengths: &Lengths<'_>, budget: &Budget) -> Result<Self, Stop> {
        let automaton = &lr.cores;
        let edges = |state: u32| {
            let edges =
                automaton.edges.range(state).map(|at| (automaton.edges.all[at].target, lr.live_edges.has(at as u32)));
            edges.filter(|&(target, _)| target != ACCEPTED)
        };
        let reversed =
            automaton.states().flat_map(|state| edges(state).map(move |(target, live)| (target, (state, live))));
        let predecessors = Lists::grouped(automaton.len(), reversed);
        let symbol = |state: u32| rules.before(automaton.kernels.get(state)[0]).last();
        let entry: Vec<u64> =
            automaton.states().map(|state| symbol(state).map_or(0, |&last| lengths.of(last))).collect();

        let mut shortest = vec![(u64::MAX, 0); automaton.len()];
        shortest[0].0 = 0;
        let mut nearest = BinaryHeap::from([Reverse((0, 0))]);
        while let Some(Reverse((length, state))) = nearest.pop() {
            if length == shortest[state as usize].0 {
                budget.spend(1 + automaton.edges.get(state).len() as u64 / 2)?;
                for (target, live) in edges(state) {
                    let length = length + entry[target as usize] + if live { 0 } else { DETOUR };
                    if length < shortest[target as usize].0 {
                        shortest[target as usize] = (length, state);
                        nearest.push(Reverse((length, target)));
                    }
                }
            }
        }
        Ok(Self { automaton, predecessors, shortest, entry })
    }

    /// A stack, bottom first, that ends in one of `tops`, and on which `terminal` can follow the rule of each place.
    ///
    /// `None` proves that no LR(1) state with such a core has the terminal as a lookahead of both places.
    pub(super) fn find(
        &self,
        (rules, sets): (&Rules, &Sets),
        tops: &[u32],
        places: [Option<Place>; 2],
        terminal: u32,
        budget: &Budget,
    ) -> Result<Option<Vec<u32>>, Stop> {
        // A place is dropped once its rule is known to be followed by the terminal. Each step that pops notes the state.
        let mut queue: Queue<(u32, [Option<Place>; 2]), Option<u32>> = Queue::default();
        let left = |state: u32| self.shortest[state as usize].0;
        tops.iter().for_each(|&top| queue.offer(None, None, (top, places), 0, left(top)));
        while let Some((node, (state, places))) = queue.pop() {
            budget.spend(4)?;
            let begun = (0..2).find_map(|side| match places[side]? {
                Place::Variable(variable) => Some((side, variable)),
                Place::Item(_) => None,
            });
            if places == [None; 2] {
                let below = |&state: &u32| (state != 0).then(|| self.shortest[state as usize].1);
                let mut stack: Vec<u32> = queue.steps_to(node).into_iter().flatten().collect();
                stack.extend(std::iter::successors(Some(state), below));
                stack.reverse();
                return Ok(Some(stack));
            } else if let Some((side, variable)) = begun {
                for item in self.parents(rules, state, variable) {
                    budget.spend(2)?;
                    let mut places = places;
                    if rules.leading(item + 1).iter().any(|&symbol| sets.begins_with(symbol, terminal)) {
                        places[side] = None;
                    } else if rules.rest_is_nullable(item + 1) {
                        places[side] = Some(Place::of(rules, item));
                    } else {
                        continue;
                    }
                    queue.offer(Some(node), None, (state, places), 0, left(state));
                }
            } else {
                let back = |place| if let Place::Item(item) = place { Place::of(rules, item - 1) } else { place };
                let places = places.map(|place| place.map(back));
                for &(before, live) in self.predecessors.get(state) {
                    budget.spend(4)?;
                    let cost = self.entry[state as usize] + if live { 0 } else { DETOUR };
                    queue.offer(Some(node), Some(state), (before, places), cost, left(before));
                }
            }
        }
        Ok(None)
    }

    /// The items of a state whose dot stands before a variable of its closure.
    pub(super) fn parents(&self, rules: &Rules, state: u32, variable: u32) -> impl Iterator<Item = u32> + use<'t> {
        (variable != rules.accept).then(|| self.automaton.items_before(state, variable)).into_iter().flatten()
    }
}
