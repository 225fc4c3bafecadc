//! Invariants against the rank of the vectors that brute force finds.

use cfg_lsp_algebra::counting::invariants;
use cfg_lsp_grammar::{Budget, Stop};
use cfg_lsp_testkit::{Shape, grammar, random_grammar, show, vector_counts};
use fastrand::Rng;
use num_bigint::BigInt;
use num_traits::Zero;

fn rank(mut rows: Vec<Vec<BigInt>>) -> usize {
    let mut rank = 0;
    while let Some(row) = rows.pop() {
        let Some(pivot) = row.iter().position(|value| !value.is_zero()) else { continue };
        rank += 1;
        for other in &mut rows {
            *other = other.iter().zip(&row).map(|(own, by)| own * &row[pivot] - by * &other[pivot]).collect();
        }
    }
    rank
}

#[test]
fn equations_hold_are_independent_and_leave_nothing_out() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let grammar = random_grammar(&mut rng, Shape { variables: 3, terminals: 4 });
        let Some(found) = invariants(&grammar, &Budget::default()).unwrap() else {
            assert_eq!(grammar.reduced().production_count(), 0);
            continue;
        };
        let dense = found.equations.iter().map(|equation| {
            let mut row = vec![BigInt::zero(); grammar.terminal_count()];
            equation.coefficients.iter().for_each(|(term, factor)| row[term.index()] = factor.clone());
            row
        });
        assert_eq!(rank(dense.collect()), found.equations.len());
        let spans_the_hull = |longest| {
            let vectors: Vec<Vec<u64>> = vector_counts(&grammar, longest, 1, None).into_keys().collect();
            for (vector, equation) in vectors.iter().flat_map(|v| found.equations.iter().map(move |e| (v, e))) {
                let sum: BigInt = equation.coefficients.iter().map(|(term, by)| by * vector[term.index()]).sum();
                assert_eq!(sum, equation.constant, "{}", show(&grammar));
            }
            let points = vectors.iter().map(|vector| vector.iter().chain(&[1]).map(|&n| n.into()).collect());
            rank(points.collect()) + found.equations.len() == found.occurring.len() + 1
        };
        assert!([6, 10, 16, 32].into_iter().any(spans_the_hull), "{}", show(&grammar));
    }
}

#[test]
fn constants_outgrow_machine_words() {
    let doubling: String = (0..100).map(|level| format!("X{level} -> X{0} X{0}\n", level + 1)).collect();
    let found = invariants(&grammar(&(doubling + "X100 -> 'a'")), &Budget::default()).unwrap().unwrap();
    assert_eq!(found.equations[0].constant, BigInt::from(2).pow(100));
}

#[test]
fn the_work_depends_only_on_what_the_start_reaches() {
    let chain: String = (0..5000).map(|level| format!("X{level} -> 'a' X{}\n", level + 1)).collect();
    let grammar = grammar(&format!("S -> '(' S ')' | ε\n{chain}X5000 -> ε"));
    assert!(invariants(&grammar, &Budget::default().slice(100)).is_ok());
    let long = grammar.with_start(grammar.find_variable("X0").unwrap());
    assert_eq!(invariants(&long, &Budget::default().slice(100)), Err(Stop::Steps));
}
