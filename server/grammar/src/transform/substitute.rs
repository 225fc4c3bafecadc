//! Puts alternatives in the place of symbols.

use super::size::Tally;
use super::{Choice, Draft, Refusal};
use crate::{Symbol, Var};

/// Multiplies alternatives out: a symbol for which there are `options` is replaced by each of them in turn.
///
/// An alternative keeps its `%prec`. If it has none, it takes that of what replaces its last symbol.
pub(super) fn product<'o>(
    draft: &mut Draft<'_>,
    choices: &[Choice],
    options: impl Fn(Symbol) -> Option<&'o [Choice]>,
) -> Result<Vec<Choice>, Refusal> {
    let (mut all, mut size) = (Vec::new(), Tally::default());
    for choice in choices {
        let mut partial = vec![choice.with_body([])];
        for run in choice.body.split_inclusive(|&symbol| options(symbol).is_some()) {
            let last = options(run[run.len() - 1]);
            let plain = &run[..run.len() - usize::from(last.is_some())];
            let mut growing = size;
            match last {
                None | Some([_]) => {
                    let only = last.map_or_else(Choice::default, |only| only[0].clone());
                    for prefix in &mut partial {
                        prefix.body.extend(plain.iter().chain(&only.body));
                        prefix.prec_of = choice.prec_of.or(only.prec_of);
                        prefix.weight = prefix.weight.times(&only.weight)?;
                        growing.add_tail(prefix, plain.len() + only.body.len(), draft.budget)?;
                    }
                }
                Some(several) => {
                    let mut longer = Vec::new();
                    for (prefix, option) in partial.iter().flat_map(|prefix| several.iter().map(move |o| (prefix, o))) {
                        let both = prefix.then(&[plain, &option.body].concat(), &option.weight)?;
                        longer.push(Choice { prec_of: choice.prec_of.or(option.prec_of), ..both });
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
pub(super) fn expand_first(
    draft: &mut Draft<'_>,
    head: Var,
    is_chosen: impl Fn(&Choice) -> bool,
) -> Result<(), Refusal> {
    let (mut expanded, mut size) = (Vec::new(), Tally::default());
    for choice in draft.choices(head) {
        draft.budget.tick()?;
        match choice.first_var().filter(|_| is_chosen(&choice)) {
            None => expanded.push(choice),
            Some(first) => {
                draft.reused.insert(first);
                for inner in draft.choices(first) {
                    let prec_of = choice.prec_of.or(inner.prec_of.filter(|_| choice.body.len() == 1));
                    expanded.push(Choice { prec_of, ..inner.then(&choice.body[1..], &choice.weight)? });
                    size.add(&expanded[expanded.len() - 1], draft.budget)?;
                }
            }
        }
    }
    draft.set(head, expanded)
}
