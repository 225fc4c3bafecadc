//! Writes grammars in NLTK's notation.

use std::fmt::Write;

use cfg_lsp_grammar::{Grammar, Production, Symbol};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use rustc_hash::FxHashSet;

use crate::empty_word;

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

/// A distinct name that NLTK accepts for each variable. Names that it accepts already are kept.
pub fn nltk_names(grammar: &Grammar) -> Vec<String> {
    let wanted: Vec<String> = grammar
        .variables()
        .map(|var| match grammar.helper(var) {
            None => nltk_name(grammar.name(var)),
            Some(helper) => format!("{}_{}", nltk_name(grammar.name(helper.owner)), helper.operator.suffix()),
        })
        .collect();
    let is_kept = |var| grammar.helper(var).is_none() && wanted[cfg_lsp_grammar::Var::index(var)] == grammar.name(var);
    let mut taken: FxHashSet<String> =
        grammar.variables().filter(|&var| is_kept(var)).map(|var| grammar.name(var).into()).collect();
    let mut copies = rustc_hash::FxHashMap::<&str, usize>::default();
    grammar
        .variables()
        .map(|var| {
            let stem = &wanted[var.index()];
            let mut name = stem.clone();
            while !is_kept(var) && !taken.insert(name.clone()) {
                let copy = copies.entry(stem).or_insert(1);
                *copy += 1;
                name = format!("{stem}{copy}");
            }
            name
        })
        .collect()
}

/// NLTK's names match `[\w/][\w/^<>-]*`.
fn nltk_name(name: &str) -> String {
    let bare = name.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(name);
    let mut result = String::new();
    for c in bare.strip_suffix(')').unwrap_or(bare).chars() {
        match c {
            '\'' | '′' | '’' => result += "_p",
            // Each of these would be read as an arrow or a comment.
            '>' if result.ends_with('-') => result.push('_'),
            '/' if result == "/" => result.push('_'),
            '^' | '<' | '>' | '-' if result.is_empty() => result.push('_'),
            '/' | '^' | '<' | '>' | '-' => result.push(c),
            _ if c.is_alphanumeric() => result.push(c),
            _ => result.push('_'),
        }
    }
    if matches!(result.as_str(), "" | "/") || empty_word::is_sign(&result) { result + "_" } else { result }
}

/// A terminal in quotes that read back as the same text.
pub fn quote(terminal: &str) -> String {
    let kinds = [('\'', '\'', "'"), ('"', '"', "\""), ('“', '”', "“”„"), ('‘', '’', "‘’‚")];
    match kinds.into_iter().find(|(.., closers)| !terminal.contains(|c| closers.contains(c))) {
        Some((open, close, _)) => format!("{open}{terminal}{close}"),
        None => format!("'{}'", terminal.replace('\'', "\\'")),
    }
}

/// A weight, exactly: as a plain decimal where there is one, which is all that NLTK reads, else as a fraction.
pub fn weight(value: &BigRational) -> String {
    let mut rest = value.denom().clone();
    let mut multiplicity = |prime: u32| {
        let mut count = 0;
        while (&rest % prime).is_zero() {
            rest /= prime;
            count += 1;
        }
        count
    };
    let places: usize = multiplicity(2).max(multiplicity(5));
    if places == 0 || !rest.is_one() {
        return value.to_string();
    }
    let scaled = value.numer() * BigInt::from(10).pow(places as u32) / value.denom();
    let digits = format!("{scaled:0>width$}", width = places + 1);
    format!("{}.{}", &digits[..digits.len() - places], &digits[digits.len() - places..])
}
