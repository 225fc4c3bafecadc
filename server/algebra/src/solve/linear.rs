//! The least solution of x = A·x + b, by elimination with stars in place of division.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use cfg_lsp_grammar::{Budget, Stop};

use super::semiring::Semiring;

/// The entries of a row that are not zero, by column.
pub(crate) type Row<V> = BTreeMap<usize, V>;

/// Solves x = `rows`·x + `constants`, eliminating first the unknown that adds the fewest entries.
pub(crate) fn solve<S: Semiring>(
    semiring: &S,
    mut rows: Vec<Row<S::Value>>,
    mut constants: Vec<S::Value>,
    budget: &Budget,
) -> Result<Vec<S::Value>, Stop> {
    let mut users = drop_zero_unknowns(semiring, &mut rows, &constants);
    let fill = |rows: &[Row<S::Value>], users: &[BTreeSet<usize>], unknown: usize| {
        (rows[unknown].len() - usize::from(rows[unknown].contains_key(&unknown))) * users[unknown].len()
    };
    // Later unknowns go first among equals: authors write the variable that they care about at the top.
    let mut queue: BinaryHeap<_> = (0..rows.len()).map(|each| (Reverse(fill(&rows, &users, each)), each)).collect();
    let mut done = vec![false; rows.len()];
    let mut eliminated = Vec::with_capacity(rows.len());
    while let Some((Reverse(cost), pivot)) = queue.pop() {
        budget.tick()?;
        if done[pivot] || cost != fill(&rows, &users, pivot) {
            continue;
        }
        done[pivot] = true;
        let mut row = std::mem::take(&mut rows[pivot]);
        if let Some(own) = row.remove(&pivot) {
            let star = semiring.star(&own)?;
            constants[pivot] = semiring.times(&star, &constants[pivot])?;
            for entry in row.values_mut() {
                budget.tick()?;
                *entry = semiring.times(&star, entry)?;
            }
        }
        for &column in row.keys() {
            users[column].remove(&pivot);
        }
        let changed = std::mem::take(&mut users[pivot]);
        for &user in &changed {
            let Some(factor) = rows[user].remove(&pivot) else { continue };
            budget.tick()?;
            let more = semiring.times(&factor, &constants[pivot])?;
            semiring.accumulate(&mut constants[user], more)?;
            for (&column, entry) in &row {
                budget.tick()?;
                let slot = rows[user].entry(column).or_insert_with(|| {
                    if column != user {
                        users[column].insert(user);
                    }
                    semiring.zero()
                });
                semiring.accumulate(slot, semiring.times(&factor, entry)?)?;
            }
        }
        queue.extend(changed.iter().chain(row.keys()).map(|&each| (Reverse(fill(&rows, &users, each)), each)));
        eliminated.push((pivot, row));
    }
    for (pivot, row) in eliminated.into_iter().rev() {
        for (column, entry) in row {
            budget.tick()?;
            let more = semiring.times(&entry, &constants[column])?;
            semiring.accumulate(&mut constants[pivot], more)?;
        }
    }
    Ok(constants)
}

/// Clears the unknowns that lead to no constant, and lists for each of the rest the other rows that use it.
pub(super) fn drop_zero_unknowns<S: Semiring>(
    semiring: &S,
    rows: &mut [Row<S::Value>],
    constants: &[S::Value],
) -> Vec<BTreeSet<usize>> {
    let mut users = vec![BTreeSet::new(); rows.len()];
    for (user, row) in rows.iter().enumerate() {
        for &column in row.keys().filter(|&&column| column != user) {
            users[column].insert(user);
        }
    }
    let mut live = vec![false; rows.len()];
    let mut pending: Vec<usize> = (0..rows.len()).filter(|&each| !semiring.is_zero(&constants[each])).collect();
    while let Some(unknown) = pending.pop() {
        if !std::mem::replace(&mut live[unknown], true) {
            pending.extend(users[unknown].iter().filter(|&&user| !live[user]));
        }
    }
    for (unknown, row) in rows.iter_mut().enumerate() {
        row.retain(|&column, _| live[column]);
        if !live[unknown] {
            users[unknown].clear();
        }
    }
    users
}
