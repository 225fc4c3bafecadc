use std::collections::{BTreeMap, BTreeSet};

use cfg_lsp_grammar::words::{ByLength, Parser, Sampler, cover};
use cfg_lsp_grammar::{Budget, Grammar, Stop, Term};
use cfg_lsp_testkit::{grammar, show, word_counts};
use fastrand::Rng;

use super::weights::{weighted_grammars, word_weights};
use crate::grammars;

const DRAWS: usize = 1500;
/// With up to 8 words, chance gives about 0.03.
const TOLERANCE: f64 = 0.06;

/// The total variation distance of what `draw` gives from the shares of the `weights`. It draws no other word.
fn distance(weights: &BTreeMap<Vec<Term>, f64>, mut draw: impl FnMut() -> Vec<Term>) -> f64 {
    let total: f64 = weights.values().sum();
    let mut excess: BTreeMap<_, _> = weights.iter().map(|(word, weight)| (word.clone(), -weight / total)).collect();
    (0..DRAWS).for_each(|_| *excess.get_mut(&draw()).expect("a word of the language") += 1.0 / DRAWS as f64);
    excess.values().map(|excess| excess.abs()).sum::<f64>() / 2.0
}

fn check_length(grammar: &Grammar, weights: impl Iterator<Item = (Vec<Term>, f64)>) -> (bool, f64) {
    let weights: BTreeMap<_, _> = weights.filter(|(word, _)| word.len() == 3).collect();
    let (mut rng, budget) = (Rng::with_seed(1), Budget::default());
    let table = ByLength::new(grammar, 3, &budget).unwrap();
    assert_eq!(table.has(3), !weights.is_empty(), "{}", show(grammar));
    let mut draw = || table.word(3, &mut rng, &budget).unwrap().unwrap();
    (table.is_fair(), if weights.is_empty() { 0.0 } else { distance(&weights, &mut draw) })
}

#[test]
fn the_trees_of_one_length_are_equally_likely() {
    const CAP: u64 = 200;
    for grammar in grammars(31, 80) {
        let counts = word_counts(&grammar, 3, CAP);
        let (is_fair, distance) = check_length(&grammar, counts.iter().map(|(word, &n)| (word.clone(), n as f64)));
        let is_cyclic = cfg_lsp_grammar::words::infinitely_ambiguous(&grammar).production_count() > 0;
        assert_eq!(is_fair, !is_cyclic, "{}", show(&grammar));
        assert!(is_cyclic || counts.values().any(|&n| n == CAP) || distance < TOLERANCE, "{}", show(&grammar));
    }
}

#[test]
fn the_trees_of_one_length_are_as_likely_as_their_weights_say_even_round_cycles() {
    for grammar in weighted_grammars(32, 60) {
        let weights = word_weights(&grammar, 3).into_iter().map(|(word, (total, _))| (word, total));
        let (is_fair, distance) = check_length(&grammar, weights);
        assert!(is_fair && distance < TOLERANCE, "{}", show(&grammar));
    }
}

#[test]
fn a_cycle_without_a_sum_still_gives_each_of_its_words() {
    let grammar = grammar("S -> A [2] | 'a' 'a' 'a' [1]\nA -> S [1] | 'b' 'b' 'b' [1] | 'c' 'c' 'c' [0]");
    let words = ["a a a", "b b b"].map(|text| (crate::spell(&grammar, text), 1.0));
    assert!(matches!(check_length(&grammar, words.into_iter()), (false, ..TOLERANCE)));
}

#[test]
fn lengths_whose_counts_are_past_the_range_of_a_float_are_drawn() {
    let grammar = grammar("S -> A B\nA -> 'a' A [1/1000000] | ε\nB -> 'b' B [1000000] | ε");
    let (mut rng, budget) = (Rng::with_seed(1), Budget::default());
    let word = ByLength::new(&grammar, 200, &budget).unwrap().word(200, &mut rng, &budget).unwrap();
    assert_eq!(word, Some(crate::spell(&grammar, &"b ".repeat(200))));
}

#[test]
fn free_words_are_as_likely_as_their_weights_say() {
    let grammar = grammar("S -> A A [3/5] | 'b' [2/5] | 'c' [0]\nA -> 'a' [1/4] | ε [1/2] | 'b' [1/4]");
    let weights = word_weights(&grammar, 2).into_iter().map(|(word, (total, _))| (word, total));
    let (mut rng, budget) = (Rng::with_seed(1), Budget::default());
    let sampler = Sampler::new(&grammar, &budget).unwrap();
    let draw = || sampler.word(9, &mut rng, &budget).unwrap().filter(|sample| !sample.is_cut).unwrap().word;
    assert!(distance(&weights.filter(|&(_, weight)| weight > 0.0).collect(), draw) < TOLERANCE);
}

#[test]
fn a_derivation_that_would_not_end_is_cut_to_a_word() {
    let (mut rng, budget) = (Rng::with_seed(1), Budget::default());
    // The first never ends with probability 2/3; the second is critical; the others grow without a terminal.
    let texts = [
        "S -> S S [3/4] | 'a' [1/4]",
        "S -> '(' S S [1/2] | ')' [1/2]",
        "S -> S S [9/10] | ε [1/10]",
        "S -> S [1000000000] | 'a' [1]",
    ];
    for (text, cuts) in texts.into_iter().zip([50..85, 8..35, 80..101, 100..101]) {
        let grammar = grammar(text);
        let (sampler, mut parser) = (Sampler::new(&grammar, &budget).unwrap(), Parser::new(&grammar, &budget).unwrap());
        let samples: Vec<_> = (0..100).map(|_| sampler.word(15, &mut rng, &budget).unwrap().unwrap()).collect();
        assert!(samples.iter().all(|sample| sample.word.len() <= 15 && parser.accepts(&sample.word, &budget).unwrap()));
        assert!(cuts.contains(&samples.iter().filter(|sample| sample.is_cut).count()), "{text}");
    }
}

#[test]
fn a_shortest_word_of_exponential_length_is_refused() {
    let text: String = (0..80).map(|n| format!("X{n} -> X{0} X{0}\n", n + 1)).collect();
    let (grammar, budget) = (grammar(&(text + "X80 -> 'a'")), Budget::default());
    assert_eq!(Sampler::new(&grammar, &budget).unwrap().word(9, &mut Rng::with_seed(1), &budget), Err(Stop::Size));
    assert_eq!(cover(&grammar, &budget), Err(Stop::Size));
}

#[test]
fn a_cover_and_words_through_productions_use_just_the_useful_ones() {
    let (mut rng, budget) = (Rng::with_seed(1), Budget::default());
    for grammar in grammars(33, 150) {
        let (sampler, mut parser) = (Sampler::new(&grammar, &budget).unwrap(), Parser::new(&grammar, &budget).unwrap());
        let mut used = |word: &[Term]| -> BTreeSet<_> {
            parser.read(word, true, &budget).unwrap().1.unwrap().productions().collect()
        };
        let words = cover(&grammar, &budget).unwrap();
        let covered: BTreeSet<_> = words.iter().flat_map(|word| used(word)).collect();
        assert!(
            covered.len() == grammar.reduced().production_count() && words.len() <= covered.len(),
            "{}",
            show(&grammar)
        );
        for id in grammar.productions().map(|production| production.id) {
            let sample = sampler.word_through(id, 6, &mut rng, &budget).unwrap();
            assert_eq!(
                [sample.is_some_and(|sample| used(&sample.word).contains(&id)), sampler.can_use(id)],
                [covered.contains(&id); 2]
            );
        }
    }
}
