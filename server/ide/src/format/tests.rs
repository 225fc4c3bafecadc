use cfg_lsp_syntax::{Reading, Source, print};
use expect_test::expect;
use fastrand::Rng;

use super::{format, lay_out};
use crate::refactor::tests::generate;
use crate::{Analysis, Edit, fixture};

fn formatted(analysis: &Analysis) -> String {
    Edit::apply(&analysis.source.rope, &format(analysis))
}

fn show(text: &str) -> String {
    let result = formatted(&fixture::analysis(text));
    assert_eq!(format(&fixture::analysis(&result)), []);
    result
}

#[test]
fn spaces_are_evened_out() {
    expect![[r#"
        # Top.
        %start S
        S -> NP VP | 'is' 'it'


        NP -> 'a  b' [0.5] | [0.5]
    "#]]
    .assert_eq(&show("\n\n  # Top.  \n  %start S\n  S->NP   VP|'is''it'  \n\n\n\n\n  NP ->'a  b'[0.5]|[0.5]"));
    expect![[r#"
        S → aSb | ab | ε
    "#]]
    .assert_eq(&show("S→aSb|ab|ε\n"));
}

#[test]
fn signs_that_may_belong_together_stay_together() {
    expect![[r#"
        S ->= x [a|b] | ( | )
        T :== S
    "#]]
    .assert_eq(&show("S->= x [a|b]|(|)\nT :== S\n"));
    for text in ["1.  S->a S\n2.  S->b\n", "S->a  S/b\n", "2\na\nb\n1\nS\nS\n2\nS  a S\nS b\n"] {
        assert_eq!(show(text), text);
    }
}

#[test]
fn further_lines_go_under_the_arrow() {
    expect![[r#"
        Noun -> 'a' \
              | 'b' \
                'c'
    "#]]
    .assert_eq(&show("Noun -> 'a'\\\n| 'b' \\\n 'c'\n"));
    expect![[r#"
        expr : expr '+' term
             | term
             ;
        term
          : ID
          | '(' expr ')';
    "#]]
    .assert_eq(&show("expr : expr '+'  term\n| term\n;\nterm\n: ID\n        | '(' expr ')';\n"));
    expect![[r#"
        <long name> ::=
            <a> x
            y
        <a> ::= z
    "#]]
    .assert_eq(&show("<long name> ::=\n  <a>  x\n  y\n<a> ::= z\n"));
}

#[test]
fn what_the_author_lined_up_stays_lined_up() {
    expect![[r#"
        S    -> NP VP   (0.8)  # one
        NP   -> Det N   (0.2)  # two
        Noun -> n

        Det -> d
        N   -> n
        VP  -> v
    "#]]
    .assert_eq(&show(
        "S   -> NP  VP   (0.8)  # one\nNP  -> Det N    (0.2)  # two\nNoun -> n\n\nDet -> d\nN -> n\nVP  -> v\n",
    ));
    let table = "S    -> 名詞\n\n名詞 -> n\n";
    assert_eq!(show(table), table);
}

#[test]
fn broken_rules_are_left_alone() {
    expect![[r#"
        S -> A B
        A->'a'  |  'b
        B -> 'b'
        not  a rule
    "#]]
    .assert_eq(&show("S->A  B\nA->'a'  |  'b\nB->'b'\nnot  a rule\n"));
    assert_eq!(show("  S->A  'b'\n  A  'a'\n"), "  S -> A 'b'\n  A  'a'\n");
}

#[test]
fn line_ends_are_kept_and_edits_are_small() {
    let analysis = fixture::analysis("S -> 'a'|A \r\nA -> 'b'\rA -> 'c'");
    assert_eq!(formatted(&analysis), "S -> 'a' | A\r\nA -> 'b'\rA -> 'c'\r\n");
    assert_eq!(format(&analysis).iter().map(|edit| edit.span.range().len() + edit.text.len()).sum::<usize>(), 5);
}

#[test]
fn formatting_is_idempotent_and_changes_only_white_space() {
    let (mut changed, mut declined) = (0, 0);
    for seed in 0..1_500 {
        let mut rng = Rng::with_seed(seed);
        let mut text = generate::file(&mut rng);
        if seed % 4 > 0 {
            text = generate::damaged(&mut rng, &text);
        }
        let Some(before) = Reading::of(&text).into_source().map(Analysis::new) else { continue };
        let result = formatted(&before);
        let (after, context) = (fixture::analysis(&result), format!("{text:?}\n{result:?}"));
        let facts = |source: &Source| {
            let broken =
                source.rules.iter().filter(|rule| rule.is_broken).map(|rule| rule.span.text(&source.rope).into());
            let printed: String = source.rope.chars().filter(|c| !c.is_whitespace()).collect();
            (
                print::nltk(&source.grammar),
                source.style.notation,
                source.comments.len(),
                broken.collect::<Vec<String>>(),
                printed,
            )
        };
        assert_eq!(facts(&before.source), facts(&after.source), "{context}");
        assert_eq!(formatted(&after), result, "{context}");
        changed += usize::from(result != text);
        declined += usize::from(result == text && !lay_out(&before.source).0.is_empty());
    }
    assert!(changed > 500 && declined * 100 < changed, "{changed} changed, {declined} declined");
}
