//! Code actions: the short menu, and the whole lists that a client can ask for by kind.

use cfg_lsp_ide::actions::{self, Action, Effect, Kind, Menu};
use cfg_lsp_syntax::Span;
use lsp_types::{
    CodeAction, CodeActionContext, CodeActionKind, CodeActionOrCommand, CodeActionTriggerKind, Command, Range,
};
use serde_json::json;

use super::editing::workspace_edit;
use crate::lsp::session::Context;
use crate::lsp::{diagnostics, uris};

pub(crate) const KINDS: [CodeActionKind; 6] = [
    CodeActionKind::EMPTY,
    CodeActionKind::QUICKFIX,
    CodeActionKind::REFACTOR_EXTRACT,
    CodeActionKind::REFACTOR_INLINE,
    CodeActionKind::REFACTOR_REWRITE,
    CodeActionKind::SOURCE,
];

/// `is_whole` puts the rest of the menu in place of its last entry.
pub(crate) fn code_actions(
    context: Context<'_>,
    range: Range,
    request: &CodeActionContext,
    is_whole: bool,
) -> Vec<CodeActionOrCommand> {
    let selection = context.positions.span(range);
    let offered: Vec<CodeAction> = match &request.only {
        None => {
            let Menu { first, rest, .. } = menu(context, selection);
            let mut first: Vec<CodeAction> = first.into_iter().map(|action| code_action(context, action)).collect();
            if is_whole {
                first.pop();
                first.extend(behind_more(context, rest));
            }
            first
        }
        Some(kinds) => {
            // Editors run `source` actions on save, which they mark as automatic.
            let is_asked = request.trigger_kind != Some(CodeActionTriggerKind::AUTOMATIC);
            let shown = if is_asked && kinds.contains(&CodeActionKind::SOURCE) {
                CodeActionKind::SOURCE
            } else {
                CodeActionKind::EMPTY
            };
            let of_kind = |action: Action| {
                let kind = if action.kind == Kind::Show { shown.clone() } else { kind(action.kind) };
                // VS Code puts the quick fixes of the whole line first in the menu, where "Silence" would lead it.
                let is_noise = context.editor.prompts && action.kind == Kind::QuickFix && action.is_minor();
                let is_wanted = !is_noise && kinds.iter().any(|wanted| covers(wanted, &kind));
                is_wanted.then(|| CodeAction { kind: Some(kind), ..code_action(context, action) })
            };
            all(context, selection).into_iter().filter_map(of_kind).collect()
        }
    };
    match context.editor.action_literals {
        true => offered.into_iter().map(CodeActionOrCommand::CodeAction).collect(),
        false => offered.into_iter().filter_map(|action| action.command).map(CodeActionOrCommand::Command).collect(),
    }
}

/// What the menu's last entry leads to.
pub(crate) fn more(context: Context<'_>, selection: Span) -> Vec<CodeAction> {
    let Menu { mut first, rest, .. } = menu(context, selection);
    // A client that takes only commands was not shown the plain edits.
    first.retain(|action| !context.editor.action_literals && matches!(action.effect, Effect::Edits(_)));
    first.extend(rest);
    behind_more(context, first)
}

fn behind_more(context: Context<'_>, rest: Vec<Action>) -> Vec<CodeAction> {
    let converted = rest.into_iter().map(|action| code_action(context, action));
    converted.chain(comparison_with_the_saved_file(context)).collect()
}

/// A client that cannot ask for a file has no other way to `compare`.
fn comparison_with_the_saved_file(context: Context<'_>) -> Option<CodeAction> {
    let path = uris::path_of(context.uri).filter(|path| !context.editor.prompts && path.is_file())?;
    let argument = json!({"uri": context.uri, "files": [path.file_name()?.to_str()?], "otherLabel": "the saved file"});
    let title = String::from("Compare with the saved file");
    let command = Command::new(title.clone(), "cfg-lsp.compare".into(), Some(vec![argument]));
    Some(CodeAction { title, kind: Some(kind(Kind::Show)), command: Some(command), ..Default::default() })
}

fn menu(context: Context<'_>, selection: Span) -> Menu {
    Menu::new(context.analysis, selection, all(context, selection), context.editor.prompts)
}

fn all(context: Context<'_>, selection: Span) -> Vec<Action> {
    let Context { analysis, settings, editor, .. } = context;
    let mut all = actions::actions(analysis, selection, &analysis.grouped_diagnostics(settings), editor.prompts);
    // A command changes the text by asking the editor to.
    all.retain(|action| editor.applies_edits || action.kind == Kind::Show || matches!(action.effect, Effect::Edits(_)));
    all
}

fn covers(wanted: &CodeActionKind, kind: &CodeActionKind) -> bool {
    kind.as_str().strip_prefix(wanted.as_str()).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

fn kind(kind: Kind) -> CodeActionKind {
    match kind {
        Kind::QuickFix => CodeActionKind::QUICKFIX,
        Kind::Extract => CodeActionKind::REFACTOR_EXTRACT,
        Kind::Inline => CodeActionKind::REFACTOR_INLINE,
        Kind::Rewrite => CodeActionKind::REFACTOR_REWRITE,
        // VS Code leaves `source` actions out of the light bulb's menu.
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
