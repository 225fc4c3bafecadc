//! Variables that are named in text that could not be read.

use super::Lowering;
use super::part::Entry;
use crate::Role;
use crate::formats::cfg::tokens::{Kind, Token, lines};

impl Lowering<'_> {
    /// Records the names that broken text may use once it is mended.
    pub(super) fn record_mentions(&mut self) {
        if self.part.problems.is_empty() {
            return;
        }
        let broken = self.part.occurrences.iter().filter(|occurrence| occurrence.role == Role::Broken);
        for var in broken.filter_map(|occurrence| occurrence.symbol.as_var()) {
            if let (Entry::Variable(name), _) = self.part.symbols[var.index()] {
                self.part.mentioned.push(name);
            }
        }
        let is_open = |token: &Token| matches!(token.kind, Kind::UnclosedQuote | Kind::UnclosedComment);
        // Where one quote is open, those before it may have paired up wrongly too.
        let open_lines = lines(self.tokens).filter(|line| line.last().is_some_and(is_open));
        for token in open_lines.flatten().filter(|token| is_open(token) || token.kind == Kind::Quoted) {
            let text = token.span.text(self.rope);
            self.part.mentioned.extend(possible_names(&text).map(|name| self.names.intern(name)));
        }
    }
}

/// The parts of a text that would be names if it were read as a body: bracketed, primed or plain.
fn possible_names(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| c.is_whitespace() || "|()[]{}?*+,;.\"".contains(c));
    let plain = words.clone().flat_map(|word| word.split(['\'', '‘', '’', '“', '”']));
    text.split(['<', '>']).chain(words.map(|word| word.trim_start_matches('\''))).chain(plain)
}
