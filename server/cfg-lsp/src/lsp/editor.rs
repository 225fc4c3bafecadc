use lsp_types::{
    ClientCapabilities, FoldingRangeKind, InitializeParams, MarkupKind, PositionEncodingKind, ResourceOperationKind,
    Url,
};
use serde_json::Value;

use super::positions::Unit;

/// What the client said that it can do.
#[derive(Debug, Default)]
pub(super) struct Editor {
    pub(super) unit: Unit,
    pub(super) markdown: bool,
    pub(super) related_information: bool,
    pub(super) action_literals: bool,
    pub(super) nested_symbols: bool,
    pub(super) prepares_renames: bool,
    pub(super) completes_constants: bool,
    pub(super) folds_comments: bool,
    pub(super) applies_edits: bool,
    pub(super) versioned_edits: bool,
    pub(super) creates_files: bool,
    pub(super) shows_documents: bool,
    pub(super) shows_progress: bool,
    pub(super) serves_settings: bool,
    pub(super) watches_settings: bool,
    pub(super) watches_files: bool,
    pub(super) refreshes_tokens: bool,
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
        let fold_kinds = text.folding_range.and_then(|it| it.folding_range_kind?.value_set);
        let item_kinds = text.completion.and_then(|it| it.completion_item_kind?.value_set);
        let options = params.initialization_options.as_ref().unwrap_or(&Value::Null);
        Self {
            unit: if encodings.contains(&PositionEncodingKind::UTF8) { Unit::Utf8 } else { Unit::Utf16 },
            // The list is in order of preference.
            markdown: text.hover.and_then(|hover| hover.content_format?.into_iter().next())
                == Some(MarkupKind::Markdown),
            related_information: text.publish_diagnostics.and_then(|it| it.related_information) == Some(true),
            action_literals: text.code_action.is_some_and(|it| it.code_action_literal_support.is_some()),
            nested_symbols: text.document_symbol.and_then(|it| it.hierarchical_document_symbol_support) == Some(true),
            prepares_renames: text.rename.and_then(|it| it.prepare_support) == Some(true),
            // A client that lists its kinds falls back by itself on one that it does not know.
            completes_constants: item_kinds.is_some(),
            folds_comments: fold_kinds.is_none_or(|kinds| kinds.contains(&FoldingRangeKind::Comment)),
            applies_edits: workspace.apply_edit == Some(true),
            versioned_edits: edits.document_changes == Some(true),
            creates_files: edits.resource_operations.unwrap_or_default().contains(&ResourceOperationKind::Create),
            shows_documents: window.show_document.is_some_and(|it| it.support),
            shows_progress: window.work_done_progress == Some(true),
            serves_settings: workspace.configuration == Some(true),
            watches_files: workspace.did_change_watched_files.and_then(|it| it.dynamic_registration) == Some(true),
            watches_settings: workspace.did_change_configuration.and_then(|it| it.dynamic_registration) == Some(true),
            refreshes_tokens: workspace.semantic_tokens.and_then(|it| it.refresh_support) == Some(true),
            refreshes_hints: workspace.inlay_hint.and_then(|it| it.refresh_support) == Some(true),
            refreshes_lenses: workspace.code_lens.and_then(|it| it.refresh_support) == Some(true),
            prompts: options["prompts"] == true,
            diagnostics_page: options["diagnosticsPage"].as_str().and_then(|url| Url::parse(url).ok()),
        }
    }
}
