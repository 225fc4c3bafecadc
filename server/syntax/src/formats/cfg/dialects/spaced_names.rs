//! ISO EBNF's names of several words, as in `word list = one word, { one word } ;`.

use rustc_hash::FxHashSet;

use super::draft::Draft;
use crate::formats::cfg::tokens::{Kind, Token, span_of};

/// No name is longer, and the search for the longest takes time quadratic in this.
const MOST_WORDS: usize = 8;

fn leading_words(tokens: &[Token]) -> usize {
    tokens.iter().take(MOST_WORDS).take_while(|token| token.kind == Kind::Word).count()
}

fn name_of(words: &[Token], draft: &Draft<'_>) -> String {
    words.iter().map(|word| draft.names.text(word.name)).collect::<Vec<_>>().join(" ")
}

pub(super) fn mend(draft: &mut Draft<'_>) {
    let head_length = |line: &[Token]| {
        let length = leading_words(line);
        (length > 0 && matches!(draft.names.text(line.get(length)?.name), "=" | "::=")).then_some(length)
    };
    let heads: Vec<&[Token]> = draft.lines.iter().filter_map(|line| Some(&line[..head_length(line)?])).collect();
    let Some(first) = heads.iter().find(|head| head.len() > 1).map(|head| span_of(head)) else { return };
    let endings = draft.lines.iter().filter(|line| matches!(line[line.len() - 1].kind, Kind::Sign(';' | '.'))).count();
    if endings * 3 < heads.len() * 2 {
        return;
    }
    let names: FxHashSet<String> = heads.iter().map(|head| name_of(head, draft)).collect();
    // Where commas stand between symbols, words that have none between them are one name, defined or not.
    let has_commas = draft.lines.iter().flatten().any(|token| token.kind == Kind::Sign(','));
    let (mut lines, mut is_used) = (Vec::new(), false);
    for line in &draft.lines {
        let (mut lengths, mut at) = (Vec::new(), 0);
        while at < line.len() {
            let words = leading_words(&line[at..]);
            let known = (1..=words).rev().find(|&length| names.contains(&name_of(&line[at..at + length], draft)));
            is_used |= at > 0 && known.is_some_and(|length| length > 1 || (has_commas && length == words));
            lengths.push(if has_commas { words } else { known.unwrap_or(1) }.max(1));
            at += lengths[lengths.len() - 1];
        }
        lines.push(lengths);
    }
    if !is_used {
        return;
    }
    for (line, lengths) in lines.into_iter().enumerate() {
        let old = draft.lines[line].clone();
        let mut rest = &old[..];
        let mut join = |length| {
            let words;
            (words, rest) = rest.split_at(length);
            if length == 1 { words[0] } else { draft.token(span_of(words), Kind::Word, &name_of(words, draft)) }
        };
        let new: Vec<Token> = lengths.into_iter().map(&mut join).collect();
        draft.splice(line, 0..old.len(), new);
    }
    draft.assume(first, |name| format!("Words in a row, like `{name}`, are read as one name"));
}
