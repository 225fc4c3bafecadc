//! Features that annotate the text.

use cfg_lsp_ide::hints;
use cfg_lsp_ide::hover::{self, Markup};
use cfg_lsp_ide::navigation::{self, HighlightKind};
use cfg_lsp_syntax::Span;
use lsp_types::{
    CodeLens, Command, Hover, HoverContents, InlayHint, InlayHintKind, InlayHintLabel, MarkupContent, MarkupKind,
    Position, Range, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens, SemanticTokensLegend,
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

pub(crate) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: vec![SemanticTokenType::VARIABLE, SemanticTokenType::STRING, SemanticTokenType::NUMBER],
        token_modifiers: vec![SemanticTokenModifier::DECLARATION, SemanticTokenModifier::new("expansive")],
    }
}

pub(crate) fn semantic_tokens(context: Context<'_>, range: Option<Range>) -> SemanticTokens {
    let span = range.map_or(Span::new(0, context.positions.rope.len_bytes()), |range| context.positions.span(range));
    let (mut position, mut previous) = (context.positions.ascending(span.start()), Position::default());
    let token = |highlight: navigation::Highlight| {
        let (start, end) = (position(highlight.span.start()), position(highlight.span.end()));
        // Few clients take a token that spans lines.
        let length = (start.line == end.line).then(|| end.character - start.character)?;
        let before = std::mem::replace(&mut previous, start);
        Some(SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character - if start.line == before.line { before.character } else { 0 },
            length,
            token_type: match highlight.kind {
                HighlightKind::Variable => 0,
                HighlightKind::Terminal => 1,
                HighlightKind::Weight => 2,
            },
            token_modifiers_bitset: u32::from(highlight.is_head) | u32::from(highlight.is_expansive) << 1,
        })
    };
    SemanticTokens {
        result_id: None,
        data: navigation::highlights(context.analysis, span).into_iter().filter_map(token).collect(),
    }
}
