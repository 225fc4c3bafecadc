//! Writes the prefix that several alternatives share once. Trees correspond one for one.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Choice, Draft, Purpose, Refusal};
use crate::{Grammar, Symbol, Var};

pub fn applies(grammar: &Grammar, head: Var) -> bool {
    let mut seen = FxHashSet::default();
    grammar.productions_of(head).filter_map(|production| production.body.first()).any(|first| !seen.insert(first))
}

pub fn factor(draft: &mut Draft<'_>, head: Var) -> Result<(), Refusal> {
    let mut pending = VecDeque::from([(head, draft.choices(head))]);
    while let Some((var, choices)) = pending.pop_front() {
        let mut factored = Vec::new();
        for mut group in by_first_symbol(choices) {
            draft.budget.spend(group.iter().map(|choice| 1 + choice.body.len() as u64 / 16).sum())?;
            if group.len() == 1 {
                factored.append(&mut group);
                continue;
            }
            let shared = |other: &Choice| group[0].body.iter().zip(&other.body).take_while(|(a, b)| a == b).count();
            let length = group[1..].iter().map(shared).min().unwrap_or(0);
            let rest = draft.new_variable(head, Purpose::Rest);
            let body = [&group[0].body[..length], &[Symbol::Var(rest)]].concat();
            factored.push(Choice::new(body, draft.normalise(&mut group)?));
            group.iter_mut().for_each(|choice| drop(choice.body.drain(..length)));
            pending.push_back((rest, group));
        }
        draft.set(var, factored)?;
    }
    Ok(())
}

/// In the order of each group's first alternative.
fn by_first_symbol(choices: Vec<Choice>) -> Vec<Vec<Choice>> {
    let (mut positions, mut groups) = (FxHashMap::default(), Vec::<Vec<Choice>>::new());
    for choice in choices {
        let position = *positions.entry(choice.body.first().copied()).or_insert(groups.len());
        groups.resize(groups.len().max(position + 1), Vec::new());
        groups[position].push(choice);
    }
    groups
}
