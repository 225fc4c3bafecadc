//! What a grammar says of its short words, by brute force and by the names of its terminals.

use std::collections::BTreeMap;

use cfg_lsp_grammar::{Grammar, Term};

pub(super) const LONGEST: usize = 4;
pub(super) const CAP: u64 = 30;

pub(super) fn by_name<T>(grammar: &Grammar, words: BTreeMap<Vec<Term>, T>) -> BTreeMap<String, T> {
    let spell = |word: Vec<Term>| word.iter().map(|&term| grammar.terminal_name(term)).collect::<Vec<_>>().join(" ");
    words.into_iter().map(|(word, value)| (spell(word), value)).collect()
}

pub(super) fn counts(grammar: &Grammar, cap: u64) -> BTreeMap<String, u64> {
    by_name(grammar, cfg_lsp_testkit::word_counts(grammar, LONGEST, cap))
}

pub(super) fn weights(grammar: &Grammar) -> Option<BTreeMap<String, f64>> {
    Some(by_name(grammar, cfg_lsp_testkit::word_weights(grammar)?))
}
