//! Writes grammars in NLTK's notation.

use std::fmt::Write;

use cfg_lsp_grammar::{FreshNames, Grammar, Production, Symbol, Var};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

use crate::formats::writing::names;
use crate::{Notation, Source, empty_word};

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
    names::distinct(grammar, nltk_name, FreshNames::default())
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

/// The weight itself if it is a decimal, else the nearest one.
#[doc(hidden)]
pub fn nearest_decimal(value: &BigRational) -> BigRational {
    // What the floating-point numbers of other tools can hold.
    const SIGNIFICANT_DIGITS: u32 = 16;
    if !weight(value).contains('/') {
        return value.clone();
    }
    let ten = BigInt::from(10);
    let (enough, mut scale) = (value.denom() * ten.pow(SIGNIFICANT_DIGITS - 1), BigInt::one());
    while value.numer() * &scale < enough {
        scale *= &ten;
    }
    BigRational::new((value * &scale).round().to_integer(), scale)
}

/// Whether new weights of a file may be fractions. One in NLTK's notation that has none may be meant for NLTK itself.
#[doc(hidden)]
pub fn has_fractions(source: &Source) -> bool {
    let mut weights = source.alternatives.iter().filter_map(|alternative| alternative.weight);
    source.style.notation != Notation::Nltk
        || weights.any(|span| source.rope.byte_slice(span.range()).bytes().any(|byte| byte == b'/'))
}

/// The variables of a weighted grammar whose weights NLTK does not take for probabilities, each with their sum.
#[doc(hidden)]
pub fn unnormalised(grammar: &Grammar) -> impl Iterator<Item = (Var, f64)> {
    // NLTK's `PCFG.EPSILON`.
    const TOLERANCE: f64 = 0.01;
    let is_weighted = grammar.is_weighted();
    grammar.variables().filter(move |&var| is_weighted && grammar.is_defined(var)).filter_map(|var| {
        let weights =
            grammar.productions_of(var).map(|p| p.weight.map_or(1.0, |w| w.to_f64().unwrap_or(f64::INFINITY)));
        let sum: f64 = weights.clone().sum();
        ((sum - 1.0).abs() >= TOLERANCE || weights.fold(0.0, f64::max) > 1.0).then_some((var, sum))
    })
}
