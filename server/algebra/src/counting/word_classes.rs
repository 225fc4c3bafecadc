//! Terminals that can replace one another anywhere, as the nouns of a lexicon do.

use cfg_lsp_grammar::{Grammar, Symbol, Term, Var};
use rustc_hash::FxHashMap;

/// For each terminal, the first of its class. Those that only stand alone, as bodies of the same heads, form one.
pub(crate) fn word_classes(grammar: &Grammar) -> Vec<Term> {
    let mut heads: Vec<Option<Vec<Var>>> = vec![Some(Vec::new()); grammar.terminal_count()];
    for production in grammar.variables().flat_map(|var| grammar.productions_of(var)) {
        match *production.body {
            [Symbol::Term(term)] => heads[term.index()].iter_mut().for_each(|heads| heads.push(production.head)),
            _ => production.terminals().for_each(|term| heads[term.index()] = None),
        }
    }
    let mut firsts = FxHashMap::default();
    let first = |(term, heads): (Term, Option<_>)| heads.map_or(term, |heads| *firsts.entry(heads).or_insert(term));
    grammar.terminals().zip(heads).map(first).collect()
}
