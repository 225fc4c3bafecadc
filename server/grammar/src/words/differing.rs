//! Shortest words that only one of two variables derives.

use super::circuit::Circuit;
use super::distances::Distances;
use super::length_table::Table;
use super::word_sets::{Halt, Overlap, Set};
use crate::{Budget, Grammar, Stop, Symbol, Term, Var};

/// What is known of the words that one variable has and the other lacks.
#[derive(Clone, Debug, Default)]
pub(crate) struct Surplus {
    /// It has no such word of fewer terminals.
    pub(crate) none_below: usize,
    /// One of that many terminals.
    pub(crate) word: Option<Vec<Term>>,
}

/// Compares two children of the start, length by length, and notes in `found` what it learns until it stops.
///
/// Each side is searched for words of fewer terminals than `below` gives. The search ends after the first length that
/// yields a word.
pub(crate) fn search(
    grammar: &Grammar,
    sides: [Var; 2],
    below: [usize; 2],
    found: &mut [Surplus; 2],
    budget: &Budget,
) -> Result<(), Stop> {
    let (circuit, end) = (Circuit::new(grammar, budget)?, below[0].max(below[1]));
    let Some(distances) = Distances::new(grammar, &circuit, budget)? else { return Ok(()) };
    let mut table = Table::new(&circuit, &distances, Overlap::Allowed, budget);
    let order = table.order_in_context(end);
    for length in 0..end {
        table.lengthen(&order, |gate| distances.through(gate) <= length as u64).map_err(Halt::into_stop)?;
        let sets = sides.map(|var| {
            circuit.gate_of(Symbol::Var(var)).map_or(Set::NONE, |gate| table.of_length(gate, length as u64))
        });
        let mut has_found = false;
        for (side, surplus) in found.iter_mut().enumerate() {
            if surplus.word.is_none() && surplus.none_below == length && length < below[side] {
                surplus.word = table.sets.word_outside(sets[side], sets[1 - side])?.map(|word| table.spell(word));
                surplus.none_below += usize::from(surplus.word.is_none());
                has_found |= surplus.word.is_some();
            }
        }
        if has_found {
            break;
        }
    }
    Ok(())
}
