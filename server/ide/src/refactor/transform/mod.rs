//! Changes to the productions of a draft. None of them knows about text.
//!
//! Each keeps the language of the start and the total weight of each of its words.

pub(crate) mod chomsky;
pub(crate) mod empty;
pub(crate) mod inline;
mod left_corner;
pub(crate) mod left_factor;
pub(crate) mod left_recursion;
pub(crate) mod list;
pub(crate) mod prune;
pub(crate) mod unit;

use cfg_lsp_grammar::{Symbol, Var};

use super::draft::Size;
use super::{Choice, Draft};
use crate::verbs::Failure;

/// Multiplies alternatives out: a symbol for which there are `options` is replaced by each of them in turn.
fn product<'o>(
    draft: &mut Draft<'_>,
    choices: &[Choice],
    options: impl Fn(Symbol) -> Option<&'o [Choice]>,
) -> Result<Vec<Choice>, Failure> {
    let (mut all, mut size) = (Vec::new(), Size::default());
    for choice in choices {
        let mut partial = vec![Choice::new([], choice.weight.clone())];
        for run in choice.body.split_inclusive(|&symbol| options(symbol).is_some()) {
            let last = options(run[run.len() - 1]);
            let plain = &run[..run.len() - usize::from(last.is_some())];
            let mut growing = size;
            match last {
                None | Some([_]) => {
                    let only = last.map_or_else(Choice::default, |only| only[0].clone());
                    for prefix in &mut partial {
                        prefix.body.extend(plain.iter().chain(&only.body));
                        prefix.weight = prefix.weight.times(&only.weight)?;
                        growing.add_tail(prefix, plain.len() + only.body.len(), draft.budget)?;
                    }
                }
                Some(several) => {
                    let mut longer = Vec::new();
                    for (prefix, option) in partial.iter().flat_map(|prefix| several.iter().map(move |o| (prefix, o))) {
                        longer.push(prefix.then(&[plain, &option.body].concat(), &option.weight)?);
                        growing.add(&longer[longer.len() - 1], draft.budget)?;
                    }
                    partial = draft.distinct(longer)?;
                }
            }
        }
        partial.iter().try_for_each(|done| size.add(done, draft.budget))?;
        all.extend(partial);
    }
    Ok(all)
}

/// Replaces the first symbol by that variable's alternatives, in those alternatives of `head` that `is_chosen`.
fn expand_first(draft: &mut Draft<'_>, head: Var, is_chosen: impl Fn(&Choice) -> bool) -> Result<(), Failure> {
    let (mut expanded, mut size) = (Vec::new(), Size::default());
    for choice in draft.choices(head) {
        match choice.first_var().filter(|_| is_chosen(&choice)) {
            None => expanded.push(choice),
            Some(first) => {
                for inner in draft.choices(first) {
                    expanded.push(inner.then(&choice.body[1..], &choice.weight)?);
                    size.add(&expanded[expanded.len() - 1], draft.budget)?;
                }
            }
        }
    }
    draft.set(head, expanded)
}

/// Gives each EBNF construct a rule of its own.
pub(crate) fn expand_ebnf(draft: &mut Draft<'_>) {
    draft.base().variables().for_each(|var| draft.name_construct(var));
}
