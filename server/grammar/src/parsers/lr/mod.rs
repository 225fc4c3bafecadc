//! The four LR parsers: an automaton, lookaheads for its reductions, and what precedence leaves of both.

mod automaton;
mod canonical;
mod choices;
pub(super) mod lookaheads;

pub(super) use automaton::{ACCEPTED, Automaton};
use canonical::Split;
pub(super) use choices::Choices;

use super::Parser;
use super::rules::Rules;
use super::sets::Sets;
use super::storage::{BitRows, Bits};
use crate::{Budget, Stop};

#[derive(Clone, Debug)]
pub(super) struct Lr {
    /// The LR(0) automaton.
    pub(super) cores: Automaton,
    split: Option<Split>,
    lookaheads: BitRows,
    /// For each state, whether the shifts that precedence leaves still lead to it.
    pub(super) is_reached: Vec<bool>,
    /// Those of the cores' edges, by their place in the list of all, that the parser can take.
    pub(super) live_edges: Vec<u64>,
    /// The reached states that have a conflict, in order.
    pub(super) in_conflict: Vec<u32>,
    pub(super) shift_reduce: usize,
    pub(super) reduce_reduce: usize,
}

impl Lr {
    /// With `spare_splitting`, LR(1) gets the states of LALR(1) where those show that neither has a conflict.
    pub(super) fn new(
        rules: &Rules,
        sets: &Sets,
        parser: Parser,
        spare_splitting: bool,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let cores = Automaton::new(rules, budget)?;
        let mut split = None;
        let lookaheads = match parser {
            Parser::Lr0 => lookaheads::lr0(rules, sets, &cores, budget)?,
            Parser::Slr1 => lookaheads::slr1(rules, sets, &cores, budget)?,
            Parser::Lr1 => match spare_splitting.then(|| lookaheads::lalr1(rules, &cores, budget)).transpose()? {
                Some(merged) if no_split_has_a_conflict(rules, &cores, &merged, budget)? => merged,
                _ => {
                    let (states, lookaheads) = canonical::split(rules, sets, &cores, budget)?;
                    split = Some(states);
                    lookaheads
                }
            },
            _ => lookaheads::lalr1(rules, &cores, budget)?,
        };
        let (is_reached, live_edges, in_conflict) = Default::default();
        let unsurveyed =
            Self { cores, split, lookaheads, is_reached, live_edges, in_conflict, shift_reduce: 0, reduce_reduce: 0 };
        unsurveyed.surveyed(rules, budget)
    }

    /// Walks the states that precedence does not cut off, and counts their conflicts.
    fn surveyed(self, rules: &Rules, budget: &Budget) -> Result<Self, Stop> {
        let automaton = self.automaton();
        let mut is_reached = vec![false; automaton.len()];
        let mut live_edges = vec![0u64; self.cores.edges.all.len().div_ceil(64)];
        let (mut in_conflict, mut shift_reduce, mut reduce_reduce) = (Vec::new(), 0, 0);
        let mut choices = Choices::new(&self.lookaheads);
        let mut pending = vec![0];
        is_reached[0] = true;
        while let Some(state) = pending.pop() {
            let (edges, reductions) = (automaton.edges.get(state), automaton.reductions.get(state));
            budget.spend(1 + edges.len() as u64 / 4 + reductions.len() as u64 * self.lookaheads.effort())?;
            let must_choose = !reductions.is_empty() && reductions.len() + edges.len() > 1;
            if must_choose {
                choices.load(rules, automaton, &self.lookaheads, state);
                choices.apply_precedence(rules, reductions);
                let counts = choices.count();
                in_conflict.extend((counts != (0, 0)).then_some(state));
                shift_reduce += counts.0;
                reduce_reduce += counts.1;
            }
            for (edge, number) in edges.iter().zip(self.cores.edges.range(self.core(state))) {
                let is_cut = must_choose && !rules.is_variable(edge.symbol) && !choices.shifts.has(edge.symbol);
                if !is_cut && edge.target != ACCEPTED {
                    live_edges.set(number as u32);
                    if !std::mem::replace(&mut is_reached[edge.target as usize], true) {
                        pending.push(edge.target);
                    }
                }
            }
        }
        in_conflict.sort_unstable();
        Ok(Self { is_reached, live_edges, in_conflict, shift_reduce, reduce_reduce, ..self })
    }

    pub(super) fn automaton(&self) -> &Automaton {
        self.split.as_ref().map_or(&self.cores, |split| &split.automaton)
    }

    pub(super) fn core(&self, state: u32) -> u32 {
        self.split.as_ref().map_or(state, |split| split.cores[state as usize])
    }

    pub(super) fn choices_without_precedence(&self, rules: &Rules, state: u32) -> Choices {
        let mut choices = Choices::new(&self.lookaheads);
        choices.load(rules, self.automaton(), &self.lookaheads, state);
        choices
    }

    pub(super) fn choices(&self, rules: &Rules, state: u32) -> Choices {
        let mut choices = self.choices_without_precedence(rules, state);
        choices.apply_precedence(rules, self.automaton().reductions.get(state));
        choices
    }
}

/// A split state has some of its core's actions. So it has no conflict if precedence settles each choice of the core,
/// and none is between reductions, of which one could hide the other's conflict by removing the shift.
fn no_split_has_a_conflict(rules: &Rules, cores: &Automaton, merged: &BitRows, budget: &Budget) -> Result<bool, Stop> {
    let mut choices = Choices::new(merged);
    for state in cores.states().filter(|&state| !cores.reductions.get(state).is_empty()) {
        budget.spend(cores.edges.get(state).len() as u64 / 4 + cores.reductions.get(state).len() as u64)?;
        choices.load(rules, cores, merged, state);
        let (_, between_reductions) = choices.count();
        choices.apply_precedence(rules, cores.reductions.get(state));
        if between_reductions > 0 || choices.count() != (0, 0) {
            return Ok(false);
        }
    }
    Ok(true)
}
