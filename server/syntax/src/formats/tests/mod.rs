//! The formats other than `cfg`.

mod antlr;
mod bison;
mod characters;
mod ebnf;
mod lark;
mod mutations;

use std::fmt::Write;

use cfg_lsp_grammar::{Grammar, Symbol};
use expect_test::{Expect, expect};

use crate::{Reading, Source};

/// The first file is read, and may import the others.
fn read(files: &[(&str, &str)]) -> Reading {
    let load = |path: &str| files.iter().find(|(name, _)| *name == path).map(|(_, text)| text.to_string());
    Reading::importing(files[0].0, files[0].1, &load)
}

fn source(name: &str, text: &str) -> Source {
    read(&[(name, text)]).into_source().expect("a grammar")
}

fn spell(grammar: &Grammar, symbol: Symbol) -> String {
    match symbol {
        Symbol::Var(var) if grammar.helper(var).is_some() => format!("⟨{}⟩", grammar.name(var)),
        Symbol::Var(var) => grammar.name(var).into(),
        Symbol::Term(term) => match grammar.class(term) {
            Some(class) => {
                let range = |range: std::ops::RangeInclusive<char>| match range.into_inner() {
                    (first, last) if first == last => first.escape_debug().to_string(),
                    (first, last) => format!("{}-{}", first.escape_debug(), last.escape_debug()),
                };
                format!("[{}]", class.ranges().map(range).collect::<String>())
            }
            None => format!("{:?}", grammar.terminal_name(term)),
        },
    }
}

/// One line for each variable, then each finding. A class is shown by its characters.
fn describe(reading: Reading) -> String {
    let source = match reading {
        Reading::Grammar(source) => source,
        Reading::Unsupported { notation, .. } => return format!("unsupported: {notation}\n"),
        other => return format!("{other:?}\n"),
    };
    let grammar = &source.grammar;
    let over = if grammar.describes_characters() { "characters" } else { "tokens" };
    let mut lines = format!("{} over {over}, from {}\n", source.notation_title(), grammar.name(grammar.start()));
    for var in grammar.variables() {
        let alternative = |body: &[Symbol]| match body {
            [] => "ε".into(),
            _ => body.iter().map(|&symbol| spell(grammar, symbol)).collect::<Vec<_>>().join(" "),
        };
        let alternatives: Vec<String> = grammar.productions_of(var).map(|each| alternative(each.body)).collect();
        let nothing = if source.damaged.contains(&var) { "excused" } else { "undefined" };
        let body = if alternatives.is_empty() { nothing.into() } else { alternatives.join(" | ") };
        let _ = writeln!(lines, "{} -> {body}", spell(grammar, Symbol::Var(var)));
    }
    let problems = source.problems.iter().map(|problem| ("error", problem.span, &problem.message));
    let missing = source.context.missing_imports.iter().map(|note| ("missing", note.span, &note.message));
    let notes = source.context.notes.iter().map(|note| ("note", note.span, &note.message));
    for (kind, span, message) in problems.chain(missing).chain(notes) {
        let _ =
            writeln!(lines, "{kind} at «{}»: {message}", span.text(&source.rope).lines().next().unwrap_or_default());
    }
    lines
}

fn check(name: &str, text: &str, expected: Expect) {
    expected.assert_eq(&describe(read(&[(name, text)])));
}

#[test]
fn a_file_that_is_not_in_the_format_of_its_suffix_is_read_as_a_cfg_file() {
    for name in ["g.y", "g.lark", "g.g4", "g.gbnf", "g.abnf", "g.ebnf"] {
        for text in ["S -> 'a' S ':' | T\nT -> 'b'\n", "<s> ::= 'a' <s> ':' | <t>\n<t> ::= 'b'\n"] {
            let source = source(name, text);
            assert!(source.context.edits.rewrites_rules && source.problems.is_empty(), "{name}: {text}");
            assert_eq!(source.grammar.production_count(), 3, "{name}: {text}");
        }
        assert!(
            matches!(read(&[(name, "{\"resourceType\": \"Sprite\",\n \"frames\": [1, 2]}")]), Reading::NotAGrammar),
            "{name}"
        );
    }
}

#[test]
fn an_error_in_nltks_notation_stays_one_in_an_ebnf_file() {
    assert_eq!(source("g.ebnf", "S -> NP VP | 'a\nNP -> 'n'\nVP -> 'v'").problems.len(), 1);
}

#[test]
fn a_comment_can_name_the_start() {
    let source = source("g.abnf", "; cfg-lsp: start=B\na = b\nb = \"1\"\n");
    assert_eq!((source.grammar.name(source.grammar.start()), source.context.has_open_start), ("b", false));
}

#[test]
fn nesting_is_limited_in_every_format() {
    let nested = |depth: usize| format!("{}a{}", "(".repeat(depth), ")".repeat(depth));
    let rules = [
        ("g.lark", "a: ", ""),
        ("g.g4", "a: ", ";"),
        ("g.gbnf", "a ::= ", ""),
        ("g.abnf", "a = ", ""),
        ("g.ebnf", "a ::= #x41 ", ""),
    ];
    for (name, head, end) in rules {
        let errors = |body: &str| source(name, &format!("{head}{body}{end}\n")).problems.len();
        let chain = if name == "g.abnf" { "*".repeat(5_000) + "a" } else { format!("a{}", "+".repeat(5_000)) };
        assert_eq!(
            [errors(&nested(100)), errors(&nested(101)), errors(&nested(5_000)), errors(&chain)],
            [0, 1, 1, 1],
            "{name}"
        );
    }
}

#[test]
fn a_file_that_is_read_as_a_cfg_file_is_told_why() {
    check(
        "g.abnf",
        "a := b \"x\"\nb := \"y\"",
        expect![[r#"
            yacc-like over tokens, from a
            a -> b "x"
            b -> "y"
            note at «a»: This is not ABNF (expected `=` after `a`), so it is read as a `.cfg` file
        "#]],
    );
    check(
        "g.lark",
        "WORD: LETTER+\nLETTER: \"a\" | \"b\"",
        expect![[r#"
            EBNF over tokens, from WORD
            WORD -> ⟨LETTER+⟩
            LETTER -> "a" | "b"
            ⟨LETTER+⟩ -> LETTER | LETTER ⟨LETTER+⟩
            note at «WORD»: As Lark, the file has no rule for a parser, so it is read as a `.cfg` file
        "#]],
    );
    assert!(!source("g.lark", "WORD: LETTER+\nLETTER: \"a\" | \"b\"").context.edits.lays_out);
}

#[test]
fn a_file_with_no_rule_yet_is_not_refused_for_being_in_its_own_format() {
    for file in [("g.y", "%{\n#include <stdio.h>\n%}\n%token A\n"), ("g.g4", "grammar Empty;\n")] {
        assert!(matches!(read(&[file]), Reading::NotAGrammar), "{file:?}");
    }
}

#[test]
fn a_comment_shows_each_error_of_a_mostly_broken_file() {
    let text = "a = ~b\nb = ~c\nc = ~d\nd = ~e\ne = ~a\n";
    check(
        "g.abnf",
        text,
        expect![[r#"
            unsupported: a notation other than ABNF
        "#]],
    );
    assert_eq!(source("g.abnf", &format!("; cfg-lsp: syntax=error\n{text}")).problems.len(), 5);
}
