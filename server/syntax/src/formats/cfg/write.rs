//! Writes a grammar in NLTK's notation, with the classes of characters that a `.cfg` file adds to it.

use cfg_lsp_grammar::{Budget, CharSet, FreshNames, Grammar, Production, Stop, Term, Var};

use crate::formats::writing::characters::{self, is_plain_in_class};
use crate::formats::writing::terminals::{self, Replacement, Terminal, has_at_most, members};
use crate::formats::writing::tokens::without_classes;
use crate::formats::writing::{Document, Spellings, Unwritable, cited, is_narrow, nltk, rule_order, used_terminals};

/// With every end escaped, a class of more ranges could be longer than the scanner looks for its bracket.
const MOST_RANGES_IN_A_CLASS: usize = 9;
/// Letters outside a range must be escaped, so `'T' | 't'` is easier to read than its class.
const MOST_LETTERS_LISTED: usize = 2;

/// The same language, with only terminals that [`text`] can write as one symbol each.
pub(crate) fn fit(grammar: &Grammar, budget: &Budget) -> Result<Grammar, Stop> {
    let replacement = |term: Term| match (grammar.class(term), grammar.terminal_name(term)) {
        (Some(set), _) if set.is_empty() => Some(Replacement::Choice(Vec::new())),
        (Some(set), _) if has_at_most(set, MOST_LETTERS_LISTED) && set.ranges().flatten().all(char::is_alphabetic) => {
            Some(Replacement::Choice(members(set).collect()))
        }
        (Some(set), _) => {
            let ranges: Vec<_> = set.ranges().collect();
            let parts =
                ranges.chunks(MOST_RANGES_IN_A_CLASS).map(|part| Terminal::Class(part.iter().cloned().collect()));
            (ranges.len() > MOST_RANGES_IN_A_CLASS).then(|| Replacement::Choice(parts.collect()))
        }
        (None, name)
            if name.contains(is_unquotable) && (grammar.describes_characters() || name.chars().count() == 1) =>
        {
            let piece = |c| if is_unquotable(c) { Terminal::Class(c.into()) } else { Terminal::Literal(c.into()) };
            Some(Replacement::Sequence(name.chars().map(piece).collect()))
        }
        (None, _) => None,
    };
    terminals::replace(grammar, replacement, budget)
}

/// Quotes have no escapes, and a tab is the only control character that every editor leaves alone.
pub(crate) fn is_unquotable(c: char) -> bool {
    (c.is_control() && c != '\t') || matches!(c, '\u{2028}' | '\u{2029}')
}

/// A literal as it stands between quotes, with an escape for each character that cannot.
fn quotable(literal: &str) -> String {
    literal.chars().map(|c| if is_unquotable(c) { characters::escape(c) } else { c.into() }).collect()
}

/// Brackets hold a class only if it has a range, an escape or a `^`, and no letter outside a range.
fn class(set: &CharSet) -> String {
    let is_plain = |first: char, last: char| {
        let is_foreign = |c: &char| !c.is_ascii() && c.is_alphanumeric();
        let are = |kind: fn(&char) -> bool| kind(&first) && kind(&last);
        match first == last {
            true => is_plain_in_class(first) && !first.is_ascii_alphabetic(),
            false => [char::is_ascii_digit, char::is_ascii_lowercase, char::is_ascii_uppercase, is_foreign]
                .into_iter()
                .any(are),
        }
    };
    let escape = |c: char| if c.is_ascii_punctuation() { format!("\\{c}") } else { characters::escape(c) };
    let text = characters::class(set, is_plain, escape);
    if text.contains(['-', '\\', '^']) { text } else { characters::class(set, |_, _| false, escape) }
}

/// The rules of the variables in `order`.
pub(crate) fn text(
    grammar: &Grammar,
    order: &[Var],
    has_fractions: bool,
    budget: &Budget,
) -> Result<String, Unwritable> {
    let spell = |term| grammar.class(term).map_or_else(|| nltk::quote(&quotable(grammar.terminal_name(term))), class);
    let spellings =
        Spellings::new(grammar, nltk::nltk_names(grammar), grammar.terminals().map(spell).collect(), budget)?;
    rules(grammar, &spellings, order, grammar.is_weighted().then_some(has_fractions), budget)
}

/// `fractions` is `None` to leave weights out, and else says whether one may be written as a fraction.
fn rules(
    grammar: &Grammar,
    spellings: &Spellings,
    order: &[Var],
    fractions: Option<bool>,
    budget: &Budget,
) -> Result<String, Unwritable> {
    let mut text = String::new();
    for &head in order {
        let mut alternatives = Vec::new();
        for production in grammar.productions_of(head) {
            budget.spend(production.body.len() as u64 + if production.weight.is_some() { 64 } else { 1 })?;
            let weight = fractions.map_or(String::new(), |has_fractions| weight(production, has_fractions));
            alternatives.push(format!(" {} {weight}", spellings.body(production.body)).trim().to_string());
        }
        let opening = format!("{} ->", spellings.variables[head.index()]);
        for line in alternatives.chunks(if is_narrow(&opening, &alternatives) { usize::MAX } else { 1 }) {
            let spaced = line.iter().map(|body| if body.is_empty() { String::new() } else { format!(" {body}") });
            text.extend([&opening, &spaced.collect::<Vec<_>>().join(" |"), "\n"]);
        }
    }
    Ok(text)
}

/// Each alternative has one, since NLTK reads a missing weight as 0.
fn weight(production: Production<'_>, has_fractions: bool) -> String {
    let number = production.weight.map_or("1".into(), |value| match has_fractions {
        true => nltk::weight(value),
        false => nltk::weight(&nltk::nearest_decimal(value)),
    });
    // A whole number in brackets can be read as terminals.
    format!("[{number}{}]", if number.contains(['.', '/']) { "" } else { ".0" })
}

/// For NLTK itself, which has no classes and no escapes, and reads weights only as probabilities.
pub(crate) fn for_nltk(given: &Grammar, budget: &Budget) -> Result<Document, Unwritable> {
    let (grammar, mut document) = (&without_classes(given, budget)?, Document::default());
    if given.describes_characters() {
        document.notes.push("Each character is a token.".into());
    }
    let used = used_terminals(grammar);
    let mut taken: FreshNames = used.iter().map(|&term| grammar.terminal_name(term)).collect();
    let mut texts = vec![String::new(); grammar.terminal_count()];
    for &term in &used {
        let (name, mut text) = (grammar.terminal_name(term), quotable(grammar.terminal_name(term)));
        if text.contains('\'') {
            text = text.replace('"', &characters::escape('"'));
        }
        texts[term.index()] = if text == name { text } else { taken.numbered(&text) };
    }
    if let Some(term) = used.iter().find(|&&term| grammar.terminal_name(term) != texts[term.index()]) {
        let example = cited(&texts[term.index()]);
        document.notes.push(format!("NLTK has no escapes, so it takes a terminal such as {example} as plain text."));
    }
    if let Some(&class) = used.iter().find(|&&term| grammar.class(term).is_some()) {
        let example = cited(grammar.terminal_name(class));
        document.notes.push(format!("A large set of characters, such as {example}, is one token of that name."));
    }

    let terminals = texts.iter().map(|text| nltk::quote(text)).collect();
    let spellings = Spellings::new(grammar, nltk::nltk_names(grammar), terminals, budget)?;
    document.note_renamings(given, &spellings.variables);
    let unnormalised = nltk::unnormalised(grammar).next();
    if let Some((var, _)) = unnormalised {
        let name = cited(&spellings.variables[var.index()]);
        document.notes.push(format!("Weights are left out, since NLTK needs those of {name} to sum to 1."));
    }
    let fractions = (grammar.is_weighted() && unnormalised.is_none()).then_some(false);
    document.text = rules(grammar, &spellings, &rule_order(grammar, |var| grammar.owner(var)), fractions, budget)?;
    Ok(document)
}
