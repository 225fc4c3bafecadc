use expect_test::expect;

use super::{check, describe};
use crate::Reading;

#[test]
fn each_mistake_spoils_one_alternative_and_says_what_was_expected() {
    let text = "# cfg-lsp: syntax=error\nS -> 'a' | 'b\nA 'c'\n  | S\nB -> 'd' -> | 'e'\nC -> ('f' | 'g'\nD -> * | 'h') | 'i' @\n\
        E -> 'j' [-1] | 'k' [1/0] | 'l' [0,5] | 'm' [1] [2] | [1e9999]\nF G -> 'n'\n-> 'o'\n%strat S\n%start\nH -> 'p' /* q";
    check(
        text,
        expect![[r#"
            nltk, from S
            S -> 'a'
            B -> 'e'
            C -> ∅
            D -> ∅
            E -> ∅
            H -> ∅
            A -> ∅
            F -> ∅
            G -> ∅
            error at «'b»: expected a quote to close the `'` before the end of the line
            error at «A 'c'»: expected `->` after `A`
            error at «->»: expected one arrow in a rule; start a new line for another rule, or write `'->'` for a terminal
            error at «(»: expected `)` to close this `(`
            error at «*»: expected a symbol or a group before this operator; for a terminal, quote it
            error at «)»: expected an opening bracket before this; for a terminal, write `')'`
            error at «@»: expected a variable or a quoted terminal; for the terminal `@`, write `'@'`
            error at «[-1]»: expected a weight of 0 or more
            error at «[1/0]»: expected a weight whose denominator is not 0
            error at «[0,5]»: expected a weight such as `[0.5]`
            error at «[2]»: expected one weight in an alternative
            error at «[1e9999]»: expected a weight with an exponent from -1000 to 1000
            error at «F G»: expected one variable before `->`
            error at «%strat»: expected `%start` or `%token`; a comment starts with `#`
            error at «%start»: expected one variable after `%start`
            error at «/* q»: expected `*/` to close this comment
        "#]],
    );
}

#[test]
fn nesting_has_a_limit() {
    let nested = |depth: usize| describe(&format!("S -> {}'a'{}", "(".repeat(depth), ")*".repeat(depth)));
    assert!(!nested(100).contains("error"));
    assert!(nested(100_000).contains("expected brackets nested at most 100 deep"));
}

#[test]
fn the_sum_of_a_duplicates_weights_has_a_limit() {
    let copies = |weight: fn(u64) -> u64| {
        let text: String = (0..2_000).map(|n| format!("S -> 'a' [1/{}]\n", weight(n))).collect();
        Reading::of(&format!("# cfg-lsp: syntax=error\n{text}")).into_source().unwrap()
    };
    assert_eq!(copies(|_| 2_000).problems, []);
    let unrelated = copies(|n| 1_000_000_000 + n);
    assert!(unrelated.problems.len() > 1_900 && unrelated.problems[0].message.contains("past 300 digits"));
}

#[test]
fn typing_a_rule_never_changes_how_the_others_are_read() {
    let cases = [
        ("S -> aSb | AB\nA -> aA | ε\nB -> b\n", "C -> a C | Sb"),
        ("S -> NP 'runs'\nNP -> 'it'\n", "VP -> 'sees' NP [0.5] | \"it's\""),
        ("E -> E + T | T\nT -> ( E ) | id\n", "F -> id = E ;"),
        ("s : a \"x\" ;\na : s\n  s | ;\n", "b : \"y\" ( a | s )* ;"),
        ("<a> ::= x <b> | y\n<b> ::= <a> z\n", "<c d> ::= <a> | w"),
    ];
    for (file, line) in cases {
        let settled = describe(file);
        let settled: Vec<&str> = settled.lines().skip(1).filter(|line| !line.starts_with("assumed")).collect();
        for (typed, _) in line.char_indices() {
            let read = describe(&format!("{file}{}", &line[..typed]));
            assert!(
                settled.iter().all(|rule| read.lines().any(|line| line == *rule)),
                "after `{}`:\n{read}",
                &line[..typed]
            );
        }
    }
}

#[test]
fn a_line_of_a_megabyte_is_read() {
    let source = Reading::of(&format!("S -> {}", "'a' S ".repeat(170_000))).into_source().unwrap();
    assert_eq!(source.grammar.productions().map(|production| production.body.len()).collect::<Vec<_>>(), [340_000]);
}

#[test]
fn a_file_past_the_limit_is_refused() {
    assert!(matches!(Reading::of(&" ".repeat(crate::MAX_FILE_BYTES + 1)), Reading::TooLarge));
}
