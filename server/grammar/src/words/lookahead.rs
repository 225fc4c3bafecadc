//! FIRST, FOLLOW and left recursion, for one variable at a time, each in time linear in the grammar.
//!
//! As in textbooks they speak of sentential forms, so they stay useful while some variable has no rule yet.

use std::collections::VecDeque;

use crate::{Facts, Grammar, Symbol, Term, Var};

/// What can come directly after a variable in a sentential form of the start.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Follow {
    /// Sorted by name.
    pub terminals: Vec<Term>,
    /// Whether the end of the input can.
    pub end: bool,
}

/// The terminals that begin a sentential form of `var`, sorted by name. For ε, ask [`Facts::is_nullable`].
pub fn first(grammar: &Grammar, facts: &Facts, var: Var) -> Vec<Term> {
    first_of_any(grammar, facts, vec![Symbol::Var(var)])
}

/// Nothing follows a variable that the start does not reach.
pub fn follow(grammar: &Grammar, facts: &Facts, var: Var) -> Follow {
    let live = || grammar.productions().filter(|production| facts.is_reachable(production.head));
    // For each variable, a linked list of the heads of the bodies that it can end.
    let mut last_link = vec![None; grammar.variable_count()];
    let mut links: Vec<(Var, Option<usize>)> = Vec::new();
    for production in live() {
        for child in exposed(facts, production.body.iter().rev()).filter_map(Symbol::as_var) {
            links.push((production.head, last_link[child.index()]));
            last_link[child.index()] = Some(links.len() - 1);
        }
    }
    let mut ends_in_var = vec![false; grammar.variable_count()];
    let mut pending = vec![var];
    while let Some(inner) = pending.pop() {
        if !std::mem::replace(&mut ends_in_var[inner.index()], true) {
            let chain = std::iter::successors(last_link[inner.index()], |&link| links[link].1);
            pending.extend(chain.map(|link| links[link].0));
        }
    }
    let mut followers = Vec::new();
    for production in live() {
        let mut follows = false;
        for &symbol in production.body {
            if follows {
                followers.push(symbol);
            }
            follows = symbol.as_var().is_some_and(|v| ends_in_var[v.index()] || (follows && facts.is_nullable(v)));
        }
    }
    Follow { terminals: first_of_any(grammar, facts, followers), end: ends_in_var[grammar.start().index()] }
}

/// A shortest cycle by which X ⇒⁺ X …, also past nullable symbols.
///
/// It begins with `var`, which is not repeated at its end: direct left recursion is `[var]`.
pub fn left_recursion(grammar: &Grammar, facts: &Facts, var: Var) -> Option<Vec<Var>> {
    let mut came_from = vec![None; grammar.variable_count()];
    let mut queue = VecDeque::from([var]);
    while let Some(head) = queue.pop_front() {
        for corner in left_corners(grammar, facts, head).filter_map(Symbol::as_var) {
            if corner == var {
                let mut cycle: Vec<Var> = std::iter::successors(Some(head), |step| came_from[step.index()]).collect();
                cycle.reverse();
                return Some(cycle);
            }
            if came_from[corner.index()].is_none() {
                came_from[corner.index()] = Some(head);
                queue.push_back(corner);
            }
        }
    }
    None
}

fn first_of_any(grammar: &Grammar, facts: &Facts, mut pending: Vec<Symbol>) -> Vec<Term> {
    let mut seen = vec![false; grammar.variable_count()];
    let mut found = vec![false; grammar.terminal_count()];
    while let Some(symbol) = pending.pop() {
        match symbol {
            Symbol::Term(term) => found[term.index()] = true,
            Symbol::Var(var) if std::mem::replace(&mut seen[var.index()], true) => {}
            Symbol::Var(var) => pending.extend(left_corners(grammar, facts, var)),
        }
    }
    let mut terminals: Vec<Term> = grammar.terminals().filter(|term| found[term.index()]).collect();
    terminals.sort_by_cached_key(|&term| grammar.terminal_name(term));
    terminals
}

fn left_corners(grammar: &Grammar, facts: &Facts, head: Var) -> impl Iterator<Item = Symbol> {
    grammar.productions_of(head).flat_map(|production| exposed(facts, production.body.iter()))
}

/// The symbols up to and including the first that cannot vanish.
fn exposed<'a>(facts: &Facts, symbols: impl Iterator<Item = &'a Symbol>) -> impl Iterator<Item = Symbol> {
    let mut open = true;
    symbols.copied().take_while(move |symbol| {
        std::mem::replace(&mut open, symbol.as_var().is_some_and(|var| facts.is_nullable(var)))
    })
}
