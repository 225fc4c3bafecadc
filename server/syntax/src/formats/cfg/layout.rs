//! How a file lays its rules out. Each choice is made by majority, so that one half-typed line changes none.

use crate::formats::cfg::names::{Name, Names};
use crate::formats::cfg::tokens::{Kind, Token, lines};

pub(crate) struct Layout {
    /// The arrow that most rules use.
    pub(crate) arrow: Name,
    /// Whether that arrow can be nothing else, unlike `:` and `=`.
    pub(crate) has_plain_arrow: bool,
    pub(crate) terminator: Option<char>,
    /// Whether some intact line has a quoted terminal.
    pub(crate) has_quotes: bool,
    /// Whether rules end in a bare number, as in `S -> NP VP ; 0.5`.
    pub(crate) has_trailing_weights: bool,
    /// Whether rules put a bar before their first alternative too.
    pub(crate) has_leading_bars: bool,
}

/// The head and arrow with which `line` opens a rule. The arrow may start the `next` line.
#[inline]
pub(crate) fn head_and_arrow(line: &[Token], next: Option<&[Token]>) -> Option<(Token, Token)> {
    match (line, next) {
        (&[head, arrow, ..], _) if head.is_name() && arrow.can_be_arrow() => Some((head, arrow)),
        (&[head] | &[head, Token { kind: Kind::Sign('\\'), .. }], Some(&[arrow, ..]))
            if head.is_name() && arrow.can_be_arrow() =>
        {
            Some((head, arrow))
        }
        _ => None,
    }
}

/// Each line with the one after it.
pub(crate) fn lines_and_next(tokens: &[Token]) -> impl Iterator<Item = (&[Token], Option<&[Token]>)> {
    let mut lines = lines(tokens).peekable();
    std::iter::from_fn(move || Some((lines.next()?, lines.peek().copied())))
}

pub(crate) fn is_decimal(token: Token, names: &Names) -> bool {
    token.kind == Kind::Word && {
        let text = names.text(token.name);
        text.starts_with(|c: char| c.is_ascii_digit())
            && (text.contains('.') || text.contains("e-"))
            && text.parse::<f64>().is_ok()
    }
}

pub(crate) fn is_number(token: Token, names: &Names) -> bool {
    is_decimal(token, names) || (token.kind == Kind::Word && names.text(token.name).parse::<u64>().is_ok())
}

/// Whether `last`, which ends an alternative, can be its weight. A whole number on its own is more likely a digit.
pub(crate) fn is_bare_weight(before: &[Token], last: Token, names: &Names) -> bool {
    let follows_symbol = before.last().is_some_and(|previous| previous.kind != Kind::Bar && !previous.can_be_arrow());
    if follows_symbol { is_number(last, names) } else { is_decimal(last, names) }
}

#[derive(Default)]
struct Endings {
    rules: usize,
    semicolons: usize,
    full_stops: usize,
    /// A full stop that is a whole alternative may be the empty word instead.
    lone_full_stops: usize,
    numbers: usize,
    /// Of those, the ones that are not whole.
    decimals: usize,
}

impl Endings {
    fn count(&mut self, last_line: &[Token], names: &Names) {
        self.rules += 1;
        match *last_line {
            [.., Token { kind: Kind::Sign(';'), .. }] => self.semicolons += 1,
            [.., before, Token { kind: Kind::Sign('.'), .. }]
                if before.kind == Kind::Bar || before.kind == Kind::Arrow =>
            {
                self.lone_full_stops += 1
            }
            [.., Token { kind: Kind::Sign('.'), .. }] => self.full_stops += 1,
            [ref before @ .., last] if is_bare_weight(before, last, names) => {
                for alternative in last_line.split(|token| token.kind == Kind::Bar) {
                    if let [ref before @ .., last] = *alternative {
                        self.numbers += usize::from(is_bare_weight(before, last, names));
                        self.decimals += usize::from(is_decimal(last, names));
                    }
                }
            }
            _ => {}
        }
    }
}

impl Layout {
    /// `None` if no line opens a rule.
    pub(crate) fn of(tokens: &[Token], names: &Names) -> Option<Self> {
        let mut arrows: Vec<(Token, usize)> = Vec::new();
        let mut endings = Endings::default();
        let mut last_line: Option<&[Token]> = None;
        let (mut has_quotes, mut leading_bars, mut has_own_ending) = (false, 0, false);
        for (line, next) in lines_and_next(tokens).filter(|(line, _)| line[0].kind != Kind::Directive) {
            if let Some((head, arrow)) = head_and_arrow(line, next) {
                if let Some(first) = next.filter(|next| line.len() == 2 && next[0].kind == Kind::Bar) {
                    leading_bars += 1;
                    // `list:` above `| item list` needs its empty alternative to end at all.
                    has_own_ending |= first.iter().all(|token| token.name != head.name);
                }
                match arrows.iter_mut().find(|(known, _)| known.name == arrow.name) {
                    Some((_, count)) => *count += 1,
                    None => arrows.push((arrow, 1)),
                }
                if let Some(line) = last_line {
                    endings.count(line, names);
                }
            }
            last_line = Some(line).filter(|_| !arrows.is_empty());
            has_quotes = has_quotes || quotes_a_terminal(line, names);
        }
        endings.count(last_line?, names);
        // Reversed, so that the first of equals wins.
        let votes = |&&(arrow, count): &&(Token, usize)| count * if arrow.kind == Kind::Arrow { 3 } else { 1 };
        let &(arrow, _) = arrows.iter().rev().max_by_key(votes)?;
        let has_plain_arrow = arrow.kind == Kind::Arrow;

        // Where `;` and `.` may be terminals, it takes nearly every rule to make them terminators.
        let is_usual = |count: usize| match !has_quotes
            && (has_plain_arrow || tokens.iter().all(|token| token.kind != Kind::Bar))
        {
            true => {
                count == endings.rules || (count >= 2 && (count + 1 == endings.rules || count * 5 >= endings.rules * 4))
            }
            false => count * 2 >= endings.rules,
        };
        let terminator = if is_usual(endings.semicolons) {
            Some(';')
        } else {
            (endings.full_stops > 0 && is_usual(endings.full_stops + endings.lone_full_stops)).then_some('.')
        };
        let has_trailing_weights = endings.decimals >= 2 && endings.numbers * 3 >= endings.rules * 2;
        let has_leading_bars = leading_bars >= 2 && leading_bars * 4 >= endings.rules * 3 && has_own_ending;
        Some(Self {
            arrow: arrow.name,
            has_plain_arrow,
            terminator,
            has_quotes,
            has_trailing_weights,
            has_leading_bars,
        })
    }
}

/// Quotes pair up wrongly on a line where one is still open, so such a line says nothing.
pub(crate) fn quotes_a_terminal(line: &[Token], names: &Names) -> bool {
    line.last().is_some_and(|last| last.kind != Kind::UnclosedQuote)
        && line.iter().any(|token| token.kind == Kind::Quoted && !names.text(token.name).is_empty())
}
