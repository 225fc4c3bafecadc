//! Fixes that add, change or drop productions.

use cfg_lsp_grammar::{Symbol, Var};
use cfg_lsp_syntax::Span;

use crate::refactor::{Choice, Draft, Factor};
use crate::verbs::Failure;

fn undefined_name<'a>(draft: &Draft<'a>, var: Var) -> Result<&'a str, Failure> {
    let name = draft.base().name(var);
    match draft.source.rules.iter().any(|rule| rule.head == var) {
        true => Err(Failure::Invalid(format!("`{name}` has a rule already"))),
        false => Ok(name),
    }
}

/// The new rule has a terminal for the author to replace. An empty body would quietly make the variable nullable.
pub(crate) fn create(draft: &mut Draft<'_>, var: Var) -> Result<(), Failure> {
    let (style, name) = (&draft.source.style, undefined_name(draft, var)?.to_lowercase());
    let is_free = style.quotes_terminals || style.brackets_variables || draft.base().find_variable(&name).is_none();
    let placeholder = draft.terminal(if is_free && name.chars().all(char::is_alphanumeric) { &name } else { "todo" });
    draft.set(var, vec![Choice::new([placeholder], Factor::ONE)])
}

/// Makes an undefined variable a terminal.
pub(crate) fn quote(draft: &mut Draft<'_>, var: Var) -> Result<(), Failure> {
    let terminal = draft.terminal(undefined_name(draft, var)?);
    let mut users: Vec<Var> = draft.base().uses_of(var).map(|user| user.head).collect();
    users.sort();
    users.dedup();
    for user in users {
        let mut choices = draft.choices(user);
        let symbols = choices.iter_mut().flat_map(|choice| &mut choice.body);
        symbols.filter(|symbol| **symbol == Symbol::Var(var)).for_each(|symbol| *symbol = terminal);
        draft.set_in_place(user, choices)?;
    }
    Ok(())
}

/// Keeps only the first copy of the duplicate at a span, or of every duplicate.
pub(crate) fn deduplicate(draft: &mut Draft<'_>, only: Option<Span>) {
    let duplicates = draft.source.alternatives.iter().filter(|alternative| alternative.is_duplicate);
    let chosen = duplicates.filter(|alternative| only.is_none_or(|span| span == alternative.span));
    draft.deduplicated.extend(chosen.filter_map(|alternative| alternative.production));
}
