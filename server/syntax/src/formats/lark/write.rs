//! Writes a grammar for Lark's default parser, Earley's.

use cfg_lsp_grammar::{Budget, CharSet, Grammar, Term};

use crate::formats::writing::characters::{escape, in_text, is_invisible, regular_class};
use crate::formats::writing::constructs::{Rules, Signs};
use crate::formats::writing::spaced::spaced;
use crate::formats::writing::{Document, Spellings, Unwritable, names, rule_order};

const SIGNS: Signs = Signs { arrow: ":", line_break: "\n    | ", empty: "" };
/// Lark multiplies the options and groups of an alternative out, which past this many ways makes it slow to load.
const MOST_WAYS: usize = 64;

/// Each variable of the grammar must have a word.
pub(crate) fn write(grammar: &Grammar, budget: &Budget) -> Result<Document, Unwritable> {
    let mut document = Document::default();
    let holds_space = |term: Term| match grammar.class(term) {
        Some(set) => set.ranges().any(|range| range.take_while(|&c| c <= '\u{3000}').any(is_space)),
        None => grammar.terminal_name(term).contains(is_space),
    };
    let ignores_spaces = !grammar.describes_characters() && !grammar.terminals().any(holds_space);
    let grammar = &match (ignores_spaces, grammar.describes_characters()) {
        (true, _) => {
            document.notes.push("A word is its tokens with spaces between them, which Lark ignores.".into());
            grammar.clone()
        }
        (false, false) => {
            document.notes.push("A word is its tokens with one space between them.".into());
            spaced(grammar, budget)?
        }
        (false, true) => grammar.clone(),
    };

    let (variables, entry) = names::with_entry(grammar, rule_name, "start", SIGNS.arrow);
    document.note_renamings(grammar, &variables);
    let splitters = if ignores_spaces { splitters(grammar, budget)? } else { Vec::new() };
    if !splitters.is_empty() {
        document.notes.push("A token that could be taken for the start of a longer one ends in (?!\\S).".into());
    }
    let spell = |term: Term| match (grammar.class(term), splitters.binary_search(&term).is_ok()) {
        (Some(set), false) => format!("/{}/", regular_class(set, in_pattern)),
        (Some(set), true) => format!("/{}(?!\\S)/", regular_class(set, in_pattern)),
        (None, false) => string(grammar.terminal_name(term)),
        (None, true) => format!("/{}(?!\\S)/", grammar.terminal_name(term).chars().map(literally).collect::<String>()),
    };
    let spellings = Spellings::new(grammar, variables, grammar.terminals().map(spell).collect(), budget)?;
    let order = rule_order(grammar, |var| grammar.owner(var));
    document.text = entry + &Rules::new(grammar, &spellings, MOST_WAYS, budget)?.text(&order, &SIGNS);
    document.text += if ignores_spaces { "\n%ignore \" \"\n" } else { "" };
    Ok(document)
}

/// What Python's `\s` matches. U+3000 is the last.
fn is_space(c: char) -> bool {
    c.is_whitespace() || ('\x1C'..='\x1F').contains(&c)
}

/// The terminals, sorted, that begin a longer one whose rest could start another token, as `<` does with `<=` and `=`.
fn splitters(grammar: &Grammar, budget: &Budget) -> Result<Vec<Term>, Unwritable> {
    let (classes, mut literals): (Vec<Term>, Vec<Term>) =
        grammar.terminals().partition(|&term| grammar.class(term).is_some());
    let text = |term: Term| grammar.terminal_name(term);
    literals.sort_by_key(|&term| text(term));
    let of_classes = classes.iter().filter_map(|&term| grammar.class(term)).flat_map(CharSet::ranges);
    let starters: CharSet =
        literals.iter().flat_map(|&term| text(term).chars().take(1)).map(|c| c..=c).chain(of_classes).collect();
    let could_start = |rest: &str| rest.starts_with(|c| starters.contains(c));
    let mut found = Vec::new();
    for (position, &term) in literals.iter().enumerate() {
        for rest in literals[position + 1..].iter().map_while(|&longer| text(longer).strip_prefix(text(term))) {
            budget.tick()?;
            found.extend(could_start(rest).then_some(term));
        }
    }
    for term in classes {
        budget.spend(literals.len() as u64)?;
        let is_member = |c| grammar.class(term).is_some_and(|set| set.contains(c));
        let mut rests = literals.iter().filter_map(|&longer| text(longer).strip_prefix(is_member));
        found.extend(rests.any(could_start).then_some(term));
    }
    found.sort_unstable();
    found.dedup();
    Ok(found)
}

/// In lower case, since capitals make a terminal: `noun_phrase` for `NounPhrase`.
fn rule_name(name: &str) -> String {
    let mut result = String::with_capacity(name.len());
    let mut follows_lower = false;
    for c in names::ascii(name, '_').chars() {
        result.extend((follows_lower && c.is_ascii_uppercase()).then_some('_'));
        result.push(c.to_ascii_lowercase());
        follows_lower = c.is_ascii_lowercase();
    }
    result
}

/// Lark drops the backslash before any quote, even one that is escaped itself, so a quote after one goes by its number.
fn string(literal: &str) -> String {
    let special = if literal.contains('\\') { "\\" } else { "\\\"" };
    let spell = |c| if c == '"' && !special.contains(c) { escape(c) } else { in_text(c, special) };
    format!("\"{}\"", literal.chars().map(spell).collect::<String>())
}

/// Lark turns an escape by number into its character before the pattern is compiled, so a sign needs a backslash.
fn in_pattern(c: char) -> String {
    match c {
        '"' | '\'' => escape(c),
        _ if c.is_ascii_punctuation() => format!("\\{c}"),
        _ => escape(c),
    }
}

fn literally(c: char) -> String {
    if is_invisible(c) || "\\/\"'.^$*+?()[]{}|".contains(c) { in_pattern(c) } else { c.into() }
}
