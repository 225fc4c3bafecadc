//! The conflicts of the file's parser, one finding for each cause, and left recursion where the parser is top-down.

mod findings;
#[cfg(test)]
mod tests;

use cfg_lsp_grammar::parsers::{Conflicts, Counts, Explainer, MOST_MEGABYTES, Parser, Table, left_recursions};
use cfg_lsp_grammar::{Budget, Stop};
use cfg_lsp_syntax::{ImpliedParser, Source};
use cfg_lsp_verbs::conflicts::{reasons, target, useful_left_recursions};
use cfg_lsp_verbs::show::conflicts as show;

use self::findings::Findings;
use super::config::Config;
use super::{Code, Diagnostic, Severity};
use crate::{Analysis, Settings};

/// Under a second, and several times what LALR(1) for PostgreSQL's SQL takes.
const TABLE_STEPS: u64 = 25_000_000;
/// Past these, the conflicts of LR(1) are found on the states of LALR(1).
const SPLITTING_STEPS: u64 = 10_000_000;
/// For the searches for two trees: about 30 ms.
const SEARCH_STEPS: u64 = 1_000_000;
/// For all explanations, with the words that need no search.
const EXPLAINING_STEPS: u64 = 20_000_000;

/// The parser that the user named, by a comment, a setting or `%expect`. The settings must be the file's own.
fn named(source: &Source, settings: &Settings) -> Option<Parser> {
    settings.parser.or_else(|| source.expected.map(|_| target::implied_parser(source).unwrap_or(Parser::Lalr1)))
}

/// While a rule is half typed, its alternatives are missing, and the counts would be wrong.
pub(super) fn is_wanted(analysis: &Analysis, config: &Config) -> bool {
    let source = &analysis.source;
    source.problems.is_empty()
        && (named(source, &config.settings).is_some() || source.context.implied_parser.is_some())
        && (config.is_on(Code::Conflict) || config.is_on(Code::LeftRecursive))
}

pub(super) fn find(analysis: &Analysis, config: &Config, budget: &Budget) -> Result<Vec<Diagnostic>, Stop> {
    let (source, named) = (&analysis.source, named(&analysis.source, &config.settings));
    let mut found = Vec::new();
    if source.context.implied_parser == Some(ImpliedParser::TopDown) && named != Some(Parser::Ll1) {
        let mut findings = Findings::new(source, config, None, Severity::Information);
        left_recursions(&source.grammar).iter().for_each(|cycle| findings.left_recursion(cycle));
        found = findings.finish();
    }
    let Some(parser) = named.or_else(|| target::implied_parser(source)) else { return Ok(found) };
    let severity = if named.is_some() { Severity::Warning } else { Severity::Information };
    match Survey::new(source, parser, budget) {
        Ok(survey) => found.extend(survey.report(source, config, severity, budget)?),
        Err(stop @ (Stop::Steps | Stop::Size)) => {
            let limit =
                if stop == Stop::Size { format!("{MOST_MEGABYTES} MB") } else { "work for a diagnostic".into() };
            let message = format!("conflicts are not checked: the {parser} table is past the limit of {limit}");
            let span = source.definition(source.grammar.start());
            // A user who asked for the check must not take silence for a pass.
            found.push(Diagnostic { severity, ..Diagnostic::new(Code::Conflict, span, message) });
        }
        Err(stop) => return Err(stop),
    }
    Ok(found)
}

struct Survey {
    parser: Parser,
    /// That of LALR(1) where LR(1) has too many states.
    table: Table,
    list: Conflicts,
    counts: Counts,
}

impl Survey {
    fn new(source: &Source, parser: Parser, budget: &Budget) -> Result<Self, Stop> {
        let build = |parser, steps| {
            let slice = budget.slice(steps);
            let table =
                Table::for_conflicts(&source.grammar, &source.precedence, &target::repeats(source), parser, &slice)?;
            Ok((table.conflicts(&slice)?, table))
        };
        match build(parser, if parser == Parser::Lr1 { SPLITTING_STEPS } else { TABLE_STEPS }) {
            Ok((list, table)) => Ok(Self { parser, counts: table.counts(), table, list }),
            Err(Stop::Steps | Stop::Size) if parser == Parser::Lr1 => {
                let ((mut list, table), slice) = (build(Parser::Lalr1, TABLE_STEPS)?, budget.slice(TABLE_STEPS));
                let explainer = Explainer::new(&table, &slice)?;
                for conflict in std::mem::take(&mut list.conflicts) {
                    list.conflicts.extend(explainer.is_in_lr1(&conflict, &slice)?.then_some(conflict));
                }
                Ok(Self { parser, counts: Counts::of(&list.conflicts), table, list })
            }
            Err(stop) => Err(stop),
        }
    }

    fn report(
        mut self,
        source: &Source,
        config: &Config,
        severity: Severity,
        budget: &Budget,
    ) -> Result<Vec<Diagnostic>, Stop> {
        let table = &self.table;
        let mut findings = Findings::new(source, config, Some(table), severity);
        if self.parser == Parser::Ll1 {
            let recursions = useful_left_recursions(table);
            recursions.iter().for_each(|cycle| findings.left_recursion(cycle));
            // Their conflicts would say the same again.
            let mut is_recursive = vec![false; table.grammar().production_count()];
            let is_reported = |cycle: &&Vec<_>| config.shows(Code::LeftRecursive, findings.span(cycle[0]));
            recursions.iter().filter(is_reported).flatten().for_each(|id| is_recursive[id.index()] = true);
            self.list.conflicts.retain(|conflict| conflict.productions.iter().all(|id| !is_recursive[id.index()]));
        }
        let expected = source.expected.filter(|_| self.parser != Parser::Ll1);
        let surplus = expected.map(|expected| {
            format!(
                "the file has {} but expects {}",
                show::counted(self.counts),
                show::counted(target::allowed(expected))
            )
        });
        if !target::exceeds_expectation(self.counts, &self.list.conflicts, Some(source)) {
            // Bison refuses that too. The states of another parser have other counts.
            let is_comparable = source.context.implied_parser != Some(ImpliedParser::Ielr1)
                && table.parser() == self.parser
                && self.parser == target::implied_parser(source).unwrap_or(Parser::Lalr1);
            let stale = expected.filter(|&expected| is_comparable && target::allowed(expected) != self.counts);
            let mut found = findings.finish();
            found.extend(stale.zip(surplus).map(|(expected, message)| Diagnostic {
                severity: Severity::Information,
                ..Diagnostic::new(Code::Conflict, expected.span, message)
            }));
            return Ok(found);
        }
        let (conflicts, mut causes) = (&self.list.conflicts, self.list.causes());
        causes.retain(|cause| config.shows(Code::Conflict, findings.span(cause.productions[0])));
        let places: Vec<usize> = causes.iter().flat_map(|cause| reasons::samples(conflicts, cause)).collect();
        let mut explanations = vec![None; conflicts.len()];
        match reasons::explain(
            table,
            conflicts,
            &places,
            SEARCH_STEPS,
            &mut explanations,
            &budget.slice(EXPLAINING_STEPS),
        ) {
            Ok(()) | Err(Stop::Steps) => {}
            Err(stop) => return Err(stop),
        }
        for cause in &causes {
            findings.cause(self.parser, conflicts, cause, reasons::gravest(cause, &explanations), surplus.as_deref());
        }
        Ok(findings.finish())
    }
}
