use cfg_lsp_grammar::{Builder, Grammar, Symbol, Var};
use fastrand::Rng;

/// Upper limits for a random grammar.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub variables: usize,
    pub terminals: usize,
}

/// Variables are `S`, `A`, `B`, …, each with a production; terminals are `a`, `b`, …, numbered in that order.
///
/// Empty, unit and cyclic productions and useless variables all occur.
pub fn random_grammar(rng: &mut Rng, shape: Shape) -> Grammar {
    let mut builder = Builder::default();
    let names = std::iter::once('S').chain('A'..'S').take(rng.usize(1..=shape.variables));
    let vars: Vec<Var> = names.map(|name| builder.new_variable(name.to_string())).collect();
    let letters = ('a'..='z').take(rng.usize(1..=shape.terminals));
    let terms: Vec<_> = letters.map(|letter| builder.new_terminal(letter.to_string())).collect();
    let variable_percent = rng.u8(25..65);
    for (position, &head) in vars.iter().enumerate() {
        for _ in 0..rng.usize(1..=3) {
            // Mostly pointing downwards gives several components rather than one.
            let lowest = if rng.u8(..3) == 0 { 0 } else { position };
            let length = [0, 1, 1, 2, 2, 2, 3, 3, 4][rng.usize(..9)];
            let body: Vec<Symbol> = (0..length)
                .map(|_| match rng.u8(..100) < variable_percent {
                    true => Symbol::Var(vars[rng.usize(lowest..vars.len())]),
                    false => Symbol::Term(terms[rng.usize(..terms.len())]),
                })
                .collect();
            builder.add(head, &body, None);
        }
    }
    builder.finish(vars[0])
}

/// A random grammar in which every production is used by some tree of the start.
pub fn random_reduced_grammar(rng: &mut Rng, shape: Shape) -> Grammar {
    loop {
        let grammar = random_grammar(rng, shape);
        if grammar.reduced().production_count() == grammar.production_count() {
            return grammar;
        }
    }
}
