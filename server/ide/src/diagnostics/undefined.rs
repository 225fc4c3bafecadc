//! Variables with no rule: each where it is used, or all at once if they are most of the file's words.

use cfg_lsp_grammar::{Symbol, Var};
use cfg_lsp_syntax::{Occurrence, Role, Spelling};
use rustc_hash::{FxHashMap, FxHashSet};

use super::sink::Sink;
use super::{Code, Subject};
use crate::{Analysis, display};

/// Of one undefined variable. More marks say nothing new.
const MOST_USES_MARKED: usize = 20;
/// Of a misspelt name with heads, in one file: about a millisecond's worth.
const MOST_COMPARISONS: usize = 200_000;
/// A suggestion is at most two slips away, and each takes one letter out and puts one in.
const MOST_LETTERS_CHANGED: u32 = 4;
/// Fewer undefined words are the slips or the unwritten rules of a small grammar, and get an error each.
const FEWEST_GROUPED: usize = 4;

pub(super) fn report(analysis: &Analysis, sink: &mut Sink<'_>) {
    let (source, grammar) = (&analysis.source, analysis.grammar());
    let mut is_missing: Vec<bool> = grammar.variables().map(|var| !grammar.is_defined(var)).collect();
    source.damaged.iter().for_each(|var| is_missing[var.index()] = false);
    if !is_missing.contains(&true) {
        return;
    }
    // Nearly all occurrences fail this test, so it is made with no branch on the kind of symbol.
    is_missing.resize(is_missing.len().max(grammar.terminal_count()), false);
    let is_use = |each: &&Occurrence| {
        let (is_variable, number) = match each.symbol {
            Symbol::Var(var) => (true, var.index()),
            Symbol::Term(term) => (false, term.index()),
        };
        is_variable & is_missing[number]
    };
    let uses = source.occurrences.iter().filter(is_use).filter(|each| each.role != Role::Broken);
    let mut uses: Vec<(Var, &Occurrence)> = uses.filter_map(|each| Some((each.symbol.as_var()?, each))).collect();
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
        new(message).about(Subject::UndefinedWords)
    });
    true
}

/// A bit for each letter that a name has an odd number of, in either case. It rules most heads out in one step.
fn odd_letters(name: &str) -> u32 {
    // A character beyond ASCII counts by its first byte.
    name.bytes().fold(0, |letters, byte| letters ^ u32::from(byte & 0xc0 != 0x80) << (byte % 32))
}

fn report_each(analysis: &Analysis, uses: &[(Var, &Occurrence)], sink: &mut Sink<'_>) {
    let (source, grammar) = (&analysis.source, analysis.grammar());
    let heads = grammar.heads().chain(source.damaged.iter().copied()).map(|head| grammar.name(head));
    let heads: Vec<(u32, &str)> = heads.map(|head| (odd_letters(head), head)).collect();
    let mut seen: FxHashMap<Var, (usize, Option<Var>)> = FxHashMap::default();
    let mut searches_left = (MOST_COMPARISONS / grammar.variable_count()).max(2);
    for &(var, occurrence) in uses {
        let name = grammar.name(var);
        let (count, meant) = seen.entry(var).or_insert_with(|| {
            searches_left = searches_left.saturating_sub(1);
            let letters = odd_letters(name);
            let similar = heads.iter().filter(|(other, _)| (other ^ letters).count_ones() <= MOST_LETTERS_CHANGED);
            let closest = || display::closest(name, similar.map(|&(_, head)| head));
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
            None if !source.context.edits.rewrites_rules => {
                let can_declare = is_in_body && source.context.edits.declares_precedence;
                let advice = if can_declare {
                    format!("; if it is a token, declare it with `%token {name}`")
                } else {
                    String::new()
                };
                new(format!("`{name}` has no rule{advice}")).about(Subject::Variable(var))
            }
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

#[cfg(test)]
mod tests {
    use crate::diagnostics::Code;
    use crate::{Settings, fixture};

    fn messages(text: &str) -> Vec<String> {
        let found = fixture::analysis(text).diagnostics(&Settings::default());
        found.into_iter().filter(|each| each.code == Code::Undefined).map(|each| each.message).collect()
    }

    #[test]
    fn tags_with_no_lexicon_are_one_finding_but_slips_are_one_each() {
        let tags = "S -> NP VBZ | NP ',' S\nNP -> DT JJ NN | NNS | DT NN";
        assert!(matches!(&messages(tags)[..], [only] if only.starts_with("5 words have no rule: `VBZ`, `DT`, `JJ`")));
        assert_eq!(messages(&format!("# cfg-lsp: undefined=terminal\n{tags}")), [""; 0]);
        let slips = messages("Start -> Nuon Verb | Strat\nNoun -> 'it'\nVerb -> 'is' noun");
        assert_eq!(slips.iter().filter(|message| message.contains("did you mean")).count(), 3, "{slips:?}");
    }
}
