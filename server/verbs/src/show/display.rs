//! How symbols, words and numbers are written for people.

use cfg_lsp_algebra::counting::Total;
use cfg_lsp_grammar::{Grammar, Production, Quotes, Symbol, Term, Var, Witness};

use super::escapes::{in_quotes, is_invisible, starts_with_quote, visible};
use super::speller::Speller;

/// A terminal as the file writes it, unless that could be taken for something else.
pub fn terminal(grammar: &Grammar, term: Term) -> String {
    let name = grammar.terminal_name(term);
    let is_clear = || {
        !matches!(name, "" | "ε" | "→" | "⇒" | "…" | "|" | "•")
            && !starts_with_quote(name)
            && !name.contains(|c| c == ' ' || is_invisible(c))
    };
    match grammar.quotes(term) {
        _ if grammar.class(term).is_some() => visible(name),
        Quotes::None if is_clear() => name.into(),
        Quotes::Double if !name.contains(['"', '\\']) => format!("\"{}\"", visible(name)),
        _ => in_quotes(name),
    }
}

/// Like [`terminal`], for a formula or a sentence, in which a bare `(`, `,` or `2` would be taken for a part of that.
pub fn terminal_among_signs(grammar: &Grammar, term: Term) -> String {
    let name = grammar.terminal_name(term);
    let is_word = name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    match grammar.quotes(term) {
        Quotes::None if !is_word && grammar.class(term).is_none() => in_quotes(name),
        _ => terminal(grammar, term),
    }
}

/// A variable's name, or a [`terminal`].
pub fn symbol(grammar: &Grammar, symbol: Symbol) -> String {
    match symbol {
        Symbol::Var(var) => grammar.name(var).into(),
        Symbol::Term(term) => terminal(grammar, term),
    }
}

/// Symbols with spaces between them, or `ε`.
pub fn form(grammar: &Grammar, symbols: &[Symbol]) -> String {
    let mut text = String::with_capacity(16 * symbols.len());
    push_spaced(&mut text, grammar, symbols);
    if text.is_empty() { "ε".into() } else { text.split_off(1) }
}

/// Appends each symbol after a space.
fn push_spaced(text: &mut String, grammar: &Grammar, symbols: &[Symbol]) {
    for &symbol in symbols {
        text.push(' ');
        match symbol {
            Symbol::Var(var) => text.push_str(grammar.name(var)),
            Symbol::Term(term) => text.push_str(&terminal(grammar, term)),
        }
    }
}

/// `S → 'a' S`, cut short if it is long.
pub fn production(grammar: &Grammar, production: Production<'_>) -> String {
    const MOST_SYMBOLS: usize = 10;
    let shown = &production.body[..production.body.len().min(MOST_SYMBOLS)];
    let rest = if shown.len() < production.body.len() { " …" } else { "" };
    format!("{} → {}{rest}", grammar.name(production.head), form(grammar, shown))
}

/// `S ⇒ S S` in full if it is short; else its last form, with `…` for what is far from the two copies of `var`.
pub fn witness(grammar: &Grammar, var: Var, witness: &Witness) -> String {
    const MOST_CHARS: usize = 72;
    let (name, steps, last) = (grammar.name(var), witness.step_count(), witness.last_form(grammar));
    if steps <= 4 && last.len() <= MOST_CHARS / 2 {
        let whole = witness.forms(grammar).map(|each| form(grammar, &each)).collect::<Vec<_>>().join(" ⇒ ");
        if whole.chars().count() <= MOST_CHARS {
            return whole;
        }
    }
    let mut text = String::with_capacity(4 * MOST_CHARS);
    text.extend([name, if steps == 1 { " ⇒" } else { " ⇒⁺" }]);
    for (index, run) in last.splitn(3, |&each| each == Symbol::Var(var)).enumerate() {
        if index > 0 {
            text.extend([" ", name]);
        }
        if run.len() <= 3 { push_spaced(&mut text, grammar, run) } else { text.push_str(" …") }
    }
    text
}

/// `` `A` ``, `` `A` or `B` ``, or a few and how many others.
pub fn some_of(grammar: &Grammar, vars: &[Var]) -> String {
    const MOST_NAMED: usize = 3;
    let mut names: Vec<String> = vars.iter().take(MOST_NAMED).map(|&var| format!("`{}`", grammar.name(var))).collect();
    let last = if vars.len() > MOST_NAMED { "another variable".into() } else { names.pop().unwrap_or_default() };
    if names.is_empty() { last } else { format!("{} or {last}", names.join(", ")) }
}

/// Three decimals, or as many more as it takes to tell the value from 0 and 1.
pub fn probability(value: f64) -> String {
    if value.is_infinite() {
        return "∞".into();
    } else if value != 0.0 && !(1e-3..1e9).contains(&value) {
        return format!("{value:.2e}");
    }
    let gap = (value - 1.0).abs();
    let places = if gap > 1e-12 && gap < 1e-3 { 1 - gap.log10().floor() as i32 } else { 3 } as usize;
    format!("{value:.places$}").trim_end_matches('0').trim_end_matches('.').into()
}

/// A word as it would be typed: its terminals with spaces between them, a text, or `ε`.
pub fn word(grammar: &Grammar, word: &[Term]) -> String {
    Speller::new(grammar).write(word)
}

/// A text from the user, cut short if it would not fit in a message.
pub fn shortened(text: &str) -> String {
    const MOST_CHARS: usize = 60;
    text.char_indices().nth(MOST_CHARS).map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}

pub fn total(total: &Total) -> String {
    match total {
        Total::Infinite => "infinitely many trees in all".into(),
        Total::Huge => format!("finitely many trees, over 10^{}", Total::LIMIT_EXPONENT),
        Total::Exactly(count) => match count.to_string() {
            digits if digits == "1" => "1 tree in all".into(),
            digits if digits.len() > 18 => {
                format!("about {}.{}·10^{} trees in all", &digits[..1], &digits[1..3], digits.len() - 1)
            }
            digits => format!("{} trees in all", thousands(digits)),
        },
    }
}

/// `1 rule`, `2,500 rules`.
pub fn plural(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", thousands(count), if count == 1 { "" } else { "s" })
}

/// An integer with commas between groups of three digits.
pub fn thousands(number: impl ToString) -> String {
    let digits = number.to_string();
    let mut grouped = String::new();
    for (position, digit) in digits.chars().enumerate() {
        if position > 0 && (digits.len() - position).is_multiple_of(3) {
            grouped.push(',');
        }
        grouped.push(digit);
    }
    grouped
}

pub fn superscript(number: u64) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    number.to_string().bytes().map(|digit| DIGITS[usize::from(digit - b'0')]).collect()
}

/// The end of a message about an unknown `name`: the candidate that it may be a misspelling of, or nothing.
pub fn suggestion<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    closest(name, candidates).map_or(String::new(), |other| format!("; did you mean `{other}`?"))
}

/// The candidate that `name` is most likely a misspelling of.
pub fn closest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_COMPARED: usize = 200;
    let length = name.chars().count();
    let allowed = (length / 3).min(2);
    let distance = |candidate: &str| {
        if candidate.eq_ignore_ascii_case(name) {
            return Some(0);
        }
        if allowed == 0 || length > LONGEST_COMPARED || candidate.len().abs_diff(name.len()) > allowed * 2 {
            return None;
        }
        let (first, second) = without_common_ends(name, candidate);
        (unmatched_bytes(first, second) <= allowed * 4)
            .then(|| strsim::osa_distance(first, second))
            .filter(|&distance| distance <= allowed)
    };
    candidates
        .into_iter()
        .filter_map(|candidate| Some((distance(candidate)?, candidate)))
        .min_by_key(|&(distance, _)| distance)
        .map(|(_, best)| best)
}

fn without_common_ends<'a>(first: &'a str, second: &'a str) -> (&'a str, &'a str) {
    let shared = |pair: &(char, char)| pair.0 == pair.1;
    let prefix: usize = first.chars().zip(second.chars()).take_while(shared).map(|(c, _)| c.len_utf8()).sum();
    let (first, second) = (&first[prefix..], &second[prefix..]);
    let suffix: usize =
        first.chars().rev().zip(second.chars().rev()).take_while(shared).map(|(c, _)| c.len_utf8()).sum();
    (&first[..first.len() - suffix], &second[..second.len() - suffix])
}

/// A quick sign that two texts are far apart, which spares most candidates the quadratic comparison.
fn unmatched_bytes(first: &str, second: &str) -> usize {
    let mut balance = [0i16; 64];
    first.bytes().for_each(|byte| balance[usize::from(byte % 64)] += 1);
    second.bytes().for_each(|byte| balance[usize::from(byte % 64)] -= 1);
    balance.iter().map(|count| usize::from(count.unsigned_abs())).sum()
}
