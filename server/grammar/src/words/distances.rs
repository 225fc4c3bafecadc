//! Shortest words inside and around each gate. Lengths stop at `u64::MAX`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::circuit::{Circuit, Gate, GateId};
use crate::{Budget, Grammar, Minima, Stop, Term};

pub(super) struct Distances<'a> {
    circuit: &'a Circuit,
    minima: Minima,
    /// The length of each gate's shortest word.
    pub(super) inside: Vec<u64>,
    /// The fewest terminals around the gate in a tree of the root.
    pub(super) outside: Vec<u64>,
    /// The gate's parent in such a tree.
    parent: Vec<GateId>,
}

impl<'a> Distances<'a> {
    /// `None` if the start has no word.
    pub(super) fn new(grammar: &Grammar, circuit: &'a Circuit, budget: &Budget) -> Result<Option<Self>, Stop> {
        let minima = Minima::length_within(grammar, |_| 1, budget)?;
        let mut inside: Vec<u64> = Vec::with_capacity(circuit.gates.len());
        for gate in &circuit.gates {
            inside.push(match *gate {
                Gate::Empty => 0,
                Gate::Terminal(_) => 1,
                Gate::Pair(left, right) => inside[left].saturating_add(inside[right]),
                Gate::Variable(ref bodies) => {
                    match bodies.first().and_then(|&(_, id)| minima.value(grammar.production(id).head)) {
                        Some(length) => length,
                        None => return Ok(None),
                    }
                }
            });
        }
        let mut outside = vec![u64::MAX; inside.len()];
        let mut parent = vec![Circuit::ROOT; inside.len()];
        let mut offers = BinaryHeap::from([Reverse((0, Circuit::ROOT, Circuit::ROOT))]);
        while let Some(Reverse((around, gate, from))) = offers.pop() {
            budget.tick()?;
            if around >= outside[gate] {
                continue;
            }
            (outside[gate], parent[gate]) = (around, from);
            match circuit.gates[gate] {
                Gate::Empty | Gate::Terminal(_) => {}
                Gate::Variable(ref bodies) => offers.extend(bodies.iter().map(|body| Reverse((around, body.0, gate)))),
                Gate::Pair(left, right) => {
                    offers.push(Reverse((around.saturating_add(inside[right]), left, gate)));
                    offers.push(Reverse((around.saturating_add(inside[left]), right, gate)));
                }
            }
        }
        Ok(Some(Self { circuit, minima, inside, outside, parent }))
    }

    /// The length of a shortest word whose tree uses the gate.
    pub(super) fn through(&self, gate: GateId) -> u64 {
        self.inside[gate].saturating_add(self.outside[gate])
    }

    pub(super) fn shortest_word(&self, grammar: &Grammar, gate: GateId) -> Vec<Term> {
        let (mut word, mut pending) = (Vec::new(), vec![gate]);
        while let Some(gate) = pending.pop() {
            match self.circuit.gates[gate] {
                Gate::Empty => {}
                Gate::Terminal(term) => word.push(term),
                Gate::Pair(left, right) => pending.extend([right, left]),
                Gate::Variable(ref bodies) => {
                    word.extend(self.minima.shortest_word(grammar, grammar.production(bodies[0].1).head));
                }
            }
        }
        word
    }

    /// A word of the gate, made into a word of the root with as few more terminals as can be.
    pub(super) fn in_context(&self, grammar: &Grammar, mut gate: GateId, mut word: Vec<Term>) -> Vec<Term> {
        while gate != Circuit::ROOT {
            match self.circuit.gates[self.parent[gate]] {
                Gate::Pair(left, right) if left == gate => word.extend(self.shortest_word(grammar, right)),
                Gate::Pair(left, _) => word = [self.shortest_word(grammar, left), word].concat(),
                _ => {}
            }
            gate = self.parent[gate];
        }
        word
    }
}
