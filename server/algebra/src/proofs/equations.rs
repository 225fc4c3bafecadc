//! Linear equations over the natural numbers.

use std::collections::{BTreeMap, VecDeque};

use cfg_lsp_grammar::{Budget, Stop};
use rustc_hash::FxHashSet;

/// A vector of integers, without its zeros.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Column(BTreeMap<usize, i128>);

impl Column {
    /// `first - second`
    pub(super) fn between(first: &[(usize, u64)], second: &[(usize, u64)]) -> Self {
        let positive = Self(first.iter().map(|&(letter, count)| (letter, count.into())).collect());
        positive.plus(&Self(second.iter().map(|&(letter, count)| (letter, -i128::from(count))).collect()))
    }

    fn plus(&self, other: &Self) -> Self {
        let mut sum = self.0.clone();
        other.0.iter().for_each(|(&letter, &count)| *sum.entry(letter).or_default() += count);
        sum.retain(|_, count| *count != 0);
        Self(sum)
    }

    /// Whether the angle between them is obtuse. `None` if the numbers are too large to tell.
    fn opposes(&self, other: &Self) -> Option<bool> {
        let mut products = self.0.iter().filter_map(|(letter, count)| Some(count.checked_mul(*other.0.get(letter)?)));
        Some(products.try_fold(0i128, |sum, product| sum.checked_add(product?))? < 0)
    }
}

/// Whether `constant` plus some sum of the columns, each taken any number of times, is zero.
///
/// As in Contejean and Devie's algorithm, a column is added only if it points back towards zero. That loses no
/// solution: the columns that one still lacks add up to the opposite of the sum so far, so one of them points back.
/// Such steps also cannot lead ever further from zero, so the search ends.
pub(super) fn has_solution(columns: &[Column], constant: Column, budget: &Budget) -> Result<bool, Stop> {
    let (mut seen, mut sums) = (FxHashSet::default(), VecDeque::from([constant]));
    while let Some(sum) = sums.pop_front() {
        if sum.0.is_empty() {
            return Ok(true);
        }
        budget.spend(1 + (columns.len() * sum.0.len()) as u64)?;
        for column in columns {
            if sum.opposes(column).ok_or(Stop::Size)? {
                let next = sum.plus(column);
                if seen.insert(next.clone()) {
                    sums.push_back(next);
                }
            }
        }
    }
    Ok(false)
}
