//! Hands the engine a component with as few variables and letters as can be, and takes one variable's form from it.

use std::collections::{BTreeMap, BTreeSet};

use cfg_lsp_grammar::{Builder, Grammar, Stop, Symbol, Term};

use super::equations::{Equations, Id, Row, degree, factors, monomial, names_in, product, single};
use crate::parikh::{Letters, Projection, WeightedSet, image};

/// Substitution takes time cubic in the members, and a larger component keeps too many letters anyway.
const MOST_MEMBERS: usize = 60;
/// Substitution multiplies out powers, so it leaves high ones alone.
const HIGHEST_DEGREE: u64 = 6;
const MOST_CHOICES: usize = 64;
/// With more letters than this, the engine's forms are longer than those by levels, if it finds them at all.
const MOST_LETTERS: usize = 20;
/// A form with more would not fit a page, and forms by levels are then no longer.
const MOST_TERMS: usize = 200;
/// A weight is passed to the engine as that many productions.
const HEAVIEST: u64 = 1024;

type Rows = BTreeMap<Id, Row>;

pub(super) fn solve(equations: &mut Equations<'_>, members: &[Id]) -> Result<(), Stop> {
    let rows: Rows = members.iter().map(|&id| Ok((id, equations.row(id, members)?))).collect::<Result<_, Stop>>()?;
    // With few terminals, their own letters are fewer than the coefficients, and show the engine what is equal.
    let merged = (members.len() <= MOST_MEMBERS).then(|| smallest(equations, rows.clone())).transpose()?;
    let rows = merged.filter(|merged| letters(merged).len() < letters(&rows).len()).unwrap_or(rows);
    let letters = letters(&rows);
    if letters.len() > MOST_LETTERS {
        return Err(Stop::Size);
    }
    let pivot = pivot(equations, members, &rows)?;
    let grammar = as_grammar(&rows, &letters, pivot)?;
    let projection = Projection::each(&grammar.terminals().take(letters.len()).collect::<Vec<_>>());
    // One hard component must leave steps for the easy ones after it.
    let slice = equations.budget.slice(equations.effort.steps / 3);
    let sets = image(&grammar, &projection, equations.k, &slice);
    equations.effort.steps = equations.effort.steps.saturating_sub(slice.spent());
    let mut sets = sets?;
    if sets.len() > MOST_TERMS {
        return Err(Stop::Size);
    }
    let vectors = sets.iter_mut().flat_map(|set| std::iter::once(&mut set.base).chain(&mut set.periods));
    vectors.flatten().for_each(|(letter, _)| *letter = letters[*letter]);
    equations[pivot].terms = with_shared_stars(equations, pivot, sets);
    Ok(())
}

/// The member to solve for: if possible one that leaves only linear recursion, and else one that is needed.
fn pivot(equations: &Equations<'_>, members: &[Id], rows: &Rows) -> Result<Id, Stop> {
    let mut candidates = Vec::from_iter(rows.keys().copied());
    candidates.sort_by_key(|&id| !equations[id].is_needed);
    for &id in candidates.iter().take(MOST_LETTERS) {
        if equations.largest_branching(members, &[id])?.is_none() {
            return Ok(id);
        }
    }
    Ok(candidates[0])
}

/// `a·P* + b·P* = (a + b)·P*`, where that saves writing several periods again.
fn with_shared_stars(equations: &mut Equations<'_>, owner: Id, sets: Vec<WeightedSet>) -> Vec<WeightedSet> {
    let mut groups: Vec<(WeightedSet, Vec<WeightedSet>)> = Vec::new();
    for set in sets {
        let is_like = |first: &WeightedSet| (first.weight, &first.periods) == (set.weight, &set.periods);
        let base = monomial(1, set.base.clone());
        match groups.iter_mut().find(|(first, _)| set.periods.len() > 1 && is_like(first)) {
            Some((_, bases)) => bases.push(base),
            None => groups.push((set, vec![base])),
        }
    }
    let term = |(first, bases): (WeightedSet, Vec<WeightedSet>)| match bases.len() {
        1 => first,
        _ => WeightedSet { base: single(equations.define_part(owner, bases)).base, ..first },
    };
    groups.into_iter().map(term).collect()
}

/// Sorted.
fn letters(rows: &Rows) -> Vec<Id> {
    Vec::from_iter(BTreeSet::from_iter(rows.values().flat_map(Row::values).flatten().flat_map(names_in)))
}

/// The rows without the members that can be put in place, and with one letter for each distinct coefficient.
fn smallest(equations: &mut Equations<'_>, mut rows: Rows) -> Result<Rows, Stop> {
    loop {
        let size: usize = rows.values().map(Row::len).sum();
        equations.budget.spend((size * rows.len()) as u64)?;
        let candidates = rows.keys().filter_map(|&id| Some((size_without(&rows, id)?, equations[id].is_needed, id)));
        match candidates.min() {
            Some((smaller, _, id)) if smaller <= size && rows.len() > 1 => substitute(equations, &mut rows, id),
            _ => break,
        }
    }
    let mut named: Vec<(Vec<WeightedSet>, Id)> = Vec::new();
    for (&owner, row) in &mut rows {
        for coefficient in row.values_mut() {
            equations.budget.spend(1 + named.len() as u64)?;
            *coefficient = equations.merged(std::mem::take(coefficient));
            if !matches!(&coefficient[..], [only] if degree(&only.base) <= 1) {
                let known = named.iter().find(|(terms, _)| terms == coefficient).map(|&(_, id)| id);
                let id = known.unwrap_or_else(|| equations.define_part(owner, coefficient.clone()));
                named.push((std::mem::replace(coefficient, vec![single(id)]), id));
            }
        }
    }
    Ok(rows)
}

fn power_of(id: Id, powers: &Letters) -> u64 {
    powers.iter().find(|entry| entry.0 == id).map_or(0, |entry| entry.1)
}

/// The number of products in all rows once `id` is put in place. `None` unless its row is X = aX + b, with no X in b.
fn size_without(rows: &Rows, id: Id) -> Option<usize> {
    let choices: Vec<&Letters> = rows[&id].keys().filter(|&inner| inner[..] != [(id, 1)]).collect();
    if choices.iter().any(|inner| power_of(id, inner) > 0) {
        return None;
    }
    let mut size = 0;
    for (_, row) in rows.iter().filter(|&(&other, _)| other != id) {
        let mut products = BTreeSet::new();
        for inner in row.keys() {
            products.extend(multiplied_out(inner, id, &choices)?.into_iter().map(|(inner, _)| inner));
        }
        size += products.len();
    }
    Some(size)
}

/// Each way to put one of `choices` for each `id` in a product: the result, and which were taken.
fn multiplied_out(inner: &Letters, id: Id, choices: &[&Letters]) -> Option<Vec<(Letters, Vec<usize>)>> {
    let mut ways = vec![(product(inner.iter().copied().filter(|entry| entry.0 != id)), Vec::new())];
    for _ in 0..power_of(id, inner) {
        let further = |(inner, taken): &(Letters, Vec<usize>), choice: usize| {
            (product(inner.iter().chain(choices[choice]).copied()), [&taken[..], &[choice]].concat())
        };
        ways = ways.iter().flat_map(|way| (0..choices.len()).map(move |choice| further(way, choice))).collect();
        if ways.len() > MOST_CHOICES
            || ways.iter().any(|(inner, taken)| degree(inner).max(taken.len() as u64) > HIGHEST_DEGREE)
        {
            return None;
        }
    }
    Some(ways)
}

fn substitute(equations: &mut Equations<'_>, rows: &mut Rows, id: Id) {
    let mut own = rows.remove(&id).unwrap_or_default();
    let star = own.remove(&vec![(id, 1)]).map_or(monomial(1, []), |loops| equations.star(id, loops));
    let coefficients: Vec<WeightedSet> = own.values().map(|terms| equations.as_factor(id, terms.clone())).collect();
    let choices: Vec<&Letters> = own.keys().collect();
    for (&user, row) in rows {
        for (inner, outer) in Vec::from_iter(row.extract_if(.., |inner, _| power_of(id, inner) > 0)) {
            let outer = equations.as_factor(user, outer);
            for (inner, taken) in multiplied_out(&inner, id, &choices).expect("its size was worked out") {
                let parts = taken.iter().flat_map(|&choice| [&star, &coefficients[choice]]);
                row.entry(inner)
                    .or_default()
                    .push(parts.fold(outer.clone(), |term, part| equations.times(&term, part)));
            }
        }
    }
}

/// The first terminals are the letters. The others only keep the copies of a weighted production apart.
fn as_grammar(rows: &Rows, letters: &[Id], start: Id) -> Result<Grammar, Stop> {
    let mut builder = Builder::default();
    let vars: BTreeMap<Id, _> = rows.keys().map(|&id| (id, builder.new_variable(""))).collect();
    let terms: BTreeMap<Id, Term> = letters.iter().map(|&id| (id, builder.new_terminal(""))).collect();
    let mut marks = Vec::new();
    for (id, row) in rows {
        for (inner, term) in row.iter().flat_map(|(inner, terms)| terms.iter().map(move |term| (inner, term))) {
            if term.weight > HEAVIEST {
                return Err(Stop::Size);
            }
            let children = factors(inner).map(|child| Symbol::Var(vars[&child]));
            let body: Vec<Symbol> = factors(&term.base).map(|id| Symbol::Term(terms[&id])).chain(children).collect();
            marks.resize_with(marks.len().max(term.weight as usize), || Symbol::Term(builder.new_terminal("")));
            for &mark in &marks[..term.weight as usize] {
                builder.add(vars[id], &[&body[..], &[mark]].concat(), None);
            }
        }
    }
    Ok(builder.finish(vars[&start]))
}
