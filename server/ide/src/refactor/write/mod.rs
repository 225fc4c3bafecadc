//! Turns a draft into edits in the file's own notation.
//!
//! How a file is read depends on all of its text, so no edit is trusted until the result has been read back.

pub(crate) mod layout;
pub(crate) mod names;
mod numbers;
mod patch;
mod pen;
mod slots;

use std::collections::BTreeMap;

use cfg_lsp_grammar::{Budget, Var};
use cfg_lsp_syntax::{MAX_FILE_BYTES, Notation, Reading, Role, Rule, Source};
use rustc_hash::FxHashSet;

pub(crate) use self::layout::Layout;
pub(crate) use self::numbers::Numbers;
pub(crate) use self::patch::{Lines, Patch, narrowed};
pub(crate) use self::pen::{Pen, quoted};
use super::{Draft, Meaning, Purpose};
use crate::Edit;
use crate::verbs::Failure;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Care {
    /// As the author would write it.
    Usual,
    /// With spaces between symbols, quotes round signs, and `ε` for the empty word.
    Utmost,
}

fn too_long() -> Failure {
    Failure::Limit(format!("the file would be larger than the limit of {} MB", MAX_FILE_BYTES >> 20))
}

/// The edits after which the file means what the draft does.
pub(crate) fn edits(mut draft: Draft<'_>) -> Result<Vec<Edit>, Failure> {
    let numbers = Numbers::of(draft.source);
    for choice in draft.changed.values_mut().flatten() {
        draft.budget.spend(8)?;
        choice.weight = numbers.writable(&choice.weight);
    }
    let names = names::choose(&draft);
    let grammar = draft.named_grammar(&names)?;
    check_length(&draft, &grammar)?;
    let mut meant = Meaning::of(&grammar);
    if !draft.keeps_counts {
        meant = meant.without_repeats(draft.is_weighted)?;
    }
    let write = |care| patch(&draft, &Pen::new(&draft, &names, care)?);
    settle(draft.source, draft.budget, write, |reread| Meaning::of(&reread.grammar) == meant)
}

/// Long names, often repeated, can make a text far larger than its number of symbols suggests.
fn check_length(draft: &Draft<'_>, grammar: &cfg_lsp_grammar::Grammar) -> Result<(), Failure> {
    use cfg_lsp_grammar::Symbol;
    let length = |symbol: &Symbol| match *symbol {
        Symbol::Var(var) if draft.is_construct(var) => draft.source.definition(var).range().len(),
        Symbol::Var(var) => grammar.name(var).len(),
        Symbol::Term(term) => grammar.terminal_name(term).len(),
    };
    let bytes: usize = draft.changed.values().flatten().flat_map(|choice| &choice.body).map(length).sum();
    if bytes > MAX_FILE_BYTES { Err(too_long()) } else { Ok(()) }
}

/// The first way of writing a change whose result the reader takes as meant: with a pin if need be, then with more care.
pub(crate) fn settle<'a>(
    source: &'a Source,
    budget: &Budget,
    write: impl Fn(Care) -> Result<Patch<'a>, Failure>,
    is_meant: impl Fn(&Source) -> bool,
) -> Result<Vec<Edit>, Failure> {
    let style = &source.style;
    let plainest = if style.quotes_terminals { Notation::Nltk } else { Notation::Textbook };
    let pins = [(style.notation, !style.is_pinned), (plainest, plainest != style.notation)];
    let pins = pins.into_iter().filter(|&(_, is_new)| is_new).map(|(notation, _)| Some(notation));
    for care in [Care::Usual, Care::Utmost] {
        let written = write(care)?;
        for pin in [None].into_iter().chain(pins.clone()) {
            let mut patch = written.clone();
            pin.into_iter().for_each(|notation| patch.pin(notation));
            let edits = patch.finish();
            if reread(source, &edits, budget)?.is_some_and(|reread| is_meant(&reread)) {
                return Ok(edits);
            }
        }
    }
    Err(Failure::Invalid(format!(
        "the result cannot be written in this file's {} notation without changing how the file is read; \
         convert it to NLTK's notation first",
        style.notation.title()
    )))
}

/// The file after the edits, if it is a grammar with no more syntax errors than before.
pub(crate) fn reread(source: &Source, edits: &[Edit], budget: &Budget) -> Result<Option<Source>, Failure> {
    budget.check()?;
    match Reading::of(&Edit::apply(&source.rope, edits)) {
        Reading::TooLarge => Err(too_long()),
        reading => Ok(reading.into_source().filter(|reread| reread.problems.len() <= source.problems.len())),
    }
}

fn patch<'a>(draft: &Draft<'a>, pen: &Pen<'_>) -> Result<Patch<'a>, Failure> {
    let (source, base) = (draft.source, draft.base());
    let (layout, mut patch) = (Layout::of(source), Patch::new(source));
    let mut rules_of: Vec<Vec<&Rule>> = vec![Vec::new(); base.variable_count()];
    source.rules.iter().for_each(|rule| rules_of[rule.head.index()].push(rule));
    if let Some((key, value)) = draft.setting.and_then(|setting| setting.split_once('=')) {
        patch.set(key, value);
    }

    let mut removed = FxHashSet::default();
    for (head, rules) in base.variables().zip(&rules_of).filter(|(_, rules)| !rules.is_empty()) {
        let mut productions = base.productions_of(head);
        if !draft.changed.contains_key(&head)
            && !productions
                .any(|production| pen.respells(production.body) || draft.deduplicated.contains(&production.id))
        {
            continue;
        }
        let old: Vec<_> = rules.iter().flat_map(|rule| &source.alternatives[rule.alternatives.clone()]).collect();
        let slots = slots::fill(draft, pen, &old, &draft.choices(head))?;
        let mut rest = slots.as_slice();
        for rule in rules {
            let own;
            (own, rest) = rest.split_at(rule.alternatives.len());
            if !slots::write(source, &layout, rule, own, &mut patch) {
                removed.insert(rule.span);
            }
        }
    }

    // New rules, by the rule that they follow. Those of a new start come first of all.
    let (mut first, mut below) = (Vec::new(), BTreeMap::<_, Vec<String>>::new());
    let last_rule = &source.rules[source.rules.len() - 1];
    let is_new = |var: &Var| draft.fresh.contains_key(var) || rules_of[var.index()].is_empty();
    for var in draft.variables().filter(|var| is_new(var) && !draft.is_construct(*var)) {
        let choices = draft.choices(var);
        draft.budget.spend(choices.iter().map(|choice| 1 + choice.body.len() as u64).sum())?;
        if choices.is_empty() {
            continue;
        }
        let alternatives: Vec<String> = choices.iter().map(|choice| pen.alternative(choice)).collect();
        let text = layout.rule(&pen.variable(var), &alternatives);
        let neighbour = match draft.fresh.get(&var) {
            Some(_) if var == draft.start || removed.len() == source.rules.len() => {
                first.push(text);
                continue;
            }
            Some(fresh) if matches!(fresh.purpose, Purpose::Terminal(_)) => None,
            Some(fresh) => Some(fresh.parent),
            None => source.rule_at(source.definition(var).start()).map(|user| user.head),
        };
        let rule = neighbour.and_then(|head| rules_of[head.index()].last().copied()).unwrap_or(last_rule);
        below.entry(rule.span).or_default().push(text);
    }

    let top = source.rules[0].span.start();
    let first_head = source.rules.iter().find(|rule| !removed.contains(&rule.span) || below.contains_key(&rule.span));
    let leads =
        !first.is_empty() || first_head.is_some_and(|rule| rule.head == draft.start && !removed.contains(&rule.span));
    match source.occurrences.iter().rfind(|occurrence| occurrence.role == Role::Start) {
        Some(named) if draft.start != base.start() => patch.overwrite(named.span, pen.variable(draft.start)),
        None if !leads => patch.insert_above(top, &format!("%start {}", pen.variable(draft.start))),
        _ => {}
    }
    if !first.is_empty() {
        patch.insert_above(top, &first.join(source.style.line_end));
    }
    for (span, rules) in below {
        match removed.contains(&span) {
            true => patch.insert_above(span.start(), &rules.join(source.style.line_end)),
            false => patch.insert_below(span.end(), &rules.join(source.style.line_end)),
        }
    }
    Ok(patch)
}
