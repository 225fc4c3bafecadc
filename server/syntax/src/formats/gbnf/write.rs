//! Writes GBNF that llama.cpp loads.

use cfg_lsp_grammar::transform::{Context, Draft, Transformed, left_recursion};
use cfg_lsp_grammar::{Budget, Grammar};

use crate::formats::writing::characters::{escape, in_text, regular_class};
use crate::formats::writing::constructs::{Rules, Signs};
use crate::formats::writing::spaced::spaced;
use crate::formats::writing::{Document, Spellings, Unwritable, names, rule_order};

/// A line break ends a rule unless it follows a bar.
const SIGNS: Signs = Signs { arrow: " ::=", line_break: " |\n    ", empty: "\"\"" };

/// The grammar must have no weights, and each of its variables a word.
pub(crate) fn write(grammar: &Grammar, budget: &Budget) -> Result<Document, Unwritable> {
    let mut document = Document::default();
    let texts = if grammar.describes_characters() { grammar.clone() } else { spaced(grammar, budget)? };
    if !grammar.describes_characters() {
        document.notes.push("A word is its tokens with one space between them.".into());
    }
    let mut draft = Draft::new(&texts, Context::default(), budget);
    left_recursion::remove(&mut draft, None)?;
    if !draft.changed().is_empty() {
        document.notes.push("Left recursion, which llama.cpp refuses, is removed, so trees differ.".into());
    }
    let result = Transformed::of(&draft)?;
    let grammar = &result.grammar;

    let (variables, entry) = names::with_entry(grammar, |name| names::ascii(name, '-'), "root", SIGNS.arrow);
    document.note_renamings(&texts, &variables);
    let spell = |term| match grammar.class(term) {
        // llama.cpp knows no `\-` or `\^`.
        Some(set) => regular_class(set, |c| if "\"[]\\".contains(c) { format!("\\{c}") } else { escape(c) }),
        None => format!("\"{}\"", grammar.terminal_name(term).chars().map(|c| in_text(c, "\"\\")).collect::<String>()),
    };
    let spellings = Spellings::new(grammar, variables, grammar.terminals().map(spell).collect(), budget)?;
    let order = rule_order(grammar, |var| result.origin(var));
    document.text = entry + &Rules::new(grammar, &spellings, usize::MAX, budget)?.text(&order, &SIGNS);
    Ok(document)
}
