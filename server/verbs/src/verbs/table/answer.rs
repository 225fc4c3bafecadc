//! The table for programs, and for the editors' panel.

use std::collections::BTreeSet;
use std::collections::btree_map::{BTreeMap, Entry};

use cfg_lsp_grammar::parsers::{self, Action, Parser};
use cfg_lsp_grammar::{Grammar, Stop, Symbol, Term};
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::{RowId, View};
use crate::show::{conflicts as show, display};
use crate::verbs::conflicts::target;

/// A cell takes about 700 bytes as a JSON value, and PostgreSQL's table has a million.
const MOST_CELLS: usize = 50_000;
/// For rows that were named.
const MOST_CELLS_ASKED_FOR: usize = 300_000;
/// In FIRST and FOLLOW together.
const MOST_SET_MEMBERS: usize = 500_000;

/// In all lists of terminals, `None` is the end of the input, and comes last.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ParserTable {
    /// As `--parser` spells it.
    pub parser: &'static str,
    pub parser_name: String,
    pub start: String,
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
    /// Their sum, or for LL(1) the cells with several productions.
    pub total: usize,
    pub variables: Vec<Variable>,
    pub variables_left_out: usize,
    pub productions: Vec<Production>,
    pub columns: Vec<Column>,
    /// Of a large table, rows with conflicts and the first of the others.
    pub rows: Vec<Row>,
    pub rows_left_out: usize,
    /// `None` for LL(1), and if it is large.
    pub automaton: Option<Automaton>,
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Variable {
    pub name: String,
    pub nullable: bool,
    pub first: Vec<String>,
    pub follow: Vec<Option<String>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Production {
    /// From 1, in the order of writing. Useless productions leave gaps.
    pub number: usize,
    pub head: String,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Column {
    pub name: String,
    /// `terminal`, `end` or `variable`.
    pub kind: &'static str,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Row {
    /// A state's number, or for LL(1) a variable.
    pub name: String,
    /// Those that are filled.
    pub cells: Vec<Cell>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Cell {
    pub column: usize,
    /// `s4` shifts to state 4, `r2` reduces by production 2, `acc` accepts and `err` is an error by `%nonassoc`. A
    /// bare number is the state after a variable, or for LL(1) a production.
    pub actions: Vec<String>,
    pub conflict: bool,
    /// The actions that precedence has removed.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub overruled: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Automaton {
    pub states: Vec<State>,
    pub edges: Vec<Edge>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct State {
    pub number: usize,
    pub conflict: bool,
    pub items: Vec<Item>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Item {
    pub text: String,
    pub kernel: bool,
    /// Only LALR(1) and LR(1) have them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lookaheads: Option<Vec<Option<String>>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    pub label: String,
}

fn names(grammar: &Grammar, terminals: impl IntoIterator<Item = Option<Term>>) -> Vec<Option<String>> {
    show::sorted(grammar, terminals).into_iter().map(|terminal| Some(grammar.terminal_name(terminal?).into())).collect()
}

fn abbreviations(actions: &[Action]) -> Vec<String> {
    let abbreviation = |action: &Action| match *action {
        Action::Shift(state) => format!("s{state}"),
        Action::Reduce(production) => format!("r{}", production.index() + 1),
        Action::Predict(production) => (production.index() + 1).to_string(),
        Action::Goto(state) => state.to_string(),
        Action::Accept => "acc".into(),
        Action::Error => "err".into(),
    };
    actions.iter().map(abbreviation).collect()
}

pub(super) fn is_kernel(item: parsers::Item) -> bool {
    item.dot > 0 || item.production.is_none()
}

impl View<'_> {
    /// The terminals of the useful rules, the end of the input, and for an LR parser the variables.
    pub(super) fn columns(&self) -> Vec<Option<Symbol>> {
        let grammar = self.table.grammar();
        let mut used = vec![false; grammar.terminal_count()];
        let terminals = self.table.productions().flat_map(|id| grammar.production(id).terminals());
        terminals.for_each(|term| used[term.index()] = true);
        let terminals = grammar.alphabet().into_iter().filter(|term| used[term.index()]).map(Symbol::Term);
        // The start has a column even if it is useless.
        let variables: BTreeSet<_> = self.table.variables().chain([grammar.start()]).collect();
        let variables = variables.into_iter().filter(|_| self.table.parser() != Parser::Ll1).map(Symbol::Var);
        terminals.map(Some).chain([None]).chain(variables.map(Some)).collect()
    }

    pub(super) fn answer(&self) -> Result<ParserTable, Stop> {
        let (table, grammar, counts, columns) = (self.table, self.table.grammar(), self.table.counts(), self.columns());
        let (variables, rows) = (self.described_variables()?, self.described_rows(&columns)?);
        let production = |id| {
            let production = grammar.production(id);
            let (head, body) = (grammar.name(production.head), display::form(grammar, production.body));
            Production { number: production.id.index() + 1, head: head.into(), text: format!("{head} → {body}") }
        };
        let column = |column: &Option<Symbol>| match *column {
            Some(Symbol::Term(term)) => Column { name: grammar.terminal_name(term).into(), kind: "terminal" },
            Some(Symbol::Var(var)) => Column { name: grammar.name(var).into(), kind: "variable" },
            None => Column { name: "$".into(), kind: "end" },
        };
        Ok(ParserTable {
            parser: table.parser().key(),
            parser_name: table.parser().to_string(),
            start: grammar.name(grammar.start()).into(),
            shift_reduce: counts.shift_reduce,
            reduce_reduce: counts.reduce_reduce,
            total: counts.total(),
            variables_left_out: self.variables.len() - variables.len(),
            variables,
            productions: table.productions().map(production).collect(),
            columns: columns.iter().map(column).collect(),
            rows_left_out: self.rows.len() - rows.len(),
            rows,
            automaton: self.automaton()?,
            notes: target::notes(table),
        })
    }

    fn described_variables(&self) -> Result<Vec<Variable>, Stop> {
        let (table, grammar, mut variables, mut members) = (self.table, self.table.grammar(), Vec::new(), 0);
        for &var in &self.variables {
            let first: Vec<String> = names(grammar, table.first(var).map(Some)).into_iter().flatten().collect();
            let follow = names(grammar, table.follow(var));
            self.budget.spend(1 + 4 * (first.len() + follow.len()) as u64)?;
            members += first.len() + follow.len();
            variables.push(Variable {
                name: grammar.name(var).into(),
                nullable: table.is_nullable(var),
                first,
                follow,
            });
            if members > MOST_SET_MEMBERS {
                break;
            }
        }
        Ok(variables)
    }

    fn described_rows(&self, columns: &[Option<Symbol>]) -> Result<Vec<Row>, Stop> {
        let places: FxHashMap<Option<Symbol>, usize> = columns.iter().copied().zip(0..).collect();
        let cell = |cell: &parsers::Cell| Cell {
            column: places[&cell.column],
            actions: abbreviations(&cell.actions),
            conflict: cell.actions.len() > 1,
            overruled: abbreviations(&cell.overruled),
        };
        let mut room = if self.is_selection { MOST_CELLS_ASKED_FOR } else { MOST_CELLS };
        let mut rows = BTreeMap::new();
        for &id in self.in_conflict.iter().chain(&self.rows) {
            if room == 0 {
                break;
            } else if let Entry::Vacant(entry) = rows.entry(id) {
                let mut cells: Vec<Cell> = self.cells(id)?.iter().map(cell).collect();
                cells.sort_by_key(|cell| cell.column);
                // Further actions in a cell take about a tenth of its room each.
                room = room.saturating_sub(cells.iter().map(|cell| 1 + cell.actions.len() / 10).sum());
                entry.insert(Row { name: self.name(id), cells });
            }
        }
        Ok(rows.into_values().collect())
    }

    fn automaton(&self) -> Result<Option<Automaton>, Stop> {
        let (table, grammar) = (self.table, self.table.grammar());
        let mut automaton = Automaton { states: Vec::new(), edges: Vec::new() };
        for number in table.states().filter(|_| self.is_small) {
            let items = table.items(number).into_iter().enumerate().map(|(place, item)| Item {
                text: show::item(grammar, item),
                kernel: is_kernel(item),
                lookaheads: self.lookaheads.get(number).map(|items| names(grammar, items[place].iter().copied())),
            });
            automaton.states.push(State { number, conflict: table.has_conflict(number), items: items.collect() });
            for cell in self.cells(RowId::State(number))? {
                if let (Some(symbol), Some(&(Action::Shift(to) | Action::Goto(to)))) =
                    (cell.column, cell.actions.first())
                {
                    automaton.edges.push(Edge { from: number, to, label: display::symbol(grammar, symbol) });
                }
            }
        }
        Ok(self.is_small.then_some(automaton))
    }
}
