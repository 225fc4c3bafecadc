use cfg_lsp_grammar::Budget;
use expect_test::expect;
use serde_json::json;

use super::*;
use crate::Verb;

fn run(grammar: &str, word: &str) -> Report {
    Parse::of_word(word).run(Input::new(&cfg_lsp_testkit::grammar(grammar), &Budget::default())).unwrap()
}

const SUMS: &str = "E -> E '+' E | '(' E ')' | 'n'";

#[test]
fn one_tree() {
    expect![[r#"
        Accepted: E derives this word by 1 tree.

        Its tree has dimension 1 and least index 2:

        E  (dim 1)
        ├─ '('
        ├─ E  (dim 1)
        │  ├─ E → 'n'  (dim 0)
        │  ├─ '+'
        │  └─ E → 'n'  (dim 0)
        └─ ')'
    "#]]
    .assert_eq(&run(SUMS, "(n+n)").text);
}

#[test]
fn many_trees() {
    let report = run(SUMS, "n + n + n");
    expect![[r#"
        Accepted: E derives this word by 2 trees.
        The trees below divide the terminals differently under  E → E '+' E

        Tree 1 has dimension 1 and least index 2:

        E  (dim 1)
        ├─ E  (dim 1)
        │  ├─ E → 'n'  (dim 0)
        │  ├─ '+'
        │  └─ E → 'n'  (dim 0)
        ├─ '+'
        └─ E → 'n'  (dim 0)

        Tree 2 has dimension 1 and least index 2:

        E  (dim 1)
        ├─ E → 'n'  (dim 0)
        ├─ '+'
        └─ E  (dim 1)
           ├─ E → 'n'  (dim 0)
           ├─ '+'
           └─ E → 'n'  (dim 0)
    "#]]
    .assert_eq(&report.text);
    assert_eq!((&report.data["accepted"], &report.data["trees"]), (&json!(true), &json!("2")));
}

#[test]
fn failures() {
    let texts = ["n + ) n", "n n", "( n", "n + x", ""].map(|word| run(SUMS, word).text);
    expect![[r#"
        Not accepted: it fails at terminal 3, ')'.

          n + ) n
              ^

        What can come there: '(' or 'n'.

        Not accepted: it fails at terminal 2, 'n'.

          n n
            ^

        What can come there: '+' or the end of the word.

        Not accepted: the word ends too early.

          ( n
              ^

        What can come there: ')' or '+'.

        Not accepted: it fails at terminal 3, since the grammar has no terminal `x`.

          n + x
              ^

        What can come there: '(' or 'n'.

        Not accepted: E does not derive the empty word.

        What can come there: '(' or 'n'.
    "#]]
    .assert_eq(&texts.join("\n"));
    expect![[
        r#"{"accepted":false,"trees":"0","derivations":[],"failure":{"position":1,"expected":["+"],"canEnd":true},"written":"n 'x'","claim":null}"#
    ]]
    .assert_eq(&run(SUMS, "n x").data.to_string());
    assert_eq!(run("S -> 'a' S", "a").text, "Not accepted: S derives no word at all.\n");
}
