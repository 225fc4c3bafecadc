use std::collections::hash_map::Entry;
use std::hash::BuildHasher;
use std::sync::Arc;

use num_rational::BigRational;
use num_traits::One;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::grammar::{Stored, Tables};
use crate::{Grammar, Helper, ProductionId, Symbol, Term, Var, Weight};

/// Collects symbols and productions into a [`Grammar`]. Callers keep their own map from names to symbols.
#[derive(Debug, Default)]
pub struct Builder {
    tables: Tables,
    by_hash: FxHashMap<u64, ProductionId>,
}

impl Builder {
    pub fn with_capacity(productions: usize) -> Self {
        let mut builder = Self::default();
        builder.tables.productions.reserve(productions);
        builder.by_hash.reserve(productions);
        builder
    }

    /// Starts with the variables and terminals of `grammar`, under the same numbers, and no productions.
    pub fn with_symbols_of(grammar: &Grammar) -> Self {
        let mut builder = Self::default();
        builder.tables.variables =
            grammar.variables().map(|var| (grammar.name(var).into(), grammar.helper(var))).collect();
        builder.tables.terminals = grammar.terminals().map(|term| grammar.terminal_name(term).into()).collect();
        builder
    }

    pub fn new_variable(&mut self, name: impl Into<Arc<str>>) -> Var {
        self.tables.variables.push((name.into(), None));
        Var::from_index(self.tables.variables.len() - 1)
    }

    pub fn new_helper(&mut self, text: impl Into<Arc<str>>, helper: Helper) -> Var {
        self.tables.variables.push((text.into(), Some(helper)));
        Var::from_index(self.tables.variables.len() - 1)
    }

    pub fn new_terminal(&mut self, name: impl Into<Arc<str>>) -> Term {
        self.tables.terminals.push(name.into());
        Term::from_index(self.tables.terminals.len() - 1)
    }

    pub fn production_count(&self) -> usize {
        self.tables.productions.len()
    }

    /// Adds a production, and tells its number and whether it is new.
    ///
    /// Productions are a set: a repeated one counts once, and if either copy has a weight the weights add.
    pub fn add(&mut self, head: Var, body: &[Symbol], weight: Option<Weight>) -> (ProductionId, bool) {
        let mut key = FxBuildHasher.hash_one((head, body));
        let id = ProductionId::from_index(self.tables.productions.len());
        loop {
            match self.by_hash.entry(key) {
                Entry::Vacant(slot) => {
                    slot.insert(id);
                    break;
                }
                Entry::Occupied(slot) => {
                    let known = self.tables.production(*slot.get());
                    if known.head == head && known.body == body {
                        let stored = &mut self.tables.productions[slot.get().index()].weight;
                        *stored = add_weights(stored.take(), weight);
                        return (*slot.get(), false);
                    }
                    key = key.wrapping_add(1);
                }
            }
        }
        let from = self.tables.symbols.len() as u32;
        self.tables.symbols.extend_from_slice(body);
        self.tables.productions.push(Stored { head, body: (from, from + body.len() as u32), weight });
        (id, true)
    }

    pub fn finish(self, start: Var) -> Grammar {
        Grammar::new(self.tables, start)
    }
}

fn add_weights(first: Option<Weight>, second: Option<Weight>) -> Option<Weight> {
    match (first, second) {
        (None, None) => None,
        (Some(first), Some(second)) => Some(Arc::new(&*first + &*second)),
        (Some(only), None) | (None, Some(only)) => Some(Arc::new(&*only + BigRational::one())),
    }
}
