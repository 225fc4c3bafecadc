//! Removes empty productions. If the start derives the empty word, it alone keeps one, and no body uses it.

use cfg_lsp_grammar::{Components, Grammar, Production, Symbol, Var, derivable};

use super::{product, prune};
use crate::refactor::{Choice, Draft, Factor, Purpose};
use crate::verbs::Failure;

/// Whether the author wrote an empty production that can go.
pub(crate) fn applies(grammar: &Grammar) -> bool {
    let is_needed = |head: Var| head == grammar.start() && grammar.uses_of(head).len() == 0;
    grammar.productions().any(|p| p.body.is_empty() && grammar.helper(p.head).is_none() && !is_needed(p.head))
}

pub(crate) fn remove(draft: &mut Draft<'_>) -> Result<(), Failure> {
    let grammar = draft.grammar()?;
    let vanishing = weights_of_the_empty_word(draft, &grammar)?;
    if vanishing.iter().all(Option::is_none) {
        return Ok(());
    }
    draft.keeps_counts = false;
    let (start, is_start_used) = (draft.start, grammar.uses_of(draft.start).len() > 0);
    // A variable's weights are divided by the share of its other words, so that probabilities still sum to one.
    let share = |var: Var| {
        let vanishes = vanishing[var.index()].as_ref().filter(|_| var != start || is_start_used);
        vanishes.and_then(Factor::complement).unwrap_or_default()
    };
    let options: Vec<Option<[Choice; 2]>> = grammar
        .variables()
        .zip(&vanishing)
        .map(|(var, weight)| Some([Choice::new([Symbol::Var(var)], share(var)), Choice::new([], weight.clone()?)]))
        .collect();
    let options_of = |symbol: Symbol| options[symbol.as_var()?.index()].as_ref().map(|both| &both[..]);
    for var in grammar.variables() {
        let mut choices = product(draft, &draft.choices(var), options_of)?;
        let keeps_empty = var == start && !is_start_used;
        // Without weights, X -> X adds nothing.
        let is_loop = |choice: &Choice| !draft.is_weighted && choice.body == [Symbol::Var(var)];
        choices.retain(|choice| (keeps_empty || !choice.body.is_empty()) && !is_loop(choice));
        draft.scale(&mut choices, &share(var).inverse().unwrap_or_default())?;
        draft.set(var, choices)?;
    }
    if let Some(both) = options_of(Symbol::Var(start)).filter(|_| is_start_used) {
        draft.start = draft.new_variable(start, Purpose::Start);
        draft.set(draft.start, both.to_vec())?;
    }
    prune::leftovers(draft)
}

/// For each nullable variable, the total weight of its trees with no terminal.
fn weights_of_the_empty_word(draft: &Draft<'_>, grammar: &Grammar) -> Result<Vec<Option<Factor>>, Failure> {
    let nullable = derivable(grammar, [], |production| production.terminals().next().is_none());
    let mut weights: Vec<Option<Factor>> = nullable.iter().map(|&is| is.then_some(Factor::ONE)).collect();
    if !draft.is_weighted {
        return Ok(weights);
    }
    let vanishes = |p: Production<'_>| p.body.iter().all(|symbol| symbol.as_var().is_some_and(|v| nullable[v.index()]));
    let vanishing = grammar.filtered(vanishes);
    let components = Components::of(&vanishing);
    for &var in components.iter().flatten().filter(|var| nullable[var.index()]) {
        if components.is_recursive(var) {
            return Err(Failure::Invalid(format!(
                "`{}` derives the empty word in infinitely many ways, whose total weight need not be a fraction",
                draft.base().name(draft.origin(var))
            )));
        }
        let mut terms = Vec::new();
        for production in vanishing.productions_of(var) {
            draft.budget.spend(8 * production.body.len() as u64)?;
            let mut children = production.children().filter_map(|child| weights[child.index()].as_ref());
            terms.push(children.try_fold(Factor::of(production.weight), |term, child| term.times(child))?);
        }
        weights[var.index()] = Some(draft.sum(&terms)?);
    }
    Ok(weights)
}
