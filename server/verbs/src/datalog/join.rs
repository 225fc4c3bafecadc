//! Relations with hash indexes, and the joins that find a rule's instances in them.

use std::ops::Range;
use std::rc::Rc;

use cfg_lsp_grammar::{Budget, Stop};
use rustc_hash::FxHashMap;

use super::program::{Argument, Atom, Constant, Rule};

/// One predicate's tuples, numbered in the order in which they were added.
#[derive(Default)]
pub(super) struct Relation {
    pub(super) tuples: Vec<Rc<[Constant]>>,
    numbers: FxHashMap<Rc<[Constant]>, usize>,
    indexes: Vec<Index>,
}

struct Index {
    columns: Vec<usize>,
    /// For each value of the columns, the numbers of the tuples, in order.
    matches: FxHashMap<Box<[Constant]>, Vec<u32>>,
    /// The number of tuples taken in. An index is brought up to date only when a join needs it.
    covered: usize,
}

impl Relation {
    pub(super) fn insert(&mut self, tuple: Rc<[Constant]>) {
        if self.number(&tuple).is_none() {
            self.numbers.insert(tuple.clone(), self.tuples.len());
            self.tuples.push(tuple);
        }
    }

    pub(super) fn number(&self, tuple: &[Constant]) -> Option<usize> {
        self.numbers.get(tuple).copied()
    }

    fn index_on(&mut self, columns: Vec<usize>) -> usize {
        self.indexes.iter().position(|index| index.columns == columns).unwrap_or_else(|| {
            self.indexes.push(Index { columns, matches: FxHashMap::default(), covered: 0 });
            self.indexes.len() - 1
        })
    }

    fn update(&mut self, index: usize, budget: &Budget) -> Result<(), Stop> {
        let index = &mut self.indexes[index];
        while let Some(tuple) = self.tuples.get(index.covered) {
            budget.tick()?;
            let key = index.columns.iter().map(|&column| tuple[column]).collect();
            index.matches.entry(key).or_default().push(index.covered as u32);
            index.covered += 1;
        }
        Ok(())
    }
}

/// Where a join begins.
#[derive(Clone, Copy)]
pub(super) enum Start {
    /// With the head's variables known.
    Head,
    /// With the atom at this place in the body.
    Atom(usize),
}

/// An order in which to match a rule's body.
pub(super) struct Join<'r> {
    pub(super) rule: &'r Rule,
    steps: Vec<Step>,
}

struct Step {
    /// The place of the atom in the body.
    place: usize,
    index: usize,
    /// The columns that give a variable its value.
    binds: Vec<(usize, usize)>,
}

impl<'r> Join<'r> {
    /// After the start, takes next an atom that is fully known, or else the one with the most known arguments.
    pub(super) fn plan(
        rule: &'r Rule,
        start: Start,
        relations: &mut [Relation],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut bound = vec![false; rule.variables];
        let mut first = match start {
            Start::Head => {
                bind_all(&rule.head, &mut bound);
                None
            }
            Start::Atom(place) => Some(place),
        };
        let mut left: Vec<usize> = (0..rule.body.len()).collect();
        let mut steps = Vec::new();
        loop {
            budget.spend(1 + left.len() as u64)?;
            let selectivity = |&place: &usize| {
                let known = known_columns(&rule.body[place], &bound).count();
                (known == rule.body[place].arguments.len(), known)
            };
            let Some(place) = first.take().or_else(|| left.iter().rev().copied().max_by_key(selectivity)) else {
                return Ok(Self { rule, steps });
            };
            left.retain(|&other| other != place);
            let atom = &rule.body[place];
            let index = relations[atom.predicate].index_on(known_columns(atom, &bound).collect());
            steps.push(Step { place, index, binds: bind_all(atom, &mut bound) });
        }
    }

    /// Must come between adding tuples and the next [`Join::run`].
    pub(super) fn prepare(&self, relations: &mut [Relation], budget: &Budget) -> Result<(), Stop> {
        self.steps
            .iter()
            .try_for_each(|step| relations[self.rule.body[step.place].predicate].update(step.index, budget))
    }

    /// Gives `found` each instance: its bindings, and the number of the tuple at each place of the body.
    ///
    /// The atom at a place is matched only with the tuples whose numbers are in `window(place)`.
    pub(super) fn run<E: From<Stop>>(
        &self,
        relations: &[Relation],
        mut bindings: Vec<Constant>,
        window: impl Fn(usize) -> Range<usize>,
        budget: &Budget,
        mut found: impl FnMut(&[Constant], &[usize]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut key = Vec::new();
        let mut candidates = |step: &Step, bindings: &[Constant]| {
            let atom = &self.rule.body[step.place];
            let index = &relations[atom.predicate].indexes[step.index];
            key.clear();
            key.extend(index.columns.iter().map(|&column| atom.arguments[column].value(bindings)));
            let numbers = index.matches.get(&key[..]).map_or(&[][..], Vec::as_slice);
            let position = |limit: usize| numbers.partition_point(|&number| (number as usize) < limit);
            let Range { start, end } = window(step.place);
            numbers[position(start)..position(end)].iter()
        };
        let mut chosen = vec![0; self.steps.len()];
        let mut stack = vec![candidates(&self.steps[0], &bindings)];
        while let Some(top) = stack.last_mut() {
            budget.tick()?;
            let Some(&number) = top.next() else {
                stack.pop();
                continue;
            };
            let step = &self.steps[stack.len() - 1];
            let atom = &self.rule.body[step.place];
            let tuple = &relations[atom.predicate].tuples[number as usize];
            step.binds.iter().for_each(|&(column, variable)| bindings[variable] = tuple[column]);
            // A variable that occurs twice in the atom may have met two different constants.
            if !atom.tuple(&bindings).eq(tuple.iter().copied()) {
                continue;
            }
            chosen[step.place] = number as usize;
            match self.steps.get(stack.len()) {
                Some(next) => stack.push(candidates(next, &bindings)),
                None => found(&bindings, &chosen)?,
            }
        }
        Ok(())
    }
}

fn known_columns<'a>(atom: &'a Atom, bound: &'a [bool]) -> impl Iterator<Item = usize> + 'a {
    (0..atom.arguments.len()).filter(|&column| match atom.arguments[column] {
        Argument::Constant(_) => true,
        Argument::Variable(variable) => bound[variable],
    })
}

/// Marks the atom's variables as bound, and lists the first column of each that was not.
fn bind_all(atom: &Atom, bound: &mut [bool]) -> Vec<(usize, usize)> {
    let newly_bound = |(column, argument): (usize, &Argument)| match *argument {
        Argument::Variable(variable) if !std::mem::replace(&mut bound[variable], true) => Some((column, variable)),
        _ => None,
    };
    atom.arguments.iter().enumerate().filter_map(newly_bound).collect()
}
