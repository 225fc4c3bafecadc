//! Writes the EBNF of the W3C's specifications, which unlike ISO's has classes of characters.

use cfg_lsp_grammar::{Budget, FreshNames, Grammar};

use crate::formats::writing::characters::{is_invisible, regular_class};
use crate::formats::writing::constructs::{Rules, Signs};
use crate::formats::writing::{Document, Spellings, Unwritable, names, rule_order, used_terminals};

const SIGNS: Signs = Signs { arrow: " ::=", line_break: "\n    | ", empty: "\"\"" };

pub(crate) fn write(grammar: &Grammar, budget: &Budget) -> Result<Document, Unwritable> {
    let mut document = Document::default();
    let variables = names::distinct(grammar, |name| names::ascii(name, '_'), FreshNames::default());
    document.note_renamings(grammar, &variables);
    let spell = |term| {
        grammar.class(term).map_or_else(|| literal(grammar.terminal_name(term)), |set| regular_class(set, number))
    };
    let spellings = Spellings::new(grammar, variables, grammar.terminals().map(spell).collect(), budget)?;
    if !grammar.describes_characters() {
        let written = used_terminals(grammar)
            .into_iter()
            .map(|term| (grammar.terminal_name(term), &*spellings.terminals[term.index()]));
        let is_split = |&(name, _): &(&str, &str)| pieces(name).len() > 1;
        if used_terminals(grammar).into_iter().any(|term| grammar.class(term).is_some()) {
            document.notes.push("With classes, this EBNF describes texts, so nothing sets two tokens apart.".into());
        }
        document.note_changes("A token that no string can hold is cut into pieces", written.filter(is_split));
    }
    let order = rule_order(grammar, |var| grammar.owner(var));
    document.text = Rules::new(grammar, &spellings, usize::MAX, budget)?.text(&order, &SIGNS);
    Ok(document)
}

fn number(c: char) -> String {
    format!("#x{:X}", u32::from(c))
}

fn literal(text: &str) -> String {
    match &pieces(text)[..] {
        [only] => only.clone(),
        several => format!("({})", several.join(" ")),
    }
}

/// Strings have no escapes, so each holds one kind of quote at most. Other readers take a backslash for an escape.
fn pieces(mut text: &str) -> Vec<String> {
    let mut pieces = Vec::new();
    while let Some(first) = text.chars().next() {
        let run = |quote| text.find(|c| c == quote || c == '\\' || is_invisible(c)).unwrap_or(text.len());
        let (quote, length) = if run('"') >= run('\'') { ('"', run('"')) } else { ('\'', run('\'')) };
        pieces.push(if length == 0 { number(first) } else { format!("{quote}{}{quote}", &text[..length]) });
        text = &text[length.max(first.len_utf8())..];
    }
    pieces
}
