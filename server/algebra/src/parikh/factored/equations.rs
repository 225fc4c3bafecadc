//! Named series with their definitions, and the arithmetic that makes new ones.

use std::collections::BTreeMap;
use std::num::NonZeroU64;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

use cfg_lsp_grammar::{Budget, Builder, Components, Grammar, Stop, Symbol, Var};
use rustc_hash::FxHashMap;

use super::{Effort, Role};
use crate::parikh::{Letters, Projection, WeightedSet};

/// A letter of the projection, or a name: first the variables, and then what solving adds.
pub(super) type Id = usize;

/// A polynomial in the members of a component: for each product of them, the terms of its coefficient.
pub(super) type Row = BTreeMap<Letters, Vec<WeightedSet>>;

/// A longer product gets a name. Else the products along a chain would take space quadratic in it.
const LONGEST_PRODUCT: u64 = 8;

pub(super) struct Definition {
    pub(super) variable: Var,
    pub(super) role: Role,
    /// No name that is still in a cycle stands in a period.
    pub(super) terms: Vec<WeightedSet>,
    /// Whether the start's form leads to it.
    pub(super) is_needed: bool,
    /// Whether it is out of reach. Its terms then only list the names below it.
    pub(super) is_missing: bool,
}

pub(super) struct Component {
    /// Sorted.
    pub(super) members: Vec<Id>,
    pub(super) is_recursive: bool,
}

pub(super) struct Equations<'b> {
    pub(super) k: NonZeroU64,
    pub(super) budget: &'b Budget,
    /// What is left of it.
    pub(super) effort: Effort,
    /// The number of ids that are letters. Their definitions are empty.
    pub(super) letters: usize,
    pub(super) start: Id,
    definitions: Vec<Definition>,
}

impl Index<Id> for Equations<'_> {
    type Output = Definition;

    fn index(&self, id: Id) -> &Definition {
        &self.definitions[id]
    }
}

impl IndexMut<Id> for Equations<'_> {
    fn index_mut(&mut self, id: Id) -> &mut Definition {
        &mut self.definitions[id]
    }
}

impl<'b> Equations<'b> {
    pub(super) fn new(
        reduced: &Grammar,
        projection: &Projection,
        k: NonZeroU64,
        effort: Effort,
        budget: &'b Budget,
    ) -> Result<Self, Stop> {
        let letters = reduced.terminals().filter_map(|term| projection.letter(term)).max().map_or(0, |last| last + 1);
        let start = letters + reduced.start().index();
        let mut equations = Self { k, budget, effort, letters, start, definitions: Vec::new() };
        (0..letters).for_each(|_| _ = equations.define(reduced.start(), Role::Whole, Vec::new()));
        let id = |symbol: &Symbol| match *symbol {
            Symbol::Term(term) => projection.letter(term),
            Symbol::Var(var) => Some(letters + var.index()),
        };
        for var in reduced.variables() {
            let mut terms = Vec::new();
            for production in reduced.productions_of(var) {
                budget.spend(4 + production.body.len() as u64)?;
                terms.push(monomial(1, production.body.iter().filter_map(id).map(|id| (id, 1))));
            }
            let role = if reduced.helper(var).is_some() && var != reduced.start() { Role::Part } else { Role::Whole };
            equations.define(reduced.owner(var), role, equations.merged(terms));
        }
        Ok(equations)
    }

    pub(super) fn len(&self) -> usize {
        self.definitions.len()
    }

    pub(super) fn define(&mut self, variable: Var, role: Role, terms: Vec<WeightedSet>) -> Id {
        self.definitions.push(Definition { variable, role, terms, is_needed: false, is_missing: false });
        self.definitions.len() - 1
    }

    /// A new name for a part of `owner`'s series.
    pub(super) fn define_part(&mut self, owner: Id, terms: Vec<WeightedSet>) -> Id {
        let role = if self[owner].role == Role::Level { Role::Level } else { Role::Part };
        self.define(self[owner].variable, role, terms)
    }

    /// Drops the names that a method made before it failed.
    pub(super) fn forget_from(&mut self, first: Id) {
        self.definitions.truncate(first);
    }

    /// Marks a component as out of reach. Its first needed member keeps the names below it in use.
    pub(super) fn give_up(&mut self, members: &[Id]) {
        let mut below = Vec::new();
        for &id in members {
            below.extend(std::mem::take(&mut self[id].terms).iter().flat_map(names_in));
            self[id].is_missing = true;
        }
        below.retain(|id| *id >= self.letters && members.binary_search(id).is_err());
        if let Some(&first) = members.iter().find(|&&id| self[id].is_needed) {
            self[first].terms = self.merged(below.into_iter().map(single).collect());
        }
    }

    /// Counts new terms against the effort.
    pub(super) fn make_room(&mut self, terms: usize) -> Result<(), Stop> {
        self.effort.terms = self.effort.terms.checked_sub(terms).ok_or(Stop::Size)?;
        self.budget.spend(8 * terms as u64)
    }

    /// The same sum with equal sets added up, in the order of their first copies.
    pub(super) fn merged(&self, terms: Vec<WeightedSet>) -> Vec<WeightedSet> {
        if terms.len() <= 1 {
            return terms;
        }
        let (mut first_copies, mut weights) = (FxHashMap::default(), vec![0u64; terms.len()]);
        for (place, term) in terms.iter().enumerate() {
            let first = *first_copies.entry((&term.base, &term.periods)).or_insert(place);
            weights[first] = weights[first].saturating_add(term.weight).min(self.k.get());
        }
        let kept = terms.into_iter().zip(weights).filter(|&(_, weight)| weight > 0);
        kept.map(|(term, weight)| WeightedSet { weight, ..term }).collect()
    }

    /// The product of two terms without periods.
    pub(super) fn times(&self, left: &WeightedSet, right: &WeightedSet) -> WeightedSet {
        let weight = left.weight.saturating_mul(right.weight).min(self.k.get());
        monomial(weight, left.base.iter().chain(&right.base).copied())
    }

    /// A sum as one short term without periods, through a new name if it takes one.
    pub(super) fn as_factor(&mut self, owner: Id, terms: Vec<WeightedSet>) -> WeightedSet {
        let mut terms = self.merged(terms);
        match &terms[..] {
            [only] if only.periods.is_empty() && degree(&only.base) <= LONGEST_PRODUCT => terms.remove(0),
            _ => single(self.define_part(owner, terms)),
        }
    }

    /// The star of a sum, as a term without periods.
    pub(super) fn star(&mut self, owner: Id, terms: Vec<WeightedSet>) -> WeightedSet {
        let period = single(self.define_part(owner, self.merged(terms))).base;
        single(self.define_part(owner, vec![WeightedSet { weight: 1, base: Vec::new(), periods: vec![period] }]))
    }

    /// A member's definition, with the terms that have the same members in them brought together.
    pub(super) fn row(&self, id: Id, members: &[Id]) -> Result<Row, Stop> {
        let mut row = Row::new();
        for term in &self[id].terms {
            self.budget.spend(4 + term.base.len() as u64)?;
            let (inner, base) = term.base.iter().partition(|(id, _)| members.binary_search(id).is_ok());
            row.entry(inner).or_default().push(WeightedSet { base, ..term.clone() });
        }
        Ok(row)
    }

    /// Whether no term of a member has two members in it.
    pub(super) fn is_linear(&self, members: &[Id]) -> bool {
        let is_member = |entry: &&(Id, u64)| members.binary_search(&entry.0).is_ok();
        let mut terms = members.iter().flat_map(|&id| &self[id].terms);
        terms.all(|term| degree(term.base.iter().filter(is_member)) <= 1)
    }

    /// The largest component that is not linear once the `solved` members count as letters.
    pub(super) fn largest_branching(&self, members: &[Id], solved: &[Id]) -> Result<Option<Vec<Id>>, Stop> {
        let others: Vec<Id> = members.iter().copied().filter(|id| !solved.contains(id)).collect();
        let components = self.components(&others)?.into_iter().map(|component| component.members);
        Ok(components.filter(|members| !self.is_linear(members)).max_by_key(Vec::len))
    }

    /// A grammar with a variable for each of the sorted `ids`, and a production with those in each of its terms.
    pub(super) fn skeleton(&self, ids: &[Id]) -> Result<Grammar, Stop> {
        let (mut builder, unnamed, mut body) = (Builder::default(), Arc::<str>::from(""), Vec::new());
        let vars: Vec<Var> = ids.iter().map(|_| builder.new_variable(unnamed.clone())).collect();
        for (&id, &head) in ids.iter().zip(&vars) {
            for term in &self[id].terms {
                self.budget.spend(2 + term.base.len() as u64)?;
                body.clear();
                body.extend(names_in(term).filter_map(|name| Some(Symbol::Var(vars[ids.binary_search(&name).ok()?]))));
                builder.add(head, &body, None);
            }
        }
        Ok(builder.finish(Var::from_index(0)))
    }

    /// The strongly connected components among the sorted `ids`, lowest first.
    pub(super) fn components(&self, ids: &[Id]) -> Result<Vec<Component>, Stop> {
        let components = Components::of(&self.skeleton(ids)?);
        let component = |vars: &[Var]| Component {
            members: vars.iter().map(|var| ids[var.index()]).collect(),
            is_recursive: components.is_recursive(vars[0]),
        };
        Ok(components.iter().map(component).collect())
    }
}

/// Adds up the powers of each name.
pub(super) fn product(powers: impl IntoIterator<Item = (Id, u64)>) -> Letters {
    let mut powers: Letters = powers.into_iter().collect();
    powers.sort_unstable();
    powers.dedup_by(|next, kept| {
        let same = next.0 == kept.0;
        if same {
            kept.1 = kept.1.saturating_add(next.1);
        }
        same
    });
    powers
}

pub(super) fn monomial(weight: u64, powers: impl IntoIterator<Item = (Id, u64)>) -> WeightedSet {
    WeightedSet { weight, base: product(powers), periods: Vec::new() }
}

pub(super) fn single(id: Id) -> WeightedSet {
    monomial(1, [(id, 1)])
}

pub(super) fn degree<'a>(powers: impl IntoIterator<Item = &'a (Id, u64)>) -> u64 {
    powers.into_iter().fold(0, |sum, &(_, power)| sum.saturating_add(power))
}

/// Each name as often as its power.
pub(super) fn factors(powers: &Letters) -> impl Iterator<Item = Id> {
    powers.iter().flat_map(|&(id, power)| std::iter::repeat_n(id, power as usize))
}

/// The letters and names of a term, once for each vector that they stand in.
pub(super) fn names_in(term: &WeightedSet) -> impl Iterator<Item = Id> {
    term.base.iter().chain(term.periods.iter().flatten()).map(|&(id, _)| id)
}
