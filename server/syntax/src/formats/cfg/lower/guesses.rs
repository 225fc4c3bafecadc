//! The record of guesses, and the places where a reading that follows the rules may still not be what was meant.

use std::cell::LazyCell;

use super::policy::{Operators, Terminals, is_bare_head};
use super::{Lowering, compact, operators};
use crate::formats::cfg::statements::RawRule;
use crate::formats::cfg::tokens::{Kind, Token};
use crate::{Assumption, Notation, Rule, Span};

/// The kinds of guess. A file reports the first of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Guess {
    Compact,
    Tokens,
    SignAsEmptyWord,
    HashAsComment,
    SlashesAsComment,
    LambdaAmongSymbols,
    LeadingBar,
    DoubleBar,
    Ebnf,
    BareSign,
    Terminator,
    TrailingWeights,
    HeadAndBar,
    AlternativePerLine,
    NotCompact,
    NotEbnf,
    NotEmptyWord,
    Ellipsis,
}

impl Lowering<'_> {
    /// Records a guess, unless one of its kind is known. `message` is given the text at `span`.
    pub(super) fn assume(
        &mut self,
        guess: Guess,
        span: Span,
        instead: Option<Notation>,
        message: impl FnOnce(&str) -> String,
    ) {
        if !self.guesses.contains(&guess) {
            self.guesses.push(guess);
            self.map.assumptions.push(Assumption { span, message: message(&self.excerpt(span)), instead });
        }
    }

    pub(super) fn note_guesses_about_shape(&mut self, raw: &RawRule, rule: &Rule) {
        let is_textbook = self.layout.has_plain_arrow && self.policy.terminals != Terminals::Quoted;
        if let Some(terminator) = rule.terminator.filter(|_| is_textbook) {
            self.assume(Guess::Terminator, terminator, None, |sign| {
                format!("`{sign}` is read as the end of a rule, not as a terminal")
            });
        }
        if self.tokens[raw.arrow].kind == Kind::Bar {
            self.assume(Guess::HeadAndBar, rule.head_span.cover(rule.arrow), None, |text| {
                format!("`{text}` is read as another alternative of the rule above")
            });
        }
        if raw.has_alternative_per_line {
            self.assume(Guess::AlternativePerLine, rule.head_span, None, |head| {
                format!("Each line under `{head}` is read as an alternative")
            });
        }
        let after_arrow = self.tokens.get(raw.arrow + 1).filter(|next| next.kind == Kind::Bar && next.starts_line);
        if let Some(bar) = after_arrow.filter(|_| self.layout.has_leading_bars) {
            self.assume(Guess::LeadingBar, bar.span, None, |_| {
                "The `|` before a rule's first alternative is passed over; for the empty word, write `ε`".into()
            });
        }
        self.note_comment_after(rule);
        for index in rule.alternatives.clone() {
            let span = self.map.alternatives[index].span;
            if span.is_empty() {
                self.note_guesses_about_empty_alternative(
                    span.start(),
                    index == rule.alternatives.start && rule.alternatives.len() > 1,
                );
            }
        }
    }

    fn note_guesses_about_empty_alternative(&mut self, offset: usize, is_first_of_several: bool) {
        let next_token = self.tokens[self.tokens.partition_point(|token| token.span.start() < offset)..].first();
        let comment = self.comments[self.comments.partition_point(|comment| comment.span.start() < offset)..].first();
        let line = |offset: usize| self.rope.byte_to_line(offset);
        match comment.filter(|comment| {
            line(comment.span.start()) == line(offset) && next_token.is_none_or(|next| next.span > comment.span)
        }) {
            Some(hash) if self.policy.terminals != Terminals::Quoted && self.rope.byte(hash.span.start()) == b'#' => {
                let span = Span::new(hash.span.start(), hash.span.start() + 1);
                self.assume(Guess::HashAsComment, span, None, |_| {
                    "`#` starts a comment, so this alternative is the empty word; for a terminal, write `'#'`".into()
                });
            }
            None if is_first_of_several && self.layout.has_plain_arrow => {
                if let Some(bar) = next_token.filter(|bar| bar.starts_line) {
                    self.assume(Guess::LeadingBar, bar.span, None, |_| {
                        "Nothing stands before this `|`, so the first alternative is the empty word".into()
                    });
                }
            }
            _ => {}
        }
    }

    /// A comment that may be more of the rule before it: `w#w`, `E // E`, or W3C's character `#x20`.
    fn note_comment_after(&mut self, rule: &Rule) {
        const ENOUGH_CHARS: usize = 80;
        let is_bare = self.policy.terminals != Terminals::Quoted;
        if rule.terminator.is_some() || !(is_bare || self.names.text(self.layout.arrow) == "::=") {
            return;
        }
        let end = rule.span.end();
        let comment = self.comments.get(self.comments.partition_point(|comment| comment.span.start() < end));
        let Some(span) = comment.map(|comment| comment.span) else { return };
        let start = span.start();
        if start > end + 1 || (start > end && self.rope.byte(end) != b' ') {
            return;
        }
        let text: String = self.rope.byte_slice(span.range()).chars().take(ENOUGH_CHARS).collect();
        let is_head = |word: &str| is_bare_head(word, self.names, &self.policy.heads);
        let is_operand = |rest: &str| rest.split('|').next().is_some_and(|first| is_head(first.trim()));
        if text.strip_prefix("#x").is_some_and(|code| code.starts_with(|c: char| c.is_ascii_hexdigit())) {
            self.assume(Guess::HashAsComment, span, None, |_| {
                "`#x` starts a comment, not a character's number; put the character in quotes".into()
            });
        } else if is_bare && start == end && text.starts_with('#') {
            self.assume(Guess::HashAsComment, Span::new(start, start + 1), None, |_| {
                "`#` starts a comment; for a terminal, write `'#'`".into()
            });
        } else if is_bare && text.strip_prefix("//").is_some_and(is_operand) {
            self.assume(Guess::SlashesAsComment, Span::new(start, start + 2), None, |_| {
                "`//` starts a comment; for a terminal, write `'//'`".into()
            });
        }
    }

    /// Bare terminals that look like something else.
    pub(super) fn note_guesses_about_terminals(&mut self, head: Token, body: &[Token]) {
        if self.policy.terminals == Terminals::Quoted {
            return;
        }
        let (rope, head_name) = (self.rope, self.names.shared_text(head.name));
        let is_recursive = LazyCell::new(|| super::span_of(body).text(rope).contains(&*head_name));
        for alternative in body.split(|token| token.kind == Kind::Bar) {
            match *alternative {
                [only]
                    if matches!(self.names.text(only.name), "e" | "∈" | "€" | "^" | "empty")
                        && only.kind != Kind::Quoted
                        && !self.is_head(only)
                        && *is_recursive =>
                {
                    self.assume(Guess::NotEmptyWord, only.span, None, |word| {
                        format!("`{word}` is read as a terminal; for the empty word, write `ε`")
                    });
                }
                [Token { kind: Kind::Sign('…'), .. }]
                | [Token { kind: Kind::Sign('.'), .. }, .., Token { kind: Kind::Sign('.'), .. }] => {
                    self.assume(Guess::Ellipsis, super::span_of(alternative), None, |dots| {
                        format!("`{dots}` stands for no range: each alternative must be written out")
                    });
                }
                _ => {}
            }
        }
        if self.policy.terminals == Terminals::Bare {
            self.note_missed_compact(body);
            self.note_missed_ebnf(body);
        }
    }

    fn note_missed_compact(&mut self, body: &[Token]) {
        if !self.policy.has_single_capitals || self.policy.brackets_variables {
            return;
        }
        let is_head = |text: &str| is_bare_head(text, self.names, &self.policy.heads);
        let looks_compact = |token: &&Token| {
            let text = self.names.text(token.name);
            let parts = compact::characters(text, is_head);
            // `Alice` and `IF` are words, though they may hold a head.
            let is_word = text.len() > 3 && text.chars().skip(1).all(char::is_lowercase);
            !is_word
                && text.chars().all(|c| c.is_alphanumeric() || c == '\'' || c == '_')
                && parts.iter().any(|part| is_head(part))
                && parts.iter().all(|part| is_head(part) || !part.starts_with(char::is_uppercase))
        };
        if let Some(word) =
            body.iter().filter(|&&token| token.kind == Kind::Word && !self.is_head(token)).find(looks_compact)
        {
            self.assume(Guess::NotCompact, word.span, Some(Notation::Compact), |word| {
                format!("`{word}` is read as one symbol")
            });
        }
    }

    fn note_missed_ebnf(&mut self, body: &[Token]) {
        if self.policy.operators != Operators::None || !body.iter().any(|token| matches!(token.kind, Kind::Sign(_))) {
            return;
        }
        let mut depth = 0;
        for (at, is_operator) in operators::by_position(body).into_iter().enumerate() {
            let message = match body[at].kind {
                Kind::Sign('(' | '[' | '{') if is_operator => {
                    depth += 1;
                    continue;
                }
                Kind::Sign(')' | ']' | '}') if is_operator => {
                    depth -= 1;
                    continue;
                }
                Kind::Bar if depth > 0 => {
                    "Brackets are read as terminals, so this `|` starts another alternative of the whole rule".into()
                }
                Kind::Sign(sign) if is_operator && body[at - 1].kind == Kind::Class => {
                    format!("A character class and the `{sign}` after it are read as one terminal")
                }
                Kind::Sign(sign) if is_operator => {
                    format!("`{sign}` is read as a terminal, not as an operator of EBNF")
                }
                _ => continue,
            };
            return self.assume(Guess::NotEbnf, body[at].span, Some(Notation::Ebnf), |_| message);
        }
    }
}
