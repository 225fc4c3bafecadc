//! Each step keeps words and weights, and gives its form, by brute force on random grammars.

use std::sync::Arc;

use cfg_lsp_grammar::transform::{Refusal, Step, apply};
use cfg_lsp_grammar::{Budget, Builder, Facts, Grammar, Stop, Symbol, words};
use cfg_lsp_testkit::{
    Shape, are_close, grammar, random_grammar, random_reduced_grammar, show, word_counts, word_weights,
};
use fastrand::Rng;
use num_rational::BigRational;

const STEPS: [Step; 8] = [
    Step::Cnf,
    Step::Gnf,
    Step::NoEmpty,
    Step::NoUnit,
    Step::NoUseless,
    Step::NoLeftRecursion,
    Step::LeftFactored,
    Step::NoEbnf,
];
const SHAPE: Shape = Shape { variables: 4, terminals: 2 };

fn has_form(grammar: &Grammar, step: Step) -> bool {
    let facts = Facts::new(grammar);
    grammar.productions().all(|production| match (step, production.body) {
        (Step::Cnf | Step::Gnf | Step::NoEmpty, []) => {
            production.head == grammar.start() && grammar.uses_of(production.head).len() == 0
        }
        (Step::Cnf, body) => matches!(body, [Symbol::Term(_)] | [Symbol::Var(_), Symbol::Var(_)]),
        (Step::Gnf, body) => body[0].as_term().is_some() && production.terminals().count() == 1,
        (Step::NoUnit, body) => !matches!(body, [Symbol::Var(_)]),
        (Step::NoUseless, _) => facts.is_usable(production) && facts.is_reachable(production.head),
        (Step::NoLeftRecursion, _) => words::left_recursion(grammar, &facts, production.head).is_none(),
        (Step::LeftFactored, body) => {
            grammar.productions_of(production.head).filter(|other| other.body.first() == body.first()).count() == 1
        }
        _ => true,
    })
}

fn check(before: &Grammar, step: Step, longest: usize) -> Grammar {
    let result = apply(before, step, &Budget::default()).unwrap();
    let (after, cap) = (result.grammar, if result.keeps_counts { 20 } else { 1 });
    let context = format!("{step:?}\n{}=>\n{}", show(before), show(&after));
    assert!(has_form(&after, step), "{context}");
    assert_eq!(word_counts(before, longest, cap), word_counts(&after, longest, cap), "{context}");
    after
}

#[test]
fn each_step_keeps_the_words_and_gives_its_form() {
    for seed in 0..100 {
        let before = random_grammar(&mut Rng::with_seed(seed), SHAPE);
        STEPS.into_iter().for_each(|step| drop(check(&before, step, 4)));
    }
}

fn with_probabilities(rng: &mut Rng, plain: &Grammar) -> Grammar {
    let mut builder = Builder::with_symbols_of(plain);
    for head in plain.variables() {
        let shares: Vec<u32> = plain.productions_of(head).map(|_| rng.u32(1..4)).collect();
        for (production, &share) in plain.productions_of(head).zip(&shares) {
            let weight = BigRational::new(share.into(), shares.iter().sum::<u32>().into());
            builder.add(head, production.body, Some(Arc::new(weight)));
        }
    }
    builder.finish(plain.start())
}

#[test]
fn each_step_keeps_the_weight_of_each_word_and_probabilities_still_sum_to_one() {
    let mut compared = 0;
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let plain = random_reduced_grammar(&mut rng, Shape { variables: 3, ..SHAPE });
        let before = with_probabilities(&mut rng, &plain);
        let Some(expected) = word_weights(&before) else { continue };
        for step in STEPS {
            let after = match apply(&before, step, &Budget::default()) {
                Err(Refusal::EndlesslyEmpty(_)) => continue,
                result => result.unwrap().grammar,
            };
            let context = format!("{step:?}\n{}=>\n{}", show(&before), show(&after));
            assert!(are_close(&expected, &word_weights(&after).expect(&context), 1e-8), "{context}");
            assert_eq!(cfg_lsp_syntax::print::unnormalised(&after).next(), None, "{context}");
            compared += 1;
        }
    }
    assert!(compared > 200, "{compared}");
}

#[test]
fn greibach_form_stays_small_where_substitution_is_exponential() {
    let doubling: String = (0..40).map(|n| format!("A{n} -> A{0} 'a' | A{0} 'b' | 'c'\n", n + 1)).collect();
    let after = check(&grammar(&format!("{doubling}A40 -> 'c'")), Step::Gnf, 4);
    assert!(after.production_count() < 200, "{}", after.production_count());

    let names: Vec<String> = (0..25).map(|n| format!("A{n}")).collect();
    let optional: String = names.iter().map(|name| format!("{name} -> 'a' | ε\n")).collect();
    let after = check(&grammar(&format!("S -> {}\n{optional}", names.join(" "))), Step::Gnf, 3);
    assert!(after.production_count() < 1_000, "{}", after.production_count());
}

#[test]
fn a_chain_of_unit_productions_takes_linear_work() {
    let chain: String = (0..2_000).map(|n| format!("A{n} -> A{} | '{n}'\n", n + 1)).collect();
    let chain = grammar(&format!("{chain}A2000 -> 'end'"));
    let result = apply(&chain, Step::NoUnit, &Budget::default().slice(200_000)).unwrap();
    assert_eq!(result.grammar.production_count(), 2_001);
}

#[test]
fn each_step_can_be_cancelled() {
    let rules: String = (0..500).map(|n| format!("A{n} -> A{n} 'a' | A{0} | A{0} 'b' | ε\n", n + 1)).collect();
    let large = grammar(&rules);
    for step in STEPS {
        let result = apply(&large, step, &Budget::default().cancelled_after(1_000));
        assert_eq!(result.map(drop), Err(Refusal::Stopped(Stop::Cancelled)), "{step:?}");
    }
}

#[test]
fn a_wide_cycle_of_left_recursion_does_not_multiply() {
    let rule = |n: usize| {
        let wide: String = (0..100).map(|end| format!(" | A{} '{end}' 'b'", (n + 1) % 12)).collect();
        format!("A{n} -> 'a' | A{} 'c'{wide}\n", (n + 2) % 12)
    };
    let before = grammar(&(0..12).map(rule).collect::<String>());
    let after = check(&before, Step::NoLeftRecursion, 2);
    assert!(after.production_count() < 3 * before.production_count(), "{}", after.production_count());
}
