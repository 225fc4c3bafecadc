//! Finds yacc's `%prec X` in an alternative.

use cfg_lsp_syntax::{Source, Span};

use crate::lines::Lines;

const KEYWORD: &str = "%prec";

/// The keyword and its symbol.
pub(crate) fn span_in(source: &Source, alternative: Span) -> Option<Span> {
    let text = source.text(alternative);
    let terminals = source.occurrences_in(alternative).iter().map(|occurrence| occurrence.span);
    let other_text: Vec<Span> = terminals.chain(source.comments_in(alternative).iter().copied()).collect();
    let is_keyword = |at: &usize| !other_text.iter().any(|span| span.range().contains(&(alternative.start() + at)));
    let from = text.match_indices(KEYWORD).map(|(at, _)| at).find(is_keyword)?;
    let symbol = text[from + KEYWORD.len()..].trim_start();
    let length = match symbol.chars().next()? {
        quote @ ('\'' | '"') => {
            let mut is_escaped = false;
            let is_closing = |&(_, c): &(usize, char)| {
                let was_escaped = is_escaped;
                is_escaped = c == '\\' && !was_escaped;
                c == quote && !was_escaped
            };
            symbol.char_indices().skip(1).find(is_closing).map_or(symbol.len(), |(at, _)| at + 1)
        }
        _ => symbol.find(|c: char| c.is_whitespace() || "{[(/".contains(c)).unwrap_or(symbol.len()),
    };
    Some(Span::new(alternative.start() + from, alternative.end() - symbol.len() + length))
}
