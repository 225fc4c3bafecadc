//! Removes rules that no tree of the start can use.

use cfg_lsp_grammar::{Grammar, Var, derivable, reachable};
use cfg_lsp_syntax::Source;

use crate::refactor::Draft;
use crate::verbs::Failure;

/// Which variables have a tree, or may have once a missing or broken rule is written.
fn finishing(source: &Source, grammar: &Grammar) -> Vec<bool> {
    let undefined = source.grammar.variables().filter(|&var| !source.grammar.is_defined(var));
    derivable(grammar, undefined.chain(source.damaged.iter().copied()), |_| true)
}

/// Whether removing the useless rules would leave any.
pub(crate) fn spares_start(source: &Source) -> bool {
    finishing(source, &source.grammar)[source.grammar.start().index()]
}

/// Removes every useless rule.
pub(crate) fn useless(draft: &mut Draft<'_>) -> Result<(), Failure> {
    let finishes = finishing(draft.source, draft.base());
    remove_dead(draft, draft.base(), |var| !finishes[var.index()])?;
    remove_unreached(draft, [])
}

/// Removes the rules that the draft's changes have made useless. Those that were useless before are the author's.
pub(crate) fn leftovers(draft: &mut Draft<'_>) -> Result<(), Failure> {
    let (source, base, grammar) = (draft.source, draft.base(), draft.grammar()?);
    let (finished, finishes) = (finishing(source, base), finishing(source, &grammar));
    let is_dead = |var: Var| {
        !finishes[var.index()] && (!grammar.is_defined(var) || finished.get(var.index()).copied().unwrap_or(false))
    };
    remove_dead(draft, &grammar, is_dead)?;
    let reached = reachable(base, [base.start()]);
    remove_unreached(draft, base.heads().filter(|head| !reached[head.index()]))
}

/// Removes the alternatives that use a dead variable. A variable that loses them all is dead too.
fn remove_dead(draft: &mut Draft<'_>, grammar: &Grammar, is_dead: impl Fn(Var) -> bool) -> Result<(), Failure> {
    let mut dead: Vec<bool> = grammar.variables().map(is_dead).collect();
    let mut pending: Vec<Var> = grammar.variables().filter(|var| dead[var.index()]).collect();
    let mut left: Vec<usize> = grammar.variables().map(|var| grammar.productions_of(var).len()).collect();
    // A broken alternative keeps its head defined.
    draft.source.damaged.iter().for_each(|var| left[var.index()] += 1);
    let mut is_dropped = vec![false; grammar.production_count()];
    while let Some(var) = pending.pop() {
        for user in grammar.uses_of(var).filter(|user| !std::mem::replace(&mut is_dropped[user.id.index()], true)) {
            left[user.head.index()] -= 1;
            if left[user.head.index()] == 0 && !std::mem::replace(&mut dead[user.head.index()], true) {
                pending.push(user.head);
            }
        }
    }
    if dead[draft.start.index()] {
        let name = draft.base().name(draft.origin(draft.start));
        return Err(Failure::Invalid(format!("the start, `{name}`, derives no word, so no rule would be left")));
    }
    for var in grammar.variables() {
        let mut choices = if dead[var.index()] { Vec::new() } else { draft.choices(var) };
        choices.retain(|choice| choice.body.iter().filter_map(|symbol| symbol.as_var()).all(|var| !dead[var.index()]));
        if choices.len() < grammar.productions_of(var).len() {
            draft.set(var, choices)?;
        }
    }
    Ok(())
}

fn remove_unreached(draft: &mut Draft<'_>, kept: impl IntoIterator<Item = Var>) -> Result<(), Failure> {
    let grammar = draft.grammar()?;
    let reached =
        reachable(&grammar, kept.into_iter().chain(draft.source.mentioned.iter().copied()).chain([draft.start]));
    for var in grammar.heads().filter(|var| !reached[var.index()]) {
        draft.set(var, Vec::new())?;
    }
    Ok(())
}
