use std::collections::BTreeMap;

use cfg_lsp_grammar::{Grammar, Symbol, Term};
use num_traits::ToPrimitive;

/// The total weight of each word of up to three terminals, over ever taller trees. `None` if that does not settle.
pub fn word_weights(grammar: &Grammar) -> Option<BTreeMap<Vec<Term>, f64>> {
    type Words = BTreeMap<Vec<Term>, f64>;
    let mut words = vec![Words::new(); grammar.variable_count()];
    for _ in 0..60 {
        let mut taller = vec![Words::new(); words.len()];
        for production in grammar.productions() {
            let mut prefixes = Words::from([(Vec::new(), production.weight.map_or(1.0, |w| w.to_f64().unwrap()))]);
            for &symbol in production.body {
                let leaf = Words::from_iter(symbol.as_term().map(|term| (vec![term], 1.0)));
                let pieces = if let Symbol::Var(var) = symbol { &words[var.index()] } else { &leaf };
                for (prefix, weight) in std::mem::take(&mut prefixes) {
                    for (piece, more) in pieces.iter().filter(|(piece, _)| prefix.len() + piece.len() <= 3) {
                        *prefixes.entry([&prefix[..], piece].concat()).or_default() += weight * more;
                    }
                }
            }
            for (word, weight) in prefixes {
                *taller[production.head.index()].entry(word).or_default() += weight;
            }
        }
        if taller.iter().zip(&words).all(|(new, old)| are_close(new, old, 1e-11)) {
            return Some(taller.swap_remove(grammar.start().index()));
        }
        words = taller;
    }
    None
}

/// Whether the keys are the same, and the values within a relative `tolerance`.
pub fn are_close<K: Ord>(first: &BTreeMap<K, f64>, second: &BTreeMap<K, f64>, tolerance: f64) -> bool {
    first.keys().eq(second.keys()) && first.values().zip(second.values()).all(|(a, b)| (a - b).abs() <= tolerance * a)
}
