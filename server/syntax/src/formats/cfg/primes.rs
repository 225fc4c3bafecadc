//! Mends the one thing that the lexer cannot know: `A'B'` is two primed variables if `A'` and `B'` are heads.

use ropey::Rope;
use rustc_hash::FxHashSet;

use crate::Span;
use crate::formats::cfg::names::Names;
use crate::formats::cfg::tokens::{Kind, Token};

fn is_suspect(pair: &[Token]) -> bool {
    pair[1].kind == Kind::Quoted && pair[0].kind == Kind::Word && pair[0].abuts(pair[1])
}

/// The heads with a prime, each without its last.
fn stems<'n>(tokens: &[Token], names: &'n Names) -> impl Iterator<Item = &'n str> {
    let heads =
        tokens.windows(2).filter(|pair| pair[0].starts_line && pair[0].kind == Kind::Word && pair[1].can_be_arrow());
    heads.filter_map(|pair| names.text(pair[0].name).strip_suffix('\''))
}

#[derive(Default)]
pub(crate) struct Votes {
    has_suspects: bool,
    has_primed_heads: bool,
}

impl Votes {
    pub(crate) fn of(tokens: &[Token], names: &Names) -> Self {
        Self {
            has_suspects: tokens.windows(2).any(is_suspect),
            has_primed_heads: stems(tokens, names).next().is_some(),
        }
    }

    pub(crate) fn add(&mut self, other: &Self) {
        self.has_suspects |= other.has_suspects;
        self.has_primed_heads |= other.has_primed_heads;
    }

    pub(crate) fn are_enough(&self) -> bool {
        self.has_suspects && self.has_primed_heads
    }
}

/// Returns whether anything was mended.
pub(crate) fn mend(tokens: &mut Vec<Token>, names: &mut Names, rope: &Rope) -> bool {
    let stems: FxHashSet<String> = stems(tokens, names).map(String::from).collect();
    let ends_in_stem = |text: &str| {
        const LONGEST_STEM: usize = 40;
        text.char_indices().rev().take(LONGEST_STEM).any(|(at, _)| stems.contains(&text[at..]))
    };
    let (mut mended, mut is_changed) = (Vec::<Token>::with_capacity(tokens.len()), false);
    for &token in &*tokens {
        let word = mended.pop_if(|word| {
            is_suspect(&[*word, token])
                && rope.byte(token.span.start()) == b'\''
                && ends_in_stem(names.text(word.name))
                && ends_in_stem(names.text(token.name))
        });
        is_changed |= word.is_some();
        match word {
            Some(word) => relex(word.span.cover(token.span), word.starts_line, rope, names, &mut mended),
            None => mended.push(token),
        }
    }
    *tokens = mended;
    is_changed
}

/// Splits a span into words with their primes, and signs.
fn relex(span: Span, mut starts_line: bool, rope: &Rope, names: &mut Names, tokens: &mut Vec<Token>) {
    let text = span.text(rope);
    let mut rest = &*text;
    while let Some(first) = rest.chars().next() {
        let after_word = rest.trim_start_matches(|c: char| c.is_alphanumeric() || c == '_');
        let (kind, length) = match after_word.len() < rest.len() {
            true => (Kind::Word, rest.len() - after_word.trim_start_matches('\'').len()),
            false => (Kind::Sign(first), first.len_utf8()),
        };
        if !first.is_whitespace() {
            let start = span.end() - rest.len();
            let starts_line = std::mem::take(&mut starts_line);
            tokens.push(Token {
                span: Span::new(start, start + length),
                name: names.intern(&rest[..length]),
                kind,
                starts_line,
            });
        }
        rest = &rest[length..];
    }
}
