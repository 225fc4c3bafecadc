use std::collections::BTreeMap;

use cfg_lsp_algebra::solve::{Node, series};
use cfg_lsp_grammar::{Budget, Grammar};
use cfg_lsp_testkit::{Shape, grammar, random_grammar, show, vector_counts};
use num_traits::ToPrimitive;

const LONGEST: u64 = 5;
const CAP: u64 = 40;

type Counts = BTreeMap<Vec<u64>, u64>;

fn collect(terms: impl IntoIterator<Item = (Vec<u64>, u64)>) -> Counts {
    let mut counts = Counts::new();
    for (vector, more) in terms.into_iter().filter(|(vector, more)| *more > 0 && vector.iter().sum::<u64>() <= LONGEST)
    {
        let count = counts.entry(vector).or_insert(0);
        *count = CAP.min(*count + more);
    }
    counts
}

fn times(left: &Counts, right: &Counts) -> Counts {
    let pairs = left.iter().flat_map(|first| right.iter().map(move |second| (first, second)));
    collect(pairs.map(|((u, m), (v, n))| (u.iter().zip(v).map(|(a, b)| a + b).collect(), m * n)))
}

fn expand(grammar: &Grammar, nodes: &[Node]) -> Counts {
    let number = |count: u64| collect([(vec![0; grammar.terminal_count()], count)]);
    let mut values: Vec<Counts> = Vec::new();
    for node in nodes {
        values.push(match node {
            Node::Terminal(term) => collect([(grammar.terminals().map(|each| u64::from(each == *term)).collect(), 1)]),
            Node::Number(value) => number(value.to_integer().min(CAP.into()).to_u64().unwrap()),
            Node::Sum(terms) => collect(terms.iter().flat_map(|&term| values[term].clone())),
            Node::Product(factors) => {
                factors.iter().fold(number(1), |product, &factor| times(&product, &values[factor]))
            }
            Node::Star(argument) => {
                let longer = |sum: &Counts| collect(number(1).into_iter().chain(times(&values[*argument], sum)));
                let sums = std::iter::successors(Some(number(1)), |sum| Some(longer(sum)).filter(|next| next != sum));
                sums.last().unwrap()
            }
        });
    }
    values.pop().unwrap()
}

#[test]
fn expressions_count_the_trees_up_to_their_dimension() {
    let mut rng = fastrand::Rng::with_seed(9);
    for case in 0..200 {
        let (grammar, k) = (random_grammar(&mut rng, Shape { variables: 4, terminals: 2 }), case % 4);
        let expression = series(&grammar, k, &Budget::default()).unwrap();
        let expected = vector_counts(&grammar, LONGEST as usize, CAP, Some(k));
        assert_eq!(expand(&grammar, &expression.nodes), expected, "k = {k}\n{}", show(&grammar));
    }
}

#[test]
fn sharing_keeps_exponential_series_small() {
    let squares: String = (0..300).map(|level| format!("X{level} -> X{0} X{0}\n", level + 1)).collect();
    let squares = grammar(&format!("{squares}X300 -> 'a' | B\nB -> 'a'"));
    assert!(series(&squares, u64::MAX, &Budget::default()).unwrap().nodes.len() < 1000);
    assert!(series(&grammar("S -> S S | 'a'"), 100, &Budget::default()).unwrap().nodes.len() < 1000);
}
