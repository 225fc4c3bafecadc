//! The tokens of a file as a row of sections of whole rules, each with what has been worked out about it.
//!
//! A section starts with a line that opens a rule whatever stands above it, so it can be grouped and lowered alone.
//! Where the cuts fall depends on past edits, and must never show in a reading.

use std::ops::Range;

use crate::formats::cfg::lower::{Outline, Part};
use crate::formats::cfg::names::{Name, Names};
use crate::formats::cfg::tokens::{Kind, Token, Tokens};
use crate::formats::cfg::{dialects, foreign, layout, primes, treebank};

/// What a run of lines says about how the file is to be read. The file's votes are the sum of its sections'.
#[derive(Default)]
pub(super) struct Votes {
    pub(super) treebank: treebank::Votes,
    pub(super) primes: primes::Votes,
    pub(super) foreign: foreign::Votes,
    pub(super) dialect: dialects::Votes,
    pub(super) layout: layout::Votes,
}

impl Votes {
    fn of(tokens: &Tokens, names: &Names) -> Self {
        Self {
            treebank: treebank::Votes::of(tokens, names),
            primes: primes::Votes::of(&tokens.code, names),
            foreign: foreign::Votes::of(&tokens.code, names),
            dialect: dialects::Votes::of(tokens, names),
            layout: layout::Votes::of(&tokens.code, names),
        }
    }
}

pub(super) struct Section {
    start: usize,
    /// Where it started in the text that all its spans are of.
    origin: usize,
    pub(super) tokens: Tokens,
    votes: Votes,
    pub(super) outline: Option<Outline>,
    pub(super) part: Option<Part>,
}

impl Section {
    /// How far its text has moved since its spans were taken.
    pub(super) fn shift(&self) -> isize {
        self.start as isize - self.origin as isize
    }

    /// Makes its tokens' spans those of the present text, and forgets its rules, whose spans are not.
    pub(super) fn unsettle(&mut self, names: &Names) {
        let shift = self.shift();
        if shift != 0 {
            for token in self.tokens.code.iter_mut().chain(&mut self.tokens.comments) {
                *token = token.moved_by(shift);
            }
            (self.origin, self.votes) = (self.start, Votes::of(&self.tokens, names));
        }
        self.part = None;
    }
}

pub(super) struct Sections {
    pub(super) list: Vec<Section>,
    /// The file's arrow, if that is one such as `:`, which opens a rule only in a file that mostly uses it.
    pub(super) doubtful_arrow: Option<Name>,
    pub(super) fewest_tokens: usize,
    /// Of the text.
    length: usize,
}

impl Sections {
    pub(super) fn new(fewest_tokens: usize) -> Self {
        Self { list: Vec::new(), doubtful_arrow: None, fewest_tokens, length: 0 }
    }

    /// Catches up with a text of `length` bytes in which only the tokens in `changed` are new.
    pub(super) fn update(
        &mut self,
        changed: Range<usize>,
        length: usize,
        tokens_in: impl FnOnce(Range<usize>) -> Tokens,
        names: &Names,
    ) {
        let growth = length as isize - std::mem::replace(&mut self.length, length) as isize;
        // The section before one whose first line has changed may now go on into it.
        let first = self.list.partition_point(|section| section.start < changed.start).saturating_sub(1);
        let end = self.list.partition_point(|section| section.start as isize + growth <= changed.end as isize);
        let end = end.max(first + 1).min(self.list.len());
        self.list[end..].iter_mut().for_each(|section| section.start = section.start.wrapping_add_signed(growth));
        let start = self.list.get(first).map_or(0, |section| section.start);
        let tokens = tokens_in(start..self.list.get(end).map_or(length, |section| section.start));
        let fresh = self.cut(start, &tokens, names);
        self.list.splice(first..end, fresh);
    }

    /// Catches up with all the `tokens` of a text, of which any may be new, though only the bytes in `edited` are.
    pub(super) fn update_to(&mut self, tokens: &Tokens, edited: Range<usize>, length: usize, names: &Names) {
        let (old, growth) = (self.tokens(), length as isize - self.length as isize);
        let changed = widened(edited, &old.code, &tokens.code, growth);
        let Range { start, end } = widened(changed, &old.comments, &tokens.comments, growth);
        // A section's head may be as it was, and its arrow not.
        let before = tokens.code.partition_point(|token| token.span.start() < start).checked_sub(2);
        let start = before.map_or(0, |at| tokens.code[at].span.start());
        let tokens_in = |range: Range<usize>| {
            let within = |all: &[Token]| {
                let place = |offset: usize| all.partition_point(|token| token.span.start() < offset);
                // A weight that was written elsewhere has no width, and may stand at the very end.
                all[place(range.start)..if range.end == length { all.len() } else { place(range.end) }].to_vec()
            };
            Tokens { code: within(&tokens.code), comments: within(&tokens.comments) }
        };
        self.update(start..end, length, tokens_in, names);
    }

    /// Starts again with all the tokens of a text.
    pub(super) fn replace(&mut self, tokens: &Tokens, names: &Names) {
        self.list = self.cut(0, tokens, names);
    }

    fn cut(&self, mut start: usize, tokens: &Tokens, names: &Names) -> Vec<Section> {
        let (mut code, mut comments, mut sections) = (&tokens.code[..], &tokens.comments[..], Vec::new());
        loop {
            let (own, rest) = code.split_at(self.first_cut(code).unwrap_or(code.len()));
            let end = rest.first().map_or(usize::MAX, |head| head.span.start());
            let (inside, later) = comments.split_at(comments.partition_point(|comment| comment.span.start() < end));
            let tokens = Tokens { code: own.to_vec(), comments: inside.to_vec() };
            let votes = Votes::of(&tokens, names);
            sections.push(Section { start, origin: start, tokens, votes, outline: None, part: None });
            if rest.is_empty() {
                return sections;
            }
            (code, comments, start) = (rest, later, end);
        }
    }

    /// A cut between two heads is preferred: the rules of a head that lie in one section need no search for copies.
    fn first_cut(&self, code: &[Token]) -> Option<usize> {
        const MOST_TIMES_LONGER: usize = 4;
        let opens_rule = |&at: &usize| {
            let (head, arrow) = (code[at], code[at + 1]);
            let is_files_arrow =
                arrow.kind == Kind::Arrow || (arrow.can_be_arrow() && Some(arrow.name) == self.doubtful_arrow);
            head.starts_line && head.is_name() && !arrow.starts_line && is_files_arrow
        };
        let mut openings = (self.fewest_tokens..code.len().saturating_sub(self.fewest_tokens)).filter(opens_rule);
        let first = openings.next()?;
        let mut near = openings.take_while(|&at| at < first + MOST_TIMES_LONGER * self.fewest_tokens);
        Some(near.find(|&at| code[at].name != code[first].name).unwrap_or(first))
    }

    pub(super) fn votes(&self) -> Votes {
        let mut sum = Votes::default();
        for section in &self.list {
            sum.treebank.add(&section.votes.treebank);
            sum.primes.add(&section.votes.primes);
            sum.foreign.add(&section.votes.foreign, section.shift());
            sum.dialect.add(&section.votes.dialect);
            sum.layout.add(&section.votes.layout);
        }
        sum
    }

    pub(super) fn comments(&self) -> impl Iterator<Item = Token> {
        self.list.iter().flat_map(|section| section.tokens.comments.iter().map(|token| token.moved_by(section.shift())))
    }

    pub(super) fn tokens(&self) -> Tokens {
        let mut code = Vec::with_capacity(self.list.iter().map(|section| section.tokens.code.len()).sum());
        for section in &self.list {
            code.extend(section.tokens.code.iter().map(|token| token.moved_by(section.shift())));
        }
        Tokens { code, comments: self.comments().collect() }
    }
}

/// A range of the new text, widened to where its tokens are not the old ones, unmoved before it or moved after it.
fn widened(mut range: Range<usize>, old: &[Token], new: &[Token], growth: isize) -> Range<usize> {
    let before = old.iter().zip(new).take_while(|(old, new)| old == new).count();
    let (old, new) = (&old[before..], &new[before..]);
    let after = old.iter().rev().zip(new.iter().rev()).take_while(|&(old, new)| old.moved_by(growth) == *new).count();
    for (tokens, shift) in [(&old[..old.len() - after], growth), (&new[..new.len() - after], 0)] {
        if let (Some(first), Some(last)) = (tokens.first(), tokens.last()) {
            range = range.start.min(first.span.start())..range.end.max(last.span.end().saturating_add_signed(shift));
        }
    }
    range
}
