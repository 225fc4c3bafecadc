//! Tests go through the menus of actions, as an editor does.

mod examples;
pub(crate) mod generate;
mod limits;
mod oracle;
mod promises;
mod unfolding;

use cfg_lsp_grammar::Budget;
use cfg_lsp_syntax::Span;

use crate::action::{Action, Effect};
use crate::verbs::Failure;
use crate::{Analysis, Edit, fixture};

/// The refactors, after the list form where the rule at the cursor is expansive.
pub(crate) fn menu(analysis: &Analysis, selection: Span) -> Vec<Action> {
    let head = analysis.source.rule_at(selection.start()).map(|rule| rule.head);
    let list = head.filter(|&head| analysis.facts.is_expansive(head)).and_then(|head| super::list_form(analysis, head));
    list.into_iter().chain(super::actions(analysis, selection)).collect()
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
pub(crate) fn show_from(menu: fn(&Analysis, Span) -> Vec<Action>, title: &str, marked: &[&str]) -> String {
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

fn show(title: &str, marked: &[&str]) -> String {
    show_from(menu, title, marked)
}
