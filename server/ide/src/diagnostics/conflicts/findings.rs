//! The words and places of the findings about conflicts and left recursion.

use cfg_lsp_grammar::parsers::{Cause, Conflict, Counts, Explanation, Item, Kind, Parser, Table};
use cfg_lsp_grammar::{Grammar, ProductionId};
use cfg_lsp_syntax::{Source, Span};
use cfg_lsp_verbs::show::conflicts as show;
use rustc_hash::FxHashMap;

use crate::diagnostics::config::Config;
use crate::diagnostics::{Code, Diagnostic, Severity, Subject};
use crate::display;

/// More links would not fit an editor's pop-up.
const MOST_PLACES: usize = 10;

pub(super) struct Findings<'a> {
    source: &'a Source,
    config: &'a Config,
    /// Productions are those of this table, if there is one.
    table: Option<&'a Table>,
    severity: Severity,
    found: Vec<Diagnostic>,
    echoes: Vec<Diagnostic>,
}

impl<'a> Findings<'a> {
    pub(super) fn new(source: &'a Source, config: &'a Config, table: Option<&'a Table>, severity: Severity) -> Self {
        Self { source, config, table, severity, found: Vec::new(), echoes: Vec::new() }
    }

    /// The echoes come last, so that a flood of them crowds out no finding.
    pub(super) fn finish(mut self) -> Vec<Diagnostic> {
        self.found.append(&mut self.echoes);
        self.found
    }

    fn grammar(&self) -> &'a Grammar {
        self.table.map_or(&self.source.grammar, Table::grammar)
    }

    fn origin(&self, production: ProductionId) -> ProductionId {
        self.table.map_or(production, |table| table.origin(production))
    }

    /// The alternative without the code at its end, which can run for pages.
    pub(super) fn span(&self, production: ProductionId) -> Span {
        let (source, whole) = (self.source, self.source.production_span(self.origin(production)));
        let code = &source.context.code[source.context.code.partition_point(|code| code.start() < whole.start())..];
        match (code.first().filter(|code| code.end() <= whole.end()), source.occurrences_in(whole).last()) {
            (None, _) => whole,
            (Some(_), Some(last)) => Span::new(whole.start(), last.span.end()),
            (Some(code), None) => Span::new(whole.start(), code.start() + 1),
        }
    }

    fn rule(&self, production: ProductionId) -> String {
        display::production(self.grammar(), self.grammar().production(production))
    }

    /// Adds a finding, and an echo that leads back to it at each of the `others`.
    fn add(&mut self, finding: Diagnostic, others: &[ProductionId], echo: &str) {
        if !self.config.shows(finding.code, finding.span) {
            return;
        }
        let mut spans: Vec<Span> = others.iter().map(|&other| self.span(other)).collect();
        spans.sort_unstable();
        spans.dedup();
        for span in spans.into_iter().filter(|&span| span != finding.span) {
            let marked = Diagnostic::new(finding.code, span, echo).see(finding.span, &finding.message);
            self.echoes.push(marked.about(finding.subject).echo());
        }
        self.found.push(Diagnostic { severity: self.severity, ..finding });
    }

    pub(super) fn left_recursion(&mut self, cycle: &[ProductionId]) {
        let grammar = self.grammar();
        let head = grammar.production(cycle[0]).head;
        let mut others = show::heads(grammar, cycle);
        others.retain(|&other| other != head);
        let through = show::listed(others.iter().map(|&other| format!("`{}`", grammar.name(other))), 3);
        let through = if others.is_empty() { through } else { format!(" through {through}") };
        let message = format!("`{}` is left-recursive{through}, so a top-down parser would loop", grammar.name(head));
        let mut finding = Diagnostic::new(Code::LeftRecursive, self.span(cycle[0]), message);
        for &other in cycle[1..].iter().take(MOST_PLACES) {
            finding = finding.see(self.span(other), format!("it also recurs by `{}`", self.rule(other)));
        }
        let echo = format!("part of the left recursion of `{}`", grammar.name(head));
        self.add(finding.about(Subject::LeftRecursive(grammar.owner(head))), cycle, &echo);
    }

    /// `remark` ends the message.
    pub(super) fn cause(
        &mut self,
        parser: Parser,
        conflicts: &[Conflict],
        cause: &Cause,
        explained: Option<(usize, &Explanation)>,
        remark: Option<&str>,
    ) {
        let (grammar, culprit, own) = (self.grammar(), cause.productions[0], show::of_cause(conflicts, cause));
        let (counts, terminals) = (show::counted(Counts::of(own.clone())), show::lookaheads(grammar, own.clone()));
        let mut message = format!("{parser} has {counts} on {terminals}");
        message.extend(explained.map(|(_, explanation)| format!(": {}", self.reason(parser, explanation))));
        message.extend(remark.map(|remark| format!("; {remark}")));

        // The two actions of the example come first, and then one item for each further rule.
        let examples = explained.into_iter().flat_map(|(_, explanation)| &explanation.examples);
        let mut items: Vec<Item> = examples.map(|example| example.item).collect();
        let mut first_items: FxHashMap<ProductionId, Item> = FxHashMap::default();
        for item in own.flat_map(|conflict| show::items(grammar, conflict)) {
            item.production.into_iter().for_each(|production| _ = first_items.entry(production).or_insert(item));
        }
        let is_new = |&&production: &&ProductionId| items.iter().all(|item| item.production != Some(production));
        let further: Vec<Item> =
            cause.productions.iter().filter(is_new).map(|production| first_items[production]).collect();
        items.extend(further);
        let mut finding = Diagnostic::new(Code::Conflict, self.span(culprit), message);
        for &item in items.iter().take(MOST_PLACES) {
            let span = item.production.map_or(self.source.definition(grammar.start()), |id| self.span(id));
            let action = show::action(grammar, parser, item);
            finding = finding.see(span, format!("the parser can {action} at `{}`", show::item(grammar, item)));
        }
        // A rule that a shift only begins is marked only if the example needs it.
        let is_concerned = |&(place, item): &(usize, &Item)| {
            let is_empty = item.production.is_some_and(|id| grammar.production(id).body.is_empty());
            place < 2 || item.dot > 0 || is_empty || parser == Parser::Ll1
        };
        let others: Vec<ProductionId> =
            items.iter().enumerate().filter(is_concerned).filter_map(|(_, item)| item.production).collect();
        let echo = format!("in {parser} conflict with `{}`", self.rule(culprit));
        self.add(finding.about(Subject::Conflict { parser, production: self.origin(culprit) }), &others, &echo);
    }

    fn reason(&self, parser: Parser, explanation: &Explanation) -> String {
        let word = |example| format!("`{}`", show::example(self.grammar(), example));
        let (kind, words) = (show::kind(&explanation.kind, parser), explanation.examples.iter().map(word));
        match (&explanation.kind, &words.collect::<Vec<_>>()[..]) {
            (Kind::Ambiguity(_), [word, ..]) => format!("an ambiguity, as {word} has two trees"),
            (_, [first, second]) if first != second => format!("{kind}; compare {first} and {second}"),
            (_, [word, ..]) => format!("{kind}; it is met in {word}"),
            _ => kind.into(),
        }
    }
}
