//! Replaces each use of a variable by its alternatives.

use cfg_lsp_grammar::{Grammar, Symbol, Var};
use cfg_lsp_syntax::{Occurrence, Role};

use super::product;
use crate::refactor::{Choice, Draft, Factor};
use crate::verbs::Failure;

/// Whether the variable has a rule and a use, and no use in its own rule.
pub(crate) fn applies(grammar: &Grammar, var: Var) -> bool {
    let mut uses = grammar.uses_of(var);
    grammar.is_defined(var) && uses.len() > 0 && uses.all(|user| grammar.owner(user.head) != var)
}

pub(crate) fn inline(draft: &mut Draft<'_>, var: Var) -> Result<(), Failure> {
    let (source, base) = (draft.source, draft.base());
    let name = base.name(var);
    if source.damaged.contains(&var) {
        return Err(Failure::Invalid(format!("a rule of `{name}` has a syntax error; mend it first")));
    } else if !applies(base, var) {
        return Err(Failure::Invalid(format!("`{name}` must have a rule, and be used in other rules alone")));
    }
    let inside = draft.choices(var);
    // An EBNF construct can hold no weight, and an empty alternative would be taken for the construct's own.
    let fits_constructs = inside.iter().all(|choice| choice.weight == Factor::ONE && !choice.body.is_empty());
    let mut users: Vec<Var> = base.uses_of(var).map(|user| user.head).collect();
    users.sort();
    users.dedup();
    for user in users {
        let choices =
            product(draft, &draft.choices(user), |symbol| (symbol == Symbol::Var(var)).then_some(&inside[..]))?;
        let count = choices.len();
        draft.set_in_place(user, choices)?;
        if !fits_constructs || draft.choices(user).len() < count {
            draft.name_construct(user);
        }
    }
    let is_named_start = |each: &Occurrence| each.symbol == Symbol::Var(var) && each.role == Role::Start;
    if var != draft.start && !source.mentioned.contains(&var) && !source.occurrences.iter().any(is_named_start) {
        draft.set(var, Vec::<Choice>::new())?;
    }
    Ok(())
}
