//! Features that change the text, or offer to.

use cfg_lsp_ide::actions::{self, Action, Effect, Kind};
use cfg_lsp_ide::navigation::{self, CompletionKind};
use cfg_lsp_ide::{Edit, format};
use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, Command, CompletionItem, CompletionItemKind, CompletionResponse,
    CompletionTextEdit, DocumentChanges, OneOf, OptionalVersionedTextDocumentIdentifier, Position,
    PrepareRenameResponse, Range, TextDocumentEdit, TextEdit, WorkspaceEdit,
};

use crate::lsp::diagnostics;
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

pub(crate) fn code_actions(
    context: Context<'_>,
    range: Range,
    only: Option<&[CodeActionKind]>,
) -> Vec<CodeActionOrCommand> {
    let Context { analysis, settings, positions, editor, .. } = context;
    let is_wanted = |action: &Action| {
        let covers = |wanted: &CodeActionKind| {
            kind(action.kind)
                .as_str()
                .strip_prefix(wanted.as_str())
                .is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        only.is_none_or(|kinds| kinds.iter().any(covers))
    };
    let offered = actions::actions(analysis, positions.span(range), &analysis.diagnostics(settings), editor.prompts);
    let converted = offered.into_iter().filter(is_wanted).map(|action| code_action(context, action));
    match editor.action_literals {
        true => converted.map(CodeActionOrCommand::CodeAction).collect(),
        false => converted.filter_map(|action| action.command).map(CodeActionOrCommand::Command).collect(),
    }
}

fn kind(kind: Kind) -> CodeActionKind {
    match kind {
        Kind::QuickFix => CodeActionKind::QUICKFIX,
        Kind::Extract => CodeActionKind::REFACTOR_EXTRACT,
        Kind::Inline => CodeActionKind::REFACTOR_INLINE,
        Kind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
        // VS Code leaves `source` actions out of the light bulb's menu, and editors may run them on save.
        _ => CodeActionKind::EMPTY,
    }
}

fn code_action(context: Context<'_>, action: Action) -> CodeAction {
    let mut converted = CodeAction {
        title: action.title.clone(),
        kind: Some(kind(action.kind)),
        diagnostics: action
            .fixes
            .map(|fixed| vec![diagnostics::convert(fixed, context.uri, context.positions, context.editor)]),
        is_preferred: action.is_preferred.then_some(true),
        ..Default::default()
    };
    match action.effect {
        Effect::Edits(edits) => converted.edit = Some(workspace_edit(context, edits)),
        Effect::Command { verb, mut argument } => {
            (argument["uri"], argument["version"]) = (context.uri.as_str().into(), context.version.into());
            converted.command = Some(Command::new(action.title, format!("cfg-lsp.{verb}"), Some(vec![argument])));
        }
    }
    converted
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
    let (span, completions) = navigation::completions(context.analysis, context.positions.offset(position));
    let range = context.positions.range(span);
    let item = |completion: navigation::Completion| CompletionItem {
        kind: Some(match completion.kind {
            CompletionKind::Variable => CompletionItemKind::VARIABLE,
            CompletionKind::Terminal => CompletionItemKind::CONSTANT,
            CompletionKind::Directive => CompletionItemKind::KEYWORD,
        }),
        detail: Some(completion.detail).filter(|detail| !detail.is_empty()),
        text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(range, completion.label.clone()))),
        label: completion.label,
        ..Default::default()
    };
    CompletionResponse::Array(completions.into_iter().map(item).collect())
}
