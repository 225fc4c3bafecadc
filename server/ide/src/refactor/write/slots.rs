//! Fits a variable's new alternatives into the places of its old ones, so that what is kept is not touched.

use cfg_lsp_grammar::Symbol;
use cfg_lsp_grammar::transform::{Choice, Factor};
use cfg_lsp_syntax::{Alternative, Rule, Source, Span};
use rustc_hash::FxHashMap;

use super::layout::joined;
use super::{Change, Layout, Patch, Speller};
use crate::lines::Lines;
use crate::verbs::Failure;

/// What is to stand in the place of one old alternative.
#[derive(Clone, Default)]
pub(super) struct Slot {
    pub(super) texts: Vec<String>,
    /// Whether the old text, with any comments inside it, is among them.
    is_kept: bool,
}

/// A slot for each of the `old` alternatives.
pub(super) fn fill(
    change: &Change<'_>,
    speller: &Speller<'_>,
    old: &[&Alternative],
    choices: &[Choice],
) -> Result<Vec<Slot>, Failure> {
    let (source, draft, base) = (change.source, &change.draft, change.draft.base());
    let wanted: FxHashMap<&[Symbol], &Factor> = choices.iter().map(|choice| (&*choice.body, &choice.weight)).collect();
    let mut places = FxHashMap::<&[Symbol], usize>::default();
    let mut slots = vec![Slot::default(); old.len()];
    for (place, alternative) in old.iter().enumerate() {
        draft.budget.tick()?;
        let mut text = source.text(alternative.span);
        if let Some(production) = alternative.production.map(|id| base.production(id)) {
            let Some(&weight) = wanted.get(production.body).filter(|_| !speller.respells(production.body)) else {
                continue;
            };
            let is_redone = *weight != Factor::of(production.weight) || change.deduplicated.contains(&production.id);
            if is_redone && alternative.is_duplicate {
                continue;
            } else if is_redone && (production.weight.is_some() || *weight != Factor::ONE) {
                text = reweighted(source, alternative, &speller.numbers.write(weight));
            }
            places.entry(production.body).or_insert(place);
        }
        slots[place] = Slot { texts: vec![text], is_kept: true };
    }

    let (mut pending, mut previous) = (Vec::new(), None);
    for choice in choices {
        draft.budget.spend(1 + choice.body.len() as u64)?;
        match places.get(&*choice.body) {
            Some(&place) => {
                distribute(&mut slots, std::mem::take(&mut pending), previous, Some(place));
                previous = Some(place);
            }
            None => pending.push(speller.alternative(choice)),
        }
    }
    distribute(&mut slots, pending, previous, None);
    Ok(slots)
}

/// Puts new alternatives in the free slots between two kept ones, or else beside one of those.
fn distribute(slots: &mut [Slot], texts: Vec<String>, after: Option<usize>, before: Option<usize>) {
    if texts.is_empty() {
        return;
    }
    let between = after.map_or(0, |place| place + 1)..before.unwrap_or(slots.len());
    let free: Vec<usize> = between.filter(|&place| !slots[place].is_kept).collect();
    match (free.is_empty(), after) {
        (true, Some(place)) => slots[place].texts.extend(texts),
        (true, None) => drop(slots[before.unwrap_or(0)].texts.splice(..0, texts)),
        (false, _) => {
            let count = texts.len();
            for (position, text) in texts.into_iter().enumerate() {
                slots[free[position * free.len().min(count) / count]].texts.push(text);
            }
        }
    }
}

fn reweighted(source: &Source, alternative: &Alternative, weight: &str) -> String {
    let span = alternative.span;
    match alternative.weight {
        Some(old) => {
            let (before, after) = (Span::new(span.start(), old.start()), Span::new(old.end(), span.end()));
            format!("{}{weight}{}", source.text(before), source.text(after))
        }
        None if span.is_empty() => weight.into(),
        None => format!("{} {weight}", source.text(span)),
    }
}

/// Writes a rule's slots, and tells whether any of the rule is left.
pub(super) fn write(source: &Source, layout: &Layout<'_>, rule: &Rule, slots: &[Slot], patch: &mut Patch<'_>) -> bool {
    let old = &source.alternatives[rule.alternatives.clone()];
    let filled: Vec<usize> = (0..slots.len()).filter(|&place| !slots[place].texts.is_empty()).collect();
    let Some(&first) = filled.first() else {
        patch.remove_rule(rule);
        return false;
    };
    let lead = |place: usize| source.spaces_before(old[place].span.start());
    if first > 0 {
        patch.replace(Span::new(lead(0).start(), lead(first).start()), "");
    }
    for (position, &place) in filled.iter().enumerate() {
        let (slot, span) = (&slots[place], lead(place).cover(old[place].span));
        let led_like = if position == 0 { 0 } else { place };
        let spaces = if old[led_like].span.is_empty() { " ".into() } else { source.text(lead(led_like)) };
        let separator = if slot.texts.len() > 1 { layout.separator(rule, &slot.texts) } else { String::new() };
        let text = joined(&spaces, &slot.texts, &separator);
        if slot.is_kept {
            patch.overwrite(span, text)
        } else {
            patch.replace(span, text)
        }
        let last_removed = filled.get(position + 1).map_or(slots.len(), |&next| next) - 1;
        if last_removed > place {
            let removed = Span::new(span.end(), old[last_removed].span.end());
            remove_alternatives(source, layout, rule, removed, patch);
        }
    }
    true
}

/// Removes alternatives with the bars before them. Comments stay on lines of their own, not beside another's text.
fn remove_alternatives(source: &Source, layout: &Layout<'_>, rule: &Rule, span: Span, patch: &mut Patch<'_>) {
    let new_line = || {
        let bar = layout.hanging_bar(&source.text(rule.head_span));
        format!("{}{}", source.style.line_end, bar.trim_end_matches("| "))
    };
    let mut text = String::new();
    for &comment in source.comments_in(span) {
        match source.is_one_line(Span::new(span.start(), comment.start())) {
            true => text += &source.text(source.spaces_before(comment.start())),
            false => text += &new_line(),
        }
        text += &source.text(comment);
    }
    let strands_comment = source.is_before_comment(span.end()) && !source.is_one_line(span);
    if strands_comment || (!text.is_empty() && source.next_line(span.end()).is_none()) {
        patch.overwrite(span.cover(source.spaces_after(span.end())), text + &new_line());
    } else {
        patch.overwrite(span, text);
    }
}
