//! The characters of a class such as `[a-z_]`. The escapes are those that lex, Python and Rust have in common.

use std::str::Chars;

use cfg_lsp_grammar::CharSet;

enum Member {
    One(char),
    /// `\d` and the like, which cannot be the end of a range.
    Several(CharSet),
}

/// `text` has its brackets. An escape that is not known stands for the character after the backslash.
pub(crate) fn characters(text: &str) -> CharSet {
    let inside = &text[1..text.len() - 1];
    let negated = inside.strip_prefix('^').filter(|rest| !rest.is_empty());
    let (mut rest, mut ranges) = (negated.unwrap_or(inside).chars(), Vec::new());
    while let Some(first) = member(&mut rest) {
        let mut after_range = rest.clone();
        match (first, (after_range.next() == Some('-')).then(|| member(&mut after_range)).flatten()) {
            (Member::One(first), Some(Member::One(last))) if first <= last => {
                ranges.push(first..=last);
                rest = after_range;
            }
            (Member::One(only), _) => ranges.push(only..=only),
            (Member::Several(set), _) => ranges.extend(set.ranges()),
        }
    }
    let set: CharSet = ranges.into_iter().collect();
    if negated.is_some() { set.complement() } else { set }
}

/// The characters of `'a'..'z'`, from the texts inside the quotes. `None` unless each is one character.
pub(crate) fn range(first: &str, last: &str) -> Option<CharSet> {
    let only = |text: &str| {
        let mut rest = text.chars();
        match member(&mut rest)? {
            Member::One(character) if rest.as_str().is_empty() => Some(character),
            _ => None,
        }
    };
    Some([only(first)?..=only(last)?].into_iter().collect())
}

fn member(rest: &mut Chars<'_>) -> Option<Member> {
    let first = rest.next()?;
    if first == '#' && rest.as_str().starts_with('x') {
        let mut digits = rest.as_str()[1..].chars();
        if let Some(character) = code(&mut digits, 16, 6) {
            *rest = digits;
            return Some(Member::One(character));
        }
    }
    if first != '\\' {
        return Some(Member::One(first));
    }
    if let Some(character) = code(rest, 8, 3) {
        return Some(Member::One(character));
    }
    let escape = rest.next().unwrap_or('\\');
    let named = match escape.to_ascii_lowercase() {
        'd' => "[0-9]",
        'w' => "[0-9A-Za-z_]",
        's' => "[\t-\r ]",
        _ => return Some(Member::One(escaped(escape, rest).unwrap_or(escape))),
    };
    Some(Member::Several(if escape.is_uppercase() { characters(named).complement() } else { characters(named) }))
}

fn escaped(escape: char, rest: &mut Chars<'_>) -> Option<char> {
    match escape {
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        'f' => Some('\u{c}'),
        'v' => Some('\u{b}'),
        'x' | 'u' if rest.as_str().starts_with('{') => {
            let mut inside = rest.as_str()[1..].chars();
            let character = code(&mut inside, 16, 6).filter(|_| inside.next() == Some('}'))?;
            *rest = inside;
            Some(character)
        }
        'x' => code(rest, 16, 2),
        'u' => code(rest, 16, 4),
        'U' => code(rest, 16, 8),
        _ => None,
    }
}

/// Takes up to `most` digits, if they are a character's number.
fn code(rest: &mut Chars<'_>, radix: u32, most: usize) -> Option<char> {
    let length = rest.clone().take(most).take_while(|digit| digit.is_digit(radix)).count();
    let (digits, after) = rest.as_str().split_at(length);
    let character = char::from_u32(u32::from_str_radix(digits, radix).ok()?)?;
    *rest = after.chars();
    Some(character)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_class_holds_what_a_regular_expression_would() {
        let cases = [
            ("[a-cx_]", "abcx_", "d-y"),
            ("[^\"\\\\]", "a é\n", "\"\\"),
            ("[+-]", "+-", ","),
            ("[-+]", "+-", ","),
            ("[a\\-z]", "a-z", "b"),
            ("[ \\t\\n\\]]", " \t\n]", "tn\\"),
            ("[\\x41-\\u0043\\u{1F600}\\101#x20]", "ABC😀 ", "Dx#"),
            ("[\\d\\s]", "07 \r", "ds"),
            ("[^\\W_]", "aZ0", "_ "),
            ("[^]", "^", "a"),
        ];
        for (class, members, others) in cases {
            let set = characters(class);
            assert!(members.chars().all(|c| set.contains(c)) && !others.chars().any(|c| set.contains(c)), "{class}");
        }
        assert_eq!(range("^", "\\x7e"), Some(characters("[\\^-~]")));
        assert_eq!(range("10", "20"), None);
    }
}
