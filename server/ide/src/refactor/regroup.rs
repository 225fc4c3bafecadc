//! Merges a variable's rules into one, or splits them into one for each alternative. The grammar stays the same.

use cfg_lsp_grammar::{Budget, Var};
use cfg_lsp_syntax::{Rule, Source, Span};

use super::Meaning;
use super::write::layout::{flattened, gap_after, joined};
use super::write::{self, Layout, Manner, Patch};
use crate::Edit;
use crate::lines::Lines;
use crate::verbs::Failure;

/// A variable's rules that have no syntax error.
fn rules_of(source: &Source, head: Var) -> impl Iterator<Item = &Rule> {
    source.rules.iter().filter(move |rule| rule.head == head && !rule.is_broken)
}

pub(super) fn can_merge(source: &Source, head: Var) -> bool {
    rules_of(source, head).nth(1).is_some()
}

pub(super) fn can_split(source: &Source, head: Var) -> bool {
    rules_of(source, head).any(|rule| rule.alternatives.len() > 1)
}

fn settle<'a>(
    source: &'a Source,
    budget: &Budget,
    write: impl Fn(Manner) -> Result<Patch<'a>, Failure>,
) -> Result<Vec<Edit>, Failure> {
    let meant = Meaning::within(&source.grammar, budget)?;
    write::settle(source, budget, write, |reread| Ok(Meaning::within(&reread.grammar, budget)? == meant))
}

pub(super) fn merge(source: &Source, head: Var, budget: &Budget) -> Result<Vec<Edit>, Failure> {
    let (rules, layout) = (rules_of(source, head).collect::<Vec<_>>(), Layout::of(source));
    let [first, others @ ..] = &rules[..] else { return Ok(Vec::new()) };
    let name = source.text(first.head_span);
    let is_adjacent = |pair: &[&Rule]| {
        let between = Span::new(pair[0].span.end(), pair[1].span.start());
        budget.tick().is_ok() && !source.is_one_line(between) && flattened(source, between).is_empty()
    };
    // Once the budget has run out these give up, and the next step says so.
    let has_comment = rules.iter().any(|rule| budget.tick().is_err() || source.is_before_comment(rule.span.end()));
    let keeps_lines = has_comment && rules.windows(2).all(is_adjacent);
    settle(source, budget, |manner| {
        let mut patch = Patch::new(source);
        if keeps_lines && manner == Manner::Habitual {
            // Each comment stays beside its alternative.
            for (above, rule) in rules.iter().zip(others) {
                budget.tick()?;
                above
                    .terminator
                    .into_iter()
                    .for_each(|sign| patch.replace(source.spaces_before(sign.start()).cover(sign), ""));
                let opening = source.spaces_before(rule.span.start()).cover(rule.arrow);
                patch.replace(opening, layout.hanging_bar(&name).trim_end());
            }
            return Ok(patch);
        }
        let spell = |span| Some(flattened(source, span)).filter(|text| !text.is_empty() || manner == Manner::Habitual);
        let alternatives = rules.iter().flat_map(|rule| &source.alternatives[rule.alternatives.clone()]);
        let texts = alternatives.map(|each| budget.tick().map(|()| spell(each.span).unwrap_or_else(|| "ε".into())));
        let texts: Vec<String> = texts.collect::<Result<_, _>>()?;
        let separator = match first.alternatives.len() > 1 && !source.is_one_line(first.span) {
            true => layout.separator(first, &texts),
            false => layout.separator_within(&name, &texts),
        };
        let end = source.alternatives[first.alternatives.end - 1].span.end();
        patch.overwrite(Span::empty(end), joined(&separator, &texts[first.alternatives.len()..], &separator));
        others.iter().try_for_each(|rule| budget.tick().map(|()| patch.remove_rule(rule)))?;
        Ok(patch)
    })
}

pub(super) fn split(source: &Source, head: Var, budget: &Budget) -> Result<Vec<Edit>, Failure> {
    write::check_length(
        rules_of(source, head).map(|rule| rule.head_span.range().len() * rule.alternatives.len()).sum(),
    )?;
    let (layout, line_end) = (Layout::of(source), source.style.line_end);
    settle(source, budget, |_| {
        let mut patch = Patch::new(source);
        for rule in rules_of(source, head) {
            let opening = layout.opening(&source.text(rule.head_span));
            for index in rule.alternatives.start..rule.alternatives.end - 1 {
                budget.tick()?;
                let (gap, mut text) = (gap_after(source, index), layout.ending.clone());
                for &comment in source.comments_in(gap) {
                    text += if source.is_one_line(Span::new(gap.start(), comment.start())) { " " } else { line_end };
                    text += &source.text(comment);
                }
                let is_empty = source.alternatives[index + 1].span.is_empty();
                patch.overwrite(gap, text + line_end + if is_empty { opening.trim_end() } else { &opening });
            }
        }
        Ok(patch)
    })
}
