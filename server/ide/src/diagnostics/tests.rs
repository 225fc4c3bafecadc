use cfg_lsp_grammar::Budget;
use expect_test::{Expect, expect};

use super::{Code, Severity};
use crate::{Settings, fixture};

fn listed(text: &str, settings: &Settings) -> String {
    let analysis = fixture::analysis(text);
    list(&analysis, &analysis.diagnostics(settings))
}

fn list(analysis: &crate::Analysis, diagnostics: &[super::Diagnostic]) -> String {
    let place = |span: cfg_lsp_syntax::Span| format!("{}:«{}»", analysis.line(span), span.text(&analysis.source.rope));
    let line = |diagnostic: &super::Diagnostic| {
        let related = diagnostic
            .related
            .as_ref()
            .map_or(String::new(), |(span, message)| format!("\n    {} {message}", place(*span)));
        format!(
            "{} {} {}: {}{related}\n",
            place(diagnostic.span),
            diagnostic.severity.key(),
            diagnostic.code.key(),
            diagnostic.message
        )
    };
    diagnostics.iter().map(line).collect()
}

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&listed(text, &Settings::default()));
}

#[test]
fn expansive_stands_on_the_first_head_and_links_to_the_branching() {
    check(
        "Top -> S\nS -> 'a' | '(' L ')'\nL -> S | L ',' S\nS -> 'b'",
        expect![[r#"
        2:«S» information expansive: `S` is expansive: S ⇒ '(' L ')' ⇒ '(' L ',' S ')' ⇒ '(' S ',' S ')'
            3:«L ',' S» it branches at `L → L ',' S`
        3:«L» information expansive: `L` is expansive: L ⇒ L ',' S ⇒ L ',' '(' L ')'
            3:«L ',' S» it branches at `L → L ',' S`
    "#]],
    );
}

fn grouped(text: &str) -> String {
    let analysis = fixture::analysis(text);
    list(&analysis, &analysis.grouped_diagnostics(&Settings::default()))
}

#[test]
fn a_component_has_one_entry_at_the_rule_that_branches() {
    expect![[r#"
        1:«S» hint expansive: `S` is expansive through `L`
            3:«L» the rule that branches
        3:«L» information expansive: `L` is expansive, and so is `S`: L ⇒ L ',' S ⇒ L ',' '(' L ')'
            3:«L ',' S» it branches at `L → L ',' S`
        4:«B» information expansive: `B` is expansive: B ⇒ B B
            4:«B B» it branches at `B → B B`
    "#]]
    .assert_eq(&grouped("S -> 'a' | '(' L ')' | B\nL -> S\nL -> L ',' S\nB -> B B | 'b'"));
}

#[test]
fn silencing_the_rule_that_branches_hides_no_failure() {
    let rules = "S -> 'a' | '(' L ')'\nL -> S | L ',' S # cfg-lsp: ignore=expansive";
    assert!(grouped(rules).starts_with("1:«S» hint"));
    assert!(grouped(&format!("{rules}\n# cfg-lsp: expansive=error")).starts_with("1:«S» error"));
}

#[test]
fn an_undefined_variable_gets_a_suggestion_and_no_cascade() {
    check(
        "S -> Phrase 'x' | Nuon\nPhrase -> verb\nNoun -> 'n'",
        expect![[r#"
        1:«Nuon» error undefined: `Nuon` has no rule; did you mean `Noun`?
        2:«verb» error undefined: `verb` has no rule; if it is a terminal, quote it
        3:«Noun» warning unreachable: `Noun` is never reached from the start, `S`
    "#]],
    );
}

#[test]
fn unproductive_is_reported_at_each_cause_alone() {
    check(
        "S -> A | D\nA -> 'a' B\nB -> 'b' C\nC -> B 'c' | C\nD -> A D",
        expect![[r#"
        3:«B» warning unproductive: `B` derives no word: each of its alternatives needs `C`, which can never finish either. Give it an alternative that ends the recursion
        4:«C» warning unproductive: `C` derives no word: each of its alternatives needs `B` or `C`, which can never finish either. Give it an alternative that ends the recursion
        5:«D» warning unproductive: `D` derives no word: each of its alternatives needs `D` again. Give it an alternative that ends the recursion
    "#]],
    );
}

#[test]
fn a_broken_rule_causes_nothing_else() {
    check(
        "S -> A B\nA -> C 'a\nB 'b' D\nC -> 'c'\nD -> 'd'",
        expect![[r#"
        2:«'a» error syntax: expected a quote to close the `'` before the end of the line
        3:«B 'b' D» error syntax: expected `->` after `B`
    "#]],
    );
}

#[test]
fn duplicates_and_cycles() {
    check(
        "S -> N S | 'a' | ('b'?)*\nN -> ε\nS -> \"a\"",
        expect![[r#"
        1:«S» warning cyclic: `S` can derive just itself (S ⇒⁺ S), so each of its words has infinitely many trees
            1:«N S» the cycle starts with `S → N S`
        3:«"a"» warning duplicate: `S → 'a'` is already on line 1; it counts once
            1:«'a'» first written here
    "#]],
    );
    check(
        "S -> ('b'?)*",
        expect![[r#"
        1:«('b'?)*» warning cyclic: `('b'?)*` repeats something that can be empty, so its words have infinitely many trees
    "#]],
    );
}

#[test]
fn limits_point_to_where_they_are_first_passed() {
    check(
        "# cfg-lsp: max-dimension=1 max-index=3\nS -> A A\nA -> 'a' | B B\nB -> C C\nC -> 'c'",
        expect![[r#"
        2:«A A» error index-limit: `S` reaches index 4, above the limit of 3; the limit is first passed by `S → A A`
            2:«S» the start
        3:«B B» error dimension-limit: `S` reaches dimension 3, above the limit of 1; the limit is first passed by `A → B B`
            2:«S» the start
    "#]],
    );
    check(
        "# cfg-lsp: max-index=9, expansive=off\nS -> A\nA -> 'a' | A A",
        expect![[r#"
        3:«A A» error index-limit: `S` has unbounded index, above the limit of 9, because trees can branch again and again at `A → A A`
            2:«S» the start
    "#]],
    );
}

#[test]
fn comments_override_settings_and_can_silence_one_rule() {
    let mut settings = Settings::default();
    settings.severity.extend([(Code::Expansive, None), (Code::Unreachable, Some(Severity::Hint))]);
    let text = "# cfg-lsp: expansive=error\nS -> S S | 'a'\n# cfg-lsp: ignore=unreachable\nA -> 'a'\nB -> 'b'\nC -> 'c' # cfg-lsp: ignore=unreachable";
    expect![[r#"
        2:«S» error expansive: `S` is expansive: S ⇒ S S
            2:«S S» it branches at `S → S S`
        5:«B» hint unreachable: `B` is never reached from the start, `S`
    "#]]
    .assert_eq(&listed(text, &settings));
}

#[test]
fn a_faulty_comment_is_named() {
    check(
        "# cfg-lsp: max-dimenson=2 max-index=two cyclic=loud notation=abnf\nS -> 'a'",
        expect![[r#"
            1:«max-dimenson=2» error syntax: expected a setting, a claim or a diagnostic code; did you mean `max-dimension`? (this part of the comment is ignored)
            1:«max-index=two» error syntax: expected a whole number, as in `max-index=2` (this part of the comment is ignored)
            1:«cyclic=loud» error syntax: expected a severity: `error`, `warning`, `information`, `hint` or `off` (this part of the comment is ignored)
            1:«notation=abnf» error syntax: expected one of the notations nltk, textbook, compact, yacc, bnf, ebnf (this part of the comment is ignored)
        "#]],
    );
}

#[test]
fn all_guesses_make_one_diagnostic() {
    check(
        "S -> aSb | A\nA -> $",
        expect![[r#"
            1:«aSb» information notation: Each character is read as a symbol, so `aSb` is `a S b`. Line 2: A lone `$` is read as the empty word; for a terminal, write `'$'`. Confirm with `# cfg-lsp: notation=compact` before you add quotes, or change it with `notation=textbook`.
        "#]],
    );
}

#[test]
fn weights_must_sum_to_one_and_not_leak() {
    check(
        "S -> A [0.3] | B [0.6]\nA -> A A [0.6] | 'a' [0.4]\nB -> 'a' [0.33] | 'b' [0.33] | 'c' [0.33]\n# cfg-lsp: expansive=off",
        expect![[r#"
            1:«S» warning weights: the weights of `S` sum to 0.9, not 1
            2:«A» warning weights: `A` ends with probability 0.667; the rest is lost to trees that grow for ever
        "#]],
    );
}

#[test]
fn a_large_files_weights_follow_the_other_diagnostics() {
    let analysis = fixture::analysis(&(0..200).map(|word| format!("S -> 'w{word}' [0.001]\n")).collect::<String>());
    let settings = Settings::default();
    assert_eq!(analysis.diagnostics(&settings), []);
    assert_eq!(analysis.check_weights(&settings, &Budget::default()), Ok(true));
    assert_eq!(analysis.diagnostics(&settings)[0].message, "the weights of `S` sum to 0.2, not 1");
}

#[test]
fn a_flood_is_cut_off_and_counted() {
    let diagnostics = fixture::analysis(&"S -> 'a'\n".repeat(1_500)).diagnostics(&Settings::default());
    assert_eq!(diagnostics.len(), 1_000);
    assert!(diagnostics[999].message.ends_with("(499 more like this are not shown)"));
}

#[test]
fn a_grammar_written_bottom_up_gets_one_warning() {
    check(
        "A -> 'a'\nB -> A\nC -> B\nD -> C\nE -> D\nTop -> E\nOther -> 'o'",
        expect![[r#"
        6:«Top» warning unreachable: `Top` is never reached from the start, `A`, nor are 4 variables below it; if it is the real start, say so with `%start`
        7:«Other» warning unreachable: `Other` is never reached from the start, `A`
    "#]],
    );
}

#[test]
fn what_an_open_quote_or_comment_hides_is_not_unreachable() {
    let texts = [
        "S -> 'a' | 'x B | (C)*\nB -> 'b'\nC -> 'c'",
        "S -> 'a' | 'x B '+' E\nB -> 'b'\nE -> 'e'",
        "S -> 'a' | \"x E'\nE' -> 'e'",
        "<s> ::= 'a' | 'x <long name>\n<long name> ::= 'b'",
        "S -> 'a' | /* B\nB -> 'b'",
    ];
    for text in texts {
        let listed = listed(&format!("{text}\nU -> 'u'"), &Settings::default());
        let unreachable: Vec<&str> = listed.lines().filter(|line| line.contains("unreachable")).collect();
        assert!(matches!(unreachable[..], [only] if only.contains("«U»")), "{text}\n{listed}");
    }
}
