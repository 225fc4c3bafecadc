//! The Parikh image with tree counts up to k, as weighted linear sets.
//!
//! `system` turns the grammar into equations, `engine` solves them, and `shorten` tidies each solution.
//! `factored` gives the image as named forms instead, and uses the engine only on small parts.

mod agenda;
mod coverage;
mod engine;
mod factored;
mod geometry;
mod history;
mod linear;
mod linear_sets;
mod membership;
mod periods;
mod pumps;
mod series;
mod several;
mod shorten;
mod sieve;
mod system;
mod vector;

use std::num::NonZeroU64;

use cfg_lsp_grammar::{Budget, Grammar, Stop, Term};
use rustc_hash::FxHashMap;

use crate::solve::semiring::rounds_when_collapsed;
use engine::Engine;
pub use factored::{Effort, Form, Letter, Role, factored};
pub use membership::Condition;
use periods::PeriodTable;
use series::Series;
pub use several::shortest_with_several_trees;
use system::System;
use vector::Vector;

/// Short vectors are listed one length after another, so the search ends here even if it has steps left.
const GREATEST_LENGTH: u64 = 64;

/// Which terminals are counted, and as which letter. The others are erased.
#[derive(Clone, Debug)]
pub struct Projection(FxHashMap<Term, usize>);

impl Projection {
    /// The i-th of these terminals is letter i.
    pub fn each(terminals: &[Term]) -> Self {
        Self(terminals.iter().copied().zip(0..).collect())
    }

    /// All of these terminals are letter 0.
    pub fn total(terminals: &[Term]) -> Self {
        Self(terminals.iter().map(|&term| (term, 0)).collect())
    }

    fn letter(&self, term: Term) -> Option<usize> {
        self.0.get(&term).copied()
    }
}

/// A vector, as the letters that occur in it with their counts, sorted by letter.
pub type Letters = Vec<(usize, u64)>;

/// The vectors that are the base plus any sum of the periods. Each has the weight once, however many sums give it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct WeightedSet {
    pub weight: u64,
    pub base: Letters,
    /// Linearly independent if the weight is below k.
    pub periods: Vec<Letters>,
}

/// The start's image: a vector's number of trees, stopped at k, is the sum of its sets' weights, stopped at k.
///
/// Sets come shortest base first. A vector longer than 2⁵³, or millions of sets, give [`Stop::Size`].
pub fn image(
    grammar: &Grammar,
    projection: &Projection,
    k: NonZeroU64,
    budget: &Budget,
) -> Result<Vec<WeightedSet>, Stop> {
    let system = System::new(grammar, projection, budget)?;
    let (series, table) = Engine::solve(&system, k.get(), None, budget)?;
    export(&series, k.get(), &system, &table)
}

/// A dimension d for which the trees of G^≤d alone give the image mod k: n + ⌈log₂ log₂ k⌉ for n variables.
pub fn sufficient_dimension(variables: usize, k: NonZeroU64) -> u64 {
    rounds_when_collapsed(variables, k.get()) as u64 - 1
}

/// The numbers of trees, stopped at k, of all vectors up to a length.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ShortCounts {
    pub up_to_length: u64,
    /// Shortest first, without the vectors that have no tree.
    pub counts: Vec<(Letters, u64)>,
}

/// Counts for ever longer vectors, until there would be more than `most` of them or the budget runs out.
pub fn short_counts(
    grammar: &Grammar,
    projection: &Projection,
    k: NonZeroU64,
    most: usize,
    budget: &Budget,
) -> Result<ShortCounts, Stop> {
    let system = System::new(grammar, projection, budget)?;
    let up_to = |length| counts_up_to(length, &system, k.get(), budget);
    let mut known = up_to(0)?;
    for length in 1..=GREATEST_LENGTH {
        match up_to(length) {
            Ok(longer) if longer.counts.len() <= most => known = longer,
            Err(Stop::Cancelled) => return Err(Stop::Cancelled),
            _ => break,
        }
    }
    Ok(known)
}

fn counts_up_to(length: u64, system: &System, k: u64, budget: &Budget) -> Result<ShortCounts, Stop> {
    let (series, table) = Engine::solve(system, k, Some(length), budget)?;
    let counts = export(&series, k, system, &table)?.into_iter().map(|set| (set.base, set.weight)).collect();
    Ok(ShortCounts { up_to_length: length, counts })
}

fn export(series: &Series, k: u64, system: &System, table: &PeriodTable<'_>) -> Result<Vec<WeightedSet>, Stop> {
    let letters = |vector: &Vector| vector.entries().iter().map(|&(at, count)| (system.letters[at], count)).collect();
    let mut sets = Vec::new();
    for (set, entry) in series.iter() {
        table.budget.spend(set.base.cost() + table.count(set.periods) as u64)?;
        let mut periods: Vec<Letters> = table.vectors(set.periods).iter().map(letters).collect();
        periods.sort_by_cached_key(order);
        sets.push(WeightedSet { weight: entry.weight.min(k), base: letters(&set.base), periods });
    }
    sets.sort_by_cached_key(|set| (order(&set.base), set.periods.iter().map(order).collect::<Vec<_>>()));
    Ok(sets)
}

/// Shorter vectors first, then as their sorted words would stand in a dictionary.
fn order(vector: &Letters) -> (u64, Vec<(usize, std::cmp::Reverse<u64>)>) {
    let length = vector.iter().map(|&(_, count)| count).sum();
    (length, vector.iter().map(|&(letter, count)| (letter, std::cmp::Reverse(count))).collect())
}
