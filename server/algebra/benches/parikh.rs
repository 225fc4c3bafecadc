//! The share of generated grammars whose Parikh image is found within a time limit, and the time that it takes.
//!
//! `cargo bench -p cfg-lsp-algebra --bench parikh`. A further argument such as `"dense 8 3"` picks the rows that begin so.

use std::num::NonZeroU64;
use std::time::{Duration, Instant};

use cfg_lsp_algebra::parikh::{Projection, image};
use cfg_lsp_grammar::{Budget, Builder, Grammar, Symbol};
use cfg_lsp_testkit::{Shape, random_reduced_grammar};
use fastrand::Rng;

const LIMIT: Duration = Duration::from_secs(1);

fn main() {
    println!(
        "| Grammars | Variables | Terminals | k | Solved in {LIMIT:?} | Median | 90th percentile | Median terms |"
    );
    println!("|---|---|---|---|---|---|---|---|");
    for (variables, terminals) in [(5, 3), (8, 4)] {
        for k in [1, 2, 4, 8] {
            row("mixed", Shape { variables, terminals }, k, 200, random_reduced_grammar);
        }
    }
    for (variables, terminals) in [(64, 1), (4, 2), (16, 2), (4, 3), (8, 3), (16, 3), (4, 4), (3, 12)] {
        for k in [1, 2, 4] {
            row("dense", Shape { variables, terminals }, k, 20, dense_grammar);
        }
    }
}

fn row(family: &str, shape: Shape, k: u64, count: usize, generate: fn(&mut Rng, Shape) -> Grammar) {
    let label = format!("{family} {} {} {k}", shape.variables, shape.terminals);
    if std::env::args().skip(1).any(|wanted| wanted != "--bench" && !label.starts_with(&wanted)) {
        return;
    }
    let (mut rng, mut times, mut sizes) = (Rng::with_seed(1), Vec::new(), Vec::new());
    for _ in 0..count {
        let grammar = generate(&mut rng, shape);
        let (projection, k) = (Projection::each(&grammar.alphabet()), NonZeroU64::new(k).expect("k is positive"));
        let began = Instant::now();
        if let Ok(sets) = image(&grammar, &projection, k, &Budget::default().with_timeout(LIMIT)) {
            times.push(began.elapsed());
            sizes.push(sets.len());
        }
    }
    times.sort();
    sizes.sort();
    // Unsolved grammars count as the slowest.
    let time =
        |rank: usize| times.get(rank).map_or("over".into(), |time| format!("{:.2} ms", time.as_secs_f64() * 1e3));
    let terms = sizes.get(sizes.len() / 2).map_or("-".into(), usize::to_string);
    let (Shape { variables, terminals }, solved) = (shape, times.len());
    let (median, slow) = (time(count / 2), time(count * 9 / 10 - 1));
    println!("| {family} | {variables} | {terminals} | {k} | {solved}/{count} | {median} | {slow} | {terms} |");
}

/// Each variable has a production of terminals and two of mixed symbols, the first with the next variable in a ring.
fn dense_grammar(rng: &mut Rng, shape: Shape) -> Grammar {
    let mut builder = Builder::default();
    let vars: Vec<_> = (0..shape.variables).map(|n| builder.new_variable(format!("X{n}"))).collect();
    let terms: Vec<_> = (0..shape.terminals).map(|n| Symbol::Term(builder.new_terminal(format!("t{n}")))).collect();
    let mut body = |lengths, variable_percent| -> Vec<Symbol> {
        (0..rng.usize(lengths))
            .map(|_| match rng.u8(..100) < variable_percent {
                true => Symbol::Var(vars[rng.usize(..vars.len())]),
                false => terms[rng.usize(..terms.len())],
            })
            .collect()
    };
    for (index, &head) in vars.iter().enumerate() {
        let next = Symbol::Var(vars[(index + 1) % vars.len()]);
        for body in [body(1..=2, 0), [body(1..=2, 40), vec![next]].concat(), body(2..=3, 50)] {
            builder.add(head, &body, None);
        }
    }
    builder.finish(vars[0])
}
