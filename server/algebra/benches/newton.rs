//! Times `eval --semiring real` beside plain fixed-point iteration, on generated treebank-like grammars.
//!
//! `cargo bench -p cfg-lsp-algebra --bench newton`

use std::sync::Arc;
use std::time::{Duration, Instant};

use cfg_lsp_algebra::solve::probability::{Termination, unnormalised};
use cfg_lsp_algebra::solve::{Domain, Valuation, Value, evaluate};
use cfg_lsp_grammar::{Budget, Builder, Grammar, Symbol, Var};
use fastrand::Rng;
use num_rational::BigRational;
use num_traits::ToPrimitive;

const PHRASE_RULES: usize = 15_000;
const WORDS: usize = 10_000;
const TAGS: usize = 50;
const ACCURACY: f64 = 1e-10;
const MOST_STEPS: usize = 20_000;
const RUNS: usize = 5;

/// Phrases expand to up to five phrases and tags, with Zipf's frequencies; tags expand to words.
///
/// A phrase has on average `branching` thousandths of a phrase as children. A word's weight is cut by `discount`.
fn treebank(phrases: usize, branching: u64, discount: &BigRational) -> Grammar {
    let mut rng = Rng::with_seed(phrases as u64);
    let mut builder = Builder::default();
    let variables: Vec<Var> = (0..phrases + TAGS).map(|n| builder.new_variable(format!("N{n}"))).collect();
    let (phrases, tags) = variables.split_at(phrases);
    let frequency = |rank: usize| 100_000 / (rank as u64 + 1);
    let weight = |count: u64, total: u64| BigRational::new(count.into(), total.into());
    for (position, &head) in phrases.iter().enumerate() {
        let mut rules: Vec<(Vec<Symbol>, u64)> = Vec::new();
        let mut children = 0;
        while rules.len() + 1 < PHRASE_RULES / phrases.len() {
            let inner = rng.usize(1..=3);
            let mut body: Vec<Var> = (0..inner).map(|_| phrases[rng.usize(..phrases.len())]).collect();
            body.extend((0..rng.usize(..3)).map(|_| tags[rng.usize(..TAGS)]));
            if rules.is_empty() {
                body[0] = phrases[(position + 1) % phrases.len()];
            }
            let body: Vec<Symbol> = body.into_iter().map(Symbol::Var).collect();
            if rules.iter().all(|(known, _)| *known != body) {
                children += inner as u64 * frequency(rules.len());
                rules.push((body, frequency(rules.len()) * branching));
            }
        }
        let total = children * 1000;
        let rest = total.saturating_sub(rules.iter().map(|(_, count)| count).sum()).max(1);
        rules.push((vec![Symbol::Var(tags[rng.usize(..TAGS)])], rest));
        let total = rules.iter().map(|(_, count)| count).sum();
        for (body, count) in rules {
            builder.add(head, &body, Some(Arc::new(weight(count, total))));
        }
    }
    let total = (0..WORDS / TAGS).map(frequency).sum();
    for word in 0..WORDS {
        let body = [Symbol::Term(builder.new_terminal(format!("w{word}")))];
        builder.add(tags[word % TAGS], &body, Some(Arc::new(weight(frequency(word / TAGS), total) * discount)));
    }
    builder.finish(phrases[0])
}

/// The steps that x ← f(x) takes to come within `ACCURACY` of `solution`, at most `MOST_STEPS`, and its error then.
fn plain_iteration(grammar: &Grammar, solution: &[f64]) -> (usize, f64) {
    let mut rules: Vec<(usize, f64, Vec<usize>)> = Vec::new();
    let mut constants = vec![0.0; solution.len()];
    for production in grammar.productions() {
        let weight = production.weight.and_then(|weight| weight.to_f64()).unwrap_or(1.0);
        match production.children().map(Var::index).collect::<Vec<_>>() {
            children if children.is_empty() => constants[production.head.index()] += weight,
            children => rules.push((production.head.index(), weight, children)),
        }
    }
    let (mut values, mut steps, mut error) = (vec![0.0; solution.len()], 0, f64::INFINITY);
    while error > ACCURACY && steps < MOST_STEPS {
        let mut next = constants.clone();
        for (head, weight, children) in &rules {
            next[*head] += children.iter().fold(*weight, |product, &child| product * values[child]);
        }
        error = next.iter().zip(solution).map(|(value, exact)| (value - exact).abs()).fold(0.0, f64::max);
        (values, steps) = (next, steps + 1);
    }
    (steps, error)
}

/// The thread's processor time, where the system tells it. Other work on the machine disturbs it less than the clock.
fn processor_time() -> Option<Duration> {
    let statistics = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
    Some(Duration::from_nanos(statistics.split(' ').next()?.parse().ok()?))
}

/// The result, and the least time in milliseconds over `RUNS` runs, or fewer if they are slow.
fn timed<T>(mut work: impl FnMut() -> T) -> (T, u128) {
    let (mut least, mut runs) = (Duration::MAX, 0);
    loop {
        let (began, used) = (Instant::now(), processor_time());
        let result = work();
        let taken = processor_time().zip(used).map_or(began.elapsed(), |(now, then)| now - then);
        (least, runs) = (least.min(taken), runs + 1);
        if runs == RUNS || least > Duration::from_secs(1) {
            return (result, least.as_millis());
        }
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let budget = Budget::default();
    println!("| Phrases | Case | Value | Newton | Plain iteration | Its steps | Its error | Live checks |");
    println!("|---|---|---|---|---|---|---|---|");
    for phrases in [30, 300, 3000] {
        for (case, branching, discount) in [
            ("ends", 950, "1"),
            ("words at 0.99", 950, "99/100"),
            ("loses probability", 1010, "1"),
            ("critical", 1000, "1"),
        ] {
            let grammar = treebank(phrases, branching, &discount.parse()?);
            let (evaluation, newton) = timed(|| evaluate(&Valuation::new(&grammar), Domain::Real, None, &budget));
            let number = |value: &Value| if let Value::Approximate(number) = value { *number } else { f64::NAN };
            let solution: Vec<f64> = evaluation?.values.iter().map(number).collect();
            let ((steps, error), plain) = timed(|| plain_iteration(&grammar, &solution));
            let (checked, live) = timed(|| unnormalised(&grammar, &budget).and(Termination::new(&grammar, &budget)));
            checked?;
            println!(
                "| {phrases} | {case} | {:.4} | {newton} ms | {plain} ms | {steps} | {error:.0e} | {live} ms |",
                solution[0]
            );
        }
    }
    Ok(())
}
