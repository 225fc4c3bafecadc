//! Shortest words whose trees use a given production, or one production directly below another.

use super::LONGEST_WORD;
use super::circuit::Circuit;
use super::distances::Distances;
use crate::{Budget, Grammar, Minima, ProductionId, Stop, Symbol, Term};

/// A production, and perhaps the one to use at a position of its body.
#[derive(Clone, Copy, Debug)]
pub(super) struct Route {
    pub(super) production: ProductionId,
    pub(super) below: Option<(usize, ProductionId)>,
}

/// Gives `visit` a shortest word of the start along each route, or `None` where there is no short one, until it finds.
pub(super) fn words_through<T>(
    grammar: &Grammar,
    routes: impl Iterator<Item = Route>,
    budget: &Budget,
    mut visit: impl FnMut(Option<Vec<Term>>) -> Result<Option<T>, Stop>,
) -> Result<Option<T>, Stop> {
    let (circuit, minima) = (Circuit::new(grammar, budget)?, Minima::length(grammar));
    let Some(distances) = Distances::new(grammar, &circuit, budget)? else { return Ok(None) };
    let word_along = |route: Route| {
        let production = grammar.production(route.production);
        let gate = circuit.gate_of(Symbol::Var(production.head))?;
        let mut form = production.body.to_vec();
        if let Some((position, below)) = route.below {
            form.splice(position..=position, grammar.production(below).body.iter().copied());
        }
        let (mut word, mut length) = (Vec::new(), distances.outside[gate]);
        for symbol in form {
            length = length.saturating_add(symbol.as_var().map_or(Some(1), |var| minima.value(var))?);
            match symbol {
                _ if length > LONGEST_WORD as u64 => return None,
                Symbol::Term(term) => word.push(term),
                Symbol::Var(var) => word.extend(minima.shortest_word(grammar, var)),
            }
        }
        (length <= LONGEST_WORD as u64).then(|| distances.in_context(grammar, gate, word))
    };
    for route in routes {
        let word = word_along(route);
        budget.spend(1 + word.as_ref().map_or(0, |word| word.len() as u64))?;
        if let Some(found) = visit(word)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}
