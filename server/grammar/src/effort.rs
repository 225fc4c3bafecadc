//! Trying one method for a while, where several may answer and none is sure to.

use crate::{Budget, Stop};

/// What each method gets in the first round: a few milliseconds, in which most small grammars are settled.
pub(crate) const FIRST_EFFORT: u64 = 25_000;
/// Methods start afresh in each round, so the rounds before the last waste a third as much as it takes.
pub(crate) const GROWTH: u64 = 4;
/// Sets of words take some 50 bytes for each step, so more would come near the limit on memory.
pub(crate) const MOST_EFFORT_ON_SETS: u64 = 12_000_000;

/// Whether a round still has the methods that keep all they have seen. It is so up to the first that passes that limit.
pub(crate) fn fits_in_memory(effort: u64) -> bool {
    effort / GROWTH < MOST_EFFORT_ON_SETS
}

/// Runs `work` for at most about `steps`, which count against `budget`. `None` if it needed more, or grew too large.
///
/// Its messages of progress are dropped, since they would speak of one try among many.
pub(crate) fn attempt<T>(
    budget: &Budget,
    steps: u64,
    work: impl FnOnce(&Budget) -> Result<T, Stop>,
) -> Result<Option<T>, Stop> {
    budget.check()?;
    let slice = budget.slice(steps).with_progress(|_| {});
    let outcome = work(&slice);
    let charged = budget.spend(slice.spent());
    match outcome {
        Ok(answer) => Ok(Some(answer)),
        Err(Stop::Steps | Stop::Size) => charged.map(|()| None),
        Err(stop) => Err(stop),
    }
}
