//! The affine hull of the Parikh image.
//!
//! Fix one tree for each variable, with vector p(X). Each production X → α that the start's trees use gives the
//! direction p(α) − p(X): the difference of two trees in one context. Every tree's vector is p(start) plus a sum of
//! such directions, so they span the hull, and no iteration is needed.

use std::collections::{BTreeSet, VecDeque};

use cfg_lsp_grammar::{Budget, Grammar, Production, Stop, Symbol, Term, Var};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use rustc_hash::{FxHashMap, FxHashSet};

use super::sparse::{Echelon, Sparse};

/// Shortening compares every pair of equations.
const MOST_SHORTENED: usize = 200;

/// Σ coefficient · #terminal = constant, in lowest terms.
///
/// The constant is not negative; if it is 0, the first coefficient is positive.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Equation {
    /// The nonzero coefficients, sorted by the terminal's name.
    pub coefficients: Vec<(Term, BigInt)>,
    pub constant: BigInt,
}

/// The linear equations that the counts of terminals meet in every word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Invariants {
    /// The terminals that occur in some word, sorted by name. Every other terminal's count is 0.
    pub occurring: Vec<Term>,
    /// A basis of the equations over the occurring terminals, shortest first.
    pub equations: Vec<Equation>,
}

/// The invariants of the start's words, or `None` if it has no word.
///
/// It reads only what the start reaches, and spends about one step for each symbol read and each number computed.
pub fn invariants(grammar: &Grammar, budget: &Budget) -> Result<Option<Invariants>, Stop> {
    let reached = reached_productions(grammar, budget, |_| true)?;
    let points = sample_points(&reached, budget)?;
    let Some(origin) = points.get(&grammar.start()) else { return Ok(None) };
    let used = reached_productions(grammar, budget, |p| p.children().all(|child| points.contains_key(&child)))?;
    let mut directions = Echelon::default();
    let mut seen = FxHashSet::default();
    for production in &used {
        let head = points[&production.head].0.iter().map(|(column, value)| (*column, -value));
        let direction = Sparse::sum(entries(production.body, &points).chain(head), budget)?;
        if seen.insert(direction.clone()) {
            directions.insert(direction, budget)?;
        }
    }
    let occurring: BTreeSet<Term> = used.iter().flat_map(Production::terminals).collect();
    let mut basis = directions.kernel(occurring.iter().map(|term| term.index()), budget)?;
    if basis.len() <= MOST_SHORTENED {
        shorten(&mut basis, budget)?;
    }
    let mut equations: Vec<Equation> = basis.into_iter().map(|row| equation(grammar, row, origin)).collect();
    equations.sort_by_cached_key(|equation| {
        let names = equation.coefficients.iter().map(|&(term, _)| grammar.terminal_name(term));
        (equation.coefficients.len(), names.collect::<Vec<_>>())
    });
    let mut occurring = Vec::from_iter(occurring);
    occurring.sort_by_key(|&term| grammar.terminal_name(term));
    Ok(Some(Invariants { occurring, equations }))
}

fn reached_productions<'g>(
    grammar: &'g Grammar,
    budget: &Budget,
    allowed: impl Fn(Production<'g>) -> bool,
) -> Result<Vec<Production<'g>>, Stop> {
    let mut seen = FxHashSet::from_iter([grammar.start()]);
    let mut pending = vec![grammar.start()];
    let mut reached = Vec::new();
    while let Some(var) = pending.pop() {
        for production in grammar.productions_of(var) {
            budget.spend(1 + production.body.len() as u64)?;
            if allowed(production) {
                pending.extend(production.children().filter(|&child| seen.insert(child)));
                reached.push(production);
            }
        }
    }
    Ok(reached)
}

/// The vector of one lowest tree for each productive head.
fn sample_points(productions: &[Production<'_>], budget: &Budget) -> Result<FxHashMap<Var, Sparse>, Stop> {
    let mut missing: Vec<usize> = productions.iter().map(|production| production.children().count()).collect();
    let mut users = FxHashMap::<Var, Vec<usize>>::default();
    for (number, production) in productions.iter().enumerate() {
        production.children().for_each(|child| users.entry(child).or_default().push(number));
    }
    let mut ready: VecDeque<usize> = (0..productions.len()).filter(|&number| missing[number] == 0).collect();
    let mut points = FxHashMap::default();
    while let Some(number) = ready.pop_front() {
        let Production { head, body, .. } = productions[number];
        if points.contains_key(&head) {
            continue;
        }
        points.insert(head, Sparse::sum(entries(body, &points), budget)?);
        for user in users.remove(&head).unwrap_or_default() {
            missing[user] -= 1;
            if missing[user] == 0 {
                ready.push_back(user);
            }
        }
    }
    Ok(points)
}

fn entries(body: &[Symbol], points: &FxHashMap<Var, Sparse>) -> impl Iterator<Item = (usize, BigInt)> {
    body.iter().flat_map(|symbol| {
        let own = symbol.as_term().map(|term| (term.index(), BigInt::one()));
        own.into_iter().chain(symbol.as_var().into_iter().flat_map(|var| points[&var].0.iter().cloned()))
    })
}

/// Replaces an equation by its combination with another for as long as that leaves it fewer terminals.
fn shorten(basis: &mut [Sparse], budget: &Budget) -> Result<(), Stop> {
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for target in 0..basis.len() {
            for tool in (0..basis.len()).filter(|&tool| tool != target) {
                budget.spend(basis[tool].0.len() as u64)?;
                let columns = basis[tool].0.iter().map(|entry| entry.0);
                let shared: Vec<usize> = columns.filter(|&column| basis[target].get(column).is_some()).collect();
                if shared.len() * 2 <= basis[tool].0.len() {
                    continue;
                }
                // A combination that helps cancels most of the tool, so any few columns are likely to find it.
                for &column in shared.iter().step_by(shared.len().div_ceil(4)) {
                    let shorter = basis[target].cleared(column, &basis[tool], budget)?;
                    if shorter.0.len() < basis[target].0.len() {
                        (basis[target], changed) = (shorter, true);
                    }
                }
            }
        }
    }
    Ok(())
}

fn equation(grammar: &Grammar, row: Sparse, origin: &Sparse) -> Equation {
    let constant: BigInt = row.0.iter().filter_map(|(column, value)| Some(origin.get(*column)? * value)).sum();
    let mut coefficients: Vec<(Term, BigInt)> =
        row.0.into_iter().map(|(column, value)| (Term::from_index(column), value)).collect();
    coefficients.sort_by_key(|&(term, _)| grammar.terminal_name(term));
    if constant.is_negative() || (constant.is_zero() && coefficients[0].1.is_negative()) {
        coefficients.iter_mut().for_each(|entry| entry.1 = -&entry.1);
    }
    Equation { coefficients, constant: constant.abs() }
}
