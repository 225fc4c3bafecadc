//! Names, terminals and weights as NLTK reads them.

use cfg_lsp_grammar::{FreshNames, Grammar, Var};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};

use super::names;
use crate::empty_word;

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

/// The variables of a weighted grammar whose weights NLTK does not take for probabilities, each with their sum.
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
