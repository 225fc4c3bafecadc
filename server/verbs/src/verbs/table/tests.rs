use cfg_lsp_syntax::Reading;
use expect_test::expect;
use serde_json::json;

use super::*;

fn ask(text: &str, parser: Parser, rows: &[&str]) -> Result<Report<ParserTable>, Failure> {
    let (source, row) = (Reading::of(text).into_source().unwrap(), rows.iter().map(|&row| row.into()).collect());
    Input::of_source(&source, None, &Budget::default(), |input| Table { parser: Some(parser), row }.answer(input))
}

#[test]
fn a_small_automaton_is_a_grid_and_its_states() {
    let report = ask("%nonassoc '<'\nE -> E '<' E | E '!' | 'n'\n", Parser::Lalr1, &[]).unwrap();
    expect![[r#"
        The LALR(1) table of E has 6 states and 1 shift/reduce conflict.

        Variable  Nullable  FIRST  FOLLOW
        E         no        'n'    '!' '<' $

        1  E → E '<' E
        2  E → E '!'
        3  E → 'n'

           '!'     '<'   'n'  $    E
        0                s2        1
        1  s4      s3         acc
        2  r3      r3         r3
        3                s2        5
        4  r2      r2         r2
        5  s4/r1!  err*       r1

        s4 shifts to state 4; r2 reduces by production 2; $ is the end of the input; ! marks a conflict; * was decided by precedence.

        State 0
          E′ → • E $
          E → • E '<' E  ['!' '<' $]
          E → • E '!'    ['!' '<' $]
          E → • 'n'      ['!' '<' $]

        State 1
          E′ → E • $
          E → E • '<' E  ['!' '<' $]
          E → E • '!'    ['!' '<' $]

        State 2
          E → 'n' •  ['!' '<' $]

        State 3
          E → E '<' • E  ['!' '<' $]
          E → • E '<' E  ['!' '<' $]
          E → • E '!'    ['!' '<' $]
          E → • 'n'      ['!' '<' $]

        State 4
          E → E '!' •  ['!' '<' $]

        State 5
          E → E • '<' E  ['!' '<' $]
          E → E '<' E •  ['!' '<' $]
          E → E • '!'    ['!' '<' $]
    "#]].assert_eq(&report.text);
    let data = json!(report.data);
    expect![[r#"[{"name":"5","cells":[{"column":0,"actions":["s4","r1"],"conflict":true},{"column":1,"actions":["err"],"conflict":false,"overruled":["s3","r1"]},{"column":3,"actions":["r1"],"conflict":false}]},{"number":2,"conflict":false,"items":[{"text":"E → 'n' •","kernel":true,"lookaheads":["!","<",null]}]},{"from":0,"to":2,"label":"'n'"}]"#]].assert_eq(&json!([data["rows"][5], data["automaton"]["states"][2], data["automaton"]["edges"][0]]).to_string());
}

#[test]
fn an_ll1_table_has_a_row_for_each_variable() {
    let report = ask("S -> 'if' S E | 'go'\nE -> 'else' S | ε\n", Parser::Ll1, &[]).unwrap();
    expect![[r#"
        The LL(1) table of S has 1 conflict.

        Variable  Nullable  FIRST      FOLLOW
        S         no        'go' 'if'  'else' $
        E         yes       'else'     'else' $

        1  S → 'if' S E
        2  S → 'go'
        3  E → 'else' S
        4  E → ε

           'else'  'go'  'if'  $
        S          2     1
        E  3/4!                4

        A number is a production; $ is the end of the input; ! marks a conflict.
    "#]]
    .assert_eq(&report.text);
    expect![[r#"{"parser":"ll1","parserName":"LL(1)","start":"S","shiftReduce":0,"reduceReduce":0,"total":1,"variables":[{"name":"S","nullable":false,"first":["go","if"],"follow":["else",null]},{"name":"E","nullable":true,"first":["else"],"follow":["else",null]}],"variablesLeftOut":0,"productions":[{"number":1,"head":"S","text":"S → 'if' S E"},{"number":2,"head":"S","text":"S → 'go'"},{"number":3,"head":"E","text":"E → 'else' S"},{"number":4,"head":"E","text":"E → ε"}],"columns":[{"name":"else","kind":"terminal"},{"name":"go","kind":"terminal"},{"name":"if","kind":"terminal"},{"name":"$","kind":"end"}],"rows":[{"name":"S","cells":[{"column":1,"actions":["2"],"conflict":false},{"column":2,"actions":["1"],"conflict":false}]},{"name":"E","cells":[{"column":0,"actions":["3","4"],"conflict":true},{"column":3,"actions":["4"],"conflict":false}]}],"rowsLeftOut":0,"automaton":null,"notes":[]}"#]].assert_eq(&json!(report.data).to_string());
}

/// 400 states that each shift 200 keywords, and one with a conflict.
fn large() -> String {
    let keywords: Vec<String> = (0..200).map(|number| format!("'key{number}'")).collect();
    let statements: String = (0..400).map(|number| format!("S -> 'do{number}' K\n")).collect();
    format!("{statements}K -> {}\nS -> S S\n", keywords.join(" | "))
}

#[test]
fn a_large_table_is_cut_but_keeps_its_conflicts() {
    let report = ask(&large(), Parser::Lalr1, &[]).unwrap();
    assert!(report.text.lines().count() < 300 && report.text.lines().all(|line| line.chars().count() < 200));
    assert!(report.text.contains("CONFLICT") && report.text.contains("`--row 0-99`"), "{}", report.text);
    assert!(report.data.rows_left_out > 0 && report.data.automaton.is_none());
    assert_eq!(
        report.data.rows.iter().flat_map(|row| &row.cells).filter(|cell| cell.conflict).count(),
        report.data.total
    );
}

#[test]
fn rows_can_be_named() {
    let sums = "E -> E '+' T | T\nT -> 'n'\n";
    expect![[r#"
        The SLR(1) table of E has 6 states and no conflicts.

        Variable  Nullable  FIRST  FOLLOW
        T         no        'n'    '+' $

        State 1
          E′ → E • $
          E → E • '+' T
          on '+':  shift to 4
          on $:  accept

        State 2
          E → T •
          on '+' $:  reduce by E → T
    "#]]
    .assert_eq(&ask(sums, Parser::Slr1, &["1-2", "T"]).unwrap().text);
    for (row, refusal) in
        [("9", "the table has no state 9; its last is 5"), ("t", "the table has no variable `t`; did you mean `T`?")]
    {
        assert_eq!(ask(sums, Parser::Slr1, &[row]).unwrap_err().to_string(), refusal);
    }
}

#[test]
fn a_grammar_without_words_has_a_table_without_productions() {
    for parser in Parser::ALL {
        let report = ask("S -> 'a' S\n", parser, &[]).unwrap();
        assert!(report.data.productions.is_empty() && report.text.contains("S derives no word"), "{}", report.text);
    }
}
