use cfg_lsp_grammar::CharSet;

use crate::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) span: Span,
    pub(crate) starts_line: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Name,
    /// The name of a template, before its arguments in braces.
    Template,
    Terminal(Terminal),
    Bar,
    /// `(` groups, `[` makes optional and `{` repeats.
    Open(char),
    Close(char),
    Postfix(Count),
    Prefix(Count),
    /// Between `A` and `B` in "A but not B".
    Except,
    /// Before `B` in "anything but B".
    Not,
    /// Code that a parser runs in the middle of a rule, which takes an empty helper.
    MidRuleAction,
    /// Has no bearing on the grammar.
    Skipped,
    /// What could not be read, with the message.
    Fault(Box<str>),
    // The rest mean nothing in a body, unless a format first turns them into one of the above.
    Arrow,
    Code,
    Directive,
    Label,
    Number,
    Sign(char),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Terminal {
    /// Its text, without quotes or escapes.
    Text(Box<str>),
    /// Yacc's `'a'`, which is another token than `"a"`.
    Character(char),
    /// A text whose ASCII letters match in either case.
    Caseless(Box<str>),
    Class(CharSet),
    /// A token that is known only by how it is written, such as a regular expression.
    Opaque,
    /// Any one character, or any one token where the grammar has tokens.
    Any,
}

/// How often something is repeated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Count {
    pub(crate) least: usize,
    pub(crate) most: Option<usize>,
}

impl Count {
    pub(crate) const OPTIONAL: Count = Count { least: 0, most: Some(1) };
    pub(crate) const STAR: Count = Count { least: 0, most: None };
    pub(crate) const PLUS: Count = Count { least: 1, most: None };

    /// From digits, where none mean no bound. A number too large to hold is still too large after this.
    pub(crate) fn between(least: &str, most: &str) -> Self {
        let number = |digits: &str| (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX));
        Self { least: number(least).unwrap_or(0), most: number(most) }
    }
}

impl Kind {
    pub(crate) fn fault(message: impl Into<Box<str>>) -> Self {
        Kind::Fault(message.into())
    }

    /// What `|`, brackets, `?`, `*` and `+` mean in most formats.
    pub(crate) fn of_sign(sign: char) -> Self {
        match sign {
            '|' => Kind::Bar,
            '(' | '[' | '{' => Kind::Open(sign),
            ')' | ']' | '}' => Kind::Close(sign),
            '?' => Kind::Postfix(Count::OPTIONAL),
            '*' => Kind::Postfix(Count::STAR),
            '+' => Kind::Postfix(Count::PLUS),
            _ => Kind::Sign(sign),
        }
    }

    /// A literal of these code points. Pairs of surrogates are joined; with a lone one, it matches no text.
    pub(crate) fn text(codes: &[u32]) -> Self {
        let of_units = || {
            let units: Vec<u16> = codes.iter().map(|&code| u16::try_from(code).ok()).collect::<Option<_>>()?;
            String::from_utf16(&units).ok()
        };
        let text = codes.iter().map(|&code| char::from_u32(code)).collect::<Option<String>>().or_else(of_units);
        Kind::Terminal(text.map_or(Terminal::Class(CharSet::default()), |text| Terminal::Text(text.into())))
    }

    /// A class of ranges of code points, less those that are no characters.
    pub(crate) fn class(ranges: &[(u32, u32)], is_negated: bool) -> Self {
        if ranges.iter().any(|(first, last)| first > last) {
            return Kind::fault("expected a range to go from the lower character to the higher");
        }
        let characters = |&(first, last): &(u32, u32)| {
            let first = char::from_u32(if (0xD800..0xE000).contains(&first) { 0xE000 } else { first })?;
            Some(first..=char::from_u32(last.min(char::MAX.into())).unwrap_or('\u{D7FF}'))
        };
        let set: CharSet = ranges.iter().filter_map(characters).collect();
        Kind::Terminal(Terminal::Class(if is_negated { set.complement() } else { set }))
    }
}

impl Token {
    pub(crate) fn text<'t>(&self, text: &'t str) -> &'t str {
        &text[self.span.range()]
    }
}

/// Of at least one token.
pub(crate) fn span_of(tokens: &[Token]) -> Span {
    tokens[0].span.cover(tokens[tokens.len() - 1].span)
}
