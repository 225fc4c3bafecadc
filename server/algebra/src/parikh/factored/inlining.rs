//! Writes a name out where that is no longer, and drops the forms that nothing uses.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cfg_lsp_grammar::Stop;
use rustc_hash::FxHashMap;

use super::Role;
use super::equations::{Equations, Id, degree, names_in, product, single};
use crate::parikh::vector::LONGEST;
use crate::parikh::{Letters, WeightedSet};

/// A term with more factors than this keeps its name, or lines would grow past what one takes in at a glance.
const MOST_FACTORS: usize = 6;
/// So few are quicker to read, however often they come, than a name that the grammar does not have.
const FEW_FACTORS: usize = 3;

/// Returns what is left of `order`, which has each name before those that it uses.
pub(super) fn write_out(equations: &mut Equations<'_>, order: &[Id]) -> Result<Vec<Id>, Stop> {
    let mut uses = vec![0usize; equations.len()];
    order.iter().flat_map(|&id| &equations[id].terms).flat_map(names_in).for_each(|name| uses[name] += 1);
    let mut replacements: Vec<Option<WeightedSet>> = vec![None; equations.len()];
    let mut parts: FxHashMap<Vec<WeightedSet>, Id> = FxHashMap::default();
    for &id in order.iter().rev() {
        if equations[id].is_missing {
            continue;
        }
        let mut terms = Vec::new();
        for term in std::mem::take(&mut equations[id].terms) {
            equations.budget.spend(8 + size(&term) as u64)?;
            let term = substituted(term, &replacements, equations.k.get());
            match term.base[..] {
                [(name, 1)] if term == single(name) && uses[name] == 1 && is_spliced(equations, name, id) => {
                    terms.extend(equations[name].terms.iter().cloned());
                }
                _ => terms.push(term),
            }
        }
        let terms = equations.merged(terms);
        let is_level = |id: Id| equations[id].role == Role::Level;
        replacements[id] = match &terms[..] {
            // Levels stay behind their variable's name, so that a reader can pass over them.
            [only] if !is_level(id) && names_in(only).any(is_level) => None,
            [only] if is_no_longer(only, uses[id]) => Some(only.clone()),
            [only] if equations[id].role == Role::Part && size(only) <= FEW_FACTORS => Some(only.clone()),
            _ if equations[id].role == Role::Part => {
                let first = *parts.entry(terms.clone()).or_insert(id);
                uses[first] += usize::from(first != id) * uses[id];
                (first != id).then(|| single(first))
            }
            _ => None,
        };
        // Whatever takes its place is used as often.
        for name in replacements[id].iter().flat_map(names_in) {
            uses[name] += uses[id].saturating_sub(1);
        }
        equations[id].terms = terms;
    }
    Ok(in_reading_order(equations, order))
}

/// The names that are still used, each before those that it uses, and otherwise as the grammar has them.
fn in_reading_order(equations: &Equations<'_>, order: &[Id]) -> Vec<Id> {
    let used_by = |id: Id| equations[id].terms.iter().flat_map(names_in).filter(|&name| name >= equations.letters);
    let mut users = vec![0usize; equations.len()];
    for &id in order {
        if id == equations.start || users[id] > 0 {
            used_by(id).for_each(|name| users[name] += 1);
        }
    }
    let key = |id: Id| Reverse((equations[id].variable, id));
    let (mut ready, mut sorted) = (BinaryHeap::from([key(equations.start)]), Vec::new());
    while let Some(Reverse((_, id))) = ready.pop() {
        sorted.push(id);
        for name in used_by(id) {
            users[name] -= 1;
            ready.extend((users[name] == 0).then(|| key(name)));
        }
    }
    sorted
}

/// Whether a sum that is one term of `user` is written there. The author's names tell more than they cost, and a long
/// sum would be copied at each link of a chain.
fn is_spliced(equations: &Equations<'_>, name: Id, user: Id) -> bool {
    const MOST_TERMS: usize = 32;
    let role = equations[name].role;
    let fits = role == Role::Part || (role == Role::Level && equations[user].role == Role::Level);
    fits && !equations[name].is_missing && equations[name].terms.len() <= MOST_TERMS
}

fn size(term: &WeightedSet) -> usize {
    names_in(term).count()
}

fn is_no_longer(term: &WeightedSet, uses: usize) -> bool {
    let size = size(term);
    size <= MOST_FACTORS && uses * size <= uses + size + 1
}

/// The term with each name replaced, as far as it stays one weighted set.
fn substituted(mut term: WeightedSet, replacements: &[Option<WeightedSet>], k: u64) -> WeightedSet {
    // Each replacement copies the term, which would take quadratic time on a very long one.
    const MOST_NAMES: usize = 64;
    let mut names: Vec<Id> = names_in(&term).filter(|&name| replacements[name].is_some()).take(MOST_NAMES).collect();
    names.sort_unstable();
    names.dedup();
    for name in names {
        if let Some(shorter) = replacements[name].as_ref().and_then(|value| replaced(&term, name, value, k)) {
            term = shorter;
        }
    }
    term
}

fn replaced(term: &WeightedSet, name: Id, value: &WeightedSet, k: u64) -> Option<WeightedSet> {
    let power = |vector: &Letters| vector.iter().find(|entry| entry.0 == name).map_or(0, |entry| entry.1);
    let vector = |vector: &Letters| {
        let times = power(vector);
        let new = value.base.iter().filter(|_| times > 0).map(|&(id, count)| (id, count.saturating_mul(times)));
        let result = product(vector.iter().copied().filter(|entry| entry.0 != name).chain(new));
        (degree(&result) <= LONGEST).then_some(result)
    };
    let times = power(&term.base);
    let factor = value.weight.saturating_pow(u32::try_from(times).unwrap_or(u32::MAX));
    let mut weight = term.weight.saturating_mul(factor).min(k);
    let mut periods: Vec<Letters> = term.periods.iter().map(vector).collect::<Option<_>>()?;
    // 1* is 1 + 1 + …, which reaches any k.
    if periods.extract_if(.., |period| period.is_empty()).count() > 0 {
        weight = k;
    }
    let is_in_period = term.periods.iter().any(|period| power(period) > 0);
    if is_in_period && (!value.periods.is_empty() || (value.weight > 1 && weight < k)) {
        return None;
    }
    // A second copy of the periods makes them dependent, and more change nothing.
    (0..times.min(2)).for_each(|_| periods.extend(value.periods.iter().cloned()));
    // A set counts each vector once, where a product of stars counts each way to get it. At k that is all the same.
    if weight < k && periods != term.periods && !are_plainly_independent(&periods) {
        return None;
    }
    periods.sort_by_cached_key(crate::parikh::order);
    periods.dedup();
    Some(WeightedSet { weight, base: vector(&term.base)?, periods })
}

/// Whether the periods can be taken away one by one, each with a letter that none of the rest has.
fn are_plainly_independent(periods: &[Letters]) -> bool {
    let mut rest: Vec<&Letters> = periods.iter().collect();
    loop {
        let is_unique = |name: Id| rest.iter().filter(|period| period.iter().any(|entry| entry.0 == name)).count() == 1;
        match rest.iter().position(|period| period.iter().any(|entry| is_unique(entry.0))) {
            Some(place) => _ = rest.swap_remove(place),
            None => return rest.is_empty(),
        }
    }
}
