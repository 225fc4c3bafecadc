//! Marking each terminal with its depth in brackets, which a regular superset would otherwise lose count of.
//!
//! Where every body has its brackets balanced, a terminal's depth follows from the word alone. So two trees of one word
//! are two trees of one marked word.

use std::cmp::Ordering;

use crate::{Budget, Builder, Grammar, Stop, Symbol, Term, Var};

/// For each terminal, 1 if it opens a bracket, -1 if it closes one, else 0. `None` if there are no brackets.
pub(super) fn brackets(grammar: &Grammar, budget: &Budget) -> Result<Option<Vec<isize>>, Stop> {
    let mut bodies_with = vec![Vec::new(); grammar.terminal_count()];
    for production in grammar.productions() {
        production.terminals().for_each(|term| bodies_with[term.index()].push(production.id));
    }
    let mut steps = vec![0; grammar.terminal_count()];
    for open in grammar.terminals() {
        let Some(&first) = bodies_with[open.index()].first() else { continue };
        for close in grammar.production(first).terminals().rev().filter(|&close| close != open) {
            budget.spend(1 + bodies_with[open.index()].len() as u64)?;
            let never_closes_early = |&id: &_| {
                let mut terminals = grammar.production(id).terminals();
                let step =
                    |depth: usize, term| (depth + usize::from(term == open)).checked_sub(usize::from(term == close));
                terminals.try_fold(0, step).is_some()
            };
            if [open, close].iter().all(|term| steps[term.index()] == 0)
                && bodies_with[open.index()] == bodies_with[close.index()]
                && bodies_with[open.index()].iter().all(never_closes_early)
            {
                (steps[open.index()], steps[close.index()]) = (1, -1);
            }
        }
    }
    Ok(steps.iter().any(|&step| step != 0).then_some(steps))
}

/// A copy of every symbol for each depth up to `deepest`, which also stands for all greater ones.
///
/// The copies for depth 0 have the numbers of the originals.
pub(super) fn marked(grammar: &Grammar, steps: &[isize], deepest: usize, budget: &Budget) -> Result<Grammar, Stop> {
    let mut builder = Builder::with_symbols_of(grammar);
    for _ in 0..deepest {
        grammar.variables().for_each(|var| _ = builder.new_variable(grammar.name(var)));
        grammar.terminals().for_each(|term| _ = builder.new_terminal(grammar.terminal_name(term)));
    }
    let variable =
        |var: Var, depth: usize| Var::from_index(var.index() + depth.min(deepest) * grammar.variable_count());
    let terminal = |term: Term, depth: usize| Term::from_index(term.index() + depth.min(deepest) * steps.len());
    for (outer, production) in (0..=deepest).flat_map(|depth| grammar.productions().map(move |each| (depth, each))) {
        budget.tick()?;
        let mut depth = outer;
        let mark = |symbol: &Symbol| match *symbol {
            Symbol::Var(var) => Symbol::Var(variable(var, depth)),
            Symbol::Term(term) => Symbol::Term(match steps[term.index()].cmp(&0) {
                Ordering::Equal => terminal(term, depth),
                Ordering::Greater => {
                    depth += 1;
                    terminal(term, depth - 1)
                }
                Ordering::Less => {
                    depth -= 1;
                    terminal(term, depth)
                }
            }),
        };
        builder.add(variable(production.head, outer), &production.body.iter().map(mark).collect::<Vec<_>>(), None);
    }
    Ok(builder.finish(grammar.start()))
}
