//! The record of guesses, and the places where a reading that follows the rules may still not be what was meant.

use std::cell::LazyCell;

use super::pieces::Place;
use super::policy::{Meaning, Operators, Terminals};
use super::{Lowering, compact, operators};
use crate::formats::cfg::statements::RawRule;
use crate::formats::cfg::tokens::{Kind, Token, span_of};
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
    RepeatedClass,
    WrappedBody,
    PairedSigns,
    UnknownDirective,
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
        if self.part.guesses.iter().all(|(known, _)| *known != guess) {
            self.part.guesses.push((guess, Assumption { span, message: message(&self.excerpt(span)), instead }));
        }
    }

    /// Whether the word or sign is the empty word by its company. Either way, a doubt is noted.
    pub(super) fn is_guessed_empty(&mut self, place: Place<'_>) -> bool {
        let token = place.token;
        match self.meaning(token).filter(|_| !self.is_head(token)) {
            Some(Meaning::EmptyWord) => {
                self.sign_as_empty_word(token.span);
                return true;
            }
            Some(Meaning::PerhapsEmptyWord) => self.assume_not_empty_word(token.span),
            Some(Meaning::Terminal) | None => {}
        }
        false
    }

    pub(super) fn sign_as_empty_word(&mut self, span: Span) {
        self.assume(Guess::SignAsEmptyWord, span, None, |sign| {
            format!("A lone `{sign}` is read as the empty word; for a terminal, write `'{sign}'`")
        });
    }

    fn assume_not_empty_word(&mut self, span: Span) {
        self.assume(Guess::NotEmptyWord, span, None, |word| {
            format!("`{word}` is read as a terminal; for the empty word, write `ε`")
        });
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
        if raw.is_wrapped {
            self.assume(Guess::WrappedBody, rule.head_span, None, |head| {
                format!("The lines under `{head}` are read as one alternative, since other rules have bars")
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
            let span = self.part.alternatives[index].span;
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
            // After yacc's colon, that is how the empty word is usually written.
            None if is_first_of_several && self.names.text(self.layout.arrow) != ":" => {
                if let Some(bar) = next_token.filter(|bar| bar.starts_line) {
                    self.assume(Guess::LeadingBar, bar.span, None, |_| {
                        "Nothing stands before this `|`, so the first alternative is the empty word".into()
                    });
                }
            }
            _ => {}
        }
    }

    /// A comment that may be more of the rule before it: `S # S`, `E // E`, W3C's `#x20`, or Instaparse's `#'a+'`.
    fn note_comment_after(&mut self, rule: &Rule) {
        const ENOUGH_CHARS: usize = 80;
        let is_bare = self.policy.terminals != Terminals::Quoted;
        if rule.terminator.is_some() {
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
        let is_head = |word: &str| self.is_head_text(word);
        let is_operand = |rest: &str| rest.split('|').next().is_some_and(|first| is_head(first.trim()));
        let is_code = text.strip_prefix("#x").is_some_and(|code| code.starts_with(|c: char| c.is_ascii_hexdigit()));
        let is_rest_of_rule = |rest: &str| {
            let has_head = rest.split_whitespace().any(is_head);
            has_head && rest.split_whitespace().all(|word| is_head(word) || word.chars().count() == 1)
        };
        if is_code && (is_bare || self.names.text(self.layout.arrow) == "::=") {
            self.assume(Guess::HashAsComment, span, None, |_| {
                "`#x` starts a comment, not a character's number; put the character in quotes".into()
            });
        } else if (text.starts_with("#'") || text.starts_with("#\"")) && !self.layout.has_plain_arrow {
            self.assume(Guess::HashAsComment, span, None, |_| {
                "`#` starts a comment, not a regular expression; for one, write `/…/`".into()
            });
        } else if is_bare && text.strip_prefix('#').is_some_and(|rest| start == end || is_rest_of_rule(rest)) {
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
        let is_recursive = LazyCell::new(|| span_of(body).text(rope).contains(&*head_name));
        for alternative in body.split(|token| token.kind == Kind::Bar) {
            match *alternative {
                [only]
                    if matches!(self.names.text(only.name), "e" | "∈" | "€" | "^" | "empty")
                        && only.kind != Kind::Quoted
                        && !self.is_head(only)
                        && self.meaning(only).is_none()
                        && *is_recursive =>
                {
                    self.assume_not_empty_word(only.span);
                }
                [Token { kind: Kind::Sign('…'), .. }]
                | [Token { kind: Kind::Sign('.'), .. }, .., Token { kind: Kind::Sign('.'), .. }] => {
                    self.assume(Guess::Ellipsis, span_of(alternative), None, |dots| {
                        format!("`{dots}` stands for no range: each alternative must be written out")
                    });
                }
                [_, ..] if alternative.len() <= 5 && is_bare_range(&span_of(alternative).text(rope)) => {
                    self.assume(Guess::Ellipsis, span_of(alternative), None, |range| {
                        format!("`{range}` stands for no range; for one, write a class such as `[a-z]`")
                    });
                }
                _ => {}
            }
        }
        if self.policy.terminals == Terminals::Bare {
            self.note_missed_compact(body);
            self.note_missed_ebnf(body);
        }
        self.note_paired_signs(body);
    }

    /// Signs that are closed tightly round a word may be the author's quotes or brackets.
    fn note_paired_signs(&mut self, body: &[Token]) {
        const PAIRS: [(char, char); 6] = [('`', '`'), ('«', '»'), ('‹', '›'), ('⟨', '⟩'), ('〈', '〉'), ('%', '%')];
        let is_enclosed = |part: &&[Token]| {
            matches!((part[0].kind, part[2].kind), (Kind::Sign(open), Kind::Sign(close)) if PAIRS.contains(&(open, close)))
                && part[0].abuts(part[1])
                && part[1].abuts(part[2])
        };
        if let Some(part) = body.windows(3).find(is_enclosed) {
            self.assume(Guess::PairedSigns, span_of(part), None, |text| {
                format!("The signs at each end of `` {text} `` are read as terminals, not as quotes or brackets")
            });
        }
    }

    fn note_missed_compact(&mut self, body: &[Token]) {
        if !self.policy.has_single_capitals || self.policy.brackets_variables {
            return;
        }
        let is_head = |text: &str| self.is_head_text(text);
        let looks_compact = |token: &&Token| compact::looks_glued(self.names.text(token.name), is_head);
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
                Kind::Sign(_) if is_operator && body[at - 1].kind == Kind::Class => continue,
                Kind::Sign(sign) if is_operator => {
                    format!("`{sign}` is read as a terminal, not as an operator of EBNF")
                }
                _ => continue,
            };
            return self.assume(Guess::NotEbnf, body[at].span, Some(Notation::Ebnf), |_| message);
        }
    }
}

/// `0-9`, `a..z` or `A ... Z`.
fn is_bare_range(text: &str) -> bool {
    let [first, between @ .., last] = text.as_bytes() else { return false };
    let kinds = [u8::is_ascii_digit, u8::is_ascii_lowercase, u8::is_ascii_uppercase];
    let is_sign = matches!(between.trim_ascii(), b".." | b"...") || (between == b"-" && b"01aA".contains(first));
    is_sign && first < last && kinds.iter().any(|is_kind| is_kind(first) && is_kind(last))
}
