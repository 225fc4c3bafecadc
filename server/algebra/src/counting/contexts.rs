//! The shortest words inside and around each variable.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cfg_lsp_grammar::{Budget, Grammar, Minima, Production, ProductionId, Stop, Symbol, Term, Var};

/// A word past this many terminals is no help to a reader, and a shortest one can be exponential in the grammar.
pub const LONGEST_EXAMPLE: usize = 100_000;

/// A production, and the place in its body where a derivation goes on.
pub(super) type Hole = (ProductionId, usize);

/// What a derivation X ⇒* u Y v puts around Y.
#[derive(Default)]
pub(super) struct Context {
    pub(super) before: Vec<Term>,
    pub(super) after: Vec<Term>,
}

pub(crate) struct Contexts<'g> {
    /// Without useless productions.
    grammar: &'g Grammar,
    inside: Minima,
    /// The fewest terminals around each variable in a word of the start, and the last step of the way there.
    outside: Vec<Option<(u64, Option<Hole>)>>,
}

impl<'g> Contexts<'g> {
    /// Dijkstra's algorithm, from the start downwards.
    pub(crate) fn new(reduced: &'g Grammar, budget: &Budget) -> Result<Self, Stop> {
        let (inside, outside) = (Minima::length(reduced), vec![None; reduced.variable_count()]);
        let mut contexts = Self { grammar: reduced, inside, outside };
        let mut offers = BinaryHeap::from([Reverse((0, reduced.start(), None))]);
        while let Some(Reverse((around, var, hole))) = offers.pop() {
            if contexts.outside[var.index()].is_some() {
                continue;
            }
            contexts.outside[var.index()] = Some((around, hole));
            for production in reduced.productions_of(var) {
                budget.spend(1 + production.body.len() as u64)?;
                let whole = contexts.shortest_through(production);
                for (place, &symbol) in production.body.iter().enumerate() {
                    if let Some(child) = symbol.as_var().filter(|child| contexts.outside[child.index()].is_none()) {
                        let around = if whole == u64::MAX { whole } else { whole - contexts.length(symbol) };
                        offers.push(Reverse((around, child, Some((production.id, place)))));
                    }
                }
            }
        }
        Ok(contexts)
    }

    fn length(&self, symbol: Symbol) -> u64 {
        symbol.as_var().map_or(1, |var| self.inside.value(var).unwrap_or(u64::MAX))
    }

    /// The length of the shortest word with a tree that uses the production. It stops at `u64::MAX`.
    pub(crate) fn shortest_through(&self, production: Production<'_>) -> u64 {
        let around = self.outside[production.head.index()].map_or(u64::MAX, |(around, _)| around);
        production.body.iter().map(|&symbol| self.length(symbol)).fold(around, u64::saturating_add)
    }

    /// A shortest word of the symbols, unless it is too long.
    pub(super) fn shortest_word(&self, symbols: &[Symbol], budget: &Budget) -> Result<Option<Vec<Term>>, Stop> {
        if symbols.iter().map(|&symbol| self.length(symbol)).fold(0, u64::saturating_add) > LONGEST_EXAMPLE as u64 {
            return Ok(None);
        }
        let mut word = Vec::new();
        for &symbol in symbols {
            match symbol {
                Symbol::Term(term) => word.push(term),
                Symbol::Var(var) => {
                    for term in self.inside.shortest_word(self.grammar, var) {
                        budget.spend(4)?;
                        word.push(term);
                    }
                }
            }
        }
        Ok(Some(word))
    }

    /// A shortest context of the variable in a word of the start, unless it is too long.
    pub(super) fn around(&self, mut var: Var, budget: &Budget) -> Result<Option<Context>, Stop> {
        if self.outside[var.index()].is_none_or(|(around, _)| around > LONGEST_EXAMPLE as u64) {
            return Ok(None);
        }
        let mut context = Context::default();
        while let Some((_, Some((id, place)))) = self.outside[var.index()] {
            budget.tick()?;
            let Production { head, body, .. } = self.grammar.production(id);
            context.before.extend(self.shortest_word(&body[..place], budget)?.into_iter().flatten().rev());
            context.after.extend(self.shortest_word(&body[place + 1..], budget)?.into_iter().flatten());
            var = head;
        }
        context.before.reverse();
        Ok(Some(context))
    }
}
