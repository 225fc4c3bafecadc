//! The conflicts of a parser's table, each with its rules, a word and its kind.

mod answer;
#[doc(hidden)]
pub mod reasons;
#[doc(hidden)]
pub mod target;
#[cfg(test)]
mod tests;
mod text;

pub use answer::{Choice, Conflict, Example, Expected, Kind, ParserConflicts};
pub use cfg_lsp_grammar::parsers::Parser;
use cfg_lsp_grammar::parsers::{self, Cause, Explanation, Table, left_recursions};
use cfg_lsp_grammar::{ProductionId, Stop};
use cfg_lsp_syntax::Source;

use crate::asking::{Declaration, Failure, Input, Question, Report};

/// Steps of search for all conflicts together: a second or two.
const ALLOWANCE: u64 = 40_000_000;
/// Up to this many conflicts are each shown. Of more, one speaks for each cause.
const MOST_SHOWN_SINGLY: usize = 6;
const MOST_CAUSES_SHOWN: usize = 25;
/// LL(1) for SQL has 45,000 conflicts, whose examples would take seconds and half a gigabyte.
const MOST_EXPLAINED: usize = 5_000;

/// List the conflicts of an LL(1) or LR parser, each with a word that shows it
#[derive(Clone, Debug, Default, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase", default)]
#[non_exhaustive]
pub struct Conflicts {
    /// The parser [default: the one that the file names, or lalr1]
    #[arg(long, value_parser = target::flag())]
    #[serde(deserialize_with = "target::from_json")]
    pub parser: Option<Parser>,
    /// Only count the conflicts and name their rules
    #[arg(long)]
    pub no_examples: bool,
    /// Show every conflict, where there are so many that one would stand for each cause
    #[arg(long)]
    pub all: bool,
}

impl Conflicts {
    pub fn new(parser: Parser) -> Self {
        Self { parser: Some(parser), ..Self::default() }
    }
}

/// All that is known of a table's conflicts.
struct Findings<'a> {
    table: &'a Table,
    source: Option<&'a Source>,
    conflicts: &'a [parsers::Conflict],
    is_complete: bool,
    causes: Vec<Cause>,
    explanations: Vec<Option<Explanation>>,
    /// For LL(1), the productions of each left recursion.
    recursions: Vec<Vec<ProductionId>>,
    /// Whether each conflict is shown, rather than one for each cause.
    shows_all: bool,
    stopped: Option<Stop>,
}

impl Findings<'_> {
    /// From 1. `None` for a production that is not written in the file itself.
    fn line(&self, production: ProductionId) -> Option<usize> {
        let source = self.source?;
        Some(source.rope.byte_to_line(source.production_span(self.table.origin(production)).start()) + 1)
    }

    fn shown_causes(&self) -> &[Cause] {
        &self.causes[..self.causes.len().min(if self.shows_all { usize::MAX } else { MOST_CAUSES_SHOWN })]
    }
}

impl Question for Conflicts {
    const DECLARATION: Declaration =
        Declaration::new("conflicts", "Show a Parser's Conflicts").asking(&[target::PROMPT]);
    type Answer = ParserConflicts;

    fn answer(&self, input: Input<'_>) -> Result<Report<ParserConflicts>, Failure> {
        let parser = target::choose(self.parser, input.source);
        let table = &target::table(input, parser, Table::for_conflicts)?;
        let list = table.conflicts(input.budget)?;
        let conflicts = list.conflicts.as_slice();
        let mut findings = Findings {
            table,
            source: input.source,
            conflicts,
            is_complete: list.is_complete,
            causes: list.causes(),
            explanations: vec![None; conflicts.len()],
            recursions: if parser == Parser::Ll1 { useful_left_recursions(table) } else { Vec::new() },
            shows_all: self.all || conflicts.len() <= MOST_SHOWN_SINGLY,
            stopped: None,
        };
        if !self.no_examples {
            // Those that people are shown come first, in case the time runs out.
            let shown = findings.shown_causes().iter().flat_map(|cause| reasons::samples(conflicts, cause));
            let mut shown: Vec<usize> =
                if findings.shows_all { (0..conflicts.len()).collect() } else { shown.collect() };
            shown.sort_unstable();
            let others = (0..conflicts.len().min(MOST_EXPLAINED))
                .filter(|place| !input.text_only && shown.binary_search(place).is_err());
            let explanations = &mut findings.explanations;
            let mut explain =
                |places: &[usize]| reasons::explain(table, conflicts, places, ALLOWANCE, explanations, input.budget);
            findings.stopped = explain(&shown).and_then(|()| explain(&others.collect::<Vec<_>>())).err();
        }
        let title = format!("{parser} conflicts of {}", input.start_name());
        let mut report = Report::new(title, findings.text(), findings.answer(input.text_only));
        report.is_finding = target::exceeds_expectation(table.counts(), conflicts, input.source);
        report.stopped = findings.stopped;
        Ok(report)
    }
}

/// The left recursions among the productions that the table has.
#[doc(hidden)]
pub fn useful_left_recursions(table: &Table) -> Vec<Vec<ProductionId>> {
    let mut is_useful = vec![false; table.grammar().production_count()];
    let useful: Vec<ProductionId> = table.productions().inspect(|id| is_useful[id.index()] = true).collect();
    let mut recursions = left_recursions(&table.grammar().filtered(|production| is_useful[production.id.index()]));
    recursions.iter_mut().flatten().for_each(|id| *id = useful[id.index()]);
    recursions
}
