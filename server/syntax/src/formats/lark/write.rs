//! Writes a grammar for Lark's default parser, Earley's.

use cfg_lsp_grammar::{Budget, Grammar, Term};

use super::splitting::dangerous_rests;
use crate::formats::writing::characters::{escape, in_text, is_invisible, regular_class};
use crate::formats::writing::constructs::{Rules, Signs};
use crate::formats::writing::spaced::spaced;
use crate::formats::writing::{Document, Spellings, Unwritable, names, rule_order};

const SIGNS: Signs = Signs { arrow: ":", line_break: "\n    | ", empty: "" };
/// Lark multiplies the options and groups of an alternative out, which past this many ways makes it slow to load.
const MOST_WAYS: usize = 64;
/// A token that begins more of the longer ones just needs a space after it, which is shorter to say.
const MOST_RESTS_LISTED: usize = 4;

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
    let rests = if ignores_spaces { dangerous_rests(grammar, budget)? } else { Vec::new() };
    if rests.iter().any(|rests| !rests.is_empty()) {
        document.notes.push("A token that could be taken for the start of a longer one looks ahead.".into());
    }
    let spell = |term: Term| {
        let (text, guard) =
            (grammar.terminal_name(term), rests.get(term.index()).map_or(String::new(), |rests| guard(rests)));
        match grammar.class(term) {
            Some(set) => format!("/{}{guard}/", regular_class(set, in_pattern)),
            None if guard.is_empty() => string(text),
            None => format!("/{}{guard}/", text.chars().map(literally).collect::<String>()),
        }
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

/// What must not come next. With no space before it, that would be the rest of another token.
fn guard(rests: &[&str]) -> String {
    let spell = |rest: &&str| rest.chars().map(literally).collect::<String>();
    match rests.len() {
        0 => String::new(),
        1..=MOST_RESTS_LISTED => format!("(?!{})", rests.iter().map(spell).collect::<Vec<_>>().join("|")),
        _ => "(?!\\S)".into(),
    }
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
