//! The left-corner transformation of Rosenkrantz and Lewis.
//!
//! For each goal A and each member B that can start it, a new variable derives what is left of an A once a B has been
//! read at its start.

use num_rational::BigRational;
use num_traits::Zero;
use rustc_hash::FxHashSet;

use super::size::{self, Estimate, Tally};
use super::{Choice, Draft, Factor, Purpose, Refusal};
use crate::{Budget, Stop, Symbol, Var};

/// Keeping probabilities normalised takes cubic work in exact arithmetic.
const MOST_MEMBERS_NORMALISED: usize = 20;

/// An alternative of a member, and the member that it starts with, if any.
struct Step<'c> {
    corner: Option<usize>,
    choice: &'c Choice,
}

/// By member.
type Steps<'c> = Vec<Vec<Step<'c>>>;

/// After this, no alternative of a goal starts with a member. `before` has the alternatives of each of the sorted
/// `members`.
pub(super) fn rewrite(
    draft: &mut Draft<'_>,
    members: &[Var],
    before: &[Vec<Choice>],
    is_goal: impl Fn(Var) -> bool,
) -> Result<(), Refusal> {
    let step =
        |choice| Step { corner: Choice::first_var(choice).and_then(|var| members.binary_search(&var).ok()), choice };
    let steps: Steps<'_> = before.iter().map(|choices| choices.iter().map(step).collect()).collect();
    let is_normalised = draft.is_weighted && members.len() <= MOST_MEMBERS_NORMALISED;
    let totals = if is_normalised { masses(draft, &steps)? } else { None };
    let goals: Vec<usize> = (0..members.len()).filter(|&member| is_goal(members[member])).collect();
    let others = draft.size_apart_from(goals.iter().map(|&goal| members[goal]));
    let rewritten = goals.iter().try_for_each(|&goal| {
        rewrite_goal(draft, members[goal], goal, &steps, totals.as_ref().map(|totals| &totals[goal][..]))
    });
    size::if_too_large(rewritten, draft.budget, |budget| estimate(&steps, &goals, others, budget))
}

fn rewrite_goal(
    draft: &mut Draft<'_>,
    var: Var,
    goal: usize,
    steps: &Steps<'_>,
    masses: Option<&[Factor]>,
) -> Result<(), Refusal> {
    let below = corners(steps, goal, draft.budget)?;
    let place = |member: usize| below.partition_point(|&other| other < member);
    let rests: Vec<Var> = below.iter().map(|_| draft.new_variable(var, Purpose::Rest)).collect();
    let masses = masses.filter(|masses| below.iter().all(|&member| masses[member].inverse().is_some()));
    let mass = |member: usize| masses.map_or(Factor::ONE, |masses| masses[member].clone());
    let (mut exits, mut rules) = (Vec::new(), vec![Vec::new(); below.len()]);
    for (&head, &rest) in below.iter().zip(&rests) {
        for &Step { corner, choice } in &steps[head] {
            draft.budget.spend(1 + choice.body.len() as u64)?;
            let after = choice.with_body(&choice.body[usize::from(corner.is_some())..]);
            let rule = corner.map_or(&mut exits, |corner| &mut rules[place(corner)]);
            rule.push(after.then(&[Symbol::Var(rest)], &mass(head))?);
        }
    }
    rules[place(goal)].push(Choice::default());
    draft.set(var, exits)?;
    for ((rest, mut choices), &member) in rests.into_iter().zip(rules).zip(&below) {
        draft.scale(&mut choices, &mass(member).inverse().unwrap_or_default())?;
        draft.set(rest, choices)?;
    }
    Ok(())
}

/// The goal and the members that can start it, sorted.
fn corners(steps: &Steps<'_>, goal: usize, budget: &Budget) -> Result<Vec<usize>, Stop> {
    let (mut found, mut seen, mut next) = (vec![goal], FxHashSet::from_iter([goal]), 0);
    while let Some(&member) = found.get(next) {
        budget.spend(1 + steps[member].len() as u64)?;
        found.extend(steps[member].iter().filter_map(|step| step.corner).filter(|&corner| seen.insert(corner)));
        next += 1;
    }
    found.sort_unstable();
    Ok(found)
}

fn estimate(steps: &Steps<'_>, goals: &[usize], others: Tally, budget: &Budget) -> Result<Estimate, Stop> {
    let (mut productions, mut symbols) = (others.productions + goals.len(), others.symbols);
    for &goal in goals {
        for step in corners(steps, goal, budget)?.into_iter().flat_map(|member| &steps[member]) {
            productions += 1;
            symbols += step.choice.body.len() + usize::from(step.corner.is_none());
        }
    }
    Ok(Estimate::new(productions, symbols))
}

/// For each pair of members, the total weight of the chains of left corners from the first down to the second.
///
/// Each new variable's rule is divided by its mass and each use multiplied by it. That changes no tree's weight, and
/// lets probabilities still sum to one. `None` if a total is infinite.
fn masses(draft: &Draft<'_>, steps: &Steps<'_>) -> Result<Option<Vec<Vec<Factor>>>, Refusal> {
    let count = steps.len();
    let mut totals = vec![vec![Factor::new(BigRational::zero()); count]; count];
    for (row, steps) in totals.iter_mut().zip(steps) {
        for (corner, step) in steps.iter().filter_map(|step| Some((step.corner?, step))) {
            row[corner] = draft.sum([&row[corner], &step.choice.weight])?;
        }
    }
    // Kleene's algorithm: each round lets chains pass through one more member.
    for via in 0..count {
        let Some(rounds) = totals[via][via].complement().and_then(|rest| rest.inverse()) else { return Ok(None) };
        let onward = totals[via].clone();
        for row in &mut totals {
            let to_via = row[via].times(&rounds)?;
            for (total, onward) in row.iter_mut().zip(&onward) {
                *total = draft.sum([&*total, &to_via.times(onward)?])?;
            }
        }
    }
    for (member, row) in totals.iter_mut().enumerate() {
        row[member] = row[member].plus(&Factor::ONE)?;
    }
    Ok(Some(totals))
}
