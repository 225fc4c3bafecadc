//! Two trees of one word part at a conflict of the LALR(1) parser, so its conflicts are the only places to look.

use crate::parsers::{Explainer, Kind, Parser, Table};
use crate::{Budget, Grammar, Precedence, Stop, Term};

/// Where two trees part at a conflict, most are found in fewer steps.
const LEAST_EFFORT: u64 = 5_000;

fn table(grammar: &Grammar, budget: &Budget) -> Result<Table, Stop> {
    Table::for_conflicts(grammar, &Precedence::default(), &[], Parser::Lalr1, budget)
}

/// Whether, at each conflict, later input is proved to rule out all actions but one. Each may take `effort` steps.
pub(super) fn are_all_decided_later(grammar: &Grammar, effort: u64, budget: &Budget) -> Result<bool, Stop> {
    let table = table(grammar, budget)?;
    let (list, explainer) = (table.conflicts(budget)?, Explainer::new(&table, budget)?);
    for conflict in &list.conflicts {
        if !matches!(explainer.explain(conflict, effort, budget)?.kind, Kind::Lookahead | Kind::Merging) {
            return Ok(false);
        }
    }
    Ok(list.is_complete)
}

/// A word whose two trees part at one of the conflicts, which share `effort` steps.
pub(super) fn ambiguous_word(grammar: &Grammar, effort: u64, budget: &Budget) -> Result<Option<Vec<Term>>, Stop> {
    let table = table(grammar, budget)?;
    let (list, explainer) = (table.conflicts(budget)?, Explainer::new(&table, budget)?);
    // Conflicts with one cause mostly have one answer, so one of each comes first.
    let causes = list.causes();
    let firsts = causes.iter().map(|cause| cause.conflicts[0]);
    let share = (effort / (2 * causes.len() as u64 + 1)).max(LEAST_EFFORT);
    for at in firsts.chain(causes.iter().flat_map(|cause| cause.conflicts[1..].iter().copied())) {
        let mut explanation = explainer.explain(&list.conflicts[at], share, budget)?;
        if matches!(explanation.kind, Kind::Ambiguity(_)) {
            return Ok(explanation.examples.pop().map(|example| example.word));
        }
    }
    Ok(None)
}
