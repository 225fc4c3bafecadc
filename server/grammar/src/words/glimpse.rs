//! The first few lengths of the languages of symbols and of sums of forms: a quick way to tell most of them apart.

use super::LONGEST_WORD;
use super::circuit::Circuit;
use super::distances::Distances;
use super::length_table::Table;
use super::word_sets::{Halt, Overlap, Set};
use crate::{Budget, Grammar, Stop, Symbol};

/// The words of a language that are at most a fixed number longer than its shortest. Equal languages have equal ones.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Glimpse {
    /// `u64::MAX` if there is no word.
    shortest: u64,
    sets: Vec<Set>,
}

impl Glimpse {
    fn of_length(&self, length: u64) -> Option<Set> {
        match length.checked_sub(self.shortest) {
            Some(extra) => self.sets.get(extra as usize).copied(),
            None => Some(Set::NONE),
        }
    }
}

pub(crate) struct Glimpses<'a> {
    table: Table<'a>,
    lengths: usize,
    budget: &'a Budget,
}

impl Glimpses<'_> {
    /// Calls `work` with glimpses of so many `lengths`. [`Stop::Size`] if some words are too long, or there are none.
    pub(crate) fn with<T>(
        grammar: &Grammar,
        lengths: usize,
        budget: &Budget,
        work: impl FnOnce(&mut Glimpses<'_>) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        let circuit = Circuit::new(grammar, budget)?;
        let distances = Distances::new(grammar, &circuit, budget)?.ok_or(Stop::Size)?;
        if distances.inside.iter().any(|&shortest| shortest > LONGEST_WORD as u64) {
            return Err(Stop::Size);
        }
        let mut table = Table::new(&circuit, &distances, Overlap::Allowed, budget);
        let order = table.order_alone();
        for _ in 0..lengths {
            table.lengthen(&order, |_| true).map_err(Halt::into_stop)?;
        }
        work(&mut Glimpses { table, lengths, budget })
    }

    fn nothing(&self) -> Glimpse {
        Glimpse { shortest: u64::MAX, sets: vec![Set::NONE; self.lengths] }
    }

    /// A symbol that no tree of the start holds counts as having no word.
    pub(crate) fn of_symbol(&self, symbol: Symbol) -> Glimpse {
        let table = &self.table;
        let of_gate = |gate: usize| Glimpse { shortest: table.distances.inside[gate], sets: table.words[gate].clone() };
        table.circuit.gate_of(symbol).map_or_else(|| self.nothing(), of_gate)
    }

    pub(crate) fn of_form(&mut self, form: &[Symbol]) -> Result<Glimpse, Stop> {
        let mut whole = Glimpse { shortest: 0, ..self.nothing() };
        whole.sets[0] = Set::END;
        for &symbol in form.iter().rev() {
            let first = self.of_symbol(symbol);
            whole.shortest = whole.shortest.saturating_add(first.shortest);
            if whole.shortest > LONGEST_WORD as u64 {
                return Err(Stop::Size);
            }
            self.budget.spend(self.lengths as u64)?;
            for extra in (0..self.lengths).rev() {
                let parts =
                    (0..=extra).map(|split| self.table.sets.product(first.sets[split], whole.sets[extra - split]));
                let parts = parts.collect::<Result<_, _>>()?;
                whole.sets[extra] = self.table.sets.union(parts).map_err(Halt::into_stop)?;
            }
        }
        Ok(whole)
    }

    pub(crate) fn of_union(&mut self, parts: &[Glimpse]) -> Result<Glimpse, Stop> {
        let mut union = self.nothing();
        let Some(shortest) = parts.iter().map(|part| part.shortest).min() else { return Ok(union) };
        union.shortest = shortest;
        for (set, length) in union.sets.iter_mut().zip(shortest..) {
            let sets = parts.iter().filter_map(|part| part.of_length(length)).collect();
            *set = self.table.sets.union(sets).map_err(Halt::into_stop)?;
        }
        Ok(union)
    }

    /// Whether `outer` has every word of `inner`, at the lengths that both show.
    pub(crate) fn includes(&self, outer: &Glimpse, inner: &Glimpse) -> Result<bool, Stop> {
        for (extra, &set) in inner.sets.iter().enumerate() {
            let Some(around) = outer.of_length(inner.shortest.saturating_add(extra as u64)) else { break };
            if self.table.sets.word_outside(set, around)?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
