//! Earley's algorithm on a [`Circuit`], counting trees as it goes.
//!
//! The items that end at one position are finished shortest first and then by rank, so that each has its whole count
//! before it is used. Those on a cycle of units have infinitely many trees, so their order does not matter.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::TreeCount;
use super::circuit::{Circuit, Gate, GateId, Role};
use crate::{Budget, ProductionId, Stop, Symbol, Term};

pub(super) type ItemId = usize;

/// One way in which a gate derives a stretch of the word.
#[derive(Clone, Copy)]
pub(super) enum Cause {
    Empty,
    Terminal(Term),
    Body(ItemId, ProductionId),
    Pair(ItemId, ItemId),
}

/// A gate with a stretch of the word that it derives.
pub(super) struct Item {
    pub(super) count: TreeCount,
    /// Its parts are earlier items, so following first causes always ends.
    pub(super) first: Cause,
    pub(super) second: Option<Cause>,
}

/// A pair whose left half is found.
struct Waiting {
    pair: GateId,
    origin: usize,
    left: ItemId,
}

/// What can start at one position.
#[derive(Default)]
struct Column {
    wanted: FxHashSet<GateId>,
    /// By the gate of the right half.
    waiting: FxHashMap<GateId, Vec<Waiting>>,
}

/// The items that end at the position being read.
#[derive(Default)]
struct Agenda {
    by_place: FxHashMap<(GateId, usize), ItemId>,
    /// Origin, rank, gate and item.
    unfinished: BinaryHeap<(usize, Reverse<usize>, GateId, ItemId)>,
}

pub(super) struct Chart<'a> {
    circuit: &'a Circuit,
    budget: &'a Budget,
    pub(super) items: Vec<Item>,
    /// The item of each gate's empty word, which serves at every position.
    empty: Vec<Option<ItemId>>,
    columns: Vec<Column>,
    /// The item of the root for all that has been read.
    pub(super) whole: Option<ItemId>,
}

impl<'a> Chart<'a> {
    pub(super) fn new(circuit: &'a Circuit, budget: &'a Budget) -> Result<Self, Stop> {
        let (items, empty) = empty_items(circuit, budget)?;
        let mut chart = Self { circuit, budget, items, whole: empty[Circuit::ROOT], empty, columns: Vec::new() };
        let wanted = chart.predict(vec![Circuit::ROOT])?;
        chart.columns.push(Column { wanted, ..Column::default() });
        Ok(chart)
    }

    /// The terminals that can come next, in no order.
    pub(super) fn expected(&self) -> impl Iterator<Item = Term> {
        self.columns[self.columns.len() - 1].wanted.iter().filter_map(|&gate| match self.circuit.gates[gate] {
            Gate::Terminal(term) => Some(term),
            _ => None,
        })
    }

    /// Reads the longest prefix of `word` that some word of the root begins with, and tells its length.
    pub(super) fn read(&mut self, word: &[Term]) -> Result<usize, Stop> {
        let mut followed_by = FxHashMap::default();
        let gates: Vec<GateId> = word.iter().map_while(|&term| self.circuit.gate_of(Symbol::Term(term))).collect();
        for (position, (&term, &gate)) in word.iter().zip(&gates).enumerate() {
            if !self.columns[position].wanted.contains(&gate) {
                return Ok(position);
            }
            self.budget.progress(|| format!("reading terminal {} of {}", position + 1, word.len()));
            // Leaving out what the next terminal cannot follow keeps right-recursive lists linear.
            if let Some(&next) = gates.get(position + 1) {
                let useful = match followed_by.entry(next) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(slot) => slot.insert(self.circuit.followed_by(next, self.budget)?),
                };
                let column = self.scan(term, gate, |gate| useful.contains(&gate))?;
                if column.wanted.contains(&next) {
                    self.columns.push(column);
                    continue;
                }
            }
            // The last column is complete, so that it tells all that could have come next.
            let column = self.scan(term, gate, |_| true)?;
            self.columns.push(column);
        }
        Ok(gates.len())
    }

    /// Finds the items of `useful` gates that end with one more terminal, and gives the column after it.
    fn scan(&mut self, term: Term, gate: GateId, useful: impl Fn(GateId) -> bool) -> Result<Column, Stop> {
        let (circuit, position) = (self.circuit, self.columns.len() - 1);
        let (mut agenda, mut next) = (Agenda::default(), Column::default());
        agenda.unfinished.push((position, Reverse(0), gate, self.items.len()));
        self.items.push(Item { count: TreeCount::one(), first: Cause::Terminal(term), second: None });
        while let Some((origin, _, gate, item)) = agenda.unfinished.pop() {
            let (column, uses) = (&self.columns[origin], &circuit.uses[gate]);
            self.budget.spend(1 + (uses.units.len() + uses.as_left.len()) as u64 / 16)?;
            for unit in uses.units.iter().filter(|unit| column.wanted.contains(&unit.parent) && useful(unit.parent)) {
                let Some(beside) = self.empty[unit.role.sibling()] else { continue };
                let cause = Cause::of_unit(unit.role, item, beside);
                agenda.add(circuit, &mut self.items, (unit.parent, origin), cause, (item, beside), self.budget)?;
            }
            let waiting = column.waiting.get(&gate).into_iter().flatten();
            for &Waiting { pair, origin, left } in waiting.filter(|waiting| useful(waiting.pair)) {
                let cause = Cause::Pair(left, item);
                agenda.add(circuit, &mut self.items, (pair, origin), cause, (left, item), self.budget)?;
            }
            for &(pair, right) in uses.as_left.iter().filter(|(pair, _)| column.wanted.contains(pair)) {
                next.waiting.entry(right).or_default().push(Waiting { pair, origin, left: item });
            }
        }
        next.wanted = self.predict(next.waiting.keys().copied().collect())?;
        self.whole = agenda.by_place.get(&(Circuit::ROOT, 0)).copied();
        Ok(next)
    }

    /// The gates that can begin where the `pending` ones begin.
    fn predict(&self, mut pending: Vec<GateId>) -> Result<FxHashSet<GateId>, Stop> {
        let mut wanted = FxHashSet::default();
        while let Some(gate) = pending.pop() {
            self.budget.tick()?;
            match self.circuit.gates[gate] {
                _ if !wanted.insert(gate) => {}
                Gate::Empty | Gate::Terminal(_) => {}
                Gate::Variable(ref bodies) => pending.extend(bodies.iter().map(|&(body, _)| body)),
                Gate::Pair(left, right) if self.circuit.nullable[left] => pending.extend([left, right]),
                Gate::Pair(left, _) => pending.push(left),
            }
        }
        Ok(wanted)
    }
}

impl Agenda {
    /// Gives the item of `gate` from `origin` one more cause, which has as many trees as the product of two `factors`.
    fn add(
        &mut self,
        circuit: &Circuit,
        items: &mut Vec<Item>,
        (gate, origin): (GateId, usize),
        cause: Cause,
        factors: (ItemId, ItemId),
        budget: &Budget,
    ) -> Result<(), Stop> {
        let item = *self.by_place.entry((gate, origin)).or_insert(items.len());
        if item == items.len() {
            items.push(Item { count: TreeCount::ZERO, first: cause, second: None });
            self.unfinished.push((origin, Reverse(circuit.rank[gate]), gate, item));
        } else {
            items[item].second.get_or_insert(cause);
        }
        let mut count = std::mem::replace(&mut items[item].count, TreeCount::Infinite);
        if !circuit.cyclic[gate] {
            count.add_product(&items[factors.0].count, &items[factors.1].count, budget)?;
            items[item].count = count;
        }
        budget.tick()
    }
}

impl Cause {
    fn of_unit(role: Role, child: ItemId, beside: ItemId) -> Self {
        match role {
            Role::Body(production) => Cause::Body(child, production),
            Role::Before(_) => Cause::Pair(child, beside),
            Role::After(_) => Cause::Pair(beside, child),
        }
    }
}

/// The items of the empty word, and each gate's one if it has any.
fn empty_items(circuit: &Circuit, budget: &Budget) -> Result<(Vec<Item>, Vec<Option<ItemId>>), Stop> {
    let mut counts = circuit.empty_counts(budget)?;
    let mut items = vec![Item { count: TreeCount::one(), first: Cause::Empty, second: None }];
    let mut item_of = vec![None; circuit.gates.len()];
    item_of[Circuit::EMPTY] = Some(0);
    let mut gates = vec![Circuit::EMPTY];
    let mut item = 0;
    while let Some(&gate) = gates.get(item) {
        for unit in &circuit.uses[gate].units {
            budget.tick()?;
            // A pair is taken up once: from the later of its halves, or from the left one if they are the same.
            let is_due = |&beside: &ItemId| beside < item || (beside == item && !matches!(unit.role, Role::After(_)));
            let Some(beside) = item_of[unit.role.sibling()].filter(is_due) else { continue };
            let cause = Cause::of_unit(unit.role, item, beside);
            if let Some(known) = item_of[unit.parent] {
                items[known].second.get_or_insert(cause);
            } else {
                item_of[unit.parent] = Some(items.len());
                gates.push(unit.parent);
                let count = std::mem::replace(&mut counts[unit.parent], TreeCount::ZERO);
                items.push(Item { count, first: cause, second: None });
            }
        }
        item += 1;
    }
    Ok((items, item_of))
}
