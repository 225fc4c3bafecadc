//! The quick fixes that add, change or drop productions.

use cfg_lsp_grammar::transform::{Choice, Factor, prune};
use cfg_lsp_grammar::{Symbol, Var};
use cfg_lsp_syntax::{Source, Span};

use super::Change;
use crate::display;
use crate::verbs::Failure;

fn undefined_name(source: &Source, var: Var) -> Result<&str, Failure> {
    let name = source.grammar.name(var);
    match source.rules.iter().any(|rule| rule.head == var) {
        true => Err(Failure::Invalid(format!("`{name}` has a rule already"))),
        false => Ok(name),
    }
}

/// The new rule has a terminal for the author to replace. An empty body would quietly make the variable nullable.
pub(super) fn create(Change { source, draft, .. }: &mut Change<'_>, var: Var) -> Result<(), Failure> {
    let (style, name) = (&source.style, undefined_name(source, var)?.to_lowercase());
    let is_free = style.quotes_terminals || style.brackets_variables || draft.base().find_variable(&name).is_none();
    let placeholder = draft.terminal(if is_free && name.chars().all(char::is_alphanumeric) { &name } else { "todo" });
    Ok(draft.set(var, vec![Choice::new([placeholder], Factor::ONE)])?)
}

/// Makes an undefined variable a terminal.
pub(super) fn quote(Change { source, draft, .. }: &mut Change<'_>, var: Var) -> Result<(), Failure> {
    let terminal = draft.terminal(undefined_name(source, var)?);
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
pub(super) fn deduplicate(change: &mut Change<'_>, only: Option<Span>) {
    let duplicates = change.source.alternatives.iter().filter(|alternative| alternative.is_duplicate);
    let chosen = duplicates.filter(|alternative| only.is_none_or(|span| span == alternative.span));
    change.deduplicated.extend(chosen.filter_map(|alternative| alternative.production));
}

/// A rule that an undefined name seems a misspelling of stays: it is in use once the name is mended.
pub(super) fn remove_useless(Change { source, draft, .. }: &mut Change<'_>) -> Result<(), Failure> {
    let grammar = &source.grammar;
    let heads: Vec<Var> = grammar.heads().chain(source.damaged.iter().copied()).collect();
    for var in grammar.variables().filter(|var| !grammar.is_defined(*var)) {
        if !draft.context.damaged.contains(&var) {
            draft.budget.spend(heads.len() as u64)?;
            let meant = display::closest(grammar.name(var), heads.iter().map(|&head| grammar.name(head)));
            draft.context.spared.extend(meant.and_then(|name| grammar.find_variable(name)));
        }
    }
    Ok(prune::useless(draft)?)
}
