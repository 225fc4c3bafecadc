//! Turns a change into edits in the file's own notation.
//!
//! How a file is read depends on all of its text, so no edit is trusted until the result has been read back.

mod change;
mod code;
pub(crate) mod layout;
mod meaning;
mod numbers;
mod patch;
pub(crate) mod prec;
mod rules;
mod slots;
mod speller;

use cfg_lsp_grammar::transform::Choice;
use cfg_lsp_grammar::{Budget, Grammar, Symbol, Var};
use cfg_lsp_syntax::{MAX_FILE_BYTES, Notation, Reading, Source};

pub(crate) use self::change::{Change, context};
pub(crate) use self::layout::Layout;
pub(crate) use self::meaning::Meaning;
pub(crate) use self::numbers::Numbers;
pub(crate) use self::patch::Patch;
pub(crate) use self::speller::{Manner, Quotes, Speller};
use crate::Edit;
use crate::verbs::Failure;

fn too_long() -> Failure {
    Failure::Limit(format!("the file would be larger than the limit of {} MB", MAX_FILE_BYTES >> 20))
}

/// The edits after which the file means what the change's draft does.
pub(crate) fn edits(mut change: Change<'_>) -> Result<Vec<Edit>, Failure> {
    if has_actions(change.source) {
        code::check(&change)?;
    } else {
        check_format(change.source)?;
    }
    let numbers = Numbers::of(change.source);
    change.draft.round_weights(|weight| numbers.writable(weight))?;
    let (draft, names) = (&change.draft, change.names()?);
    let grammar = draft.named_grammar(&names)?;
    check_length(length(&change, &grammar))?;
    draft.budget.check()?;
    let mut meant = Meaning::within(&grammar, draft.budget)?;
    if !draft.keeps_counts {
        meant = meant.without_repeats(draft.is_weighted)?;
    }
    let write = |manner| rules::patch(&change, &Speller::new(&change, &names, manner)?);
    settle(change.source, draft.budget, write, |reread| Ok(Meaning::within(&reread.grammar, draft.budget)? == meant))
}

/// Long names, often repeated, can make a text far larger than its number of symbols suggests.
fn length(Change { source, draft, .. }: &Change<'_>, grammar: &Grammar) -> usize {
    let length = |symbol: &Symbol| match *symbol {
        Symbol::Var(var) if draft.is_construct(var) => source.definition(var).range().len(),
        Symbol::Var(var) => grammar.name(var).len(),
        Symbol::Term(term) => grammar.terminal_name(term).len(),
    };
    let rule = |(&head, choices): (&Var, &Vec<Choice>)| {
        grammar.name(head).len() * choices.len()
            + choices.iter().flat_map(|choice| &choice.body).map(length).sum::<usize>()
    };
    draft.changed().iter().map(rule).sum()
}

/// Whether the file is a yacc grammar, whose rules can be rewritten as far as [`code`] allows.
fn has_actions(source: &Source) -> bool {
    !source.context.edits.rewrites_rules && source.context.edits.declares_precedence
}

/// Refuses a file whose format has more to a rule than the writer knows of, such as code or labels.
pub(crate) fn check_format(source: &Source) -> Result<(), Failure> {
    match source.context.edits.rewrites_rules {
        true => Ok(()),
        false => Err(Failure::Invalid(format!(
            "{} rules are not rewritten in place; `transform` and `convert` give a new document",
            source.notation_title()
        ))),
    }
}

pub(crate) fn check_length(bytes: usize) -> Result<(), Failure> {
    if bytes > MAX_FILE_BYTES { Err(too_long()) } else { Ok(()) }
}

/// The first way of writing a change whose result the reader takes as meant: with a pin if need be, then explicitly.
pub(crate) fn settle<'a>(
    source: &'a Source,
    budget: &Budget,
    write: impl Fn(Manner) -> Result<Patch<'a>, Failure>,
    is_meant: impl Fn(&Source) -> Result<bool, Failure>,
) -> Result<Vec<Edit>, Failure> {
    let style = &source.style;
    let plainest = if style.quotes_terminals { Notation::Nltk } else { Notation::Textbook };
    let pins = [(style.notation, !style.is_pinned), (plainest, plainest != style.notation)];
    let pins = pins.into_iter().filter(|&(_, is_new)| is_new).map(|(notation, _)| Some(notation));
    // Other formats are read in one way only, so a second try would change nothing.
    let tries = if source.context.edits.rewrites_rules { usize::MAX } else { 1 };
    for manner in [Manner::Habitual, Manner::Explicit].into_iter().take(tries) {
        let written = write(manner)?;
        for pin in [None].into_iter().chain(pins.clone()).take(tries) {
            let mut patch = written.clone();
            pin.into_iter().for_each(|notation| patch.pin(notation));
            let edits = patch.finish_within(budget)?;
            if reread(source, &edits, budget)?.map_or(Ok(false), |reread| is_meant(&reread))? {
                return Ok(edits);
            }
        }
    }
    let way_out = if style.notation == Notation::Nltk { "" } else { "; convert it to NLTK's notation first" };
    Err(Failure::Invalid(format!(
        "the result cannot be written in this file's {} notation without changing how the file is read{way_out}",
        style.notation.title()
    )))
}

/// The file after the edits, if it is a grammar with the same code and no more syntax errors than before.
pub(crate) fn reread(source: &Source, edits: &[Edit], budget: &Budget) -> Result<Option<Source>, Failure> {
    match source.reread_within(&Edit::apply_within(&source.rope, edits, budget)?, budget)? {
        Reading::TooLarge => Err(too_long()),
        reading => Ok(reading
            .into_source()
            .filter(|reread| reread.problems.len() <= source.problems.len() && code::is_same(source, reread))),
    }
}
