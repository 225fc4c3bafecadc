//! A parser's table, and views of its rows.

use std::collections::BTreeMap;

use super::lr::{ACCEPTED, Lr, lookaheads};
use super::rules::{Item, Repeat, Rule, Rules};
use super::sets::Sets;
use super::storage::Bits;
use super::{Parser, ll};
use crate::{Budget, Grammar, Precedence, ProductionId, Stop, Symbol, Term, Var};

/// The conflicts that precedence leaves, counted as Bison counts them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// The pairs of a state and a terminal that have a shift and a reduction.
    pub shift_reduce: usize,
    /// The reductions after the first, over all pairs of a state and a terminal.
    pub reduce_reduce: usize,
    /// The cells of an LL(1) table that have several productions.
    pub predict: usize,
}

impl Counts {
    pub fn total(self) -> usize {
        self.shift_reduce + self.reduce_reduce + self.predict
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Action {
    Shift(usize),
    Reduce(ProductionId),
    Goto(usize),
    Accept,
    /// Declared by `%nonassoc`.
    Error,
    Predict(ProductionId),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// `None` is the end of the input.
    pub column: Option<Symbol>,
    /// More than one is a conflict.
    pub actions: Vec<Action>,
    /// What precedence has removed.
    pub overruled: Vec<Action>,
}

/// The table of one parser for the useful productions of a grammar. Terminals are tokens: no two match one input.
///
/// Building it ends in [`Stop::Size`] past [`MOST_MEGABYTES`](super::MOST_MEGABYTES).
#[derive(Clone, Debug)]
pub struct Table {
    parser: Parser,
    grammar: Grammar,
    /// Of the last productions of `grammar`, which were added.
    origins: Vec<ProductionId>,
    counts: Counts,
    pub(super) rules: Rules,
    pub(super) sets: Sets,
    /// `None` for LL(1).
    pub(super) lr: Option<Lr>,
}

impl Table {
    /// Precedence has no bearing on LL(1).
    pub fn new(
        grammar: &Grammar,
        precedence: &Precedence,
        repeats: &[Repeat],
        parser: Parser,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        Self::build(grammar, precedence, repeats, parser, false, budget)
    }

    /// A table with the same conflicts. For LR(1) it has the far fewer states of LALR(1) if those show there is none.
    pub fn for_conflicts(
        grammar: &Grammar,
        precedence: &Precedence,
        repeats: &[Repeat],
        parser: Parser,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        Self::build(grammar, precedence, repeats, parser, true, budget)
    }

    fn build(
        grammar: &Grammar,
        precedence: &Precedence,
        repeats: &[Repeat],
        parser: Parser,
        spare_splitting: bool,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        budget.spend(grammar.production_count() as u64 * 4)?;
        let (grammar, origins) = match parser {
            Parser::Ll1 => ll::with_factored_repetitions(grammar),
            _ => (grammar.clone(), Vec::new()),
        };
        let rules = Rules::new(&grammar, precedence, repeats);
        let sets = Sets::new(&rules, budget)?;
        let (mut counts, mut lr) = (Counts::default(), None);
        if parser == Parser::Ll1 {
            for variable in grammar.variables().map(|var| rules.variable(var)) {
                let row = ll::predictions(&rules, &sets, variable, budget)?;
                counts.predict += row.chunk_by(|a, b| a.0 == b.0).filter(|cell| cell.len() > 1).count();
            }
        } else {
            let lr = lr.insert(Lr::new(&rules, &sets, parser, spare_splitting, budget)?);
            (counts.shift_reduce, counts.reduce_reduce) = (lr.shift_reduce, lr.reduce_reduce);
        }
        Ok(Self { parser, grammar, origins, counts, rules, sets, lr })
    }

    pub fn parser(&self) -> Parser {
        self.parser
    }

    pub fn counts(&self) -> Counts {
        self.counts
    }

    /// The grammar that the table speaks of. For LL(1), each `α+` has become `α α*`; all else keeps its number.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The production of the given grammar that one of [`Table::grammar`] stands for.
    pub fn origin(&self, production: ProductionId) -> ProductionId {
        let given = self.grammar.production_count() - self.origins.len();
        production.index().checked_sub(given).map_or(production, |added| self.origins[added])
    }

    /// The useful productions, in order.
    pub fn productions(&self) -> impl Iterator<Item = ProductionId> + '_ {
        let is_first = |rule: &&Rule| rule.production.is_some_and(|id| self.rules.rule_of(id).items == rule.items);
        self.rules.all.iter().filter(is_first).filter_map(|rule| rule.production)
    }

    /// The useful variables.
    pub fn variables(&self) -> impl Iterator<Item = Var> + '_ {
        self.grammar.variables().filter(|&var| !self.rules.first_items.get(self.rules.variable(var)).is_empty())
    }

    pub fn is_nullable(&self, var: Var) -> bool {
        self.rules.is_nullable(self.rules.variable(var))
    }

    pub fn first(&self, var: Var) -> impl Iterator<Item = Term> + '_ {
        self.sets.first(self.rules.variable(var)).ones().filter_map(|terminal| self.rules.terminal(terminal))
    }

    /// `None` is the end of the input.
    pub fn follow(&self, var: Var) -> impl Iterator<Item = Option<Term>> + '_ {
        self.sets.follow(self.rules.variable(var)).ones().map(|terminal| self.rules.terminal(terminal))
    }

    /// The filled cells in a variable's row of the LL(1) table.
    pub fn predictions(&self, var: Var, budget: &Budget) -> Result<Vec<Cell>, Stop> {
        let row = ll::predictions(&self.rules, &self.sets, self.rules.variable(var), budget)?;
        let cell = |entries: &[(u32, u32)]| Cell {
            column: self.rules.symbol(entries[0].0),
            actions: entries
                .iter()
                .filter_map(|&(_, item)| self.rules.rule(item).production)
                .map(Action::Predict)
                .collect(),
            overruled: Vec::new(),
        };
        Ok(row.chunk_by(|a, b| a.0 == b.0).map(cell).collect())
    }

    /// The states that precedence does not cut off. LL(1) has none.
    pub fn states(&self) -> impl Iterator<Item = usize> + '_ {
        self.lr.iter().flat_map(|lr| (0..lr.is_reached.len()).filter(|&state| lr.is_reached[state]))
    }

    pub fn has_conflict(&self, state: usize) -> bool {
        self.lr.as_ref().is_some_and(|lr| lr.in_conflict.binary_search(&(state as u32)).is_ok())
    }

    /// The filled cells in a state's row.
    pub fn actions(&self, state: usize) -> Vec<Cell> {
        let (Some(lr), rules, state) = (&self.lr, &self.rules, state as u32) else { return Vec::new() };
        let (before, after) = (lr.choices_without_precedence(rules, state), lr.choices(rules, state));
        let mut cells: BTreeMap<u32, Cell> = BTreeMap::new();
        let mut enter = |symbol: u32, action: Action, stands: bool| {
            let cell = cells.entry(symbol).or_insert_with(|| Cell { column: rules.symbol(symbol), ..Cell::default() });
            if stands { cell.actions.push(action) } else { cell.overruled.push(action) }
        };
        for edge in lr.automaton().edges.get(state) {
            match edge.target {
                ACCEPTED => enter(edge.symbol, Action::Accept, true),
                target if rules.is_variable(edge.symbol) => enter(edge.symbol, Action::Goto(target as usize), true),
                target => enter(edge.symbol, Action::Shift(target as usize), after.shifts.has(edge.symbol)),
            }
        }
        let productions = lr.automaton().reductions.get(state).iter().filter_map(|&item| rules.rule(item).production);
        for (production, (before, after)) in productions.zip(before.reductions().zip(after.reductions())) {
            before.ones().for_each(|terminal| enter(terminal, Action::Reduce(production), after.has(terminal)));
        }
        // In Bison an error beats the reductions that are left, though several of them still count as a conflict.
        for (_, cell) in cells.iter_mut().filter(|&(&symbol, _)| !rules.is_variable(symbol) && after.errors.has(symbol))
        {
            if cell.actions.len() < 2 {
                cell.overruled.extend(std::mem::replace(&mut cell.actions, vec![Action::Error]));
            }
        }
        cells.into_values().collect()
    }

    /// A state's kernel, and then its closure.
    pub fn items(&self, state: usize) -> Vec<Item> {
        let items = self.lr.iter().flat_map(|lr| lr.automaton().items(&self.rules, state as u32));
        items.map(|item| self.rules.item(item)).collect()
    }

    /// By the number of a state, the lookaheads of each of its [items](Table::items). It is meant for small automata.
    pub fn item_lookaheads(&self, budget: &Budget) -> Result<Vec<Vec<Vec<Option<Term>>>>, Stop> {
        let Some(automaton) = self.lr.as_ref().map(Lr::automaton) else { return Ok(Vec::new()) };
        let sets = lookaheads::of_items(&self.rules, &self.sets, automaton, budget)?;
        let mut rows = (0..).map(|row| sets.row(row).ones().map(|terminal| self.rules.terminal(terminal)).collect());
        Ok(automaton
            .states()
            .map(|state| rows.by_ref().take(automaton.items(&self.rules, state).len()).collect())
            .collect())
    }
}
