//! One handler a method. Notifications change the session before their first wait; requests go to a worker.

use std::sync::{Arc, Once, OnceLock};

use lsp_types::*;
use serde_json::Value;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::Result;

use super::commands::Commands;
use super::editor::Editor;
use super::features::workspace::{self, Workspace};
use super::features::{actions, editing, navigation, reading, tokens};
use super::session::{Context, Session, failed};
use super::{capabilities, diagnostics, imports, parent, results};

const SECTION: &str = "cfg-lsp";

pub(super) struct Server {
    pub(super) session: Arc<Session>,
    pub(super) commands: Commands,
    workspace: Arc<Workspace>,
    sent_tokens: Arc<tokens::SentTokens>,
    /// Files are watched only once a document can import one.
    watching: Once,
    /// They hold for as long as the client's own section is empty.
    initial_settings: OnceLock<Value>,
}

impl Server {
    pub(super) fn new(session: Session) -> Self {
        let session = Arc::new(session);
        Self {
            commands: Commands::new(session.clone()),
            session,
            workspace: Arc::default(),
            sent_tokens: Arc::default(),
            watching: Once::new(),
            initial_settings: OnceLock::new(),
        }
    }

    pub(super) async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        self.commands.running.cancel(&params.token);
    }

    async fn at<T: Send + 'static>(
        &self,
        place: TextDocumentPositionParams,
        feature: impl FnOnce(Context<'_>, Position) -> Option<T> + Send + 'static,
    ) -> Result<Option<T>> {
        self.session.query(place.text_document.uri, move |context| feature(context, place.position)).await
    }

    /// Some clients tell only those servers of a change that have asked.
    fn watch_settings(&self) {
        let editor = self.session.editor();
        if editor.serves_settings && editor.watches_settings {
            let method = "workspace/didChangeConfiguration".into();
            let registration = Registration { id: "settings".into(), method, register_options: None };
            self.session.tell(|client| async move { client.register_capability(vec![registration]).await });
        }
    }

    fn fetch_settings(&self) {
        let (session, initial) = (self.session.clone(), self.initial_settings.get().cloned());
        if session.editor().serves_settings {
            self.session.tell(|client| async move {
                let answer = client
                    .configuration(vec![ConfigurationItem { scope_uri: None, section: Some(SECTION.into()) }])
                    .await;
                if let Ok([settings @ Value::Object(members)]) = answer.as_deref() {
                    session.configure(initial.as_ref().filter(|_| members.is_empty()).unwrap_or(settings));
                }
            });
        }
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        self.session.meet(Editor::new(&params));
        if let Some(options) = &params.initialization_options {
            let settings = options.get("settings").or(options.get(SECTION)).unwrap_or(options);
            self.session.configure(self.initial_settings.get_or_init(|| settings.clone()));
        }
        let folders = params.workspace_folders.into_iter().flatten().map(|folder| folder.uri).chain(params.root_uri);
        self.workspace.folders.lock().extend(folders);
        if let Some(process_id) = params.process_id {
            parent::watch(self.session.clone(), process_id);
        }
        Ok(InitializeResult {
            capabilities: capabilities::of_server(&self.session.editor()),
            server_info: Some(ServerInfo { name: "cfg-lsp".into(), version: Some(env!("CARGO_PKG_VERSION").into()) }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.watch_settings();
        self.fetch_settings();
        tokio::task::spawn_blocking(results::remove_abandoned);
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        match params.settings.get(SECTION) {
            Some(settings) => self.session.configure(settings),
            None => self.fetch_settings(),
        }
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let mut folders = self.workspace.folders.lock();
        params.event.removed.iter().for_each(|folder| _ = folders.remove(&folder.uri));
        folders.extend(params.event.added.into_iter().map(|folder| folder.uri));
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, language_id, version, text } = params.text_document;
        let document = imports::open(&self.session, &uri, &language_id, &text, version);
        if document.format.imports() {
            self.watching.call_once(|| imports::watch(&self.session));
        }
        tokio::spawn(diagnostics::publish_while_open(self.session.clone(), uri.clone(), document.watch_staleness()));
        self.session.documents.lock().insert(uri.clone(), document);
        imports::follow(&self.session, &uri);
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        if let Some(document) = self.session.documents.lock().get_mut(&params.text_document.uri) {
            document.change(params.text_document.version, params.content_changes, self.session.editor().unit);
        }
        imports::follow(&self.session, &params.text_document.uri);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.session.documents.lock().remove(&params.text_document.uri);
        self.sent_tokens.forget(&params.text_document.uri);
        imports::follow(&self.session, &params.text_document.uri);
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        params.changes.iter().for_each(|change| imports::follow(&self.session, &change.uri));
    }

    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        self.commands.execute(params).await
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.at(params.text_document_position_params, reading::hover).await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.session
            .query(params.text_document.uri, move |context| Some(reading::inlay_hints(context, params.range)))
            .await
    }

    async fn code_lens(&self, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
        self.session.query(params.text_document.uri, |context| Some(reading::code_lenses(context))).await
    }

    async fn semantic_tokens_full(&self, params: SemanticTokensParams) -> Result<Option<SemanticTokensResult>> {
        let sent = self.sent_tokens.clone();
        self.session.query(params.text_document.uri, move |context| Some(sent.full(context).into())).await
    }

    async fn semantic_tokens_full_delta(
        &self,
        params: SemanticTokensDeltaParams,
    ) -> Result<Option<SemanticTokensFullDeltaResult>> {
        let (sent, previous) = (self.sent_tokens.clone(), params.previous_result_id);
        self.session.query(params.text_document.uri, move |context| Some(sent.since(context, &previous))).await
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.session
            .query(params.text_document.uri, move |context| Some(tokens::in_range(context, params.range).into()))
            .await
    }

    async fn goto_definition(&self, params: GotoDefinitionParams) -> Result<Option<GotoDefinitionResponse>> {
        self.at(params.text_document_position_params, |context, position| {
            Some(navigation::definitions(context, position).into())
        })
        .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let with_definitions = params.context.include_declaration;
        self.at(params.text_document_position, move |context, position| {
            Some(navigation::references(context, position, with_definitions))
        })
        .await
    }

    async fn document_highlight(&self, params: DocumentHighlightParams) -> Result<Option<Vec<DocumentHighlight>>> {
        self.at(params.text_document_position_params, |context, position| {
            Some(navigation::highlights(context, position))
        })
        .await
    }

    async fn document_symbol(&self, params: DocumentSymbolParams) -> Result<Option<DocumentSymbolResponse>> {
        self.session.query(params.text_document.uri, |context| Some(navigation::outline(context))).await
    }

    async fn symbol(&self, params: WorkspaceSymbolParams) -> Result<Option<Vec<SymbolInformation>>> {
        workspace::symbols(&self.session, self.workspace.clone(), params.query).await.map(Some)
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.session.query(params.text_document.uri, |context| Some(navigation::folds(context))).await
    }

    async fn selection_range(&self, params: SelectionRangeParams) -> Result<Option<Vec<SelectionRange>>> {
        let positions = params.positions.into_iter();
        self.session
            .query(params.text_document.uri, |context| {
                Some(positions.map(|position| navigation::selection(context, position)).collect())
            })
            .await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.at(params.text_document_position_params, navigation::prepare_calls).await
    }

    async fn incoming_calls(
        &self,
        params: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.session.query(params.item.uri, move |context| navigation::incoming_calls(context, &params.item.name)).await
    }

    async fn outgoing_calls(
        &self,
        params: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.session.query(params.item.uri, move |context| navigation::outgoing_calls(context, &params.item.name)).await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        self.at(params.text_document_position, |context, position| Some(editing::completion(context, position))).await
    }

    async fn prepare_rename(&self, params: TextDocumentPositionParams) -> Result<Option<PrepareRenameResponse>> {
        self.at(params, editing::prepare_rename).await
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        let rename = move |context: Context<'_>, position| Some(editing::rename(context, position, &params.new_name));
        self.at(params.text_document_position, rename).await?.transpose().map_err(failed)
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        self.session.query(params.text_document.uri, |context| Some(editing::formatting(context))).await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let is_whole = self.commands.menu_must_be_whole();
        let list =
            move |context: Context<'_>| Some(actions::code_actions(context, params.range, &params.context, is_whole));
        self.session.query(params.text_document.uri, list).await
    }
}
