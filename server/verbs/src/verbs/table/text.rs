//! The table for people: a grid where it fits, and else a list of rows.

use std::collections::BTreeSet;

use cfg_lsp_grammar::parsers::{self, Action, Parser};
use cfg_lsp_grammar::{ProductionId, Stop, Symbol, Term};
use unicode_width::UnicodeWidthStr;

use super::answer::{Cell, is_kernel};
use super::{ParserTable, RowId, View};
use crate::show::conflicts as show;
use crate::show::display::{self, plural, thousands};

/// A wider grid wraps in most windows.
const WIDEST_GRID: usize = 140;
const MOST_GRID_ROWS: usize = 200;
/// These keep a large table to about 300 lines.
const MOST_VARIABLES: usize = 40;
const MOST_ROWS_LISTED: usize = 12;
const MOST_LINES_OF_ROW: usize = 8;
const MOST_MEMBERS: usize = 8;
/// The items of a larger automaton would push its table off the screen.
const MOST_STATES_WITH_ITEMS: usize = 40;

/// Lines of cells in columns.
fn aligned(rows: &[Vec<String>]) -> Vec<String> {
    let columns = rows.iter().map(Vec::len).max().unwrap_or(0);
    let width = |column| rows.iter().filter_map(|row| row.get(column)).map(|cell: &String| cell.width()).max();
    let widths: Vec<usize> = (0..columns).filter_map(width).collect();
    let line = |row: &Vec<String>| {
        let padded =
            row.iter().zip(&widths).map(|(cell, width)| format!("{cell}{}", " ".repeat(width + 2 - cell.width())));
        padded.collect::<String>().trim_end().to_string()
    };
    rows.iter().map(line).collect()
}

/// At most `most` lines, and one that counts the rest.
fn shortened(mut lines: Vec<String>, most: usize) -> Vec<String> {
    if lines.len() > most.saturating_add(1) {
        let rest = lines.split_off(most);
        lines.push(format!("  … and {} more", thousands(rest.len())));
    }
    lines
}

impl View<'_> {
    pub(super) fn text(&self, answer: &ParserTable) -> Result<String, Stop> {
        let (table, states) = (self.table, self.table.states().count());
        let size = if states == 0 { String::new() } else { format!("{} and ", plural(states, "state")) };
        let summary =
            format!("The {} table of {} has {size}{}.", table.parser(), answer.start, show::counted(table.counts()));
        let mut paragraphs = vec![[summary].into_iter().chain(answer.notes.iter().cloned()).collect(), self.sets()];
        match self.grid(answer) {
            Some(grid) => {
                let numbered = answer.productions.iter().map(|it| vec![it.number.to_string(), it.text.clone()]);
                paragraphs.extend([aligned(&numbered.collect::<Vec<_>>()), grid, self.legend(answer)]);
                let with_items = table.states().filter(|_| self.is_small && states <= MOST_STATES_WITH_ITEMS);
                paragraphs
                    .extend(with_items.map(|state| [vec![format!("State {state}")], self.items(state, true)].concat()));
            }
            None => paragraphs.extend(self.listed_rows()?),
        }
        paragraphs.retain(|lines| !lines.is_empty());
        Ok(paragraphs.iter().map(|lines| lines.join("\n")).collect::<Vec<_>>().join("\n\n"))
    }

    fn most(&self, usual: usize) -> usize {
        if self.is_selection { usize::MAX } else { usual }
    }

    fn members(&self, terminals: impl IntoIterator<Item = Option<Term>>, most: usize) -> String {
        let (grammar, most) = (self.table.grammar(), self.most(most));
        let terminals = show::sorted(grammar, terminals);
        let shown = if terminals.len() > most.saturating_add(1) { most } else { terminals.len() };
        let mut names: Vec<String> =
            terminals[..shown].iter().map(|&terminal| show::lookahead(grammar, terminal)).collect();
        names.extend((shown < terminals.len()).then(|| format!("… ({} in all)", thousands(terminals.len()))));
        names.join(" ")
    }

    fn sets(&self) -> Vec<String> {
        let (table, grammar) = (self.table, self.table.grammar());
        let shown = &self.variables[..self.variables.len().min(self.most(MOST_VARIABLES))];
        let rows = |most: usize| -> Vec<Vec<String>> {
            let row = |&var| {
                let nullable = if table.is_nullable(var) { "yes" } else { "no" };
                let (first, follow) =
                    (self.members(table.first(var).map(Some), most), self.members(table.follow(var), most));
                vec![grammar.name(var).into(), nullable.into(), first, follow]
            };
            shown.iter().map(row).collect()
        };
        let heading = ["Variable", "Nullable", "FIRST", "FOLLOW"].map(String::from).to_vec();
        let mut lines = aligned(&[vec![heading], rows(WIDEST_GRID / 2)].concat());
        if lines.iter().any(|line| line.width() > WIDEST_GRID) {
            let stacked = |row: Vec<String>| {
                let nullable = if row[1] == "yes" { " (nullable)" } else { "" };
                [format!("{}{nullable}", row[0]), format!("  FIRST   {}", row[2]), format!("  FOLLOW  {}", row[3])]
            };
            lines = rows(MOST_MEMBERS).into_iter().flat_map(stacked).collect();
        }
        let left_out = self.variables.len() - shown.len();
        lines.extend(
            (left_out > 0)
                .then(|| format!("… and {}. `--row NAME` shows one in full.", plural(left_out, "more variable"))),
        );
        if shown.is_empty() { Vec::new() } else { lines }
    }

    fn grid(&self, answer: &ParserTable) -> Option<Vec<String>> {
        let is_whole = !self.is_selection && answer.rows_left_out == 0;
        if !is_whole || answer.rows.len() > MOST_GRID_ROWS || answer.columns.len() > WIDEST_GRID / 3 {
            return None;
        }
        let heading = self.columns().into_iter().map(|column| self.column(column));
        let mut grid = vec![[String::new()].into_iter().chain(heading).collect::<Vec<_>>()];
        for row in &answer.rows {
            let mut line = vec![String::new(); answer.columns.len() + 1];
            line[0] = row.name.clone();
            for Cell { column, actions, conflict, overruled } in &row.cells {
                let mark = if *conflict {
                    "!"
                } else if overruled.is_empty() {
                    ""
                } else {
                    "*"
                };
                line[column + 1] = actions.join("/") + mark;
            }
            grid.push(line);
        }
        Some(aligned(&grid)).filter(|lines| lines.iter().all(|line| line.width() <= WIDEST_GRID))
    }

    fn legend(&self, answer: &ParserTable) -> Vec<String> {
        let cells = || answer.rows.iter().flat_map(|row| &row.cells);
        let mut parts = match self.table.parser() {
            Parser::Ll1 => vec!["A number is a production", "$ is the end of the input"],
            _ => vec!["s4 shifts to state 4", "r2 reduces by production 2", "$ is the end of the input"],
        };
        parts.extend(cells().any(|cell| cell.conflict).then_some("! marks a conflict"));
        parts.extend(cells().any(|cell| !cell.overruled.is_empty()).then_some("* was decided by precedence"));
        vec![parts.join("; ") + "."]
    }

    fn column(&self, column: Option<Symbol>) -> String {
        match column {
            Some(Symbol::Var(var)) => self.table.grammar().name(var).into(),
            _ => show::lookahead(self.table.grammar(), column.and_then(Symbol::as_term)),
        }
    }

    fn items(&self, state: usize, with_closure: bool) -> Vec<String> {
        let items =
            self.table.items(state).into_iter().enumerate().filter(|&(_, item)| with_closure || is_kernel(item));
        let row = |(place, item)| {
            let lookaheads =
                self.lookaheads.get(state).map(|items| &items[place]).filter(|set: &&Vec<_>| !set.is_empty());
            let lookaheads = lookaheads.map(|set| format!("[{}]", self.members(set.iter().copied(), MOST_MEMBERS)));
            vec![String::new(), show::item(self.table.grammar(), item), lookaheads.unwrap_or_default()]
        };
        aligned(&items.map(row).collect::<Vec<_>>())
    }

    /// Rows with conflicts come first.
    fn listed_rows(&self) -> Result<Vec<Vec<String>>, Stop> {
        let mut seen = BTreeSet::new();
        let rows = self.in_conflict.iter().filter(|_| !self.is_selection).chain(&self.rows);
        let rows = rows.filter(|&&row| seen.insert(row)).take(self.most(MOST_ROWS_LISTED));
        let mut paragraphs = rows.map(|&row| self.listed_row(row)).collect::<Result<Vec<_>, _>>()?;
        let left_out = self.rows.len() - paragraphs.len();
        if !self.is_selection {
            let (noun, example) = if self.table.parser() == Parser::Ll1 { ("row", "NAME") } else { ("state", "0-99") };
            let more = if left_out > 0 {
                format!("… and {}. ", plural(left_out, &format!("more {noun}")))
            } else {
                String::new()
            };
            paragraphs.push(vec![format!("{more}`--row {example}` shows {noun}s in full.")]);
        }
        Ok(paragraphs)
    }

    fn listed_row(&self, row: RowId) -> Result<Vec<String>, Stop> {
        let (mut lines, most) = (Vec::new(), self.most(MOST_LINES_OF_ROW));
        match row {
            RowId::State(state) => {
                lines.push(format!("State {state}"));
                lines.extend(shortened(self.items(state, false), most));
            }
            RowId::Variable(_) => lines.push(format!("Row {}", self.name(row))),
        }
        // Terminals with the same actions share a line. Conflicts come first, and then the lines for most terminals.
        let mut cells = self.cells(row)?;
        cells.sort_by(|a, b| (&a.actions, &a.overruled).cmp(&(&b.actions, &b.overruled)));
        let mut groups: Vec<_> =
            cells.chunk_by(|a, b| (&a.actions, &a.overruled) == (&b.actions, &b.overruled)).collect();
        groups.sort_by_key(|group| (group[0].actions.len() < 2, std::cmp::Reverse(group.len())));
        let line = |group: &[parsers::Cell]| {
            let columns = match group[0].column {
                Some(Symbol::Var(_)) => self.column(group[0].column),
                _ => self.members(group.iter().map(|cell| cell.column.and_then(Symbol::as_term)), MOST_MEMBERS / 2),
            };
            let described =
                |actions: &[Action]| show::listed(actions.iter().map(|&action| self.action(action)), self.most(3));
            let (actions, overruled) = (&group[0].actions, &group[0].overruled);
            let conflict = if actions.len() > 1 { "CONFLICT: " } else { "" };
            let overruled =
                (!overruled.is_empty()).then(|| format!("  (precedence rules out {})", described(overruled)));
            format!("  on {columns}:  {conflict}{}{}", described(actions), overruled.unwrap_or_default())
        };
        lines.extend(shortened(groups.into_iter().map(line).collect(), most));
        Ok(lines)
    }

    fn action(&self, action: Action) -> String {
        let rule = |id: ProductionId| display::production(self.table.grammar(), self.table.grammar().production(id));
        match action {
            Action::Shift(state) => format!("shift to {state}"),
            Action::Goto(state) => format!("go to {state}"),
            Action::Reduce(id) => format!("reduce by {}", rule(id)),
            Action::Predict(id) => rule(id),
            Action::Accept => "accept".into(),
            Action::Error => "an error".into(),
        }
    }
}
