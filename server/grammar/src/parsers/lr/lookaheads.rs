//! The terminals on which each reduction applies. Rows are numbered as the automaton's list of all reductions is.

use rustc_hash::FxHashMap;

use super::automaton::Automaton;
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
    let mut targets = vec![0; rules.symbol_count()];
    let mut goto = 0;
    for state in automaton.states() {
        let gotos = automaton.shifts_and_gotos(rules, state).1;
        if gotos.is_empty() {
            continue;
        }
        // Most bodies have one symbol, so the first step of a walk is worth a table.
        automaton.edges.get(state).iter().for_each(|edge| targets[edge.symbol as usize] = edge.target);
        for edge in gotos {
            let (follow, mut steps) = (follow.row(goto), 0);
            for &first in rules.first_items.get(edge.symbol) {
                let (mut item, mut at) = (first, state);
                while let Some(symbol) = rules.next(item) {
                    at = if item == first { targets[symbol as usize] } else { automaton.target(at, symbol) };
                    item += 1;
                }
                let place = automaton.reductions.get(at).partition_point(|&other| other < item);
                lookaheads.row_mut((automaton.reductions.range(at).start + place) as u32).add(follow);
                steps += u64::from(item - first) + lookaheads.effort();
            }
            budget.spend(steps)?;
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

    let ends_in_variable =
        |rule: &&Rule| rules.before(rule.items.end).last().is_some_and(|&last| rules.is_variable(last));
    let passing_on = rules.all.iter().filter(ends_in_variable).map(|rule| (rule.head, rule.items.start));
    let passing_on = Lists::grouped(rules.symbol_count(), passing_on);
    let mut follow = BitRows::new(goto_count, rules.terminal_count(), budget)?;
    inclusions.clear();
    let mut goto = 0;
    for state in automaton.states() {
        for edge in automaton.shifts_and_gotos(rules, state).1 {
            budget.spend(follow.effort())?;
            follow.row_mut(goto).add(read.row(edge.target));
            for &first in passing_on.get(edge.symbol) {
                let (body, mut at) = (rules.rest(first), state);
                budget.spend(body.len() as u64)?;
                for (&symbol, after) in body.iter().zip(first + 1..) {
                    let (edges, place) = (automaton.edges.get(at), automaton.place(at, symbol));
                    if rules.is_variable(symbol) && rules.rest_is_nullable(after) {
                        inclusions.push(((goto_ends[at as usize] + place - edges.len()) as u32, goto));
                    }
                    at = edges[place].target;
                }
            }
            goto += 1;
        }
        check_size(size_of_val(inclusions.as_slice()))?;
    }
    follow.close(&inclusions, budget)?;
    Ok(follow)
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
