//! The grammar whose trees are the proofs of one atom.

use cfg_lsp_grammar::{Budget, Builder, Grammar, Symbol, Term, Var};
use rustc_hash::FxHashMap;

use super::join::{Join, Start};
use super::model::Model;
use super::program::{Argument, Constant, Program, Rule};
use crate::asking::Failure;

const MOST_PRODUCTIONS: usize = 2_000_000;
const MOST_SYMBOLS: usize = 10_000_000;

pub(super) struct Proofs {
    /// Its variables and terminals are named as atoms.
    pub(super) grammar: Grammar,
    /// The rule instances that have the same head and body as an earlier one.
    pub(super) repeated: usize,
}

/// A predicate, and the number of a tuple in its relation.
pub(super) type GroundAtom = (usize, usize);

struct Symbols<'a> {
    program: &'a Program<'a>,
    model: &'a Model,
    builder: Builder,
    variables: FxHashMap<GroundAtom, Var>,
    terminals: FxHashMap<GroundAtom, Term>,
    /// The atom of each variable.
    atoms: Vec<GroundAtom>,
}

impl Symbols<'_> {
    fn variable(&mut self, atom @ (predicate, number): GroundAtom) -> Var {
        *self.variables.entry(atom).or_insert_with(|| {
            self.atoms.push(atom);
            self.builder
                .new_variable(self.program.atom_name(predicate, &self.model.relations[predicate].tuples[number]))
        })
    }

    fn terminal(&mut self, atom @ (predicate, number): GroundAtom) -> Symbol {
        Symbol::Term(*self.terminals.entry(atom).or_insert_with(|| {
            self.builder
                .new_terminal(self.program.atom_name(predicate, &self.model.relations[predicate].tuples[number]))
        }))
    }

    fn in_body(&mut self, atom: GroundAtom) -> Symbol {
        if self.program.predicates[atom.0].rules.is_empty() {
            self.terminal(atom)
        } else {
            Symbol::Var(self.variable(atom))
        }
    }
}

/// Works down from the goal, so that only the atoms in its proofs get productions.
pub(super) fn of(
    goal: GroundAtom,
    program: &Program<'_>,
    needed: &[usize],
    mut model: Model,
    budget: &Budget,
) -> Result<Proofs, Failure> {
    let mut joins: Vec<Vec<Join<'_>>> = program.predicates.iter().map(|_| Vec::new()).collect();
    for rule in needed.iter().flat_map(|&predicate| &program.predicates[predicate].rules) {
        let join = Join::plan(rule, Start::Head, &mut model.relations, budget)?;
        join.prepare(&mut model.relations, budget)?;
        joins[rule.head.predicate].push(join);
    }
    let (variables, terminals) = Default::default();
    let mut symbols =
        Symbols { program, model: &model, builder: Builder::default(), variables, terminals, atoms: Vec::new() };
    let start = symbols.variable(goal);
    let (mut next, mut repeated, mut size) = (0, 0, 0);
    let mut body = Vec::new();
    while let Some(&atom @ (predicate, number)) = symbols.atoms.get(next) {
        let head = Var::from_index(next);
        next += 1;
        if number < model.fact_counts[predicate] {
            let fact = symbols.terminal(atom);
            symbols.builder.add(head, &[fact], None);
        }
        for join in &joins[predicate] {
            budget.tick()?;
            let Some(bindings) = match_head(join.rule, &model.relations[predicate].tuples[number]) else { continue };
            let add_production = |_: &[Constant], chosen: &[usize]| {
                body.clear();
                body.extend(join.rule.body.iter().zip(chosen).map(|(atom, &at)| symbols.in_body((atom.predicate, at))));
                let (_, is_new) = symbols.builder.add(head, &body, None);
                repeated += usize::from(!is_new);
                size += body.len();
                if symbols.builder.production_count() > MOST_PRODUCTIONS {
                    return Err(super::too_large(MOST_PRODUCTIONS, "productions"));
                }
                if size > MOST_SYMBOLS { Err(super::too_large(MOST_SYMBOLS, "atoms in its bodies")) } else { Ok(()) }
            };
            join.run(&model.relations, bindings, |_| 0..usize::MAX, budget, add_production)?;
        }
    }
    Ok(Proofs { grammar: symbols.builder.finish(start), repeated })
}

/// Bindings that make the rule's head into `tuple`, if there are any.
fn match_head(rule: &Rule, tuple: &[Constant]) -> Option<Vec<Constant>> {
    let mut bindings = vec![0; rule.variables];
    for (argument, &constant) in rule.head.arguments.iter().zip(tuple) {
        if let Argument::Variable(variable) = *argument {
            bindings[variable] = constant;
        }
    }
    rule.head.tuple(&bindings).eq(tuple.iter().copied()).then_some(bindings)
}
