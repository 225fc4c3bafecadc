//! Yacc's precedence declarations. They choose among trees, and have no bearing on the language.

use std::collections::BTreeMap;

use crate::{Production, ProductionId, Term};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    Left,
    Right,
    /// `%nonassoc`: two in a row are an error.
    Neither,
    /// `%precedence`: two in a row stay a conflict.
    Undeclared,
}

/// One line of declarations. A higher rank binds more tightly.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Level {
    pub rank: u32,
    pub associativity: Associativity,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Precedence {
    pub terminals: BTreeMap<Term, Level>,
    /// What `%prec` gives. `None` takes the level of the last terminal away.
    pub productions: BTreeMap<ProductionId, Option<Level>>,
}

impl Precedence {
    pub fn is_empty(&self) -> bool {
        self.terminals.is_empty() && self.productions.is_empty()
    }

    pub fn of_terminal(&self, term: Term) -> Option<Level> {
        self.terminals.get(&term).copied()
    }

    /// That of its `%prec`, else that of its last terminal.
    pub fn of_production(&self, production: Production<'_>) -> Option<Level> {
        let of_last = || self.of_terminal(production.terminals().next_back()?);
        self.productions.get(&production.id).copied().unwrap_or_else(of_last)
    }
}
