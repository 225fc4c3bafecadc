//! Gives the selected symbols, or the selected alternatives, a variable of their own.

use cfg_lsp_grammar::transform::{Choice, Factor, Purpose, inline};
use cfg_lsp_grammar::{Budget, Production, Symbol};
use cfg_lsp_syntax::{Alternative, Rule, Source, Span};

use super::write::layout::{code, flattened};
use super::write::{self, Layout, Patch, Speller};
use super::{Change, Meaning};
use crate::Edit;
use crate::lines::Lines;
use crate::verbs::Failure;

pub(super) enum Target<'a> {
    /// Part of one alternative.
    Symbols(&'a Rule, Production<'a>, &'a Alternative, Span),
    Alternatives(&'a Rule, &'a [Alternative]),
}

/// What a selection holds, once it is widened to whole symbols.
pub(super) fn target(source: &Source, selection: Span) -> Option<Target<'_>> {
    let text = (!selection.is_empty()).then(|| selection.text(&source.rope))?;
    let start = selection.end() - text.trim_start().len();
    let mut span = Span::new(start, start + text.trim().len());
    for edge in [span.start(), span.end()] {
        let cut = source.occurrence_at(edge).filter(|each| each.span.start() < edge && edge < each.span.end());
        span = cut.map_or(span, |occurrence| span.cover(occurrence.span));
    }
    // An operator after several symbols belongs to the last alone, so it goes with them.
    let is_operator = |at: &usize| {
        matches!(source.rope.get_byte(*at), Some(b'?' | b'*' | b'+'))
            && source.occurrence_at(*at).is_none_or(|each| each.span.end() == *at)
    };
    if source.occurrences_in(span).len() > 1 {
        span = Span::new(span.start(), span.end() + (span.end()..).take_while(is_operator).count());
    }
    let rule = source.rule_at(span.start()).filter(|rule| rule.arrow.end() <= span.start())?;
    source.occurrences_in(span).last().filter(|last| rule.span.contains(last.span))?;
    let all = &source.alternatives[rule.alternatives.clone()];
    let from = all.partition_point(|each| each.span.end() < span.start());
    match &all[from..all.partition_point(|each| each.span.start() <= span.end()).max(from)] {
        [only] => {
            let end = only.weight.map_or(only.span.end(), |weight| source.spaces_before(weight.start()).start());
            let (start, end) = (span.start().max(only.span.start()), span.end().min(end));
            let production = source.grammar.production(only.production?);
            let span = Span::new(start, end);
            (start < end && is_balanced(source, span)).then_some(Target::Symbols(rule, production, only, span))
        }
        several => {
            let whole = several.first()?.span.cover(several.last()?.span);
            let is_whole = source.occurrences_in(whole).len() == source.occurrences_in(span).len();
            (is_whole && several.iter().all(|each| each.production.is_some()))
                .then_some(Target::Alternatives(rule, several))
        }
    }
}

/// Whether the brackets of EBNF in a span pair up.
fn is_balanced(source: &Source, span: Span) -> bool {
    let symbols = source.occurrences_in(span).iter().map(|occurrence| occurrence.span);
    let (starts, ends) = ([span.start()].into_iter().chain(symbols.clone().map(Span::end)), symbols.map(Span::start));
    let signs: String =
        starts.zip(ends.chain([span.end()])).map(|(from, to)| code(source, Span::new(from, to))).collect();
    let depth = signs.chars().try_fold(0usize, |depth, sign| match sign {
        '(' | '[' | '{' => Some(depth + 1),
        ')' | ']' | '}' => depth.checked_sub(1),
        _ => Some(depth),
    });
    depth == Some(0)
}

pub(super) fn extract(source: &Source, selection: Span, budget: &Budget) -> Result<Vec<Edit>, Failure> {
    let target = target(source, selection).ok_or_else(not_whole)?;
    let (Target::Symbols(rule, ..) | Target::Alternatives(rule, _)) = target;
    let mut change = Change::new(source, budget);
    let draft = &mut change.draft;
    let (part, mut choices) = (draft.new_variable(rule.head, Purpose::Part("part")), draft.choices(rule.head));
    let inside = match target {
        Target::Symbols(_, production, alternative, span) => {
            if production.children().any(|child| draft.is_construct(child)) {
                draft.set(part, vec![Choice::default()])?;
                return extract_text(&change, rule, span);
            }
            let from = source.occurrences_in(Span::new(alternative.span.start(), span.start())).len();
            let range = from..from + source.occurrences_in(span).len();
            let choice = choices.iter_mut().find(|choice| choice.body == production.body).ok_or_else(not_whole)?;
            vec![Choice::new(choice.body.splice(range, [Symbol::Var(part)]).collect::<Vec<_>>(), Factor::ONE)]
        }
        Target::Alternatives(_, several) => {
            let ids = several.iter().filter_map(|alternative| alternative.production);
            let bodies: rustc_hash::FxHashSet<&[Symbol]> = ids.map(|id| source.grammar.production(id).body).collect();
            let position = choices.iter().position(|choice| bodies.contains(&*choice.body)).unwrap_or(0);
            let mut inside: Vec<Choice> = choices.extract_if(.., |choice| bodies.contains(&*choice.body)).collect();
            choices.insert(position, Choice::new([Symbol::Var(part)], draft.normalise(&mut inside)?));
            inside
        }
    };
    draft.set(part, inside)?;
    draft.set(rule.head, choices)?;
    write::edits(change)
}

/// Among EBNF the text itself is moved. That is right if inlining the new variable gives the old grammar back.
fn extract_text(change: &Change<'_>, rule: &Rule, span: Span) -> Result<Vec<Edit>, Failure> {
    let (source, draft, names) = (change.source, &change.draft, change.names()?);
    let (&part, name) = names.iter().next().ok_or_else(not_whole)?;
    let write = |manner| {
        let (speller, mut patch) = (Speller::new(change, &names, manner)?, Patch::new(source));
        let mut body = flattened(source, span);
        if draft.is_weighted {
            body += &format!(" {}", speller.numbers.write(&Factor::ONE));
        }
        // Quoted terminals may touch their neighbours, but a name would run into them.
        let touches =
            |edge| source.occurrences_in(rule.span).iter().any(|o| !span.contains(o.span) && o.span.touches(edge));
        let [before, after] = [span.start(), span.end()].map(|edge| if touches(edge) { " " } else { "" });
        patch.replace(span, format!("{before}{}{after}", speller.variable(part)));
        patch.insert_below(rule.span.end(), &Layout::of(source).rule(&speller.variable(part), &[body]));
        Ok(patch)
    };
    let meant = Meaning::within(&source.grammar, draft.budget)?;
    let inlines_back = |reread: &Source| {
        let Some(part) = reread.find_variable(name).filter(|&part| inline::applies(&reread.grammar, part)) else {
            return Ok(false);
        };
        let mut undone = Change::new(reread, draft.budget).draft;
        inline::inline(&mut undone, part)?;
        Ok(Meaning::within(&undone.grammar()?, draft.budget)? == meant)
    };
    write::settle(source, draft.budget, write, inlines_back)
        .map_err(|failure| if matches!(failure, Failure::Invalid(_)) { not_whole() } else { failure })
}

fn not_whole() -> Failure {
    Failure::Invalid("select symbols of one alternative, with whole brackets, or whole alternatives of one rule".into())
}
