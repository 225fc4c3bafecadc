//! Groups lines into rules.

use std::ops::Range;

use ropey::Rope;

use crate::formats::cfg::layout::{Layout, head_and_arrow, is_number, lines_and_next};
use crate::formats::cfg::names::Names;
use crate::formats::cfg::tokens::{Kind, Token};

/// Ranges and numbers here index the section's tokens.
pub(crate) enum Statement {
    Rule(RawRule),
    Directive(Range<usize>),
    /// `TOP ; 1.0`, which names the start in files with such weights.
    WeightedStart(usize),
    /// Lines that belong to no rule.
    Stray(Range<usize>),
}

pub(crate) struct RawRule {
    pub(crate) head: usize,
    /// A bar, in `E | x` under a rule for `E`.
    pub(crate) arrow: usize,
    /// Indexes [`Statements::segments`].
    pub(crate) segments: Range<usize>,
    pub(crate) terminator: Option<usize>,
    pub(crate) has_alternative_per_line: bool,
    /// Whether its lines could be an alternative each, but are read as one.
    pub(crate) is_wrapped: bool,
}

#[derive(Default)]
pub(crate) struct Statements {
    pub(crate) list: Vec<Statement>,
    /// Runs of tokens that hold one alternative, or several with bars between them.
    pub(crate) segments: Vec<Range<usize>>,
}

impl Statements {
    pub(crate) fn group(tokens: &[Token], names: &Names, layout: &Layout, rope: &Rope) -> Self {
        let mut grouper = Grouper { tokens, names, layout, rope, done: Self::default() };
        let (mut start, mut is_arrow_taken) = (0, false);
        for (line, next) in lines_and_next(tokens) {
            let range = start..start + line.len();
            start = range.end;
            if std::mem::take(&mut is_arrow_taken) {
                grouper.body(range.start + 1..range.end);
            } else {
                is_arrow_taken = grouper.line(range, head_and_arrow(line, next));
            }
        }
        grouper.done
    }

    pub(crate) fn rules(&self) -> impl Iterator<Item = &RawRule> + Clone {
        self.list.iter().filter_map(|statement| match statement {
            Statement::Rule(rule) => Some(rule),
            _ => None,
        })
    }
}

struct Grouper<'a> {
    tokens: &'a [Token],
    names: &'a Names,
    layout: &'a Layout,
    rope: &'a Rope,
    done: Statements,
}

impl Grouper<'_> {
    /// Returns whether the line is a head whose arrow starts the next line.
    fn line(&mut self, range: Range<usize>, opening: Option<(Token, Token)>) -> bool {
        let line = &self.tokens[range.clone()];
        let (first, rest) = (line[0], range.start + 1..range.end);
        let is_files_arrow = |token: Token| token.kind == Kind::Arrow || token.name == self.layout.arrow;
        match (opening, self.rule()) {
            (Some((_, arrow)), _)
                if is_files_arrow(arrow) || !(self.continues(range.start) || self.defines_a_set(line)) =>
            {
                if arrow.starts_line {
                    self.open(range.start, range.end);
                    return true;
                }
                self.open(range.start, range.start + 1);
                self.body(range.start + 2..range.end);
            }
            _ if first.kind == Kind::Directive => self.done.list.push(Statement::Directive(range)),
            (_, Some(rule))
                if first.kind == Kind::Bar && rule.arrow + 1 == range.start && self.layout.has_leading_bars =>
            {
                self.done.segments.pop();
                self.done.segments.push(rest.start..rest.start);
                self.body(rest);
            }
            (_, Some(rule)) if first.kind == Kind::Bar && rule.terminator.is_none() => self.body(range),
            (_, Some(_)) if first.kind == Kind::Bar || (first.can_be_arrow() && is_files_arrow(first)) => {
                self.new_segment(rest.start);
                self.body(rest);
            }
            (_, Some(_)) if self.continues(range.start) => self.continuation(range),
            (_, Some(rule))
                if line.get(1).is_some_and(|bar| bar.kind == Kind::Bar) && self.repeats_head(first, rule) =>
            {
                self.open(range.start, range.start + 1);
                self.body(range.start + 2..range.end);
            }
            _ if self.is_weighted_start(line) => self.done.list.push(Statement::WeightedStart(range.start)),
            _ => match self.done.list.last_mut() {
                Some(Statement::Stray(earlier)) if !first.is_name() => earlier.end = range.end,
                _ => self.done.list.push(Statement::Stray(range)),
            },
        }
        false
    }

    fn rule(&self) -> Option<&RawRule> {
        match self.done.list.last() {
            Some(Statement::Rule(rule)) => Some(rule),
            _ => None,
        }
    }

    fn update_rule(&mut self, change: impl FnOnce(&mut RawRule)) {
        if let Some(Statement::Rule(rule)) = self.done.list.last_mut() {
            change(rule);
        }
    }

    fn repeats_head(&self, token: Token, rule: &RawRule) -> bool {
        token.is_name() && token.name == self.tokens[rule.head].name
    }

    /// `V = {S, A}` among rules with arrows is part of a formal definition, not a rule.
    fn defines_a_set(&self, line: &[Token]) -> bool {
        self.layout.has_plain_arrow && matches!(line, [_, _, Token { kind: Kind::Sign('{' | '('), .. }, ..])
    }

    fn is_weighted_start(&self, line: &[Token]) -> bool {
        self.layout.has_trailing_weights
            && matches!(*line, [name, sign, weight] if name.is_name() && sign.kind == Kind::Sign(';') && is_number(weight, self.names))
    }

    /// Whether the line that starts at token `first`, with no bar or head, carries the current rule on.
    fn continues(&self, first: usize) -> bool {
        self.rule().is_some_and(|rule| {
            rule.terminator.is_none()
                && (self.layout.terminator.is_some()
                    || self.tokens[first - 1].kind == Kind::Sign('\\')
                    || matches!(self.tokens[first].kind, Kind::Sign(')' | ']' | '}' | ';'))
                    || self.column(first) > self.column(rule.head))
        })
    }

    fn column(&self, token: usize) -> usize {
        let offset = self.tokens[token].span.start();
        offset - self.rope.line_to_byte(self.rope.byte_to_line(offset))
    }

    /// Under a head and arrow with nothing after them, lines with no bars are an alternative each, unless the file has
    /// bars for that and the lines make sense in a row.
    fn continuation(&mut self, range: Range<usize>) {
        let is_listed = |rule: &RawRule| {
            let so_far = &self.tokens[rule.arrow + 1..range.start];
            let is_plain = |token: &Token| !matches!(token.kind, Kind::Bar | Kind::Sign('\\'));
            let is_second_line =
                || so_far.first().is_some_and(|first| first.starts_line) && so_far.iter().all(is_plain);
            rule.has_alternative_per_line || (so_far.iter().skip(1).all(|token| !token.starts_line) && is_second_line())
        };
        let has_bar = self.tokens[range.clone()].iter().any(|token| token.kind == Kind::Bar);
        if self.layout.terminator.is_none() && !has_bar && self.rule().is_some_and(is_listed) {
            let makes_no_sequence = |rule: &RawRule| {
                let both = &self.tokens[rule.arrow + 1..range.end];
                rule.has_alternative_per_line
                    || both.len() == 2
                    || both.iter().any(|&each| self.repeats_head(each, rule))
            };
            if self.layout.lists_alternatives || self.rule().is_some_and(makes_no_sequence) {
                self.update_rule(|rule| rule.has_alternative_per_line = true);
                self.new_segment(range.start);
            } else {
                self.update_rule(|rule| rule.is_wrapped = true);
            }
        }
        self.body(range);
    }

    fn open(&mut self, head: usize, arrow: usize) {
        let at = self.done.segments.len();
        let rule = RawRule {
            head,
            arrow,
            segments: at..at,
            terminator: None,
            has_alternative_per_line: false,
            is_wrapped: false,
        };
        self.done.list.push(Statement::Rule(rule));
        self.new_segment(arrow + 1);
    }

    fn new_segment(&mut self, start: usize) {
        self.done.segments.push(start..start);
        self.update_rule(|rule| {
            rule.segments.end += 1;
            rule.terminator = None;
        });
    }

    /// Adds the rest of a line to the current rule. After a terminator, another rule may start on the same line.
    fn body(&mut self, range: Range<usize>) {
        // Where terminals are quoted, a semicolon can be nothing but a terminator.
        let terminator = self.layout.terminator.or(self.layout.has_quotes.then_some(';')).map(Kind::Sign);
        for at in range.clone().filter(|&at| Some(self.tokens[at].kind) == terminator) {
            let is_files_arrow = |token: Token| token.can_be_arrow() && token.name == self.layout.arrow;
            match self.tokens[at + 1..range.end] {
                [] => return self.terminate(at),
                [head, arrow, ..] if head.is_name() && is_files_arrow(arrow) => {
                    self.terminate(at);
                    self.open(at + 1, at + 2);
                }
                [arrow, ..] if is_files_arrow(arrow) => {
                    self.terminate(at);
                    self.new_segment(at + 2);
                }
                _ => {}
            }
        }
        self.extend_to(range.end);
    }

    fn terminate(&mut self, at: usize) {
        self.extend_to(at);
        self.update_rule(|rule| rule.terminator = Some(at));
    }

    fn extend_to(&mut self, end: usize) {
        if let Some(segment) = self.done.segments.last_mut() {
            segment.end = end;
        }
    }
}
