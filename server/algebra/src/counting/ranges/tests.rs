use cfg_lsp_grammar::words::{TreeCount, count_word};
use cfg_lsp_testkit::{Shape, grammar, random_grammar, show};

use super::*;

/// The least price over trees of at most this height.
fn by_height(grammar: &Grammar, prices: &[i64], height: usize) -> Vec<Option<i128>> {
    (0..height).fold(vec![None; grammar.variable_count()], |lower, _| {
        let part = |symbol: &Symbol| match *symbol {
            Symbol::Term(term) => Some(i128::from(prices[term.index()])),
            Symbol::Var(var) => lower[var.index()],
        };
        let least = |var| grammar.productions_of(var).filter_map(|p| p.body.iter().map(part).sum()).min();
        grammar.variables().map(least).collect()
    })
}

#[test]
fn prices_and_words_agree_with_trees_of_growing_height() {
    let (mut rng, budget, mut unbounded) = (fastrand::Rng::with_seed(1), Budget::default(), 0);
    for _ in 0..1500 {
        let grammar = random_grammar(&mut rng, Shape { variables: 5, terminals: 3 }).reduced();
        let Some(ranges) = Ranges::new(&grammar) else { continue };
        let prices: Vec<i64> = grammar.terminals().map(|_| rng.i64(-2..=3)).collect();
        let (low, high) = (by_height(&grammar, &prices, 5), by_height(&grammar, &prices, 6));
        let (cheapest, about) = (ranges.cheapest(prices.clone(), &budget).unwrap(), (&prices, show(&grammar)));
        assert_eq!(cheapest.price(), low[0].filter(|_| low == high), "{about:?}");
        let limit = cheapest.price().map_or(rng.i128(-4..3), |least| least + 1);
        let below = cheapest.word_below(limit, &budget).unwrap().unwrap();
        for word in cheapest.word(&budget).unwrap().into_iter().chain([below]) {
            assert!(cheapest.sum(&word) < limit, "{about:?}");
            assert_ne!(count_word(&grammar, &word, &budget).unwrap(), TreeCount::Exactly(0u8.into()), "{about:?}");
        }
        match cheapest.price() {
            Some(least) => assert_eq!(cheapest.word_below(least, &budget), Ok(None)),
            None => unbounded += 1,
        }
    }
    assert!(unbounded > 100);
}

#[test]
fn huge_counts_are_exact_or_refused() {
    let range = |times: usize, start: &str| {
        let doubling: String = (0..times).map(|n| format!("D{} -> D{n} D{n}\n", n + 1)).collect();
        let grammar = grammar(&format!("S -> {start}\n{doubling}D0 -> 'a'"));
        Ranges::new(&grammar).unwrap().of_terminal(Term::from_index(0), &Budget::default().slice(100_000))
    };
    assert_eq!(range(100, "D100 | D1"), Ok((2, Some(1 << 100))));
    assert_eq!(range(100, "S S | D100"), Ok((1 << 100, None)));
    assert_eq!(range(200, "D200"), Err(Stop::Size));
}

#[test]
fn work_on_a_ring_is_linear() {
    let ring: String = (0..3000).map(|n| format!("X{n} -> 'a' X{} | 'b'\n", (n + 1) % 3000)).collect();
    let ranges = Ranges::new(&grammar(&ring)).unwrap();
    let range = |term| ranges.of_terminal(Term::from_index(term), &Budget::default().slice(200_000));
    assert_eq!([range(0), range(1)], [Ok((0, None)), Ok((1, Some(1)))]);
}

#[test]
fn bounds_and_inequalities_agree_with_asking_for_each() {
    let (mut rng, budget, mut pairs) = (fastrand::Rng::with_seed(2), Budget::default(), 0);
    for _ in 0..600 {
        let grammar = random_grammar(&mut rng, Shape { variables: 4, terminals: 5 }).reduced();
        let Some(ranges) = Ranges::new(&grammar) else { continue };
        let range = |term| ranges.of_terminal(term, &budget).unwrap();
        let occurring: Vec<Term> = grammar.terminals().filter(|&term| range(term).1 != Some(0)).collect();
        let expected = occurring.iter().map(|&term| (term, range(term))).filter(|&(_, range)| range != (0, None));
        let bounds = ranges.terminal_bounds(&budget).unwrap().into_iter();
        assert!(bounds.map(|b| (b.terminal, (b.min.into(), b.max.map(u128::from)))).eq(expected), "{}", show(&grammar));

        let least = |a, b| ranges.cheapest(ranges.prices(&[(a, -1), (b, 1)]), &budget).unwrap().price();
        let at_most = |a, b| a == b || least(a, b).is_some_and(|least| least >= 0);
        let below = |a, b| at_most(a, b) && !at_most(b, a);
        let firsts =
            occurring.iter().copied().filter(|&a| !occurring.iter().any(|&b| b < a && at_most(a, b) && at_most(b, a)));
        let all_pairs = firsts.clone().flat_map(|a| firsts.clone().map(move |b| (a, b)));
        let covers = |&(a, b): &(Term, Term)| below(a, b) && !occurring.iter().any(|&c| below(a, c) && below(c, b));
        let found = ranges.inequalities(&budget).unwrap();
        assert_eq!(found.pairs, all_pairs.filter(covers).collect::<Vec<_>>(), "{}", show(&grammar));
        pairs += found.pairs.len();
    }
    assert!(pairs > 100);
}
