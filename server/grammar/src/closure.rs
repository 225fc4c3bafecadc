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
    let mut found = vec![false; grammar.variable_count()];
    let mut pending: Vec<Var> = assumed.into_iter().collect();
    let mut missing = Vec::with_capacity(grammar.production_count());
    for production in grammar.productions() {
        let children = if allowed(production) { production.children().count() } else { usize::MAX };
        if children == 0 {
            pending.push(production.head);
        }
        missing.push(children);
    }
    while let Some(var) = pending.pop() {
        if std::mem::replace(&mut found[var.index()], true) {
            continue;
        }
        for production in grammar.uses_of(var) {
            missing[production.id.index()] -= 1;
            if missing[production.id.index()] == 0 {
                pending.push(production.head);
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
