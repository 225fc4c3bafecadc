//! The first words of a language, by a best-first search.
//!
//! The first n words of a gate are made of the first n words of its parts, so no gate keeps more. A candidate waits
//! by its length plus that of its gate's shortest context, so gates that only longer words use are never touched.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::LONGEST_WORD;
use super::circuit::{Circuit, Gate, GateId, Role};
use super::distances::Distances;
use crate::{Budget, Grammar, Stop, Term};

/// Distinct words, shortest first, and in alphabetical order within one length.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ShortestWords {
    pub words: Vec<Vec<Term>>,
    pub remainder: Remainder,
}

/// What a language holds besides the words that were listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remainder {
    Nothing,
    More,
    /// More words, all longer than [`LONGEST_WORD`].
    TooLong,
    /// The budget ran out. The words listed are still the first ones.
    Unknown(Stop),
}

/// The first `limit` words of the start.
pub fn shortest_words(grammar: &Grammar, limit: usize, budget: &Budget) -> ShortestWords {
    let mut words = Vec::new();
    let remainder = collect(grammar, limit, budget, &mut words).unwrap_or_else(Remainder::Unknown);
    ShortestWords { words, remainder }
}

fn collect(grammar: &Grammar, limit: usize, budget: &Budget, words: &mut Vec<Vec<Term>>) -> Result<Remainder, Stop> {
    let circuit = Circuit::new(grammar, budget)?;
    let Some(distances) = Distances::new(grammar, &circuit, budget)? else { return Ok(Remainder::Nothing) };
    let alphabet = grammar.alphabet();
    let mut letter_of = vec![0; alphabet.len()];
    alphabet.iter().zip(0..).for_each(|(term, letter)| letter_of[term.index()] = letter);
    let mut search = Search {
        circuit: &circuit,
        outside: &distances.outside,
        // One more tells whether there are more.
        most: limit.saturating_add(1),
        found: vec![Vec::new(); circuit.gates.len()],
        parked: vec![Vec::new(); circuit.gates.len()],
        candidates: BinaryHeap::new(),
        skipped_long: false,
    };
    for (id, gate) in circuit.gates.iter().enumerate() {
        match gate {
            Gate::Empty if !circuit.uses[id].units.is_empty() => search.offer(id, Rc::new([]), (0, 0)),
            Gate::Terminal(term) => search.offer(id, Rc::new([letter_of[term.index()]]), (0, 0)),
            _ => {}
        }
    }
    while let Some(word) = search.next_of_root(budget)? {
        if words.len() == limit {
            return Ok(Remainder::More);
        }
        words.push(word.iter().map(|&letter| alphabet[letter as usize]).collect());
    }
    Ok(if search.skipped_long { Remainder::TooLong } else { Remainder::Nothing })
}

/// Terminals by their place in the sorted alphabet.
type Word = Rc<[u32]>;

/// The order of the fields is the order of the search.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    length_in_context: u64,
    length: usize,
    word: Word,
    gate: GateId,
    /// For a pair, the numbers of its halves' words.
    halves: (usize, usize),
}

struct Search<'a> {
    circuit: &'a Circuit,
    outside: &'a [u64],
    most: usize,
    found: Vec<Vec<Word>>,
    /// For each pair, the numbers of the left words that have met every right word found so far.
    parked: Vec<Vec<usize>>,
    candidates: BinaryHeap<Reverse<Candidate>>,
    skipped_long: bool,
}

impl Search<'_> {
    fn next_of_root(&mut self, budget: &Budget) -> Result<Option<Word>, Stop> {
        while let Some(Reverse(Candidate { word, gate, halves, .. })) = self.candidates.pop() {
            budget.tick()?;
            self.offer_pair(gate, (halves.0, halves.1 + 1));
            if self.found[gate].len() == self.most || self.found[gate].last() == Some(&word) {
                continue;
            }
            let (number, uses) = (self.found[gate].len(), &self.circuit.uses[gate]);
            self.found[gate].push(word.clone());
            for unit in uses.units.iter().filter(|unit| matches!(unit.role, Role::Body(_))) {
                budget.tick()?;
                self.offer(unit.parent, word.clone(), (0, 0));
            }
            for &(pair, _) in &uses.as_right {
                budget.spend(1 + self.parked[pair].len() as u64)?;
                for left in std::mem::take(&mut self.parked[pair]) {
                    self.offer_pair(pair, (left, number));
                }
            }
            for &(pair, _) in &uses.as_left {
                budget.tick()?;
                self.offer_pair(pair, (number, 0));
            }
            if gate == Circuit::ROOT {
                return Ok(Some(word));
            }
        }
        Ok(None)
    }

    /// Does nothing unless the gate is a pair that needs more words.
    fn offer_pair(&mut self, gate: GateId, halves: (usize, usize)) {
        let Gate::Pair(left, right) = self.circuit.gates[gate] else { return };
        match self.found[right].get(halves.1) {
            _ if self.found[gate].len() == self.most => {}
            Some(end) => {
                let word = self.found[left][halves.0].iter().chain(end.iter()).copied().collect();
                self.offer(gate, word, halves);
            }
            None => self.parked[gate].push(halves.0),
        }
    }

    fn offer(&mut self, gate: GateId, word: Word, halves: (usize, usize)) {
        let length_in_context = self.outside[gate].saturating_add(word.len() as u64);
        if length_in_context > LONGEST_WORD as u64 {
            self.skipped_long = true;
        } else if self.found[gate].len() < self.most {
            self.candidates.push(Reverse(Candidate { length_in_context, length: word.len(), word, gate, halves }));
        }
    }
}
