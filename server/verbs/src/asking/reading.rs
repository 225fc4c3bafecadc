//! What a person is told when a text is no grammar, or lacks the variable that they named.

use cfg_lsp_grammar::Var;
use cfg_lsp_syntax::{Reading, Source};

use super::Failure;
use crate::show::display;

pub(super) fn source_of(reading: Reading) -> Result<Source, Failure> {
    Err(Failure::Invalid(match reading {
        Reading::Grammar(source) => return Ok(*source),
        Reading::Unsupported { notation, .. } => format!("this is {notation}, which cfg-lsp does not read"),
        Reading::TooLarge => "this is too large".into(),
        _ => "this is not a grammar".into(),
    }))
}

#[doc(hidden)]
pub fn variable_named(source: &Source, name: &str) -> Result<Var, Failure> {
    source.find_variable(name).ok_or_else(|| {
        let hint = display::suggestion(name, source.grammar.heads().map(|head| source.grammar.name(head)));
        Failure::Invalid(format!("the grammar has no variable `{name}`{hint}"))
    })
}
