use expect_test::{Expect, expect};

use super::{Markup, hover};
use crate::fixture;

fn shown(marked: &str, markup: Markup) -> String {
    let (analysis, offset) = fixture::cursor(marked);
    hover(&analysis, offset, markup).map_or("nothing".into(), |(_, text)| text)
}

fn check(marked: &str, expected: Expect) {
    expected.assert_eq(&shown(marked, Markup::Plain));
}

#[test]
fn an_expansive_variable_shows_its_derivation() {
    check(
        "$0S -> '(' S ')' S | ε",
        expect![[r#"
            S start variable, 2 productions, nullable

            Expansive: S ⇒ '(' S ')' S, so no unfolding is exact.
            Dimension 0 to ∞ (how deeply its trees branch)
            Index 1 to ∞ (variables pending at once)

            Shortest word ε · infinitely many trees in all
            FIRST '(', or ε
            FOLLOW ')', or the end
            In every word #'(' = #')'

            Parsers no conflict in LL(1), SLR(1), LALR(1) and LR(1) · conflicts in LR(0)"#]],
    );
}

#[test]
fn an_unbounded_variable_names_its_cause() {
    check(
        "$0S -> A 'x'\nA -> A '+' A | 'n'",
        expect![[r#"
            S start variable, 1 production

            Unbounded: it reaches expansive A, so no unfolding is exact.
            Dimension 0 to ∞ (how deeply its trees branch)
            Index 1 to ∞ (variables pending at once)

            Shortest word n x · infinitely many trees in all
            FIRST 'n'
            FOLLOW the end
            In every word #'x' = 1, #'n' = #'+' + 1

            Parsers conflicts in LL(1), LR(0), SLR(1), LALR(1) and LR(1)"#]],
    );
}

#[test]
fn a_bounded_variable_has_exact_and_general_bounds() {
    check(
        "S -> $0A\nA -> B B B | 'a'\nB -> C C | 'b'\nC -> 'c'",
        expect![[r#"
            A variable, 2 productions

            Dimension 0 to 2 (how deeply its trees branch); general bound 3
            Index 1 to 4 (variables pending at once); general bound 5
            Both are greatest by A → B B B (line 2).
            Not expansive: unfolding is exact from k = 2.

            Shortest word a · 9 trees in all
            FIRST 'a' 'b' 'c'
            FOLLOW the end
            In every word 6·#'a' + 2·#'b' + #'c' = 6"#]],
    );
}

#[test]
fn a_weighted_variable_has_probabilities() {
    check(
        "$0S -> S S [0.6] | 'a' [0.4]",
        expect![[r#"
            S start variable, 2 productions

            Expansive: S ⇒ S S, so no unfolding is exact.
            Dimension 0 to ∞ (how deeply its trees branch)
            Index 1 to ∞ (variables pending at once)

            Shortest word a · infinitely many trees in all
            FIRST 'a'
            FOLLOW 'a', or the end
            Left-recursive

            Parsers conflicts in LL(1), LR(0), SLR(1), LALR(1) and LR(1)

            Ends with probability 0.667 · expected length 3
            By dimension 0: 0.4 · 1: 0.185 · 2: 0.069 · 3: 0.013 · higher: 5.08e-4"#]],
    );
}

#[test]
fn symbols_say_how_they_were_read() {
    check(
        "S -> $0aSb | ε",
        expect![[r#"
            a terminal, in 1 production
            In the compact notation each character is a symbol.

            In a word of S: from 0 times up, with no bound"#]],
    );
    check(
        "S -> a $0T",
        expect![[r#"
        T undefined variable

        It is written like a variable in this file's textbook notation, but has no rule."#]],
    );
    check(
        "$0S -> S 'a'\nT -> 'b",
        expect![[r#"
        S start variable, 1 production

        Unproductive: it derives no word, so it has no dimension or index.

        Alternatives with syntax errors are left out of this."#]],
    );
    check("S $0-> 'a'", expect!["nothing"]);
}

#[test]
fn a_users_text_stays_text_in_markdown() {
    let hover = shown("S -> $0'``<b>*x*'", Markup::Markdown);
    assert_eq!(hover, "``` '``<b>*x*' ``` terminal, in 1 production\n\n**In a word** of `S`: exactly once");
}

#[test]
fn a_terminal_has_its_range() {
    let range = |text| shown(text, Markup::Plain).lines().last().unwrap().to_owned();
    assert_eq!(range("S -> A A A\nA -> $0'a' | 'b'"), "In a word of S: at most 3 times");
    assert_eq!(range("S -> S S | $0'a'"), "In a word of S: at least once");
    assert_eq!(range("S -> 'a'\nU -> $0'u'"), "In a word of S: never");
}
