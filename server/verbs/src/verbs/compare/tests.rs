use cfg_lsp_grammar::Budget;
use cfg_lsp_syntax::{Origin, Reading};
use expect_test::expect;
use serde_json::json;

use super::*;
use crate::{Entry, Verb};

const SUMS: &str = "E -> E '+' E | '(' E ')' | 'n'\n";
const EQUAL_COUNTS: &str = "S -> 'a' S 'b' S | 'b' S 'a' S | ε\n";

fn files(name: &str) -> Result<String, Failure> {
    let text = match name {
        "layers.cfg" => "E -> T '+' E | T\nT -> '(' E ')' | 'n'\n",
        "lacking.cfg" => "E -> 'n' '+' E | '(' E ')' | 'n'\n",
        "typo.cfg" => "E -> E '+' E | '(' E ')' | 'm'\n",
        "broken.cfg" => "E -> E '+' E\nE -> 'n\nE -> 'm'\n",
        "hard.cfg" => "S -> 'a' B | 'b' A | ε\nA -> 'a' S | 'b' A A\nB -> 'b' S | 'a' B B\n",
        _ => return Err(Failure::Invalid(format!("{name}: there is no such file"))),
    };
    Ok(text.into())
}

fn run_within((name, text): (&str, &str), verb: &dyn Verb, budget: &Budget) -> Result<Report, Failure> {
    let source = Reading::of_file(&Origin::named(name), text).into_source().unwrap();
    assert_eq!(source.problems, []);
    Input::of_source(&source, None, budget, |input| verb.run(input.named(name).with_files(&files)))
}

fn run(left: (&str, &str), options: Compare) -> Report {
    run_within(left, &options, &Budget::default().slice(120_000)).unwrap()
}

fn with_files(names: &[&str]) -> Compare {
    Compare { files: names.iter().map(|&name| name.into()).collect(), ..Compare::default() }
}

fn verdict(left: (&str, &str), right: (&str, &str)) -> serde_json::Value {
    run(left, Compare::with_text(right.0, right.1)).data["verdict"].take()
}

#[test]
fn a_word_each_way_follows_the_terminals() {
    let report = run(("sums.cfg", SUMS), with_files(&["typo.cfg"]));
    expect![[r#"
        The terminals differ.
          Only sums.cfg has 'n'
          Only typo.cfg has 'm'

        The grammars are different.

        Only sums.cfg has this word of 1 terminal, a shortest one:

          n

        In typo.cfg, it fails at terminal 1, since the grammar has no terminal `n`.
        What can come there: '(' or 'm'.

        Only typo.cfg has this word of 1 terminal, a shortest one:

          m

        In sums.cfg, it fails at terminal 1, since the grammar has no terminal `m`.
        What can come there: '(' or 'n'.

        A tree of  n  in sums.cfg:

        E → 'n'  (dim 0)

        A tree of  m  in typo.cfg:

        E → 'm'  (dim 0)
    "#]]
    .assert_eq(&report.text);
    assert!(report.is_finding && report.stopped.is_none());
    assert_eq!(report.data["terminals"], json!({"onlyLeft": ["n"], "onlyRight": ["m"]}));
    let claims = [0, 1].map(|at| &report.data["differences"][at]["claim"]);
    assert_eq!(claims, [&json!({"kind": "accepts", "word": "n"}), &json!(null)]);
}

#[test]
fn an_edit_that_loses_words() {
    let argument =
        json!({"otherText": SUMS, "otherName": "e.cfg", "otherLabel": "the saved file", "label": "the document"});
    let verb = (Entry::named("compare").unwrap().from_json)(&argument).unwrap();
    let mut report =
        run_within(("e.cfg", &files("lacking.cfg").unwrap()), &*verb, &Budget::default().slice(50_000)).unwrap();
    let mut lost = report.data["differences"][0].take();
    let tree = lost["tree"].take();
    assert_eq!(tree["nodes"][tree["root"].as_u64().unwrap() as usize]["label"], "E");
    assert_eq!(
        (&lost["acceptedBy"], &lost["claim"]),
        (&json!("right"), &json!({"kind": "rejects", "word": "( n ) + n"}))
    );
    assert!(
        report.data["subset"] == "left" && report.text.contains("every word of the document is one of the saved file")
    );
    assert_eq!(lost["failure"], json!({"position": 3, "expected": [], "canEnd": true}));
    assert_eq!((&report.data["shortest"], &report.data["upToLength"]), (&json!(true), &json!(4)));
    assert!(
        report.text.contains("Only the saved file has this word of 5 terminals, a shortest one"),
        "{}",
        report.text
    );
}

#[test]
fn counts_are_compared_on_request() {
    let report = run(("sums.cfg", SUMS), with_files(&["layers.cfg"]));
    assert_eq!((&report.data["proof"], report.is_finding), (&json!("matched-rules"), false));
    let report = run(("sums.cfg", SUMS), Compare { counts: true, ..with_files(&["layers.cfg"]) });
    assert_eq!((&report.data["acceptedBy"], &report.data["proof"]), (&json!("both"), &json!(null)));
    assert_eq!(report.data["differences"][0]["trees"], json!({"left": "2", "right": "1"}));
}

#[test]
fn unknown_says_what_was_tried() {
    let report = run(("equal.cfg", EQUAL_COUNTS), with_files(&["hard.cfg"]));
    let searched = report.data["upToLength"].as_u64().unwrap();
    let tried = format!("limit on work.\nThey have the same words up to length {searched}.\nThey agree on ");
    assert!(searched >= 20 && report.text.contains(&tried), "{}", report.text);
    assert_eq!((report.stopped, &report.data["proof"]), (Some(Stop::Steps), &json!(null)));
    let cancelled =
        run_within(("equal.cfg", EQUAL_COUNTS), &with_files(&["hard.cfg"]), &Budget::default().cancelled_after(30_000));
    assert_eq!(cancelled, Err(Failure::Stopped(Stop::Cancelled)));
}

#[test]
fn a_file_that_cannot_be_used_does_not_stop_the_rest() {
    let names = ["broken.cfg", "layers.cfg", "gone.cfg", "lacking.cfg", "typo.cfg"];
    let report = run_within(("sums.cfg", SUMS), &with_files(&names), &Budget::default()).unwrap();
    expect![[r#"
        broken.cfg   error       mend the syntax error on line 2 first: expected a quote to close the `'` before the end of the line
        layers.cfg   equivalent  by matched-rules
        gone.cfg     error       there is no such file
        lacking.cfg  different   lacks  ( n ) + n
        typo.cfg     different   lacks  n  (the terminals differ)

        5 files: 1 equivalent, 2 different, 2 unusable.
    "#]].assert_eq(&report.text);
    assert!(report.is_finding && report.has_unusable_part && !report.is_undecided);
    assert_eq!(
        (&report.data[2]["file"], &report.data[2]["error"]),
        (&json!("gone.cfg"), &json!("there is no such file"))
    );
    assert_eq!(
        run(("sums.cfg", SUMS), Compare { each: true, ..with_files(&["layers.cfg"]) }).data[0]["verdict"],
        "equivalent"
    );
}

#[test]
fn a_hard_file_leaves_time_for_the_next() {
    let report = run_within(
        ("equal.cfg", EQUAL_COUNTS),
        &with_files(&["hard.cfg", "typo.cfg"]),
        &Budget::default().slice(200_000),
    );
    let data = report.unwrap().data;
    assert_eq!((&data[0]["verdict"], &data[1]["verdict"]), (&json!("unknown"), &json!("different")));
}

#[test]
fn classes_stand_for_their_characters() {
    let letters = ("a.gbnf", "root ::= [a-z]+\n");
    assert_eq!(verdict(letters, ("b.abnf", "word = 1*(%x61-6D / %x6D-7A)\n")), "equivalent");
    assert_eq!(run(letters, Compare::with_text("b.gbnf", "root ::= [a-ln-z]+\n")).data["word"], json!(["m"]));
    assert_eq!(verdict(("a.gbnf", "root ::= \"ab\" \"c\"\n"), ("b.cfg", "S -> 'a' 'bc'\n")), "equivalent");
    assert_eq!(verdict(("a.cfg", "S -> 'ab' 'c'\n"), ("b.cfg", "S -> 'a' 'bc'\n")), "different");
}

#[test]
fn what_was_widened_is_not_proved_equivalent() {
    let without = |word: &str| format!("name ::= letters - '{word}'\nletters ::= [a-z]+\n");
    let report = run(("a.ebnf", &without("if")), Compare::with_text("b.ebnf", &without("do")));
    expect![[r#"
        It is unknown whether the files are equivalent, as one was not read exactly.
        As read, they have the same words: their useful rules are the same but for names.

        Note: line 1 of a.ebnf was widened on reading, so its own tool may take fewer words.
        Note: line 1 of b.ebnf was widened on reading, so its own tool may take fewer words.
    "#]]
    .assert_eq(&report.text);
    assert!(report.is_undecided && report.data["proof"].is_null());
    assert_eq!(verdict(("a.ebnf", &without("if")), ("b.ebnf", &without("if"))), "equivalent");
}

#[test]
fn images_settle_languages_in_one_order() {
    let apart = "S -> A M\nA -> 'a' A | ε\nM -> 'a' M 'b' | ε\n";
    let report = run(("a.cfg", "S -> 'a' 'a' S 'b' | 'a' S 'b' | 'a' S | ε\n"), Compare::with_text("b.cfg", apart));
    assert_eq!(report.data["proof"], "parikh-images");
}
