use cfg_lsp_syntax::Span;
use expect_test::expect;

use crate::action::Action;
use crate::diagnostics::Code;
use crate::refactor::tests::{generate, run, show_from};
use crate::{Analysis, Settings, fixture};

pub(super) fn menu(analysis: &Analysis, selection: Span) -> Vec<Action> {
    let diagnostics = analysis.diagnostics(&Settings::default());
    let here =
        diagnostics.iter().filter(|each| each.span.start() <= selection.end() && selection.start() <= each.span.end());
    super::actions(analysis, &here.collect::<Vec<_>>())
}

pub(super) fn show(title: &str, marked: &[&str]) -> String {
    show_from(menu, title, marked)
}

#[test]
fn the_menu_for_an_undefined_word() {
    let (analysis, selection) = fixture::selection("S -> $0the Noun\nNoun -> cat | dog | 'fish'\n");
    let fixes = menu(&analysis, selection).into_iter().filter(|action| action.fixes.is_some());
    let titles = fixes.map(|fix| format!("{}{}\n", fix.title, if fix.is_preferred { " *" } else { "" }));
    expect![[r#"
        Create a rule for `the`
        Quote `the` to make it a terminal *
        Read all 3 bare words as terminals
        Silence `undefined` in this rule
        Silence `undefined` in this file
    "#]]
    .assert_eq(&titles.collect::<String>());
}

#[test]
fn undefined_variables() {
    expect![[r#"
        == Create a rule for `NP`
        S -> NP VP # a sentence
        NP -> 'np'
        VP -> 'runs'
        == Create a rule for `B`
        S -> aS | B␍
        B -> b␍
        == Create a rule for `last item`
        <s> ::= <s> "a" | <last item> ;
        <last item> ::= "todo" ;
        == Create a rule for `Top`
        %start Top
        S -> 'a' [1.0]
        Top -> 'top' [1.0]
    "#]]
    .assert_eq(&show(
        "Create",
        &[
            "S -> $0NP VP # a sentence\nVP -> 'runs'",
            "S -> aS | $0B\r\n",
            "<s> ::= <s> \"a\" | <$0last item> ;\n",
            "%start $0Top\nS -> 'a' [1.0]\n",
        ],
    ));
    expect![[r#"
        == Change to `noun`
        <s> ::= <noun> "a"
        <noun> ::= "n"
    "#]]
    .assert_eq(&show("Change", &["<s> ::= <$0nuon> \"a\"\n<noun> ::= \"n\"\n"]));
    expect![[r#"
        == Quote `the` to make it a terminal
        S -> "the" N | "the" "end"
        N -> "cat"
        == Quote `World` to make it a terminal
        # cfg-lsp: notation=textbook
        S -> hello 'World' | bye
    "#]]
    .assert_eq(&show("Quote", &["S -> $0the N | the \"end\"\nN -> \"cat\"\n", "S -> hello $0World | bye\n"]));
    expect![[r#"
        == Read all 3 bare words as terminals
        # cfg-lsp: notation=textbook
        S -> the N
        N -> cat | dog | 'fish'
    "#]]
    .assert_eq(&show("Read all", &["S -> $0the N\nN -> cat | dog | 'fish'\n"]));
}

#[test]
fn a_bare_word_can_be_declared() {
    expect![[r#"
        == Declare `John` as a terminal
        # Names
        %token John
        S -> NP runs
        NP -> John | Mary
    "#]]
    .assert_eq(&show("Declare", &["# Names\nS -> NP runs\nNP -> $0John | Mary\n"]));
}

#[test]
fn rules_that_an_open_quote_hides_are_not_useless() {
    expect![[r#"
        == Remove all useless rules
        S -> 'a' | 'x B
        B -> 'b'
    "#]]
    .assert_eq(&show("Remove all useless", &["S -> 'a' | 'x B\nB -> 'b'\n$0U -> 'u'\n"]));
}

#[test]
fn a_comment_that_silences_a_rule_goes_with_it() {
    let texts = [
        "S -> 'a' # cfg-lsp: ignore=cyclic\n# About U\n# cfg-lsp: ignore=duplicate\n$0U -> 'x' # last\nV -> 'y'\n",
        "S -> 'a'\n$0U -> 'x' # cfg-lsp: ignore=duplicate\n# cfg-lsp: ignore=cyclic\nV -> 'y'\n",
        "S -> 'a'\n# cfg-lsp: max-index=3\n$0U -> 'x' # cfg-lsp: ignore=cyclic\n  | 'z'\nV -> 'y'\n",
    ];
    expect![[r#"
        == Remove the rules of `U`
        S -> 'a' # cfg-lsp: ignore=cyclic
        # About U
        # last
        V -> 'y'
        == Remove the rules of `U`
        S -> 'a'
        # cfg-lsp: ignore=cyclic
        V -> 'y'
        == Remove the rules of `U`
        S -> 'a'
        # cfg-lsp: max-index=3
        V -> 'y'
    "#]]
    .assert_eq(&show("Remove the rules", &texts));
}

#[test]
fn duplicates() {
    expect![[r#"
        == Remove the duplicate
        S -> 'a' | 'b' | 'c' | 'c'
        == Remove the duplicate and add up the weights
        S -> 'a' [0.5]
        S -> 'b' [0.5]
        # again
        == Remove the duplicate
        S -> a S # first
           # second
           | b
        == Remove the duplicate and add up the weights
        S -> a ; 0.5
        S -> b ; 0.5
    "#]]
    .assert_eq(&show(
        "Remove the duplicate",
        &[
            "S -> 'a' | 'b' | $0'a' | 'c' | 'c'\n",
            "S -> 'a' [0.25]\nS -> 'b' [0.5]\nS -> $0'a' [0.25] # again\n",
            "S -> a S # first\n   | $0a S # second\n   | b\n",
            "S -> a ; 0.25\nS -> b ; 0.5\nS -> $0a ; 0.25\n",
        ],
    ));
    expect![[r#"
        == Remove all duplicates
        S -> 'a' | 'b' | 'c'
    "#]]
    .assert_eq(&show("Remove all dup", &["S -> 'a' | 'b' | $0'a' | 'c' | 'c'\n"]));
}

#[test]
fn useless_rules() {
    let text = "S -> 'a' | L | Missing\n\nL -> 'l' L\n\n$0U -> 'u' V\nV -> 'v'\n";
    expect![[r#"
        == Remove all useless rules
        S -> 'a' | Missing
        == Remove the rules of `U`
        S -> 'a' | L | Missing

        L -> 'l' L

        V -> 'v'
    "#]]
    .assert_eq(&(show("Remove all useless", &[text]) + &show("Remove the rules", &[text])));
    expect![[r#"
        == Make `S` the start
        # Top.
        %start S
        A -> 'a'
        S -> A A
        == Make `S` the start
        % start S
        A -> 'a'
        S -> A A
    "#]]
    .assert_eq(&show("Make", &["# Top.\nA -> 'a'\n$0S -> A A\n", "% start A\nA -> 'a'\n$0S -> A A\n"]));
}

#[test]
fn notation() {
    let text = "S -> $0aSb | ab\n";
    expect![[r#"
        == Confirm the compact notation
        # cfg-lsp: notation=compact
        S -> aSb | ab
        == Read the file in textbook notation instead
        # cfg-lsp: notation=textbook
        S -> aSb | ab
    "#]]
    .assert_eq(&(show("Confirm", &[text]) + &show("Read the file", &[text])));
}

#[test]
fn weights() {
    expect![[r#"
        == Normalise the weights of `S`
        S -> 'a' [0.75] | 'b' [0.25]
        == Normalise the weights of `S`
        S -> 'a' [0.3333333333333333] | 'b' [0.6666666666666667]
        == Normalise the weights of `S`
        S -> a (1/3) | b (2/3)
        == not offered
    "#]]
    .assert_eq(&show(
        "Normalise",
        &[
            "$0S -> 'a' [3] | 'b' [1]\n",
            "$0S -> 'a' [0.2] | 'b' [0.4]\n",
            "$0S -> a (0.2) | b (0.4)\n",
            "$0S -> 'a' [0] | 'b' [0]\n",
        ],
    ));
    expect![[r#"
        == Give the alternative of `S` that has no weight the remaining 0.3
        S -> 'a' [0.5] | 'b' [0.2] | 'c' [0.3]
        == Give a new alternative of `S` the remaining 0.3
        S -> 'a' [0.5]
        S -> 'b' [0.2]
        S -> 'todo' [0.3]
        == not offered
    "#]]
    .assert_eq(&show(
        "Give",
        &[
            "$0S -> 'a' [0.5] | 'b' [0.2] | 'c'\n",
            "$0S -> 'a' [0.5]\nS -> 'b' [0.2]\n",
            "$0S -> 'a' [0.5] | 'b' [0.5] | 'c'\n",
        ],
    ));
    expect![[r#"
        == Share the remaining 0.5 among the alternatives of `S` that have no weight
        S -> 'a' [0.5] | 'b' [0.25] | 'c' [0.25]
    "#]]
    .assert_eq(&show("Share", &["$0S -> 'a' [0.5] | 'b' | 'c'\n"]));
}

#[test]
fn silencing() {
    expect![[r#"
        == Silence `expansive` in this rule
        S -> A
        # cfg-lsp: ignore=expansive
        A -> A A \
          | 'a'
        == Silence `expansive` in this rule
        /* Sums. */
        /* cfg-lsp: ignore=expansive */
        e : e e | 'a' ;
    "#]]
    .assert_eq(&show(
        "Silence `expansive` in this rule",
        &["S -> A\n$0A -> A A \\\n  | 'a'\n", "/* Sums. */\n$0e : e e | 'a' ;\n"],
    ));
    expect![[r#"
        == Silence `expansive` in this file
        # cfg-lsp: expansive=off␍S -> S S | 'a'␍
        == Silence `expansive` in this file
        S -> S S | 'a'
        # cfg-lsp: expansive=off
    "#]]
    .assert_eq(&show(
        "Silence `expansive` in this file",
        &["$0S -> S S | 'a'\r", "$0S -> S S | 'a'\n# cfg-lsp: expansive=error\n"],
    ));
}

#[test]
fn each_fix_leaves_fewer_diagnostics_of_its_code() {
    let mut checked = 0;
    for seed in 0..600 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let text = generate::file(&mut rng).replacen("0.75", "0.5", 1).replacen("B", "Missing", rng.usize(..2));
        let Some(before) = cfg_lsp_syntax::Reading::of(&text).into_source().map(crate::Analysis::new) else { continue };
        let diagnostics = before.diagnostics(&Settings::default());
        let Some(diagnostic) = rng.choice(&diagnostics) else { continue };
        for fix in menu(&before, diagnostic.span).iter().filter(|fix| fix.fixes.as_ref() == Some(diagnostic)) {
            // These trade one finding for another, or say that they leave it.
            if ["Make", "Read the file", "Remove the rules", "Rewrite"].iter().any(|start| fix.title.starts_with(start))
            {
                continue;
            }
            let result = run(&before, fix).unwrap_or_else(|failure| panic!("{}: {failure}\n{text}", fix.title));
            let is_like = |code: Code, message: &str| {
                code == diagnostic.code && message.contains("sum to") == diagnostic.message.contains("sum to")
            };
            let count = |all: &[crate::diagnostics::Diagnostic]| {
                all.iter().filter(|each| is_like(each.code, &each.message)).count()
            };
            let after = fixture::analysis(&result).diagnostics(&Settings::default());
            assert!(count(&after) < count(&diagnostics), "{}\n{text}\n=>\n{result}", fix.title);
            checked += 1;
        }
    }
    assert!(checked > 100);
}

#[test]
fn the_rule_that_a_misspelt_name_was_meant_for_is_not_useless() {
    let rules = "S -> S S | Laef\nLeaf -> 'a' Twig\nTwig -> 'b'\n";
    expect![[r#"
        == Remove all useless rules
        S -> S S | Laef
        Leaf -> 'a' Twig
        Twig -> 'b'
        == not offered
    "#]]
    .assert_eq(&show("Remove all useless", &[&format!("{rules}$0Lost -> 'c'\n"), &rules.replace("Leaf", "$0Leaf")]));
}
