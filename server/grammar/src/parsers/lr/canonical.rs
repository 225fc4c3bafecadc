//! Knuth's canonical LR(1) automaton, made by splitting the LR(0) states.
//!
//! A state is an LR(0) state, its core, with a set of lookaheads for each kernel item. How those sets flow to the
//! closure and along the edges depends on the core alone, so that is worked out once.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::automaton::{ACCEPTED, Automaton, Edge};
use crate::parsers::rules::Rules;
use crate::parsers::sets::Sets;
use crate::parsers::storage::{BitRows, Bits, Lists, check_size};
use crate::{Budget, Stop};

#[derive(Clone, Debug)]
pub(super) struct Split {
    pub(super) automaton: Automaton,
    pub(super) cores: Vec<u32>,
}

/// The automaton, and the lookaheads of its reductions.
pub(super) fn split(rules: &Rules, sets: &Sets, cores: &Automaton, budget: &Budget) -> Result<(Split, BitRows), Stop> {
    let no_rows = || BitRows::new(0, rules.terminal_count(), budget);
    let mut lookaheads = no_rows()?;
    let mut known_sets = KnownSets { rows: no_rows()?, numbers: HashTable::new() };
    let mut states = States::default();
    let mut set = lookaheads.scratch();
    states.number(cores, 0, &[known_sets.number(&set)]);
    let mut flows: Vec<Option<Flow>> = cores.states().map(|_| None).collect();
    let (mut slots, mut key, mut edges, mut flow_bytes) = (Vec::new(), Vec::new(), Vec::new(), 0);
    let mut state = 0;
    while let Some(&core) = states.cores.get(state as usize) {
        let flow = match &mut flows[core as usize] {
            Some(flow) => flow,
            none => {
                let flow = none.insert(Flow::new(rules, sets, cores, core, budget)?);
                flow_bytes += flow.spontaneous.bytes() + flow.inherited.bytes() + flow.sources.bytes();
                flow
            }
        };
        slots.clear();
        slots.extend_from_slice(states.sets.get(state));
        for variable in 0..flow.inherited.len() as u32 {
            set.copy_from_slice(&flow.spontaneous.row(variable)[..lookaheads.width()]);
            flow.inherited.get(variable).iter().for_each(|&slot| set.add(known_sets.rows.row(slots[slot as usize])));
            slots.push(known_sets.number(&set));
        }
        for (&Edge { symbol, target }, place) in cores.edges.get(core).iter().zip(0..) {
            key.clear();
            key.extend(flow.sources.get(place).iter().map(|&slot| slots[slot as usize]));
            let target = if target == ACCEPTED { target } else { states.number(cores, target, &key) };
            edges.push(Edge { symbol, target });
        }
        flow.reductions.iter().for_each(|&slot| lookaheads.push(known_sets.rows.row(slots[slot as usize])));
        let unions = (flow.inherited.all.len() + flow.inherited.len()) as u64 * lookaheads.effort();
        budget.spend(1 + unions + 2 * flow.sources.all.len() as u64)?;
        states.automaton.edges.push(edges.drain(..));
        states.automaton.reductions.push(cores.reductions.get(core).iter().copied());
        let sets_bytes = states.sets.bytes() + known_sets.rows.bytes() + lookaheads.bytes();
        check_size(states.automaton.bytes() + sets_bytes + flow_bytes)?;
        state += 1;
        if state % 4096 == 0 {
            budget.progress(|| format!("building LR(1) state {state}"));
        }
    }
    Ok((Split { automaton: states.automaton, cores: states.cores }, lookaheads))
}

/// Where the lookaheads in one core come from. A slot is a kernel item, or after those a variable of the closure.
struct Flow {
    /// For each variable, the terminals that follow it whatever the kernel's lookaheads are.
    spontaneous: BitRows,
    /// For each variable, the kernel items whose lookaheads follow it too.
    inherited: Lists<u32>,
    /// For each edge, the slot of each kernel item of its target.
    sources: Lists<u32>,
    reductions: Vec<u32>,
}

impl Flow {
    fn new(rules: &Rules, sets: &Sets, cores: &Automaton, core: u32, budget: &Budget) -> Result<Self, Stop> {
        let kernel = cores.kernels.get(core);
        let (shifts, gotos) = cores.shifts_and_gotos(rules, core);
        let row = |variable: u32| (cores.place(core, variable) - shifts.len()) as u32;
        let slot = |item: u32| match kernel.binary_search(&item) {
            Ok(place) => place as u32,
            Err(_) => kernel.len() as u32 + row(rules.rule(item).head),
        };
        // Kernel items travel as further terminals, in words of their own.
        let words = sets.first.width();
        let mut spontaneous = BitRows::new(gotos.len(), words * 64 + kernel.len(), budget)?;
        let mut inclusions = Vec::new();
        for (edge, variable) in gotos.iter().zip(0..) {
            for item in cores.items_before(core, edge.symbol) {
                budget.spend(spontaneous.effort())?;
                sets.add_first(rules.leading(item + 1), spontaneous.row_mut(variable));
                if rules.rest_is_nullable(item + 1) {
                    match slot(item).checked_sub(kernel.len() as u32) {
                        Some(head) => inclusions.push((variable, head)),
                        None => spontaneous.row_mut(variable).set(words as u32 * 64 + slot(item)),
                    }
                }
            }
        }
        spontaneous.close(&inclusions, budget)?;
        let (mut inherited, mut sources) = (Lists::default(), Lists::default());
        (0..gotos.len() as u32).for_each(|variable| inherited.push(spontaneous.row(variable)[words..].ones()));
        cores.edges.get(core).iter().for_each(|edge| sources.push(cores.items_before(core, edge.symbol).map(slot)));
        let reductions = cores.reductions.get(core).iter().map(|&item| slot(item)).collect();
        Ok(Self { spontaneous, inherited, sources, reductions })
    }
}

/// Each distinct set of lookaheads, once.
struct KnownSets {
    rows: BitRows,
    numbers: HashTable<u32>,
}

impl KnownSets {
    fn number(&mut self, set: &[u64]) -> u32 {
        let hash = |set: &[u64]| FxBuildHasher.hash_one(set);
        let fresh = self.numbers.len() as u32;
        let entry = self.numbers.entry(hash(set), |&row| self.rows.row(row) == set, |&row| hash(self.rows.row(row)));
        let number = *entry.or_insert(fresh).get();
        if number == fresh {
            self.rows.push(set);
        }
        number
    }
}

#[derive(Default)]
struct States {
    automaton: Automaton,
    cores: Vec<u32>,
    /// For each state, the number of each kernel item's set.
    sets: Lists<u32>,
    numbers: HashTable<u32>,
}

impl States {
    fn number(&mut self, cores: &Automaton, core: u32, sets: &[u32]) -> u32 {
        let key = |&state: &u32| (self.cores[state as usize], self.sets.get(state));
        let (hash, fresh) = (FxBuildHasher.hash_one((core, sets)), self.cores.len() as u32);
        let entry =
            self.numbers.entry(hash, |state| key(state) == (core, sets), |state| FxBuildHasher.hash_one(key(state)));
        let number = *entry.or_insert(fresh).get();
        if number == fresh {
            self.cores.push(core);
            self.sets.push(sets.iter().copied());
            self.automaton.kernels.push(cores.kernels.get(core).iter().copied());
        }
        number
    }
}
