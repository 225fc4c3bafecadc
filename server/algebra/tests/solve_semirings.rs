//! Each semiring against sums over trees, taken by height with no help from the solver.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use cfg_lsp_algebra::solve::{Domain, Error, Number, Valuation, Value, evaluate};
use cfg_lsp_grammar::{Budget, Builder, Facts, Grammar, Production, Term};
use cfg_lsp_testkit::{Shape, random_grammar, show};
use fastrand::Rng;
use num_rational::BigRational;
use num_traits::ToPrimitive;

const DIMENSIONS: [Option<u64>; 4] = [None, Some(0), Some(1), Some(2)];

struct Case {
    grammar: Grammar,
    /// By terminal. Numbers are whole eighths, which floating point holds exactly.
    values: Vec<f64>,
    dimension: Option<u64>,
}

fn cases(seed: u64, count: usize, numbers: &'static [f64]) -> impl Iterator<Item = Case> {
    let mut rng = Rng::with_seed(seed);
    (0..count).map(move |case| {
        let plain = random_grammar(&mut rng, Shape { variables: 4, terminals: 3 });
        let mut number = || numbers[rng.usize(..numbers.len())];
        let mut builder = Builder::with_symbols_of(&plain);
        for production in plain.productions() {
            builder.add(production.head, production.body, BigRational::from_float(number()).map(Arc::new));
        }
        let values = plain.terminals().map(|_| number()).collect();
        Case { grammar: builder.finish(plain.start()), values, dimension: DIMENSIONS[case % 4] }
    })
}

impl Case {
    fn evaluate(&self, domain: Domain) -> Result<Vec<Value>, Error> {
        let mut valuation = Valuation::new(&self.grammar);
        for (term, &value) in self.grammar.terminals().zip(&self.values).filter(|_| domain != Domain::Why) {
            valuation.set(term, BigRational::from_float(value).map_or(Number::Infinite, Number::Finite));
        }
        Ok(evaluate(&valuation, domain, self.dimension, &Budget::default())?.values)
    }

    fn numbers(&self, domain: Domain) -> Vec<f64> {
        let number = |value: Value| match value {
            Value::Boolean(truth) => f64::from(u8::from(truth)),
            Value::Exact(Number::Finite(number)) => number.to_f64().unwrap(),
            Value::Exact(Number::Infinite) => f64::INFINITY,
            Value::Approximate(number) => number,
            Value::Sets(_) => panic!("sets are no number"),
        };
        self.evaluate(domain).unwrap().into_iter().map(number).collect()
    }

    /// Each variable's sum over its trees up to a height, or `None` if it has none.
    fn sum_trees<T: Clone + PartialEq>(
        &self,
        height: usize,
        own: impl Fn(Production<'_>) -> T,
        add: impl Fn(&T, &T) -> T,
        mul: impl Fn(&T, &T) -> T,
    ) -> Vec<Option<T>> {
        fn put<K: Ord, T: Clone>(sums: &mut BTreeMap<K, T>, key: K, more: T, add: impl Fn(&T, &T) -> T) {
            sums.entry(key).and_modify(|sum| *sum = add(sum, &more)).or_insert(more.clone());
        }
        let mut trees = vec![BTreeMap::<u64, T>::new(); self.grammar.variable_count()];
        for _ in 0..height {
            let mut taller = vec![BTreeMap::new(); trees.len()];
            for production in self.grammar.productions() {
                // By the greatest dimension among the children, and whether two of them have it.
                let mut forests = BTreeMap::from([((None, false), own(production))]);
                for child in production.children() {
                    for ((top, twice), forest) in std::mem::take(&mut forests) {
                        for (&dimension, tree) in &trees[child.index()] {
                            let next = Some(dimension);
                            let key = (top.max(next), top == next || twice && top > next);
                            put(&mut forests, key, mul(&forest, tree), &add);
                        }
                    }
                }
                for ((top, twice), forest) in forests {
                    let dimension = self.dimension.map_or(0, |_| top.unwrap_or(0) + u64::from(twice));
                    if dimension <= self.dimension.unwrap_or(0) {
                        put(&mut taller[production.head.index()], dimension, forest, &add);
                    }
                }
            }
            if std::mem::replace(&mut trees, taller) == trees {
                break;
            }
        }
        trees.into_iter().map(|sums| sums.into_values().reduce(|a, b| add(&a, &b))).collect()
    }

    fn sum_numbers(&self, height: usize, zero: f64, add: fn(f64, f64) -> f64, mul: fn(f64, f64) -> f64) -> Vec<f64> {
        let own = |production: Production<'_>| {
            let values = production.terminals().map(|term| self.values[term.index()]);
            values.chain(production.weight.and_then(|weight| weight.to_f64())).reduce(mul).unwrap()
        };
        let sums = self.sum_trees(height, own, |&a, &b| add(a, b), |&a, &b| mul(a, b));
        sums.into_iter().map(|sum| sum.unwrap_or(zero)).collect()
    }

    fn describe(&self) -> String {
        format!("{:?} {:?}\n{}", self.values, self.dimension, show(&self.grammar))
    }
}

fn times(left: f64, right: f64) -> f64 {
    if left == 0.0 || right == 0.0 { 0.0 } else { left * right }
}

#[test]
fn the_best_tree_is_found() {
    for case in cases(1, 600, &[0.0, 0.125, 0.25, 0.5, 0.75, 1.0, 1.0]) {
        assert_eq!(case.numbers(Domain::Viterbi), case.sum_numbers(99, 0.0, f64::max, times), "{}", case.describe());
        assert_eq!(case.numbers(Domain::Fuzzy), case.sum_numbers(99, 0.0, f64::max, f64::min), "{}", case.describe());
    }
    for case in cases(2, 600, &[0.0, 0.125, 1.0, 2.5, 7.0]) {
        let cheapest = case.sum_numbers(99, f64::INFINITY, f64::min, |a, b| a + b);
        assert_eq!(case.numbers(Domain::Tropical), cheapest, "{}", case.describe());
    }
    for case in cases(3, 600, &[0.0, 1.0, 1.0, 1.0]) {
        assert_eq!(case.numbers(Domain::Boolean), case.sum_numbers(99, 0.0, f64::max, times), "{}", case.describe());
    }
}

#[test]
fn trees_are_counted() {
    for mut case in cases(4, 600, &[0.0, 1.0, 1.0, 1.0, 1.0, 2.0]) {
        let [low, high] = [20, 40].map(|height| case.sum_numbers(height, 0.0, |a, b| a + b, times));
        let counts: Vec<f64> =
            low.iter().zip(high).map(|(&low, high)| if low == high { high } else { f64::INFINITY }).collect();
        for (found, &count) in case.numbers(Domain::Counting).into_iter().zip(&counts) {
            assert!(found == count || (found / count - 1.0).abs() < 1e-12, "{}", case.describe());
        }
        let collapsed = Domain::Collapsed(16.try_into().unwrap());
        let capped: Vec<f64> = counts.iter().map(|count| count.min(16.0)).collect();
        assert_eq!(case.numbers(collapsed), capped, "{}", case.describe());
        // The paper's bound: dimension n + log₂ log₂ k is enough.
        if case.dimension.is_none() {
            case.dimension = Some(case.grammar.variable_count() as u64 + 2);
            assert_eq!(case.numbers(collapsed), capped, "{}", case.describe());
        }
    }
}

#[test]
fn real_and_rational_sums_are_the_limits() {
    let (mut converging, mut diverging) = (0, 0);
    for case in cases(5, 400, &[0.0, 0.125, 0.25, 0.375, 0.5, 0.75, 1.0, 1.5]) {
        let [low, high] = [100, 200].map(|height| case.sum_numbers(height, 0.0, |a, b| a + b, times));
        let real = case.numbers(Domain::Real);
        for ((&found, low), high) in real.iter().zip(low).zip(high) {
            assert!(found >= high * (1.0 - 1e-12), "{}", case.describe());
            if high > 1e15 {
                assert_eq!(found, f64::INFINITY, "{}", case.describe());
                diverging += 1;
            } else if high - low <= 1e-12 * high {
                assert!(found <= high * (1.0 + 1e-10), "{}", case.describe());
                converging += 1;
            }
        }
        if let Err(error) = case.evaluate(Domain::Rational) {
            let facts = Facts::new(&case.grammar);
            assert!(case.dimension.is_none() && matches!(error, Error::NeedsDimension(var) if facts.is_expansive(var)));
            continue;
        }
        for (exact, real) in case.numbers(Domain::Rational).into_iter().zip(real) {
            assert!(exact == real || (exact / real - 1.0).abs() < 1e-10, "{}", case.describe());
        }
    }
    assert!(converging > 300 && diverging > 10, "{converging} {diverging}");
}

#[test]
fn why_tells_apart_many_terminals() {
    let names: Vec<String> = (0..150).map(|n| format!("'t{n}'")).collect();
    let grammar = cfg_lsp_testkit::grammar(&format!("S -> A 't149' 't70' 't0'\nA -> {}", names.join(" | ")));
    let values = evaluate(&Valuation::new(&grammar), Domain::Why, None, &Budget::default()).unwrap().values;
    let Value::Sets(sets) = &values[0] else { panic!("{values:?}") };
    let expected = (2..150).map(|extra| BTreeSet::from([0, 1, 2, extra]).into_iter().map(Term::from_index).collect());
    assert_eq!(*sets, expected.collect::<Vec<Vec<Term>>>());
}

#[test]
fn why_lists_the_terminals_of_each_tree() {
    type Sets = BTreeSet<BTreeSet<Term>>;
    for case in cases(6, 400, &[1.0]) {
        let own = |production: Production<'_>| Sets::from([production.terminals().collect()]);
        let mul = |left: &Sets, right: &Sets| left.iter().flat_map(|a| right.iter().map(move |b| a | b)).collect();
        let expected = case.sum_trees(99, own, |a, b| a | b, mul);
        for (found, expected) in case.evaluate(Domain::Why).unwrap().into_iter().zip(expected) {
            let Value::Sets(sets) = found else { panic!("{found:?}") };
            let found: Sets = sets.into_iter().map(BTreeSet::from_iter).collect();
            assert_eq!(found, expected.unwrap_or_default(), "{}", case.describe());
        }
    }
}
