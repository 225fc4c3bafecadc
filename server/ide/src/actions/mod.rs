//! What can be done at a place in a file. Listing actions is quick: those that take work are commands.

mod parser;
mod questions;
#[cfg(test)]
mod tests;

use cfg_lsp_syntax::Span;
use serde_json::json;

use self::questions::Questions;
pub use crate::action::{Action, Effect, Kind};
use crate::diagnostics::{Code, Diagnostic};
use crate::{Analysis, fixes, refactor};

/// As many as editors show without scrolling.
const MOST_IN_MENU: usize = 10;

/// Every action for a selection. `can_ask` tells whether a command's options can be asked for.
pub fn actions(analysis: &Analysis, selection: Span, diagnostics: &[Diagnostic], can_ask: bool) -> Vec<Action> {
    let touches = |one: Span, other: Span| one.start() <= other.end() && other.start() <= one.end();
    // A conflict is marked at an alternative, but moving to its line leaves the cursor at the head.
    let headed = analysis.source.rule_at(selection.start()).filter(|rule| touches(rule.head_span, selection));
    let is_here = |diagnostic: &&Diagnostic| {
        let is_for_parser = matches!(diagnostic.code, Code::Conflict | Code::LeftRecursive);
        touches(diagnostic.span, selection)
            || is_for_parser && headed.is_some_and(|rule| touches(diagnostic.span, rule.span))
    };
    let mut actions: Vec<Action> = fixes::actions(analysis, &diagnostics.iter().filter(is_here).collect::<Vec<_>>());
    let here = analysis
        .source
        .variable_at(selection.start())
        .filter(|&var| var != analysis.grammar().start() && analysis.facts.is_productive(var));
    for focus in here.map(Some).into_iter().chain([None]) {
        let mut questions = Questions::new(analysis, focus, can_ask, &mut actions);
        questions.unfoldings();
        questions.images();
    }
    // The fixes for a parser are these same rewrites, checked.
    let has_checked = actions
        .iter()
        .filter(|action| !action.is_minor)
        .filter_map(|action| action.fixes.as_ref())
        .any(|fixed| matches!(fixed.code, Code::Conflict | Code::LeftRecursive));
    let demote = |action: Action| if has_checked && action.kind == Kind::Rewrite { action.minor() } else { action };
    actions.extend(refactor::actions(analysis, selection).into_iter().map(demote));
    actions.extend(parser::naming(analysis, selection));
    Questions::new(analysis, here, can_ask, &mut actions).others();
    actions
}

/// The actions for a selection, as an editor shows them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Menu {
    /// Fixes, the refactors that fit the cursor, an unfolding, a Parikh image, and the command `more`.
    pub first: Vec<Action>,
    /// What `more` leads to.
    pub rest: Vec<Action>,
}

impl Menu {
    /// Splits the result of [`actions`]. With `has_prompts`, the two main entries ask for their k.
    pub fn new(analysis: &Analysis, selection: Span, mut rest: Vec<Action>, has_prompts: bool) -> Self {
        let mut last = Vec::new();
        Questions::new(analysis, None, has_prompts, &mut last).main();
        rest.retain(|action| !last.contains(action));
        let more = json!({"from": selection.start(), "to": selection.end()});
        last.push(Action::command("More…", Kind::Show, "more", more));
        let mut first: Vec<Action> =
            rest.extract_if(.., |action| !action.is_minor).take(MOST_IN_MENU - last.len()).collect();
        first.append(&mut last);
        // Silencing a diagnostic is the last thing to try.
        rest.sort_by_key(|action| action.is_minor && action.kind == Kind::QuickFix);
        Self { first, rest }
    }
}
