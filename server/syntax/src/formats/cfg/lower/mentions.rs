//! Symbols that are named outside the productions: in text that could not be read, and in yacc's annotations.

use cfg_lsp_grammar::{Symbol, Var};

use super::Lowering;
use super::symbols::spelling_of_name;
use crate::formats::cfg::tokens::{Kind, Token, lines};
use crate::{Occurrence, Role, Spelling};

impl Lowering<'_> {
    /// The variables that broken text may use once it is mended.
    pub(super) fn mentioned(&self) -> Vec<Var> {
        if self.map.problems.is_empty() {
            return Vec::new();
        }
        let broken = self.map.occurrences.iter().filter(|occurrence| occurrence.role == Role::Broken);
        let mut mentioned: Vec<Var> = broken.filter_map(|occurrence| occurrence.symbol.as_var()).collect();
        let is_open = |token: &Token| matches!(token.kind, Kind::UnclosedQuote | Kind::UnclosedComment);
        // Where one quote is open, those before it may have paired up wrongly too.
        let open_lines = lines(self.tokens).filter(|line| line.last().is_some_and(is_open));
        for token in open_lines.flatten().filter(|token| is_open(token) || token.kind == Kind::Quoted) {
            let text = token.span.text(self.rope);
            mentioned.extend(possible_names(&text).filter_map(|name| self.variables.get(self.names.find(name)?)));
        }
        mentioned.sort_unstable();
        mentioned.dedup();
        mentioned
    }

    /// The symbols of the grammar that `%prec` and `%type` name.
    pub(super) fn annotations(&self) -> Vec<Occurrence> {
        let occurrence = |token: &Token| {
            let variable = self.variables.get(token.name).filter(|_| token.is_name() && self.is_variable(*token));
            let symbol = variable.map(Symbol::Var).or_else(|| self.terminals.get(token.name).map(Symbol::Term))?;
            let spelling = if token.kind == Kind::Quoted { Spelling::Quoted } else { spelling_of_name(*token) };
            Some(Occurrence { span: token.span, symbol, role: Role::Declaration, spelling })
        };
        self.annotated.iter().filter_map(occurrence).collect()
    }
}

/// The parts of a text that would be names if it were read as a body: bracketed, primed or plain.
fn possible_names(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| c.is_whitespace() || "|()[]{}?*+,;.\"".contains(c));
    let plain = words.clone().flat_map(|word| word.split(['\'', '‘', '’', '“', '”']));
    text.split(['<', '>']).chain(words.map(|word| word.trim_start_matches('\''))).chain(plain)
}
