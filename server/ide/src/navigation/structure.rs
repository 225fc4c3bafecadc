//! The shape of a file: its outline, folds and nested selections.

use cfg_lsp_grammar::Var;
use cfg_lsp_syntax::{Rule, Span};

use crate::{Analysis, display};

/// A variable in an outline or a list of symbols.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Entry {
    pub name: String,
    pub detail: String,
    /// A run of the variable's rules.
    pub span: Span,
    pub name_span: Span,
}

impl Entry {
    fn of_run(analysis: &Analysis, run: &[Rule]) -> Self {
        Self {
            span: run[0].span.cover(run[run.len() - 1].span),
            name_span: run[0].head_span,
            ..Self::of(analysis, run[0].head)
        }
    }

    /// The entry for a variable's first rule, or its first use if it has none.
    pub fn of(analysis: &Analysis, var: Var) -> Self {
        let name_span = analysis.source.definition(var);
        let rule = analysis.source.rule_at(name_span.start()).filter(|rule| rule.head_span == name_span);
        Self {
            name: analysis.grammar().name(var).into(),
            detail: detail(analysis, var),
            span: rule.map_or(name_span, |rule| rule.span),
            name_span,
        }
    }
}

pub(super) fn detail(analysis: &Analysis, var: Var) -> String {
    let expansive = if analysis.facts.is_expansive(var) { ", expansive" } else { "" };
    display::plural(analysis.grammar().productions_of(var).len(), "production") + expansive
}

fn runs(analysis: &Analysis) -> impl Iterator<Item = &[Rule]> {
    analysis.source.rules.chunk_by(|first, second| first.head == second.head)
}

/// One entry for each run of rules with the same head.
pub fn outline(analysis: &Analysis) -> Vec<Entry> {
    runs(analysis).map(|run| Entry::of_run(analysis, run)).collect()
}

/// Whether `name` holds the letters of `query` in order, in any case.
pub fn matches_query(name: &str, query: &str) -> bool {
    let mut letters = name.chars().flat_map(char::to_lowercase);
    query.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|letter| letter == wanted))
}

/// Lines that fold, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Fold {
    pub first_line: usize,
    pub last_line: usize,
    pub is_comment: bool,
}

/// Runs of one head's rules, and blocks of comments.
pub fn folds(analysis: &Analysis) -> Vec<Fold> {
    let source = &analysis.source;
    let fold = |span: Span, is_comment| Fold {
        first_line: source.rope.byte_to_line(span.start()),
        last_line: source.rope.byte_to_line(span.end()),
        is_comment,
    };
    let mut folds: Vec<Fold> = Vec::new();
    for comment in
        source.comments.iter().filter(|comment| source.rule_at(comment.start()).is_none()).map(|&span| fold(span, true))
    {
        match folds.last_mut() {
            Some(block) if block.last_line + 1 >= comment.first_line => block.last_line = comment.last_line,
            _ => folds.push(comment),
        }
    }
    folds.extend(runs(analysis).map(|run| fold(run[0].span.cover(run[run.len() - 1].span), false)));
    folds.retain(|fold| fold.first_line < fold.last_line);
    folds.sort();
    folds
}

/// Ever larger spans round `offset`: symbol, EBNF constructs, alternative, body, rule, run of rules, file.
pub fn selections(analysis: &Analysis, offset: usize) -> Vec<Span> {
    let (source, grammar) = (&analysis.source, analysis.grammar());
    let mut spans = vec![Span::new(0, source.rope.len_bytes())];
    spans.extend(source.occurrence_at(offset).map(|occurrence| occurrence.span));
    spans.extend(
        grammar.variables().filter(|&var| grammar.helper(var).is_some()).map(|helper| source.definition(helper)),
    );
    if let Some(rule) = source.rule_at(offset) {
        let alternatives = &source.alternatives[rule.alternatives.clone()];
        spans.extend(alternatives.iter().map(|alternative| alternative.span));
        spans.extend([alternatives[0].span.cover(alternatives[alternatives.len() - 1].span), rule.span]);
        spans.extend(runs(analysis).map(|run| run[0].span.cover(run[run.len() - 1].span)));
    }
    spans.extend(&source.comments);
    spans.retain(|span| span.touches(offset) && !span.is_empty());
    spans.sort_by_key(|span| span.range().len());
    // Two spans can both touch a cursor between them without one holding the other.
    spans.dedup_by(|larger, smaller| larger == smaller || !larger.contains(*smaller));
    spans
}
