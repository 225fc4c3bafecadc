//! Diagnostics about how the text was read.

use super::sink::Sink;
use super::{Code, Diagnostic, Subject};
use crate::{Analysis, display};

pub(super) fn syntax(analysis: &Analysis, sink: &mut Sink<'_>) {
    for problem in &analysis.source.problems {
        sink.report(Code::Syntax, problem.span, |new| new(problem.message.clone()));
    }
}

pub(super) fn notation(analysis: &Analysis, sink: &mut Sink<'_>) {
    for (span, message) in &sink.config.faults {
        sink.report(Code::Syntax, *span, |new| new(format!("{message} (this part of the comment is ignored)")));
    }
    let source = &analysis.source;
    for missing in &source.context.missing_imports {
        sink.push(Diagnostic::new(Code::Undefined, missing.span, &missing.message));
    }
    for note in &source.context.notes {
        sink.push(Diagnostic::new(Code::Notation, note.span, format!("{}.", note.message)));
    }
    let Some((first, others)) = source.assumptions.split_first() else { return };
    let mut message = format!("{}.", first.message);
    for other in others {
        message += &format!(" Line {}: {}.", analysis.line(other.span), other.message);
    }
    message += &format!(" Confirm with `# cfg-lsp: notation={}`", source.style.notation.key());
    // One quote would otherwise turn every bare terminal into an undefined variable.
    if !source.style.quotes_terminals && message.contains("write `'") {
        message += " before you add quotes";
    }
    message += &match source.assumptions.iter().find_map(|assumption| assumption.instead) {
        Some(other) => format!(", or change it with `notation={}`.", other.key()),
        None => ".".into(),
    };
    sink.push(Diagnostic::new(Code::Notation, first.span, message).about(Subject::Assumptions));
}

pub(super) fn duplicates(analysis: &Analysis, sink: &mut Sink<'_>) {
    let (source, grammar) = (&analysis.source, analysis.grammar());
    for alternative in source.alternatives.iter().filter(|alternative| alternative.is_duplicate) {
        let Some(production) = alternative.production.map(|id| grammar.production(id)) else { continue };
        sink.report(Code::Duplicate, alternative.span, |new| {
            let first = source.production_span(production.id);
            let weights = if production.weight.is_some() { ", and the weights add up" } else { "" };
            let text = display::production(grammar, production);
            new(format!("`{text}` is already on line {}; it counts once{weights}", analysis.line(first)))
                .see(first, "first written here")
        });
    }
}
