/// A fault, at an offset in bytes.
pub(super) struct Fault {
    pub(super) at: usize,
    pub(super) message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A letter or `_`, then letters, digits and `_`.
    Word,
    Number,
    Quoted,
    Sign,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'t> {
    pub(super) kind: Kind,
    pub(super) text: &'t str,
    pub(super) at: usize,
}

impl Token<'_> {
    pub(super) fn fault(&self, message: impl Into<String>) -> Fault {
        Fault { at: self.at, message: message.into() }
    }

    pub(super) fn unexpected(&self, expected: &str) -> Fault {
        match self.kind {
            Kind::End => self.fault(format!("expected {expected}, but the text ends")),
            _ => self.fault(format!("expected {expected}, but found `{}`", self.text)),
        }
    }
}

/// The first token at or after `from`. The end of the text stands at `from`, right after the last token.
pub(super) fn token(text: &str, from: usize) -> Result<Token<'_>, Fault> {
    let at = skip_blanks(text, from)?;
    let rest = &text[at..];
    let run = |from: usize, takes: fn(char) -> bool| rest[from..].find(|c| !takes(c)).map_or(rest.len(), |n| from + n);
    let digit_at = |offset: usize| rest.as_bytes().get(offset).is_some_and(u8::is_ascii_digit);
    let (kind, length) = match rest.chars().next() {
        None => return Ok(Token { kind: Kind::End, text: "", at: from }),
        Some(first) if digit_at(usize::from(first == '-')) => {
            let whole = run(1, |c| c.is_alphanumeric() || c == '_');
            let has_fraction = rest[whole..].starts_with('.') && digit_at(whole + 1);
            (Kind::Number, if has_fraction { run(whole + 1, |c| c.is_ascii_digit()) } else { whole })
        }
        Some(first) if first.is_alphabetic() || first == '_' => {
            (Kind::Word, run(0, |c| c.is_alphanumeric() || c == '_'))
        }
        Some(quote @ ('"' | '\'')) => match rest[1..].find([quote, '\n', '\r']) {
            Some(inside) if rest[1 + inside..].starts_with(quote) => (Kind::Quoted, inside + 2),
            _ => return Err(Fault { at, message: "this quote is not closed on its line".into() }),
        },
        Some(first) => {
            let pair = [":-", "<-", "?-", "\\+", "!=", "\\="].iter().any(|sign| rest.starts_with(sign));
            (Kind::Sign, if pair { 2 } else { first.len_utf8() })
        }
    };
    Ok(Token { kind, text: &rest[..length], at })
}

fn skip_blanks(text: &str, mut at: usize) -> Result<usize, Fault> {
    loop {
        let rest = text[at..].trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
        at = text.len() - rest.len();
        if rest.starts_with(['%', '#']) || rest.starts_with("//") {
            at += rest.find(['\n', '\r']).unwrap_or(rest.len());
        } else if let Some(comment) = rest.strip_prefix("/*") {
            let unclosed = || Fault { at, message: "this comment is never closed".into() };
            at += comment.find("*/").ok_or_else(unclosed)? + "/**/".len();
        } else {
            return Ok(at);
        }
    }
}
