//! Writes grammars in NLTK's notation.

use std::fmt::Write;

use cfg_lsp_grammar::{Grammar, Production, Symbol};

#[doc(hidden)]
pub use crate::formats::writing::nltk::{nearest_decimal, unnormalised};
pub use crate::formats::writing::nltk::{nltk_names, quote, weight};
use crate::{Notation, Source};

/// The grammar in NLTK's notation, one production a line, the start's first.
///
/// Variables get the names of [`nltk_names`]. If any production has a weight, each is given one, since NLTK reads
/// a missing weight as 0.
pub fn nltk(grammar: &Grammar) -> String {
    let names = nltk_names(grammar);
    let terminals: Vec<String> = grammar.terminals().map(|term| quote(grammar.terminal_name(term))).collect();
    let weighted = grammar.is_weighted();
    let mut text = String::new();
    let others = grammar.variables().filter(|&var| var != grammar.start());
    for production in std::iter::once(grammar.start()).chain(others).flat_map(|head| grammar.productions_of(head)) {
        text += &names[production.head.index()];
        text += " ->";
        for symbol in production.body {
            text.push(' ');
            text += match *symbol {
                Symbol::Var(var) => &names[var.index()],
                Symbol::Term(term) => &terminals[term.index()],
            };
        }
        if weighted {
            let _ = write!(text, " [{}]", production.weight.map_or("1".into(), |value| weight(value)));
        }
        text.push('\n');
    }
    text
}

/// About how many bytes [`nltk`] would write, weights aside. Long names can make that far more than the symbols.
pub fn nltk_length(grammar: &Grammar) -> usize {
    let length = |production: Production<'_>| {
        let variables = production.children().chain([production.head]).map(|var| grammar.name(var).len() + " ".len());
        let terminals = production.terminals().map(|term| grammar.terminal_name(term).len() + " ''".len());
        variables.chain(terminals).sum::<usize>() + "->\n".len()
    };
    grammar.productions().map(length).sum()
}

/// Whether new weights of a file may be fractions. One in NLTK's notation that has none may be meant for NLTK itself.
#[doc(hidden)]
pub fn has_fractions(source: &Source) -> bool {
    let mut weights = source.alternatives.iter().filter_map(|alternative| alternative.weight);
    source.style.notation != Notation::Nltk
        || weights.any(|span| source.rope.byte_slice(span.range()).bytes().any(|byte| byte == b'/'))
}
