//! The search for a shortest word with two trees.
//!
//! Two trees of one word part at some gate: a variable with two bodies that share a word, or a pair with two ways to
//! divide one. A shortest ambiguous word is such a word in its gate's shortest context. So the words of each gate and
//! length are built as a set, by rising length in context, and the first union that is not disjoint is the answer.

use super::circuit::{Circuit, GateId};
use super::distances::Distances;
use super::length_table::Table;
use super::word_sets::{Halt, Overlap};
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
    let mut table = Table::new(&circuit, &distances, Overlap::Halts, budget);
    let order = table.order_in_context(max_length);
    for total in 0..=max_length {
        *below = total;
        if total > LONGEST_WORD {
            return Err(Stop::Size);
        }
        budget.progress(|| format!("trying words of length {total}"));
        for &gate in &order {
            budget.tick()?;
            if distances.through(gate) <= total as u64
                && let Some(word) = next_shared_word(grammar, &mut table, gate)?
            {
                return Ok(Some(distances.in_context(grammar, gate, word)));
            }
        }
    }
    Ok(None)
}

/// Looks for any word with two trees, until the budget ends. `None` if the start has no word.
///
/// Every gate grows at the same pace, however long its context, so this reaches places that only long words use.
pub(crate) fn locally_ambiguous_word(grammar: &Grammar, budget: &Budget) -> Result<Option<Vec<Term>>, Stop> {
    let circuit = Circuit::new(grammar, budget)?;
    let Some(distances) = Distances::new(grammar, &circuit, budget)? else { return Ok(None) };
    let mut table = Table::new(&circuit, &distances, Overlap::Halts, budget);
    let order = table.order_alone();
    for extra in 0..=LONGEST_WORD as u64 {
        for &gate in &order {
            budget.tick()?;
            // A gate's parts are no longer than it is, so they are never left out before it.
            if distances.inside[gate].saturating_add(extra) <= LONGEST_WORD as u64
                && let Some(word) = next_shared_word(grammar, &mut table, gate)?
            {
                let is_short = distances.outside[gate] <= LONGEST_WORD as u64;
                return if is_short { Ok(Some(distances.in_context(grammar, gate, word))) } else { Err(Stop::Size) };
            }
        }
    }
    Err(Stop::Size)
}

/// Gives the gate its words of the next length, or finds one of them that it derives in two ways.
fn next_shared_word(grammar: &Grammar, table: &mut Table<'_>, gate: GateId) -> Result<Option<Vec<Term>>, Stop> {
    if table.circuit.cyclic[gate] {
        return Ok(Some(table.distances.shortest_word(grammar, gate)));
    }
    match table.add_next_length(&[gate]) {
        Ok(()) => Ok(None),
        Err(Halt::Stop(stop)) => Err(stop),
        Err(Halt::Shared(letters)) => Ok(Some(table.spell(letters.into_iter().rev()))),
    }
}
