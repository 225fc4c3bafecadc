//! Quotes and escapes, so that any text can be shown on one line and typed again.

use std::fmt::Write;
use std::ops::Range;

use cfg_lsp_syntax::print::quote;

const QUOTES: [(char, char); 4] = [('\'', '\''), ('"', '"'), ('“', '”'), ('‘', '’')];

pub(crate) fn starts_with_quote(text: &str) -> bool {
    QUOTES.iter().any(|&(open, _)| text.starts_with(open))
}

pub(crate) fn unquoted(name: &str) -> Option<&str> {
    QUOTES.iter().find_map(|&(open, close)| name.strip_prefix(open)?.strip_suffix(close))
}

/// Whether a character would act on the terminal or not be seen: a control, an unusual space, an unassigned code.
pub(crate) fn is_invisible(c: char) -> bool {
    match c {
        ' '..='~' => false,
        // Several scripts, and emoji, are spelt with the joiners.
        '\u{200C}' | '\u{200D}' => false,
        // After a letter, Rust escapes just what is not printable, and spares combining marks.
        _ => c.is_control() || String::from_iter(['a', c]).escape_debug().count() > 2,
    }
}

/// With escapes for the invisible characters, for reading only.
pub(crate) fn visible(text: &str) -> String {
    let mut result = String::with_capacity(text.len());
    text.chars().for_each(|c| push_visible(&mut result, c));
    result
}

/// In quotes, and with escapes if it holds an invisible character.
pub(crate) fn in_quotes(text: &str) -> String {
    if text.contains(is_invisible) { as_string(text, |_| false) } else { quote(text) }
}

/// In single quotes, as [`characters`] reads it back. Characters that are `coded` are given by their numbers.
pub(crate) fn as_string(text: &str, coded: impl Fn(char) -> bool) -> String {
    let mut result = String::from('\'');
    for c in text.chars() {
        match c {
            _ if coded(c) => push_code(&mut result, c),
            '\\' | '\'' => result.extend(['\\', c]),
            _ => push_visible(&mut result, c),
        }
    }
    result + "'"
}

fn push_visible(text: &mut String, c: char) {
    match c {
        '\n' | '\r' | '\t' => text.extend(c.escape_default()),
        _ if is_invisible(c) => push_code(text, c),
        _ => text.push(c),
    }
}

fn push_code(text: &mut String, c: char) {
    let _ = if c <= '\u{FF}' { write!(text, "\\x{:02X}", c as u32) } else { write!(text, "\\u{{{:X}}}", c as u32) };
}

/// The characters that the inside of a string stands for, each with its bytes. An unknown escape stands for itself.
pub(crate) fn characters(text: &str) -> impl Iterator<Item = (char, Range<usize>)> + '_ {
    let mut end = 0;
    std::iter::from_fn(move || {
        let (start, first) = (end, text[end..].chars().next()?);
        let (c, length) = escape(&text[start..]).unwrap_or((first, first.len_utf8()));
        end += length;
        Some((c, start..end))
    })
}

/// The character and the length of the escape that `text` starts with.
fn escape(text: &str) -> Option<(char, usize)> {
    let rest = text.strip_prefix('\\')?;
    let code = |digits: &str| {
        let digits = Some(digits).filter(|digits| digits.bytes().all(|byte| byte.is_ascii_hexdigit()))?;
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)
    };
    Some(match rest.chars().next()? {
        'n' => ('\n', 2),
        'r' => ('\r', 2),
        't' => ('\t', 2),
        c @ ('\\' | '\'' | '"') => (c, 2),
        'x' => (code(rest.get(1..3)?)?, 4),
        'u' if rest.starts_with("u{") => {
            let close = rest.bytes().take("u{10FFFF}".len()).position(|byte| byte == b'}')?;
            (code(&rest[2..close])?, close + 2)
        }
        'u' => (code(rest.get(1..5)?)?, 6),
        _ => return None,
    })
}
