//! How values are written, for people and for programs.

use cfg_lsp_algebra::solve::{Domain, Number, Value};
use cfg_lsp_grammar::{Grammar, Term};
use cfg_lsp_syntax::print;
use num_traits::ToPrimitive;

use super::Element;
use crate::show::escapes::in_quotes;

/// The last digits of a double are mostly rounding error.
const SIGNIFICANT_DIGITS: usize = 14;
/// A longer exact number gets a short form beside it.
const LONGEST_PLAIN: usize = 20;

pub(super) fn approximate(value: f64) -> String {
    let digits = format!("{value:.*e}", SIGNIFICANT_DIGITS - 1);
    let rounded = digits.parse::<f64>().ok().filter(|rounded| rounded.is_finite()).unwrap_or(value);
    if rounded == 0.0 || (1e-5..1e14).contains(&rounded) { format!("{rounded}") } else { format!("{rounded:e}") }
}

/// The value for people and for programs.
pub(super) fn write(value: &Value, domain: Domain, grammar: &Grammar) -> (String, Element) {
    let (plain, remark) = match value {
        Value::Sets(sets) => return witnesses(sets, grammar),
        Value::Boolean(truth) => (truth.to_string(), String::new()),
        Value::Approximate(value) => (approximate(*value), String::new()),
        Value::Exact(Number::Infinite) => ("inf".into(), String::new()),
        Value::Exact(Number::Finite(number)) => {
            let is_like_a_weight = matches!(domain, Domain::Tropical | Domain::Fuzzy);
            let plain = if is_like_a_weight { print::weight(number) } else { number.to_string() };
            let short = || number.to_f64().filter(|short| short.is_normal()).map(approximate);
            let remark = match domain {
                Domain::Collapsed(cap) => (plain == cap.to_string()).then(|| " or more".into()),
                _ if plain.contains('/') || plain.len() > LONGEST_PLAIN => short().map(|short| format!(" ≈ {short}")),
                _ => None,
            };
            (plain, remark.unwrap_or_default())
        }
    };
    (format!("{plain}{remark}"), Element::Written(plain))
}

fn witnesses(sets: &[Vec<Term>], grammar: &Grammar) -> (String, Element) {
    let mut named: Vec<Vec<&str>> =
        sets.iter().map(|set| set.iter().map(|&term| grammar.terminal_name(term)).collect()).collect();
    named.iter_mut().for_each(|set| set.sort_unstable());
    named.sort_unstable();
    let data = Element::Sets(named.iter().map(|set| set.iter().map(|&name| name.into()).collect()).collect());
    named.sort_by_key(Vec::len);
    let shown: Vec<String> = named
        .iter()
        .map(|set| format!("{{{}}}", set.iter().map(|name| in_quotes(name)).collect::<Vec<_>>().join(", ")))
        .collect();
    (if shown.is_empty() { "none".into() } else { shown.join("\n  or ") }, data)
}

/// Roughly the bytes that writing the value takes.
pub(super) fn size(value: &Value, grammar: &Grammar) -> u64 {
    match value {
        Value::Sets(sets) => sets.iter().flatten().map(|&term| grammar.terminal_name(term).len() as u64 + 4).sum(),
        Value::Exact(Number::Finite(number)) => (number.numer().bits() + number.denom().bits()) / 3,
        _ => 0,
    }
}
