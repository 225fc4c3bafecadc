use cfg_lsp_grammar::unambiguity::{Proof, Verdict, decide};
use cfg_lsp_grammar::words::{Ambiguity, TreeCount, count_word, shortest_ambiguous_word};
use cfg_lsp_grammar::{Budget, Grammar, Stop};
use cfg_lsp_testkit::{Shape, grammar, mutated, random_grammar, show, word_counts};
use fastrand::Rng;

use crate::cases;

const EFFORT: u64 = 5_000;
const PALINDROMES: &str = "S -> 'a' S 'a' | 'b' S 'b' | 'a' | 'b' | ε";
/// Stems and loops of RNA. Regular supersets tell its bodies apart only if they know the depth in brackets.
const FOLDS: &str = "S -> L S | R '.' | '.' L | '(' S ')'\nL -> '.' L | '(' S ')'\nR -> ε | R '.'";

fn holds(proof: Proof, grammar: &Grammar) -> bool {
    proof.holds(grammar, None, EFFORT, &Budget::default()).unwrap()
}

/// Random grammars, and others that are one edit away from one that is hard to prove.
fn grammars(rng: &mut Rng) -> Grammar {
    match rng.u8(..6) {
        0 => mutated(&grammar(PALINDROMES), rng),
        1 => mutated(&grammar(FOLDS), rng),
        _ => random_grammar(rng, Shape { variables: 4, terminals: 3 }),
    }
}

#[test]
fn no_method_proves_an_ambiguous_grammar() {
    let (mut rng, mut proved) = (Rng::with_seed(1), vec![0; Proof::ALL.len()]);
    for _ in 0..cases(250) {
        let grammar = grammars(&mut rng);
        let methods: Vec<usize> = (0..proved.len()).filter(|&at| holds(Proof::ALL[at], &grammar)).collect();
        methods.iter().for_each(|&at| proved[at] += 1);
        if !methods.is_empty() {
            let about = || format!("{methods:?}\n{}", show(&grammar));
            assert!(word_counts(&grammar.reduced(), 5, 2).values().all(|&count| count < 2), "{}", about());
            // This search is checked against brute force elsewhere, and reaches further.
            let longer = shortest_ambiguous_word(&grammar, 12, &Budget::default());
            assert!(matches!(longer, Ambiguity::NotFound), "{}", about());
        }
    }
    for (&proof, count) in Proof::ALL.iter().zip(proved) {
        assert!(count >= 10 || proof == Proof::ParikhImage, "{proof:?} proved {count}");
    }
}

#[test]
fn verdicts_agree_with_brute_force() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..cases(50) {
        let grammar = grammars(&mut rng);
        let counts = word_counts(&grammar.reduced(), 4, 2);
        let shortest = counts.iter().filter(|&(_, &count)| count > 1).map(|(word, _)| word.len()).min();
        match decide(&grammar, None, &Budget::default().slice(EFFORT)) {
            Verdict::Ambiguous { word, below } => {
                assert_eq!((Some(word.len()).filter(|&length| length <= 4), below), (shortest, word.len()));
            }
            _ => assert_eq!(shortest, None, "{}", show(&grammar)),
        }
    }
}

#[test]
fn supersets_prove_what_no_parser_takes() {
    for text in [PALINDROMES, FOLDS] {
        assert!(!holds(Proof::Lr1, &grammar(text)) && holds(Proof::RegularSupersets, &grammar(text)), "{text}");
    }
}

/// The length of the word found, and that below which there is none.
fn ambiguous_lengths(rules: &str) -> (usize, usize) {
    let (grammar, budget) = (grammar(rules), Budget::default());
    let Verdict::Ambiguous { word, below } = decide(&grammar, None, &budget.slice(2_000_000)) else {
        panic!("no word")
    };
    assert_eq!(count_word(&grammar, &word, &budget), Ok(TreeCount::Exactly(2u8.into())));
    (word.len(), below)
}

#[test]
fn a_long_word_is_then_shown_to_be_a_shortest_one() {
    // There are too many palindromes on the way to list them in the first round.
    let nested: String = (0..13).map(|at| format!("P{at} -> 'a' P{0} 'a' | 'b' P{0} 'b' | 'c'\n", at + 1)).collect();
    assert_eq!(ambiguous_lengths(&format!("{nested}P13 -> P13 '+' P13 | 'n'")), (31, 31));
}

#[test]
fn a_word_too_long_to_reach_by_listing_is_found() {
    let doubling: String = (0..10).map(|at| format!("A{at} -> A{0} A{0}\n", at + 1)).collect();
    let rules = format!("S -> A0 E\nE -> 'n' | N\nN -> 'n'\n{doubling}A10 -> 'a'");
    assert_eq!(ambiguous_lengths(&rules), (1025, 1001));
}

#[test]
fn deciding_can_be_cancelled_at_any_point() {
    for steps in [1, 1_000, 30_000] {
        let verdict = decide(&grammar(PALINDROMES), None, &Budget::default().cancelled_after(steps));
        assert!(matches!(verdict, Verdict::Unknown { stop: Stop::Cancelled, .. }), "{steps}: {verdict:?}");
    }
}
