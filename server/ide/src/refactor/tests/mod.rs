//! Tests go through the menu of actions, as an editor does.

mod examples;
pub(crate) mod generate;
mod oracle;
mod promises;
mod unfolding;

use cfg_lsp_grammar::Budget;
use cfg_lsp_syntax::Span;

use crate::actions::{self, Action, Effect};
use crate::verbs::Failure;
use crate::{Analysis, Edit, Settings, fixture};

pub(crate) fn menu(analysis: &Analysis, selection: Span) -> Vec<Action> {
    let mut actions = actions::actions(analysis, selection, &analysis.diagnostics(&Settings::default()), false);
    actions.retain(|action| matches!(action.effect, Effect::Edits(_) | Effect::Command { verb: "refactor", .. }));
    actions
}

/// The text after an action.
pub(crate) fn run(analysis: &Analysis, action: &Action) -> Result<String, Failure> {
    let edits = match &action.effect {
        Effect::Edits(edits) => edits.clone(),
        Effect::Command { argument, .. } => {
            super::apply(analysis, &serde_json::from_value(argument.clone()).unwrap(), &Budget::default())?
        }
    };
    assert!(edits.windows(2).all(|pair| pair[0].span.end() < pair[1].span.start()), "{edits:?}");
    Ok(Edit::apply(&analysis.source.rope, &edits))
}

/// The title of the first action that starts with `title`, and the text after it or its refusal, for each text.
pub(crate) fn show(title: &str, marked: &[&str]) -> String {
    let show = |marked: &&str| {
        let (analysis, selection) = fixture::selection(marked);
        match menu(&analysis, selection).iter().find(|action| action.title.starts_with(title)) {
            None => "== not offered\n".into(),
            Some(action) => {
                let text = run(&analysis, action).unwrap_or_else(|failure| format!("refused: {failure}"));
                format!("== {}\n{}\n", action.title, text.replace('\r', "␍").trim_end_matches('\n'))
            }
        }
    };
    marked.iter().map(show).collect()
}
