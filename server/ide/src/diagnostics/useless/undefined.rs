//! Variables with no rule: each where it is used, or all at once if they are most of the file's words.

use cfg_lsp_grammar::Var;
use cfg_lsp_syntax::{Occurrence, Role, Spelling};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostics::sink::Sink;
use crate::diagnostics::{Code, Subject};
use crate::{Analysis, display};

/// Of one undefined variable. More marks say nothing new.
const MOST_USES_MARKED: usize = 20;
/// Of a misspelt name with heads, in one file: about a millisecond's worth.
const MOST_COMPARISONS: usize = 200_000;
/// Fewer undefined words are the slips or the unwritten rules of a small grammar, and get an error each.
const FEWEST_GROUPED: usize = 4;

pub(in crate::diagnostics) fn report(analysis: &Analysis, sink: &mut Sink<'_>) {
    let (source, grammar) = (&analysis.source, analysis.grammar());
    let mut is_missing: Vec<bool> = grammar.variables().map(|var| !grammar.is_defined(var)).collect();
    source.damaged.iter().for_each(|var| is_missing[var.index()] = false);
    if !is_missing.contains(&true) {
        return;
    }
    let missing = |occurrence: &Occurrence| occurrence.symbol.as_var().filter(|var| is_missing[var.index()]);
    let uses = source.occurrences.iter().filter(|each| each.role != Role::Broken);
    let mut uses: Vec<(Var, &Occurrence)> = uses.filter_map(|each| Some((missing(each)?, each))).collect();
    let is_word = |&(_, each): &(Var, &Occurrence)| {
        each.role == Role::Body && each.spelling == Spelling::Bare && sink.config.shows(Code::Undefined, each.span)
    };
    let (words, others): (Vec<_>, Vec<_>) = uses.iter().copied().partition(is_word);
    if report_together(analysis, &words, sink) {
        uses = others;
    }
    report_each(analysis, &uses, sink);
}

/// Returns whether the words are so many that they were reported as one.
fn report_together(analysis: &Analysis, words: &[(Var, &Occurrence)], sink: &mut Sink<'_>) -> bool {
    const MOST_NAMED: usize = 5;
    let grammar = analysis.grammar();
    let mut seen = FxHashSet::default();
    let distinct: Vec<Var> = words.iter().map(|&(var, _)| var).filter(|&var| seen.insert(var)).collect();
    let all_uses = || grammar.productions().map(|production| production.children().count()).sum::<usize>();
    let heads = grammar.heads().count();
    // A large grammar may have fewer tags than heads, and still use them more.
    let are_most = distinct.len() > heads
        || (distinct.len() >= 2 * FEWEST_GROUPED && words.len() * 2 > heads && words.len() * 2 > all_uses());
    if distinct.len() < FEWEST_GROUPED || !are_most {
        return false;
    }
    sink.report(Code::Undefined, words[0].1.span, |new| {
        let named: Vec<String> = distinct.iter().take(MOST_NAMED).map(|&var| format!("`{}`", grammar.name(var))).collect();
        let rest = if distinct.len() > MOST_NAMED { ", …" } else { "" };
        let message = format!(
            "{} words have no rule: {}{rest}. If they are terminals, say so with the comment `cfg-lsp: undefined=terminal` \
            or the flag `--undefined terminal`",
            display::thousands(distinct.len()),
            named.join(", ")
        );
        new(message).about(Subject::Variable(distinct[0]))
    });
    true
}

fn report_each(analysis: &Analysis, uses: &[(Var, &Occurrence)], sink: &mut Sink<'_>) {
    let (source, grammar) = (&analysis.source, analysis.grammar());
    let heads: Vec<&str> =
        grammar.heads().chain(source.damaged.iter().copied()).map(|head| grammar.name(head)).collect();
    let mut seen: FxHashMap<Var, (usize, Option<Var>)> = FxHashMap::default();
    let mut searches_left = (MOST_COMPARISONS / grammar.variable_count()).max(2);
    for &(var, occurrence) in uses {
        let name = grammar.name(var);
        let (count, meant) = seen.entry(var).or_insert_with(|| {
            searches_left = searches_left.saturating_sub(1);
            let closest = || display::closest(name, heads.iter().copied());
            (0, (searches_left > 0).then(|| grammar.find_variable(closest()?)).flatten())
        });
        *count += 1;
        if *count > MOST_USES_MARKED {
            continue;
        }
        let is_in_body = occurrence.role == Role::Body;
        sink.report(Code::Undefined, occurrence.span, |new| match *meant {
            Some(meant) => new(format!("`{name}` has no rule; did you mean `{}`?", grammar.name(meant)))
                .about(Subject::Misspelt { written: var, meant }),
            None if is_in_body && !name.starts_with(char::is_uppercase) && !source.style.brackets_variables => {
                new(format!("`{name}` has no rule; if it is a terminal, quote it")).about(Subject::Variable(var))
            }
            None if is_in_body
                && !source.style.quotes_terminals
                && occurrence.spelling == Spelling::Bare
                && name.len() > 1 =>
            {
                new(format!("`{name}` has no rule; if it is a terminal, declare it with `%token {name}`"))
                    .about(Subject::Variable(var))
            }
            None => new(format!("`{name}` has no rule")).about(Subject::Variable(var)),
        });
    }
}
