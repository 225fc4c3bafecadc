use cfg_lsp_grammar::Budget;
use cfg_lsp_syntax::Reading;
use cfg_lsp_testkit::word_counts_up_to_dimension;
use expect_test::expect;
use fastrand::Rng;
use serde_json::json;

use super::{generate, oracle};
use crate::refactor::unfold_in_place;
use crate::verbs::Failure;
use crate::{Analysis, Edit, fixture};

fn unfolded(analysis: &Analysis, variable: Option<&str>, k: u64) -> Result<String, Failure> {
    let options = serde_json::from_value(json!({"k": k})).unwrap();
    let focus = variable.map(|name| analysis.variable(name).unwrap());
    let edits = analysis.with_input(focus, &Budget::default(), |input| unfold_in_place(analysis, &options, input))?;
    Ok(Edit::apply(&analysis.source.rope, &edits))
}

fn show(text: &str, variable: Option<&str>) -> String {
    unfolded(&fixture::analysis(text), variable, 1).unwrap_or_else(|failure| format!("refused: {failure}\n"))
}

#[test]
fn a_file_keeps_its_comments_and_gets_a_new_start() {
    expect![[r#"
        # Pairs.
        %start S_le1

        S_le1 -> S_eq0 | S_eq1
        S_eq0 -> A_eq0
        S_eq1 -> S_eq1 S_le0 | S_le0 S_eq1 | S_eq0 S_eq0
        A_eq0 -> 'a'
        S_le0 -> S_eq0

    "#]]
    .assert_eq(&show("# Pairs.\n%start S\n\nA -> 'a'\n\nS -> S S | A\n", None));
    expect![[r#"
        S_le1 -> S_eq0 | S_eq1
        S_eq0 -> a
        S_eq1 -> S_eq1 S_le0 | S_le0 S_eq1 | S_eq0 S_eq0
        S_le0 -> S_eq0
    "#]]
    .assert_eq(&show("S -> SS | a\n", None));
    expect![[r#"
        # cfg-lsp: weights=off
        S_le1 -> S_eq0 [1.0] | S_eq1 [1.0]
        S_eq0 -> 'a' [0.6]
        S_eq1 -> S_eq1 S_le0 [0.4] | S_le0 S_eq1 [0.4] | S_eq0 S_eq0 [0.4]
        S_le0 -> S_eq0 [1.0]
    "#]]
    .assert_eq(&show("S -> S S [0.4] | 'a' [0.6]\n", None));
}

#[test]
fn a_variable_leads_to_its_unfolding() {
    expect![[r#"
        <s> ::= <e> ";"
        <e> ::= <e_le1>
        <e_le1> ::= <e_eq0> | <e_eq1>
        <e_eq0> ::= "a"
        <e_eq1> ::= <e_eq1> <e_le0> | <e_le0> <e_eq1> | <e_eq0> <e_eq0>
        <e_le0> ::= <e_eq0>
        <t> ::= <s>
    "#]]
    .assert_eq(&show("<s> ::= <e> \";\"\n<e> ::= <e> <e> | \"a\"\n<t> ::= <s>\n", Some("e")));
    expect![[r#"
        # cfg-lsp: notation=compact
        S -> aA
        A -> A_le1
        A_le1 -> A_eq0 | A_eq1
        A_eq0 -> b
        A_eq1 -> A_eq1 A_le0 | A_le0 A_eq1 | A_eq0 A_eq0
        A_le0 -> A_eq0
    "#]]
    .assert_eq(&show("S -> aA\nA -> AA | b\n", Some("A")));
}

#[test]
fn an_unfolding_with_no_tree_is_refused() {
    expect![[r#"
        refused: `S` has no tree of dimension at most 1, so no rule would be left
    "#]]
    .assert_eq(&show("S -> A A\nA -> B B\nB -> 'b'\n", None));
}

#[test]
fn the_result_has_the_trees_up_to_the_dimension() {
    let mut checked = 0;
    for seed in 0..150 {
        let mut rng = Rng::with_seed(seed);
        let text = generate::file(&mut rng);
        let Some(before) = Reading::of(&text).into_source().map(Analysis::new) else { continue };
        let (old, k) = (before.grammar(), rng.u64(..3));
        let head = rng.choice(old.heads().collect::<Vec<_>>()).filter(|_| rng.bool());
        let old = old.with_start(head.unwrap_or(old.start()));
        let expected = oracle::by_name(&old, word_counts_up_to_dimension(&old, oracle::LONGEST, oracle::CAP, k));
        match unfolded(&before, head.map(|head| old.name(head)), k) {
            Err(failure) => {
                assert!(failure.to_string().contains("has no tree") && expected.is_empty(), "{failure}\n{text}")
            }
            Ok(result) => {
                let after = fixture::analysis(&result);
                let start = head.map_or(after.grammar().start(), |head| after.variable(old.name(head)).unwrap());
                assert_eq!(
                    oracle::counts(&after.grammar().with_start(start), oracle::CAP),
                    expected,
                    "{text}\n=>\n{result}"
                );
                checked += 1;
            }
        }
    }
    assert!(checked > 80);
}
