//! Earley's algorithm on a [`Circuit`], with one terminal of lookahead. One chart serves for many words.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::agenda::Agenda;
use super::forest::{Cause, ItemId, ParseForest, numbering};
use super::gate_sets::{Lookahead, Predictions};
use crate::words::circuit::{Circuit, GateId, Role};
use crate::{Budget, Grammar, Stop, Symbol, Term};

/// What no tree can use any more is dropped whenever the chart has doubled, from this size on. It is about a megabyte.
const FIRST_SWEEP: usize = 100_000;
const LETTERS_BETWEEN_REPORTS: usize = 64;

/// A pair whose left half is found.
#[derive(Clone, Copy)]
struct Waiting {
    right: u32,
    pair: u32,
    /// The column where the pair begins.
    origin: u32,
    left: ItemId,
}

/// A position in the word. Sweeping renumbers columns, and keeps their order.
#[derive(Clone, Copy)]
struct Column {
    /// The number of the gates that can begin here, among the predictions.
    wanted: u32,
    /// Its pairs among those that wait, sorted by their right halves.
    waiting: (u32, u32),
}

pub(super) struct Chart {
    pub(super) circuit: Circuit,
    /// The items of the empty word, which serve at every position, and each gate's one.
    empties: ParseForest,
    empty: Vec<Option<ItemId>>,
    lookaheads: FxHashMap<GateId, Lookahead>,
    predictions: Predictions,
    agenda: Agenda,
    columns: Vec<Column>,
    waiting: Vec<Waiting>,
    /// The gates that the last column waits for.
    pub(super) awaited: Vec<GateId>,
    /// `None` if only recognition is wanted.
    forest: Option<ParseForest>,
    /// The item of the root for all that has been read.
    whole: Option<ItemId>,
}

impl Chart {
    pub(super) fn new(grammar: &Grammar, budget: &Budget) -> Result<Self, Stop> {
        let circuit = Circuit::new(grammar, budget)?;
        let mut agenda = Agenda::new(&circuit);
        let (empties, empty) = empty_items(&circuit, &mut agenda, budget)?;
        let (lookaheads, predictions, columns, waiting, awaited, forest, whole) = Default::default();
        Ok(Self { circuit, empties, empty, lookaheads, predictions, agenda, columns, waiting, awaited, forest, whole })
    }

    /// Reads the longest prefix of `word` that some word of the root begins with, and tells its length.
    pub(super) fn read(&mut self, word: &[Term], keeps_trees: bool, budget: &Budget) -> Result<usize, Stop> {
        self.predictions.forget_if_many();
        self.columns.clear();
        self.waiting.clear();
        self.awaited.clear();
        self.awaited.push(Circuit::ROOT);
        self.forest = keeps_trees.then(|| self.empties.clone());
        self.whole = self.empty[Circuit::ROOT];
        let wanted = self.predictions.number(&self.circuit, &self.awaited, budget)?;
        self.columns.push(Column { wanted, waiting: (0, 0) });
        let gate_at = |circuit: &Circuit, position: usize| circuit.gate_of(Symbol::Term(*word.get(position)?));
        let mut next = gate_at(&self.circuit, 0).filter(|&gate| self.predictions.set(wanted).contains(gate));
        let (mut position, mut next_sweep) = (0, FIRST_SWEEP);
        while let Some(gate) = next {
            position += 1;
            if position % LETTERS_BETWEEN_REPORTS == 0 {
                budget.progress(|| format!("reading terminal {position} of {}", word.len()));
            }
            next = gate_at(&self.circuit, position);
            let from = self.waiting.len();
            self.scan(gate, next, budget)?;
            // The last column is made without lookahead, so that it tells all that could have come next.
            if self.waiting.len() == from && next.take().is_some() {
                self.scan(gate, None, budget)?;
            }
            self.close_column(from, budget)?;
            if next.is_some() && self.size() > next_sweep {
                let before = self.size();
                self.sweep(budget)?;
                // On a highly ambiguous word nearly all stays, and sweeping again soon would only take time.
                next_sweep = FIRST_SWEEP.max(if self.size() > before / 8 * 7 { 8 } else { 2 } * self.size());
            }
        }
        Ok(position)
    }

    /// Whether what was read is a word.
    pub(super) fn can_end(&self) -> bool {
        self.whole.is_some()
    }

    /// The trees of what was read, if they were kept and there are any, and their root.
    pub(super) fn take_trees(&mut self, budget: &Budget) -> Result<Option<(ParseForest, ItemId)>, Stop> {
        let (Some(mut forest), Some(root)) = (self.forest.take(), self.whole) else { return Ok(None) };
        let numbers = forest.retain(&self.circuit, vec![root], budget)?;
        forest.shrink_to_fit();
        Ok(Some((forest, numbers[root as usize])))
    }

    /// Finds the items that end with one more terminal and that `next` can follow, and the pairs that then wait.
    fn scan(&mut self, terminal: GateId, next: Option<GateId>, budget: &Budget) -> Result<(), Stop> {
        let Self { circuit, agenda, columns, waiting, .. } = self;
        let lookahead = match next.map(|next| (next, self.lookaheads.entry(next))) {
            None => None,
            Some((_, Entry::Occupied(known))) => Some(&*known.into_mut()),
            Some((next, Entry::Vacant(slot))) => Some(&*slot.insert(Lookahead::new(circuit, next, budget)?)),
        };
        let can_end_here = |gate| lookahead.is_none_or(|lookahead| lookahead.followed.contains(gate));
        let can_begin_here = |gate| lookahead.is_none_or(|lookahead| lookahead.begun.contains(gate));
        let first_item = self.forest.as_ref().map(|forest| forest.len() as u32);
        let keep = |cause| first_item.map(|_| cause);
        self.whole = None;
        agenda.begin(terminal, columns.len() as u32 - 1);
        while let Some((gate, origin, number)) = agenda.finish_next() {
            let item = first_item.map_or(0, |first| first + number);
            let (column, uses) = (columns[origin as usize], &circuit.uses[gate]);
            let wanted = self.predictions.set(column.wanted);
            if (gate, origin) == (Circuit::ROOT, 0) {
                self.whole = Some(item);
            }
            for unit in uses.units.iter().filter(|unit| wanted.contains(unit.parent) && can_end_here(unit.parent)) {
                let Some(beside) = self.empty[unit.role.sibling()] else { continue };
                agenda.add(unit.parent, origin, keep(cause_of_unit(unit.role, item, beside)));
            }
            let earlier = &waiting[column.waiting.0 as usize..column.waiting.1 as usize];
            let earlier = &earlier[earlier.partition_point(|each| (each.right as GateId) < gate)..];
            let mut work = uses.units.len() + uses.as_left.len();
            for each in earlier.iter().take_while(|each| each.right as GateId == gate) {
                // A look in the agenda costs about as much as passing over eight uses.
                work += 8;
                if can_end_here(each.pair as GateId) {
                    agenda.add(each.pair as GateId, each.origin, keep(Cause(each.left, item)));
                }
            }
            for &(pair, right) in &uses.as_left {
                if wanted.contains(pair) && can_begin_here(right) {
                    waiting.push(Waiting { right: right as u32, pair: pair as u32, origin, left: item });
                }
            }
            budget.spend(1 + work as u64 / 16)?;
        }
        Ok(())
    }

    fn close_column(&mut self, from: usize, budget: &Budget) -> Result<(), Stop> {
        if let Some(forest) = &mut self.forest {
            self.agenda.record(forest, budget)?;
        }
        self.waiting[from..].sort_by_key(|each| each.right);
        self.awaited.clear();
        self.awaited.extend(self.waiting[from..].iter().map(|each| each.right as GateId));
        self.awaited.dedup();
        let wanted = self.predictions.number(&self.circuit, &self.awaited, budget)?;
        let to = u32::try_from(self.waiting.len()).map_err(|_| Stop::Size)?;
        self.columns.push(Column { wanted, waiting: (from as u32, to) });
        Ok(())
    }

    fn size(&self) -> usize {
        self.waiting.len() + self.forest.as_ref().map_or(0, ParseForest::size)
    }

    /// Drops the columns that the last one does not lead back to, and the items that the others do not wait with.
    fn sweep(&mut self, budget: &Budget) -> Result<(), Stop> {
        let places = |column: Column| column.waiting.0 as usize..column.waiting.1 as usize;
        let mut is_live = vec![false; self.columns.len()];
        is_live[self.columns.len() - 1] = true;
        for (number, &column) in self.columns.iter().enumerate().rev() {
            if is_live[number] {
                budget.spend(1 + places(column).len() as u64 / 16)?;
                self.waiting[places(column)].iter().for_each(|each| is_live[each.origin as usize] = true);
            }
        }
        let (numbers, mut kept) = (numbering(&is_live), 0);
        let mut is_live = is_live.into_iter();
        self.columns.retain(|_| is_live.next() == Some(true));
        for column in &mut self.columns {
            budget.spend(1 + places(*column).len() as u64 / 16)?;
            let from = kept;
            for place in places(*column) {
                let each = self.waiting[place];
                self.waiting[kept] = Waiting { origin: numbers[each.origin as usize], ..each };
                kept += 1;
            }
            column.waiting = (from as u32, kept as u32);
        }
        self.waiting.truncate(kept);
        if let Some(forest) = &mut self.forest {
            let roots = (0..self.empties.len() as u32).chain(self.waiting.iter().map(|each| each.left)).collect();
            let numbers = forest.retain(&self.circuit, roots, budget)?;
            self.waiting.iter_mut().for_each(|each| each.left = numbers[each.left as usize]);
        }
        Ok(())
    }
}

fn cause_of_unit(role: Role, child: ItemId, beside: ItemId) -> Cause {
    match role {
        Role::Body(production) => Cause(child, production.index() as u32),
        Role::Before(_) => Cause(child, beside),
        Role::After(_) => Cause(beside, child),
    }
}

fn empty_items(
    circuit: &Circuit,
    agenda: &mut Agenda,
    budget: &Budget,
) -> Result<(ParseForest, Vec<Option<ItemId>>), Stop> {
    let mut item_of = vec![None; circuit.gates.len()];
    agenda.begin(Circuit::EMPTY, 0);
    while let Some((gate, _, item)) = agenda.finish_next() {
        item_of[gate] = Some(item);
        for unit in &circuit.uses[gate].units {
            budget.tick()?;
            // A pair is taken up once: from the later of its halves, or from the left one if they are the same.
            let is_due = |&beside: &ItemId| beside < item || !matches!(unit.role, Role::After(_));
            let Some(beside) = item_of[unit.role.sibling()].filter(is_due) else { continue };
            agenda.add(unit.parent, 0, Some(cause_of_unit(unit.role, item, beside)));
        }
    }
    let mut forest = ParseForest::default();
    agenda.record(&mut forest, budget)?;
    Ok((forest, item_of))
}
