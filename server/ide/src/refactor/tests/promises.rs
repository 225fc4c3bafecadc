//! Each action that is offered keeps the promise in its title, in every notation.

use std::collections::BTreeMap;

use cfg_lsp_grammar::{Grammar, Symbol, Var};
use cfg_lsp_syntax::{Notation, Reading, Source, Span};
use cfg_lsp_testkit::{Shape, are_close, random_reduced_grammar, show};
use fastrand::Rng;

use super::{generate, menu, oracle, run};
use crate::Analysis;

const SEEDS: u64 = 150;

fn read(text: &str) -> Option<Analysis> {
    Reading::of(text).into_source().map(Analysis::new)
}

fn selection(rng: &mut Rng, source: &Source) -> Span {
    let first = rng.usize(..source.occurrences.len());
    let last = (first + rng.usize(..3)).min(source.occurrences.len() - 1);
    source.occurrences[first].span.cover(source.occurrences[last].span)
}

fn is_left_recursive(analysis: &Analysis, var: Var) -> bool {
    let (mut pending, mut seen) = (vec![var], Vec::new());
    while let Some(head) = pending.pop() {
        for production in analysis.grammar().productions_of(head) {
            for child in production.body.iter().map_while(|symbol| symbol.as_var()) {
                if !seen.contains(&child) {
                    seen.push(child);
                    pending.push(child);
                }
                if !analysis.facts.is_nullable(child) {
                    break;
                }
            }
        }
    }
    seen.contains(&var)
}

/// Whether the result has the form that the title names.
fn has_form(title: &str, after: &Analysis) -> bool {
    let grammar = after.grammar();
    let named = || title.split('`').nth(1).and_then(|name| grammar.find_variable(name));
    let may_be_empty = |head| head == grammar.start() && grammar.uses_of(head).len() == 0;
    let is_plain = |var| grammar.helper(var).is_none();
    let all = |test: &dyn Fn(Var, &[Symbol]) -> bool| grammar.productions().all(|p| test(p.head, p.body));
    let is_known = |var| grammar.is_defined(var) && !after.source.damaged.contains(&var);
    match &title[..12.min(title.len())] {
        "Remove empty" => all(&|head, body| !body.is_empty() || may_be_empty(head)),
        "Remove unit " => {
            all(&|head, body| !matches!(*body, [Symbol::Var(var)] if is_plain(head) && is_plain(var) && is_known(var)))
        }
        "Convert to C" => all(&|head, body| match *body {
            [] => may_be_empty(head),
            [Symbol::Var(var)] => !is_known(var),
            _ => matches!(body, [Symbol::Term(_)] | [Symbol::Var(_), Symbol::Var(_)]),
        }),
        "Convert to N" => after.source.style.notation == Notation::Nltk || grammar.terminal_count() == 0,
        "Expand EBNF " => grammar.variables().all(is_plain),
        "Remove all l" => !grammar.variables().any(|var| is_left_recursive(after, var)),
        "Remove the l" => named().is_none_or(|var| !is_left_recursive(after, var)),
        "Left-factor " => {
            let firsts: Vec<_> = grammar.productions_of(named().unwrap()).map(|p| p.body.first()).collect();
            (0..firsts.len()).all(|at| !firsts[..at].contains(&firsts[at]))
        }
        _ if title.starts_with("Inline") => named().is_none_or(|var| grammar.uses_of(var).len() == 0),
        _ if title.contains("as a list (") => !after.facts.is_expansive(named().unwrap()),
        _ => true,
    }
}

fn is_stochastic(grammar: &Grammar) -> bool {
    cfg_lsp_algebra::solve::probability::unnormalised(grammar, &Default::default()).unwrap().is_empty()
}

fn check(text: &str, title: &str, before: &Analysis, result: &str) {
    let context = format!("{title}\n{text}\n=>\n{result}").replace('\r', "␍\n");
    let after = read(result).expect(&context);
    let (old, new) = (before.grammar(), after.grammar());
    let cap = if title.contains("keeps tree counts") { oracle::CAP } else { 1 };
    assert_eq!(oracle::counts(old, cap), oracle::counts(new, cap), "{context}");
    if let Some((old, new)) = old.is_weighted().then(|| oracle::weights(old).zip(oracle::weights(new))).flatten() {
        assert!(are_close(&old, &new, 1e-8), "{context}\n{old:?}\n{new:?}");
    }
    if old.variables().all(|var| old.helper(var).is_none() && before.facts.is_productive(var)) {
        assert!(!is_stochastic(old) || is_stochastic(new), "{context}");
    }
    assert!(has_form(title, &after), "{context}");
    assert_eq!(text.matches("note").count(), result.matches("note").count(), "{context}");
    assert_eq!(before.source.problems.len(), after.source.problems.len(), "{context}");
    let line_ends = |text: &str| ["\r", "\n"].map(|end| text.contains(end));
    assert!(
        line_ends(text) == [false; 2]
            || title.contains("NLTK")
            || result.lines().count() < 2
            || line_ends(text) == line_ends(result),
        "{context}"
    );
}

#[test]
fn every_refactor_keeps_its_promise() {
    let mut done = BTreeMap::<String, usize>::new();
    for seed in 0..SEEDS {
        let mut rng = Rng::with_seed(seed);
        let text = generate::file(&mut rng);
        let Some(before) = read(&text) else { continue };
        let selection = selection(&mut rng, &before.source);
        for action in menu(&before, selection).iter().filter(|action| action.title.contains("(keeps")) {
            match run(&before, action) {
                Ok(result) => {
                    check(&text, &action.title, &before, &result);
                    let kind = action.title.split(['`', '(', ',']).next().unwrap().trim();
                    *done.entry(kind.into()).or_default() += 1;
                }
                Err(failure) => {
                    let reasons = ["weight", "derives no word", "ends its left recursion", "whole brackets"];
                    let reason = failure.to_string();
                    assert!(reasons.iter().any(|known| reason.contains(known)), "{}: {reason}\n{text}", action.title);
                }
            }
        }
    }
    assert!(done.len() >= 12, "{done:?}");
}

#[test]
fn a_list_has_the_language_of_any_operators_and_items() {
    let mut cured = 0;
    for seed in 0..SEEDS {
        let mut rng = Rng::with_seed(seed);
        let mut text = show(&random_reduced_grammar(&mut rng, Shape { variables: 2, terminals: 2 }));
        for _ in 0..rng.usize(1..3) {
            text += &format!("S -> S {} S\n", ["", "'a'", "'b' 'c'", "S", "'c' S 'c'"][rng.usize(..5)]);
        }
        let before = read(&text).unwrap();
        for action in menu(&before, Span::empty(0)).iter().filter(|action| action.title.contains("as a list")) {
            check(&text, &action.title, &before, &run(&before, action).unwrap());
            cured += usize::from(action.is_preferred);
        }
    }
    assert!(cured > 10);
}

#[test]
fn actions_on_damaged_texts_keep_their_promise_or_decline() {
    let mut checked = 0;
    for seed in 0..SEEDS {
        let mut rng = Rng::with_seed(seed);
        let text = generate::file(&mut rng);
        let text = generate::damaged(&mut rng, &text);
        let Some(before) = read(&text) else { continue };
        for action in menu(&before, selection(&mut rng, &before.source)) {
            let Some(result) = run(&before, &action).ok().filter(|_| action.title.contains("(keeps")) else { continue };
            let cap = if action.title.contains("keeps tree counts") { oracle::CAP } else { 1 };
            let after = read(&result).unwrap();
            assert_eq!(
                oracle::counts(before.grammar(), cap),
                oracle::counts(after.grammar(), cap),
                "{}\n{text}\n=>\n{result}",
                action.title
            );
            checked += 1;
        }
    }
    assert!(checked > 100);
}
