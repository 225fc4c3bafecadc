//! The left-corner transformation of one cycle of left recursion.
//!
//! For each pair of members A and B, a new variable derives what is left of an A once a B has been read at its start.

use cfg_lsp_grammar::{Symbol, Var};
use num_rational::BigRational;
use num_traits::Zero;

use crate::refactor::{Choice, Draft, Factor, Purpose};
use crate::verbs::Failure;

/// Keeping probabilities normalised takes cubic work in exact arithmetic.
const MOST_MEMBERS_NORMALISED: usize = 20;

/// An alternative of the member `head`, and the member that it starts with, if any.
struct Step<'c> {
    head: usize,
    corner: Option<usize>,
    choice: &'c Choice,
}

/// `before` has the alternatives of each of the sorted `members`.
pub(super) fn rewrite(draft: &mut Draft<'_>, members: &[Var], before: &[Vec<Choice>]) -> Result<(), Failure> {
    let corner = |choice: &Choice| members.binary_search(&choice.first_var()?).ok();
    let steps: Vec<Step<'_>> = (0..members.len())
        .flat_map(|head| before[head].iter().map(move |choice| Step { head, corner: corner(choice), choice }))
        .collect();
    let is_normalised = draft.is_weighted && members.len() <= MOST_MEMBERS_NORMALISED;
    let totals = if is_normalised { masses(draft, &steps, members.len())? } else { None };
    for (goal, &var) in members.iter().enumerate() {
        let rests: Vec<Var> = members.iter().map(|_| draft.new_variable(var, Purpose::Rest)).collect();
        let masses = match &totals {
            Some(totals) if totals[goal].iter().all(|mass| mass.inverse().is_some()) => totals[goal].clone(),
            _ => vec![Factor::ONE; members.len()],
        };
        let (mut exits, mut rules) = (Vec::new(), vec![Vec::new(); members.len()]);
        for &Step { head, corner, choice } in &steps {
            draft.budget.tick()?;
            let after = Choice::new(&choice.body[usize::from(corner.is_some())..], choice.weight.clone());
            let rule = corner.map_or(&mut exits, |corner| &mut rules[corner]);
            rule.push(after.then(&[Symbol::Var(rests[head])], &masses[head])?);
        }
        rules[goal].push(Choice::default());
        draft.set(var, exits)?;
        for ((rest, mut choices), mass) in rests.into_iter().zip(rules).zip(masses) {
            draft.scale(&mut choices, &mass.inverse().unwrap_or_default())?;
            draft.set(rest, choices)?;
        }
    }
    Ok(())
}

/// For each pair of members, the total weight of the chains of left corners from the first down to the second.
///
/// Each new variable's rule is divided by its mass and each use multiplied by it. That changes no tree's weight, and
/// lets probabilities still sum to one. `None` if a total is infinite.
fn masses(draft: &Draft<'_>, steps: &[Step<'_>], count: usize) -> Result<Option<Vec<Vec<Factor>>>, Failure> {
    let mut totals = vec![vec![Factor::new(BigRational::zero()); count]; count];
    for step in steps {
        if let Some(corner) = step.corner {
            totals[step.head][corner] = draft.sum([&totals[step.head][corner], &step.choice.weight])?;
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
