//! Chooses between the reader of a file's suffix and that of `.cfg` files, for a text that may not be in its format.

use super::lowering;
use super::shared::{Definition, Fit};
use crate::{Reading, Source};

/// With fewer errors than this, each is worth reporting, however small the file.
const FEWEST_ERRORS_OF_ANOTHER_NOTATION: usize = 5;

pub(super) fn read(definition: &'static Definition, text: &str, load: &dyn Fn(&str) -> Option<String>) -> Reading {
    let outline = (definition.outline)(text);
    if let Fit::Other { notation, span } = outline.fit {
        return Reading::Unsupported { notation, span };
    }
    let intact = outline.rules.iter().filter(|rule| rule.is_intact()).count() + outline.token_rules;
    let (fit, errors) = (outline.fit, outline.problems.len());
    let is_mostly_broken = errors > intact;
    let own = lowering::lower(definition, text, outline, load);
    if fit == Fit::Certain && !is_mostly_broken {
        return own;
    }
    match (own, Reading::of(text)) {
        (Reading::Grammar(own), Reading::Grammar(cfg)) if fit == Fit::Shared && !is_mostly_broken => {
            Reading::Grammar(if reads_as_well(&cfg, &own) { cfg } else { own })
        }
        (own, _) if fit == Fit::Certain && errors < FEWEST_ERRORS_OF_ANOTHER_NOTATION && is_grammar(&own) => own,
        (_, Reading::Grammar(cfg)) if cfg.problems.is_empty() => Reading::Grammar(cfg),
        (_, Reading::Grammar(cfg)) if definition.shares_suffix && cfg.problems.len() < errors => Reading::Grammar(cfg),
        (own, _) if is_grammar(&own) && (!is_mostly_broken || errors < FEWEST_ERRORS_OF_ANOTHER_NOTATION) => own,
        (_, unsupported @ Reading::Unsupported { .. }) => unsupported,
        (Reading::Grammar(own), _) => {
            let span = own.problems.first().map(|problem| problem.span).unwrap_or_default();
            Reading::Unsupported { notation: definition.otherwise, span }
        }
        (own, _) => own,
    }
}

fn is_grammar(reading: &Reading) -> bool {
    matches!(reading, Reading::Grammar(_))
}

/// Where it does, the `.cfg` reader is the better one, as its files can be refactored and laid out.
fn reads_as_well(cfg: &Source, own: &Source) -> bool {
    let faults = |source: &Source| {
        let grammar = &source.grammar;
        (source.problems.len(), grammar.variables().filter(|&var| !grammar.is_defined(var)).count())
    };
    let size = |source: &Source| {
        let grammar = &source.grammar;
        let symbols: usize = grammar.productions().map(|production| production.body.len()).sum();
        (grammar.variable_count(), grammar.terminal_count(), grammar.production_count(), symbols)
    };
    faults(cfg) < faults(own) || (faults(cfg) == faults(own) && size(cfg) == size(own))
}
