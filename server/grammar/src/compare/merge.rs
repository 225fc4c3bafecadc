//! Variables that have the same rules but for their names, found as the states of an automaton are: by splitting blocks.

use std::collections::BTreeMap;

use super::pair::{Pair, renamed};
use crate::{Budget, Builder, Grammar, Stop, Symbol, Var};

/// What variables of one block must have in common.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keeping {
    Words,
    /// Two bodies that become the same still count as two.
    Counts,
}

/// The pair with one variable for each block. The others keep their numbers and lose their rules.
///
/// The list gives the variable that stands for each.
pub(super) fn merged(pair: &Pair, budget: &Budget) -> Result<(Pair, Vec<Var>), Stop> {
    let grammar = &pair.grammar;
    let kept = representatives(pair, Keeping::Words, budget)?;
    let mut builder = Builder::with_symbols_of(grammar);
    let is_kept = |var: Var| kept[var.index()] == var && var != grammar.start();
    for production in grammar.productions().filter(|production| is_kept(production.head)) {
        let body = renamed(production.body, &kept);
        if body != [Symbol::Var(production.head)] {
            builder.add(production.head, &body, None);
        }
    }
    Ok((Pair::finish(builder, grammar.start(), pair.starts.map(|start| kept[start.index()])), kept))
}

/// For each variable, one of its block. The root stands for itself alone.
pub(super) fn representatives(pair: &Pair, keeping: Keeping, budget: &Budget) -> Result<Vec<Var>, Stop> {
    let grammar = &pair.grammar;
    let target = alias_targets(grammar);
    let members: Vec<Var> =
        grammar.variables().filter(|&var| target[var.index()] == var && var != grammar.start()).collect();
    let mut users = vec![Vec::new(); grammar.variable_count()];
    for production in members.iter().flat_map(|&member| grammar.productions_of(member)) {
        production.children().for_each(|child| users[target[child.index()].index()].push(production.head));
    }
    let (mut block, mut sizes) = (vec![0; grammar.variable_count()], vec![members.len()]);
    let mut unsettled = members.clone();
    while !unsettled.is_empty() {
        let mut groups: BTreeMap<usize, BTreeMap<Vec<Vec<Symbol>>, Vec<Var>>> = BTreeMap::new();
        for var in unsettled.drain(..) {
            let in_blocks = |symbol: &Symbol| match symbol.as_var() {
                Some(child) => Symbol::Var(Var::from_index(block[target[child.index()].index()])),
                None => *symbol,
            };
            let bodies = grammar.productions_of(var).map(|production| production.body.iter().map(in_blocks).collect());
            let mut bodies: Vec<Vec<Symbol>> = bodies.collect();
            budget.spend(1 + bodies.len() as u64)?;
            bodies.sort_unstable();
            if keeping == Keeping::Words {
                bodies.dedup();
            }
            groups.entry(block[var.index()]).or_default().entry(bodies).or_default().push(var);
        }
        for (number, by_bodies) in groups {
            let mut parts: Vec<Vec<Var>> = by_bodies.into_values().collect();
            // Each of these uses a block that was just made, and so differs from the members that were not looked at.
            // If there are none, the largest part can stay.
            if parts.iter().map(Vec::len).sum::<usize>() == sizes[number] {
                parts.sort_by_key(Vec::len);
                parts.pop();
            }
            for part in parts {
                sizes[number] -= part.len();
                for var in &part {
                    block[var.index()] = sizes.len();
                    unsettled.extend(&users[var.index()]);
                }
                sizes.push(part.len());
            }
        }
        unsettled.sort_unstable();
        unsettled.dedup();
    }
    let mut first = vec![None; sizes.len()];
    members.iter().rev().for_each(|&member| first[block[member.index()]] = Some(member));
    let of = |var: Var| first[block[target[var.index()].index()]].filter(|_| var != grammar.start()).unwrap_or(var);
    Ok(grammar.variables().map(of).collect())
}

/// For each variable, the end of the chain of rules like `A -> B` that are the only ones of their heads.
fn alias_targets(grammar: &Grammar) -> Vec<Var> {
    let alias_of = |var: Var| {
        let mut productions = grammar.productions_of(var);
        match (productions.next()?.body, productions.next()) {
            (&[Symbol::Var(only)], None) if var != grammar.start() => Some(only),
            _ => None,
        }
    };
    let mut target: Vec<Option<Var>> = vec![None; grammar.variable_count()];
    for var in grammar.variables() {
        // A chain that came round would have no word, and the grammar has no useless production.
        let (mut chain, mut last) = (vec![var], var);
        while let (None, Some(next)) = (target[last.index()], alias_of(last)) {
            chain.push(next);
            last = next;
        }
        let end = target[last.index()].unwrap_or(last);
        chain.into_iter().for_each(|link| target[link.index()] = Some(end));
    }
    target.into_iter().flatten().collect()
}
