//! Characters and their classes, with the backslash escapes that most formats share.

use cfg_lsp_grammar::CharSet;

/// `\n` or `\x7F`.
pub(crate) fn escape(c: char) -> String {
    match (c, u32::from(c)) {
        ('\n', _) => "\\n".into(),
        ('\r', _) => "\\r".into(),
        ('\t', _) => "\\t".into(),
        (_, code @ ..=0xFF) => format!("\\x{code:02X}"),
        (_, code @ ..=0xFFFF) => format!("\\u{code:04X}"),
        (_, code) => format!("\\U{code:08X}"),
    }
}

/// Whether a character would not show, or would break a line.
pub(crate) fn is_invisible(c: char) -> bool {
    c.is_control() || (c.is_whitespace() && c != ' ') || matches!(c, '\u{FEFF}' | '\u{FFFE}' | '\u{FFFF}' | char::MAX)
}

/// A character between quotes, where those among `special` need a backslash.
pub(crate) fn in_text(c: char, special: &str) -> String {
    match c {
        _ if is_invisible(c) => escape(c),
        _ if special.contains(c) => format!("\\{c}"),
        _ => c.into(),
    }
}

/// Whether a character stands for itself in a class of any format.
pub(crate) fn is_plain_in_class(c: char) -> bool {
    c.is_alphanumeric() || " !$%&()*+,.:;<=>?@_`{|}~".contains(c)
}

/// `[a-z_]` or `[^\n]`. A range is written as it is if it `is_plain`, and else with `escape` at both ends.
///
/// The plain ranges come first, so that no escape runs into a digit.
pub(crate) fn class(set: &CharSet, is_plain: impl Fn(char, char) -> bool, escape: impl Fn(char) -> String) -> String {
    let negated = Some(set.complement()).filter(|others| set.contains(char::MAX) && !others.is_empty());
    let (mut plain, mut escaped) = (String::from(if negated.is_some() { "[^" } else { "[" }), String::new());
    for (first, last) in negated.as_ref().unwrap_or(set).ranges().map(|range| range.into_inner()) {
        match (is_plain(first, last), first == last) {
            (true, true) => plain.push(first),
            (true, false) => plain.extend([first, '-', last]),
            (false, true) => escaped += &escape(first),
            (false, false) => escaped += &format!("{}-{}", escape(first), escape(last)),
        }
    }
    plain + &escaped + "]"
}

/// A class as regular expressions have it.
pub(crate) fn regular_class(set: &CharSet, escape: impl Fn(char) -> String) -> String {
    class(set, |first, last| is_plain_in_class(first) && is_plain_in_class(last), escape)
}
