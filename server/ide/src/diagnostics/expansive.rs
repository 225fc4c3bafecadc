//! Variables that derive two copies of themselves. If one variable of a component does, all do.

use std::collections::BTreeMap;

use cfg_lsp_grammar::{Maximum, Production, Var, Witness, Witnesses};
use cfg_lsp_syntax::Span;
use rustc_hash::FxHashMap;

use super::config::Config;
use super::sink::Sink;
use super::{Code, Diagnostic, Severity, Subject};
use crate::{Analysis, Settings, display};

/// Steps for all the witnesses of one file, a few milliseconds' worth. Past them, a witness is left to the hover.
const WITNESS_WORK: usize = 2_000_000;

/// The production with two children in the component of an expansive variable.
fn branching(analysis: &Analysis, var: Var) -> Option<Production<'_>> {
    match analysis.facts.is_expansive(var).then(|| analysis.facts.max_dimension(var))? {
        Some(Maximum::Unbounded { branching }) => Some(analysis.grammar().production(branching)),
        _ => None,
    }
}

/// The head of the rule that holds a production, and its place.
fn rule_of(analysis: &Analysis, production: Production<'_>) -> (Var, Span) {
    let (source, head) = (&analysis.source, analysis.grammar().owner(production.head));
    let rule = source.rule_at(source.production_span(production.id).start()).filter(|rule| rule.head == head);
    (head, rule.map_or(source.definition(head), |rule| rule.head_span))
}

/// Whether a component's one diagnostic, with its derivation, stands at this occurrence of `var`.
pub(crate) fn shows_witness_at(analysis: &Analysis, settings: &Settings, var: Var, span: Span) -> bool {
    branching(analysis, var).is_some_and(|branching| rule_of(analysis, branching) == (var, span))
        && Config::of_file(settings, &analysis.source).shows(Code::Expansive, span)
}

struct Explainer<'a> {
    analysis: &'a Analysis,
    /// By component, with the cost of one witness.
    prepared: FxHashMap<usize, (Witnesses<'a>, usize)>,
    work: usize,
}

impl<'a> Explainer<'a> {
    fn new(analysis: &'a Analysis) -> Self {
        Self { analysis, prepared: FxHashMap::default(), work: 0 }
    }

    fn witness(&mut self, head: Var) -> Option<Witness> {
        let (grammar, facts) = (self.analysis.grammar(), &self.analysis.facts);
        let (witnesses, cost) = self.prepared.entry(facts.components().number(head)).or_insert_with(|| {
            let witnesses = Witnesses::new(grammar, facts, head);
            let cost = witnesses.cost();
            (witnesses, cost)
        });
        self.work += *cost;
        (self.work <= WITNESS_WORK).then(|| witnesses.of(head)).flatten()
    }

    /// Ends the message of `lead` with a derivation, and links to where it branches.
    fn explain(&mut self, head: Var, branching: Production<'_>, mut lead: Diagnostic) -> Diagnostic {
        let (source, grammar, witness) = (&self.analysis.source, self.analysis.grammar(), self.witness(head));
        lead.message += &match &witness {
            Some(witness) => format!(": {}", display::witness(grammar, head, witness)),
            None => format!(": {0} ⇒⁺ … {0} … {0} …", grammar.name(head)),
        };
        let branching = witness.map_or(branching, |witness| grammar.production(witness.branching()));
        let link = format!("it branches at `{}`", display::production(grammar, branching));
        lead.see(source.production_span(branching.id), link).about(Subject::Variable(head))
    }
}

pub(super) fn by_variable(analysis: &Analysis, sink: &mut Sink<'_>) {
    let mut explainer = Explainer::new(analysis);
    for head in analysis.grammar().heads() {
        let Some(branching) = branching(analysis, head) else { continue };
        sink.report(Code::Expansive, analysis.source.definition(head), |new| {
            explainer.explain(head, branching, new(format!("`{}` is expansive", analysis.grammar().name(head))))
        });
    }
}

pub(super) fn by_component(analysis: &Analysis, sink: &mut Sink<'_>) {
    let (source, grammar, config) = (&analysis.source, analysis.grammar(), sink.config);
    if !config.is_on(Code::Expansive) {
        return;
    }
    let mut components: BTreeMap<usize, Vec<Var>> = BTreeMap::new();
    let is_shown = |head: Var| config.shows(Code::Expansive, source.definition(head));
    for head in grammar.heads().filter(|&head| analysis.facts.is_expansive(head) && is_shown(head)) {
        components.entry(analysis.facts.components().number(head)).or_default().push(head);
    }
    let can_fail_check = config.chosen_severity(Code::Expansive).is_some_and(|severity| severity <= Severity::Warning);
    let (mut explainer, mut echoes) = (Explainer::new(analysis), Vec::new());
    for mut members in components.into_values() {
        let Some(branching) = branching(analysis, members[0]) else { continue };
        let (mut leader, mut span) = rule_of(analysis, branching);
        // Silencing the rule that branches must not hide what `check` fails on.
        if can_fail_check && !config.shows(Code::Expansive, span) {
            (leader, span) = (members[0], source.definition(members[0]));
        }
        members.retain(|&member| member != leader);
        sink.report(Code::Expansive, span, |new| {
            let others = match members[..] {
                [] => String::new(),
                [other] => format!(", and so is `{}`", grammar.name(other)),
                _ => format!(", and so are {} on cycles through it", display::plural(members.len(), "variable")),
            };
            explainer.explain(leader, branching, new(format!("`{}` is expansive{others}", grammar.name(leader))))
        });
        echoes.extend(members.into_iter().map(|member| (member, leader, span)));
    }
    // Last, so that a flood of them crowds out no component's own diagnostic.
    for (member, leader, leader_span) in echoes {
        sink.report(Code::Expansive, source.definition(member), |new| {
            new(format!("`{}` is expansive through `{}`", grammar.name(member), grammar.name(leader)))
                .see(leader_span, "the rule that branches")
                .about(Subject::Variable(member))
                .echo()
        });
    }
}
