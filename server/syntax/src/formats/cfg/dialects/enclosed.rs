//! Stretches of a body that are one thing whatever they hold: `/a+/`, `? any digit ?`, `<any but "a">`, `{ $1 }`, and
//! quoted text with C's escapes.

use super::draft::{Draft, Rules};
use crate::Span;
use crate::formats::cfg::tokens::{Kind, Token};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stretch {
    Pattern,
    /// Between slashes too, but with no sign of a regular expression.
    PlainPattern,
    Special,
    Prose,
    Action,
}

/// The length of a quoted text at the start of `text`, in which a backslash escapes any character.
fn escaped_string(text: &str) -> Option<usize> {
    let quote = text.chars().next().filter(|&first| first == '\'' || first == '"')?;
    let mut chars = text.char_indices().skip(1);
    loop {
        match chars.next()? {
            (_, '\\') => _ = chars.next(),
            (at, c) if c == quote => return Some(at + 1),
            _ => {}
        }
    }
}

/// For NLTK, `'\'` is a backslash. But where that would leave the line in pieces, as in `'it\'s, ok'`, it is an escape.
pub(super) fn mend_escapes(draft: &mut Draft<'_>, _: &Rules) {
    for line in 0..draft.lines.len() {
        let mut at = 0;
        while let Some(&token) = draft.lines[line].get(at) {
            at += 1;
            let text = draft.text_at(token.span);
            if token.kind != Kind::Quoted || !(text.ends_with("\\'") || text.ends_with("\\\"")) || !draft.is_short(line)
            {
                continue;
            }
            let (rest, quote) = (draft.rest_of_line(token.span.start()), char::from(text.as_bytes()[0]));
            let Some(length) = escaped_string(rest).filter(|&length| length > text.len()) else { continue };
            let later = &draft.lines[line][at..];
            let is_in_pieces =
                later.iter().enumerate().any(|(at, &piece)| match piece.kind {
                    Kind::UnclosedQuote => true,
                    Kind::Sign('\\') => at + 1 < later.len(),
                    Kind::Word => piece.span.end() == token.span.start() + length && text.len() > 3,
                    _ => false,
                }) || draft.comments.range(token.span.end()..token.span.start() + length).next().is_some()
                    && text.len() > 3;
            let ends_well = rest[length..].chars().next().is_none_or(|c| c.is_whitespace() || "|)]};,*+?".contains(c));
            if is_in_pieces && ends_well && !rest[text.len()..length].trim_start().starts_with('|') {
                let name = rest[1..length - 1].replace(&format!("\\{quote}"), &quote.to_string());
                let whole = draft.token(draft.span_of(&rest[..length]), Kind::Quoted, &name);
                draft.replace(line, whole.span, &[whole]);
            }
        }
    }
}

/// `/…/` with its flags. It has no space outside its classes, which tells it from two divisions.
fn pattern(text: &str) -> Option<(Stretch, usize)> {
    let inside = text.strip_prefix('/').filter(|inside| !inside.starts_with(['|', '*', '+', '?', ')', '/']))?;
    let (mut chars, mut is_in_class) = (inside.char_indices(), false);
    let length = loop {
        match chars.next()? {
            (_, '\\') => _ = chars.next(),
            (_, sign @ ('[' | ']')) => is_in_class = sign == '[',
            (at, '/') if !is_in_class => break at,
            (_, c) if c.is_whitespace() && !is_in_class => return None,
            _ => {}
        }
    };
    let (inside, after) = (&inside[..length], inside[length + 1..].trim_start_matches(['i', 'm', 's', 'u', 'x']));
    let is_certain = inside.contains(['[', '\\']) || (inside.contains(['*', '+', '?', '.']) && inside.len() > 1);
    let kind = if is_certain { Stretch::Pattern } else { Stretch::PlainPattern };
    (!after.starts_with(char::is_alphanumeric)).then_some((kind, text.len() - after.len()))
}

/// The length up to the `close` that matches the first character, past any in quotes.
fn balanced(text: &str, open: char, close: char) -> Option<usize> {
    let (mut rest, mut depth) = (text, 0);
    loop {
        let first = rest.chars().next()?;
        depth += i32::from(first == open) - i32::from(first == close);
        rest = &rest[escaped_string(rest).unwrap_or(first.len_utf8())..];
        if depth == 0 {
            return Some(text.len() - rest.len());
        }
    }
}

/// Whether braces hold a program: it uses `$1`, or assigns to an attribute such as `E.value`.
fn is_code(text: &str) -> bool {
    let bytes = text.as_bytes();
    let has_attribute =
        bytes.windows(3).any(|part| part[0].is_ascii_alphanumeric() && part[1] == b'.' && part[2].is_ascii_lowercase());
    bytes.windows(2).any(|pair| pair[0] == b'$' && pair[1].is_ascii_digit()) || (has_attribute && text.contains('='))
}

/// What starts at token `at` of a body, and its length.
fn stretch_at(draft: &Draft<'_>, rules: &Rules, tokens: &[Token], at: usize) -> Option<(Stretch, usize)> {
    let (token, previous) = (tokens[at], tokens[..at].last().copied());
    let is_opening = |previous: Token| {
        previous.can_be_arrow() || matches!(previous.kind, Kind::Bar | Kind::Sign(',' | '(' | '[' | '{'))
    };
    let starts_symbol = previous.is_none_or(is_opening);
    let is_apart = starts_symbol || previous.is_some_and(|previous| !previous.abuts(token));
    let text = || draft.rest_of_line(token.span.start());
    match token.kind {
        _ if !is_apart || rules.is_head(token) => None,
        Kind::Word if draft.text_at(token.span).starts_with('/') => pattern(text()),
        Kind::Sign('?') if starts_symbol && (rules.layout.has_quotes || rules.layout.terminator.is_some()) => {
            let inside = text()[1..].split_once('?')?.0;
            (inside.contains(char::is_alphabetic) && !inside.trim_start().starts_with('|'))
                .then_some((Stretch::Special, inside.len() + 2))
        }
        Kind::Bracketed
            if rules.layout.has_quotes && !rules.brackets_heads && draft.text_at(token.span).contains(' ') =>
        {
            Some((Stretch::Prose, balanced(text(), '<', '>')?))
        }
        Kind::Sign('<') if rules.layout.has_quotes && text()[1..].starts_with(char::is_alphabetic) => {
            let length = balanced(text(), '<', '>')?;
            let words = text()[1..length].split(['"', '\'', '|']).next()?;
            (words.split_whitespace().count() >= 2 && !words.contains('<')).then_some((Stretch::Prose, length))
        }
        Kind::Sign('{') => {
            let length = balanced(text(), '{', '}')?;
            let is_quoted = |token: &Token| token.kind == Kind::Quoted && is_code(draft.text_at(token.span));
            (is_code(&text()[..length]) && !tokens[at..].iter().any(is_quoted)).then_some((Stretch::Action, length))
        }
        _ => None,
    }
}

pub(super) fn mend(draft: &mut Draft<'_>, rules: &Rules) {
    let mut seen: Vec<Stretch> = Vec::new();
    // A plain pattern may be NLTK's name `/a/`, so it counts only in a second round, in a file that has others.
    for round in 0..2 {
        for line in 0..draft.lines.len() {
            let may_open = |token: &Token| match token.kind {
                Kind::Word => draft.text_at(token.span).starts_with('/'),
                kind => matches!(kind, Kind::Bracketed | Kind::Sign('?' | '<' | '{')),
            };
            if !draft.lines[line].iter().any(may_open)
                || draft.lines[line][0].kind == Kind::Directive
                || !draft.is_short(line)
            {
                continue;
            }
            let mut at = usize::from(rules.opens_at(draft, line));
            while let Some(&token) = draft.lines[line].get(at) {
                let found = stretch_at(draft, rules, &draft.lines[line], at);
                if let Some((stretch, length)) = found.filter(|&(it, _)| (it == Stretch::PlainPattern) == (round == 1))
                {
                    let span = Span::new(token.span.start(), token.span.start() + length);
                    take(draft, line, span, stretch);
                    if !seen.contains(&stretch) && round == 0 {
                        seen.push(stretch);
                        draft.assume(span, |text| match stretch {
                            Stretch::Action => format!("Code in braces, like `{text}`, is passed over"),
                            _ => format!("Text like `{text}` is read as one terminal, which matches only itself"),
                        });
                    }
                    at -= usize::from(stretch == Stretch::Action && at > 0);
                }
                at += 1;
            }
        }
        draft.tidy();
        if !seen.contains(&Stretch::Pattern) {
            break;
        }
    }
}

fn take(draft: &mut Draft<'_>, line: usize, span: Span, stretch: Stretch) {
    if stretch == Stretch::Action {
        draft.replace(line, span, &[]);
        draft.add_comment(span);
        draft.dialect.is_read_only = true;
    } else {
        let terminal = draft.token(span, Kind::Pattern, draft.text_at(span));
        draft.replace(line, span, &[terminal]);
    }
}
