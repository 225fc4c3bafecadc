//! How a file is written, as the reading of it found.

use super::Setting;
use super::policy::Terminals;
use crate::formats::cfg::names::Names;
use crate::text::first_line_end;
use crate::{Notation, Style};

pub(super) fn of(Setting { rope, layout, policy, .. }: Setting<'_>, uses_ebnf: bool, names: &Names) -> Style {
    let arrow = names.text(layout.arrow);
    let guessed = match policy.terminals {
        Terminals::Compact => Notation::Compact,
        _ if uses_ebnf => Notation::Ebnf,
        _ if policy.brackets_variables || arrow == "::=" => Notation::Bnf,
        _ if matches!(arrow, ":" | "=" | ":=" | ":==") => Notation::Yacc,
        Terminals::Quoted => Notation::Nltk,
        Terminals::Bare => Notation::Textbook,
    };
    Style {
        notation: policy.pinned.unwrap_or(guessed),
        is_pinned: policy.pinned.is_some(),
        arrow: arrow.into(),
        terminator: layout.terminator,
        quotes_terminals: policy.terminals == Terminals::Quoted,
        brackets_variables: policy.brackets_variables,
        line_end: first_line_end(rope),
    }
}
