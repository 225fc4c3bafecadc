//! Rules with no arrow: on each line a head and its body, perhaps with a weight. Symbols are split at spaces alone.
//!
//! Settings look the same, so the lines must hang together as only a grammar's do.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::Draft;
use super::numbers::weight_at;
use crate::formats::cfg::layout::head_and_arrow;
use crate::formats::cfg::tokens::{Kind, Token, is_numeral};
use crate::{Span, empty_word};

pub(super) fn is_comment(line: &str) -> bool {
    (line.len() > 1 && line.starts_with('#')) || line.starts_with("// ")
}

/// The tokens of a rule, from its words. If it has an arrow, that is the second.
pub(super) fn rule(
    draft: &mut Draft<'_>,
    words: &[&str],
    has_arrow: bool,
    kind_of: impl Fn(&str) -> Kind,
) -> Vec<Token> {
    let mut tokens = Vec::with_capacity(words.len() + 2);
    for (at, &word) in words.iter().enumerate() {
        let (kind, name) = match word {
            _ if at == 1 && has_arrow => (Kind::Arrow, word),
            ".EMPTY" => (Kind::Keyword, "%empty"),
            _ => (kind_of(word), word),
        };
        tokens.push(draft.token(draft.span_of(word), kind, name));
    }
    if !has_arrow {
        tokens.insert(1, draft.token(Span::empty(tokens[0].span.end()), Kind::Arrow, ""));
    }
    tokens
}

/// Adds a line that names the start by that name alone.
pub(super) fn push_start(draft: &mut Draft<'_>, name: &str) {
    let span = draft.span_of(name);
    let line =
        vec![draft.token(Span::empty(span.start()), Kind::Directive, "start"), draft.token(span, Kind::Word, name)];
    draft.push_line(line);
}

pub(super) fn mend(draft: &mut Draft<'_>) {
    // `assign := value` is a rule of `assign` here, so a few lines may look as if they had an arrow.
    let with_arrows = draft.lines.iter().filter(|line| head_and_arrow(line, None).is_some()).count();
    let has_arrow = |line: &Vec<Token>| line.get(1).is_some_and(|second| second.kind == Kind::Arrow);
    if draft.dialect.is_grammar || with_arrows * 4 > draft.lines.len() || draft.lines.iter().any(has_arrow) {
        return;
    }
    // The files of Waterloo's compiler course have parts, of which `.CFG` is the first.
    let is_marked = draft.text_lines().find(|line| !is_comment(line)) == Some(".CFG");
    let lines = draft.text_lines().filter(|line| !is_comment(line)).skip(usize::from(is_marked));
    let lines = lines.take_while(|line| !(is_marked && line.starts_with('.')));
    let mut lines: Vec<Vec<&str>> = lines.map(|line| line.split_whitespace().collect()).collect();
    let is_weighted = lines.iter().all(|words| words.len() > 1 && is_numeral(words[0]));
    if is_weighted {
        lines
            .iter_mut()
            .for_each(|words| words.truncate(2 + words[2..].iter().take_while(|word| !word.starts_with('#')).count()));
    }
    let ends_weighted = |words: &Vec<&str>| words.len() > 1 && is_numeral(words[words.len() - 1]);
    let is_weight_last = !is_weighted
        && lines.iter().all(ends_weighted)
        && lines.iter().any(|words| words[words.len() - 1].contains('.'));
    let rules: Vec<&[&str]> =
        lines.iter().map(|words| &words[usize::from(is_weighted)..words.len() - usize::from(is_weight_last)]).collect();
    let heads: FxHashSet<&str> = rules.iter().map(|words| words[0]).collect();
    if rules.is_empty() || !(is_marked || hang_together(&rules, is_weighted || is_weight_last)) {
        return;
    }
    draft.clear();
    let mut lines = lines.iter().zip(&rules).peekable();
    for line in draft.text_lines() {
        let Some((words, symbols)) = lines.next_if(|(words, _)| words[0].as_ptr() == line.as_ptr()) else {
            draft.add_comment(draft.span_of(line));
            continue;
        };
        let is_name = |word: &str| heads.contains(word) || empty_word::is_spelling(word);
        let kind_of = |word: &str| if is_name(word) { Kind::Word } else { Kind::Terminal };
        let mut tokens = rule(draft, symbols, false, kind_of);
        if is_weighted || is_weight_last {
            let weight = words[if is_weighted { 0 } else { words.len() - 1 }];
            draft.add_comment(draft.span_of(weight));
            tokens.push(weight_at(draft, tokens[tokens.len() - 1].span.end(), weight));
        }
        draft.push_line(tokens);
    }
    let first = draft.span_of(rules[0][0]);
    draft.assume(first, |_| match is_weighted {
        true => "Each line is read as a weight, a head and its body".into(),
        false if is_weight_last => "Each line is read as a head, its body and a weight".into(),
        false => "Each line is read as a head and its body, with no arrow between them".into(),
    });
}

/// Whether the first head leads to nearly all the others, and they are not so few and flat as to do so by chance.
fn hang_together(rules: &[&[&str]], is_weighted: bool) -> bool {
    let mut bodies: FxHashMap<&str, Vec<&[&str]>> = FxHashMap::default();
    rules.iter().for_each(|words| bodies.entry(words[0]).or_default().push(&words[1..]));
    let (mut reached, mut pending) = (FxHashSet::default(), vec![rules[0][0]]);
    while let Some(head) = pending.pop() {
        if let Some(own) = bodies.get(head).filter(|_| reached.insert(head)) {
            pending.extend(own.iter().copied().flatten());
        }
    }
    let is_name = |head: &&str| head.starts_with(|c: char| c.is_alphabetic() || c == '<');
    let has_choice = bodies.len() < rules.len();
    let is_recursive = |words: &&[&str]| words.len() > 2 && words[1..].contains(&words[0]);
    let has_end = rules.iter().any(|words| words[1..].iter().all(|word| !bodies.contains_key(word)));
    let (heads, lost) = (bodies.len(), bodies.len() - reached.len());
    let is_connected = match is_weighted {
        true => reached.len() >= 3 && lost <= reached.len(),
        // One head may be half typed.
        false => lost <= heads / 5 && (reached.len() >= 4 || (heads >= 2 && rules.iter().any(is_recursive))),
    };
    bodies.keys().filter(|head| is_name(head)).count() * 2 > heads && has_choice && has_end && is_connected
}
