use cfg_lsp_grammar::Budget;
use cfg_lsp_syntax::Reading;
use expect_test::expect;
use serde_json::json;

use super::*;

const DANGLING: &str = "S -> 'if' S | 'go'\nS -> 'if' S 'else' S\n";
const PALINDROMES: &str = "S -> 'a' S 'a' | 'b' S 'b' | ε";

fn ask(text: &str, question: Conflicts) -> Report<ParserConflicts> {
    let source = Reading::of(text).into_source().unwrap();
    Input::of_source(&source, None, &Budget::default(), |input| question.answer(input)).unwrap()
}

#[test]
fn an_ambiguity_has_its_rules_a_word_and_both_trees() {
    let report = ask(DANGLING, Conflicts::default());
    expect![[r#"
        The LALR(1) parser of S has 1 shift/reduce conflict.

        Shift/reduce conflict on 'else', in state 4: a real ambiguity
          1. shift   S → 'if' S • 'else' S  (line 2)
          2. reduce  S → 'if' S •  (line 1)
          This word has two trees:  if if go • else go
            by 1:  [S 'if' [S 'if' S 'else' S]]
            by 2:  [S 'if' [S 'if' S] 'else' S]
    "#]]
    .assert_eq(&report.text);
    let mut data = json!(report.data);
    assert_eq!(data["conflicts"][0]["trees"].take().as_array().unwrap().len(), 2);
    expect![[r#"{"parser":"lalr1","shiftReduce":1,"reduceReduce":0,"total":1,"expected":null,"conflicts":[{"variable":"S","terminal":"else","state":4,"copies":1,"cause":0,"rules":[{"action":"reduce","production":1,"item":"S → 'if' S •","line":1},{"action":"shift","production":3,"item":"S → 'if' S • 'else' S","line":2}],"kind":"ambiguity","ambiguous":true,"word":["if","if","go","else","go"],"examples":[{"action":"shift","production":3,"item":"S → 'if' S • 'else' S","line":2,"word":["if","if","go","else","go"],"position":3},{"action":"reduce","production":1,"item":"S → 'if' S •","line":1,"word":["if","if","go","else","go"],"position":3}],"trees":null}],"complete":true,"leftRecursive":[],"notes":[]}"#]].assert_eq(&data.to_string());
}

#[test]
fn only_more_than_expected_is_a_finding() {
    for (declarations, is_finding) in
        [("", true), ("%expect 0\n", true), ("%expect 1\n", false), ("%expect 2\n", false)]
    {
        assert_eq!(ask(&format!("{declarations}{DANGLING}"), Conflicts::default()).is_finding, is_finding);
    }
    assert!(ask(&format!("%expect 1\n{DANGLING}"), Conflicts::new(Parser::Ll1)).is_finding);
    assert_eq!(ask(&format!("%right 'if' 'else'\n{DANGLING}"), Conflicts::default()).data.total, 0);
}

#[test]
fn the_files_comment_names_the_parser_unless_the_flag_does() {
    let text = format!("# cfg-lsp: parser=ll1\n{DANGLING}");
    assert_eq!(ask(&text, Conflicts::default()).data.parser, "ll1");
    assert_eq!(ask(&text, Conflicts::new(Parser::Lr0)).data.parser, "lr0");
    let refusal = serde_json::from_value::<Conflicts>(json!({"parser": "lalr"})).unwrap_err();
    expect!["there is no parser `lalr`; choose from ll1, lr0, slr1, lalr1, lr1"].assert_eq(&refusal.to_string());
}

#[test]
fn many_conflicts_are_shown_by_cause() {
    let text = "S -> 'a' A 'd' | 'b' B 'd' | 'a' B 'e' | 'b' A 'e' | E\nA -> 'c'\nB -> 'c'\nE -> E '+' E\n  | E '*' E\n  | '-' E | 'n'\nU -> 'u'\n";
    let report = ask(text, Conflicts::default());
    expect![[r#"
        The LALR(1) parser of S has 6 shift/reduce and 2 reduce/reduce conflicts, with 2 causes.
        1 useless alternative is left out.

        Reduce/reduce conflict on 'd', in state 9: an artefact of merging states, which LR(1) would not have
          1. reduce  A → 'c' •  (line 2)
          2. reduce  B → 'c' •  (line 3)
          A word that needs 1:  a c • d
          A word that needs 2:  b c • d
          In all, this cause has 2 reduce/reduce conflicts, on 'd' and 'e'.

        Shift/reduce conflict on '+', in state 14: a real ambiguity
          1. shift   E → E • '+' E  (line 4)
          2. reduce  E → '-' E •  (line 6)
          This word has two trees:  - n • + n
            by 1:  [E '-' [E E '+' E]]
            by 2:  [E [E '-' E] '+' E]
          In all, this cause has 6 shift/reduce conflicts, on '*' and '+'.
          It concerns 3 rules, on lines 4, 5 and 6, most often E → E '+' E

        `--all` shows each conflict.
    "#]]
    .assert_eq(&report.text);
    assert!(report.data.conflicts.iter().all(|conflict| conflict.word.is_some()));
    let all = ask(text, Conflicts { all: true, no_examples: true, parser: None });
    assert_eq!(all.text.matches("conflict on").count(), report.data.conflicts.len());
    assert!(all.data.conflicts.iter().all(|conflict| conflict.kind.is_none() && !conflict.ambiguous));
}

#[test]
fn weak_parsers_have_conflicts_that_no_word_meets() {
    expect![[r#"
        The LR(0) parser of S has 3 reduce/reduce conflicts, with 1 cause.

        Reduce/reduce conflict on 'x', in state 0: too little lookahead, not an ambiguity
          1. reduce  A → •  (line 2)
          2. reduce  B → •  (line 3)
          A word that needs 1:  • x
          No word needs another.

        Reduce/reduce conflict on 'y', in state 0: too little lookahead, not an ambiguity
          1. reduce  B → •  (line 3)
          2. reduce  A → •  (line 2)
          A word that needs 1:  • y
          No word needs another.

        Reduce/reduce conflict on the end of the input, in state 0: too little lookahead, not an ambiguity
          1. reduce  A → •  (line 2)
          2. reduce  B → •  (line 3)
          No word of the language meets it.
    "#]]
    .assert_eq(&ask("S -> A 'x' | B 'y'\nA -> ε\nB -> ε\n", Conflicts::new(Parser::Lr0)).text);
}

#[test]
fn left_recursion_is_named_and_is_no_ambiguity() {
    expect![[r#"
        The LL(1) parser of E has 1 conflict.
        E is left-recursive; `transform --to no-left-recursion` removes that.

        Conflict in E on 'n': left recursion, not an ambiguity
          1. predict E → • E '+' 'n'  (line 1)
          2. predict E → • 'n'  (line 1)
          A word that needs 1:  • n + n
          A word that needs 2:  • n
    "#]]
    .assert_eq(&ask("E -> E '+' 'n' | 'n'\n", Conflicts::new(Parser::Ll1)).text);
}

#[test]
fn a_proof_about_the_grammar_settles_searches_that_never_end() {
    let kinds: Vec<_> = ask(PALINDROMES, Conflicts::default()).data.conflicts.iter().map(|each| each.kind).collect();
    assert_eq!(kinds, [Some(Kind::Lookahead); 2]);
}

#[test]
fn counts_stand_when_the_examples_are_cut_short() {
    let grammar = cfg_lsp_testkit::grammar(PALINDROMES);
    let report = Conflicts::default().answer(Input::new(&grammar, &Budget::default().cancelled_after(20_000))).unwrap();
    assert_eq!((report.stopped, report.data.shift_reduce), (Some(Stop::Cancelled), 2));
    assert!(report.text.ends_with("The search for examples is unfinished, because it was cancelled.\n"));
}
