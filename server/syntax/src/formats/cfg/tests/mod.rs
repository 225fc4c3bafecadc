mod declarations;
mod dialects;
mod edits;
mod encodings;
mod guesses;
mod mistakes;
mod notations;
mod printing;

use std::fmt::Write;

use cfg_lsp_grammar::Symbol;

use crate::{Reading, print};

/// What a text is read as: one line for each variable, then each problem and assumption.
fn describe(text: &str) -> String {
    let source = match Reading::of(text) {
        Reading::Grammar(source) => source,
        Reading::Unsupported { notation, .. } => return format!("unsupported: {notation}\n"),
        other => return format!("{other:?}\n"),
    };
    let grammar = &source.grammar;
    let name = |var| {
        if grammar.helper(var).is_some() { format!("⟨{}⟩", grammar.name(var)) } else { grammar.name(var).into() }
    };
    let mut lines = format!("{}, from {}\n", source.style.notation.key(), name(grammar.start()));
    for var in grammar.variables() {
        let alternative = |production: cfg_lsp_grammar::Production<'_>| {
            let symbol = |symbol: &Symbol| match *symbol {
                Symbol::Var(var) => name(var),
                Symbol::Term(term) => print::quote(grammar.terminal_name(term)),
            };
            let parts: Vec<String> = production.body.iter().map(symbol).collect();
            let weight = production.weight.map_or(String::new(), |weight| format!(" [{weight}]"));
            format!("{}{weight}", if parts.is_empty() { "ε".into() } else { parts.join(" ") })
        };
        let alternatives: Vec<String> = grammar.productions_of(var).map(alternative).collect();
        let _ = writeln!(
            lines,
            "{} -> {}",
            name(var),
            if alternatives.is_empty() { "∅".into() } else { alternatives.join(" | ") }
        );
    }
    for problem in &source.problems {
        let _ = writeln!(lines, "error at «{}»: {}", problem.span.text(&source.rope), problem.message);
    }
    for assumption in &source.assumptions {
        let _ = writeln!(lines, "assumed: {}", assumption.message);
    }
    for note in &source.context.notes {
        let _ = writeln!(lines, "note at «{}»: {}", note.span.text(&source.rope), note.message);
    }
    lines
}

/// The readings of several texts, with a blank line between them.
fn check_each(texts: &[&str], expected: expect_test::Expect) {
    expected.assert_eq(&texts.iter().map(|text| describe(text)).collect::<Vec<_>>().join("\n"));
}

fn check(text: &str, expected: expect_test::Expect) {
    expected.assert_eq(&describe(text));
}
