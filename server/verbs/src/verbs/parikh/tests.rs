use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use cfg_lsp_testkit::grammar;
use expect_test::expect;

use super::*;
use crate::Verb;

const SUMS: &str = "E -> E '+' E | '(' E ')' | 'id'";

fn run_within(text: &str, options: Value, budget: &Budget) -> Result<Report, Failure> {
    serde_json::from_value::<Parikh>(options).unwrap().run(Input::new(&grammar(text), budget))
}

fn run(text: &str, options: Value) -> Report {
    run_within(text, options, &Budget::default()).unwrap()
}

fn words(count: usize) -> String {
    (0..count).map(|n| format!("'w{n}'")).collect::<Vec<_>>().join(" | ")
}

#[test]
fn formula_table_and_data() {
    let report = run("S -> S S | 'a'", json!({"k": 3}));
    expect![[r#"
        Parikh image of S mod 3

          a + a² + 2a³ + 3·a⁴a*

          Trees      Base  Periods
          1          a
          1          a²
          2          a³
          3 or more  a⁴    a

        Counts stop at 3, so 3 means “3 or more”; it is not a remainder.
        A term is a set: its base times any powers of its periods, in any order.
        A vector's number of trees is the sum over the terms that hold it.
        The unfolding G^≤2 already gives this image: n + log log k is enough, and there is n = 1 variable.
    "#]]
    .assert_eq(&report.text);
    expect![[r#"{"k":3,"alphabet":["a"],"terms":[{"weight":1,"base":[1],"periods":[]},{"weight":1,"base":[2],"periods":[]},{"weight":2,"base":[3],"periods":[]},{"weight":3,"base":[4],"periods":[[1]]}]}"#]].assert_eq(&report.data.to_string());
}

#[test]
fn longer_terminals_are_quoted() {
    expect![[r#"
        Parikh image of E mod 2

          'id'·('('·')')*
        + '+'·'id'²
        + 2·'('·')'·'+'·'id'²·('('·')')*·('+'·'id')*
        + 2·'+'²·'id'³·('('·')')*·('+'·'id')*

          Trees      Base               Periods
          1          'id'               '('·')'
          1          '+'·'id'²
          2 or more  '('·')'·'+'·'id'²  '('·')', '+'·'id'
          2 or more  '+'²·'id'³         '('·')', '+'·'id'

        Counts stop at 2, so 2 means “2 or more”; it is not a remainder.
        A term is a set: its base times any powers of its periods, in any order.
        A vector's number of trees is the sum over the terms that hold it.
        The unfolding G^≤1 already gives this image: n + log log k is enough, and there is n = 1 variable.
    "#]]
    .assert_eq(&run(SUMS, json!({"k": 2})).text);
}

#[test]
fn projections_say_what_they_did() {
    let only = run(SUMS, json!({"k": 2, "only": ["id", "'+'", "id"]}));
    expect![[r#"
        Parikh image of E mod 2

          2·'id'·('+'·'id')*

          Trees      Base  Periods
          2 or more  'id'  '+'·'id'

        Counts stop at 2, so 2 means “2 or more”; it is not a remainder.
        A term is a set: its base times any powers of its periods, in any order.
        A vector's number of trees is the sum over the terms that hold it.
        Projected onto '+', 'id', with 2 terminals erased: trees that differ only in those add up, often without end.
        The unfolding G^≤1 already gives this image: n + log log k is enough, and there is n = 1 variable.
        {"k":2,"alphabet":["+","id"],"terms":[{"weight":2,"base":[0,1],"periods":[[1,1]]}]}"#]]
    .assert_eq(&format!("{}{}", only.text, only.data));
    let length = run("S -> 'a' S 'b' | 'c' | 'd' | ε", json!({"k": 3, "length": true}));
    expect![[r#"
        Parikh image of S mod 3

          (x²)* + 2·x(x²)*

          Trees  Base  Periods
          1      1     x²
          2      x     x²

        Counts stop at 3, so 3 means “3 or more”; it is not a remainder.
        A term is a set: its base times any powers of its periods, in any order.
        A vector's number of trees is the sum over the terms that hold it.
        Projected onto length: x is any terminal, so xⁿ adds up the trees of all words of length n.
        The unfolding G^≤0 already gives this image: no tree has a greater dimension.
        {"k":3,"alphabet":["length"],"terms":[{"weight":1,"base":[0],"periods":[[2]]},{"weight":2,"base":[1],"periods":[[2]]}]}"#]].assert_eq(&format!("{}{}", length.text, length.data));
}

#[test]
fn no_tree_and_no_terminal() {
    let report = run("S -> 'a' S", json!({"k": 2}));
    expect![[r#"
        Parikh image of S mod 2

          0

        S has no tree.
        {"k":2,"alphabet":["a"],"terms":[]}"#]]
    .assert_eq(&format!("{}{}", report.text, report.data));
    assert_eq!(run("S -> S | ε", json!({"k": u64::MAX})).data["terms"][0]["weight"], u64::MAX);
}

#[test]
fn bad_options_are_refused() {
    let refusal = |options| run_within(SUMS, options, &Budget::default()).unwrap_err().to_string();
    expect!["k must be at least 1: counts stop at k, which reads “k or more”"].assert_eq(&refusal(json!({"k": 0})));
    expect!["the grammar has no terminal `ID`; did you mean `id`?"]
        .assert_eq(&refusal(json!({"k": 1, "only": ["ID"]})));
}

#[test]
fn a_limit_on_size_is_named() {
    let doubling: String = (1..=70).map(|n| format!("D{n} -> D{0} D{0}\n", n - 1)).collect();
    let report = run(&format!("S -> D70\n{doubling}D0 -> 'a'"), json!({"k": 1}));
    assert_eq!(report.stopped, Some(Stop::Size));
    expect!["Parikh image of S mod 1: no answer, because it needs millions of linear sets, or numbers beyond 2⁵³."]
        .assert_eq(report.text.lines().next().unwrap());
}

#[test]
fn out_of_time_there_are_short_counts_and_no_terms() {
    let budget = Budget::default().with_timeout(Duration::ZERO);
    let report = run_within("S -> 'a' | 'b' A\nA -> 'a' | 'a' B\nB -> ε | ε ε", json!({"k": 2}), &budget).unwrap();
    assert_eq!(report.stopped, Some(Stop::Time));
    expect![[r#"
        Parikh image of S mod 2: no answer, because it ran out of time.
        To get one, try a projection: `--length`, or one terminal, as in `--only a`.

        These are the exact counts up to length 64. They say nothing of longer vectors.

          Trees      Vector
          1          a
          2 or more  ab

        Counts stop at 2, so 2 means “2 or more”.
        {"k":2,"alphabet":["a","b"],"upToLength":64,"counts":[{"vector":[1,0],"trees":1},{"vector":[1,1],"trees":2}]}"#]].assert_eq(&format!("{}{}", report.text, report.data));
}

#[test]
fn after_a_cancel_there_is_only_the_error() {
    let budget = Budget::default().with_cancel_flag(Arc::new(AtomicBool::new(true)));
    assert_eq!(run_within(SUMS, json!({"k": 2}), &budget), Err(Failure::Stopped(Stop::Cancelled)));
}

#[test]
fn many_terminals_are_solved_if_easy_and_else_get_an_offer() {
    assert_eq!(run(&format!("S -> {}", words(300)), json!({"k": 2})).data["terms"].as_array().unwrap().len(), 300);
    let report = run(&format!("S -> W W W W '-' | '-'\nW -> {}", words(300)), json!({"k": 2}));
    assert_eq!(report.stopped, Some(Stop::Steps));
    let offer = report.text.lines().take(2).collect::<Vec<_>>().join("\n");
    expect![[r#"
        Parikh image of S mod 2: no answer, because 301 terminals are too many for it.
        To get one, try a projection: `--length`, or a few terminals, as in `--only '-' --only w0`."#]]
    .assert_eq(&offer);
    let refusal = run_within(&format!("S -> {}", words(2500)), json!({"k": 2}), &Budget::default()).unwrap_err();
    expect!["the image has 2,500 terms over 2,500 terminals, more than the 5,000,000 numbers that can be shown; try a projection: `--length`, or a few terminals, as in `--only w0 --only w1`"].assert_eq(&refusal.to_string());
}
