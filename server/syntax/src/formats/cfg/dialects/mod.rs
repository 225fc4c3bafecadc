//! Ways of writing that the lexer does not know. Each is mended into tokens that the later steps do know, and says so.
//!
//! A mend needs the whole text, so it is tried only where some lines are not plain rules.

mod arrowless;
mod arrows;
mod comments;
mod counted;
mod draft;
mod enclosed;
mod frame;
mod numbers;
mod separators;
mod spaced_names;

use cfg_lsp_grammar::{Budget, Stop};
use ropey::Rope;

pub(crate) use self::draft::Dialect;
use self::draft::{Draft, Rules};
use crate::formats::cfg::layout::{self, Layout};
use crate::formats::cfg::names::Names;
use crate::formats::cfg::recognise::{self, Evidence};
use crate::formats::cfg::tokens::{Kind, Token, Tokens, lines};

/// These find rules where the lexer saw none. What they find must still look like a grammar.
const FINDERS: [fn(&mut Draft<'_>); 6] = [
    counted::mend,
    arrows::mend_brackets,
    arrows::mend,
    numbers::mend_before_arrows,
    spaced_names::mend,
    arrowless::mend,
];

/// These pass over or reread what a file of settings has too, so they have no say in whether the text is a grammar.
const REFINERS: [fn(&mut Draft<'_>, &Rules); 7] = [
    comments::mend,
    frame::mend,
    enclosed::mend_escapes,
    enclosed::mend,
    numbers::mend_weights,
    separators::mend_slashes,
    separators::mend_lines,
];

/// `None` if nothing was mended, or the text is no grammar even so. `is_marked` is whether it has a `cfg-lsp:` comment.
pub(crate) fn mend(
    tokens: &mut Tokens,
    names: &mut Names,
    rope: &Rope,
    is_marked: bool,
    budget: &Budget,
) -> Result<Option<Dialect>, Stop> {
    let text = String::from(rope);
    let mut draft = Draft::new(tokens, &text, names);
    for find in FINDERS {
        budget.spend(tokens.code.len() as u64)?;
        find(&mut draft);
    }
    let (mut rules, mut read_at) = (None, None);
    for refine in REFINERS {
        budget.spend(tokens.code.len() as u64)?;
        if read_at.replace(draft.changes) != Some(draft.changes) {
            let code = draft.code();
            let Some(layout) = layout::Votes::of(&code, draft.names).decide() else { return Ok(None) };
            let evidence = || Evidence::of(&code, draft.names, &layout);
            draft.dialect.is_grammar = draft.dialect.is_grammar
                || is_marked
                || recognise::is_grammar(evidence(), std::iter::once(&code[..]), draft.names, &layout);
            rules = draft
                .dialect
                .is_grammar
                .then(|| Rules::of(&draft, below_headings(&code, draft.names).unwrap_or(layout)));
        }
        let Some(rules) = &rules else { return Ok(None) };
        refine(&mut draft, rules);
    }
    Ok((draft.changes > 0).then(|| draft.finish(tokens)))
}

/// The layout of a short grammar whose rules are outvoted by the lines above them, such as `T = {a, b}` and `Rules:`.
fn below_headings(code: &[Token], names: &Names) -> Option<Layout> {
    const MOST_LINES_ABOVE: usize = 20;
    let is_rule = |line: &&[Token]| line.get(1).is_some_and(|second| second.kind == Kind::Arrow);
    let first = lines(code)
        .take(MOST_LINES_ABOVE)
        .take_while(|line| line.iter().all(|token| token.kind != Kind::Bar) || is_rule(line))
        .find(is_rule)?;
    let rules = &code[code.partition_point(|token| token.span.start() < first[0].span.start())..];
    layout::Votes::of(rules, names).decide().filter(|layout| layout.has_plain_arrow)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Look {
    /// A rule with `->` or the like, and only names, quotes, bars and weights after it.
    Plain,
    /// The same with `:` or `=`, which among plain rules may be a heading.
    Doubtful,
    /// More alternatives, or a directive.
    Neutral,
    Odd,
}

/// Whether a mend is worth trying.
#[derive(Default)]
pub(crate) struct Votes {
    /// Lines by [`Look`].
    counts: [usize; 4],
    /// Of the first line that is not neutral.
    first: Option<Look>,
    has_comment_sign: bool,
}

impl Votes {
    pub(crate) fn of(tokens: &Tokens, names: &Names) -> Self {
        let mut votes = Self::default();
        for line in lines(&tokens.code) {
            let is_comment = comments::sign_of(line, names).is_some() && line.len() > 1;
            let look = if is_comment { Look::Odd } else { look_of(line, names) };
            votes.counts[look as usize] += 1;
            votes.first = votes.first.or(Some(look).filter(|&look| look != Look::Neutral));
            votes.has_comment_sign |= is_comment;
        }
        let is_number = |comment: &&Token| comment.kind == Kind::Comment && !names.text(comment.name).is_empty();
        votes.counts[Look::Odd as usize] += tokens.comments.iter().filter(is_number).count();
        votes
    }

    /// Adds the votes of the lines that follow.
    pub(crate) fn add(&mut self, later: &Self) {
        self.counts.iter_mut().zip(later.counts).for_each(|(count, more)| *count += more);
        self.first = self.first.or(later.first);
        self.has_comment_sign |= later.has_comment_sign;
    }

    /// In a long file a few odd lines are typing in progress, which must not cost a pass over the whole text.
    pub(crate) fn are_enough(&self) -> bool {
        /// Trying every mend on so many lines takes about a millisecond.
        const SHORT: usize = 1_000;
        let is_odd = |look| look == Look::Odd || (look == Look::Doubtful && self.counts[Look::Plain as usize] > 0);
        let odd: usize =
            [Look::Doubtful, Look::Odd].map(|look| usize::from(is_odd(look)) * self.counts[look as usize]).iter().sum();
        let all: usize = self.counts.iter().sum();
        odd > 0 && (all <= SHORT || odd * 50 >= all || self.first.is_some_and(is_odd) || self.has_comment_sign)
    }
}

fn look_of(line: &[Token], names: &Names) -> Look {
    let (look, body) = match *line {
        [Token { kind: Kind::Directive, .. }, ..] | [Token { kind: Kind::Sign(';'), .. }] => return Look::Neutral,
        [head, Token { kind: Kind::Arrow, .. }, ref body @ ..] if head.is_name() => (Look::Plain, body),
        [head, arrow, ref body @ ..] if head.is_name() && arrow.can_be_arrow() => (Look::Doubtful, body),
        [first, ref body @ ..] if first.kind == Kind::Bar || first.can_be_arrow() => (Look::Neutral, body),
        _ => return Look::Odd,
    };
    let is_plain = |token: &Token| {
        let text = names.text(token.name).as_bytes();
        let is_number = || text.first().is_some_and(u8::is_ascii_digit);
        match token.kind {
            Kind::Word => !text.contains(&b'/') && !is_number(),
            Kind::Bracketed => !text.contains(&b' ') && !is_number(),
            Kind::Quoted => !text.ends_with(b"\\"),
            kind => {
                matches!(kind, Kind::Bar | Kind::SquareNumber | Kind::RoundNumber | Kind::Keyword)
            }
        }
    };
    let body = body.split_last().filter(|(last, _)| last.kind == Kind::Sign(';')).map_or(body, |(_, rest)| rest);
    if body.iter().all(is_plain) { look } else { Look::Odd }
}
