use cfg_lsp_tests::run;
use expect_test::expect;
use serde_json::json;

const CATALAN: &str = "S -> S S | 'a'";

#[test]
fn analyze_for_people_and_programs() {
    let text = "S -> A 'x' | Gone\nA -> '(' A ')' A | ε\nB -> 'b' | C C\nC -> 'c'";
    let outcome = run("analyze -", text);
    expect![[r#"
        4 variables, 7 productions, 5 terminals. The start is S.
        1 variable is expansive.
        The trees of S have unbounded dimension and index, so no unfolding is exact.
        Undefined: Gone.

        variable  dimension  index      notes
        S         0 to ∞     1 to ∞     infinitely many trees in all
        A         0 to ∞     1 to ∞     expansive, nullable, infinitely many trees in all
        B         0 to 1     1 to 2     unreachable, 2 trees in all
        C         0          1          unreachable, 1 tree in all
        warning: <stdin>: undefined, and so taken to derive no word: `Gone`; `--undefined terminal` reads such names as terminals
    "#]]
    .assert_eq(&(outcome.stdout + &outcome.stderr));
    let data = run("analyze - --variable A --json", text).json();
    assert_eq!((&data["start"], &data["productions"], &data["undefined"]), (&json!("S"), &json!(7), &json!(["Gone"])));
    assert_eq!(data["witness"], json!([["A"], ["'('", "A", "')'", "A"]]));
    assert_eq!(data["variables"]["B"]["index"], json!({"min": 1, "max": 2}));
    assert_eq!((&data["variables"]["B"]["trees"], &data["variables"]["A"]["polynomial"]), (&json!("2"), &json!(false)));
}

#[test]
fn a_witness_is_drawn_for_the_cause() {
    expect![[r#"
        S is not expansive, but it reaches E.
        E is expansive: E ⇒ E '+' T ⇒ E '+' '(' E ')'
        Putting this tree under both copies of E, again and again, gives trees of ever higher dimension.

        E  (dim 1)
        ├─ E
        ├─ '+'
        └─ T  (dim 0)
           ├─ '('
           ├─ E
           └─ ')'
    "#]]
    .assert_eq(&run("witness -", "S -> 'x' E\nE -> E '+' T | T\nT -> '(' E ')' | 'n'").stdout);
}

#[test]
fn an_unfolding_reads_back_without_a_finding() {
    for flags in ["-k 2", "-k 2 --factored"] {
        let unfolded = run(&format!("unfold - {flags}"), "<a list> ::= '(' <a list>* ')' [1/4] | 'x' [0.75]").stdout;
        assert_eq!(run("check - --format json", &unfolded).json(), json!([]), "{unfolded}");
    }
    expect![[r#"
        # G^≤1: the trees of S of dimension at most 1. 7 productions.
        # X_eq1 derives the trees of X of dimension exactly 1, and X_le1 those of dimension at most 1.
        # Each tree keeps its weight, so a head's weights no longer sum to 1.
        # cfg-lsp: weights=off
        S_le1 -> S_eq0 [1]
        S_le1 -> S_eq1 [1]
        S_eq0 -> 'a' [0.6]
        S_eq1 -> S_eq1 S_le0 [0.4]
        S_eq1 -> S_le0 S_eq1 [0.4]
        S_eq1 -> S_eq0 S_eq0 [0.4]
        S_le0 -> S_eq0 [1]
    "#]]
    .assert_eq(&run("unfold - -k 1", "S -> S S [0.4] | 'a' [0.6]").stdout);
    assert_eq!(
        run("unfold - -k 0", "S -> A A\nA -> 'a'").stdout,
        "# G^≤0 is empty: S has no tree of dimension at most 0. The least k that has one is 1.\n"
    );
}

#[test]
fn an_unfolding_keeps_the_weight_of_each_tree() {
    let text = "S -> S 'b' S S [1/5] | S S [1/3] | 'a' [1/7]";
    let value = |flags: &str, text: &str| {
        run(&format!("eval - --semiring rational --json --max-dimension {flags}"), text).json()["values"]
            .as_object()
            .unwrap()
            .values()
            .next()
            .cloned()
    };
    for flags in ["-k 2", "-k 2 --factored"] {
        assert_eq!(value("9", &run(&format!("unfold - {flags}"), text).stdout), value("2", text));
    }
}

#[test]
fn too_large_an_unfolding_is_refused_with_its_size() {
    let outcome = run("unfold - -k 2", format!("S -> 'a' |{}", " S".repeat(30)));
    assert_eq!((outcome.status, &*outcome.stdout), (3, ""));
    expect![[r#"
        error: G^≤2 would have 1,073,741,861 productions and 32,212,255,627 symbols, and the limit is 500,000 productions and 5,000,000 symbols; `unfold --factored` writes a much smaller grammar with the same words and counts
    "#]].assert_eq(&outcome.stderr);
}

#[test]
fn unusable_input_has_status_2_and_names_the_cause() {
    let cases = [
        ("parikh - -k 2", "S -> 'a"),
        ("parikh - -k 2 --start Z", CATALAN),
        ("parikh - -k 0", CATALAN),
        ("count - --word b", CATALAN),
        ("words -", "[section]\nkey = value"),
        ("from-datalog - --query p(a)", "p(X) :- q(Y)."),
    ];
    let message = |(arguments, text)| {
        let outcome = run(arguments, text);
        assert_eq!((outcome.status, &*outcome.stdout), (2, ""), "{arguments}");
        outcome.stderr
    };
    expect![[r#"
        error[syntax]: expected a quote to close the `'` before the end of the line
         --> <stdin>:1:6
          |
        1 | S -> 'a
          |      ^^

        error: <stdin>: mend the syntax error first
        error: the grammar has no variable `Z`
        error: k must be at least 1: counts stop at k, which reads “k or more”
        error: the grammar has no terminal `b`
        error: <stdin>: this is not a grammar: expected rules such as `S -> 'a' S | 'b'` [not-a-grammar]
        error: <stdin>: line 1, column 3: this rule is unsafe: `X` is in its head, but no atom of its body gives it a value
    "#]].assert_eq(&cases.map(message).concat());
    assert_eq!(run("words - --timeout 0", CATALAN).status, 2);
}

#[test]
fn a_timeout_has_status_3() {
    let outcome = run("count - --vector a=50000 --timeout 0.05", CATALAN);
    assert_eq!((outcome.status, &*outcome.stdout), (3, ""));
}

#[test]
fn a_part_of_an_answer_is_no_error() {
    let rule = |n: usize| {
        let [a, b, c] = [1, 7, 11].map(|step| (n * step + 3) % 25);
        format!("V{n} -> 't{n}' | V{a} 'u{n}' V{b} | V{c} 'v{n}' V{}\n", (n + 1) % 25)
    };
    let outcome = run("parikh - -k 4 --json --timeout 1", (0..25).map(rule).collect::<String>());
    assert!(outcome.status == 3 && outcome.json()["counts"].is_array(), "{outcome:?}");
    assert!(outcome.stderr.starts_with("note: the answer is incomplete because"), "{outcome:?}");
}

#[test]
fn detect_and_completions() {
    assert_eq!(
        [CATALAN, "", "a = 1"].map(|text| run("detect -", text).stdout),
        ["grammar\n", "not-a-grammar\n", "not-a-grammar\n"]
    );
    assert!(run("completions bash", "").stdout.contains("--max-dimension"));
}
