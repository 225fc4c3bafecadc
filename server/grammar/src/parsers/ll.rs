//! The LL(1) table, and left recursion.

use rustc_hash::FxHashMap;

use super::rules::Rules;
use super::sets::Sets;
use super::storage::{Bits, check_size};
use crate::{
    Budget, Builder, Components, Grammar, Helper, Operator, Production, ProductionId, Stop, Symbol, Var, nullable,
};

/// A row of the table: pairs of a terminal and the first item of a rule that it predicts, sorted.
pub(super) fn predictions(rules: &Rules, sets: &Sets, variable: u32, budget: &Budget) -> Result<Vec<(u32, u32)>, Stop> {
    let (mut row, mut ahead) = (Vec::new(), sets.first.scratch());
    for &item in rules.first_items.get(variable) {
        if let Some(terminal) = rules.next(item).filter(|&symbol| !rules.is_variable(symbol)) {
            row.push((terminal, item));
            continue;
        }
        ahead.fill(0);
        sets.add_first(rules.leading(item), &mut ahead);
        if rules.rest_is_nullable(item) {
            ahead.add(sets.follow(variable));
        }
        let before = row.len();
        row.extend(ahead.ones().map(|terminal| (terminal, item)));
        budget.spend(sets.first.effort() + (row.len() - before) as u64)?;
        check_size(size_of_val(row.as_slice()))?;
    }
    row.sort_unstable();
    Ok(row)
}

/// The grammar with each `α+` as `α α*`, and for each production that this adds, the one that it stands for.
///
/// `α+` is stored as `H → α | α H`, which would be a conflict that the author never wrote. Productions keep their
/// numbers, and words their numbers of trees.
pub(super) fn with_factored_repetitions(grammar: &Grammar) -> (Grammar, Vec<ProductionId>) {
    let is_plus = |&var: &Var| grammar.helper(var).is_some_and(|helper| helper.operator == Operator::Plus);
    let repetitions: Vec<Var> = grammar.variables().filter(is_plus).filter(|&var| grammar.is_defined(var)).collect();
    if repetitions.is_empty() {
        return (grammar.clone(), Vec::new());
    }
    let mut builder = Builder::with_symbols_of(grammar);
    let mut stars = FxHashMap::default();
    for &plus in &repetitions {
        let name = grammar.name(plus);
        let helper = Helper { owner: grammar.owner(plus), operator: Operator::Star };
        stars.insert(plus, builder.new_helper(format!("{}*", name.strip_suffix('+').unwrap_or(name)), helper));
    }
    for Production { head, body, .. } in grammar.productions() {
        match (stars.get(&head), body.strip_suffix(&[Symbol::Var(head)])) {
            (None, _) => builder.add(head, body, None),
            (Some(&star), None) => builder.add(head, &[body, &[Symbol::Var(star)]].concat(), None),
            (Some(&star), Some(inside)) => builder.add(star, &[inside, &[Symbol::Var(star)]].concat(), None),
        };
    }
    let mut origins = Vec::new();
    for plus in repetitions {
        builder.add(stars[&plus], &[], None);
        origins.extend(grammar.productions_of(plus).next().map(|production| production.id));
    }
    (builder.finish(grammar.start()), origins)
}

/// For each set of variables that begin with one another, the productions by which they do, also past nullable
/// symbols. A top-down parser never leaves them. All lists are in the order of writing.
pub fn left_recursions(grammar: &Grammar) -> Vec<Vec<ProductionId>> {
    let nullable = nullable(grammar);
    let corners = |production: Production<'_>| -> Vec<Var> {
        let mut open = true;
        let variables = production.body.iter().map_while(|symbol| symbol.as_var());
        variables.take_while(|var| std::mem::replace(&mut open, nullable[var.index()])).collect()
    };
    let components = Components::by_edges(grammar, corners);
    let mut cycles = vec![Vec::new(); components.iter().len()];
    for production in grammar.productions().filter(|production| components.is_recursive(production.head)) {
        if corners(production).into_iter().any(|corner| components.together(production.head, corner)) {
            cycles[components.number(production.head)].push(production.id);
        }
    }
    cycles.retain(|cycle| !cycle.is_empty());
    cycles.sort_unstable();
    cycles
}
