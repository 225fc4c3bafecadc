//! The states that a stack can have at one height, as far as a search has narrowed them down.
//!
//! An expression can begin in thousands of states. Keeping them together spares the search a branch for each.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::stacks::Stacks;
use crate::parsers::rules::Rules;
use crate::{Budget, Stop};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct StateSet(u32);

/// Items, each with those states of a set that have it.
pub(super) type Holders = Rc<[(u32, StateSet)]>;

#[derive(Default)]
pub(super) struct StateSets {
    members: Vec<Rc<[u32]>>,
    numbers: FxHashMap<Rc<[u32]>, StateSet>,
    below: FxHashMap<StateSet, StateSet>,
    holders: FxHashMap<(StateSet, Option<u32>), Holders>,
}

impl StateSets {
    /// The states must be sorted.
    pub(super) fn of(&mut self, states: &[u32]) -> StateSet {
        self.numbers.get(states).copied().unwrap_or_else(|| {
            let (set, states) = (StateSet(self.members.len() as u32), Rc::<[u32]>::from(states));
            self.members.push(states.clone());
            self.numbers.insert(states, set);
            set
        })
    }

    pub(super) fn members(&self, set: StateSet) -> &[u32] {
        &self.members[set.0 as usize]
    }

    /// The states from which the parser comes to one of the set.
    pub(super) fn below(&mut self, stacks: &Stacks<'_>, set: StateSet, budget: &Budget) -> Result<StateSet, Stop> {
        if let Some(&known) = self.below.get(&set) {
            return Ok(known);
        }
        let edges = self.members(set).iter().flat_map(|&state| stacks.predecessors.get(state));
        let mut states: Vec<u32> = edges.filter(|(_, live)| *live).map(|&(state, _)| state).collect();
        budget.spend(states.len() as u64 / 2)?;
        states.sort_unstable();
        states.dedup();
        let below = self.of(&states);
        self.below.insert(set, below);
        Ok(below)
    }

    /// The items whose dot is before `variable`, or with none given, the items of the kernels.
    pub(super) fn items(
        &mut self,
        (rules, stacks): (&Rules, &Stacks<'_>),
        set: StateSet,
        variable: Option<u32>,
        budget: &Budget,
    ) -> Result<Holders, Stop> {
        if let Some(known) = self.holders.get(&(set, variable)) {
            return Ok(known.clone());
        }
        let mut holders: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
        for &state in self.members(set) {
            let mut count = 0;
            let mut note = |item: u32| {
                holders.entry(item).or_default().push(state);
                count += 1;
            };
            match variable {
                Some(variable) => stacks.parents(rules, state, variable).for_each(note),
                None => stacks.automaton.kernels.get(state).iter().for_each(|&item| note(item)),
            }
            budget.spend(1 + count / 2)?;
        }
        let holders: Holders = holders.into_iter().map(|(item, states)| (item, self.of(&states))).collect();
        self.holders.insert((set, variable), holders.clone());
        Ok(holders)
    }
}
