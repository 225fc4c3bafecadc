//! Chooses between the reader of a file's suffix and that of `.cfg` files, for a text that may not be in its format.

use cfg_lsp_grammar::Builder;

use super::lowering;
use super::shared::{Definition, Fit, Outline};
use crate::source::pragma;
use crate::{Notation, Pragma, Reading, Source, Span};

/// With fewer errors than this, each is worth reporting, however small the file.
const FEWEST_ERRORS_OF_ANOTHER_NOTATION: usize = 5;

pub(super) fn read(definition: &'static Definition, text: &str, load: &dyn Fn(&str) -> Option<String>) -> Reading {
    let mut outline = (definition.outline)(text);
    follow_comments(text, &mut outline);
    if outline.pragmas.iter().any(|pragma| pragma.key == "notation" && Notation::from_key(&pragma.value).is_some()) {
        return Reading::of(text);
    } else if let Fit::Other { notation, span } = outline.fit {
        return Reading::Unsupported { notation, span };
    }
    let intact = outline.rules.iter().filter(|rule| rule.is_intact()).count() + outline.token_rules;
    let (fit, errors) = (outline.fit, outline.problems.len());
    let has_nothing = outline.rules.is_empty() && outline.declared.is_empty();
    let own = lowering::lower(definition, text, outline, load);
    // One error is a rule being typed, even if it is the only rule.
    let is_mostly_read = errors <= intact.max(1) && matches!(own, Reading::Grammar(_));
    if fit == Fit::Certain && is_mostly_read {
        return own;
    }
    match (own, Reading::of(text)) {
        (Reading::Grammar(own), Reading::Grammar(cfg)) if fit == Fit::Shared && is_mostly_read => {
            Reading::Grammar(better(own, cfg))
        }
        (_, Reading::Grammar(cfg)) if cfg.problems.is_empty() => Reading::Grammar(cfg),
        (_, Reading::Grammar(cfg)) if definition.shares_suffix && (has_nothing || cfg.problems.len() < errors) => {
            Reading::Grammar(cfg)
        }
        (own @ Reading::Grammar(_), _) if is_mostly_read || errors < FEWEST_ERRORS_OF_ANOTHER_NOTATION => own,
        (_, unsupported @ Reading::Unsupported { .. }) => unsupported,
        (Reading::Grammar(own), _) => {
            let span = own.problems.first().map(|problem| problem.span).unwrap_or_default();
            Reading::Unsupported { notation: definition.otherwise, span }
        }
        (own, _) => own,
    }
}

/// Finds the `cfg-lsp:` comments. `start=name` names the start, which most formats have no way to do.
fn follow_comments(text: &str, outline: &mut Outline) {
    let pragmas = outline.comments.iter().flat_map(|&comment| pragma::parse(&text[comment.range()], comment));
    outline.pragmas = pragmas.collect();
    let is_start = |pragma: &&Pragma| pragma.key == "start" && !pragma.value.is_empty();
    if let Some(pragma) = outline.pragmas.iter().rfind(is_start)
        && let Some(at) = text[pragma.span.range()].rfind(&pragma.value)
    {
        let at = pragma.span.start() + at;
        outline.starts.insert(0, Span::new(at, at + pragma.value.len()));
        outline.conventions.has_open_start = false;
        if outline.fit == Fit::Shared {
            outline.fit = Fit::Certain;
        }
    }
}

/// The reading with fewer faults. Where both agree it is the `.cfg` reader's, which can be refactored and laid out.
fn better(own: Box<Source>, mut cfg: Box<Source>) -> Box<Source> {
    let faults = |source: &Source| {
        let grammar = &source.grammar;
        (source.problems.len(), grammar.variables().filter(|&var| !grammar.is_defined(var)).count())
    };
    let size = |source: &Source| {
        let grammar = &source.grammar;
        let symbols: usize = grammar.productions().map(|production| production.body.len()).sum();
        let mut classes: Vec<_> = grammar.terminals().map(|term| grammar.class(term).cloned()).collect();
        classes.sort_unstable();
        (grammar.variable_count(), grammar.production_count(), symbols, classes)
    };
    if faults(&cfg) < faults(&own) {
        return cfg;
    } else if faults(&cfg) > faults(&own) || size(&cfg) != size(&own) {
        return own;
    }
    if own.grammar.describes_characters() {
        let mut builder = Builder::with_symbols_of(&cfg.grammar);
        builder.describe_characters();
        for production in cfg.grammar.productions() {
            builder.add(production.head, production.body, production.weight.cloned());
        }
        cfg.grammar = builder.finish(cfg.grammar.start());
    }
    cfg
}
