//! The words of every gate, one length after another, as sets that share their states.

use std::cmp::Reverse;

use super::circuit::{Circuit, Gate, GateId};
use super::distances::Distances;
use super::word_sets::{Halt, Overlap, Set, WordSets};
use crate::{Budget, Term};

pub(super) struct Table<'a> {
    pub(super) circuit: &'a Circuit,
    pub(super) distances: &'a Distances<'a>,
    pub(super) sets: WordSets<'a>,
    budget: &'a Budget,
    /// For each gate, its words by how much longer they are than its shortest.
    pub(super) words: Vec<Vec<Set>>,
    /// The terminals in the order of their gates. Those of one rule are then neighbours, and share runs in a set.
    letters: Vec<Term>,
    letter_of: Vec<u32>,
}

impl<'a> Table<'a> {
    pub(super) fn new(
        circuit: &'a Circuit,
        distances: &'a Distances<'a>,
        overlap: Overlap,
        budget: &'a Budget,
    ) -> Self {
        let (mut letters, mut letter_of) = (Vec::new(), Vec::new());
        for gate in &circuit.gates {
            letter_of.push(letters.len() as u32);
            if let Gate::Terminal(term) = gate {
                letters.push(*term);
            }
        }
        let (sets, words) = (WordSets::new(overlap, budget), vec![Vec::new(); circuit.gates.len()]);
        Self { circuit, distances, sets, budget, words, letters, letter_of }
    }

    /// The gates that words of the root up to a length use, in the order in which to lengthen them all by one.
    pub(super) fn order_in_context(&self, max_length: usize) -> Vec<GateId> {
        let gates = 0..self.circuit.gates.len();
        let mut order: Vec<GateId> = gates.filter(|&gate| self.distances.through(gate) <= max_length as u64).collect();
        // At one length in context, a gate needs only gates with a longer context, and its own units.
        order.sort_by_key(|&gate| (Reverse(self.distances.outside[gate]), self.circuit.rank[gate]));
        order
    }

    /// All gates, in an order in which each can be given as many lengths as every other.
    pub(super) fn order_alone(&self) -> Vec<GateId> {
        let mut order: Vec<GateId> = (0..self.circuit.gates.len()).collect();
        order.sort_by_key(|&gate| (self.distances.inside[gate], self.circuit.rank[gate]));
        order
    }

    /// The words of a length that the gate has been given, and otherwise none.
    pub(super) fn of_length(&self, gate: GateId, length: u64) -> Set {
        length.checked_sub(self.distances.inside[gate]).map_or(Set::NONE, |extra| self.longer_by(gate, extra as usize))
    }

    fn longer_by(&self, gate: GateId, extra: usize) -> Set {
        self.words[gate].get(extra).copied().unwrap_or(Set::NONE)
    }

    pub(super) fn spell(&self, letters: impl IntoIterator<Item = u32>) -> Vec<Term> {
        letters.into_iter().map(|letter| self.letters[letter as usize]).collect()
    }

    /// Gives one more length to a gate, or to all gates of a cycle of units, which have the same words.
    pub(super) fn add_next_length(&mut self, gates: &[GateId]) -> Result<(), Halt> {
        let mut parts = Vec::new();
        for &gate in gates {
            let extra = self.words[gate].len();
            match self.circuit.gates[gate] {
                Gate::Empty | Gate::Terminal(_) if extra > 0 => {}
                Gate::Empty => parts.push(Set::END),
                Gate::Terminal(_) => parts.push(self.sets.letter(self.letter_of[gate])?),
                Gate::Variable(ref bodies) => {
                    let length = self.distances.inside[gate] + extra as u64;
                    parts.extend(bodies.iter().map(|&(body, _)| self.of_length(body, length)));
                }
                Gate::Pair(left, right) => {
                    for split in 0..=extra {
                        let halves = (self.longer_by(left, split), self.longer_by(right, extra - split));
                        parts.push(self.sets.product(halves.0, halves.1)?);
                    }
                }
            }
        }
        self.budget.spend(parts.len() as u64 / 16)?;
        parts.retain(|&part| part != Set::NONE);
        let union = self.sets.union(parts)?;
        gates.iter().for_each(|&gate| self.words[gate].push(union));
        Ok(())
    }

    /// Gives one more length to each gate of an order that `is_due`.
    pub(super) fn lengthen(&mut self, order: &[GateId], is_due: impl Fn(GateId) -> bool) -> Result<(), Halt> {
        let circuit = self.circuit;
        for gates in order.chunk_by(|&first, &second| circuit.rank[first] == circuit.rank[second]) {
            self.budget.tick()?;
            if is_due(gates[0]) {
                self.add_next_length(gates)?;
            }
        }
        Ok(())
    }
}
