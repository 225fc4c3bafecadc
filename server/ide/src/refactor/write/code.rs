//! Keeps the actions of a yacc grammar right while its rules change.
//!
//! An action names its symbols by position. So an alternative with one can stay, or be copied with other variables in
//! the same positions, and a change that would do anything else to it is refused.

use cfg_lsp_grammar::{ProductionId, Symbol, Var};
use cfg_lsp_syntax::{Occurrence, Role, Rule, Source, Span};
use rustc_hash::FxHashSet;

use super::layout::code;
use super::{Change, Patch};
use crate::lines::Lines;
use crate::verbs::Failure;

fn code_in(source: &Source, span: Span) -> &[Span] {
    let all = &source.context.code;
    let rest = &all[all.partition_point(|each| each.start() < span.start())..];
    &rest[..rest.partition_point(|each| each.end() <= span.end())]
}

/// Whether an alternative has nothing but its symbols and a `%prec`, so that it can be spelt anew.
fn is_plain(source: &Source, span: Span) -> bool {
    let symbols = source.occurrences_in(span).iter().map(|occurrence| occurrence.span);
    let (starts, ends) = ([span.start()].into_iter().chain(symbols.clone().map(Span::end)), symbols.map(Span::start));
    let gaps: Vec<String> =
        starts.zip(ends.chain([span.end()])).map(|(from, to)| code(source, Span::new(from, to))).collect();
    let is_name = |word: &str| word.chars().all(|c| c.is_alphanumeric() || c == '_');
    gaps.iter().flat_map(|gap| gap.split_whitespace()).all(|word| matches!(word, "%empty" | "%prec") || is_name(word))
}

/// Whether some action reads below its own symbols, as `$0` and `$<type>-1` do, or names the variable, as `$expr` does.
fn depends_on_place(action: &str, name: Option<&str>) -> bool {
    action.split(['$', '@']).skip(1).any(|rest| {
        let rest = rest.strip_prefix('<').and_then(|tagged| tagged.split_once('>')).map_or(rest, |(_, after)| after);
        let mut names = rest.trim_start_matches('[').split(|c: char| !c.is_alphanumeric() && c != '_');
        rest.starts_with(['0', '-']) || (name.is_some() && names.next() == name)
    })
}

fn annotations(source: &Source, var: Var) -> impl Iterator<Item = &Occurrence> {
    source.occurrences.iter().filter(move |each| each.symbol == Symbol::Var(var) && each.role == Role::Annotation)
}

/// Refuses a change that would drop an action or change what it means.
pub(super) fn check(Change { source, draft, copies, .. }: &Change<'_>) -> Result<(), Failure> {
    let grammar = &source.grammar;
    let refuse =
        |var| Err(Failure::Invalid(format!("the actions or declarations of `{}` would break", grammar.name(var))));
    let moved: FxHashSet<&[Symbol]> = draft.changed().values().flatten().map(|choice| &choice.body[..]).collect();
    let copied: FxHashSet<ProductionId> =
        copies.iter().filter(|(body, _)| moved.contains(&body[..])).map(|(_, &id)| id).collect();
    let rules = source.rules.iter().map(|rule| rule.span).reduce(Span::cover).unwrap_or_default();
    let reads_below = code_in(source, rules).iter().any(|span| depends_on_place(&source.text(*span), None));
    for (&head, choices) in draft.changed().iter().filter(|(head, _)| draft.is_original(**head)) {
        let is_lost = choices.is_empty() && annotations(source, head).next().is_some();
        let own_rules = || source.rules.iter().filter(move |rule| rule.head == head);
        // New rules copy the name that the first one gives its head, as in `expr[result]`.
        let label = |rule: &Rule| code(source, Span::new(rule.head_span.end(), rule.arrow.start())).trim().to_string();
        let labels: FxHashSet<String> = own_rules().map(label).collect();
        // A rule of one alternative may be continued by repeating its bare head.
        let loses_label =
            labels.len() > 1 || own_rules().any(|rule| rule.alternatives.len() == 1 && !label(rule).is_empty());
        if reads_below || is_lost || loses_label || grammar.helper(head).is_some() {
            return refuse(head);
        }
        let kept: FxHashSet<&[Symbol]> = choices.iter().map(|choice| &choice.body[..]).collect();
        for alternative in own_rules().flat_map(|rule| &source.alternatives[rule.alternatives.clone()]) {
            let Some(production) = alternative.production.map(|id| grammar.production(id)) else { continue };
            let names_head = |action: &Span| depends_on_place(&source.text(*action), Some(grammar.name(head)));
            let is_copied = copied.contains(&production.id)
                && !alternative.is_duplicate
                && !code_in(source, alternative.span).iter().any(names_head);
            if !kept.contains(production.body) && !is_copied && !is_plain(source, alternative.span) {
                return refuse(head);
            }
        }
    }
    // An alternative that is substituted into another leaves its action behind.
    let has_code =
        |var: Var| grammar.productions_of(var).any(|p| !code_in(source, source.production_span(p.id)).is_empty());
    grammar.variables().find(|&var| draft.reused.contains(&var) && has_code(var)).map_or(Ok(()), refuse)
}

/// The text of an alternative, with the variables of `body` where they differ from its own.
pub(super) fn copy(source: &Source, id: ProductionId, body: &[Symbol], spell: impl Fn(Var) -> String) -> String {
    let (span, old) = (source.production_span(id), source.grammar.production(id).body);
    let is_written =
        |(old, _): &(&Symbol, &Symbol)| old.as_var().is_none_or(|var| source.grammar.helper(var).is_none());
    let occurrences = source.occurrences_in(span).iter().filter(|each| each.role == Role::Body);
    let (mut text, mut copied) = (String::new(), span.start());
    for ((old, new), occurrence) in old.iter().zip(body).filter(is_written).zip(occurrences) {
        if let Some(var) = new.as_var().filter(|_| old != new) {
            text += &(code(source, Span::new(copied, occurrence.span.start())) + &spell(var));
            copied = occurrence.span.end();
        }
    }
    text + &code(source, Span::new(copied, span.end()))
}

/// A new variable that takes over some of another's alternatives gets its `%type`, `%destructor` and `%printer`.
pub(super) fn share_annotations(change: &Change<'_>, spell: impl Fn(Var) -> String, patch: &mut Patch<'_>) {
    for (var, fresh) in change.draft.fresh() {
        if change.draft.choices(*var).iter().any(|choice| change.copies.contains_key(&choice.body)) {
            for annotation in annotations(change.source, fresh.parent) {
                patch.overwrite(Span::empty(annotation.span.end()), format!(" {}", spell(*var)));
            }
        }
    }
}

/// Whether two texts have the same code, in any order.
pub(super) fn is_same(before: &Source, after: &Source) -> bool {
    let [before, after] = [before, after].map(|source| {
        let mut texts: Vec<_> = source.context.code.iter().map(|span| span.text(&source.rope)).collect();
        texts.sort_unstable();
        texts
    });
    before == after
}
