//! The two linear-time closures that most facts are built from. Results are indexed by variable.

use crate::{Grammar, Production, Var};

/// The variables with a tree made of productions that `allowed` accepts, where `assumed` variables count as leaves.
///
/// Allowing every production gives the productive variables; allowing those without terminals, the nullable ones.
pub fn derivable(
    grammar: &Grammar,
    assumed: impl IntoIterator<Item = Var>,
    allowed: impl Fn(Production<'_>) -> bool,
) -> Vec<bool> {
    // A production that is not allowed misses one child for ever.
    let mut missing: Vec<u32> = grammar.productions().map(|production| u32::from(!allowed(production))).collect();
    // Counted from the children's side, with no branch on the kind of a symbol or the length of a body.
    grammar.all_uses().iter().for_each(|id| missing[id.index()] += 1);
    let ready = grammar.productions().filter(|production| missing[production.id.index()] == 0);
    let mut pending: Vec<Var> = ready.map(|production| production.head).collect();
    pending.dedup();
    pending.extend(assumed);
    spread(grammar, vec![false; grammar.variable_count()], pending, missing)
}

/// [`derivable`] by any productions, given its result `known` when nothing is assumed. It looks only at the rest.
pub(crate) fn derivable_beyond(grammar: &Grammar, known: &[bool], assumed: impl IntoIterator<Item = Var>) -> Vec<bool> {
    let mut missing = vec![0; grammar.production_count()];
    for var in grammar.variables().filter(|var| !known[var.index()]) {
        grammar.uses_of(var).for_each(|production| missing[production.id.index()] += 1);
    }
    spread(grammar, known.to_vec(), assumed.into_iter().collect(), missing)
}

/// Finds the `pending` variables, and each head that has a production with no child `missing` then.
fn spread(grammar: &Grammar, mut found: Vec<bool>, mut pending: Vec<Var>, mut missing: Vec<u32>) -> Vec<bool> {
    while let Some(var) = pending.pop() {
        if std::mem::replace(&mut found[var.index()], true) {
            continue;
        }
        for &id in grammar.use_ids(var) {
            missing[id.index()] -= 1;
            if missing[id.index()] == 0 {
                pending.push(grammar.production(id).head);
            }
        }
    }
    found
}

/// The variables that derive the empty word.
pub fn nullable(grammar: &Grammar) -> Vec<bool> {
    derivable(grammar, [], |production| production.terminals().next().is_none())
}

/// The variables in sentential forms derived from `roots`, by any productions.
pub fn reachable(grammar: &Grammar, roots: impl IntoIterator<Item = Var>) -> Vec<bool> {
    let mut found = vec![false; grammar.variable_count()];
    let mut pending: Vec<Var> = roots.into_iter().collect();
    while let Some(var) = pending.pop() {
        if !std::mem::replace(&mut found[var.index()], true) {
            for production in grammar.productions_of(var) {
                pending.extend(production.children().filter(|child| !found[child.index()]));
            }
        }
    }
    found
}
