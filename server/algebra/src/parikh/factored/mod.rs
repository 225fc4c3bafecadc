//! The image as named forms, each over letters and later forms.
//!
//! Putting a series in place of a letter respects sums, products, stars and k = k + 1. So each component is solved by
//! itself, with what lies below it as letters: a linear one by `elimination`, another by the engine on its `kernel`,
//! and failing that by `levels` of dimension. `inlining` then writes out the names that save nothing.

mod elimination;
mod equations;
mod inlining;
mod kernel;
mod levels;

use std::num::NonZeroU64;

use cfg_lsp_grammar::{Budget, Grammar, Stop, Var};

use super::{Letters, Projection, WeightedSet};
use equations::{Component, Equations, Id, names_in};

/// A named series.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Form {
    /// The variable whose rules it comes from.
    pub variable: Var,
    pub role: Role,
    /// What the terms' letters stand for. Without terms, what the variable's component is made of.
    pub letters: Vec<Letter>,
    /// `None` if they are out of reach.
    pub terms: Option<Vec<WeightedSet>>,
}

/// How a form relates to its variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It is the variable's image.
    Whole,
    /// It is a sum or a star on the way there.
    Part,
    /// It holds trees of some dimension. Such forms come in hundreds, and mean little one by one.
    Level,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Letter {
    /// A letter of the projection.
    Counted(usize),
    /// A later form, by its place in the list.
    Form(usize),
}

/// How much work may go into the components.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Effort {
    /// The engine's steps, for all components together.
    pub steps: u64,
    /// The terms that may be made besides those of the grammar's own rules.
    pub terms: usize,
}

impl Effort {
    /// About half a second.
    pub const BRIEF: Self = Self { steps: 8_000_000, terms: 150_000 };
    /// About ten seconds, and half of the memory that a request may take.
    pub const LONG: Self = Self { steps: 200_000_000, terms: 1_500_000 };
}

/// The start's form, and then those that it uses. Putting each form's series in its place gives [`super::image`].
///
/// A component that takes more than `effort` gives forms without terms. Only the end of `budget` is an error.
pub fn factored(
    grammar: &Grammar,
    projection: &Projection,
    k: NonZeroU64,
    effort: Effort,
    budget: &Budget,
) -> Result<Vec<Form>, Stop> {
    let mut equations = Equations::new(&grammar.reduced(), projection, k, effort, budget)?;
    let order = solve(&mut equations)?;
    let order = inlining::write_out(&mut equations, &order)?;
    export(equations, &order)
}

/// Rewrites what the start needs until nothing is recursive. Returns it with each name before those that it uses.
fn solve(equations: &mut Equations<'_>) -> Result<Vec<Id>, Stop> {
    let mut pending = equations.components(&Vec::from_iter(equations.letters..equations.len()))?;
    let mut order = Vec::new();
    let start = equations.start;
    equations[start].is_needed = true;
    while let Some(Component { mut members, is_recursive }) = pending.pop() {
        if !members.iter().any(|&id| equations[id].is_needed) {
            continue;
        } else if is_recursive {
            let first_new = equations.len();
            break_up(equations, &members)?;
            members.extend(first_new..equations.len());
            pending.extend(equations.components(&members)?);
        } else {
            equations.budget.spend(1 + equations[members[0]].terms.len() as u64)?;
            for id in Vec::from_iter(equations[members[0]].terms.iter().flat_map(names_in)) {
                equations[id].is_needed = true;
            }
            order.push(members[0]);
        }
    }
    Ok(order)
}

/// Gives some members of a component definitions that use none of the others.
fn break_up(equations: &mut Equations<'_>, members: &[Id]) -> Result<(), Stop> {
    type Method = fn(&mut Equations<'_>, &[Id]) -> Result<(), Stop>;
    let methods: &[Method] = if equations.is_linear(members) {
        &[elimination::solve, kernel::solve]
    } else {
        &[kernel::solve, levels::solve]
    };
    let first_new = equations.len();
    for method in methods {
        match method(equations, members) {
            Err(Stop::Steps | Stop::Size) => equations.forget_from(first_new),
            outcome => return outcome,
        }
        // The steps that ran out may have been the caller's.
        equations.budget.check()?;
    }
    equations.give_up(members);
    Ok(())
}

fn export(mut equations: Equations<'_>, order: &[Id]) -> Result<Vec<Form>, Stop> {
    let mut meaning: Vec<Letter> = (0..equations.len()).map(Letter::Counted).collect();
    order.iter().enumerate().for_each(|(place, &id)| meaning[id] = Letter::Form(place));
    let form = |&id: &Id| {
        let mut terms = std::mem::take(&mut equations[id].terms);
        equations.budget.spend(4 * terms.len() as u64)?;
        let mut names: Vec<Id> = terms.iter().flat_map(names_in).collect();
        names.sort_unstable();
        names.dedup();
        let vectors = terms.iter_mut().flat_map(|term| std::iter::once(&mut term.base).chain(&mut term.periods));
        for (name, _) in vectors.flat_map(|vector: &mut Letters| vector) {
            *name = names.partition_point(|other| other < name);
        }
        let (definition, letters) = (&equations[id], names.iter().map(|&name| meaning[name]).collect());
        let terms = (!definition.is_missing).then_some(terms);
        Ok(Form { variable: definition.variable, role: definition.role, letters, terms })
    };
    order.iter().map(form).collect()
}

#[cfg(test)]
mod tests;
