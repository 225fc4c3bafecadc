//! The atoms that a program derives, by semi-naive evaluation.

use std::collections::VecDeque;
use std::rc::Rc;

use cfg_lsp_grammar::Budget;
use rustc_hash::FxHashSet;

use super::join::{Join, Relation, Start};
use super::program::{Constant, Program};
use crate::asking::Failure;
use crate::show::display::thousands;

const MOST_ATOMS: usize = 2_000_000;
/// Instances that derive nothing new take no room, so they need a limit of their own.
const MOST_INSTANCES: usize = 200_000_000;

pub(super) struct Model {
    /// By predicate, with the facts first.
    pub(super) relations: Vec<Relation>,
    pub(super) fact_counts: Vec<usize>,
}

/// Derives every atom of the `needed` predicates, meeting each instance of a rule once.
pub(super) fn derive(program: &Program<'_>, needed: &[usize], budget: &Budget) -> Result<Model, Failure> {
    let mut relations: Vec<Relation> = program.predicates.iter().map(|_| Relation::default()).collect();
    let mut joins_from: Vec<Vec<(usize, Join<'_>)>> = relations.iter().map(|_| Vec::new()).collect();
    for &predicate in needed {
        for fact in &program.predicates[predicate].facts {
            budget.tick()?;
            relations[predicate].insert(fact.tuple(&[]).collect());
        }
        for rule in &program.predicates[predicate].rules {
            for (place, atom) in rule.body.iter().enumerate() {
                joins_from[atom.predicate].push((place, Join::plan(rule, Start::Atom(place), &mut relations, budget)?));
            }
        }
    }
    let fact_counts: Vec<usize> = relations.iter().map(|relation| relation.tuples.len()).collect();

    let (mut atoms, mut instances) = (fact_counts.iter().sum::<usize>(), 0);
    // For each predicate, how many of its tuples have been joined with one another and the other predicates'.
    let mut joined = vec![0; relations.len()];
    let mut pending: VecDeque<usize> = needed.iter().copied().collect();
    let mut tuple = Vec::new();
    while let Some(predicate) = pending.pop_front() {
        let fresh = joined[predicate]..relations[predicate].tuples.len();
        if fresh.is_empty() {
            continue;
        }
        budget.progress(|| format!("{} atoms derived", thousands(atoms)));
        for (first, join) in &joins_from[predicate] {
            let (rule, head) = (join.rule, join.rule.head.predicate);
            let window = |place: usize| match rule.body[place].predicate {
                _ if place == *first => fresh.clone(),
                other if other == predicate && place > *first => 0..fresh.end,
                other => 0..joined[other],
            };
            let mut derived: FxHashSet<Rc<[Constant]>> = FxHashSet::default();
            join.prepare(&mut relations, budget)?;
            join.run(&relations, vec![0; rule.variables], window, budget, |bindings, _| {
                tuple.clear();
                tuple.extend(rule.head.tuple(bindings));
                if relations[head].number(&tuple).is_none() && !derived.contains(&tuple[..]) {
                    derived.insert(tuple[..].into());
                    atoms += 1;
                }
                instances += 1;
                within_limits(atoms, instances)
            })?;
            if !derived.is_empty() {
                pending.push_back(head);
            }
            let mut derived: Vec<_> = derived.into_iter().collect();
            derived.sort_unstable();
            for tuple in derived {
                budget.tick()?;
                relations[head].insert(tuple);
            }
        }
        joined[predicate] = fresh.end;
    }
    Ok(Model { relations, fact_counts })
}

fn within_limits(atoms: usize, instances: usize) -> Result<(), Failure> {
    if atoms > MOST_ATOMS {
        Err(super::too_large(MOST_ATOMS, "true atoms"))
    } else if instances > MOST_INSTANCES {
        Err(super::too_large(MOST_INSTANCES, "rule instances"))
    } else {
        Ok(())
    }
}
