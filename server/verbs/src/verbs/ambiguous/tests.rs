use cfg_lsp_grammar::Budget;
use cfg_lsp_syntax::{Origin, Reading};
use expect_test::expect;
use serde_json::json;

use super::*;
use crate::Verb;

const DANGLING_ELSE: &str = "S -> 'if' S | 'if' S 'else' S | 'x'";

fn run(grammar: &str, max_length: usize, budget: &Budget) -> Report {
    Ambiguous { max_length: Some(max_length) }.run(Input::new(&cfg_lsp_testkit::grammar(grammar), budget)).unwrap()
}

#[test]
fn both_trees_are_drawn() {
    let report = run(DANGLING_ELSE, 9, &Budget::default());
    expect![[r#"
        S is ambiguous. A shortest word with two trees has 5 terminals:

          if if x else x

        It has 2 trees. The trees below part where
          tree 1 uses  S → 'if' S 'else' S
          tree 2 uses  S → 'if' S

        Tree 1 has dimension 1 and least index 2:

        S  (dim 1)
        ├─ 'if'
        ├─ S  (dim 0)
        │  ├─ 'if'
        │  └─ S → 'x'  (dim 0)
        ├─ 'else'
        └─ S → 'x'  (dim 0)

        Tree 2 has dimension 1 and least index 2:

        S  (dim 1)
        ├─ 'if'
        └─ S  (dim 1)
           ├─ 'if'
           ├─ S → 'x'  (dim 0)
           ├─ 'else'
           └─ S → 'x'  (dim 0)
    "#]]
    .assert_eq(&report.text);
    assert_eq!(report.data["word"], json!(["if", "if", "x", "else", "x"]));
}

#[test]
fn tokens_are_also_given_by_name() {
    let report = run("S -> S PLUS S | 'n'\nPLUS -> 'p'", 9, &Budget::default());
    assert!(report.text.contains("  n p n p n\n\nThat is:\n\n  n PLUS n PLUS n\n"), "{}", report.text);
}

#[test]
fn none_up_to_a_length() {
    let report = run(DANGLING_ELSE, 4, &Budget::default());
    expect![[r#"
        Words of S with two trees: none up to length 4. A longer word may have two.
        {"verdict":"unknown","word":null,"trees":null,"derivations":[],"upToLength":4,"unambiguous":false,"proof":null,"shortest":false,"precedence":null,"notes":[]}"#]]
    .assert_eq(&format!("{}{}", report.text, report.data));
}

#[test]
fn an_empty_language_is_named_as_the_reason() {
    assert_eq!(run("S -> S S", 4, &Budget::default()).text, "S derives no word at all, so none has two trees.\n");
}

#[test]
fn out_of_budget() {
    let report = run("S -> 'a' S 'a' | 'b' S 'b' | ε", 100, &Budget::default().slice(5000));
    expect![[r#"
        The search stopped early because it reached its limit on work.
        Words of S with two trees: none up to length 21. A longer word may have two.
    "#]]
    .assert_eq(&report.text);
    assert_eq!(report.stopped, Some(Stop::Steps));
}

fn decide(grammar: &str, budget: &Budget) -> Report<Ambiguity> {
    Ambiguous::default().answer(Input::new(&cfg_lsp_testkit::grammar(grammar), budget)).unwrap()
}

fn of_file(name: &str, text: &str) -> Report<Ambiguity> {
    let source = Reading::of_file(&Origin::named(name), text).into_source().unwrap();
    assert_eq!(source.problems, []);
    Input::of_source(&source, None, &Budget::default().slice(300_000), |input| Ambiguous::default().answer(input))
        .unwrap()
}

#[test]
fn each_proof_is_named() {
    let proof = |grammar| decide(grammar, &Budget::default()).data.proof.unwrap();
    assert_eq!(proof("S -> 'a' S 'b' | ε"), "lr1");
    assert_eq!(proof("S -> A 'x' | B 'y'\nA -> A E | ε\nB -> B E | ε\nE -> '(' E ')' | 'n'"), "mirrored-lr1");
    assert_eq!(proof("S -> 'a' S 'a' | 'b' S 'b' | 'a' | 'b' | ε"), "regular-supersets");
    assert_eq!(proof("S -> A | B\nA -> 'a' A 'b' | 'a' 'b'\nB -> 'a' B 'b' 'b' | 'a' 'b' 'b'"), "parikh-image");
}

#[test]
fn a_length_bounds_the_word_but_not_the_proof() {
    let report = run("S -> 'a' S 'b' | ε", 3, &Budget::default());
    expect![[r#"
        Words of S with two trees: none up to length 3.
        S is unambiguous: it has no LR(1) conflict.
    "#]]
    .assert_eq(&report.text);
    assert_eq!((&report.data["unambiguous"], &report.data["upToLength"]), (&json!(true), &json!(3)));
}

#[test]
fn unknown_says_how_far_it_looked() {
    let palindromes_and_the_rest = "S -> P | Q
        P -> 'a' P 'a' | 'b' P 'b' | ε
        Q -> 'a' Q 'a' | 'b' Q 'b' | 'a' R 'b' | 'b' R 'a'
        R -> 'a' R | 'b' R | ε";
    let report = decide(palindromes_and_the_rest, &Budget::default().slice(50_000));
    let searched = report.data.up_to_length.unwrap();
    assert!(searched >= 10 && report.text.contains(&format!("none up to length {searched}.")), "{}", report.text);
    assert_eq!((report.data.verdict, report.stopped), (Verdict::Unknown, Some(Stop::Steps)));
}

#[test]
fn a_cancelled_search_has_no_answer() {
    let grammar = cfg_lsp_testkit::grammar("S -> 'a' S 'a' | 'b' S 'b' | ε");
    let outcome = Ambiguous::default().answer(Input::new(&grammar, &Budget::default().cancelled_after(5_000)));
    assert_eq!(outcome.unwrap_err(), Failure::Stopped(Stop::Cancelled));
}

#[test]
fn classes_that_share_a_character_are_no_different_tokens() {
    assert_eq!(of_file("g.cfg", "S -> [a-m] | [m-z]\n").data.word.unwrap(), ["m"]);
    assert!(of_file("g.cfg", "S -> [a-l] | [m-z]\n").data.unambiguous);
    assert_eq!(of_file("g.gbnf", "root ::= \"ab\" | \"a\" [a-c]\n").data.word.unwrap(), ["a", "b"]);
}

#[test]
fn precedence_resolves_all_or_leaves_conflicts() {
    let rules = "%%\ne : e '+' e | e '*' e | 'n' ;\n";
    let outcome =
        |levels: &str| of_file("g.y", &format!("{levels}{rules}")).data.precedence.map(|p| (p.resolved, p.conflicts));
    assert_eq!(outcome(""), None);
    assert_eq!(outcome("%left '+'\n"), Some((false, 3)));
    assert_eq!(outcome("%left '+'\n%left '*'\n"), Some((true, 0)));
}

#[test]
fn a_repeated_alternative_is_noted() {
    let answer = of_file("g.y", "%%\ns : 'a' { first(); }\n  | 'a' { second(); } ;\n").data;
    assert_eq!(answer.notes, ["an alternative that is written twice, as on line 3, counts as one"]);
}

#[test]
fn no_proof_holds_for_a_file_whose_import_is_missing() {
    let report = of_file("g.g4", "parser grammar G;\nimport Other;\ns : A | B ;\n");
    assert!(report.is_undecided && !report.data.unambiguous, "{}", report.text);
}
