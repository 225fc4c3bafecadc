//! Splits words that hold several symbols.

const LONGEST_HEAD: usize = 8;

/// The length of the longest head with a capital that `text` starts with.
pub(super) fn longest_head(text: &str, is_head: impl Fn(&str) -> bool) -> Option<usize> {
    if !text.starts_with(char::is_uppercase) {
        return None;
    }
    text.char_indices().take(LONGEST_HEAD).map(|(at, c)| at + c.len_utf8()).filter(|&end| is_head(&text[..end])).last()
}

/// `aS'b` as `a`, `S'`, `b`.
pub(super) fn characters(mut text: &str, is_head: impl Fn(&str) -> bool) -> Vec<&str> {
    let mut parts = Vec::new();
    while let Some(first) = text.chars().next() {
        let length = longest_head(text, &is_head).unwrap_or(first.len_utf8());
        let is_attached = |c: char| matches!(c, '\'' | '\u{300}'..='\u{36f}');
        let (part, rest) = text.split_at(text.len() - text[length..].trim_start_matches(is_attached).len());
        parts.push(part);
        text = rest;
    }
    parts
}

/// `E-T` as `E`, `-`, `T`, if every part between the signs is a head.
pub(super) fn heads_between_signs(text: &str, is_head: impl Fn(&str) -> bool) -> Option<Vec<&str>> {
    const SIGNS: [char; 6] = ['-', '/', '^', '<', '>', '$'];
    let mut parts = Vec::new();
    for run in text.contains(SIGNS).then_some(text)?.split_inclusive(SIGNS) {
        let (word, sign) = run.split_at(run.strip_suffix(SIGNS).unwrap_or(run).len());
        if !word.is_empty() && !is_head(word) {
            return None;
        }
        parts.extend([word, sign].into_iter().filter(|part| !part.is_empty()));
    }
    parts.iter().any(|part| is_head(part)).then_some(parts)
}

/// `a<S>b` as `a`, `<S>`, `b`.
pub(super) fn bracketed_parts(mut text: &str) -> Option<Vec<&str>> {
    let mut parts = Vec::new();
    while let Some((open, close)) = text.find('<').and_then(|open| Some((open, open + text[open..].find('>')?))) {
        parts.extend([&text[..open], &text[open..=close]]);
        text = &text[close + 1..];
    }
    let is_split = !parts.is_empty();
    parts.push(text);
    parts.retain(|part| !part.is_empty());
    is_split.then_some(parts)
}

/// Whether a word looks like heads and small letters written together. `Alice` and `IF` do not, though they may hold a head.
pub(super) fn looks_glued(text: &str, is_head: impl Fn(&str) -> bool) -> bool {
    let is_word = text.len() > 3 && text.chars().skip(1).all(char::is_lowercase);
    !is_word && text.chars().all(|c| c.is_alphanumeric() || c == '\'' || c == '_') && {
        let parts = characters(text, &is_head);
        parts.iter().any(|part| is_head(part))
            && parts.iter().all(|part| is_head(part) || !part.starts_with(char::is_uppercase))
    }
}
