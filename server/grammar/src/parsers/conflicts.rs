//! The list of a table's conflicts, and their causes.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::rules::Item;
use super::storage::Bits;
use super::table::{Counts, Table};
use super::{ll, lr};
use crate::{Budget, ProductionId, Stop, Term, Var};

/// A list ends once its conflicts name this many rules in all. As JSON that is some 200 MB of memory.
const MOST_MENTIONS: usize = 250_000;

/// A cell of the table with several actions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// `None` for LL(1).
    pub state: Option<usize>,
    /// How many states have it. Those of LR(1) that differ only in other lookaheads share one entry.
    pub copies: usize,
    /// The head of the first of `productions`.
    pub variable: Var,
    /// `None` is the end of the input.
    pub terminal: Option<Term>,
    /// The items that shift the terminal.
    pub shifts: Vec<Item>,
    /// Those that are reduced, or for LL(1) predicted. There is at least one.
    pub productions: Vec<ProductionId>,
}

/// Conflicts that one change to the grammar is likely to mend.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cause {
    /// Places in [`Conflicts::conflicts`], rising.
    pub conflicts: Vec<usize>,
    /// All that are concerned, first the one in the most conflicts, which is the likely culprit.
    pub productions: Vec<ProductionId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflicts {
    pub conflicts: Vec<Conflict>,
    /// False if there were too many to list. [`Table::counts`] is exact even so.
    pub is_complete: bool,
}

impl Table {
    /// In the order of the rows.
    pub fn conflicts(&self, budget: &Budget) -> Result<Conflicts, Stop> {
        let mut list = List::default();
        let is_complete = match &self.lr {
            Some(lr) => self.list_states(lr, &mut list, budget)?,
            None => self.list_variables(&mut list, budget)?,
        };
        Ok(Conflicts { conflicts: list.conflicts, is_complete })
    }

    fn list_variables(&self, list: &mut List, budget: &Budget) -> Result<bool, Stop> {
        for variable in self.variables() {
            let row = ll::predictions(&self.rules, &self.sets, self.rules.variable(variable), budget)?;
            for cell in row.chunk_by(|a, b| a.0 == b.0).filter(|cell| cell.len() > 1) {
                let productions = cell.iter().filter_map(|&(_, item)| self.rules.rule(item).production).collect();
                let terminal = self.rules.terminal(cell[0].0);
                if !list.push(Conflict { state: None, copies: 1, variable, terminal, shifts: Vec::new(), productions })
                {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    fn list_states(&self, lr: &lr::Lr, list: &mut List, budget: &Budget) -> Result<bool, Stop> {
        let (rules, automaton) = (&self.rules, lr.automaton());
        let mut listed: FxHashMap<(u32, u32, bool, Vec<ProductionId>), usize> = FxHashMap::default();
        for &state in &lr.in_conflict {
            let (choices, complete) = (lr.choices(rules, state), automaton.reductions.get(state));
            for terminal in choices.contested().ones() {
                budget.spend(10 + complete.len() as u64)?;
                let reduced = complete.iter().zip(choices.reductions()).filter(|(_, set)| set.has(terminal));
                let productions: Vec<_> = reduced.filter_map(|(&item, _)| rules.rule(item).production).collect();
                let key = (lr.core(state), terminal, choices.shifts.has(terminal), productions.clone());
                let place = *listed.entry(key).or_insert(list.conflicts.len());
                if let Some(earlier) = list.conflicts.get_mut(place) {
                    earlier.copies += 1;
                    continue;
                }
                let shifts = choices.shifts.has(terminal).then(|| automaton.items_before(state, terminal));
                let conflict = Conflict {
                    state: Some(state as usize),
                    copies: 1,
                    variable: self.grammar().production(productions[0]).head,
                    terminal: rules.terminal(terminal),
                    shifts: shifts.into_iter().flatten().map(|item| rules.item(item)).collect(),
                    productions,
                };
                if !list.push(conflict) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

#[derive(Default)]
struct List {
    conflicts: Vec<Conflict>,
    mentions: usize,
}

impl List {
    /// Whether there was room.
    fn push(&mut self, conflict: Conflict) -> bool {
        let has_room = self.mentions < MOST_MENTIONS;
        self.mentions += conflict.shifts.len() + conflict.productions.len();
        self.conflicts.extend(has_room.then_some(conflict));
        has_room
    }
}

impl Counts {
    /// What some conflicts add to the counts of their table.
    pub fn of<'c>(conflicts: impl IntoIterator<Item = &'c Conflict>) -> Self {
        let mut counts = Self::default();
        for Conflict { state, copies, shifts, productions, .. } in conflicts {
            if state.is_some() {
                counts.shift_reduce += copies * usize::from(!shifts.is_empty());
                counts.reduce_reduce += copies * (productions.len() - 1);
            } else {
                counts.predict += 1;
            }
        }
        counts
    }
}

impl Conflicts {
    /// Conflicts have one cause if they share a rule that is under way. A rule that a shift only begins is a
    /// bystander: an identifier is shifted in conflicts that have nothing else in common.
    pub fn causes(&self) -> Vec<Cause> {
        let mut linked = UnionFind::new(self.conflicts.len());
        let mut first_with = FxHashMap::default();
        for (place, conflict) in self.conflicts.iter().enumerate() {
            let under_way = conflict.shifts.iter().filter(|item| item.dot > 0).filter_map(|item| item.production);
            for production in conflict.productions.iter().copied().chain(under_way) {
                linked.union(place, *first_with.entry(production).or_insert(place));
            }
        }
        let mut places: Vec<usize> = (0..self.conflicts.len()).collect();
        let labels = linked.into_labeling();
        places.sort_by_key(|&place| labels[place]);
        let mut causes: Vec<Cause> =
            places.chunk_by(|&a, &b| labels[a] == labels[b]).map(|places| self.cause(places)).collect();
        causes.sort_by_key(|cause| cause.productions[0]);
        causes
    }

    fn cause(&self, places: &[usize]) -> Cause {
        // For each production, the conflicts in which it is under way, and those in which it is reduced.
        let mut shares: FxHashMap<ProductionId, (usize, usize)> = FxHashMap::default();
        for conflict in places.iter().map(|&place| &self.conflicts[place]) {
            for &production in &conflict.productions {
                let share = shares.entry(production).or_default();
                *share = (share.0 + 1, share.1 + 1);
            }
            for item in &conflict.shifts {
                if let Some(production) = item.production {
                    shares.entry(production).or_default().0 += usize::from(item.dot > 0);
                }
            }
        }
        let mut productions: Vec<ProductionId> = shares.keys().copied().collect();
        productions.sort_by_key(|production| (std::cmp::Reverse(shares[production]), *production));
        Cause { conflicts: places.to_vec(), productions }
    }
}
