//! A grammar in another tool's format, with what was lost on the way.

use cfg_lsp_grammar::{Grammar, Symbol, Term};

use super::characters;

#[derive(Default)]
pub(crate) struct Document {
    /// Sentences, which hold a user's text only as [`cited`] gives it.
    pub(crate) notes: Vec<String>,
    pub(crate) text: String,
}

impl Document {
    /// Notes the first of some pairs of an old and a new spelling, and how many more there are.
    pub(crate) fn note_changes<'a>(&mut self, reason: &str, changes: impl Iterator<Item = (&'a str, &'a str)>) {
        let mut changes = changes.filter(|(old, new)| old != new);
        if let Some((old, new)) = changes.next() {
            let others = Some(changes.count()).filter(|&count| count > 0);
            let others = others.map_or(String::new(), |count| format!(", and likewise {count} more"));
            self.notes.push(format!("{reason}: {} is written {}{others}.", cited(old), cited(new)));
        }
    }

    pub(crate) fn note_renamings(&mut self, grammar: &Grammar, names: &[String]) {
        let changes = grammar.heads().map(|head| (grammar.name(head), names[head.index()].as_str()));
        self.note_changes("Names are changed to fit the format", changes);
    }
}

/// The terminals that some production has, in the order of their numbers.
pub(crate) fn used_terminals(grammar: &Grammar) -> Vec<Term> {
    let mut is_used = vec![false; grammar.terminal_count()];
    let symbols = grammar.productions().flat_map(|production| production.body).copied();
    symbols.filter_map(Symbol::as_term).for_each(|term| is_used[term.index()] = true);
    grammar.terminals().filter(|term| is_used[term.index()]).collect()
}

/// A user's name or terminal, cut short, in a form that cannot end a comment.
pub(crate) fn cited(text: &str) -> String {
    // Enough to recognise it by.
    const MOST_CHARACTERS: usize = 40;
    let cut = if text.chars().nth(MOST_CHARACTERS).is_some() { "…" } else { "" };
    format!("`{}{cut}`", in_comment(&text.chars().take(MOST_CHARACTERS).collect::<String>()))
}

/// Any text, in a form that cannot end a comment.
pub(crate) fn in_comment(text: &str) -> String {
    text.chars().map(|c| characters::in_text(c, "")).collect::<String>().replace("*/", "*\\/")
}
