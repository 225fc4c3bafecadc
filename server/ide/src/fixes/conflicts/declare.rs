//! Writes declarations of precedence among those that a file has.

use std::collections::BTreeMap;

use cfg_lsp_grammar::{Budget, ProductionId, Symbol, Term};
use cfg_lsp_syntax::{Role, Source, Span, Spelling};

use super::operators;
use crate::Edit;
use crate::lines::Lines;
use crate::refactor::write::{self, Meaning, Patch, Quotes};
use crate::verbs::Failure;

const DIRECTIVES: [&str; 4] = ["%left", "%right", "%nonassoc", "%precedence"];

/// What is to be declared.
#[derive(Clone, Default)]
pub(super) struct Declarations {
    /// By the usual rank: a directive, and its symbols as they are written.
    pub(super) lines: BTreeMap<usize, (&'static str, Vec<String>)>,
    /// The symbol for each new `%prec`.
    pub(super) precs: BTreeMap<ProductionId, String>,
}

impl Declarations {
    /// A symbol keeps the first level that it is given.
    pub(super) fn add(&mut self, rank: usize, directive: &'static str, symbol: String) {
        if self.lines.values().all(|(_, symbols)| !symbols.contains(&symbol)) {
            self.lines.entry(rank).or_insert((directive, Vec::new())).1.push(symbol);
        }
    }

    /// The edits, once they are seen to leave the productions as they are.
    pub(super) fn edits(&self, source: &Source, budget: &Budget) -> Result<Vec<Edit>, Failure> {
        let mut patch = Patch::new(source);
        let existing = existing_lines(source);
        for (&rank, (directive, symbols)) in &self.lines {
            let (symbols, is_like) = (symbols.join(" "), |span: Span| source.text(span).starts_with(directive));
            let line = format!("{directive} {symbols}");
            let tighter = existing.iter().find(|(_, known)| known.map_or(rank <= operators::LOWEST + 1, |r| r > rank));
            match (existing.iter().find(|&&(span, known)| known == Some(rank) && is_like(span)), tighter) {
                (Some((same, _)), _) => patch.overwrite(Span::empty(same.end()), format!(" {symbols}")),
                (None, Some((tighter, _))) => patch.insert_above(tighter.start(), &line),
                (None, None) => match existing.last() {
                    Some((last, _)) => patch.insert_below(last.end(), &line),
                    None => patch.insert_above(end_of_declarations(source), &line),
                },
            }
        }
        for (&id, symbol) in &self.precs {
            patch.overwrite(Span::empty(place_for_prec(source, id)), format!(" %prec {symbol}"));
        }
        let meant = Meaning::within(&source.grammar, budget)?;
        write::settle(
            source,
            budget,
            |_| Ok(patch.clone()),
            |reread| Ok(Meaning::within(&reread.grammar, budget)? == meant),
        )
    }
}

/// A terminal as a directive takes it. A sign must be in quotes, even in a file whose rules have it bare.
pub(super) fn spelling(source: &Source, term: Term) -> String {
    let name = source.grammar.terminal_name(term);
    let used = source.occurrences.iter().find(|each| each.symbol == Symbol::Term(term) && each.role == Role::Body);
    let is_word = name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    match used.filter(|used| is_word || !matches!(used.spelling, Spelling::Bare | Spelling::Compact)) {
        Some(used) => source.text(used.span),
        None => Quotes::of(source).round(name),
    }
}

/// Each line of precedence, with the usual rank of its first operator that has one.
fn existing_lines(source: &Source) -> Vec<(Span, Option<usize>)> {
    let declares = |span: &Span| {
        let start: String =
            source.rope.byte_slice(span.range()).chars().take_while(|&c| c == '%' || c.is_alphabetic()).collect();
        DIRECTIVES.contains(&start.as_str())
    };
    let rank = |span: Span| {
        let mut terminals = source.occurrences_in(span).iter().filter_map(|each| each.symbol.as_term());
        terminals.find_map(|term| Some(operators::usual(source, term)?.rank))
    };
    source.directives.iter().copied().filter(declares).map(|span| (span, rank(span))).collect()
}

/// The `%%` above the first rule if there is one, else that rule.
fn end_of_declarations(source: &Source) -> usize {
    let (rope, first_rule) = (&source.rope, source.rules[0].span.start());
    let starts =
        (0..=rope.byte_to_line(first_rule)).rev().map(|line| source.spaces_after(rope.line_to_byte(line)).end());
    let is_text =
        |at: &usize| source.comments.iter().chain(&source.context.code).all(|span| !span.range().contains(at));
    starts.filter(|&at| rope.bytes_at(at).take(2).eq(*b"%%")).find(is_text).unwrap_or(first_rule)
}

/// After the last symbol if only an action or a weight follows it, else at the end.
fn place_for_prec(source: &Source, id: ProductionId) -> usize {
    let span = source.production_span(id);
    let weight = source.alternatives.iter().find(|each| each.span == span).and_then(|each| each.weight);
    let action = source.context.code.iter().copied().find(|code| code.end() == span.end());
    let end_of_symbols = source.occurrences_in(span).last().map(|last| last.span.end());
    let is_next = |&end: &usize| {
        weight
            .or(action)
            .is_some_and(|next| end <= next.start() && source.text(Span::new(end, next.start())).trim().is_empty())
    };
    end_of_symbols
        .filter(is_next)
        .or(weight.map(|weight| source.spaces_before(weight.start()).start()))
        .unwrap_or(span.end())
}
