//! Rewrites of a grammar, as edits in the file's own notation.

use cfg_lsp_grammar::Budget;
use cfg_lsp_syntax::Span;

use crate::actions::Action;
use crate::verbs::{Failure, Input, Unfold};
use crate::{Analysis, Edit};

/// The argument of the command `cfg-lsp.refactor`, which does a refactor that is too slow to offer as ready edits.
#[derive(Clone, Debug, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Request {}

pub(crate) fn actions(_analysis: &Analysis, _selection: Span) -> Vec<Action> {
    Vec::new()
}

pub fn apply(_analysis: &Analysis, _request: &Request, _budget: &Budget) -> Result<Vec<Edit>, Failure> {
    Err(Failure::Invalid("refactors are not built yet".into()))
}

/// Replaces the rules of the file, or of the variable that `input` is focused on, by their unfolding.
pub fn unfold_in_place(_analysis: &Analysis, _options: &Unfold, _input: Input<'_>) -> Result<Vec<Edit>, Failure> {
    Err(Failure::Invalid("unfolding in place is not built yet".into()))
}
