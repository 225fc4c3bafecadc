//! Words with different numbers of trees under two variables, found without listing words.
//!
//! Each terminal gets a random value at each position, and a tree the product of its leaves. The sum over all trees of
//! one length is a polynomial with a term for each word, so two sums that differ show a difference in some count, and
//! equal sums are equal counts but for a chance below 2⁻⁵⁰. Setting values to zero then narrows down on one word.

use fastrand::Rng;

use super::circuit::{Circuit, Gate, GateId};
use super::distances::Distances;
use crate::{Budget, Grammar, Stop, Symbol, Term, Var};

const PRIME: u64 = (1 << 61) - 1;

fn add(first: u64, second: u64) -> u64 {
    let sum = first + second;
    if sum >= PRIME { sum - PRIME } else { sum }
}

fn multiply(first: u64, second: u64) -> u64 {
    let product = u128::from(first) * u128::from(second);
    add(product as u64 & PRIME, (product >> 61) as u64)
}

/// For each length that a gate has trees of, in rising order, their sum at each starting position.
type Rows = Vec<(usize, Vec<u64>)>;

fn row(rows: &Rows, length: usize) -> Option<&[u64]> {
    rows.binary_search_by_key(&length, |row| row.0).ok().map(|at| &rows[at].1[..])
}

pub(crate) struct TreeSums {
    circuit: Circuit,
    /// The gates by rank, each with its shortest word and its shortest context.
    order: Vec<(GateId, u64, u64)>,
    sides: [Option<GateId>; 2],
    terminals: Vec<Term>,
    /// For each position, by terminal.
    values: Vec<Vec<u64>>,
}

impl TreeSums {
    /// For two children of the start and words of at most `longest` terminals. `None` if a count can be infinite.
    pub(crate) fn new(
        grammar: &Grammar,
        sides: [Var; 2],
        longest: usize,
        rng: &mut Rng,
        budget: &Budget,
    ) -> Result<Option<Self>, Stop> {
        let circuit = Circuit::new(grammar, budget)?;
        let Some(distances) = Distances::new(grammar, &circuit, budget)? else { return Ok(None) };
        if circuit.cyclic.contains(&true) {
            return Ok(None);
        }
        let gates = 0..circuit.gates.len();
        let mut order: Vec<_> = gates.map(|gate| (gate, distances.inside[gate], distances.outside[gate])).collect();
        order.sort_by_key(|&(gate, ..)| circuit.rank[gate]);
        let terminals = grammar.terminals().filter(|&term| circuit.gate_of(Symbol::Term(term)).is_some()).collect();
        budget.spend((longest * grammar.terminal_count() / 16) as u64)?;
        let values = (0..longest).map(|_| grammar.terminals().map(|_| rng.u64(1..PRIME)).collect()).collect();
        let sides = sides.map(|var| circuit.gate_of(Symbol::Var(var)));
        Ok(Some(Self { circuit, order, sides, terminals, values }))
    }

    /// The lengths at which some word has different counts, in rising order.
    pub(crate) fn differing_lengths(&self, budget: &Budget) -> Result<Vec<usize>, Stop> {
        let rows = self.evaluate(&self.values, budget)?;
        Ok((0..=self.values.len()).filter(|&length| self.differ(&rows, length)).collect())
    }

    /// A word of one of those lengths that has different counts.
    pub(crate) fn word(&self, length: usize, budget: &Budget) -> Result<Vec<Term>, Stop> {
        let (mut values, mut word) = (self.values[..length].to_vec(), Vec::new());
        for position in 0..length {
            let mut candidates = &self.terminals[..];
            let only = |kept: &[Term]| {
                let mut row = vec![0; self.values[position].len()];
                kept.iter().for_each(|term| row[term.index()] = self.values[position][term.index()]);
                row
            };
            while candidates.len() > 1 {
                let (first, second) = candidates.split_at(candidates.len() / 2);
                values[position] = only(first);
                // The difference is that of the first half plus that of the second, so one of them is not zero.
                candidates = if self.differ(&self.evaluate(&values, budget)?, length) { first } else { second };
            }
            values[position] = only(candidates);
            word.extend(candidates);
        }
        Ok(word)
    }

    fn differ(&self, rows: &[Rows], length: usize) -> bool {
        let sums = self.sides.map(|gate| gate.and_then(|gate| row(&rows[gate], length)).map_or(0, |sums| sums[0]));
        sums[0] != sums[1]
    }

    fn evaluate(&self, values: &[Vec<u64>], budget: &Budget) -> Result<Vec<Rows>, Stop> {
        let mut rows = vec![Rows::new(); self.circuit.gates.len()];
        for length in 0..=values.len() {
            budget.spend(1 + self.order.len() as u64 / 64)?;
            let room = values.len() - length;
            for &(gate, inside, outside) in &self.order {
                if inside > length as u64 || outside > room as u64 {
                    continue;
                }
                let (mut sums, mut work) = (Vec::new(), 0);
                let mut include = |part: &mut dyn FnMut(&mut [u64])| {
                    sums.resize(room + 1, 0);
                    work += room + 1;
                    part(&mut sums);
                };
                match self.circuit.gates[gate] {
                    Gate::Empty if length == 0 => include(&mut |sums| sums.fill(1)),
                    Gate::Terminal(term) if length == 1 => {
                        include(&mut |sums| sums.iter_mut().zip(values).for_each(|(sum, at)| *sum = at[term.index()]));
                    }
                    Gate::Empty | Gate::Terminal(_) => {}
                    Gate::Variable(ref bodies) => {
                        for part in bodies.iter().filter_map(|&(body, _)| row(&rows[body], length)) {
                            include(&mut |sums| {
                                sums.iter_mut().zip(part).for_each(|(sum, &more)| *sum = add(*sum, more))
                            });
                        }
                    }
                    Gate::Pair(left, right) => {
                        for (split, firsts, seconds) in splits(&rows[left], &rows[right], length) {
                            include(&mut |sums| {
                                for ((sum, &first), &second) in sums.iter_mut().zip(firsts).zip(&seconds[split..]) {
                                    *sum = add(*sum, multiply(first, second));
                                }
                            });
                        }
                    }
                }
                budget.spend(1 + work as u64 / 32)?;
                if sums.iter().any(|&sum| sum != 0) {
                    rows[gate].push((length, sums));
                }
            }
        }
        Ok(rows)
    }
}

/// The ways to divide `length` between two gates: the length of the first part, and the row of each.
fn splits<'r>(left: &'r Rows, right: &'r Rows, length: usize) -> impl Iterator<Item = (usize, &'r [u64], &'r [u64])> {
    // One half is often a terminal, with a single row.
    let is_left_shorter = left.len() <= right.len();
    let shorter = if is_left_shorter { left } else { right };
    shorter.iter().filter_map(move |&(own, _)| {
        let split = if is_left_shorter { own } else { length - own };
        Some((split, row(left, split)?, row(right, length - split)?))
    })
}
