//! Files for a program that reads a count and then so many lines: two lists of symbols, then the rules. The start stands
//! on a line of its own, before the rules' count or after the rules.

use rustc_hash::FxHashSet;

use super::arrowless::{is_comment, push_start, rule};
use super::draft::Draft;
use crate::empty_word;
use crate::formats::cfg::tokens::Kind;

struct Lists<'a> {
    variables: FxHashSet<&'a str>,
    terminals: FxHashSet<&'a str>,
    start: Option<&'a str>,
    rule_count: usize,
    has_arrows: bool,
    /// The line of the first rule.
    first_rule: usize,
}

fn is_arrow(word: &str) -> bool {
    matches!(word, "->" | "→" | "::=" | "-->")
}

/// Takes a count and so many lines of one word, or one more or fewer by `error`.
fn list<'a>(lines: &mut &[&'a str], error: isize) -> Option<FxHashSet<&'a str>> {
    let (count, rest) = lines.split_first()?;
    let (items, rest) = rest.split_at_checked(count.parse::<usize>().ok()?.checked_add_signed(error)?)?;
    *lines = rest;
    items.iter().all(|item| !item.contains(char::is_whitespace)).then(|| items.iter().copied().collect())
}

fn lists<'a>(lines: &[&'a str], errors: (isize, isize)) -> Option<Lists<'a>> {
    let mut rest = lines;
    let (first, second) = (list(&mut rest, errors.0)?, list(&mut rest, errors.1)?);
    let start = rest.first().copied().filter(|line| line.parse::<usize>().is_err());
    let [count, rule, ..] = rest[usize::from(start.is_some())..] else { return None };
    let head = rule.split_whitespace().next().filter(|head| head.parse::<f64>().is_err())?;
    let (variables, terminals) = if second.contains(head) { (second, first) } else { (first, second) };
    let mut seconds = rest.iter().filter_map(|line| line.split_whitespace().nth(1));
    let has_arrows = seconds.any(|word| is_arrow(word) && !terminals.contains(word));
    let first_rule = lines.len() - rest.len() + usize::from(start.is_some()) + 1;
    (variables.contains(head) && start.is_none_or(|start| variables.contains(start))).then_some(Lists {
        variables,
        terminals,
        start,
        rule_count: count.parse().ok()?,
        has_arrows,
        first_rule,
    })
}

pub(super) fn mend(draft: &mut Draft<'_>) {
    let code = || draft.text_lines().filter(|line| !is_comment(line));
    if code().next().is_none_or(|first| first.parse::<usize>().is_err()) {
        return;
    }
    let lines: Vec<&str> = code().collect();
    // A count is off by one while a symbol is being added, or where a blank line was counted.
    let found = [(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1)].into_iter().find_map(|errors| lists(&lines, errors));
    let Some(Lists { variables, terminals, start, rule_count, has_arrows, first_rule }) = found else { return };
    let kind_of = |word: &str| match word {
        _ if terminals.contains(word) => Kind::Terminal,
        "|" => Kind::Bar,
        _ if variables.contains(word) || empty_word::is_spelling(word) => Kind::Word,
        // In neither list, so it is most likely misspelt. A name in brackets is a variable in any notation.
        _ => Kind::Bracketed,
    };
    let words_of = |line| str::split_whitespace(line).collect::<Vec<&str>>();
    let counted = &lines[first_rule..lines.len().min(first_rule.saturating_add(rule_count))];
    let is_last_start =
        |line: &str| start.is_none() && line.as_ptr() == lines[lines.len() - 1].as_ptr() && variables.contains(line);
    let is_rule = |words: &[&str]| !has_arrows || words.get(1).is_some_and(|word| is_arrow(word));
    // A rule that is written otherwise needs the ordinary lexer, and its errors.
    if !counted.iter().all(|line| is_last_start(line) || is_rule(&words_of(line))) {
        return;
    }
    draft.clear();
    let (mut seen, mut number) = (FxHashSet::default(), 0);
    for line in draft.text_lines() {
        let (words, at) = (words_of(line), number);
        number += usize::from(!is_comment(line));
        let is_counted = (first_rule..first_rule + counted.len()).contains(&at);
        // After the rules may come a derivation, which repeats them, or rules that were added without a new count.
        let is_added = || at >= first_rule && variables.contains(words[0]) && is_rule(&words) && !seen.contains(&words);
        if start.is_some_and(|start| start.as_ptr() == line.as_ptr())
            || (is_last_start(line) && (has_arrows || !is_counted))
        {
            push_start(draft, line);
        } else if !is_comment(line) && (is_counted || is_added()) {
            let mut tokens = rule(draft, &words, has_arrows, kind_of);
            tokens[0].kind = Kind::Word;
            draft.push_line(tokens);
            seen.insert(words);
        } else {
            draft.add_comment(draft.span_of(line));
        }
    }
    draft.assume(draft.span_of(lines[0]), |_| {
        let arrows = if has_arrows { "" } else { ", each a head and its body" };
        format!("The file is read as counted lists of its symbols, and then its rules{arrows}")
    });
}
