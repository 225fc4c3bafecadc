use cfg_lsp_testkit::grammar;
use expect_test::expect;
use serde_json::{Value, json};

use super::*;
use crate::Verb;

const SUMS: &str = "E -> E '+' E | '(' E ')' | 'id'";
const SENTENCES: &str = "S -> NP 'sees' NP\nNP -> 'the' N | NP P NP\nN -> 'owl' | 'hill'\nP -> 'on' | 'by'";

fn run_within(text: &str, options: Value, budget: &Budget) -> Result<Report, Failure> {
    serde_json::from_value::<Parikh>(options).unwrap().run(Input::new(&grammar(text), budget))
}

fn run(text: &str, options: Value) -> Report {
    run_within(text, options, &Budget::default()).unwrap()
}

fn view(text: &str) -> Report {
    run(text, json!({"k": 2, "readable": true}))
}

fn words(count: usize) -> String {
    (0..count).map(|n| format!("'w{n}'")).collect::<Vec<_>>().join(" | ")
}

fn assert_fits_a_page(text: &str) {
    assert!((5..=300).contains(&text.lines().count()), "{text}");
    assert!(text.lines().all(|line| line.chars().count() <= 200), "{text}");
}

#[test]
fn a_short_image_is_flat() {
    let report = run("S -> S S | 'a'", json!({"k": 3}));
    expect![[r#"
        Parikh image of S mod 3

          a + a² + 2a³ + 3·a⁴a*

        Counts stop at 3, so 3 means “3 or more”; it is not a remainder.
        A term is a set: its base times any powers of its starred periods, in any order.
        A vector's number of trees is the sum over the terms that hold it.
        The unfolding G^≤2 already gives this image: n + log log k is enough, and there is n = 1 variable.
        {"k":3,"alphabet":["a"],"terms":[{"weight":1,"base":[1],"periods":[]},{"weight":1,"base":[2],"periods":[]},{"weight":2,"base":[3],"periods":[]},{"weight":3,"base":[4],"periods":[[1]]}]}"#]].assert_eq(&format!("{}{}", report.text, report.data));
    expect![[r#"
        Parikh image of E mod 2

          'id' ('(' ')')*
        + '+' 'id'²
        + 2·'(' ')' '+' 'id'² ('(' ')')* ('+' 'id')*
        + 2·'+'² 'id'³ ('(' ')')* ('+' 'id')*

        Counts stop at 2, so 2 means “2 or more”; it is not a remainder.
        A term is a set: its base times any powers of its starred periods, in any order.
        A vector's number of trees is the sum over the terms that hold it.
        The unfolding G^≤1 already gives this image: n + log log k is enough, and there is n = 1 variable.
    "#]]
    .assert_eq(&view(SUMS).text);
}

#[test]
fn a_longer_one_is_factored() {
    let report = view(SENTENCES);
    expect![[r#"
        Parikh image of S mod 2, factored

          S  = 'sees' NP²
          NP = 'the' N + 'the'² P N² + 2·'the'³ P² N³ ('the' P N)*
          N  = 'owl' + 'hill'
          P  = 'on' + 'by'

        Counts stop at 2, so 2 means “2 or more”; it is not a remainder.
        A term is a set: its base times any powers of its starred periods, in any order.
        A vector's number of trees is the sum over the terms that hold it.
        A name stands for its form: put that in its place and multiply out.
        The unfolding G^≤4 already gives this image: n + log log k is enough, and there are n = 4 variables.
        {"k":2,"view":"factored","forms":[{"name":"S","variable":"S","alphabet":["'sees'","NP"],"terms":[{"weight":1,"base":[1,2],"periods":[]}],"omittedTerms":0},{"name":"NP","variable":"NP","alphabet":["'the'","N","P"],"terms":[{"weight":1,"base":[1,1,0],"periods":[]},{"weight":1,"base":[2,2,1],"periods":[]},{"weight":2,"base":[3,3,2],"periods":[[1,1,1]]}],"omittedTerms":0},{"name":"N","variable":"N","alphabet":["'hill'","'owl'"],"terms":[{"weight":1,"base":[0,1],"periods":[]},{"weight":1,"base":[1,0],"periods":[]}],"omittedTerms":0},{"name":"P","variable":"P","alphabet":["'by'","'on'"],"terms":[{"weight":1,"base":[0,1],"periods":[]},{"weight":1,"base":[1,0],"periods":[]}],"omittedTerms":0}],"omittedForms":0,"overview":null,"notes":[],"grid":["the","by"],"undefined":[]}"#]].assert_eq(&format!("{}{}", report.text, report.data));
    assert_eq!(run(SENTENCES, json!({"k": 2, "factored": true})).data["forms"], report.data["forms"]);
}

#[test]
fn sums_without_a_name_are_written_in_place() {
    let report = run("2 -> 'a' 2 'a' | 'b' 2 'b' | 'a' | 'b' | ε", json!({"k": 2, "factored": true}));
    expect![[r#"
          ⟨2⟩ = (a + b + 1) (a² + b²)*
        {"k":2,"forms":[{"name":"2","variable":"2","alphabet":["2₁","2₂"],"terms":[{"weight":1,"base":[0,1],"periods":[[1,0]]}],"omittedTerms":0},{"name":"2₁","variable":"2","alphabet":["'a'","'b'"],"terms":[{"weight":1,"base":[2,0],"periods":[]},{"weight":1,"base":[0,2],"periods":[]}],"omittedTerms":0},{"name":"2₂","variable":"2","alphabet":["'a'","'b'"],"terms":[{"weight":1,"base":[1,0],"periods":[]},{"weight":1,"base":[0,1],"periods":[]},{"weight":1,"base":[0,0],"periods":[]}],"omittedTerms":0}]}"#]].assert_eq(&format!("{}\n{}", report.text.lines().nth(2).unwrap(), report.data));
}

#[test]
fn projections_say_what_they_did() {
    let only = run(SUMS, json!({"k": 2, "only": ["id", "'+'", "id"]}));
    expect![[r#"
        Parikh image of E mod 2

          2·'id' ('+' 'id')*

        Counts stop at 2, so 2 means “2 or more”; it is not a remainder.
        A term is a set: its base times any powers of its starred periods, in any order.
        A vector's number of trees is the sum over the terms that hold it.
        Projected onto '+' and 'id', with 2 terminals erased: trees that differ only in those add up, often without end.
        The unfolding G^≤1 already gives this image: n + log log k is enough, and there is n = 1 variable.
        {"k":2,"alphabet":["+","id"],"terms":[{"weight":2,"base":[0,1],"periods":[[1,1]]}]}"#]]
    .assert_eq(&format!("{}{}", only.text, only.data));
    let length = run("S -> 'a' S 'b' | 'c' | 'd' | ε", json!({"k": 3, "length": true}));
    expect![[r#"
        Parikh image of S mod 3

          (x²)* + 2·x(x²)*

        Counts stop at 3, so 3 means “3 or more”; it is not a remainder.
        A term is a set: its base times any powers of its starred periods, in any order.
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
fn undefined_names_are_blamed_only_if_they_are_the_cause() {
    let report = view("S -> Det Noun | S 'and' S\nU -> Unused");
    assert_eq!(report.data["undefined"], json!(["Det", "Noun"]));
    expect![[r#"
        Parikh image of S mod 2

          0

        S has no tree, because Det and Noun have no rule. If they are terminals, read them so with `--undefined terminal`, or with the comment `# cfg-lsp: undefined=terminal`.
    "#]].assert_eq(&report.text);
    assert_eq!(view("S -> Det S").data["undefined"], json!([]));
}

#[test]
fn bad_options_are_refused() {
    let refusal = |options| run_within(SUMS, options, &Budget::default()).unwrap_err().to_string();
    expect!["k must be at least 1: counts stop at k, which reads “k or more”"].assert_eq(&refusal(json!({"k": 0})));
    expect!["the grammar has no terminal `ID`; did you mean `id`?"]
        .assert_eq(&refusal(json!({"k": 1, "only": ["ID"]})));
}

#[test]
fn an_image_too_long_to_read_gets_an_overview() {
    let statements = "P -> 'begin' S 'end'\nS -> 'if' '(' E ')' S | 'if' '(' E ')' S 'else' S | E ';'\n";
    let report = view(&format!("{statements}E -> W\nW -> {}", words(4000)));
    assert_eq!((report.stopped, &report.data["grid"]), (None, &json!(["if", "else"])));
    expect![[r##"
        Parikh image of P mod 2: an overview

        The image is known exactly, but is too long to read. These are facts about it.
        Left out here: 3,963 further terms. `--factored` prints everything.

        In every word, where # counts a terminal
          #'begin' = 1
          #'end' = 1
          #'(' = #')'
          #'(' = #'if'
          #';' = #'else' + 1
          … and 1 more equation, which the verb `invariants` gives
          #'else' ≤ #'if'

        How often a word has these terminals
          at least once: ';'
          exactly once: 'begin', 'end'

        By length, where x is any terminal
          2·x⁴(x⁴)*(x⁷)*

        Among the shortest vectors with several trees
          'if' 'begin' '(' 'w0' 'w1' ')' ';' 'end': 2 or more trees

        The first forms
          P  = 'begin' S 'end'
          S  = W ';' ('if' '(' W ')')*
             + W² S₃ ';'²
             + 2·(W² ('if' '(' W ')') S₃ ';'² + W³ S₃² ';'³) ('if' '(' W ')')* (W S₃ ';')*
          S₃ = 'if' '(' W ')' 'else'
          W  = 'w0' + 'w1' + 'w2' + 'w3' + 'w4' + 'w5' + 'w6' + 'w7' + 'w8' + 'w9' + 'w10' + 'w11' + 'w12'
             + 'w13' + 'w14' + 'w15' + 'w16' + 'w17' + 'w18' + 'w19' + 'w20' + 'w21' + 'w22' + 'w23' + 'w24'
             + 'w25' + 'w26' + 'w27' + 'w28' + 'w29' + 'w30' + 'w31' + 'w32' + 'w33' + 'w34' + 'w35' + 'w36'
             + … 3,963 more terms

        Counts stop at 2, so 2 means “2 or more”; it is not a remainder.
        A term is a set: its base times any powers of its starred periods, in any order.
        A vector's number of trees is the sum over the terms that hold it.
        A name stands for its form: put that in its place and multiply out.
        {"equations":["#'begin' = 1","#'end' = 1","#'(' = #')'","#'(' = #'if'","#';' = #'else' + 1"],"inequalities":[{"smaller":["else"],"larger":"if"}],"bounds":[{"terminal":";","min":1,"max":null},{"terminal":"begin","min":1,"max":1},{"terminal":"end","min":1,"max":1}],"byLength":{"k":2,"alphabet":["length"],"terms":[{"weight":2,"base":[4],"periods":[[4],[7]]}]},"severalTrees":[{"vector":[{"terminal":"begin","count":1},{"terminal":"end","count":1},{"terminal":"if","count":1},{"terminal":"(","count":1},{"terminal":")","count":1},{"terminal":";","count":1},{"terminal":"w0","count":1},{"terminal":"w1","count":1}],"trees":2}]}"##]].assert_eq(&format!("{}{}", report.text, report.data["overview"]));
}

#[test]
fn a_component_out_of_reach_is_named() {
    let rule = |head: usize| (0..60).map(move |n| format!("X{head} -> 'w{n}' X{n} X{}\n", (head + n) % 60));
    let text = format!("S -> X0 '.'\n{}X0 -> N\nN -> 'a' | 'b'", String::from_iter((0..60).flat_map(rule)));
    let text = text + &String::from_iter((1..60).map(|head| format!("\nX{head} -> ε")));
    let (grammar, budget) = (&grammar(&text), &Budget::default());
    let report = Parikh { factored: true, ..Parikh::new(2) }.run(Input::new(grammar, budget)).unwrap();
    assert_eq!((report.stopped, &report.data["forms"][1]["terms"]), (Some(Stop::Steps), &Value::Null));
    expect![[r#"
        Parikh image of S mod 2, factored

          S  = X0 '.'
          X0 = ? (out of reach)
          N  = 'a' + 'b'

        Out of reach: the form of X0, where too many rules use one another. All that is shown is exact.
        For a whole image, try a projection: `--length`, or a few terminals, as in `--only w0 --only w1`. A `--timeout` lets it work on for that long.
        Counts stop at 2, so 2 means “2 or more”; it is not a remainder.
        A name stands for its form: put that in its place and multiply out.
    "#]].assert_eq(&report.text);
}

#[test]
fn long_names_bodies_and_chains_fit_the_page() {
    let (name, body) = ("N".repeat(500), words(400).replace(" |", ""));
    let chain: String = (0..400).map(|n| format!("X{n} -> 'a' X{} | 'b{n}'\n", n + 1)).collect();
    assert_fits_a_page(&view(&format!("{name} -> '{name}' {name} | {body}")).text);
    assert_fits_a_page(&view(&format!("{chain}X400 -> ε")).text);
}

#[test]
fn the_grid_opens_on_terminals_that_limit_each_other() {
    let grid = |text| view(text).data["grid"].clone();
    assert_eq!(grid(SUMS), json!(["(", ")"]));
    assert_eq!(grid("S -> 'a' S | 'b' S | 'c' S | ε"), Value::Null);
    assert_eq!(grid("S -> 'a' S | 'b'"), json!(["a", "b"]));
}

#[test]
fn huge_powers_stop_the_flat_image_but_not_the_factored() {
    let doubling: String = (1..=70).map(|n| format!("D{n} -> D{0} D{0}\n", n - 1)).collect();
    let report = run(&format!("S -> D70\n{doubling}D0 -> 'a'"), json!({"k": 1}));
    assert_eq!(report.stopped, Some(Stop::Size));
    expect![[r#"
        Parikh image of S mod 1, factored

          S   = D53¹³¹⁰⁷²
          D53 = a⁹⁰⁰⁷¹⁹⁹²⁵⁴⁷⁴⁰⁹⁹²"#]]
    .assert_eq(&report.text.lines().take(4).collect::<Vec<_>>().join("\n"));
}

#[test]
fn out_of_time_there_are_short_counts_and_no_terms() {
    let text = "S -> 'a' | 'b' A\nA -> 'a' | 'a' B\nB -> ε | ε ε";
    let late = |options| run_within(text, options, &Budget::default().with_timeout(Duration::ZERO)).unwrap();
    let (flat, view) = (late(json!({"k": 2})), late(json!({"k": 2, "readable": true})));
    assert_eq!([flat.stopped, view.stopped], [Some(Stop::Time); 2]);
    expect![[r#"
        Parikh image of S mod 2

        There is no answer because it ran out of time. To get one, try a projection: `--length`, or one terminal, as in `--only a`.

        The exact counts up to length 64, which say nothing of longer vectors
          a + 2ab

        Counts stop at 2, so 2 means “2 or more”; it is not a remainder.
        {"k":2,"alphabet":["a","b"],"upToLength":64,"counts":[{"vector":[1,0],"trees":1},{"vector":[1,1],"trees":2}]}"#]].assert_eq(&format!("{}{}", view.text, flat.data));
}

#[test]
fn after_a_cancel_there_is_only_the_error() {
    let text = format!("{SENTENCES}\nN -> {}", words(3000));
    for steps in [0, 1_000, 30_000, 100_000] {
        let outcome = run_within(&text, json!({"k": 2, "readable": true}), &Budget::default().cancelled_after(steps));
        assert_eq!(outcome, Err(Failure::Stopped(Stop::Cancelled)), "{steps}");
    }
}

#[test]
fn many_terminals_are_flat_if_easy_and_always_factored() {
    assert_eq!(run(&format!("S -> {}", words(300)), json!({"k": 2})).data["terms"].as_array().unwrap().len(), 300);
    let lexicon = format!("S -> {}", words(2500));
    let refusal = run_within(&lexicon, json!({"k": 2}), &Budget::default()).unwrap_err();
    expect!["the image has 2,500 terms over 2,500 terminals, more than the 5,000,000 numbers that can be shown; ask for `--factored`, or try a projection: `--length`, or a few terminals, as in `--only w0 --only w1`"].assert_eq(&refusal.to_string());
    let report = Parikh { factored: true, ..Parikh::new(2) }.answer(Input::new(&grammar(&lexicon), &Budget::default()));
    let Image::Factored(Factored { forms, .. }) = report.unwrap().data else { panic!("it was asked for") };
    assert_eq!(forms[0].alphabet.len(), 25);
    let letters =
        forms[1..].iter().filter(|form| forms[0].alphabet.contains(&form.name)).flat_map(|form| &form.alphabet);
    assert_eq!(rustc_hash::FxHashSet::from_iter(letters).len(), 2500);
}
