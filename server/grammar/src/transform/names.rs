//! Names for new variables that look like the grammar's own and capture nothing.

use rustc_hash::FxHashMap;

use super::{Draft, Fresh, Purpose};
use crate::{FreshNames, Stop, Var};

/// A name made from a terminal stays readable up to this length; numbering keeps it distinct.
const LONGEST_TERMINAL_STEM: usize = 24;
const SIGNS: &str = "+plus -minus *star /slash (lparen )rparen [lbracket ]rbracket {lbrace }rbrace ,comma .dot \
    ;semicolon :colon =eq <lt >gt !bang ?query &amp |bar ^caret %percent $dollar #hash ~tilde @at";

/// How the variables of a grammar are named.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Habit {
    /// `expr_rest`
    Words,
    /// `E'`
    Primes,
    /// One capital each, since symbols are written with no space between them.
    Letters,
}

/// A name for each new variable that has a rule.
pub fn choose(draft: &Draft<'_>, habit: Habit) -> Result<FxHashMap<Var, String>, Stop> {
    let base = draft.base();
    let variables = base.variables().map(|var| base.name(var));
    let terminals = base.terminals().map(|term| base.terminal_name(term));
    let names = variables.chain(terminals).chain(draft.new_terminals().iter().map(String::as_str)).collect();
    let mut namer = Namer { draft, habit, names };
    let written = draft.fresh().iter().filter(|(var, _)| draft.changed().get(var).is_none_or(|rule| !rule.is_empty()));
    let name = |(&var, fresh): (&Var, &Fresh)| {
        draft.budget.tick()?;
        Ok((var, namer.name(base.name(fresh.parent), &fresh.purpose)))
    };
    written.map(name).collect()
}

struct Namer<'a> {
    draft: &'a Draft<'a>,
    habit: Habit,
    names: FreshNames,
}

impl Namer<'_> {
    fn name(&mut self, parent: &str, purpose: &Purpose) -> String {
        let (base, habit) = (self.draft.base(), self.habit);
        let stem = parent.trim_end_matches('\'');
        match purpose {
            Purpose::Named(name) => self.names.numbered(name),
            // In a compact file, `S0` would capture an `S` before a terminal `0`.
            Purpose::Start if !self.names.is_taken("0") && self.names.take(&format!("{stem}0")) => format!("{stem}0"),
            // Z is kept for numbering: after a letter that is a variable too, a digit could be a terminal.
            _ if habit == Habit::Letters => match self.first_free(('A'..='Y').map(String::from)) {
                Some(letter) => letter,
                None => {
                    self.names.take("Z");
                    self.names.numbered("Z")
                }
            },
            Purpose::Rest => {
                let primed = ["'", "''"].map(|primes| format!("{stem}{primes}"));
                let primed = self.first_free(primed.into_iter().filter(|_| habit == Habit::Primes));
                primed.unwrap_or_else(|| self.names.numbered(&format!("{stem}_rest")))
            }
            Purpose::Part(suffix) => self.names.numbered(&format!("{stem}_{suffix}")),
            Purpose::Start => self.names.numbered(&format!("{stem}_start")),
            Purpose::Terminal(term) => {
                // The case of most heads decides what bare words are, so new heads keep to it.
                let letter = if base.name(base.start()).starts_with(char::is_lowercase) { 't' } else { 'T' };
                self.names.numbered(&format!("{letter}_{}", spelt_out(base.terminal_name(*term))))
            }
        }
    }

    fn first_free(&mut self, names: impl IntoIterator<Item = String>) -> Option<String> {
        names.into_iter().find(|name| self.names.take(name))
    }
}

/// `if` for `if`, and `lteq` for `<=`.
pub fn spelt_out(terminal: &str) -> String {
    let spell = |c: char| match SIGNS.split(' ').find_map(|entry| entry.strip_prefix(c)) {
        Some(word) => word.into(),
        None if c.is_alphanumeric() => c.to_string(),
        None => "_".to_string(),
    };
    terminal.chars().take(LONGEST_TERMINAL_STEM).map(spell).collect()
}
