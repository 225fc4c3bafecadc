//! Removes empty productions. If the start derives the empty word, it alone keeps one, and no body uses it.

use rustc_hash::FxHashMap;

use super::size::{self, Estimate};
use super::substitute::product;
use super::{Choice, Context, Draft, Factor, Purpose, Refusal, prune};
use crate::{Budget, Components, Grammar, Production, Stop, Symbol, Var, nullable};

/// Whether the author wrote an empty production that can go.
pub fn applies(grammar: &Grammar) -> bool {
    let is_needed = |head: Var| head == grammar.start() && grammar.uses_of(head).len() == 0;
    grammar.productions().any(|p| p.body.is_empty() && grammar.helper(p.head).is_none() && !is_needed(p.head))
}

pub fn remove(draft: &mut Draft<'_>) -> Result<(), Refusal> {
    let grammar = draft.grammar()?;
    let vanishing = weights_of_the_empty_word(draft, &grammar)?;
    if vanishing.iter().all(Option::is_none) {
        return Ok(());
    }
    draft.keeps_counts = false;
    draft.reused.extend(grammar.variables());
    let (start, is_start_used) = (draft.start, grammar.uses_of(draft.start).len() > 0);
    // A variable's weights are divided by the share of its other words, so that probabilities still sum to one.
    let share = |var: Var| {
        let vanishes = vanishing[var.index()].as_ref().filter(|_| var != start || is_start_used);
        vanishes.and_then(Factor::complement).unwrap_or_default()
    };
    let solid = may_have_terminals(&grammar, &draft.context);
    let options: Vec<Option<Vec<Choice>>> = grammar
        .variables()
        .zip(&vanishing)
        .map(|(var, weight)| {
            let gone = Choice::new([], weight.clone()?);
            let kept = solid[var.index()].then(|| Choice::new([Symbol::Var(var)], share(var)));
            Some(kept.into_iter().chain([gone]).collect())
        })
        .collect();
    let options_of = |symbol: Symbol| options[symbol.as_var()?.index()].as_deref();
    let rewritten = grammar.variables().try_for_each(|var| {
        let mut choices = product(draft, &draft.choices(var), options_of)?;
        let keeps_empty = var == start && !is_start_used;
        // Without weights, X -> X adds nothing.
        let is_loop = |choice: &Choice| !draft.is_weighted && choice.body == [Symbol::Var(var)];
        choices.retain(|choice| (keeps_empty || !choice.body.is_empty()) && !is_loop(choice));
        draft.scale(&mut choices, &share(var).inverse().unwrap_or_default())?;
        draft.set(var, choices)
    });
    size::if_too_large(rewritten, draft.budget, |budget| {
        estimate(&grammar, |symbol| options_of(symbol).map_or(0, <[Choice]>::len), budget)
    })?;
    if let Some(options) = options_of(Symbol::Var(start)).filter(|_| is_start_used) {
        draft.start = draft.new_variable(start, Purpose::Start);
        draft.set(draft.start, options.to_vec())?;
    }
    prune::leftovers(draft)
}

/// False for the variables that surely derive the empty word alone, and so need not be tried in any body.
pub fn may_have_terminals(grammar: &Grammar, context: &Context) -> Vec<bool> {
    let unknown = grammar.variables().filter(|var| !grammar.is_defined(*var) || context.damaged.contains(var));
    let direct = grammar.productions().filter(|p| p.terminals().next().is_some()).map(|p| p.head);
    let (mut pending, mut found): (Vec<Var>, _) =
        (unknown.chain(direct).collect(), vec![false; grammar.variable_count()]);
    while let Some(var) = pending.pop() {
        if !std::mem::replace(&mut found[var.index()], true) {
            pending.extend(grammar.uses_of(var).map(|user| user.head));
        }
    }
    found
}

/// Counts the distinct bodies that each production gives. A symbol has no options, or one (it goes), or two.
fn estimate(grammar: &Grammar, options: impl Fn(Symbol) -> usize, budget: &Budget) -> Result<Estimate, Stop> {
    let mut total = Estimate::default();
    for production in grammar.productions() {
        let (mut bodies, mut ending_in) = (Estimate::body(0), FxHashMap::<Symbol, Estimate>::default());
        for &symbol in production.body.iter().filter(|&&symbol| options(symbol) != 1) {
            budget.spend(bodies.steps())?;
            let longer = bodies.then(&Estimate::body(1));
            if options(symbol) == 0 {
                (bodies, ending_in) = (longer, FxHashMap::default());
            } else {
                bodies.add(&longer);
                bodies.subtract(&ending_in.insert(symbol, longer).unwrap_or_default());
            }
        }
        total.add(&bodies);
    }
    Ok(total)
}

/// For each nullable variable, the total weight of its trees with no terminal.
fn weights_of_the_empty_word(draft: &Draft<'_>, grammar: &Grammar) -> Result<Vec<Option<Factor>>, Refusal> {
    let nullable = nullable(grammar);
    let mut weights: Vec<Option<Factor>> = nullable.iter().map(|&is| is.then_some(Factor::ONE)).collect();
    if !draft.is_weighted {
        return Ok(weights);
    }
    let vanishes = |p: Production<'_>| p.body.iter().all(|symbol| symbol.as_var().is_some_and(|v| nullable[v.index()]));
    let vanishing = grammar.filtered(vanishes);
    let components = Components::of(&vanishing);
    for &var in components.iter().flatten().filter(|var| nullable[var.index()]) {
        if components.is_recursive(var) {
            return Err(Refusal::EndlesslyEmpty(draft.origin_name(var)));
        }
        let mut terms = Vec::new();
        for production in vanishing.productions_of(var) {
            draft.budget.spend(size::ARITHMETIC_STEPS * production.body.len() as u64)?;
            let mut children = production.children().filter_map(|child| weights[child.index()].as_ref());
            terms.push(children.try_fold(Factor::of(production.weight), |term, child| term.times(child))?);
        }
        weights[var.index()] = Some(draft.sum(&terms)?);
    }
    Ok(weights)
}
