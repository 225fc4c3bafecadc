//! Gaussian elimination for a linear component: X = aX + b has the solution a*b, for any k.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use cfg_lsp_grammar::Stop;

use super::equations::{Equations, Id, monomial, single};
use crate::parikh::WeightedSet;

/// Members are known by their places in the list.
#[derive(Default)]
struct Unknown {
    /// The coefficient of each member, and under `None` the constant.
    row: BTreeMap<Option<usize>, Vec<WeightedSet>>,
    /// The other members whose rows have this one.
    users: BTreeSet<usize>,
    is_eliminated: bool,
}

impl Unknown {
    /// The terms that eliminating it makes. Taking the least first is Markowitz's rule.
    fn cost(&self) -> usize {
        self.users.len() * self.row.len()
    }
}

/// Only members that come to use themselves get a new definition. That breaks every cycle, at its last member.
pub(super) fn solve(equations: &mut Equations<'_>, members: &[Id]) -> Result<(), Stop> {
    let mut unknowns: Vec<Unknown> = members.iter().map(|_| Unknown::default()).collect();
    for (place, &id) in members.iter().enumerate() {
        for (inner, coefficient) in equations.row(id, members)? {
            let column = inner.first().and_then(|(member, _)| members.binary_search(member).ok());
            unknowns[place].row.insert(column, coefficient);
            if let Some(other) = column.filter(|&other| other != place) {
                unknowns[other].users.insert(place);
            }
        }
    }
    // Among equals the needed ones stay longest, so that fewer of the others are used in the end.
    let is_needed: Vec<bool> = members.iter().map(|&id| equations[id].is_needed).collect();
    let offer = |unknowns: &[Unknown], place: usize| (Reverse((unknowns[place].cost(), is_needed[place])), place);
    let mut queue: BinaryHeap<_> = (0..members.len()).map(|place| offer(&unknowns, place)).collect();
    let mut solved = Vec::new();
    while let Some((Reverse((cost, _)), place)) = queue.pop() {
        if unknowns[place].is_eliminated || cost != unknowns[place].cost() {
            continue;
        }
        equations.make_room(cost)?;
        let gone = Unknown { is_eliminated: true, ..Unknown::default() };
        let (id, Unknown { mut row, users, .. }) = (members[place], std::mem::replace(&mut unknowns[place], gone));
        let star = row.remove(&Some(place)).map(|loops| equations.star(id, loops));
        let mut row: Vec<_> = row.into_iter().map(|(column, terms)| (column, equations.as_factor(id, terms))).collect();
        if let Some(star) = star {
            row.iter_mut().for_each(|(_, coefficient)| *coefficient = equations.times(&star, coefficient));
            let term = |(column, coefficient): &(Option<usize>, WeightedSet)| {
                equations.times(coefficient, &column.map_or(monomial(1, []), |other| single(members[other])))
            };
            solved.push((id, row.iter().map(term).collect()));
        }
        for &user in &users {
            let way = unknowns[user].row.remove(&Some(place)).unwrap_or_default();
            let way = equations.as_factor(members[user], way);
            for (column, coefficient) in &row {
                unknowns[user].row.entry(*column).or_default().push(equations.times(&way, coefficient));
            }
        }
        for other in row.iter().filter_map(|(column, _)| *column) {
            unknowns[other].users.remove(&place);
            unknowns[other].users.extend(users.iter().filter(|&&user| user != other));
        }
        let neighbours = row.iter().filter_map(|(column, _)| *column).chain(users);
        queue.extend(neighbours.map(|other| offer(&unknowns, other)));
    }
    solved.into_iter().for_each(|(id, terms)| equations[id].terms = terms);
    Ok(())
}
