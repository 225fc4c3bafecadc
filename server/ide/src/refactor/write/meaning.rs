//! What a text means, in a form that two texts can be compared by.

use std::hash::{DefaultHasher, Hash, Hasher};

use cfg_lsp_grammar::transform::Factor;
use cfg_lsp_grammar::{Budget, Components, Grammar, Production, Stop, Symbol, Var};

use crate::verbs::Failure;

/// The start and the weighted productions, whatever their order. An EBNF construct is known by what it holds.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Meaning {
    start: u64,
    /// Sorted by their digests.
    productions: Vec<(u64, Factor)>,
}

fn digest(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl Meaning {
    pub(crate) fn of(grammar: &Grammar) -> Self {
        Self::within(grammar, &Budget::default()).expect("the default budget has no limit")
    }

    pub(crate) fn within(grammar: &Grammar, budget: &Budget) -> Result<Self, Stop> {
        let is_construct = |var: &Var| grammar.helper(*var).is_some();
        let terminals: Vec<u64> = grammar.terminals().map(|term| digest((0, grammar.terminal_name(term)))).collect();
        let mut variables: Vec<u64> = grammar
            .variables()
            .map(|var| if is_construct(&var) { 0 } else { digest((1, grammar.name(var))) })
            .collect();
        let digest_of = |production: Production<'_>, variables: &[u64]| {
            let mut hasher = DefaultHasher::new();
            for symbol in [Symbol::Var(production.head)].iter().chain(production.body) {
                hasher.write_u64(match symbol {
                    Symbol::Var(var) => variables[var.index()],
                    Symbol::Term(term) => terminals[term.index()],
                });
            }
            hasher.finish()
        };
        if grammar.variables().any(|var| is_construct(&var)) {
            let inner_first = Components::by_edges(grammar, |production| production.children().filter(is_construct));
            for var in inner_first.iter().flatten().copied().filter(is_construct) {
                budget.spend(grammar.productions_of(var).len() as u64)?;
                let mut inside: Vec<u64> = grammar.productions_of(var).map(|p| digest_of(p, &variables)).collect();
                inside.sort_unstable();
                variables[var.index()] = digest((2, inside));
            }
        }
        let mut productions = Vec::with_capacity(grammar.production_count());
        for production in grammar.productions().filter(|production| !is_construct(&production.head)) {
            budget.spend(1 + production.body.len() as u64)?;
            productions.push((digest_of(production, &variables), Factor::of(production.weight)));
        }
        productions.sort_by_key(|&(digest, _)| digest);
        budget.check()?;
        Ok(Self { start: variables[grammar.start().index()], productions })
    }

    /// Equal constructs that came from different rules are one once they are written in the same rule.
    pub(crate) fn without_repeats(self, is_weighted: bool) -> Result<Self, Failure> {
        let mut productions: Vec<(u64, Factor)> = Vec::with_capacity(self.productions.len());
        for (digest, weight) in self.productions {
            match productions.last_mut().filter(|(last, _)| *last == digest) {
                Some((_, sum)) if is_weighted => *sum = sum.plus(&weight)?,
                Some(_) => {}
                None => productions.push((digest, weight)),
            }
        }
        Ok(Self { productions, ..self })
    }
}
