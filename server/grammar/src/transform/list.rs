//! Writes `X -> X o X | β` as a list of βs with an o between each two.
//!
//! For any languages O and B, the least solution of X = X O X + B is B (O B)*. So the two forms have the same
//! language even where O and B depend on X.

use super::{Choice, Draft, Factor, Purpose, Refusal};
use crate::{Facts, Grammar, Symbol, Var};

/// The `o` of a body `X o X`.
fn operator(head: Var, body: &[Symbol]) -> Option<&[Symbol]> {
    body.strip_prefix(&[Symbol::Var(head)])?.strip_suffix(&[Symbol::Var(head)])
}

pub fn applies(grammar: &Grammar, head: Var) -> bool {
    let has = |wanted| grammar.productions_of(head).any(|p| operator(head, p.body).is_some() == wanted);
    has(true) && has(false)
}

/// Whether the list form is not expansive: neither the items nor the operators lead back to the variable.
pub fn cures(grammar: &Grammar, facts: &Facts, head: Var) -> bool {
    let usable = grammar.productions_of(head).filter(|&production| facts.is_usable(production));
    let mut inner = usable.flat_map(|production| operator(head, production.body).unwrap_or(production.body));
    inner.all(|symbol| symbol.as_var().is_none_or(|var| !facts.components().together(var, head)))
}

/// The variable must be one that this [`applies`] to.
pub fn rewrite(draft: &mut Draft<'_>, head: Var) -> Result<(), Refusal> {
    if draft.is_weighted {
        return Err(Refusal::FewerTrees(draft.origin_name(head)));
    }
    draft.keeps_counts = false;
    let (joins, mut items): (Vec<_>, Vec<_>) =
        draft.choices(head).into_iter().partition(|choice| operator(head, &choice.body).is_some());
    let itself = [Symbol::Var(head)];
    if matches!(&joins[..], [only] if only.body.len() == 2) && items.iter().any(|item| item.body.is_empty()) {
        items.iter_mut().filter(|item| !item.body.is_empty()).for_each(|item| item.body.extend(itself));
        return draft.set(head, items);
    }
    let item = match &items[..] {
        [only] if joins.len() == 1 || only.body.len() <= 1 => only.clone(),
        _ => {
            let item = draft.new_variable(head, Purpose::Part("item"));
            draft.set(item, items)?;
            Choice::new([Symbol::Var(item)], Factor::ONE)
        }
    };
    let longer = joins.iter().map(|join| join.with_body([&item.body, &join.body[1..]].concat()));
    draft.set(head, longer.filter(|choice| choice.body != itself).chain([item.clone()]).collect())
}
