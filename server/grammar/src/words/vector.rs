//! Counts the trees of a Parikh vector, bottom up over the smaller vectors that gates derive.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::TreeCount;
use super::circuit::{Circuit, GateId};
use crate::{Budget, Grammar, Stop, Symbol, Term};

/// A vector with several counts to a machine word. Adding to it raises it in the lexicographic order.
type Packed = SmallVec<[u128; 1]>;

/// The number of the start's trees whose word has each terminal as often as `vector` says, and no others.
///
/// A terminal is listed at most once.
pub fn count_vector(grammar: &Grammar, vector: &[(Term, u64)], budget: &Budget) -> Result<TreeCount, Stop> {
    let circuit = Circuit::new(grammar, budget)?;
    let mut empty = circuit.empty_counts(budget)?;
    let (terminals, counts): (Vec<Term>, Vec<u64>) = vector.iter().copied().filter(|&(_, count)| count > 0).unzip();
    if terminals.is_empty() {
        return Ok(empty.swap_remove(Circuit::ROOT));
    }
    let layout = Layout::new(&counts);
    let one = TreeCount::one();
    let mut agenda = Agenda { circuit: &circuit, budget, counts: FxHashMap::default(), order: BinaryHeap::new() };
    for (number, &term) in terminals.iter().enumerate() {
        let Some(gate) = circuit.gate_of(Symbol::Term(term)) else { return Ok(TreeCount::ZERO) };
        agenda.add(gate, layout.unit(number), &one, &one)?;
    }
    let mut finished: Vec<Vec<(Packed, TreeCount)>> = vec![Vec::new(); circuit.gates.len()];
    while let Some((gate, vector, count)) = agenda.pop() {
        if gate == Circuit::ROOT && vector == layout.target {
            return Ok(count);
        }
        // A cycle of units offers its vectors again.
        if finished[gate].last().is_some_and(|(last, _)| *last == vector) {
            continue;
        }
        let uses = &circuit.uses[gate];
        for unit in &uses.units {
            agenda.add(unit.parent, vector.clone(), &count, &empty[unit.role.sibling()])?;
        }
        let mut combine = |pairs: &[(GateId, GateId)], finished: &[Vec<(Packed, TreeCount)>]| {
            for &(pair, half) in pairs {
                budget.spend(1 + finished[half].len() as u64 / 16)?;
                for (other, trees) in finished[half].iter().filter(|(other, _)| layout.fits(&vector, other)) {
                    agenda.add(pair, vector.iter().zip(other).map(|(a, b)| a + b).collect(), &count, trees)?;
                }
            }
            Ok::<(), Stop>(())
        };
        // In this order, a pair of equal halves is counted once.
        combine(&uses.as_right, &finished)?;
        finished[gate].push((vector.clone(), count.clone()));
        combine(&uses.as_left, &finished)?;
    }
    Ok(TreeCount::ZERO)
}

/// Counts still being added up. They leave by rising vector and rank, which is when they are whole.
struct Agenda<'a> {
    circuit: &'a Circuit,
    budget: &'a Budget,
    counts: FxHashMap<(Packed, GateId), TreeCount>,
    order: BinaryHeap<Reverse<(Packed, usize, GateId)>>,
}

impl Agenda<'_> {
    fn add(&mut self, gate: GateId, vector: Packed, first: &TreeCount, second: &TreeCount) -> Result<(), Stop> {
        let count = self.counts.entry((vector, gate)).or_insert_with_key(|(vector, _)| {
            self.order.push(Reverse((vector.clone(), self.circuit.rank[gate], gate)));
            if self.circuit.cyclic[gate] { TreeCount::Infinite } else { TreeCount::ZERO }
        });
        count.add_product(first, second, self.budget)
    }

    fn pop(&mut self) -> Option<(GateId, Packed, TreeCount)> {
        let Reverse((vector, _, gate)) = self.order.pop()?;
        let ((vector, _), count) = self.counts.remove_entry(&(vector, gate))?;
        Some((gate, vector, count))
    }
}

/// Each count has a guard bit above it, which adding `slack` sets just if the count is past its target.
#[derive(Default)]
struct Layout {
    /// The word and the shift of each count.
    places: Vec<(usize, u32)>,
    target: Packed,
    slack: Vec<u128>,
    guards: Vec<u128>,
}

impl Layout {
    fn new(counts: &[u64]) -> Self {
        let mut layout = Self::default();
        let mut shift = u128::BITS;
        for &count in counts {
            let width = u64::BITS - count.leading_zeros();
            if shift + width >= u128::BITS {
                layout.target.push(0);
                layout.slack.push(0);
                layout.guards.push(0);
                shift = 0;
            }
            let word = layout.target.len() - 1;
            layout.places.push((word, shift));
            layout.target[word] |= u128::from(count) << shift;
            layout.slack[word] |= ((1 << width) - 1 - u128::from(count)) << shift;
            layout.guards[word] |= 1 << (shift + width);
            shift += width + 1;
        }
        layout
    }

    fn unit(&self, number: usize) -> Packed {
        let (word, shift) = self.places[number];
        (0..self.target.len()).map(|each| u128::from(each == word) << shift).collect()
    }

    /// Whether the sum stays within the target.
    fn fits(&self, first: &[u128], second: &[u128]) -> bool {
        (0..first.len()).all(|word| (first[word] + second[word] + self.slack[word]) & self.guards[word] == 0)
    }
}
