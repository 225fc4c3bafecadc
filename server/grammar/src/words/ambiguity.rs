//! The search for a shortest word with two trees.
//!
//! Two trees of one word part at some gate: a variable with two bodies that share a word, or a pair with two ways to
//! divide one. A shortest ambiguous word is such a word in its gate's shortest context. So the words of each gate and
//! length are built as a set, by rising length in context, and the first union that is not disjoint is the answer.

use std::cmp::Reverse;

use super::circuit::{Circuit, Gate, GateId};
use super::distances::Distances;
use super::word_sets::{Halt, Set, WordSets};
use super::{LONGEST_WORD, Parse, parse};
use crate::{Budget, Grammar, Stop, Term};

#[derive(Clone, Debug)]
pub enum Ambiguity {
    /// No shorter word has two trees.
    Found { word: Vec<Term>, parse: Parse },
    /// No word within the length has two trees. Longer ones may.
    NotFound,
    /// No word of fewer than `below` terminals has two trees. [`Stop::Size`] means that [`LONGEST_WORD`] was reached.
    Stopped { stop: Stop, below: usize },
}

/// Looks for a shortest word of the start that has two trees and at most `max_length` terminals.
pub fn shortest_ambiguous_word(grammar: &Grammar, max_length: usize, budget: &Budget) -> Ambiguity {
    let mut below = 0;
    let outcome = search(grammar, max_length, budget, &mut below).and_then(|word| match word {
        Some(word) => Ok(Ambiguity::Found { parse: parse(grammar, &word, budget)?, word }),
        None => Ok(Ambiguity::NotFound),
    });
    outcome.unwrap_or_else(|stop| Ambiguity::Stopped { stop, below })
}

fn search(grammar: &Grammar, max_length: usize, budget: &Budget, below: &mut usize) -> Result<Option<Vec<Term>>, Stop> {
    let circuit = Circuit::new(grammar, budget)?;
    let Some(distances) = Distances::new(grammar, &circuit, budget)? else { return Ok(None) };
    let mut order: Vec<GateId> =
        (0..circuit.gates.len()).filter(|&gate| distances.through(gate) <= max_length as u64).collect();
    // At one length in context, a gate needs only gates with a longer context, and its own units.
    order.sort_by_key(|&gate| (Reverse(distances.outside[gate]), circuit.rank[gate]));
    let mut table = Table::new(&circuit, &distances, budget);
    for total in 0..=max_length {
        *below = total;
        if total > LONGEST_WORD {
            return Err(Stop::Size);
        }
        budget.progress(|| format!("trying words of length {total}"));
        for &gate in &order {
            budget.tick()?;
            if distances.through(gate) > total as u64 {
                continue;
            }
            let word = match circuit.cyclic[gate] {
                true => distances.shortest_word(grammar, gate),
                false => match table.add_next_length(gate) {
                    Ok(()) => continue,
                    Err(Halt::Stop(stop)) => return Err(stop),
                    Err(Halt::Shared(letters)) => letters.iter().rev().map(|&l| table.letters[l as usize]).collect(),
                },
            };
            return Ok(Some(distances.in_context(grammar, gate, word)));
        }
    }
    Ok(None)
}

struct Table<'a> {
    circuit: &'a Circuit,
    inside: &'a [u64],
    budget: &'a Budget,
    sets: WordSets<'a>,
    /// For each gate, its words by how much longer they are than its shortest.
    words: Vec<Vec<Set>>,
    /// The terminals in the order of their gates. Those of one rule are then neighbours, and share runs in a set.
    letters: Vec<Term>,
    letter_of: Vec<u32>,
}

impl<'a> Table<'a> {
    fn new(circuit: &'a Circuit, distances: &'a Distances<'_>, budget: &'a Budget) -> Self {
        let (mut letters, mut letter_of) = (Vec::new(), Vec::new());
        for gate in &circuit.gates {
            letter_of.push(letters.len() as u32);
            if let Gate::Terminal(term) = gate {
                letters.push(*term);
            }
        }
        let words = vec![Vec::new(); circuit.gates.len()];
        Self { circuit, inside: &distances.inside, budget, sets: WordSets::new(budget), words, letters, letter_of }
    }

    fn add_next_length(&mut self, gate: GateId) -> Result<(), Halt> {
        let extra = self.words[gate].len();
        let mut parts = Vec::new();
        match self.circuit.gates[gate] {
            Gate::Empty | Gate::Terminal(_) if extra > 0 => {}
            Gate::Empty => parts.push(Set::END),
            Gate::Terminal(_) => parts.push(self.sets.letter(self.letter_of[gate])?),
            Gate::Variable(ref bodies) => {
                let length = self.inside[gate] + extra as u64;
                let of_length = |body: GateId| Some(self.words[body][length.checked_sub(self.inside[body])? as usize]);
                parts.extend(bodies.iter().filter_map(|&(body, _)| of_length(body)));
            }
            Gate::Pair(left, right) => {
                for split in 0..=extra {
                    parts.push(self.sets.product(self.words[left][split], self.words[right][extra - split])?);
                }
            }
        }
        self.budget.spend(parts.len() as u64 / 16)?;
        parts.retain(|&part| part != Set::NONE);
        let union = self.sets.disjoint_union(parts)?;
        self.words[gate].push(union);
        Ok(())
    }
}
