//! Reading the grammar to compare with.

use cfg_lsp_grammar::Grammar;
use cfg_lsp_syntax::Source;

use super::Compare;
use crate::asking::{Failure, Input};
use crate::show::display;

pub(super) struct Other {
    /// What people call it.
    pub(super) name: String,
    pub(super) source: Source,
    /// From the start that was asked for.
    pub(super) grammar: Grammar,
}

impl Other {
    pub(super) fn of_file(options: &Compare, input: Input<'_>, file: &str) -> Result<Self, Failure> {
        Self::new(options, input, if file == "-" { "<stdin>" } else { file }, input.read(file)?)
    }

    pub(super) fn of_text(options: &Compare, input: Input<'_>, text: &str) -> Result<Self, Failure> {
        let name = options.other_name.as_deref().unwrap_or("the other grammar");
        Self::new(options, input, name, input.read_text(name, text)?)
    }

    fn new(options: &Compare, input: Input<'_>, name: &str, source: Source) -> Result<Self, Failure> {
        let name = options.other_label.as_deref().unwrap_or(name).to_string();
        if let Some(problem) = source.problems.first() {
            let line = source.rope.byte_to_line(problem.span.start()) + 1;
            return Err(Failure::Invalid(format!(
                "{name}: mend the syntax error on line {line} first: {}",
                problem.message
            )));
        }
        let start = match options.other_start.as_deref().or(input.focus().map(|_| input.start_name())) {
            None => source.grammar.start(),
            Some(start) => source.find_variable(start).ok_or_else(|| {
                let hint = display::suggestion(start, source.grammar.heads().map(|var| source.grammar.name(var)));
                let hint = if hint.is_empty() { "; `--other-start X` names its start".into() } else { hint };
                Failure::Invalid(format!("{name}: the grammar has no variable `{start}`{hint}"))
            })?,
        };
        Ok(Self { name, grammar: source.grammar.with_start(start), source })
    }
}
