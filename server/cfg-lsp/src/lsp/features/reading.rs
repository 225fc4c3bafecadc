//! Features that annotate the text.

use cfg_lsp_ide::hints;
use cfg_lsp_ide::hover::{self, Markup};
use lsp_types::{
    CodeLens, Command, Hover, HoverContents, InlayHint, InlayHintKind, InlayHintLabel, MarkupContent, MarkupKind,
    Position, Range,
};
use serde_json::json;

use crate::lsp::session::Context;

pub(crate) fn hover(context: Context<'_>, position: Position) -> Option<Hover> {
    let (markup, kind) = if context.editor.markdown {
        (Markup::Markdown, MarkupKind::Markdown)
    } else {
        (Markup::Plain, MarkupKind::PlainText)
    };
    let (span, value) = hover::hover_beside_diagnostics(
        context.analysis,
        context.positions.offset(position),
        markup,
        context.settings,
    )?;
    Some(Hover {
        contents: HoverContents::Markup(MarkupContent { kind, value }),
        range: Some(context.positions.range(span)),
    })
}

pub(crate) fn inlay_hints(context: Context<'_>, range: Range) -> Vec<InlayHint> {
    let hint = |(offset, label)| InlayHint {
        position: context.positions.position(offset),
        label: InlayHintLabel::String(label),
        kind: Some(InlayHintKind::TYPE),
        padding_left: Some(true),
        padding_right: None,
        text_edits: None,
        tooltip: None,
        data: None,
    };
    match context.settings.inlay_hints {
        true => hints::inlay_hints(context.analysis, context.positions.span(range)).into_iter().map(hint).collect(),
        false => Vec::new(),
    }
}

pub(crate) fn code_lenses(context: Context<'_>) -> Vec<CodeLens> {
    let lens = |(span, title)| CodeLens {
        range: context.positions.range(span),
        command: Some(Command::new(title, "cfg-lsp.summary".into(), Some(vec![json!({"uri": context.uri})]))),
        data: None,
    };
    context.settings.code_lens.then(|| lens(hints::code_lens(context.analysis))).into_iter().collect()
}
