//! Weighted grammars, and the weights of their words straight from the definition.

use std::collections::BTreeMap;
use std::sync::Arc;

use cfg_lsp_grammar::{Builder, Grammar, Production, Symbol, Term};
use fastrand::Rng;
use num_rational::BigRational;
use num_traits::ToPrimitive;

/// For each word, the sum and the greatest of its trees' weights.
pub(super) type Weights = BTreeMap<Vec<Term>, (f64, f64)>;

/// A variable's weights add up to at most 3/4, so that sums over cycles converge quickly.
pub(super) fn weighted_grammars(seed: u64, count: usize) -> impl Iterator<Item = Grammar> {
    let mut rng = Rng::with_seed(seed);
    crate::grammars(seed, count).map(move |grammar| {
        let mut builder = Builder::with_symbols_of(&grammar);
        for production in grammar.productions() {
            builder.add(
                production.head,
                production.body,
                Some(Arc::new(BigRational::new(rng.u8(1..=5).into(), 20.into()))),
            );
        }
        builder.finish(grammar.start())
    })
}

pub(super) fn weight(production: Production<'_>) -> f64 {
    production.weight.map_or(1.0, |weight| weight.to_f64().unwrap())
}

/// Adds trees of growing height until the weights of the words of at most `longest` terminals stay put.
pub(super) fn word_weights(grammar: &Grammar, longest: usize) -> Weights {
    let add = |weights: &mut Weights, word, (sum, best): (f64, f64)| {
        let entry = weights.entry(word).or_default();
        *entry = (entry.0 + sum, entry.1.max(best));
    };
    let mut known = vec![Weights::new(); grammar.variable_count()];
    loop {
        let mut taller = vec![Weights::new(); known.len()];
        for production in grammar.productions() {
            let mut prefixes = Weights::from([(Vec::new(), (weight(production), weight(production)))]);
            for &symbol in production.body {
                let ends = match symbol {
                    Symbol::Var(var) => &known[var.index()],
                    Symbol::Term(term) => &Weights::from([(vec![term], (1.0, 1.0))]),
                };
                for (prefix, (sum, best)) in std::mem::take(&mut prefixes) {
                    for (end, other) in ends.iter().filter(|(end, _)| prefix.len() + end.len() <= longest) {
                        add(&mut prefixes, [&prefix[..], end].concat(), (sum * other.0, best * other.1));
                    }
                }
            }
            prefixes.into_iter().for_each(|(word, weights)| add(&mut taller[production.head.index()], word, weights));
        }
        let is_same = |(old, new): (&Weights, &Weights)| {
            old.len() == new.len() && old.values().zip(new.values()).all(|(old, new)| new.0 <= old.0 * (1.0 + 1e-11))
        };
        if known.iter().zip(&taller).all(is_same) {
            return taller.swap_remove(grammar.start().index());
        }
        known = taller;
    }
}
