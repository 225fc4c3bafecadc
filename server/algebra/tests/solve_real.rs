//! The hard cases for floating point: double roots, and components too large to factor.

use cfg_lsp_algebra::solve::{Domain, Evaluation, Valuation, Value, evaluate, iterates};
use cfg_lsp_grammar::Budget;
use cfg_lsp_testkit::grammar;
use fastrand::Rng;
use num_rational::BigRational;

fn solve(text: &str) -> Evaluation {
    evaluate(&Valuation::new(&grammar(text)), Domain::Real, None, &Budget::default()).unwrap()
}

fn start_value(text: &str) -> f64 {
    let Value::Approximate(value) = solve(text).values[0] else { panic!("reals are approximate") };
    value
}

#[track_caller]
fn assert_near(text: &str, expected: f64, tolerance: f64) {
    let found = start_value(text);
    assert!((found / expected - 1.0).abs() <= tolerance, "{found} is not {expected}:\n{text:.400}");
}

#[test]
fn probabilities_on_either_side_of_the_critical_case() {
    assert_eq!(start_value("S -> S S [1/2] | 'a' [1/2]"), 1.0);
    assert_eq!(start_value("S -> S S [499999999/1000000000] | 'a' [500000001/1000000000]"), 1.0);
    assert_near("S -> S S [3/5] | 'a' [2/5]", 2.0 / 3.0, 1e-15);
    for digits in 2..16 {
        let half = 10u64.pow(digits) / 2;
        let text = format!("S -> S S [{}/{2}] | 'a' [{}/{2}]", half + 1, half - 1, 2 * half);
        assert_near(&text, (half - 1) as f64 / (half + 1) as f64, 1e-7);
    }
}

#[test]
fn rounds_towards_a_double_root_never_pass_it() {
    for text in ["S -> S S [1/2] | 'a' [1/2]", "S -> S S S [1/3] | 'a' [2/3]", "S -> S S [1/10] | S [4/5] | 'a' [1/10]"]
    {
        let (grammar, budget) = (grammar(text), Budget::default());
        let valuation = Valuation::new(&grammar);
        let bounded = evaluate(&valuation, Domain::Real, Some(u64::MAX), &budget).unwrap();
        let last = iterates(&valuation, 99, &budget).unwrap().pop().unwrap().newton;
        assert_eq!(bounded.values[0], Value::Approximate(last));
        assert!((1.0 - 1e-6..1.0 + 1e-11).contains(&last), "{last}: {text}");
    }
}

#[test]
fn divergence_is_infinite() {
    for text in [
        "S -> S S | 'a'",
        "S -> S S [1/2] | 'a' [500000001/1000000000]",
        "S -> S 'a' [1/10] | S 'b' [2/10] | S 'c' [7/10] | 'x'",
        "S -> A S [1/100] | 'a'\nA -> A | 'a'",
    ] {
        assert_eq!(start_value(text), f64::INFINITY, "{text}");
    }
    assert_eq!(start_value("S -> A [0] | 'a' [2]\nA -> A | 'a'"), 2.0);
}

#[test]
fn stacked_double_roots_keep_their_digits() {
    // X = X²/6 + Y/2 has the double root 3 if Y = 3, and X = X³/27 + 2Y/3 has too.
    for rule in ["X X [1/6] | Y [1/2]", "X X X [1/27] | Y [2/3]"] {
        let level = |n: usize| {
            format!("N{n} -> {}\n", rule.replace('X', &format!("N{n}")).replace('Y', &format!("N{}", n + 1)))
        };
        let text = (0..10).map(level).collect::<String>() + "N10 -> 'a' [3]";
        assert_near(&text, 3.0, 1e-13);
        assert_eq!(solve(&text).critical.len(), 10);
    }
}

/// Every variable has x = `branch`·x² + `leaf`, through random others, scaled so that variable n is worth (n + 2)·x.
fn uniform(size: usize, branch: &str, leaf: &str) -> String {
    let mut rng = Rng::with_seed(size as u64);
    let [branch, leaf] = [branch, leaf].map(|weight| weight.parse::<BigRational>().unwrap());
    let scale = |variable: usize| BigRational::from_integer((variable + 2).into());
    let mut text = String::new();
    for head in 0..size {
        text += &format!("N{head} -> 'a' [{}]", &leaf * scale(head));
        for first in [(head + 1) % size, rng.usize(..size), rng.usize(..size), rng.usize(..size)] {
            let second = rng.usize(..size);
            text += &format!(
                " | N{first} N{second} [{}]",
                &branch * scale(head) / (scale(2) * scale(first) * scale(second))
            );
        }
        text += "\n";
    }
    text
}

#[test]
fn components_of_every_size_are_solved() {
    // These take the dense order, the sparse order and the iterative method.
    for size in [5, 60, 700] {
        assert_near(&uniform(size, "3/5", "2/5"), 4.0 / 3.0, 1e-13);
        assert_near(&uniform(size, "1/2", "1/2"), 2.0, 1e-12);
        assert_eq!(start_value(&uniform(size, "1/2", "501/1000")), f64::INFINITY);
    }
}

#[test]
fn a_long_ring_needs_no_deep_stack() {
    let size = 20_000;
    let ring: String = (0..size).map(|n| format!("N{n} -> N{} [1/2] | 'a' [1/4]\n", (n + 1) % size)).collect();
    assert_near(&ring, 0.5, 1e-14);
}
