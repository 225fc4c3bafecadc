//! Removes productions such as `A -> B`.

use cfg_lsp_grammar::{Components, Grammar, Symbol, Var};
use cfg_lsp_syntax::Source;
use rustc_hash::FxHashSet;

use super::{expand_first, prune};
use crate::refactor::{Choice, Draft};
use crate::verbs::Failure;

/// The variable that a unit production leads to. One whose alternatives are not all known cannot be replaced.
fn target(grammar: &Grammar, damaged: &FxHashSet<Var>, body: &[Symbol]) -> Option<Var> {
    let [Symbol::Var(var)] = *body else { return None };
    (grammar.helper(var).is_none() && grammar.is_defined(var) && !damaged.contains(&var)).then_some(var)
}

pub(crate) fn applies(source: &Source) -> bool {
    let (grammar, damaged) = (&source.grammar, source.damaged.iter().copied().collect());
    grammar.productions().any(|p| grammar.helper(p.head).is_none() && target(grammar, &damaged, p.body).is_some())
}

/// Gaussian elimination, a cycle of unit productions at a time, from the bottom up.
pub(crate) fn remove(draft: &mut Draft<'_>) -> Result<(), Failure> {
    let (grammar, damaged) = (draft.grammar()?, draft.source.damaged.iter().copied().collect());
    let target_of = |choice: &Choice| target(&grammar, &damaged, &choice.body);
    let components = Components::by_edges(&grammar, |production| target(&grammar, &damaged, production.body));
    for members in components.iter().filter(|members| grammar.helper(members[0]).is_none()) {
        for &head in members {
            let is_done = |var: &Var| *var < head || !components.together(*var, head);
            while draft.choices(head).iter().filter_map(target_of).any(|var| is_done(&var)) {
                draft.keeps_counts = false;
                expand_first(draft, head, |choice| target_of(choice).filter(is_done).is_some())?;
            }
            remove_loop(draft, head)?;
        }
        for &head in members.iter().rev().skip(1) {
            expand_first(draft, head, |choice| target_of(choice).is_some())?;
        }
    }
    prune::leftovers(draft)
}

/// Removes `X -> X`. With weight w, going round it any number of times has weight 1 / (1 - w).
fn remove_loop(draft: &mut Draft<'_>, head: Var) -> Result<(), Failure> {
    let mut choices = draft.choices(head);
    let Some(position) = choices.iter().position(|choice| choice.body == [Symbol::Var(head)]) else { return Ok(()) };
    let round = choices.remove(position);
    if draft.is_weighted && !choices.is_empty() {
        let rounds = round.weight.complement().and_then(|rest| rest.inverse()).ok_or_else(|| {
            let name = draft.base().name(draft.origin(head));
            Failure::Invalid(format!(
                "`{name}` derives itself with weight 1 or more, so its words' weights are infinite"
            ))
        })?;
        draft.scale(&mut choices, &rounds)?;
    }
    draft.keeps_counts = false;
    draft.set(head, choices)
}
