//! The answer for people.

use cfg_lsp_grammar::compare::{self, AcceptedBy, Findings};
use cfg_lsp_grammar::words::{LONGEST_WORD, Letters};
use cfg_lsp_grammar::{Grammar, Stop, Term};

use super::contest::Contest;
use super::{Comparison, Verdict};
use crate::asking::spelling;
use crate::show::display::{self, plural, thousands};
use crate::show::trees;
use crate::show::word::Word;
use crate::trial::Rejection;
use crate::verbs::ambiguous::text::set_off;

/// More would hide the word below them. The JSON has all.
const MOST_TERMINALS: usize = 12;
/// A file's line is cut after so many terminals of its word.
const LONGEST_WORD_IN_A_LINE: usize = 30;

pub(super) fn in_full(contest: &Contest, answer: &Comparison, stop: Option<Stop>) -> String {
    let (findings, mut paragraphs) = (contest.findings(), Vec::new());
    let own = contest.own_terminals();
    if own.iter().any(|terminals| !terminals.is_empty()) {
        let sides = (0..2).filter(|&side| !own[side].is_empty());
        let lines = sides
            .map(|side| format!("\n  Only {} has {}", contest.names[side], listed(contest.plain(side), &own[side])));
        paragraphs.push(format!("The terminals differ.{}", lines.collect::<String>()));
    }
    match (answer.verdict, findings.proof) {
        (Verdict::Equivalent, Some(proof)) => {
            let counts =
                findings.count_proof.map(|proof| format!("\nEach word has as many trees in both: {}.", proof.reason()));
            paragraphs.push(format!("The grammars are equivalent: {}.{}", proof.reason(), counts.unwrap_or_default()));
        }
        (Verdict::Different, _) => {
            paragraphs.push("The grammars are different.".into());
            paragraphs.extend(findings.differences.iter().map(|found| difference(contest, found, &findings)));
            paragraphs.extend(other_way(contest, &findings));
            paragraphs.extend(findings.differences.iter().flat_map(|found| drawings(contest, found)));
        }
        _ => paragraphs.push(unknown(contest, &findings, stop)),
    }
    if !answer.notes.is_empty() {
        paragraphs.push(answer.notes.iter().map(|note| format!("Note: {note}.\n")).collect());
    }
    paragraphs.iter().map(|paragraph| paragraph.trim_end()).collect::<Vec<_>>().join("\n\n")
}

/// What follows the verdict in a file's line.
pub(super) fn in_brief(contest: &Contest, answer: &Comparison) -> String {
    let findings = contest.findings();
    let mut line = match (findings.differences.first(), answer.proof, answer.up_to_length) {
        (Some(found), ..) => {
            let shown = &found.word[..found.word.len().min(LONGEST_WORD_IN_A_LINE)];
            let word =
                display::word(contest.plain(0), shown) + if shown.len() < found.word.len() { " …" } else { "" };
            match found.accepted_by {
                AcceptedBy::Left => format!("lacks  {word}"),
                AcceptedBy::Right => format!("adds   {word}"),
                AcceptedBy::Both => {
                    let [left, right] = found.parses.each_ref().map(|parse| spelling::trees(&parse.trees));
                    format!("has {right} instead of {left} for  {word}")
                }
            }
        }
        (_, Some(proof), _) => format!("by {proof}"),
        _ if findings.proof.is_some() => "the same words as read".into(),
        (.., Some(length)) => format!("the same words up to length {}", thousands(length)),
        _ => "not reached".into(),
    };
    if !answer.terminals.only_left.is_empty() || !answer.terminals.only_right.is_empty() {
        line += "  (the terminals differ)";
    }
    line
}

fn listed(grammar: &Grammar, terminals: &[Term]) -> String {
    let (shown, others) = terminals.split_at(terminals.len().min(MOST_TERMINALS));
    let names: Vec<String> = shown.iter().map(|&term| display::terminal_among_signs(grammar, term)).collect();
    names.join(" ") + &if others.is_empty() { String::new() } else { format!(" and {}", plural(others.len(), "other")) }
}

fn letter(contest: &Contest) -> &'static str {
    if contest.plain(0).describes_characters() { "character" } else { "terminal" }
}

fn difference(contest: &Contest, found: &compare::Difference, findings: &Findings) -> String {
    let (length, [left, right]) = (found.word.len(), &contest.names);
    let side = usize::from(found.accepted_by == AcceptedBy::Right);
    let rank = if found.is_shortest {
        "a shortest one"
    } else if length <= findings.counts_agree_below {
        "almost surely a shortest one"
    } else {
        "perhaps not a shortest one"
    };
    let (size, word) = (plural(length, letter(contest)), set_off(contest.plain(side), &found.word));
    if found.accepted_by == AcceptedBy::Both {
        let [in_left, in_right] = found.parses.each_ref().map(|parse| spelling::trees(&parse.trees));
        return format!("This word of {size}, {rank}, has {in_left} in {left} and {in_right} in {right}:\n\n{word}");
    }
    let (accepting, rejecting) = (&contest.names[side], &contest.names[1 - side]);
    format!(
        "Only {accepting} has this word of {size}, {rank}:\n\n{word}\n\nIn {rejecting}, {}",
        failure(contest, found, 1 - side)
    )
}

fn failure(contest: &Contest, found: &compare::Difference, side: usize) -> String {
    let plain = contest.plain(side);
    let word = Word::of_letters(Letters::of(plain), spelling::names(plain, &found.word));
    let rejection = Rejection::new(&contest.grammars[side], &word, &found.parses[side]);
    match rejection.expected.as_str() {
        "" => rejection.sentence(),
        expected => format!("{}\nWhat can come there: {expected}.", rejection.sentence()),
    }
}

fn inclusion(contest: &Contest, findings: &Findings) -> Option<String> {
    let names = &contest.names;
    findings
        .subset
        .map(|side| format!("It is proved that every word of {} is one of {}.", names[side], names[1 - side]))
}

/// How far the search went, where only one grammar is known to have a word of its own.
fn other_way(contest: &Contest, findings: &Findings) -> Option<String> {
    if findings.subset.is_some() {
        return inclusion(contest, findings);
    }
    let has = |kind| findings.differences.iter().any(|found| found.accepted_by == kind);
    let side = match (has(AcceptedBy::Left), has(AcceptedBy::Right)) {
        (true, false) => 1,
        (false, true) => 0,
        _ => return None,
    };
    let length = thousands(findings.included_below[side].min(LONGEST_WORD + 1).checked_sub(1)?);
    Some(format!("No word was found that only {} has, and there is none up to length {length}.", contest.names[side]))
}

fn drawings(contest: &Contest, found: &compare::Difference) -> impl Iterator<Item = String> {
    (0..2).filter_map(move |side| {
        let (tree, word) = (found.parses[side].derivations.first()?, display::word(contest.plain(side), &found.word));
        let which = if found.word.len() > LONGEST_WORD_IN_A_LINE { "the word".into() } else { format!(" {word} ") };
        Some(format!("A tree of {which} in {}:\n\n{}", contest.names[side], trees::text(&contest.grammars[side], tree)))
    })
}

fn unknown(contest: &Contest, findings: &Findings, stop: Option<Stop>) -> String {
    let mut lines = vec![match stop {
        _ if contest.own_terminals().iter().any(|own| !own.is_empty()) => {
            "So the grammars are not equivalent, but no word that shows it was found: it is too long, or takes more time.".into()
        }
        Some(stop) => {
            format!("It is unknown whether the grammars are equivalent: no proof and no word was found before {stop}.")
        }
        None => "It is unknown whether the files are equivalent, as one was not read exactly.".into(),
    }];
    match (findings.proof, findings.agree_below().checked_sub(1)) {
        (Some(proof), _) => lines.push(format!("As read, they have the same words: {}.", proof.reason())),
        (_, Some(length)) => lines.push(format!("They have the same words up to length {}.", thousands(length))),
        _ => {}
    }
    lines.extend(inclusion(contest, findings));
    if findings.counts_agree_below > if contest.counts { 0 } else { findings.agree_below() } {
        let length = thousands(findings.counts_agree_below - 1);
        lines.push(format!("Up to length {length}, each word almost surely has as many trees in both."));
    }
    if findings.words_tried > 0 {
        lines.push(format!("They agree on {} made to try out their rules.", plural(findings.words_tried, "word")));
    }
    lines.join("\n")
}
