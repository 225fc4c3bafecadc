//! Diagnostics about how trees can grow: round a cycle, or past a limit.

use cfg_lsp_grammar::{Facts, Maximum, Production, Var};

use super::sink::Sink;
use super::{Code, Subject};
use crate::{Analysis, display};

pub(super) fn cyclic(analysis: &Analysis, sink: &mut Sink<'_>) {
    let (source, grammar, facts) = (&analysis.source, analysis.grammar(), &analysis.facts);
    for var in grammar.variables().filter(|&var| facts.is_cyclic(var) && facts.is_productive(var)) {
        if grammar.helper(var).is_some_and(|helper| facts.is_cyclic(helper.owner)) {
            continue;
        }
        let Some(step) =
            grammar.productions_of(var).find(|&production| facts.cyclic_children(production).next().is_some())
        else {
            continue;
        };
        sink.report(Code::Cyclic, source.definition(var), |new| {
            let name = grammar.name(var);
            match grammar.helper(var) {
                Some(_) => new(format!(
                    "`{name}` repeats something that can be empty, so its words have infinitely many trees"
                )),
                None => new(format!(
                    "`{name}` can derive just itself ({name} ⇒⁺ {name}), so each of its words has infinitely many trees"
                ))
                .see(
                    source.production_span(step.id),
                    format!("the cycle starts with `{}`", display::production(grammar, step)),
                )
                .about(Subject::Variable(var)),
            }
        });
    }
}

type Measure = fn(&Facts, Var) -> Option<Maximum>;

pub(super) fn limits(analysis: &Analysis, sink: &mut Sink<'_>) {
    let (source, grammar, settings) = (&analysis.source, analysis.grammar(), &sink.config.settings);
    let limits: [(_, _, _, Measure); 2] = [
        (Code::DimensionLimit, "dimension", settings.max_dimension, Facts::max_dimension),
        (Code::IndexLimit, "index", settings.max_index, Facts::max_index),
    ];
    let (start, name) = (grammar.start(), grammar.name(grammar.start()));
    for (code, noun, limit, measure) in limits {
        let Some((limit, maximum)) = limit.and_then(|limit| Some((limit, measure(&analysis.facts, start)?))) else {
            continue;
        };
        let (production, message) = match maximum {
            Maximum::Exactly { value, .. } if value <= limit => continue,
            Maximum::Exactly { value, production } => {
                let production = first_over_limit(analysis, grammar.production(production), measure, limit);
                (
                    production,
                    format!(
                        "`{name}` reaches {noun} {value}, above the limit of {limit}; the limit is first passed by"
                    ),
                )
            }
            Maximum::Unbounded { branching } => (
                grammar.production(branching),
                format!(
                    "`{name}` has unbounded {noun}, above the limit of {limit}, because trees can branch again and again at"
                ),
            ),
        };
        let message = format!("{message} `{}`", display::production(grammar, production));
        sink.report(code, source.production_span(production.id), |new| {
            new(message).see(source.definition(start), "the start").about(Subject::Variable(production.head))
        });
    }
}

/// Follows the excess down to a production whose children in lower components are all within the limit.
fn first_over_limit<'g>(
    analysis: &'g Analysis,
    mut production: Production<'g>,
    measure: Measure,
    limit: u64,
) -> Production<'g> {
    let facts = &analysis.facts;
    loop {
        let mut lower = production.children().filter(|&child| !facts.components().together(child, production.head));
        let excess = lower.find_map(|child| match measure(facts, child)? {
            Maximum::Exactly { value, production } if value > limit => Some(production),
            _ => None,
        });
        match excess {
            Some(id) => production = analysis.grammar().production(id),
            None => return production,
        }
    }
}
