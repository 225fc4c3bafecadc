//! A grammar being changed: the original, overlaid with the variables whose alternatives differ.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use rustc_hash::{FxHashMap, FxHashSet};

use super::size::{ARITHMETIC_STEPS, Tally};
use super::{Choice, Factor, Refusal};
use crate::{Budget, Builder, Grammar, Production, ProductionId, Symbol, Term, Var};

/// What a grammar's text says besides its productions. A bare grammar has none of it.
#[derive(Clone, Debug, Default)]
pub struct Context {
    /// Variables with an alternative that could not be read. They cannot be replaced, and may have a word.
    pub damaged: FxHashSet<Var>,
    /// Variables whose rules stay even if nothing uses them, since mended text may.
    pub spared: Vec<Var>,
    /// The productions that have a `%prec`.
    pub with_prec: FxHashSet<ProductionId>,
}

/// What a new variable is for, which decides its name.
#[derive(Clone, Debug)]
pub enum Purpose {
    /// What follows a prefix: `E'` where the file is written so, else `expr_rest`.
    Rest,
    /// The parent's name with this suffix.
    Part(&'static str),
    Start,
    Terminal(Term),
    Named(String),
}

#[derive(Clone, Debug)]
pub struct Fresh {
    pub purpose: Purpose,
    /// The original variable that it is named after and written below.
    pub parent: Var,
}

#[derive(Clone)]
pub struct Draft<'a> {
    base: &'a Grammar,
    pub budget: &'a Budget,
    pub context: Context,
    pub is_weighted: bool,
    pub start: Var,
    /// Cleared once two alternatives have coincided, or trees have been dropped in another way.
    pub keeps_counts: bool,
    /// The variables whose alternatives may have been copied, whole or in part, into further ones.
    pub reused: FxHashSet<Var>,
    changed: BTreeMap<Var, Vec<Choice>>,
    fresh: BTreeMap<Var, Fresh>,
    new_terminals: Vec<String>,
    variable_count: usize,
    size: Tally,
}

impl<'a> Draft<'a> {
    pub fn new(base: &'a Grammar, context: Context, budget: &'a Budget) -> Self {
        Self {
            base,
            budget,
            context,
            is_weighted: base.is_weighted(),
            start: base.start(),
            keeps_counts: true,
            reused: FxHashSet::default(),
            changed: BTreeMap::new(),
            fresh: BTreeMap::new(),
            new_terminals: Vec::new(),
            variable_count: base.variable_count(),
            size: Tally::default(),
        }
    }

    /// The grammar before any change.
    pub fn base(&self) -> &'a Grammar {
        self.base
    }

    /// The variables whose alternatives differ from the original's.
    pub fn changed(&self) -> &BTreeMap<Var, Vec<Choice>> {
        &self.changed
    }

    /// New variables, and the EBNF constructs that get a name.
    pub fn fresh(&self) -> &BTreeMap<Var, Fresh> {
        &self.fresh
    }

    /// They are numbered after the original's.
    pub fn new_terminals(&self) -> &[String] {
        &self.new_terminals
    }

    pub fn variables(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.variable_count).map(Var::from_index)
    }

    pub fn is_original(&self, var: Var) -> bool {
        var.index() < self.base().variable_count()
    }

    /// Whether the variable is an EBNF construct that is still written in place.
    pub fn is_construct(&self, var: Var) -> bool {
        self.is_original(var) && self.base().helper(var).is_some() && !self.fresh.contains_key(&var)
    }

    /// The original named variable that a variable is or comes from.
    pub fn origin(&self, var: Var) -> Var {
        self.fresh.get(&var).map_or_else(|| self.base().owner(var), |fresh| fresh.parent)
    }

    pub(super) fn origin_name(&self, var: Var) -> String {
        self.base.name(self.origin(var)).into()
    }

    pub fn choices(&self, var: Var) -> Vec<Choice> {
        match self.changed.get(&var) {
            Some(choices) => choices.clone(),
            None => {
                let choice = |p: Production<'_>| Choice {
                    prec_of: self.context.with_prec.get(&p.id).copied(),
                    ..Choice::new(p.body, Factor::of(p.weight))
                };
                self.base.productions_of(var).map(choice).collect()
            }
        }
    }

    pub fn new_variable(&mut self, parent: Var, purpose: Purpose) -> Var {
        let var = Var::from_index(self.variable_count);
        self.variable_count += 1;
        self.fresh.insert(var, Fresh { purpose, parent: self.origin(parent) });
        self.changed.insert(var, Vec::new());
        var
    }

    /// The terminal of this name, which is added if the grammar has none.
    pub fn terminal(&mut self, name: &str) -> Symbol {
        Symbol::Term(self.base().find_terminal(name).unwrap_or_else(|| {
            self.new_terminals.push(name.into());
            Term::from_index(self.base().terminal_count() + self.new_terminals.len() - 1)
        }))
    }

    /// Gives an EBNF construct a name and a rule of its own.
    pub fn name_construct(&mut self, var: Var) {
        let Some(helper) = self.is_construct(var).then(|| self.base().helper(var)).flatten() else { return };
        self.fresh.insert(var, Fresh { purpose: Purpose::Part(helper.operator.suffix()), parent: helper.owner });
    }

    /// Replaces a variable's alternatives. An EBNF construct that changes gets a name.
    pub fn set(&mut self, var: Var, choices: Vec<Choice>) -> Result<(), Refusal> {
        if self.set_in_place(var, choices)? {
            self.name_construct(var);
        }
        Ok(())
    }

    /// Like [`Self::set`], for a change that leaves an EBNF construct of the same form. Tells whether it is one.
    pub fn set_in_place(&mut self, var: Var, choices: Vec<Choice>) -> Result<bool, Refusal> {
        let choices = self.distinct(choices)?;
        if !self.changed.contains_key(&var) && choices == self.choices(var) {
            return Ok(false);
        }
        let mut size = self.size_apart_from([var]);
        choices.iter().try_for_each(|choice| size.add(choice, self.budget))?;
        self.size = size;
        self.changed.insert(var, choices);
        Ok(true)
    }

    /// That of the changed rules, but for these.
    pub(super) fn size_apart_from(&self, variables: impl IntoIterator<Item = Var>) -> Tally {
        let mut size = self.size;
        variables.into_iter().filter_map(|var| self.changed.get(&var)).flatten().for_each(|old| size.remove(old));
        size
    }

    /// Productions are a set: alternatives that coincide become one, and their weights add.
    pub(super) fn distinct(&mut self, choices: Vec<Choice>) -> Result<Vec<Choice>, Refusal> {
        let mut positions = FxHashMap::<&[Symbol], usize>::default();
        let mut kept: Vec<Choice> = Vec::with_capacity(choices.len());
        for choice in &choices {
            self.budget.tick()?;
            match positions.entry(&choice.body) {
                Entry::Vacant(slot) => {
                    slot.insert(kept.len());
                    kept.push(choice.clone());
                }
                Entry::Occupied(slot) => {
                    self.keeps_counts = false;
                    kept[*slot.get()].weight = self.sum([&kept[*slot.get()].weight, &choice.weight])?;
                }
            }
        }
        Ok(kept)
    }

    /// The sum of some weights; one if there are none, or the grammar has no weights.
    pub fn sum<'w>(&self, weights: impl IntoIterator<Item = &'w Factor>) -> Result<Factor, Refusal> {
        let mut weights = weights.into_iter().filter(|_| self.is_weighted);
        let first = weights.next().cloned().unwrap_or_default();
        weights.try_fold(first, |sum, weight| {
            self.budget.spend(ARITHMETIC_STEPS)?;
            sum.plus(weight)
        })
    }

    /// Divides the weights by their sum, unless that is zero, and returns what they were divided by.
    pub fn normalise(&self, choices: &mut [Choice]) -> Result<Factor, Refusal> {
        let sum = self.sum(choices.iter().map(|choice| &choice.weight))?;
        let Some(inverse) = sum.inverse() else { return Ok(Factor::ONE) };
        self.scale(choices, &inverse)?;
        Ok(sum)
    }

    pub(super) fn scale(&self, choices: &mut [Choice], factor: &Factor) -> Result<(), Refusal> {
        for choice in choices.iter_mut().filter(|_| *factor != Factor::ONE) {
            self.budget.spend(ARITHMETIC_STEPS)?;
            choice.weight = choice.weight.times(factor)?;
        }
        Ok(())
    }

    /// Replaces the weight of each changed alternative, as by one that can be written.
    pub fn round_weights(&mut self, round: impl Fn(&Factor) -> Factor) -> Result<(), Refusal> {
        for choice in self.changed.values_mut().flatten().filter(|choice| choice.weight != Factor::ONE) {
            self.budget.spend(ARITHMETIC_STEPS)?;
            choice.weight = round(&choice.weight);
        }
        Ok(())
    }

    /// The grammar as it is now, for analysis. New variables have no names yet.
    pub fn grammar(&self) -> Result<Grammar, Refusal> {
        self.named_grammar(&FxHashMap::default())
    }

    pub fn named_grammar(&self, names: &FxHashMap<Var, String>) -> Result<Grammar, Refusal> {
        let (base, mut builder) =
            (self.base(), Builder::with_capacity(self.base.production_count() + self.size.productions));
        for var in self.variables() {
            match (self.fresh.contains_key(&var), self.is_original(var).then(|| base.helper(var)).flatten()) {
                (true, _) => builder.new_variable(names.get(&var).map_or("", String::as_str)),
                (false, Some(helper)) => builder.new_helper(base.name(var), helper),
                (false, None) => builder.new_variable(base.name(var)),
            };
            for choice in self.choices(var) {
                self.budget.spend(1 + choice.body.len() as u64)?;
                builder.add(var, &choice.body, choice.weight.weight());
            }
        }
        let terminals = base.terminals().map(|term| base.terminal_name(term));
        for name in terminals.chain(self.new_terminals.iter().map(String::as_str)) {
            builder.new_terminal(name);
        }
        for term in base.terminals() {
            builder.set_quotes(term, base.quotes(term));
            base.class(term).into_iter().for_each(|class| builder.set_class(term, class.clone()));
        }
        if base.describes_characters() {
            builder.describe_characters();
        }
        self.budget.check()?;
        let grammar = builder.finish(self.start);
        self.budget.check()?;
        Ok(grammar)
    }
}
