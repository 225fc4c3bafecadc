//! The order in which to write factors. It means nothing to the image, but `'if' Test 'else'` reads as the rule does.

use cfg_lsp_grammar::{Grammar, Symbol, Var};
use rustc_hash::FxHashMap;

/// For each symbol, the sum and the number of its places in bodies: in one variable's rules, and under `None` in all.
pub(super) struct WordOrder(FxHashMap<(Option<Var>, Symbol), (f32, f32)>);

/// The place of whatever no body of two symbols has.
pub(super) const MIDDLE: f32 = 0.5;

impl WordOrder {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let mut places = FxHashMap::<_, (f32, f32)>::default();
        for production in grammar.productions().filter(|production| production.body.len() > 1) {
            for (place, &symbol) in production.body.iter().enumerate() {
                for owner in [Some(grammar.owner(production.head)), None] {
                    let (sum, count) = places.entry((owner, symbol)).or_default();
                    (*sum, *count) = (*sum + (place as f32 + 0.5) / production.body.len() as f32, *count + 1.0);
                }
            }
        }
        Self(places)
    }

    /// Where the symbol tends to stand, from 0 for first to 1 for last; by the rules of `owner` if it is in those.
    pub(super) fn place(&self, owner: Var, symbol: Symbol) -> f32 {
        let known = self.0.get(&(Some(owner), symbol)).or_else(|| self.0.get(&(None, symbol)));
        known.map_or(MIDDLE, |(sum, count)| sum / count)
    }
}
