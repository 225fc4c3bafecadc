//! A grammar being changed: the file's own, overlaid with the variables whose alternatives differ.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use cfg_lsp_grammar::unfold::{MAX_PRODUCTIONS, MAX_SYMBOLS};
use cfg_lsp_grammar::{Budget, Builder, Grammar, Production, ProductionId, Symbol, Term, Var};
use cfg_lsp_syntax::Source;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Factor;
use crate::display::thousands;
use crate::verbs::Failure;

/// What a sum or product of exact weights counts as.
pub(super) const ARITHMETIC_STEPS: u64 = 64;

/// One alternative of a variable.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Choice {
    pub(crate) body: Vec<Symbol>,
    pub(crate) weight: Factor,
}

impl Choice {
    pub(crate) fn new(body: impl Into<Vec<Symbol>>, weight: Factor) -> Self {
        Self { body: body.into(), weight }
    }

    pub(crate) fn of(production: Production<'_>) -> Self {
        Self::new(production.body, Factor::of(production.weight))
    }

    pub(crate) fn first_var(&self) -> Option<Var> {
        self.body.first()?.as_var()
    }

    /// This, followed by more symbols, with the product of the weights.
    pub(crate) fn then(&self, rest: &[Symbol], weight: &Factor) -> Result<Self, Failure> {
        Ok(Self::new([&self.body, rest].concat(), self.weight.times(weight)?))
    }
}

/// What a new variable is for, which decides its name.
#[derive(Clone, Debug)]
pub(crate) enum Purpose {
    /// What follows a prefix: `E'` where the file is written so, else `expr_rest`.
    Rest,
    /// The parent's name with this suffix.
    Part(&'static str),
    Start,
    Terminal(Term),
    Named(String),
}

#[derive(Clone, Debug)]
pub(crate) struct Fresh {
    pub(crate) purpose: Purpose,
    /// The variable of the file that it is named after and written below.
    pub(crate) parent: Var,
}

pub(crate) struct Draft<'a> {
    pub(crate) source: &'a Source,
    pub(crate) budget: &'a Budget,
    pub(crate) is_weighted: bool,
    pub(crate) start: Var,
    /// Cleared once two alternatives have coincided, or trees have been dropped in another way.
    pub(crate) keeps_counts: bool,
    /// Productions to be written once, however often they are now.
    pub(crate) deduplicated: FxHashSet<ProductionId>,
    /// A setting for a comment at the top of the file.
    pub(crate) setting: Option<(&'static str, &'static str)>,
    pub(super) changed: BTreeMap<Var, Vec<Choice>>,
    /// New variables, and the EBNF constructs that get a name.
    pub(super) fresh: BTreeMap<Var, Fresh>,
    pub(super) new_terminals: Vec<String>,
    variable_count: usize,
    size: Size,
}

/// A running count of what is being built, which fails past the limits.
#[derive(Clone, Copy, Default)]
pub(crate) struct Size {
    productions: usize,
    symbols: usize,
}

impl Size {
    pub(crate) fn add(&mut self, choice: &Choice, budget: &Budget) -> Result<(), Failure> {
        self.add_tail(choice, choice.body.len(), budget)
    }

    /// Like [`Self::add`], where only the last `copied` symbols took any work.
    pub(crate) fn add_tail(&mut self, choice: &Choice, copied: usize, budget: &Budget) -> Result<(), Failure> {
        budget.spend(if choice.weight == Factor::ONE { 1 } else { ARITHMETIC_STEPS } + copied as u64 / 16)?;
        (self.productions, self.symbols) = (self.productions + 1, self.symbols + choice.body.len());
        if self.productions > MAX_PRODUCTIONS || self.symbols > MAX_SYMBOLS {
            let (productions, symbols) = (thousands(MAX_PRODUCTIONS), thousands(MAX_SYMBOLS));
            return Err(Failure::Limit(format!(
                "the rewritten rules would be past the limit of {productions} productions and {symbols} symbols"
            )));
        }
        Ok(())
    }
}

impl<'a> Draft<'a> {
    pub(crate) fn new(source: &'a Source, budget: &'a Budget) -> Self {
        Self {
            source,
            budget,
            is_weighted: source.grammar.is_weighted(),
            start: source.grammar.start(),
            keeps_counts: true,
            deduplicated: FxHashSet::default(),
            setting: None,
            changed: BTreeMap::new(),
            fresh: BTreeMap::new(),
            new_terminals: Vec::new(),
            variable_count: source.grammar.variable_count(),
            size: Size::default(),
        }
    }

    /// The grammar before any change.
    pub(crate) fn base(&self) -> &'a Grammar {
        &self.source.grammar
    }

    pub(crate) fn variables(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.variable_count).map(Var::from_index)
    }

    pub(crate) fn is_original(&self, var: Var) -> bool {
        var.index() < self.base().variable_count()
    }

    /// Whether the variable is an EBNF construct that is still written in place.
    pub(crate) fn is_construct(&self, var: Var) -> bool {
        self.is_original(var) && self.base().helper(var).is_some() && !self.fresh.contains_key(&var)
    }

    /// The named variable of the file that a variable is or comes from.
    pub(crate) fn origin(&self, var: Var) -> Var {
        self.fresh.get(&var).map_or_else(|| self.base().owner(var), |fresh| fresh.parent)
    }

    pub(crate) fn choices(&self, var: Var) -> Vec<Choice> {
        match self.changed.get(&var) {
            Some(choices) => choices.clone(),
            None => self.base().productions_of(var).map(Choice::of).collect(),
        }
    }

    pub(crate) fn new_variable(&mut self, parent: Var, purpose: Purpose) -> Var {
        let var = Var::from_index(self.variable_count);
        self.variable_count += 1;
        self.fresh.insert(var, Fresh { purpose, parent: self.origin(parent) });
        self.changed.insert(var, Vec::new());
        var
    }

    /// The terminal of this name, which is added if the file has none.
    pub(crate) fn terminal(&mut self, name: &str) -> Symbol {
        Symbol::Term(self.base().find_terminal(name).unwrap_or_else(|| {
            self.new_terminals.push(name.into());
            Term::from_index(self.base().terminal_count() + self.new_terminals.len() - 1)
        }))
    }

    /// Gives an EBNF construct a name and a rule of its own.
    pub(crate) fn name_construct(&mut self, var: Var) {
        let Some(helper) = self.is_construct(var).then(|| self.base().helper(var)).flatten() else { return };
        self.fresh.insert(var, Fresh { purpose: Purpose::Part(helper.operator.suffix()), parent: helper.owner });
    }

    /// Replaces a variable's alternatives. An EBNF construct that changes gets a name.
    pub(crate) fn set(&mut self, var: Var, choices: Vec<Choice>) -> Result<(), Failure> {
        if self.set_in_place(var, choices)? {
            self.name_construct(var);
        }
        Ok(())
    }

    /// Like [`Self::set`], for a change that leaves an EBNF construct of the same form. Tells whether it is one.
    pub(crate) fn set_in_place(&mut self, var: Var, choices: Vec<Choice>) -> Result<bool, Failure> {
        let choices = self.distinct(choices)?;
        if !self.changed.contains_key(&var) && choices == self.choices(var) {
            return Ok(false);
        }
        for old in self.changed.get(&var).into_iter().flatten() {
            self.size.productions -= 1;
            self.size.symbols -= old.body.len();
        }
        choices.iter().try_for_each(|choice| self.size.add(choice, self.budget))?;
        self.changed.insert(var, choices);
        Ok(true)
    }

    /// Productions are a set: alternatives that coincide become one, and their weights add.
    pub(crate) fn distinct(&mut self, choices: Vec<Choice>) -> Result<Vec<Choice>, Failure> {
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
    pub(crate) fn sum<'w>(&self, weights: impl IntoIterator<Item = &'w Factor>) -> Result<Factor, Failure> {
        let mut weights = weights.into_iter().filter(|_| self.is_weighted);
        let first = weights.next().cloned().unwrap_or_default();
        weights.try_fold(first, |sum, weight| {
            self.budget.spend(ARITHMETIC_STEPS)?;
            sum.plus(weight)
        })
    }

    /// Divides the weights by their sum, unless that is zero, and returns what they were divided by.
    pub(crate) fn normalise(&self, choices: &mut [Choice]) -> Result<Factor, Failure> {
        let sum = self.sum(choices.iter().map(|choice| &choice.weight))?;
        let Some(inverse) = sum.inverse() else { return Ok(Factor::ONE) };
        self.scale(choices, &inverse)?;
        Ok(sum)
    }

    pub(crate) fn scale(&self, choices: &mut [Choice], factor: &Factor) -> Result<(), Failure> {
        for choice in choices.iter_mut().filter(|_| *factor != Factor::ONE) {
            self.budget.spend(ARITHMETIC_STEPS)?;
            choice.weight = choice.weight.times(factor)?;
        }
        Ok(())
    }

    /// The grammar as it is now, for analysis. New variables have no names yet.
    pub(crate) fn grammar(&self) -> Result<Grammar, Failure> {
        self.named_grammar(&FxHashMap::default())
    }

    pub(super) fn named_grammar(&self, names: &FxHashMap<Var, String>) -> Result<Grammar, Failure> {
        let (base, mut builder) = (self.base(), Builder::default());
        for var in self.variables() {
            match (self.fresh.contains_key(&var), self.is_original(var).then(|| base.helper(var)).flatten()) {
                (true, _) => builder.new_variable(names.get(&var).map_or("", String::as_str)),
                (false, Some(helper)) => builder.new_helper(base.name(var), helper),
                (false, None) => builder.new_variable(base.name(var)),
            };
            for choice in self.choices(var) {
                self.budget.tick()?;
                builder.add(var, &choice.body, choice.weight.weight());
            }
        }
        let terminals = base.terminals().map(|term| base.terminal_name(term));
        for name in terminals.chain(self.new_terminals.iter().map(String::as_str)) {
            builder.new_terminal(name);
        }
        Ok(builder.finish(self.start))
    }
}
