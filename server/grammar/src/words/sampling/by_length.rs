//! Random trees of an exact length, by the recursive method of Flajolet, Zimmermann and Van Cutsem: sum the weights
//! of each gate's trees for each length, and then make each choice in proportion to what it leads to.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::can_be_drawn;
use crate::words::circuit::{Circuit, Gate, GateId};
use crate::words::magnitude::{is_growing, settle};
use crate::words::{Letters, Magnitude};
use crate::{Budget, Grammar, Stop, Term};

/// Draws each tree of a length as often as its weight says: all alike, if there are no weights.
///
/// In a grammar of characters a length counts characters.
pub struct ByLength {
    circuit: Circuit,
    weights: Vec<Magnitude>,
    /// For each gate, the total weight of its trees by length.
    totals: Vec<Vec<Magnitude>>,
    /// For each gate, the least and the greatest length with a tree so far. The least is greater while there is none.
    lengths: Vec<(usize, usize)>,
    /// The gates of each cycle of units, by rank, if the weights of going round them have no finite sum.
    skipped_cycles: FxHashMap<usize, Vec<GateId>>,
}

/// Gates with lengths, from the right. A length of 0 stands for no part.
type Parts = [(GateId, usize); 2];

impl ByLength {
    /// Prepares for lengths up to `longest`, in time quadratic in it.
    pub fn new(grammar: &Grammar, longest: usize, budget: &Budget) -> Result<Self, Stop> {
        let grammar = &grammar.filtered(|production| can_be_drawn(grammar, production, true));
        let circuit = Circuit::new(grammar, budget)?;
        let weights = grammar.productions().map(|each| budget.tick().map(|()| Magnitude::of_weight(each.weight)));
        let weights = weights.collect::<Result<_, _>>()?;
        budget.reserve(circuit.gates.len().saturating_mul(longest).saturating_mul(size_of::<Magnitude>()))?;
        let mut order: Vec<GateId> = (0..circuit.gates.len()).collect();
        order.sort_by_key(|&gate| circuit.rank[gate]);
        let groups: Vec<&[GateId]> = order.chunk_by(|&a, &b| circuit.rank[a] == circuit.rank[b]).collect();
        let cycles = groups.iter().filter(|group| circuit.cyclic[group[0]]);
        let cycles: FxHashMap<_, _> = cycles.map(|group| (circuit.rank[group[0]], group.to_vec())).collect();
        let (totals, lengths, skipped_cycles) = Default::default();
        let mut table = Self { circuit, weights, totals, lengths, skipped_cycles };
        if !(grammar.is_weighted() && table.fill(grammar, &groups, longest, budget)?) {
            table.skipped_cycles = cycles;
            table.fill(grammar, &groups, longest, budget)?;
        }
        Ok(table)
    }

    /// Whether words are drawn as promised. If not, some have infinitely many trees with no finite total weight, and
    /// trees that differ only in how they go round a cycle count as one.
    pub fn is_fair(&self) -> bool {
        self.skipped_cycles.is_empty()
    }

    /// Whether a word of this length can be drawn.
    pub fn has(&self, length: usize) -> bool {
        self.totals[Circuit::ROOT].get(length).is_some_and(|total| !total.is_zero())
    }

    /// `None` if there is no word of this length.
    pub fn word(&self, length: usize, rng: &mut Rng, budget: &Budget) -> Result<Option<Vec<Term>>, Stop> {
        if !self.has(length) {
            return Ok(None);
        }
        let (mut word, mut pending) = (Vec::with_capacity(length), vec![(Circuit::ROOT, length)]);
        while let Some((gate, length)) = pending.pop() {
            match self.circuit.gates[gate] {
                _ if length == 0 => {}
                Gate::Terminal(term) => word.push(term),
                _ => {
                    let (total, mut rest, mut chosen) = (self.totals[gate][length], rng.f64(), None);
                    let tried = self.ways(gate, length, |weight, parts| {
                        (rest, chosen) = (rest - weight.ratio(total), Some(parts));
                        rest >= 0.0
                    });
                    budget.spend(1 + tried / 16)?;
                    for part in chosen.unwrap_or_default() {
                        if part.1 > 0 {
                            pending.push(part);
                        }
                    }
                }
            }
        }
        Ok(Some(word))
    }

    /// `false` if the sum over some cycle does not settle.
    fn fill(&mut self, grammar: &Grammar, groups: &[&[GateId]], longest: usize, budget: &Budget) -> Result<bool, Stop> {
        let count = self.circuit.gates.len();
        (self.totals, self.lengths) = (Vec::with_capacity(count), vec![(usize::MAX, 0); count]);
        for gate in 0..count {
            budget.spend(1 + longest as u64 / 256)?;
            self.totals.push(vec![Magnitude::ZERO; longest + 1]);
            match self.circuit.gates[gate] {
                Gate::Empty => self.set(gate, 0, Magnitude::ONE),
                Gate::Terminal(term) => self.set(gate, Letters::of(grammar).width(grammar, term), Magnitude::ONE),
                _ => {}
            }
        }
        for length in 0..=longest {
            budget.progress(|| format!("counting the trees of length {length}"));
            for &group in groups {
                let first = group[0];
                match self.circuit.gates[first] {
                    Gate::Empty | Gate::Terminal(_) => {}
                    _ if !self.circuit.cyclic[first] => _ = self.update(first, length, budget)?,
                    _ if self.is_fair() => {
                        let mut update = |grown: bool, &gate: &GateId| Ok(self.update(gate, length, budget)? | grown);
                        if !settle(budget, || group.iter().try_fold(false, &mut update))? {
                            return Ok(false);
                        }
                    }
                    // The gates of a cycle have the same words.
                    _ => {
                        self.update(first, length, budget)?;
                        let vanishes = length == 0 && self.circuit.nullable[first];
                        let total = if vanishes { Magnitude::ONE } else { self.totals[first][length] };
                        group.iter().for_each(|&gate| self.set(gate, length, total));
                    }
                }
            }
        }
        Ok(true)
    }

    /// Sums the ways of a gate, and tells whether its total grew.
    fn update(&mut self, gate: GateId, length: usize, budget: &Budget) -> Result<bool, Stop> {
        let (old, mut total) = (self.totals[gate][length], Magnitude::ZERO);
        let tried = self.ways(gate, length, |weight, _| {
            total = total + weight;
            true
        });
        self.set(gate, length, total);
        budget.spend(1 + tried / 16).map(|()| is_growing(old, total))
    }

    fn set(&mut self, gate: GateId, length: usize, total: Magnitude) {
        if let Some(slot) = self.totals[gate].get_mut(length).filter(|_| !total.is_zero()) {
            *slot = total;
            self.lengths[gate] = (self.lengths[gate].0.min(length), length);
        }
    }

    /// Shows `visit` each way in which the gate has trees of the length, while it asks for more. Tells the work done.
    #[inline]
    fn ways(&self, gate: GateId, length: usize, mut visit: impl FnMut(Magnitude, Parts) -> bool) -> u64 {
        let rank = self.circuit.rank[gate];
        let cycle = self.circuit.cyclic[gate].then(|| self.skipped_cycles.get(&rank)).flatten();
        let goes_round = |(part, size): (GateId, usize)| size == length && self.circuit.rank[part] == rank;
        let mut tried = 0;
        let mut offer = |weight: Magnitude, parts: Parts| {
            tried += 1;
            weight.is_zero() || (cycle.is_some() && parts.into_iter().any(goes_round)) || visit(weight, parts)
        };
        cycle.map_or(&[gate][..], Vec::as_slice).iter().all(|&member| match self.circuit.gates[member] {
            Gate::Empty | Gate::Terminal(_) => true,
            Gate::Variable(ref bodies) => bodies.iter().all(|&(body, production)| {
                let weight = self.weights[production.index()] * self.totals[body][length];
                offer(weight, [(body, length), (Circuit::EMPTY, 0)])
            }),
            Gate::Pair(left, right) => {
                let (lefts, rights) = (self.lengths[left], self.lengths[right]);
                let Some(most) = length.checked_sub(rights.0) else { return true };
                let (least, most) = (lefts.0.max(length.saturating_sub(rights.1)), lefts.1.min(most));
                // Most of the weight lies at the ends. Trying them in turn makes a word cost n log n rather than n².
                (0..(most + 1).saturating_sub(least)).all(|turn| {
                    let split = if turn % 2 == 0 { least + turn / 2 } else { most - turn / 2 };
                    let weight = self.totals[left][split] * self.totals[right][length - split];
                    offer(weight, [(right, length - split), (left, split)])
                })
            }
        });
        tried
    }
}
