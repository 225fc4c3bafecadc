//! The quick fixes for a head whose weights do not sum to one.

use cfg_lsp_grammar::Var;
use cfg_lsp_grammar::transform::{Choice, Draft, Factor};
use num_rational::BigRational;

use crate::verbs::Failure;

pub(super) fn normalise(draft: &mut Draft<'_>, head: Var) -> Result<(), Failure> {
    let mut choices = draft.choices(head);
    draft.normalise(&mut choices)?;
    Ok(draft.set(head, choices)?)
}

/// Shares what is missing from one among the alternatives with no weight. If all have one, a new alternative gets it.
pub(super) fn give_remainder(draft: &mut Draft<'_>, head: Var) -> Result<(), Failure> {
    let (base, mut choices) = (draft.base(), draft.choices(head));
    let written: Vec<Factor> = base.productions_of(head).filter_map(|p| Some(Factor::of(Some(p.weight?)))).collect();
    let remainder = draft.sum(&written)?.complement().ok_or_else(|| {
        Failure::Invalid(format!("the weights of `{}` leave no remainder; normalise them instead", base.name(head)))
    })?;
    match choices.len() - written.len() {
        0 => choices.push(Choice::new([draft.terminal("todo")], remainder)),
        missing => {
            let share = Factor::new(remainder.value() / BigRational::from_integer(missing.into()));
            let unweighted = choices.iter_mut().zip(base.productions_of(head)).filter(|(_, p)| p.weight.is_none());
            unweighted.for_each(|(choice, _)| choice.weight = share.clone());
        }
    }
    Ok(draft.set(head, choices)?)
}
