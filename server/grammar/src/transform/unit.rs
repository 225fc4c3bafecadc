//! Removes productions such as `A -> B`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::size::{self, Estimate};
use super::substitute::expand_first;
use super::{Choice, Context, Draft, Factor, Refusal, prune};
use crate::{Budget, Components, Grammar, Production, Stop, Symbol, Var};

/// The unit productions of a grammar that can be removed.
struct Units<'a> {
    grammar: &'a Grammar,
    context: &'a Context,
}

impl Units<'_> {
    /// The variable that a body is just a use of. One whose alternatives are not all known cannot be replaced.
    fn target(&self, body: &[Symbol]) -> Option<Var> {
        let (grammar, [Symbol::Var(var)]) = (self.grammar, body) else { return None };
        (grammar.helper(*var).is_none() && grammar.is_defined(*var) && !self.context.damaged.contains(var))
            .then_some(*var)
    }

    /// An EBNF construct stays as it is written.
    fn of(&self, production: Production<'_>) -> Option<Var> {
        self.target(production.body).filter(|_| self.grammar.helper(production.head).is_none())
    }
}

pub fn applies(grammar: &Grammar, context: &Context) -> bool {
    grammar.productions().any(|production| Units { grammar, context }.of(production).is_some())
}

pub fn remove(draft: &mut Draft<'_>) -> Result<(), Refusal> {
    let (grammar, context) = (&draft.grammar()?, &draft.context.clone());
    let units = Units { grammar, context };
    let components = Components::by_edges(grammar, |production| units.of(production));
    draft.budget.check()?;
    // The other variables lose all their uses. Rewriting them too would make a long chain quadratic.
    let mut is_needed = vec![false; grammar.variable_count()];
    let used = grammar.productions().filter(|&p| units.of(p).is_none()).flat_map(|production| production.children());
    used.chain(prune::roots(draft)).for_each(|var| is_needed[var.index()] = grammar.helper(var).is_none());

    let mut rewrite = || {
        for members in components.iter().filter(|members| components.is_recursive(members[0])) {
            open_cycle(draft, &units, members)?;
        }
        // Each unit production that is left leads to an earlier variable of this order.
        let order: Vec<Var> = components.iter().flat_map(|members| members.iter().rev().copied()).collect();
        let mut ranks = vec![0; order.len()];
        order.iter().enumerate().for_each(|(rank, var)| ranks[var.index()] = rank);
        order.iter().filter(|head| is_needed[head.index()]).try_for_each(|&head| flatten(draft, &units, &ranks, head))
    };
    let rewritten = rewrite();
    size::if_too_large(rewritten, draft.budget, |budget| estimate(&units, &is_needed, budget))?;
    prune::leftovers(draft)
}

/// The forward half of Gaussian elimination: afterwards, a member leads only to later ones.
fn open_cycle(draft: &mut Draft<'_>, units: &Units<'_>, members: &[Var]) -> Result<(), Refusal> {
    for &head in members {
        let is_earlier = |choice: &Choice| {
            units.target(&choice.body).is_some_and(|var| var < head && members.binary_search(&var).is_ok())
        };
        while draft.choices(head).iter().any(is_earlier) {
            expand_first(draft, head, is_earlier)?;
        }
        remove_loop(draft, head)?;
    }
    Ok(())
}

/// Gives a variable the other alternatives of all that its unit productions lead to, in their places.
fn flatten(draft: &mut Draft<'_>, units: &Units<'_>, ranks: &[usize], head: Var) -> Result<(), Refusal> {
    let (mut edges, mut ends, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
    let mut pending = vec![(head, draft.choices(head).into_iter(), None)];
    while let Some((var, choices, prec_of)) = pending.last_mut() {
        let Some(mut choice) = choices.next() else {
            pending.pop();
            continue;
        };
        draft.budget.spend(1 + choice.body.len() as u64)?;
        choice.prec_of = choice.prec_of.or(*prec_of);
        let Some(target) = units.target(&choice.body) else {
            ends.push((*var, choice));
            continue;
        };
        edges.push((*var, target, choice.weight));
        if seen.insert(target) {
            draft.reused.insert(target);
            pending.push((target, draft.choices(target).into_iter(), choice.prec_of));
        }
    }
    if edges.is_empty() {
        return Ok(());
    }
    // The total weight of the chains from the head to each variable.
    let mut chains = FxHashMap::from_iter([(head, Factor::ONE)]);
    edges.sort_by_key(|&(from, ..)| std::cmp::Reverse(ranks[from.index()]));
    for (from, to, weight) in edges {
        let chain = chains[&from].times(&weight)?;
        chains.insert(to, draft.sum(chains.get(&to).into_iter().chain([&chain]))?);
    }
    for (var, choice) in &mut ends {
        draft.scale(std::slice::from_mut(choice), &chains[var])?;
    }
    draft.keeps_counts = false;
    draft.set(head, ends.into_iter().map(|(_, choice)| choice).collect())
}

fn estimate(units: &Units<'_>, is_needed: &[bool], budget: &Budget) -> Result<Estimate, Stop> {
    let (grammar, mut productions, mut symbols) = (units.grammar, 0, 0);
    let mut last_head = vec![None; grammar.variable_count()];
    for head in grammar.variables().filter(|head| is_needed[head.index()]) {
        let mut pending = vec![head];
        while let Some(var) = pending.pop() {
            if last_head[var.index()].replace(head) == Some(head) {
                continue;
            }
            budget.spend(1 + grammar.productions_of(var).len() as u64)?;
            for production in grammar.productions_of(var) {
                match units.of(production) {
                    Some(target) => pending.push(target),
                    None => (productions, symbols) = (productions + 1, symbols + production.body.len()),
                }
            }
        }
    }
    Ok(Estimate::new(productions, symbols))
}

/// Removes `X -> X`. With weight w, going round it any number of times has weight 1 / (1 - w).
fn remove_loop(draft: &mut Draft<'_>, head: Var) -> Result<(), Refusal> {
    let mut choices = draft.choices(head);
    let Some(position) = choices.iter().position(|choice| choice.body == [Symbol::Var(head)]) else { return Ok(()) };
    let round = choices.remove(position);
    if draft.is_weighted && !choices.is_empty() {
        let rounds = round.weight.complement().and_then(|rest| rest.inverse());
        let rounds = rounds.ok_or_else(|| Refusal::InfiniteWeight(draft.origin_name(head)))?;
        draft.scale(&mut choices, &rounds)?;
    }
    draft.keeps_counts = false;
    draft.set(head, choices)
}
