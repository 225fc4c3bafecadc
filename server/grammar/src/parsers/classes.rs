//! Short questions about a grammar and a parser.

use super::Parser;
use super::explain::Explainer;
use super::table::{Counts, Table};
use crate::{Budget, Grammar, Precedence, Stop};

/// The conflicts that `precedence` leaves.
pub fn count_conflicts(
    grammar: &Grammar,
    precedence: &Precedence,
    parser: Parser,
    budget: &Budget,
) -> Result<Counts, Stop> {
    Ok(Table::for_conflicts(grammar, precedence, &[], parser, budget)?.counts())
}

/// Whether the parser has no conflict even without precedence, which proves the grammar unambiguous.
///
/// LR(1) is decided on the states of LALR(1). Merging makes no shift/reduce conflict, and each other one is traced back.
pub fn is_in_class(grammar: &Grammar, parser: Parser, budget: &Budget) -> Result<bool, Stop> {
    let built = if parser == Parser::Lr1 { Parser::Lalr1 } else { parser };
    let table = Table::new(grammar, &Precedence::default(), &[], built, budget)?;
    if parser == built || table.counts().shift_reduce > 0 || table.counts().total() == 0 {
        return Ok(table.counts().total() == 0);
    }
    let (explainer, list) = (Explainer::new(&table, budget)?, table.conflicts(budget)?);
    for conflict in &list.conflicts {
        if explainer.is_in_lr1(conflict, budget)? {
            return Ok(false);
        }
    }
    if list.is_complete { Ok(true) } else { Err(Stop::Size) }
}
