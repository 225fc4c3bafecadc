//! Removes rules that no tree of the start can use.

use super::{Context, Draft, Refusal};
use crate::{Grammar, Var, derivable, reachable};

/// Which variables of `grammar` have a tree, or may have once a missing or broken rule of `base` is written.
fn finishing(base: &Grammar, context: &Context, grammar: &Grammar) -> Vec<bool> {
    let undefined = base.variables().filter(|&var| !base.is_defined(var));
    derivable(grammar, undefined.chain(context.damaged.iter().copied()), |_| true)
}

/// Whether removing the useless rules would leave any.
pub fn spares_start(grammar: &Grammar, context: &Context) -> bool {
    finishing(grammar, context, grammar)[grammar.start().index()]
}

/// Removes every useless rule, but for those that wait for a missing or broken one.
pub fn useless(draft: &mut Draft<'_>) -> Result<(), Refusal> {
    let finishes = finishing(draft.base(), &draft.context, draft.base());
    remove_dead(draft, draft.base(), |var| !finishes[var.index()])?;
    remove_unreached(draft, [&draft.context.spared[..], &[draft.start]].concat())
}

/// The variables that keep their rules even if nothing uses them. Those that were unreachable before are the author's.
pub(super) fn roots(draft: &Draft<'_>) -> Vec<Var> {
    let base = draft.base();
    let reached = reachable(base, [base.start()]);
    let unreached = base.heads().filter(|head| !reached[head.index()]);
    unreached.chain(draft.context.spared.iter().copied()).chain([draft.start]).collect()
}

/// Removes the rules that the draft's changes have made useless.
pub(super) fn leftovers(draft: &mut Draft<'_>) -> Result<(), Refusal> {
    let (base, grammar) = (draft.base(), draft.grammar()?);
    let finished = finishing(base, &draft.context, base);
    draft.budget.check()?;
    let finishes = finishing(base, &draft.context, &grammar);
    let is_dead = |var: Var| {
        !finishes[var.index()] && (!grammar.is_defined(var) || finished.get(var.index()).copied().unwrap_or(false))
    };
    remove_dead(draft, &grammar, is_dead)?;
    remove_unreached(draft, roots(draft))
}

/// Removes the alternatives that use a dead variable. A variable that loses them all is dead too.
fn remove_dead(draft: &mut Draft<'_>, grammar: &Grammar, is_dead: impl Fn(Var) -> bool) -> Result<(), Refusal> {
    let mut dead: Vec<bool> = grammar.variables().map(is_dead).collect();
    let mut pending: Vec<Var> = grammar.variables().filter(|var| dead[var.index()]).collect();
    let mut left: Vec<usize> = grammar.variables().map(|var| grammar.productions_of(var).len()).collect();
    // A broken alternative keeps its head defined.
    draft.context.damaged.iter().for_each(|var| left[var.index()] += 1);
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
        return Err(Refusal::NoWord(draft.origin_name(draft.start)));
    }
    for var in grammar.variables() {
        draft.budget.spend(1 + grammar.productions_of(var).len() as u64)?;
        let mut choices = if dead[var.index()] { Vec::new() } else { draft.choices(var) };
        choices.retain(|choice| choice.body.iter().filter_map(|symbol| symbol.as_var()).all(|var| !dead[var.index()]));
        if choices.len() < grammar.productions_of(var).len() {
            draft.set(var, choices)?;
        }
    }
    Ok(())
}

fn remove_unreached(draft: &mut Draft<'_>, roots: Vec<Var>) -> Result<(), Refusal> {
    let grammar = draft.grammar()?;
    let reached = reachable(&grammar, roots);
    for var in grammar.heads().filter(|var| !reached[var.index()]) {
        draft.budget.tick()?;
        draft.set(var, Vec::new())?;
    }
    Ok(())
}
