//! What is refused, and what stays within bounds.

use cfg_lsp_grammar::{Budget, Stop};
use cfg_lsp_syntax::{Origin, Reading, Span};
use expect_test::expect;
use serde_json::json;

use super::{menu, run, show};
use crate::refactor::apply;
use crate::{Analysis, fixture};

#[test]
fn growth_stops_at_a_limit() {
    let long_name = "x".repeat(100_000);
    let doubling: String = (0..14).map(|n| format!("A{n} -> A{0} A{0} [1.0]\n", n + 1)).collect();
    expect![[r#"
        == Inline `A` (keeps only the language)
        refused: the rewritten rules would grow to 1,073,741,824 productions and 21,507,048,734,720 symbols, and the limit is 500,000 productions and 5,000,000 symbols
        == Inline `A` (keeps tree counts)
        refused: the file would be larger than the limit of 64 MB
        == Remove empty productions (keeps only the language)
        refused: an exact weight would have more than 900 digits
    "#]]
    .assert_eq(
        &(show(
            "Inline",
            &[
                &format!("S -> {} {}\n$0A -> 'a' | 'b'\n", "'c' ".repeat(20_000), "A ".repeat(30)),
                &format!("S -> {}\n$0A -> '{long_name}'\n", "A ".repeat(1_000)),
            ],
        ) + &show("Remove empty", &[&format!("$0{doubling}A14 -> 'a' [0.7] | [0.3]\n")])),
    );
}

#[test]
fn a_long_chain_needs_no_deep_stack() {
    let chain: String = (0..5_000).map(|n| format!("A{n} -> A{}\n", n + 1)).collect();
    let (analysis, selection) = fixture::selection(&format!("$0{chain}A5000 -> 'a'\n"));
    let action = menu(&analysis, selection).into_iter().find(|action| action.title.starts_with("Remove unit")).unwrap();
    assert_eq!(run(&analysis, &action).unwrap(), "A0 -> 'a'\n");
}

#[test]
fn a_request_that_does_not_fit_the_text_is_refused() {
    let analysis = fixture::analysis("S → 'a' A\nA → 'b'\n");
    let refusal = |request| {
        apply(&analysis, &serde_json::from_value(request).unwrap(), &Budget::default()).unwrap_err().to_string() + "\n"
    };
    let requests = [
        json!({"refactor": "inline", "from": 3, "to": 3}),
        json!({"refactor": "inline", "from": 9, "to": 900}),
        json!({"refactor": "inline", "uri": "file:///a.cfg"}),
        json!({"refactor": "expandEbnf"}),
    ];
    expect![[r#"
        bytes 3 to 3 are not a part of the text
        bytes 9 to 900 are not a part of the text
        `S` must have a rule, and be used in other rules alone
        there is nothing to change
    "#]]
    .assert_eq(&requests.map(refusal).concat());
}

#[test]
fn a_refactor_can_be_cancelled_at_any_stage() {
    let rules: String = (0..300).map(|n| format!("A{n} → A{n} 'a' 'b' | A{} | ε\n", n + 1)).collect();
    let analysis = fixture::analysis(&format!("{rules}A0 → 'c'\nA300 → 'c'\n"));
    for refactor in ["emptyProductions", "leftRecursion", "merge", "split", "nltk"] {
        let (request, whole) = (serde_json::from_value(json!({"refactor": refactor})).unwrap(), Budget::default());
        assert!(apply(&analysis, &request, &whole).is_ok(), "{refactor}");
        for tenths in [1, 5, 8] {
            let outcome = apply(&analysis, &request, &Budget::default().cancelled_after(whole.spent() * tenths / 10));
            assert_eq!(outcome.map(drop), Err(Stop::Cancelled.into()), "{refactor}");
        }
    }
}

#[test]
fn other_formats_are_not_rewritten() {
    let text = "%%\ns: 'a' 'b' { $$ = $2; } | 'a' | s s;\n";
    let analysis = Analysis::new(Reading::of_file(&Origin::named("g.y"), text).into_source().unwrap());
    let request = serde_json::from_value(json!({"refactor": "leftFactor", "from": 3, "to": 3})).unwrap();
    assert_eq!(menu(&analysis, Span::empty(3)), []);
    expect!["Bison rules are not rewritten in place; `transform` and `convert` give a new document"]
        .assert_eq(&apply(&analysis, &request, &Budget::default()).unwrap_err().to_string());
}
