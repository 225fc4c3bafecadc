use std::sync::Arc;

use cfg_lsp_algebra::solve::probability::{Ending, Fate, Termination, unnormalised};
use cfg_lsp_grammar::{Budget, Builder, Grammar, Var};
use cfg_lsp_testkit::{Shape, grammar, random_grammar, show};
use num_rational::BigRational;
use num_traits::ToPrimitive;

fn wrong_sums(text: &str) -> Vec<String> {
    let grammar = grammar(text);
    let found = unnormalised(&grammar, &Budget::default()).unwrap();
    found.into_iter().map(|(var, sum)| format!("{} {sum}", grammar.name(var))).collect()
}

fn endings(text: &str) -> Vec<Ending> {
    let grammar = grammar(text);
    let termination = Termination::new(&grammar, &Budget::default()).unwrap();
    grammar.variables().map(|var| *termination.of(var)).collect()
}

fn fates(text: &str) -> Vec<Fate> {
    endings(text).iter().map(|ending| ending.fate).collect()
}

#[test]
fn rounding_explains_only_small_differences() {
    for fine in [
        "S -> 'a' [33/100] | 'b' [33/100] | 'c' [33/100]",
        "S -> 'a' [1/3] | 'b' [67/100]",
        "S -> 'a' [667/1000] | 'b' [333/1000] | 'c' [123/1000000]",
        "S -> A [1]\nA -> 'a'",
        "S -> 'a' | 'b'",
    ] {
        assert_eq!(wrong_sums(fine), [""; 0], "{fine}");
    }
    assert_eq!(wrong_sums("S -> 'a' [3/10] | 'b' [6/10]"), ["S 9/10"]);
    assert_eq!(wrong_sums("S -> 'a' [1/2] | 'b' [49/100]"), ["S 99/100"]);
    assert_eq!(wrong_sums("S -> 'a' [1/3] | 'b' [1/3] | 'c' [2/7]"), ["S 20/21"]);
    assert_eq!(wrong_sums("S -> A [1/2] | 'b'\nA -> 'a' | 'b'"), ["S 3/2", "A 2"]);
}

#[test]
fn a_loss_is_traced_to_its_cause() {
    let second = Var::from_index(1);
    assert_eq!(
        fates("S -> A 'x' [1]\nA -> A A [3/5] | B [2/5]\nB -> 'b'"),
        [Fate::Inherits(second), Fate::Loses, Fate::Ends]
    );
    assert_eq!(fates("S -> A [1/2] | 'a' [1/2]\nA -> A"), [Fate::Inherits(second), Fate::Unproductive]);
    assert_eq!(fates("S -> A [1]\nA -> 'a' [1/2]"), [Fate::Unnormalised(second); 2]);
    assert_eq!(fates("S -> S [1] | 'a' [0]"), [Fate::Loses]);
    assert_eq!(fates("S -> S S [51/100] | 'a' [49/100]"), [Fate::Loses]);
    assert_eq!(fates("S -> S S S S S S [17/100] | 'a' [83/100]"), [Fate::LosesByRounding]);
    assert_eq!(fates("S -> S S S [33/100] | 'a' [33/100] | 'b' [33/100]"), [Fate::Ends]);
}

#[test]
fn critical_grammars_end_but_have_no_mean_length() {
    for ending in endings("S -> S S [1/2] | A [1/2]\nA -> A A [1/2] | B [1/2]\nB -> B B [1/2] | 'b' [1/2]") {
        assert_eq!((ending.fate, ending.probability, ending.expected_length), (Fate::Ends, 1.0, Some(f64::INFINITY)));
    }
    let ending = endings("S -> S S [1/2] | ε [1/2]")[0];
    assert_eq!((ending.expected_length, ending.by_dimension), (Some(0.0), [0.5, 0.25, 0.125, 0.0625]));
}

fn with_random_probabilities(rng: &mut fastrand::Rng, plain: &Grammar) -> Grammar {
    let mut builder = Builder::with_symbols_of(plain);
    for head in plain.variables() {
        let shares: Vec<u32> = plain.productions_of(head).map(|_| rng.u32(1..10)).collect();
        for (production, &share) in plain.productions_of(head).zip(&shares) {
            let weight = BigRational::new(share.into(), shares.iter().sum::<u32>().into());
            builder.add(head, production.body, Some(Arc::new(weight)));
        }
    }
    builder.finish(plain.start())
}

/// For each variable, the probability of its trees up to a height, and the sum of their lengths times probabilities.
fn by_height(grammar: &Grammar, height: usize) -> Vec<(f64, f64)> {
    let weights: Vec<f64> = grammar.productions().map(|p| p.weight.unwrap().to_f64().unwrap()).collect();
    let mut sums = vec![(0.0, 0.0); grammar.variable_count()];
    for _ in 0..height {
        let mut taller = vec![(0.0, 0.0); sums.len()];
        for (production, &weight) in grammar.productions().zip(&weights) {
            let own = (weight, weight * production.terminals().count() as f64);
            let children = production.children().map(|child| sums[child.index()]);
            let (mass, length) = children.fold(own, |(p, l), (q, m)| (p * q, p * m + l * q));
            taller[production.head.index()].0 += mass;
            taller[production.head.index()].1 += length;
        }
        sums = taller;
    }
    sums
}

#[test]
fn probabilities_and_lengths_agree_with_summing_trees() {
    let mut rng = fastrand::Rng::with_seed(6);
    let (mut ending_count, mut losing_count) = (0, 0);
    for _ in 0..300 {
        let plain = random_grammar(&mut rng, Shape { variables: 4, terminals: 2 });
        let grammar = with_random_probabilities(&mut rng, &plain);
        let termination = Termination::new(&grammar, &Budget::default()).unwrap();
        for ((var, earlier), (mass, length)) in
            grammar.variables().zip(by_height(&grammar, 300)).zip(by_height(&grammar, 600))
        {
            if (earlier.0 - mass).abs() + (earlier.1 - length).abs() > 1e-10 {
                continue;
            }
            let ending = termination.of(var);
            let context = format!("{var:?} {ending:?}\n{}", show(&grammar));
            assert!((ending.probability - mass).abs() < 1e-9, "{context}");
            assert!(ending.by_dimension.iter().sum::<f64>() <= mass + 1e-9, "{context}");
            assert_eq!(ending.fate == Fate::Ends, mass > 1.0 - 1e-9, "{context}");
            assert_eq!(ending.expected_length.is_some(), mass > 0.0, "{context}");
            assert!(ending.expected_length.is_none_or(|mean| (mean - length / mass).abs() < 1e-6), "{context}");
            *(if ending.fate == Fate::Ends { &mut ending_count } else { &mut losing_count }) += 1;
        }
    }
    assert!(ending_count > 100 && losing_count > 100, "{ending_count} {losing_count}");
}
