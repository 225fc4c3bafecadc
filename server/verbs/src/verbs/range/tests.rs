use cfg_lsp_grammar::Budget;
use cfg_lsp_testkit::grammar;
use expect_test::expect;

use super::*;
use crate::Verb;
use crate::show::display;

const SUMS: &str = "E -> E '+' T | T\nT -> '(' E ')' | 'n'";

fn run(text: &str, of: &str) -> String {
    match Range::new(of).run(Input::new(&grammar(text), &Budget::default())) {
        Ok(report) => format!("{}{}\n", report.text, report.data),
        Err(failure) => format!("{failure}\n"),
    }
}

#[test]
fn each_end_has_a_word_or_no_bound() {
    let answers = [
        run("S -> 'a' S | 'a' 'a' | 'b' 'a'", "1 + 2*#'a' - #'b'"),
        run("S -> A A\nA -> 'a' | 'b' 'b' | ε", "-2(length - #a) + #\"a\"*3"),
        run("S -> 'a' S", "#a"),
    ];
    expect![[r#"
        Over the words of S, 1 + 2*#'a' - #'b' is at least 2.

          Least     2, in  b a
          Greatest  no bound
        {"min":2,"max":null,"minWord":["b","a"],"maxWord":null,"empty":false}
        Over the words of S, -2(length - #a) + #"a"*3 is from -8 to 6.

          Least     -8, in  b b b b
          Greatest  6, in  a a
        {"min":-8,"max":6,"minWord":["b","b","b","b"],"maxWord":["a","a"],"empty":false}
        S derives no word, so #a takes no value.
        {"min":null,"max":null,"minWord":null,"maxWord":null,"empty":true}
    "#]]
    .assert_eq(&answers.concat());
}

#[test]
fn values_beyond_64_bits_are_digits() {
    let doubling: String = (0..70).map(|n| format!("D{} -> D{n} D{n}\n", n + 1)).collect();
    expect![[r#"
        Over the words of S, #a is from 0 to 1,180,591,620,717,411,303,424.

          Least     0, in  ε
          Greatest  1,180,591,620,717,411,303,424, in a word of over 100,000 terminals
        {"min":0,"max":"1180591620717411303424","minWord":[],"maxWord":null,"empty":false}
    "#]]
    .assert_eq(&run(&format!("S -> D70 | ε\n{doubling}D0 -> 'a'"), "#a"));
}

#[test]
fn claims_hold_or_have_a_counterexample() {
    let grammar = grammar(SUMS);
    let judge = |claim: &str| match Comparison::parse(claim, &grammar).unwrap().refute(&grammar, &Budget::default()) {
        Ok(Some(Counterexample { word: Some(word), counts })) => {
            format!("{claim}: {} ({counts})\n", display::word(&grammar, &word))
        }
        other => format!("{claim}: {other:?}\n"),
    };
    let claims = [
        "#'n' = #'+' + 1",
        "#( ≤ #)",
        "0 < #n <= length",
        "#'(' <= #'n'",
        "#'+' >= 1",
        "#'n' == #'+'",
        "length < 6",
        "#n < 1000000",
    ];
    expect![[r##"
        #'n' = #'+' + 1: Ok(None)
        #( ≤ #): Ok(None)
        0 < #n <= length: Ok(None)
        #'(' <= #'n': ( ( n ) ) (#'(' = 2, #'n' = 1)
        #'+' >= 1: n (#'+' = 0)
        #'n' == #'+': n (#'n' = 1, #'+' = 0)
        length < 6: n + n + n + n (length = 7)
        #n < 1000000: Ok(Some(Counterexample { word: None, counts: "" }))
    "##]]
    .assert_eq(&claims.map(judge).concat());
}

#[test]
fn a_misreading_has_a_place_and_a_cause() {
    let grammar = grammar(SUMS);
    let fault = |claim: &str| {
        let Misreading { range, message } = Comparison::parse(claim, &grammar).unwrap_err();
        format!("{}[{}]{}: {message}\n", &claim[..range.start], &claim[range.clone()], &claim[range.end..])
    };
    let claims = [
        "",
        "#n",
        "#n <=",
        "#'N' = 1",
        "#T = 1",
        "# = 1",
        "#n != 1",
        "#n * #n > 0",
        "n ≤ 1",
        "2*(#n > 1",
        "1.5*#n > 1",
        "#n > 99999999999999999999",
        "#n > 1 2",
    ];
    expect![[r#"
        []: expected a number or a count, such as `#'a'`, at the end
        #n[]: expected `<=`, `<`, `=`, `>=` or `>` at the end
        #n <=[]: expected a number or a count, such as `#'a'`, at the end
        [#'N'] = 1: the grammar has no terminal `N`; did you mean `n`?
        [#T] = 1: `T` is a variable, and only terminals are counted
        [#] = 1: expected a terminal after `#`, such as `#'a'`, in place of `#`
        #n [!=] 1: expected `<=`, `<`, `=`, `>=` or `>` in place of `!=`
        #n * [#n] > 0: expected a number, as counts cannot be multiplied, in place of `#n`
        [n] ≤ 1: expected a number or a count, such as `#'a'`, in place of `n`
        2*(#n [>] 1: expected `)` in place of `>`
        [1.5*#n] > 1: expected a whole number in place of `1.5*#n`
        #n > [99999999999999999999]: a number here is greater than 10^18
        #n > 1 [2]: expected `<=`, `<`, `=`, `>=` or `>` in place of `2`
    "#]]
    .assert_eq(&claims.map(fault).concat());
    expect![[r#"
        in the expression, at character 4: expected `+` or `-` in place of `<=`
    "#]]
    .assert_eq(&run(SUMS, "#n <= 1"));
}
