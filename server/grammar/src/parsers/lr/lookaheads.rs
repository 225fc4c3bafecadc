//! The terminals on which each reduction applies. Rows are numbered as the automaton's list of all reductions is.

use rustc_hash::FxHashMap;

use super::automaton::{Automaton, Edge};
use crate::parsers::rules::{Rule, Rules};
use crate::parsers::sets::Sets;
use crate::parsers::storage::{BitRows, Bits, Lists, check_size};
use crate::{Budget, Stop};

/// Every terminal of a useful rule.
pub(super) fn lr0(rules: &Rules, sets: &Sets, automaton: &Automaton, budget: &Budget) -> Result<BitRows, Stop> {
    let mut used = sets.first.scratch();
    let symbols = (0..rules.item_count() as u32).filter_map(|item| rules.next(item));
    symbols.filter(|&symbol| !rules.is_variable(symbol)).for_each(|terminal| used.set(terminal));
    by_head(rules, automaton, |_| &used, budget)
}

pub(super) fn slr1(rules: &Rules, sets: &Sets, automaton: &Automaton, budget: &Budget) -> Result<BitRows, Stop> {
    by_head(rules, automaton, |head| sets.follow(head), budget)
}

fn by_head<'a>(
    rules: &Rules,
    automaton: &Automaton,
    set: impl Fn(u32) -> &'a [u64],
    budget: &Budget,
) -> Result<BitRows, Stop> {
    let mut lookaheads = BitRows::new(automaton.reductions.all.len(), rules.terminal_count(), budget)?;
    for (&item, row) in automaton.reductions.all.iter().zip(0..) {
        budget.spend(lookaheads.effort())?;
        lookaheads.row_mut(row).add(set(rules.rule(item).head));
    }
    Ok(lookaheads)
}

/// By DeRemer and Pennello's relations "reads", "includes" and "lookback".
pub(super) fn lalr1(rules: &Rules, automaton: &Automaton, budget: &Budget) -> Result<BitRows, Stop> {
    let follow = follow_of_gotos(rules, automaton, budget)?;
    let mut lookaheads = BitRows::new(automaton.reductions.all.len(), rules.terminal_count(), budget)?;
    let mut walks = Walks::<u32>::new(rules);
    let mut goto = 0;
    for state in automaton.states() {
        for edge in walks.begin_in(rules, automaton, state) {
            let (follow, first_items) = (follow.row(goto), rules.first_items.get(edge.symbol));
            budget.spend(first_items.len() as u64 * lookaheads.effort())?;
            for &first in first_items {
                let row = *walks.result(rules, first, |mut at, second, row| {
                    let rest = rules.rest(second);
                    rest.iter().for_each(|&symbol| at = automaton.target(at, symbol));
                    let place =
                        automaton.reductions.get(at).partition_point(|&item| item < rules.rule(first).items.end);
                    *row = (automaton.reductions.range(at).start + place) as u32;
                    budget.spend(rest.len() as u64)
                })?;
                lookaheads.row_mut(row).add(follow);
            }
            goto += 1;
        }
    }
    Ok(lookaheads)
}

/// What can follow each edge for a variable. Rows are in the order of the states and their edges.
fn follow_of_gotos(rules: &Rules, automaton: &Automaton, budget: &Budget) -> Result<BitRows, Stop> {
    // What a goto reads depends on its target alone.
    let mut read = BitRows::new(automaton.len(), rules.terminal_count(), budget)?;
    let (mut inclusions, mut goto_ends, mut goto_count) = (Vec::new(), Vec::new(), 0);
    for state in automaton.states() {
        let (shifts, gotos) = automaton.shifts_and_gotos(rules, state);
        budget.spend(1 + (shifts.len() + gotos.len()) as u64 / 8)?;
        let row = read.row_mut(state);
        shifts.iter().for_each(|edge| row.set(edge.symbol));
        inclusions.extend(gotos.iter().filter(|edge| rules.is_nullable(edge.symbol)).map(|edge| (state, edge.target)));
        goto_count += gotos.len();
        goto_ends.push(goto_count);
    }
    read.close(&inclusions, budget)?;

    // The goto that an item takes from a state, if it ends the rule but for empty words.
    let last_goto = |state: u32, item: u32| {
        let symbol =
            rules.next(item).filter(|&symbol| rules.is_variable(symbol) && rules.rest_is_nullable(item + 1))?;
        Some((goto_ends[state as usize] + automaton.place(state, symbol) - automaton.edges.get(state).len()) as u32)
    };
    let ends_in_variable =
        |rule: &&Rule| rules.before(rule.items.end).last().is_some_and(|&last| rules.is_variable(last));
    let passing_on = rules.all.iter().filter(ends_in_variable).map(|rule| (rule.head, rule.items.start));
    let passing_on = Lists::grouped(rules.symbol_count(), passing_on);
    let mut follow = BitRows::new(goto_count, rules.terminal_count(), budget)?;
    let mut walks = Walks::<Vec<u32>>::new(rules);
    inclusions.clear();
    let mut goto = 0;
    for state in automaton.states() {
        for edge in walks.begin_in(rules, automaton, state) {
            follow.row_mut(goto).add(read.row(edge.target));
            for &first in passing_on.get(edge.symbol) {
                let later = walks.result(rules, first, |mut at, second, gotos| {
                    gotos.clear();
                    for (&symbol, item) in rules.rest(second).iter().zip(second..) {
                        gotos.extend(last_goto(at, item));
                        at = automaton.target(at, symbol);
                    }
                    budget.spend(rules.rest(second).len() as u64)
                })?;
                budget.spend(1 + later.len() as u64)?;
                inclusions.extend(last_goto(state, first).iter().chain(later).map(|&inner| (inner, goto)));
            }
            budget.spend(follow.effort())?;
            goto += 1;
        }
        check_size(size_of_val(inclusions.as_slice()))?;
    }
    follow.close(&inclusions, budget)?;
    Ok(follow)
}

/// Walks along bodies. From most states the first symbol of a body leads to the same state, so the last walk's result is
/// kept for each rule.
struct Walks<T> {
    state: u32,
    /// By symbol, for the edges of `state`.
    targets: Vec<u32>,
    /// By first item: the state after the first symbol, and what came of the rest.
    last: Vec<(Option<u32>, T)>,
}

impl<T: Clone + Default> Walks<T> {
    fn new(rules: &Rules) -> Self {
        Self { state: 0, targets: vec![0; rules.symbol_count()], last: vec![(None, T::default()); rules.item_count()] }
    }

    /// Makes walks begin in `state`, and gives its gotos.
    fn begin_in<'a>(&mut self, rules: &Rules, automaton: &'a Automaton, state: u32) -> &'a [Edge] {
        let gotos = automaton.shifts_and_gotos(rules, state).1;
        if !gotos.is_empty() {
            self.state = state;
            automaton.edges.get(state).iter().for_each(|edge| self.targets[edge.symbol as usize] = edge.target);
        }
        gotos
    }

    /// `walk` is given the state and the item after the first symbol, if there is one, and writes the result.
    #[inline]
    fn result(
        &mut self,
        rules: &Rules,
        first: u32,
        walk: impl FnOnce(u32, u32, &mut T) -> Result<(), Stop>,
    ) -> Result<&T, Stop> {
        let (at, item) =
            rules.next(first).map_or((self.state, first), |symbol| (self.targets[symbol as usize], first + 1));
        let (known_at, result) = &mut self.last[first as usize];
        if known_at.replace(at) != Some(at) {
            walk(at, item, result)?;
        }
        Ok(result)
    }
}

/// The lookaheads of every item, for showing a small automaton. Rows are in the order of the states and their items.
pub(in crate::parsers) fn of_items(
    rules: &Rules,
    sets: &Sets,
    automaton: &Automaton,
    budget: &Budget,
) -> Result<BitRows, Stop> {
    let mut rows = FxHashMap::default();
    for state in automaton.states() {
        for item in automaton.items(rules, state) {
            budget.tick()?;
            rows.insert((state, item), rows.len() as u32);
        }
    }
    let mut lookaheads = BitRows::new(rows.len(), rules.terminal_count(), budget)?;
    let mut inclusions = Vec::new();
    for (&(state, item), &row) in &rows {
        let Some(symbol) = rules.next(item).filter(|&symbol| symbol != rules.end) else { continue };
        inclusions.push((rows[&(automaton.target(state, symbol), item + 1)], row));
        for &first in rules.first_items.get(symbol) {
            budget.spend(lookaheads.effort())?;
            let added = rows[&(state, first)];
            sets.add_first(rules.leading(item + 1), lookaheads.row_mut(added));
            inclusions.extend(rules.rest_is_nullable(item + 1).then_some((added, row)));
        }
    }
    lookaheads.close(&inclusions, budget)?;
    Ok(lookaheads)
}
