use cfg_lsp_algebra::counting::{Total, TreeTotals};
use cfg_lsp_grammar::{Facts, Grammar};
use cfg_lsp_testkit::{Shape, grammar, random_grammar, show};
use fastrand::Rng;

fn total(grammar: &Grammar) -> Total {
    TreeTotals::new(grammar, &Facts::new(grammar)).of(grammar.start()).clone()
}

/// The start's trees of at most this height, or `u128::MAX` for that many or more.
fn trees_up_to_height(grammar: &Grammar, height: usize) -> u128 {
    let mut trees = vec![0u128; grammar.variable_count()];
    for _ in 0..height {
        let taller = grammar.variables().map(|var| {
            let ways = grammar.productions_of(var).map(|p| p.children().map(|child| trees[child.index()]));
            ways.map(|children| children.fold(1, u128::saturating_mul)).fold(0, u128::saturating_add)
        });
        trees = taller.collect();
    }
    trees[grammar.start().index()]
}

#[test]
fn a_total_is_finite_just_if_taller_trees_add_nothing() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..2000 {
        let grammar = random_grammar(&mut rng, Shape { variables: 4, terminals: 2 });
        let (low, high) = (trees_up_to_height(&grammar, 4), trees_up_to_height(&grammar, 16));
        let expected = if low == high { Total::Exactly(low.into()) } else { Total::Infinite };
        assert_eq!(total(&grammar), expected, "{}", show(&grammar));
    }
}

#[test]
fn doubly_exponential_totals_stay_finite() {
    let squaring: String = (0..60).map(|level| format!("X{level} -> X{0} X{0}\n", level + 1)).collect();
    assert_eq!(total(&grammar(&format!("{squaring}X60 -> 'a' | 'b'"))), Total::Huge);
    assert_eq!(total(&grammar(&format!("S -> X0 | L\nL -> 'a' L | ε\n{squaring}X60 -> 'a' | 'b'"))), Total::Infinite);
}
