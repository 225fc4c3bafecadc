//! The linear-time facts, against slow fixed points taken from the definitions.

use std::collections::BTreeSet;

use cfg_lsp_grammar::{Builder, Facts, Grammar, Minima, Symbol, Var, Witnesses};
use cfg_lsp_testkit::{Shape, grammar, random_grammar, show, word_counts};
use fastrand::Rng;

fn samples(seed: u64, count: usize) -> impl Iterator<Item = Grammar> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(move |_| random_grammar(&mut rng, Shape { variables: 5, terminals: 2 }))
}

/// Higher than any bounded value in a sample.
const CEILING: u64 = 20;

/// The least and greatest value that `measure` takes on each variable's trees. It must be monotone.
fn ranges(grammar: &Grammar, measure: fn(&[u64]) -> u64) -> Vec<Option<(u64, u64)>> {
    let mut known: Vec<Option<(u64, u64)>> = vec![None; grammar.variable_count()];
    loop {
        let before = known.clone();
        for production in grammar.productions() {
            let Some(children) = production.children().map(|child| known[child.index()]).collect::<Option<Vec<_>>>()
            else {
                continue;
            };
            let (lows, highs): (Vec<u64>, Vec<u64>) = children.into_iter().unzip();
            let (low, high) = (measure(&lows), measure(&highs).min(CEILING));
            let range = known[production.head.index()].get_or_insert((low, high));
            *range = (range.0.min(low), range.1.max(high));
        }
        if known == before {
            return known;
        }
    }
}

fn strahler(children: &[u64]) -> u64 {
    let top = children.iter().copied().max().unwrap_or(0);
    top + u64::from(children.iter().filter(|&&child| child == top).count() > 1)
}

/// Tries each child as the one to finish first, while all the others wait.
fn best_order(children: &[u64]) -> u64 {
    let first = |at: usize| {
        (children[at] + children.len() as u64 - 1).max(best_order(&[&children[..at], &children[at + 1..]].concat()))
    };
    (0..children.len()).map(first).min().unwrap_or(1)
}

#[test]
fn bounds_are_exact() {
    for grammar in samples(1, 600) {
        let facts = Facts::new(&grammar);
        let (least_dimension, least_index) = (Minima::dimension(&grammar), Minima::index(&grammar));
        let (dimensions, indices) = (ranges(&grammar, strahler), ranges(&grammar, best_order));
        for var in grammar.variables() {
            let dimension =
                least_dimension.value(var).zip(facts.max_dimension(var).map(|most| most.value().unwrap_or(CEILING)));
            let index = least_index.value(var).zip(facts.max_index(var).map(|most| most.value().unwrap_or(CEILING)));
            assert_eq!((dimension, index), (dimensions[var.index()], indices[var.index()]), "{}", show(&grammar));
            assert_eq!(facts.is_productive(var), dimension.is_some());
        }
    }
}

/// The most copies of `target`, up to two, in a form that each variable derives by usable productions.
fn copies(grammar: &Grammar, target: Var) -> u64 {
    let usable = grammar.without_unproductive();
    let mut most: Vec<u64> = grammar.variables().map(|var| u64::from(var == target)).collect();
    for _ in 0..=2 * most.len() {
        for production in usable.productions() {
            let sum: u64 = production.children().map(|child| most[child.index()]).sum();
            most[production.head.index()] = most[production.head.index()].max(sum.min(2));
        }
    }
    most[target.index()]
}

#[test]
fn just_the_expansive_variables_have_witnesses_and_they_are_derivations() {
    let mut expansive = 0;
    for grammar in samples(2, 600) {
        let facts = Facts::new(&grammar);
        for var in grammar.variables() {
            let witness = Witnesses::new(&grammar, &facts, var).of(var);
            assert_eq!(facts.is_expansive(var), copies(&grammar, var) == 2, "{}", show(&grammar));
            assert_eq!(facts.is_expansive(var), witness.is_some());
            let Some(witness) = witness else { continue };
            let forms: Vec<_> = witness.forms(&grammar).collect();
            for (form, (place, production)) in forms.iter().zip(witness.steps(&grammar)) {
                assert_eq!(form[place], Symbol::Var(grammar.production(production).head));
            }
            assert_eq!(forms.last(), Some(&witness.last_form(&grammar)));
            assert!(witness.last_form(&grammar).iter().filter(|&&symbol| symbol == Symbol::Var(var)).count() >= 2);
            expansive += 1;
        }
    }
    assert!(expansive > 100);
}

#[test]
fn nullable_and_shortest_words_agree_with_enumeration() {
    for grammar in samples(3, 200) {
        let lengths = Minima::length(&grammar);
        let words: BTreeSet<_> = word_counts(&grammar, 4, 1).into_keys().collect();
        let start = grammar.start();
        assert_eq!(Facts::new(&grammar).is_nullable(start), words.contains(&vec![]));
        assert_eq!(
            lengths.value(start).filter(|&length| length <= 4),
            words.iter().map(|word| word.len() as u64).min()
        );
        assert!(words.is_empty() || words.contains(&lengths.shortest_word(&grammar, start).collect::<Vec<_>>()));
    }
}

#[test]
fn a_cycle_needs_siblings_that_vanish() {
    let grammar = grammar("S -> A N | 'a' S | C\nA -> N S N\nN -> ε | 'n'\nC -> C 'c' | C S | 'c'\nD -> D D | ε");
    let facts = Facts::new(&grammar);
    let cyclic: Vec<&str> =
        grammar.variables().filter(|&var| facts.is_cyclic(var)).map(|var| grammar.name(var)).collect();
    assert_eq!(cyclic, ["S", "A", "D"]);
}

#[test]
fn a_ring_of_200_000_variables_needs_no_stack() {
    let mut builder = Builder::default();
    let vars: Vec<Var> = (0..200_000).map(|number| builder.new_variable(format!("V{number}"))).collect();
    let letter = Symbol::Term(builder.new_terminal("a"));
    for pair in vars.windows(2) {
        builder.add(pair[0], &[letter, Symbol::Var(pair[1])], None);
    }
    builder.add(vars[199_999], &[Symbol::Var(vars[0]); 2], None);
    builder.add(vars[199_999], &[], None);
    let grammar = builder.finish(vars[0]);
    let facts = Facts::new(&grammar);
    let witness = Witnesses::new(&grammar, &facts, vars[0]).of(vars[0]).unwrap();
    assert_eq!(witness.last_form(&grammar).len(), 200_001);
    assert_eq!(Minima::length(&grammar).shortest_word(&grammar, vars[0]).count(), 199_999);
}
