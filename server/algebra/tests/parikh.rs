//! Parikh images against trees counted by brute force.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroU64;

use cfg_lsp_algebra::parikh::{Condition, Letters, Projection, WeightedSet, image, short_counts, sufficient_dimension};
use cfg_lsp_grammar::{Budget, Builder, Grammar, Stop, Symbol, Term};
use cfg_lsp_testkit::{Shape, grammar, random_grammar, random_reduced_grammar, show, vector_counts};
use fastrand::Rng;

type Counts = BTreeMap<Vec<u64>, u64>;

fn nonzero(k: u64) -> NonZeroU64 {
    NonZeroU64::new(k).unwrap()
}

fn whole(grammar: &Grammar) -> Projection {
    Projection::each(&grammar.terminals().collect::<Vec<_>>())
}

fn solve(grammar: &Grammar, k: u64) -> Vec<WeightedSet> {
    image(grammar, &whole(grammar), nonzero(k), &Budget::default()).unwrap()
}

fn dense(vector: &Letters, letters: usize) -> Vec<u64> {
    (0..letters).map(|letter| vector.iter().find(|entry| entry.0 == letter).map_or(0, |entry| entry.1)).collect()
}

fn members(set: &WeightedSet, letters: usize, longest: usize) -> BTreeSet<Vec<u64>> {
    let (mut found, mut pending) = (BTreeSet::new(), vec![dense(&set.base, letters)]);
    let periods: Vec<Vec<u64>> = set.periods.iter().map(|period| dense(period, letters)).collect();
    while let Some(vector) = pending.pop() {
        if vector.iter().sum::<u64>() <= longest as u64 && found.insert(vector.clone()) {
            pending.extend(periods.iter().map(|period| vector.iter().zip(period).map(|(x, y)| x + y).collect()));
        }
    }
    found
}

fn expand(sets: &[WeightedSet], letters: usize, longest: usize, k: u64) -> Counts {
    let mut counts = Counts::new();
    for set in sets {
        for vector in members(set, letters, longest) {
            let count = counts.entry(vector).or_insert(0);
            *count = count.saturating_add(set.weight).min(k);
        }
    }
    counts
}

fn check(grammar: &Grammar, k: u64, longest: usize) -> Vec<WeightedSet> {
    let sets = solve(grammar, k);
    let counts = expand(&sets, grammar.terminal_count(), longest, k);
    assert_eq!(counts, vector_counts(grammar, longest, k, None), "k = {k}\n{}", show(grammar));
    sets
}

#[test]
fn random_grammars() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        check(&random_grammar(&mut rng, Shape { variables: 4, terminals: 3 }), rng.u64(1..=5), 5);
    }
}

#[test]
fn long_vectors_of_random_grammars() {
    let mut rng = Rng::with_seed(2);
    for (terminals, longest) in [[(1, 24); 60], [(2, 9); 60]].concat() {
        let k = [1, 2, 3, 7, 20][rng.usize(..5)];
        check(&random_reduced_grammar(&mut rng, Shape { variables: 3, terminals }), k, longest);
    }
}

#[test]
fn densely_recursive_grammars() {
    let two = "S -> 'a' 'b' | A B | 'b' S A\nA -> 'b' | S 'a' 'a' | B B S\nB -> 'a' 'a' | A 'b' S | B A";
    let three = "S -> 'c' | A A 'a' | B S\nA -> 'a' 'b' | S B 'c'\nB -> 'b' | A S | 'a' 'a' B";
    for k in 1..=3 {
        check(&grammar(two), k, 13);
        check(&grammar(three), k, 9);
    }
}

#[test]
fn textbook_forms_are_short() {
    let cases = [
        ("S -> S S | 'a'", [1, 3, 4, 5]),
        ("S -> 'a' S 'b' | ε", [1, 1, 1, 1]),
        ("X -> 'a' X X X X X X | 'b' X X X X X | 'c'", [1, 6, 6, 8]),
        ("S -> 'a' S | 'b' S | B S | ε\nB -> 'b'", [1, 2, 4, 8]),
        ("E -> E '+' T | T\nT -> T '*' F | F\nF -> '(' E ')' | 'n'", [1, 6, 8, 32]),
        ("S -> 'a' S 'a' | 'b' S 'b' | 'a' | 'b' | ε", [2, 6, 11, 48]),
        ("S -> 'a' 'a' S | 'a' | ε", [1, 1, 1, 1]),
    ];
    for (text, sizes) in cases {
        assert_eq!([1, 2, 3, 8].map(|k| check(&grammar(text), k, 8).len()), sizes, "{text}");
    }
}

/// Each production gets a new variable for the empty word, so that no two become the same.
fn rewritten(grammar: &Grammar, letters: usize, letter: impl Fn(Term) -> Option<usize>) -> Grammar {
    let mut builder = Builder::default();
    let vars: Vec<_> = grammar.variables().map(|var| builder.new_variable(grammar.name(var))).collect();
    let terms: Vec<_> = (0..letters).map(|letter| builder.new_terminal(letter.to_string())).collect();
    for production in grammar.productions() {
        let mark = builder.new_variable("mark");
        builder.add(mark, &[], None);
        let children = production.children().chain([mark]).map(Symbol::Var);
        let kept = production.terminals().filter_map(&letter).map(|letter| Symbol::Term(terms[letter]));
        builder.add(production.head, &children.chain(kept).collect::<Vec<_>>(), None);
    }
    builder.finish(vars[0])
}

#[test]
fn projections_add_up_what_merges() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..150 {
        let (grammar, k) = (random_grammar(&mut rng, Shape { variables: 4, terminals: 3 }), rng.u64(1..=4));
        let kept: Vec<Term> = grammar.terminals().rev().filter(|_| rng.u8(..3) > 0).collect();
        let (projection, letters) =
            if rng.bool() { (Projection::each(&kept), kept.len()) } else { (Projection::total(&kept), 1) };
        let plain = rewritten(&grammar, letters, |term| Some(kept.iter().position(|&t| t == term)? % letters));
        let sets = image(&grammar, &projection, nonzero(k), &Budget::default()).unwrap();
        assert_eq!(expand(&sets, letters, 5, k), vector_counts(&plain, 5, k, None), "{kept:?}\n{}", show(&grammar));
    }
}

#[test]
fn short_counts_are_exact_as_far_as_they_claim() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..60 {
        let (grammar, k) = (random_reduced_grammar(&mut rng, Shape { variables: 3, terminals: 3 }), rng.u64(1..=9));
        let short = short_counts(&grammar, &whole(&grammar), nonzero(k), 12, &Budget::default().slice(50_000)).unwrap();
        let counts = short.counts.iter().map(|(vector, trees)| (dense(vector, grammar.terminal_count()), *trees));
        let expected = vector_counts(&grammar, short.up_to_length as usize, k, None);
        assert_eq!(counts.collect::<Counts>(), expected, "{}", show(&grammar));
        assert!(short.up_to_length > 0 && short.counts.len() <= 12);
    }
}

#[test]
fn the_named_unfolding_gives_the_image() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..40 {
        let (grammar, k) = (random_reduced_grammar(&mut rng, Shape { variables: 2, terminals: 2 }), rng.u64(1..=6));
        let dimension = sufficient_dimension(grammar.variable_count(), nonzero(k));
        let counts = expand(&solve(&grammar, k), grammar.terminal_count(), 4, k);
        assert_eq!(counts, vector_counts(&grammar, 4, k, Some(dimension)), "k = {k}\n{}", show(&grammar));
    }
    assert_eq!(
        [1, 2, 3, 4, 5, 16, 17, u64::MAX].map(|k| sufficient_dimension(3, nonzero(k))),
        [3, 3, 4, 4, 5, 5, 6, 9]
    );
}

#[test]
fn conditions_describe_the_set() {
    const SIDE: u64 = 8;
    let mut rng = Rng::with_seed(6);
    let vector =
        |rng: &mut Rng| -> Letters { (0..3).map(|at| (at, rng.u64(..4))).filter(|entry| entry.1 > 0).collect() };
    for _ in 0..150 {
        let periods = (0..rng.usize(..6)).map(|_| vector(&mut rng)).filter(|period| !period.is_empty()).collect();
        let set = WeightedSet { weight: 1, base: vector(&mut rng), periods };
        let (parts, expected) = (set.conditions(&Budget::default()).unwrap(), members(&set, 3, 3 * SIDE as usize));
        for point in (0..SIDE.pow(3)).map(|n| vec![n % SIDE, n / SIDE % SIDE, n / SIDE / SIDE]) {
            let holds = |Condition { coefficients, offset, step }: &Condition| {
                let value = coefficients.iter().map(|&(at, times)| i128::from(times * point[at] as i64)).sum::<i128>();
                value == *offset || (value > *offset && *step > 0 && (value - offset) % step == 0)
            };
            let fits = |part: &Vec<Condition>| {
                let is_named = |at| part.iter().flat_map(|each| &each.coefficients).any(|entry| entry.0 == at);
                part.iter().all(holds) && (0..3).all(|at| point[at] == 0 || is_named(at))
            };
            assert_eq!(parts.iter().any(fits), expected.contains(&point), "{set:?} {point:?}");
        }
    }
}

#[test]
fn the_greatest_k() {
    let sets = check(&grammar("S -> S S | 'a'"), u64::MAX, 12);
    // Catalan(36) is the last below 2⁶⁴.
    assert_eq!(sets[36].weight, 11_959_798_385_860_453_492);
    assert_eq!(sets[37..], [WeightedSet { weight: u64::MAX, base: vec![(0, 38)], periods: vec![vec![(0, 1)]] }]);
    // This image has about k terms.
    let endless = grammar("S -> A A\nA -> 'a' A | ε");
    assert_eq!(image(&endless, &whole(&endless), NonZeroU64::MAX, &Budget::default().slice(200_000)), Err(Stop::Steps));
}

fn doubling(times: usize) -> String {
    (0..times).map(|n| format!("D{} -> D{n} D{n}\n", n + 1)).collect::<String>() + "D0 -> 'a'"
}

#[test]
fn long_vectors_are_exact_or_refused() {
    let sets = solve(&grammar(&format!("S -> D40 S 'b' | D20\n{}", doubling(40))), 2);
    assert_eq!(sets, [WeightedSet { weight: 1, base: vec![(1, 1 << 20)], periods: vec![vec![(0, 1), (1, 1 << 40)]] }]);
    let huge = grammar(&format!("S -> D70\n{}", doubling(70)));
    assert_eq!(image(&huge, &whole(&huge), nonzero(2), &Budget::default()), Err(Stop::Size));
}

#[test]
fn work_on_chains_rings_and_long_bodies_is_linear() {
    let shapes: [fn(usize) -> String; 4] = [
        |size| (0..size).map(|n| format!("X{n} -> 't{n}' X{}\n", n + 1)).collect::<String>() + &format!("X{size} -> ε"),
        |size| (0..size).map(|n| format!("X{n} -> 'a' X{} | 'b'\n", (n + 1) % size)).collect(),
        |size| {
            (0..size).map(|n| format!("X{n} -> 'a' X{0} | X{0} 'a'\n", (n + 1) % size)).collect::<String>() + "X0 -> ε"
        },
        |size| format!("S -> {}\nA -> 'a' | A", "A 'b' ".repeat(size)),
    ];
    for shape in shapes {
        let steps = |size| {
            let (grammar, budget) = (grammar(&shape(size)), Budget::default().slice(5_000_000));
            assert!(!image(&grammar, &whole(&grammar), nonzero(2), &budget).unwrap().is_empty());
            budget.spent()
        };
        // Both sizes are far above the length of a short search for cycles, below which the work grows faster.
        assert!(steps(4000) < 12 * steps(400), "{}", shape(3));
    }
}
