//! Nullable, FIRST, FOLLOW and a parser's table.

mod answer;
#[cfg(test)]
mod tests;
mod text;

pub use answer::{Automaton, Cell, Column, Edge, Item, ParserTable, Production, Row, State, Variable};
use cfg_lsp_grammar::parsers::{self, Parser};
use cfg_lsp_grammar::{Budget, Stop, Term, Var};

use super::conflicts::target;
use crate::asking::{Declaration, Failure, Input, Question, Report};
use crate::show::display::{self, thousands};

/// A larger automaton cannot be read as a picture.
const MOST_STATES_DRAWN: usize = 200;
const MOST_ITEMS_DRAWN: usize = 20_000;

/// Show the nullable variables, FIRST, FOLLOW and the table of an LL(1) or LR parser
#[derive(Clone, Debug, Default, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase", default)]
#[non_exhaustive]
pub struct Table {
    /// The parser [default: the one that the file names, or lalr1]
    #[arg(long, value_parser = target::flag())]
    #[serde(deserialize_with = "target::from_json")]
    pub parser: Option<Parser>,
    /// Show only this, in full: a variable, a state, or states such as 100-199. May be repeated
    #[arg(long, value_name = "ROW", allow_hyphen_values = true)]
    pub row: Vec<String>,
}

impl Table {
    pub fn new(parser: Parser) -> Self {
        Self { parser: Some(parser), row: Vec::new() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum RowId {
    State(usize),
    Variable(Var),
}

/// The part of a table that was asked for.
struct View<'a> {
    table: &'a parsers::Table,
    variables: Vec<Var>,
    /// In the table's order.
    rows: Vec<RowId>,
    /// The rows that have a conflict, in the same order.
    in_conflict: Vec<RowId>,
    /// Whether rows were named, so that none may be shortened.
    is_selection: bool,
    /// Whether there is an automaton that is small enough to show whole.
    is_small: bool,
    /// By state and item. Empty unless the automaton is small and its items have them.
    lookaheads: Vec<Vec<Vec<Option<Term>>>>,
    budget: &'a Budget,
}

impl View<'_> {
    fn cells(&self, row: RowId) -> Result<Vec<parsers::Cell>, Stop> {
        let cells = match row {
            RowId::State(state) => self.table.actions(state),
            RowId::Variable(var) => self.table.predictions(var, self.budget)?,
        };
        self.budget.spend(1 + 4 * cells.len() as u64)?;
        Ok(cells)
    }

    fn name(&self, row: RowId) -> String {
        match row {
            RowId::State(state) => state.to_string(),
            RowId::Variable(var) => self.table.grammar().name(var).into(),
        }
    }
}

impl Question for Table {
    const DECLARATION: Declaration = Declaration::new("table", "Show a Parser's Table").asking(&[target::PROMPT]);
    type Answer = ParserTable;

    fn answer(&self, input: Input<'_>) -> Result<Report<ParserTable>, Failure> {
        let parser = target::choose(self.parser, input.source);
        let table = &target::table(input, parser, parsers::Table::new)?;
        let (mut variables, mut states): (Vec<Var>, Vec<usize>) =
            (table.variables().collect(), table.states().collect());
        if !self.row.is_empty() {
            (variables, states) = self.selection(table, &variables, &states)?;
        }
        let rows: Vec<RowId> = match parser {
            Parser::Ll1 => variables.iter().copied().map(RowId::Variable).collect(),
            _ => states.into_iter().map(RowId::State).collect(),
        };
        let is_small = table.states().last().is_some_and(|last| last < MOST_STATES_DRAWN)
            && table.states().map(|state| table.items(state).len()).sum::<usize>() <= MOST_ITEMS_DRAWN;
        let (budget, is_selection) = (input.budget, !self.row.is_empty());
        let has_lookaheads = is_small && matches!(parser, Parser::Lalr1 | Parser::Lr1);
        let lookaheads = if has_lookaheads { table.item_lookaheads(budget)? } else { Vec::new() };
        let mut view =
            View { table, variables, rows, in_conflict: Vec::new(), is_selection, is_small, lookaheads, budget };
        for &row in &view.rows {
            let has_conflict = match row {
                RowId::State(state) => table.has_conflict(state),
                RowId::Variable(_) => view.cells(row)?.iter().any(|cell| cell.actions.len() > 1),
            };
            view.in_conflict.extend(has_conflict.then_some(row));
        }
        let answer = view.answer()?;
        Ok(Report::new(format!("{parser} table of {}", input.start_name()), view.text(&answer)?, answer))
    }
}

impl Table {
    fn selection(
        &self,
        table: &parsers::Table,
        variables: &[Var],
        states: &[usize],
    ) -> Result<(Vec<Var>, Vec<usize>), Failure> {
        let (grammar, mut chosen) = (table.grammar(), (Vec::new(), Vec::new()));
        for row in &self.row {
            let (from, to) = row.split_once('-').unwrap_or((row, row));
            let range = from.parse().ok().zip(to.parse().ok()).map(|(from, to): (usize, usize)| from..=to);
            let named: Vec<usize> = states
                .iter()
                .copied()
                .filter(|state| range.as_ref().is_some_and(|range| range.contains(state)))
                .collect();
            match (variables.iter().find(|&&var| grammar.name(var) == row), states.last()) {
                _ if !named.is_empty() => chosen.1.extend(named),
                (Some(&var), _) => chosen.0.push(var),
                (None, Some(last)) if range.is_some() => {
                    return Err(Failure::Invalid(format!(
                        "the table has no state {row}; its last is {}",
                        thousands(last)
                    )));
                }
                (None, _) => {
                    let hint = display::suggestion(row, variables.iter().map(|&var| grammar.name(var)));
                    return Err(Failure::Invalid(format!("the table has no variable `{row}`{hint}")));
                }
            }
        }
        chosen.0.sort_unstable();
        chosen.0.dedup();
        chosen.1.sort_unstable();
        chosen.1.dedup();
        Ok(chosen)
    }
}
