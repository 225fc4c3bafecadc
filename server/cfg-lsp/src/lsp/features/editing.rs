//! Features that change the text.

use cfg_lsp_ide::navigation::{self, CompletionKind};
use cfg_lsp_ide::{Edit, format};
use lsp_types::{
    CompletionItem, CompletionItemKind, CompletionList, CompletionResponse, CompletionTextEdit, DocumentChanges, OneOf,
    OptionalVersionedTextDocumentIdentifier, Position, PrepareRenameResponse, TextDocumentEdit, TextEdit,
    WorkspaceEdit,
};

use crate::lsp::session::Context;

pub(crate) fn workspace_edit(context: Context<'_>, edits: Vec<Edit>) -> WorkspaceEdit {
    let edits = context.positions.edits(edits);
    if !context.editor.versioned_edits {
        return WorkspaceEdit::new([(context.uri.clone(), edits)].into());
    }
    let change = TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier::new(context.uri.clone(), context.version),
        edits: edits.into_iter().map(OneOf::Left).collect(),
    };
    WorkspaceEdit { document_changes: Some(DocumentChanges::Edits(vec![change])), ..Default::default() }
}

pub(crate) fn formatting(context: Context<'_>) -> Vec<TextEdit> {
    context.positions.edits(format::format(context.analysis))
}

pub(crate) fn prepare_rename(context: Context<'_>, position: Position) -> Option<PrepareRenameResponse> {
    let (span, name) = navigation::prepare_rename(context.analysis, context.positions.offset(position))?;
    Some(PrepareRenameResponse::RangeWithPlaceholder { range: context.positions.range(span), placeholder: name.into() })
}

pub(crate) fn rename(context: Context<'_>, position: Position, new_name: &str) -> Result<WorkspaceEdit, String> {
    navigation::rename(context.analysis, context.positions.offset(position), new_name)
        .map(|edits| workspace_edit(context, edits))
}

pub(crate) fn completion(context: Context<'_>, position: Position) -> CompletionResponse {
    /// So many take a few milliseconds to send and parse. If there are more, the editor asks again as the word is typed.
    const MOST_ITEMS: usize = 500;
    let offset = context.positions.offset(position);
    let (span, completions, is_complete) = navigation::best_completions(context.analysis, offset, MOST_ITEMS);
    let range = context.positions.range(span);
    let item = |completion: navigation::Completion| CompletionItem {
        kind: Some(match completion.kind {
            CompletionKind::Variable => CompletionItemKind::VARIABLE,
            CompletionKind::Terminal if context.editor.completes_constants => CompletionItemKind::CONSTANT,
            CompletionKind::Terminal => CompletionItemKind::VALUE,
            CompletionKind::Directive => CompletionItemKind::KEYWORD,
        }),
        detail: Some(completion.detail).filter(|detail| !detail.is_empty()),
        text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(range, completion.label.clone()))),
        label: completion.label,
        ..Default::default()
    };
    let items = completions.into_iter().map(item).collect();
    match is_complete {
        true => CompletionResponse::Array(items),
        false => CompletionResponse::List(CompletionList { is_incomplete: true, items }),
    }
}
