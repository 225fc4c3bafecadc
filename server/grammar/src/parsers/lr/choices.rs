//! What one state does on each terminal, and how precedence narrows that, exactly as Bison has it.

use std::cmp::Ordering;

use super::automaton::Automaton;
use crate::Associativity;
use crate::parsers::rules::Rules;
use crate::parsers::storage::{BitRows, Bits};

/// Sets of terminals. One value is filled again for each state.
pub(in crate::parsers) struct Choices {
    pub(in crate::parsers) shifts: Vec<u64>,
    /// Those that `%nonassoc` forbids.
    pub(in crate::parsers) errors: Vec<u64>,
    /// The set of each reduction, one after the other.
    reductions: Vec<u64>,
    reduced: Vec<u64>,
}

impl Choices {
    pub(super) fn new(lookaheads: &BitRows) -> Self {
        let empty = || lookaheads.scratch();
        Self { shifts: empty(), errors: empty(), reductions: Vec::new(), reduced: empty() }
    }

    pub(super) fn load(&mut self, rules: &Rules, automaton: &Automaton, lookaheads: &BitRows, state: u32) {
        self.shifts.fill(0);
        self.errors.fill(0);
        self.reductions.clear();
        automaton.shifts_and_gotos(rules, state).0.iter().for_each(|edge| self.shifts.set(edge.symbol));
        automaton.reductions.range(state).for_each(|row| self.reductions.extend(lookaheads.row(row as u32)));
    }

    /// Each reduction in turn meets the shifts that those before it have left. Two reductions never meet.
    pub(super) fn apply_precedence(&mut self, rules: &Rules, complete_items: &[u32]) {
        for (&item, reduction) in complete_items.iter().zip(self.reductions.chunks_mut(self.shifts.len())) {
            let Some(of_rule) = rules.rule(item).level else { continue };
            let contested = &mut self.reduced;
            contested.iter_mut().zip(&self.shifts).zip(&*reduction).for_each(|((both, a), b)| *both = a & b);
            for terminal in contested.ones() {
                let Some(of_terminal) = rules.levels[terminal as usize] else { continue };
                match (of_terminal.rank.cmp(&of_rule.rank), of_terminal.associativity) {
                    (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => self.shifts.unset(terminal),
                    (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => reduction.unset(terminal),
                    (Ordering::Equal, Associativity::Neither) => {
                        self.shifts.unset(terminal);
                        reduction.unset(terminal);
                        self.errors.set(terminal);
                    }
                    (Ordering::Equal, Associativity::Undeclared) => {}
                }
            }
        }
    }

    pub(in crate::parsers) fn reductions(&self) -> impl Iterator<Item = &[u64]> {
        self.reductions.chunks(self.shifts.len())
    }

    /// The terminals with a shift and a reduction, and the reductions after the first on each terminal.
    pub(super) fn count(&mut self) -> (usize, usize) {
        let common = |a: &[u64], b: &[u64]| a.iter().zip(b).map(|(a, b)| (a & b).count_ones() as usize).sum::<usize>();
        let mut reduce_reduce = 0;
        self.reduced.fill(0);
        for reduction in self.reductions.chunks(self.shifts.len()) {
            reduce_reduce += common(&self.reduced, reduction);
            self.reduced.add(reduction);
        }
        (common(&self.shifts, &self.reduced), reduce_reduce)
    }

    /// The terminals with more than one action.
    pub(in crate::parsers) fn contested(&self) -> Vec<u64> {
        let (mut seen, mut twice) = (self.shifts.clone(), vec![0; self.shifts.len()]);
        for reduction in self.reductions() {
            twice.iter_mut().zip(&seen).zip(reduction).for_each(|((twice, seen), new)| *twice |= seen & new);
            seen.add(reduction);
        }
        twice
    }
}
