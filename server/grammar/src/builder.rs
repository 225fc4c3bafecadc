use std::hash::BuildHasher;
use std::sync::Arc;

use hashbrown::HashTable;
use num_rational::BigRational;
use num_traits::One;
use rustc_hash::FxBuildHasher;

use crate::grammar::Tables;
use crate::{CharSet, Grammar, Helper, ProductionId, Quotes, Symbol, Term, Var, Weight};

/// Collects symbols and productions into a [`Grammar`]. Callers keep their own map from names to symbols.
#[derive(Debug, Default)]
pub struct Builder {
    tables: Tables,
    known: HashTable<ProductionId>,
}

impl Builder {
    pub fn with_capacity(productions: usize) -> Self {
        let tables = Tables { productions: Vec::with_capacity(productions), ..Tables::default() };
        Self { tables, known: HashTable::with_capacity(productions) }
    }

    /// Starts with the variables and terminals of `grammar`, under the same numbers, and no productions.
    pub fn with_symbols_of(grammar: &Grammar) -> Self {
        Self { tables: grammar.symbol_tables(), known: HashTable::new() }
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

    /// Notes how the author writes a terminal.
    pub fn set_quotes(&mut self, term: Term, quotes: Quotes) {
        self.tables.quotes.resize(self.tables.terminals.len(), Quotes::default());
        self.tables.quotes[term.index()] = quotes;
    }

    /// Makes a terminal match each of the characters. See [`Grammar::class`].
    pub fn set_class(&mut self, term: Term, characters: CharSet) {
        self.tables.classes.insert(term, characters);
    }

    /// See [`Grammar::describes_characters`].
    pub fn describe_characters(&mut self) {
        self.tables.describes_characters = true;
    }

    pub fn production_count(&self) -> usize {
        self.tables.productions.len()
    }

    /// The weight so far of a production that was added with one.
    pub fn weight_of(&self, head: Var, body: &[Symbol]) -> Option<&Weight> {
        let id = self.find(FxBuildHasher.hash_one((head, body)), head, body)?;
        self.tables.productions[id.index()].weight.as_ref()
    }

    fn find(&self, hash: u64, head: Var, body: &[Symbol]) -> Option<ProductionId> {
        self.known.find(hash, |&id| key(&self.tables, id) == (head, body)).copied()
    }

    /// Adds a production, and tells its number and whether it is new.
    ///
    /// Productions are a set: a repeated one counts once, and if either copy has a weight the weights add.
    pub fn add(&mut self, head: Var, body: &[Symbol], weight: Option<Weight>) -> (ProductionId, bool) {
        let hash = FxBuildHasher.hash_one((head, body));
        if let Some(id) = self.find(hash, head, body) {
            let stored = &mut self.tables.productions[id.index()].weight;
            *stored = add_weights(stored.take(), weight);
            return (id, false);
        }
        let Self { tables, known } = self;
        let id = ProductionId::from_index(tables.productions.len());
        known.insert_unique(hash, id, |&id| FxBuildHasher.hash_one(key(tables, id)));
        tables.push(head, body, weight);
        (id, true)
    }

    /// Makes room for more productions, with so many symbols in all their bodies.
    #[doc(hidden)]
    pub fn reserve(&mut self, productions: usize, symbols: usize) {
        self.tables.productions.reserve(productions);
        self.tables.symbols.reserve(symbols);
    }

    /// Adds a production without the search for a copy. The caller knows that none has been added, or will be.
    #[doc(hidden)]
    #[inline]
    pub fn add_distinct(&mut self, head: Var, body: &[Symbol], weight: Option<Weight>) -> ProductionId {
        self.tables.push(head, body, weight);
        ProductionId::from_index(self.tables.productions.len() - 1)
    }

    pub fn finish(self, start: Var) -> Grammar {
        Grammar::new(self.tables, start)
    }
}

fn key(tables: &Tables, id: ProductionId) -> (Var, &[Symbol]) {
    let production = tables.production(id);
    (production.head, production.body)
}

fn add_weights(first: Option<Weight>, second: Option<Weight>) -> Option<Weight> {
    match (first, second) {
        (None, None) => None,
        (Some(first), Some(second)) => Some(Arc::new(&*first + &*second)),
        (Some(only), None) | (None, Some(only)) => Some(Arc::new(&*only + BigRational::one())),
    }
}
