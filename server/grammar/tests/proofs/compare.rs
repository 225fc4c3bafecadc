use std::collections::BTreeMap;

use cfg_lsp_grammar::compare::{AcceptedBy, Comparison, CountProof, Findings, Options, Proof};
use cfg_lsp_grammar::words::shortest_words;
use cfg_lsp_grammar::{Budget, Grammar, Stop, Term};
use cfg_lsp_testkit::{Shape, grammar, mutated, random_grammar, random_reduced_grammar, refactored, show, word_counts};
use fastrand::Rng;

use crate::cases;

const SHAPE: Shape = Shape { variables: 3, terminals: 2 };
const EFFORT: u64 = 25_000;

fn begin(left: &Grammar, right: &Grammar, counts: bool, both_ways: bool) -> Comparison {
    let mut options = Options::default();
    (options.counts, options.both_ways) = (counts, both_ways);
    Comparison::new(left, right, options, &Budget::default()).unwrap()
}

/// What is found in about `steps` steps.
fn findings(mut comparison: Comparison, steps: u64) -> Findings {
    let budget = Budget::default().slice(steps);
    while !comparison.is_settled() && comparison.advance(&budget).is_ok() {}
    comparison.findings()
}

fn counts(grammar: &Grammar, longest: usize, cap: u64) -> BTreeMap<Vec<Term>, u64> {
    word_counts(&grammar.reduced(), longest, cap)
}

/// The length of a shortest word that `first` counts otherwise than `second`, among those that it has.
fn first_surplus(first: &BTreeMap<Vec<Term>, u64>, second: &BTreeMap<Vec<Term>, u64>) -> Option<usize> {
    first.iter().filter(|&(word, count)| second.get(word) != Some(count)).map(|(word, _)| word.len()).min()
}

#[test]
fn no_method_proves_different_languages_equal() {
    let (mut rng, mut proved, mut different) = (Rng::with_seed(1), vec![0; Proof::ALL.len()], 0);
    for _ in 0..cases(120) {
        let left = random_grammar(&mut rng, SHAPE);
        let right = (0..rng.usize(..3)).fold(left.clone(), |grammar, _| refactored(&grammar, &mut rng));
        let right = mutated(&right, &mut rng);
        let comparison = begin(&left, &right, false, false);
        let holds = |&at: &usize| comparison.is_proved_by(Proof::ALL[at], EFFORT / 4, &Budget::default()).unwrap();
        let methods: Vec<usize> = (0..proved.len()).filter(holds).collect();
        methods.iter().for_each(|&at| proved[at] += 1);
        different += usize::from(methods.is_empty());
        if !methods.is_empty() {
            let about = || format!("{methods:?}\n{}\n{}", show(&left), show(&right));
            assert_eq!(counts(&left, 5, 1), counts(&right, 5, 1), "{}", about());
            // This search is checked against brute force elsewhere, and reaches further in a thin language.
            let first_words = |grammar| shortest_words(grammar, 100, &Budget::default()).words;
            assert_eq!(first_words(&left), first_words(&right), "{}", about());
        }
    }
    assert!(different >= 30, "{different}");
    for (&proof, count) in Proof::ALL.iter().zip(proved) {
        assert!(count >= 5 || proof == Proof::ParikhImages, "{proof:?} proved {count}");
    }
}

#[test]
fn a_proved_subset_has_no_word_of_its_own() {
    let (mut rng, mut proved) = (Rng::with_seed(6), 0);
    for _ in 0..cases(60) {
        let left = random_reduced_grammar(&mut rng, SHAPE);
        let right = mutated(&mutated(&refactored(&left, &mut rng), &mut rng), &mut rng);
        let comparison = begin(&left, &right, false, false);
        for (side, [inner, outer]) in [[&left, &right], [&right, &left]].into_iter().enumerate() {
            if comparison.is_subset(side, EFFORT, &Budget::default()).unwrap() {
                proved += 1;
                let surplus = first_surplus(&counts(inner, 5, 1), &counts(outer, 5, 1));
                assert_eq!(surplus, None, "{}\n{}", show(inner), show(outer));
            }
        }
    }
    assert!(proved >= 15, "{proved}");
}

#[test]
fn a_word_of_any_length_shows_an_edited_rule() {
    let doubling = |last: &str| {
        let rules: String = (0..11).map(|at| format!("A{at} -> A{0} A{0}\n", at + 1)).collect();
        grammar(&format!("{rules}A11 -> {last}"))
    };
    let found = findings(begin(&doubling("'a'"), &doubling("'b'"), false, false), 1_000_000);
    assert_eq!(found.differences[0].word.len(), 2048);
}

#[test]
fn images_are_asked_only_where_the_terminals_keep_one_order() {
    let (mut rng, mut options, mut asked) = (Rng::with_seed(2), Options::default(), 0);
    options.same_vectors = Some(|_, _, _| Ok(true));
    for _ in 0..cases(150) {
        let left = random_grammar(&mut rng, Shape { variables: 3, terminals: 3 });
        let right = mutated(&left, &mut rng);
        let comparison = Comparison::new(&left, &right, options, &Budget::default()).unwrap();
        if comparison.is_proved_by(Proof::ParikhImages, EFFORT, &Budget::default()).unwrap() {
            asked += 1;
            let mut by_vector = BTreeMap::new();
            for word in counts(&left, 6, 1).into_keys().chain(counts(&right, 6, 1).into_keys()) {
                let mut sorted = word.clone();
                sorted.sort();
                assert_eq!(*by_vector.entry(sorted).or_insert(word.clone()), word, "{}\n{}", show(&left), show(&right));
            }
        }
    }
    assert!(asked >= 30, "{asked}");
}

#[test]
fn each_refactoring_is_proved() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..cases(150) {
        let left = random_reduced_grammar(&mut rng, Shape { variables: 4, terminals: 3 });
        let right = refactored(&left, &mut rng);
        let comparison = begin(&left, &right, false, false);
        let is_proved = comparison.is_proved_by(Proof::MatchedRules, 10 * EFFORT, &Budget::default()).unwrap();
        assert!(is_proved, "{}\n{}", show(&left), show(&right));
    }
}

#[test]
fn words_are_shortest_ones() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..cases(50) {
        let left = random_grammar(&mut rng, SHAPE);
        let right = mutated(&left, &mut rng);
        let (in_left, in_right) = (counts(&left, 5, 1), counts(&right, 5, 1));
        let expected = [first_surplus(&in_left, &in_right), first_surplus(&in_right, &in_left)];
        let Some(shortest) = expected.into_iter().flatten().min() else { continue };
        let both_ways = expected.iter().all(Option::is_some);
        let found = findings(begin(&left, &right, false, both_ways), u64::MAX);
        assert_eq!((found.agree_below(), found.differences[0].word.len()), (shortest, shortest));
        assert!(found.differences.len() == 2 || !both_ways);
        for difference in found.differences {
            let side = usize::from(difference.accepted_by == AcceptedBy::Right);
            let has = [&in_left, &in_right].map(|words| words.contains_key(&difference.word));
            assert!(has[side] && !has[1 - side] && difference.is_shortest, "{}\n{}", show(&left), show(&right));
            assert_eq!(Some(difference.word.len()), expected[side]);
        }
    }
}

#[test]
fn counts_agree_with_brute_force() {
    let (mut rng, mut only_counts) = (Rng::with_seed(5), 0);
    for _ in 0..cases(60) {
        let left = random_reduced_grammar(&mut rng, SHAPE);
        let right = if rng.bool() { mutated(&left, &mut rng) } else { refactored(&left, &mut rng) };
        let found = findings(begin(&left, &right, true, false), EFFORT);
        let (in_left, in_right) = (counts(&left, 4, 50), counts(&right, 4, 50));
        let differ_at = first_surplus(&in_left, &in_right).into_iter().chain(first_surplus(&in_right, &in_left)).min();
        let about = || format!("{}\n{}", show(&left), show(&right));
        assert!(found.count_proof.is_none() || differ_at.is_none(), "{}", about());
        assert!(differ_at.is_none_or(|length| length >= found.counts_agree_below), "{}", about());
        only_counts += usize::from(found.differences.iter().any(|each| each.accepted_by == AcceptedBy::Both));
    }
    assert!(only_counts > 0);
}

fn proof(left: &str, right: &str) -> Option<Proof> {
    findings(begin(&grammar(left), &grammar(right), false, false), 1_000_000).proof
}

#[test]
fn usual_exercises_are_proved() {
    let layered = "E -> E '+' T | T\nT -> T '*' F | F\nF -> '(' E ')' | 'n'";
    let predictive = "S -> P R\nR -> '+' P R | ε\nP -> A Q\nQ -> '*' A Q | ε\nA -> '(' S ')' | 'n'";
    assert_eq!(proof("E -> E '+' E | E '*' E | '(' E ')' | 'n'", layered), Some(Proof::MatchedRules));
    assert_eq!(proof(predictive, layered), Some(Proof::MatchedRules));
    assert_eq!(proof("S -> S S | '[' S ']' | ε", "D -> '[' D ']' D | ε"), Some(Proof::MatchedRules));
    assert_eq!(proof("S -> 'a' S 'b' | ε", "T -> U\nU -> 'a' T 'b' | ε\nV -> 'c'"), Some(Proof::SameRules));
    assert_eq!(proof("S -> 'a' S", "S -> S 'b'"), Some(Proof::Empty));
    // The last `y` belongs to different variables, so that none has a match.
    assert_eq!(
        proof("S -> 'x' A 'y'\nA -> 'a' A 'y' | 'c'", "S -> 'x' B\nB -> 'a' B 'y' | 'c' 'y'"),
        Some(Proof::Derivatives)
    );
}

#[test]
fn many_levels_without_their_unit_rules_are_proved() {
    let body = |at: usize| format!("L{at} 'op{at}' L{}", at + 1);
    let levels = |rest: &dyn Fn(usize) -> String| {
        let rules: String = (0..12).map(|at| format!("L{at} -> {} | {}\n", body(at), rest(at))).collect();
        grammar(&format!("{rules}L12 -> '(' L0 ')' | 'n'"))
    };
    let with_units = levels(&|at| format!("L{}", at + 1));
    let without = levels(&|at| (at + 1..12).map(|lower| body(lower) + " | ").collect::<String>() + "'(' L0 ')' | 'n'");
    let comparison = begin(&with_units, &without, false, false);
    assert_eq!(comparison.is_proved_by(Proof::MatchedRules, 20 * EFFORT, &Budget::default()), Ok(true));
}

#[test]
fn counts_tell_an_ambiguous_grammar_from_its_layers() {
    let (flat, left, right) = ("E -> E '+' E | 'n'", "E -> E '+' 'n' | 'n'", "E -> 'n' '+' E | 'n'");
    let found = findings(begin(&grammar(flat), &grammar(left), true, false), u64::MAX);
    assert_eq!((found.differences[0].accepted_by, found.differences[0].word.len()), (AcceptedBy::Both, 5));
    let count_proof =
        |left, right| findings(begin(&grammar(left), &grammar(right), true, false), 4 * EFFORT).count_proof;
    assert_eq!(count_proof(left, right), Some(CountProof::BothUnambiguous));
    assert_eq!(count_proof(flat, "S -> S '+' S | 'n'"), Some(CountProof::SameRules));
    // Merging `A` and `B` keeps the words and loses a tree.
    assert_eq!(count_proof("S -> A | B\nA -> 'a'\nB -> 'a'", "S -> A\nA -> 'a'"), None);
}

#[test]
fn a_difference_too_deep_to_list_is_found() {
    let nested: String = (0..14).map(|at| format!("P{at} -> 'a' P{0} 'a' | 'b' P{0} 'b' | 'c'\n", at + 1)).collect();
    let (all, most) =
        (grammar("P -> 'a' P 'a' | 'b' P 'b' | 'c'"), grammar(&format!("{nested}P14 -> 'a' P0 'a' | 'c'")));
    let found = findings(begin(&all, &most, false, false), 200_000);
    assert_eq!((found.differences[0].accepted_by, found.differences[0].word.len()), (AcceptedBy::Left, 31));
}

#[test]
fn comparing_can_be_cancelled_at_any_point() {
    let (left, right) =
        (grammar("S -> 'a' S 'b' S | 'b' S 'a' S | ε"), grammar("S -> S S | 'a' S 'b' | 'b' S 'a' | ε"));
    for steps in [1, 1_000, 20_000] {
        assert_eq!(
            begin(&left, &right, false, true).advance(&Budget::default().cancelled_after(steps)),
            Err(Stop::Cancelled)
        );
    }
}
