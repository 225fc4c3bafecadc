use cfg_lsp_grammar::unfold::{Form, Naming, Refusal, predict, unfold};
use cfg_lsp_grammar::{Budget, Facts, Grammar};
use cfg_lsp_testkit::{Shape, grammar, random_grammar, show, word_counts, word_counts_up_to_dimension};
use fastrand::Rng;

fn unfolded(grammar: &Grammar, k: u64, form: Form) -> Result<Grammar, Refusal> {
    let stems: Vec<String> = grammar.variables().map(|var| grammar.name(var).into()).collect();
    unfold(
        grammar,
        k,
        form,
        &Naming { stems: &stems, is_taken: &|name| stems.iter().any(|stem| stem == name) },
        &Budget::default(),
    )
}

#[test]
fn both_forms_keep_every_count_and_are_reduced_and_nonexpansive() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..120 {
        let (grammar, k) = (random_grammar(&mut rng, Shape { variables: 3, terminals: 2 }), rng.u64(0..4));
        let expected = word_counts_up_to_dimension(&grammar, 4, 12, k);
        for form in [Form::Plain, Form::Factored] {
            let result = unfolded(&grammar, k, form).unwrap();
            assert_eq!(word_counts(&result, 4, 12), expected, "{form:?}, k = {k}\n{}", show(&grammar));
            assert_eq!(result.reduced().production_count(), result.production_count());
            let facts = Facts::new(&result);
            assert!(!result.variables().any(|var| facts.is_expansive(var)));
        }
    }
}

#[test]
fn the_prediction_is_exact() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..500 {
        let (grammar, k) = (random_grammar(&mut rng, Shape { variables: 5, terminals: 2 }), rng.u64(0..6));
        let (size, result) =
            (predict(&grammar, k, &Budget::default()).unwrap(), unfolded(&grammar, k, Form::Plain).unwrap());
        let symbols: usize = result.productions().map(|production| production.body.len()).sum();
        assert_eq!(
            (size.productions, size.symbols),
            (result.production_count().into(), symbols.into()),
            "{}",
            show(&grammar)
        );
    }
}

#[test]
fn weights_stay_and_names_keep_clear() {
    let result = unfolded(&grammar("S -> S S [1/3] | 'a' [2/3]\nS_eq1 -> 'b'"), 1, Form::Plain).unwrap();
    let expected = "S_le1 -> S_eq0\nS_le1 -> S_eq1_\nS_eq0 -> 'a' [2/3]\nS_eq1_ -> S_eq1_ S_le0 [1/3]\n\
        S_eq1_ -> S_le0 S_eq1_ [1/3]\nS_eq1_ -> S_eq0 S_eq0 [1/3]\nS_le0 -> S_eq0\n";
    assert_eq!(show(&result), expected);
}

#[test]
fn a_wide_production_is_refused_with_its_size_but_factors() {
    let wide = grammar(&format!("S -> 'a' |{}", " S".repeat(70)));
    let Err(Refusal::TooLarge(Some(size))) = unfolded(&wide, 2, Form::Plain) else { panic!("expected a refusal") };
    assert_eq!(size.productions.bits(), 71);
    assert!(unfolded(&wide, 2, Form::Factored).unwrap().production_count() < 1_000);
}

#[test]
fn a_huge_k_is_refused_only_if_it_matters() {
    assert_eq!(unfolded(&grammar("S -> S S | 'a'"), u64::MAX, Form::Plain).unwrap_err(), Refusal::TooDeep);
    assert_eq!(unfolded(&grammar("S -> 'a' S | 'b'"), u64::MAX, Form::Plain).unwrap().production_count(), 3);
}
