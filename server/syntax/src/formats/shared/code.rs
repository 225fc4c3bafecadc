//! Code in a grammar file. It is read only far enough to find its end and its names, in the way of C and its kin.

use super::scanner::{Scanner, is_line_end};
use super::token::Kind;
use crate::{Source, Span};

/// `'\U0010FFFF'` is the longest character literal. A quote that is not closed by then may be a lifetime or a prime.
const LONGEST_CHARACTER: usize = 12;

/// The bytes of a text of code that are outside its strings and comments, from `at`, with their offsets.
///
/// An unclosed string costs a search to the end of its line, so quotes open nothing until there: `plain_until`.
fn significant(code: &str, mut at: usize, plain_until: &mut usize) -> impl Iterator<Item = (usize, u8)> {
    let bytes = code.as_bytes();
    std::iter::from_fn(move || {
        loop {
            let byte = *bytes.get(at)?;
            let end_of = |closer: &str, from: usize| code[from..].find(closer).map(|found| from + found + closer.len());
            let end = match (byte, bytes.get(at + 1)) {
                (b'/', Some(b'/')) => Some(code[at..].find(is_line_end).map_or(code.len(), |length| at + length)),
                (b'/', Some(b'*')) => Some(end_of("*/", at + 2).unwrap_or(code.len())),
                (b'\\', Some(b'{' | b'}' | b'[' | b']')) => Some(at + 2),
                (b'`', _) => end_of("`", at + 1),
                (b'"' | b'\'', _) if at >= *plain_until => {
                    string_end(bytes, at).inspect_err(|&searched| *plain_until = searched).ok().flatten()
                }
                _ => None,
            };
            let here = at;
            at = end.unwrap_or(here + 1);
            if end.is_none() {
                return Some((here, byte));
            }
        }
    })
}

/// `Ok(None)` for a single quote that opens nothing; for a string that is not closed, how far the search went.
fn string_end(bytes: &[u8], start: usize) -> Result<Option<usize>, usize> {
    let quote = bytes[start];
    // Rust's `&'a T` and `<'a>`.
    let may_be_lifetime = quote == b'\'' && start > 0 && matches!(bytes[start - 1], b'&' | b'<');
    let mut at = start + 1;
    loop {
        match bytes.get(at) {
            Some(&byte) if byte == quote => {
                return Ok((!may_be_lifetime || at == start + 2 || bytes[start + 1] == b'\\').then_some(at + 1));
            }
            _ if may_be_lifetime && at - start > LONGEST_CHARACTER => return Ok(None),
            None | Some(b'\n' | b'\r') if may_be_lifetime => return Ok(None),
            None | Some(b'\n' | b'\r') => return Err(at),
            Some(b'\\') => at += if bytes[at..].starts_with(b"\\\r\n") { 3 } else { 2 },
            _ => at += 1,
        }
    }
}

impl Scanner<'_> {
    /// Takes code up to the bracket that matches `open`, which was just read.
    ///
    /// Code that is never closed ends before the next line that looks like grammar again, so it spoils only its rule.
    pub(crate) fn bracketed_code(&mut self, open: u8, close: u8) -> Kind {
        let (code, mut depth) = (self.text, 1);
        for (at, byte) in significant(code, self.at, &mut self.plain_until) {
            depth += usize::from(byte == open);
            depth -= usize::from(byte == close);
            if depth == 0 {
                self.at = at + 1;
                return Kind::Code;
            } else if byte == b'%' && code[at..].starts_with("%%") && code[..at].ends_with(is_line_end) {
                break;
            }
        }
        let fault = self.unclosed(&char::from(close).to_string(), "code");
        loop {
            let end = self.at;
            let gap = self.eat_while(char::is_whitespace);
            let line = self.rest_of_line();
            let is_flush = gap.ends_with(is_line_end) && !line.starts_with(['}', '{', '#']);
            if line.is_empty() || is_flush || (line.starts_with(['|', ';']) && !line.starts_with("||")) {
                self.at = end;
                return fault;
            }
        }
    }

    /// Takes code up to `closer`, which is ASCII.
    pub(crate) fn code_until(&mut self, closer: &str) -> Kind {
        let is_closer = |&(at, _): &(usize, u8)| self.text.as_bytes()[at..].starts_with(closer.as_bytes());
        let found = significant(self.text, self.at, &mut self.plain_until).find(is_closer);
        match found {
            Some((at, _)) => {
                self.at = at + closer.len();
                Kind::Code
            }
            None => self.unclosed(closer, "code"),
        }
    }
}

impl Source {
    /// The first place where the file's code refers to a symbol by this name.
    ///
    /// Code knows a token as a constant, perhaps with a prefix. It knows a variable only in such forms as `$name`.
    pub fn use_in_code(&self, name: &str, is_token: bool) -> Option<Span> {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        self.context.code.iter().find_map(|span| {
            let code = span.text(&self.rope);
            let refers = |&(at, _): &(usize, u8)| {
                let Some(after) = code.get(at..).and_then(|rest| rest.strip_prefix(name)) else { return false };
                let before = &code[..at];
                let is_typed =
                    || before.strip_suffix('>').is_some_and(|tag| tag.trim_end_matches(is_word).ends_with("$<"));
                let is_marked = || before.strip_suffix('[').unwrap_or(before).ends_with(['$', '@']) || is_typed();
                !after.starts_with(is_word)
                    && if is_token {
                        !before.ends_with(char::is_alphanumeric)
                    } else {
                        is_marked() || (before.ends_with("ctx.") && after.starts_with('('))
                    }
            };
            let (at, _) = significant(&code, 0, &mut 0).find(refers)?;
            Some(Span::new(span.start() + at, span.start() + at + name.len()))
        })
    }
}
