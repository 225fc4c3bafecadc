//! What each side can do.

use lsp_types::*;
use serde_json::Value;

use super::commands;
use super::features::reading;
use super::positions::Unit;

/// What the client said that it can do.
#[derive(Debug, Default)]
pub(super) struct Editor {
    pub(super) unit: Unit,
    pub(super) markdown: bool,
    pub(super) related_information: bool,
    pub(super) action_literals: bool,
    pub(super) nested_symbols: bool,
    pub(super) versioned_edits: bool,
    pub(super) creates_files: bool,
    pub(super) shows_documents: bool,
    pub(super) shows_progress: bool,
    pub(super) serves_settings: bool,
    pub(super) refreshes_hints: bool,
    pub(super) refreshes_lenses: bool,
    pub(super) prompts: bool,
    /// Its copy of the page on diagnostics, which has a section for each code.
    pub(super) diagnostics_page: Option<Url>,
}

impl Editor {
    pub(super) fn new(params: &InitializeParams) -> Self {
        let ClientCapabilities { general, text_document, workspace, window, .. } = params.capabilities.clone();
        let (text, workspace, window) =
            (text_document.unwrap_or_default(), workspace.unwrap_or_default(), window.unwrap_or_default());
        let encodings = general.and_then(|general| general.position_encodings).unwrap_or_default();
        let edits = workspace.workspace_edit.unwrap_or_default();
        let options = params.initialization_options.as_ref().unwrap_or(&Value::Null);
        Self {
            unit: if encodings.contains(&PositionEncodingKind::UTF8) { Unit::Utf8 } else { Unit::Utf16 },
            markdown: text
                .hover
                .and_then(|hover| hover.content_format)
                .unwrap_or_default()
                .contains(&MarkupKind::Markdown),
            related_information: text.publish_diagnostics.and_then(|it| it.related_information) == Some(true),
            action_literals: text.code_action.is_some_and(|it| it.code_action_literal_support.is_some()),
            nested_symbols: text.document_symbol.and_then(|it| it.hierarchical_document_symbol_support) == Some(true),
            versioned_edits: edits.document_changes == Some(true),
            creates_files: edits.resource_operations.unwrap_or_default().contains(&ResourceOperationKind::Create),
            shows_documents: window.show_document.is_some_and(|it| it.support),
            shows_progress: window.work_done_progress == Some(true),
            serves_settings: workspace.configuration == Some(true),
            refreshes_hints: workspace.inlay_hint.and_then(|it| it.refresh_support) == Some(true),
            refreshes_lenses: workspace.code_lens.and_then(|it| it.refresh_support) == Some(true),
            prompts: options["prompts"] == true,
            diagnostics_page: options["diagnosticsPage"].as_str().and_then(|url| Url::parse(url).ok()),
        }
    }
}

pub(super) fn of_server(unit: Unit) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        change: Some(TextDocumentSyncKind::INCREMENTAL),
        ..Default::default()
    };
    let tokens = SemanticTokensOptions {
        legend: reading::legend(),
        range: Some(true),
        full: Some(SemanticTokensFullOptions::Bool(true)),
        ..Default::default()
    };
    let folders =
        WorkspaceFoldersServerCapabilities { supported: Some(true), change_notifications: Some(OneOf::Left(true)) };
    ServerCapabilities {
        position_encoding: Some(if unit == Unit::Utf8 {
            PositionEncodingKind::UTF8
        } else {
            PositionEncodingKind::UTF16
        }),
        text_document_sync: Some(sync.into()),
        hover_provider: Some(true.into()),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_lens_provider: Some(CodeLensOptions { resolve_provider: None }),
        semantic_tokens_provider: Some(tokens.into()),
        definition_provider: Some(OneOf::Left(true)),
        references_provider: Some(OneOf::Left(true)),
        document_highlight_provider: Some(OneOf::Left(true)),
        document_symbol_provider: Some(OneOf::Left(true)),
        workspace_symbol_provider: Some(OneOf::Left(true)),
        folding_range_provider: Some(true.into()),
        selection_range_provider: Some(true.into()),
        call_hierarchy_provider: Some(true.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(["%", "'", "\"", "<"].map(String::from).into()),
            ..Default::default()
        }),
        rename_provider: Some(OneOf::Right(RenameOptions {
            prepare_provider: Some(true),
            work_done_progress_options: Default::default(),
        })),
        document_formatting_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(true.into()),
        execute_command_provider: Some(ExecuteCommandOptions {
            commands: commands::names(),
            work_done_progress_options: WorkDoneProgressOptions { work_done_progress: Some(true) },
        }),
        workspace: Some(WorkspaceServerCapabilities { workspace_folders: Some(folders), file_operations: None }),
        ..Default::default()
    }
}
