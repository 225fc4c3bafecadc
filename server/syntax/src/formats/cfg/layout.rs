//! How a file lays its rules out. Each choice is made by majority, so that one half-typed line changes none.

use crate::formats::cfg::names::{Name, Names};
use crate::formats::cfg::tokens::{Kind, Token, lines};

#[derive(Clone, Copy, PartialEq, Eq)]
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
    /// Whether more rules have several lines and no bar than have a bar.
    pub(crate) lists_alternatives: bool,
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
pub(crate) fn lines_and_next(tokens: &[Token]) -> impl Iterator<Item = (&[Token], Option<&[Token]>)> + Clone {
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
    let is_symbol = |token: &Token| token.kind != Kind::Bar && !token.can_be_arrow();
    let follows_symbol = match before {
        // In `a:1` the colon comes before the weight, but in a whole line `a:1` it is the arrow.
        [.., symbol, Token { kind: Kind::Sign(':'), .. }] if !symbol.starts_line => is_symbol(symbol),
        _ => before.last().is_some_and(is_symbol),
    };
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
    fn add(&mut self, other: &Self) {
        self.rules += other.rules;
        self.semicolons += other.semicolons;
        self.full_stops += other.full_stops;
        self.lone_full_stops += other.lone_full_stops;
        self.numbers += other.numbers;
        self.decimals += other.decimals;
    }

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

#[derive(Default)]
pub(crate) struct Votes {
    /// In the order of their first rules.
    arrows: Vec<(Token, usize)>,
    endings: Endings,
    has_quotes: bool,
    leading_bars: usize,
    /// Whether some rule with a leading bar does not need an empty alternative to end.
    has_own_ending: bool,
    rules_with_bars: usize,
    /// Rules with a head and arrow alone on their line, several lines below, and no bar.
    listed_rules: usize,
}

/// The lines of a rule so far.
struct RuleLines<'t> {
    last: &'t [Token],
    /// How many follow a head and arrow that are alone on their line.
    below: Option<usize>,
    has_bar: bool,
}

impl Votes {
    pub(crate) fn of(tokens: &[Token], names: &Names) -> Self {
        let (mut votes, mut rule) = (Self::default(), None::<RuleLines<'_>>);
        for (line, next) in lines_and_next(tokens).filter(|(line, _)| line[0].kind != Kind::Directive) {
            let has_bar = line.iter().any(|token| token.kind == Kind::Bar);
            if let Some((head, arrow)) = head_and_arrow(line, next) {
                if let Some(first) = next.filter(|next| line.len() == 2 && next[0].kind == Kind::Bar) {
                    votes.leading_bars += 1;
                    // `list:` above `| item list` needs its empty alternative to end at all.
                    votes.has_own_ending |= first.iter().all(|token| token.name != head.name);
                }
                votes.add_arrow(arrow, 1);
                let opened = RuleLines { last: line, below: (line.len() == 2).then_some(0), has_bar };
                votes.close(rule.replace(opened), names);
            } else if let Some(rule) = &mut rule {
                *rule = RuleLines { last: line, below: rule.below.map(|n| n + 1), has_bar: rule.has_bar || has_bar };
            }
            votes.has_quotes = votes.has_quotes || quotes_a_terminal(line, names);
        }
        votes.close(rule, names);
        votes
    }

    fn close(&mut self, rule: Option<RuleLines<'_>>, names: &Names) {
        if let Some(rule) = rule {
            self.endings.count(rule.last, names);
            self.rules_with_bars += usize::from(rule.has_bar);
            self.listed_rules += usize::from(!rule.has_bar && rule.below >= Some(2));
        }
    }

    fn add_arrow(&mut self, arrow: Token, rules: usize) {
        match self.arrows.iter_mut().find(|(known, _)| known.name == arrow.name) {
            Some((_, count)) => *count += rules,
            None => self.arrows.push((arrow, rules)),
        }
    }

    /// Adds the votes of the lines that follow.
    pub(crate) fn add(&mut self, later: &Self) {
        later.arrows.iter().for_each(|&(arrow, rules)| self.add_arrow(arrow, rules));
        self.endings.add(&later.endings);
        self.has_quotes |= later.has_quotes;
        self.leading_bars += later.leading_bars;
        self.has_own_ending |= later.has_own_ending;
        self.rules_with_bars += later.rules_with_bars;
        self.listed_rules += later.listed_rules;
    }

    /// `None` if no line opens a rule.
    pub(crate) fn decide(&self) -> Option<Layout> {
        let Self { ref arrows, ref endings, has_quotes, leading_bars, has_own_ending, .. } = *self;
        // Reversed, so that the first of equals wins.
        let votes = |&&(arrow, count): &&(Token, usize)| count * if arrow.kind == Kind::Arrow { 3 } else { 1 };
        let &(arrow, _) = arrows.iter().rev().max_by_key(votes)?;
        let has_plain_arrow = arrow.kind == Kind::Arrow;

        // Where `;` and `.` may be terminals, it takes nearly every rule to make them terminators.
        let is_usual = |count: usize| match !has_quotes && (has_plain_arrow || self.rules_with_bars == 0) {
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
        Some(Layout {
            arrow: arrow.name,
            has_plain_arrow,
            terminator,
            has_quotes,
            has_trailing_weights,
            has_leading_bars,
            lists_alternatives: self.listed_rules > self.rules_with_bars,
        })
    }
}

/// Quotes pair up wrongly on a line where one is still open, so such a line says nothing.
pub(crate) fn quotes_a_terminal(line: &[Token], names: &Names) -> bool {
    line.last().is_some_and(|last| last.kind != Kind::UnclosedQuote)
        && line.iter().any(|token| token.kind == Kind::Quoted && !names.text(token.name).is_empty())
}
