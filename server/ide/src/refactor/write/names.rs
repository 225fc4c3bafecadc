//! Names for new variables that look like the file's own and capture nothing.

use cfg_lsp_grammar::Var;
use cfg_lsp_syntax::Notation;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::refactor::{Draft, Purpose};

const LONGEST_TERMINAL_STEM: usize = 24;
const SIGNS: &str = "+plus -minus *star /slash (lparen )rparen [lbracket ]rbracket {lbrace }rbrace ,comma .dot \
    ;semicolon :colon =eq <lt >gt !bang ?query &amp |bar ^caret %percent $dollar #hash ~tilde @at";

/// A name for each new variable that has a rule.
pub(crate) fn choose(draft: &Draft<'_>) -> FxHashMap<Var, String> {
    let base = draft.base();
    let variables = base.variables().map(|var| base.name(var));
    let terminals = base.terminals().map(|term| base.terminal_name(term));
    let taken = variables.chain(terminals).map(String::from).chain(draft.new_terminals.iter().cloned()).collect();
    let mut namer = Namer { draft, taken, numbers: FxHashMap::default() };
    let written = draft.fresh.iter().filter(|(var, _)| draft.changed.get(var).is_none_or(|rule| !rule.is_empty()));
    written.map(|(&var, fresh)| (var, namer.name(base.name(fresh.parent), &fresh.purpose))).collect()
}

struct Namer<'a> {
    draft: &'a Draft<'a>,
    taken: FxHashSet<String>,
    /// The last number that each stem was given.
    numbers: FxHashMap<String, usize>,
}

impl Namer<'_> {
    fn name(&mut self, parent: &str, purpose: &Purpose) -> String {
        let (base, notation) = (self.draft.base(), self.draft.source.style.notation);
        let stem = parent.trim_end_matches('\'');
        match purpose {
            Purpose::Named(name) => self.numbered(name),
            // In a compact file, `S0` would capture an `S` before a terminal `0`.
            Purpose::Start if !self.taken.contains("0") && self.taken.insert(format!("{stem}0")) => format!("{stem}0"),
            // Z is kept for numbering: after a letter that is a variable too, a digit could be a terminal.
            _ if notation == Notation::Compact => match self.first_free(('A'..='Y').map(String::from)) {
                Some(letter) => letter,
                None => {
                    self.taken.insert("Z".into());
                    self.numbered("Z")
                }
            },
            Purpose::Rest => {
                let primed = ["'", "''"].map(|primes| format!("{stem}{primes}"));
                let primed = self.first_free(primed.into_iter().filter(|_| notation == Notation::Textbook));
                primed.unwrap_or_else(|| self.numbered(&format!("{stem}_rest")))
            }
            Purpose::Part(suffix) => self.numbered(&format!("{stem}_{suffix}")),
            Purpose::Start => self.numbered(&format!("{stem}_start")),
            Purpose::Terminal(term) => {
                // The case of most heads decides what bare words are, so new heads keep to it.
                let letter = if base.name(base.start()).starts_with(char::is_lowercase) { 't' } else { 'T' };
                self.numbered(&format!("{letter}_{}", spelt_out(base.terminal_name(*term))))
            }
        }
    }

    fn first_free(&mut self, names: impl IntoIterator<Item = String>) -> Option<String> {
        names.into_iter().find(|name| self.taken.insert(name.clone()))
    }

    fn numbered(&mut self, stem: &str) -> String {
        let mut name = stem.to_string();
        while !self.taken.insert(name.clone()) {
            let number = self.numbers.entry(stem.into()).or_insert(1);
            *number += 1;
            name = format!("{stem}{number}");
        }
        name
    }
}

/// `if` for `if`, and `lteq` for `<=`.
fn spelt_out(terminal: &str) -> String {
    let spell = |c: char| match SIGNS.split(' ').find_map(|entry| entry.strip_prefix(c)) {
        Some(word) => word.into(),
        None if c.is_alphanumeric() => c.to_string(),
        None => "_".to_string(),
    };
    terminal.chars().take(LONGEST_TERMINAL_STEM).map(spell).collect()
}
