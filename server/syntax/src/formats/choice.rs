//! Chooses between the reader of a file's suffix and that of `.cfg` files, for a text that may not be in its format.

use cfg_lsp_grammar::Builder;

use super::cfg::nets::MOSTLY_BROKEN;
use super::lowering;
use super::shared::{Definition, Fit, Outline};
use crate::source::pragma;
use crate::{Notation, Note, Pragma, Problem, Reading, Source, Span};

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
    let is_marked = !outline.pragmas.is_empty();
    let first_error = outline.problems.iter().min_by_key(|problem| problem.span).cloned();
    let has_nothing = outline.rules.is_empty() && outline.declared.is_empty();
    let own = lowering::lower(definition, text, outline, load);
    // One error is a rule being typed, even if it is the only rule.
    let is_mostly_read = errors <= intact.max(1) && matches!(own, Reading::Grammar(_));
    if fit == Fit::Certain && is_mostly_read {
        return own;
    }
    let as_cfg = Reading::of(text);
    let is_grammar_like = !matches!(as_cfg, Reading::NotAGrammar);
    match (own, as_cfg) {
        (Reading::Grammar(own), Reading::Grammar(cfg)) if fit == Fit::Shared && is_mostly_read => {
            Reading::Grammar(better(own, cfg))
        }
        (_, Reading::Grammar(mut cfg)) if cfg.problems.is_empty() => {
            if !definition.shares_suffix {
                note_other_reading(definition, first_error, &mut cfg);
            }
            Reading::Grammar(cfg)
        }
        (_, Reading::Grammar(cfg)) if definition.shares_suffix && (has_nothing || cfg.problems.len() < errors) => {
            Reading::Grammar(cfg)
        }
        (own @ Reading::Grammar(_), _) if is_mostly_read || is_marked || errors < FEWEST_ERRORS_OF_ANOTHER_NOTATION => {
            own
        }
        (_, other @ Reading::Unsupported { notation, .. }) if names_another_tool(definition, notation) => other,
        (Reading::Grammar(own), _) => {
            let span = own.problems.first().map(|problem| problem.span).unwrap_or_default();
            Reading::Unsupported { notation: definition.otherwise, span }
        }
        (own, _) => match first_error.filter(|_| errors >= FEWEST_ERRORS_OF_ANOTHER_NOTATION && is_grammar_like) {
            Some(error) => Reading::Unsupported { notation: definition.otherwise, span: error.span },
            None => own,
        },
    }
}

/// Whether the `.cfg` reader's refusal tells more than that the text is in the format of its suffix, or is broken.
fn names_another_tool(definition: &Definition, notation: &str) -> bool {
    definition.refused_as != Some(notation) && (definition.shares_suffix || notation != MOSTLY_BROKEN)
}

/// The other reader takes more, so without a word it would hide what the file's own tool refuses.
fn note_other_reading(definition: &Definition, error: Option<Problem>, cfg: &mut Source) {
    let title = definition.title;
    let (span, reason) = match error {
        Some(Problem { span, message }) => (span, format!("This is not {title} ({message})")),
        None => {
            // It is sound in its own format, and must stay so.
            (cfg.context.edits.rewrites_rules, cfg.context.edits.lays_out) = (false, false);
            (cfg.definition(cfg.grammar.start()), format!("As {title}, the file has no rule for a parser"))
        }
    };
    let message = format!("{reason}, so it is read as a `.cfg` file");
    cfg.context.notes.push(Note { span, message, is_widening: false });
    cfg.context.notes.sort_by_key(|note| note.span);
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
    if cfg.assumptions.is_empty() && cfg.context.notes.is_empty() {
        cfg.context.notes = own.context.notes;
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
