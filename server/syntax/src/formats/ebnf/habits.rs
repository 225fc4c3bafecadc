//! What neither standard has, but many authors write.

use rustc_hash::FxHashSet;

use crate::empty_word::{self, Doubt};
use crate::formats::shared::{Kind, Node, Outline, Remark, Terminal, Token, span_of};

const DASH: Remark = Remark::Exact("As a difference this would except nothing, so it is read as a range of characters");
const ELLIPSIS: Remark = Remark::Exact("The dots are read as the characters between their neighbours");
const EMPTY: Remark = Remark::Exact("This word heads no rule, so it is read as the empty word");
const WORD_AS_CLASS: Remark =
    Remark::Exact("No rule has this name, so it is read as a class of characters, not as an option");
const CAPITALS: Remark = Remark::Exact("This word in capitals heads no rule, so it is read as a terminal");

/// Where other brackets are options or repetitions, `[sign]` may be an option whose rule is missing.
pub(super) fn note_words_read_as_classes(text: &str, tokens: &[Token], outline: &mut Outline) {
    let is_word = |token: &&Token| {
        let inside = token.text(text).strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or_default();
        let is_part = |part: &str| part.len() > 2 && part.chars().all(char::is_alphabetic);
        matches!(token.kind, Kind::Terminal(Terminal::Class(_))) && inside.split('-').all(is_part)
    };
    if tokens.iter().any(|token| matches!(token.kind, Kind::Open('[' | '{'))) {
        outline.notes.extend(tokens.iter().filter(is_word).map(|token| (token.span, WORD_AS_CLASS)));
    }
}

/// `ε`, and `epsilon` or `empty` as a whole alternative, unless they head a rule.
pub(super) fn read_empty_words(text: &str, tokens: &mut [Token], outline: &mut Outline) {
    let name = |token: &Token| token.text(text).trim_matches(['<', '>']);
    let heads: FxHashSet<&str> =
        tokens.windows(2).filter(|pair| pair[1].kind == Kind::Arrow).map(|pair| name(&pair[0])).collect();
    for at in 1..tokens.len() {
        let word = name(&tokens[at]);
        if tokens[at].kind != Kind::Name || heads.contains(word) {
            continue;
        }
        let is_guess = empty_word::doubt(word) == Some(Doubt::Likely);
        let is_named = is_guess || empty_word::is_spelling(word);
        if empty_word::is_sign(word) || (is_named && are_whole_alternatives(tokens, at, at)) {
            outline.notes.extend(is_guess.then_some((tokens[at].span, EMPTY)));
            tokens[at].kind = Kind::text(&[]);
        }
    }
}

/// Whether no symbol stands directly before `first` or after `last`.
fn are_whole_alternatives(tokens: &[Token], first: usize, last: usize) -> bool {
    let is_end = |next: &Token| {
        matches!(next.kind, Kind::Bar | Kind::Close(_) | Kind::Sign(';' | '.'))
            || tokens.get(last + 2).is_some_and(|after| after.kind == Kind::Arrow)
    };
    tokens[..first].last().is_none_or(|before| matches!(before.kind, Kind::Arrow | Kind::Bar | Kind::Open(_)))
        && tokens.get(last + 1).is_none_or(is_end)
}

/// Among heads in lower case, `NUMBER` is left to a lexer. Where some such words have rules, only `EOF` is.
pub(super) fn read_capitals_as_tokens(text: &str, outline: &mut Outline) {
    let heads: FxHashSet<&str> = outline.rules.iter().map(|rule| &text[rule.head.range()]).collect();
    let lower = heads.iter().filter(|head| head.starts_with(char::is_lowercase)).count();
    let leaves_all = lower * 2 > heads.len() && !heads.iter().any(|head| is_in_capitals(head));
    let is_token = if leaves_all { is_in_capitals } else { |word: &str| word == "EOF" };
    outline.conventions.is_implicit_token = is_token;
    for item in outline.rules.iter().flat_map(|rule| rule.items()) {
        item.for_each_leaf(&mut |node, span| {
            let word = &text[span.range()];
            let is_guessed = matches!(node, Node::Name) && is_token(word) && !heads.contains(word);
            outline.notes.extend(is_guessed.then_some((span, CAPITALS)));
        });
    }
}

fn is_in_capitals(word: &str) -> bool {
    word.len() > 1 && word.starts_with(char::is_uppercase) && !word.contains(char::is_lowercase)
}

/// The three tokens of `'a' - 'z'`.
pub(super) fn read_dash_as_range(tokens: &mut [Token], outline: &mut Outline) {
    join_as_range(tokens, DASH, outline);
}

/// The dots at `at`, in `'0' | '1' | ... | '9'`.
pub(super) fn read_ellipsis_as_range(body: &mut [Token], at: usize, outline: &mut Outline) {
    let is_between_bars =
        at >= 2 && at + 2 < body.len() && body[at - 1].kind == Kind::Bar && body[at + 1].kind == Kind::Bar;
    if is_between_bars && are_whole_alternatives(body, at - 2, at + 2) {
        join_as_range(&mut body[at - 2..=at + 2], ELLIPSIS, outline);
    }
}

/// Turns the tokens into one class, if the first and the last are characters in rising order.
fn join_as_range(tokens: &mut [Token], remark: Remark, outline: &mut Outline) {
    let character = |token: &Token| match &token.kind {
        Kind::Terminal(Terminal::Text(text)) => text.parse::<char>().ok().map(u32::from),
        _ => None,
    };
    let last = tokens.len() - 1;
    if let Some(range) = character(&tokens[0]).zip(character(&tokens[last])).filter(|(first, last)| first < last) {
        let span = span_of(tokens);
        tokens.iter_mut().for_each(|token| (token.kind, token.span) = (Kind::Skipped, span));
        tokens[last].kind = Kind::class(&[range], false);
        outline.notes.push((span, remark));
    }
}
