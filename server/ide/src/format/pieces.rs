//! Cuts a text into the pieces that are copied as they are, and says what space each should have before it.

use cfg_lsp_syntax::{Alternative, Notation, Rule, Source, Span, Spelling};
use unicode_width::UnicodeWidthStr;

use super::columns;
use crate::lines::Lines;

#[derive(Clone, Copy)]
pub(super) struct Piece {
    pub(super) span: Span,
    /// If it follows another piece on its line.
    pub(super) space: Space,
    /// If it starts a line. `None` keeps what it has.
    pub(super) indent: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Space {
    Kept,
    /// One, or none if it has none: whether two pieces touch can decide what they are.
    Single,
    One,
    Column(usize),
    /// It keeps its column if the author set it apart, else it gets one.
    Aligned,
}

enum Statement<'s> {
    /// With the column of its arrow.
    Rule(&'s Rule, usize),
    Directive,
    Untouched,
}

pub(super) fn of(source: &Source, text: &str) -> Vec<Piece> {
    let (statements, moves_heads) = statements(source, text);
    let mut cutter = Cutter { source, text, pieces: Vec::new(), end: 0, comments: &source.comments };
    for (span, statement) in statements {
        let own = source.indent(span.start()).map(|indent| &text[indent.range()]);
        let indent = (moves_heads && !matches!(statement, Statement::Untouched)).then_some(0);
        // The comments above a statement move with it.
        cutter.fill(span.start(), &mut |_, comment| {
            let is_level = source.indent(comment.start()).map(|indent| &text[indent.range()]) == own;
            (Space::Kept, indent.filter(|_| is_level))
        });
        match statement {
            Statement::Rule(rule, arrow) => cutter.rule(rule, arrow, moves_heads),
            Statement::Directive | Statement::Untouched => cutter.push(span, Space::Kept, indent),
        }
    }
    cutter.fill(text.len(), &mut |_, _| (Space::Kept, None));
    cutter.pieces
}

/// The statements in order, and whether they may move to the margin.
fn statements<'s>(source: &'s Source, text: &str) -> (Vec<(Span, Statement<'s>)>, bool) {
    let starts_line = |rule: &Rule| source.indent(rule.span.start()).is_some();
    let is_plain = |index: usize, rule: &Rule| {
        let shares_line = |next: &Rule| !text[rule.span.end()..next.span.start()].contains(['\r', '\n']);
        !rule.is_broken && starts_line(rule) && !source.rules.get(index + 1).is_some_and(shares_line)
    };
    let (plain, others): (Vec<_>, Vec<_>) = source.rules.iter().enumerate().partition(|&(at, rule)| is_plain(at, rule));
    let plain: Vec<&Rule> = plain.into_iter().map(|(_, rule)| rule).collect();
    let is_faulty = |span: &&Span| {
        let next = source.problems.partition_point(|problem| problem.span.start() < span.start());
        source.problems.get(next).is_some_and(|problem| span.contains(problem.span))
    };
    let (faulty, directives): (Vec<&Span>, Vec<&Span>) = source.directives.iter().partition(is_faulty);
    let untouched = others.iter().map(|(_, rule)| &rule.span).chain(&source.strays).chain(faulty);
    // A line that is further in than the head above it can be read as more of that rule.
    let is_indented = |span: &Span| source.indent(span.start()).is_some_and(|indent| !indent.is_empty());
    let moves_heads = !untouched.clone().any(is_indented);

    let mut all: Vec<_> = untouched.map(|&span| (span, Statement::Untouched)).collect();
    all.extend(directives.into_iter().map(|&span| (span, Statement::Directive)));
    let arrows = columns::of_arrows(&plain, text);
    all.extend(plain.into_iter().zip(arrows).map(|(rule, arrow)| (rule.span, Statement::Rule(rule, arrow))));
    all.sort_by_key(|&(span, _)| span);
    (all, moves_heads)
}

struct Cutter<'s> {
    source: &'s Source,
    text: &'s str,
    pieces: Vec<Piece>,
    /// Of the last piece.
    end: usize,
    /// Those not yet passed.
    comments: &'s [Span],
}

/// Says where a piece goes, given its text; or a comment, given no text.
type Place<'p> = &'p mut dyn FnMut(Option<&str>, Span) -> (Space, Option<usize>);

impl Cutter<'_> {
    fn push(&mut self, span: Span, space: Space, indent: Option<usize>) {
        self.pieces.push(Piece { span, space, indent });
        self.end = span.end();
        while self.comments.first().is_some_and(|comment| comment.start() < span.end()) {
            self.comments = &self.comments[1..];
        }
    }

    /// Cuts what is left before `limit` into comments, and runs of signs.
    fn fill(&mut self, limit: usize, place: Place<'_>) {
        while let Some(rest) = self.text.get(self.end..limit).map(str::trim_start).filter(|rest| !rest.is_empty()) {
            let start = limit - rest.len();
            match self.comments.first() {
                Some(&comment) if comment.start() == start => {
                    let span = Span::new(start, start + self.text[comment.range()].trim_end().len());
                    let space = if self.end == start { Space::Single } else { Space::Aligned };
                    self.push(span, space, place(None, span).1);
                }
                next => {
                    let rest = &rest[..next.map_or(rest.len(), |comment| rest.len().min(comment.start() - start))];
                    let is_apart = |c: char| c.is_whitespace() || c == '|';
                    let span = Span::new(start, start + rest.find(is_apart).unwrap_or(rest.len()).max(1));
                    let (space, indent) = place(Some(&self.text[span.range()]), span);
                    self.push(span, space, indent);
                }
            }
        }
    }

    fn rule(&mut self, rule: &Rule, arrow_column: usize, moves_head: bool) {
        let source = self.source;
        let margin = source.indent(rule.span.start()).filter(|_| !moves_head);
        let margin = margin.map_or(0, |indent| self.text[indent.range()].chars().count());
        // Lines go on under the arrow, unless the body starts on a line of its own.
        let arrow_width = self.text[rule.arrow.range()].width();
        let first = source.alternatives[rule.alternatives.start].span;
        let first_code = if first.is_empty() {
            rule.span.end() - self.text[first.end()..rule.span.end()].trim_start().len()
        } else {
            first.start()
        };
        let hangs =
            arrow_column > columns::FURTHEST || self.text[rule.head_span.end()..first_code].contains(['\r', '\n']);
        let body = margin + if hangs { HANGING_BODY } else { arrow_column + arrow_width + 1 };
        let indents = Indents { body: Some(body).filter(|_| moves_head), bar: Some(body - 2).filter(|_| moves_head) };

        self.push(rule.head_span, Space::Kept, moves_head.then_some(0));
        self.fill(rule.arrow.start(), &mut |sign, _| (Space::Single, sign.and(indents.bar)));
        self.push(rule.arrow, Space::Column(margin + arrow_column), indents.bar);
        let (body, mut open) = (self.pieces.len(), 0);
        for alternative in &source.alternatives[rule.alternatives.clone()] {
            let first = self.pieces.len();
            self.separators(alternative.span.start(), indents);
            self.alternative(alternative, indents);
            // In `[a|b]` the author may mean more by the brackets than was read, and a space could change that.
            if open > 0 {
                self.keep_touching(first..self.pieces.len());
            }
            open = self.brackets_open_after(alternative, open);
        }
        self.separators(rule.span.end(), indents);
        // Likewise, the arrow may be longer than was read.
        if self.text[rule.arrow.end()..].starts_with(['=', '>', ':', '~']) {
            self.keep_touching(body..self.pieces.len().min(body + 1));
        }
    }

    fn keep_touching(&mut self, pieces: std::ops::Range<usize>) {
        for piece in self.pieces[pieces].iter_mut().filter(|piece| piece.space == Space::One) {
            piece.space = Space::Single;
        }
    }

    /// Counts the brackets that are bare terminals. One that is a whole alternative opens nothing.
    fn brackets_open_after(&self, alternative: &Alternative, open: usize) -> usize {
        let symbols = self.source.occurrences_in(alternative.span);
        symbols.iter().fold(open, |open, symbol| match &self.text[symbol.span.range()] {
            "(" | "[" | "{" if symbols.len() > 1 => open + 1,
            ")" | "]" | "}" => open.saturating_sub(1),
            _ => open,
        })
    }

    /// Bars, arrows, terminators and the `\` that continues a line.
    fn separators(&mut self, limit: usize, indents: Indents) {
        self.fill(limit, &mut |sign, _| match sign {
            Some(sign) if sign.starts_with([';', '.']) => (Space::Single, indents.bar),
            _ => (Space::One, sign.and(indents.bar)),
        });
    }

    fn alternative(&mut self, alternative: &Alternative, indents: Indents) {
        let (source, first) = (self.source, self.pieces.len());
        let symbols = source.occurrences_in(alternative.span).iter().map(|each| (each.span, Some(each.spelling)));
        let mut marks: Vec<(Span, Option<Spelling>)> =
            symbols.chain(alternative.weight.map(|span| (span, None))).collect();
        marks.sort_by_key(|&(span, _)| span);
        let mut between = |sign: Option<&str>, _| (Space::Single, sign.and(indents.body));
        let mut previous: Option<(Span, Option<Spelling>)> = None;
        for (span, spelling) in marks {
            self.fill(span.start(), &mut between);
            let touched =
                previous.filter(|(before, _)| before.end() == span.start()).and_then(|(_, spelling)| spelling);
            let is_quoted = |spelling| source.style.notation == Notation::Nltk && spelling == Spelling::Quoted;
            let space = match spelling {
                None if span.end() == alternative.span.end()
                    && !self.text[span.range()].starts_with([';', ':', ',']) =>
                {
                    Space::Aligned
                }
                Some(own) if touched.is_some_and(|before| is_quoted(before) || is_quoted(own)) => Space::One,
                _ => Space::Single,
            };
            self.push(span, space, indents.body);
            previous = Some((span, spelling));
        }
        self.fill(alternative.span.end(), &mut between);
        // Comments may come before it.
        if let Some(piece) =
            self.pieces[first..].iter_mut().find(|piece| piece.span.start() == alternative.span.start())
        {
            piece.space = if piece.space == Space::Aligned { Space::Aligned } else { Space::One };
        }
    }
}

/// The column of a body that starts below its head, or whose head is very long.
const HANGING_BODY: usize = 4;

/// Where the further lines of a rule start.
#[derive(Clone, Copy)]
struct Indents {
    body: Option<usize>,
    bar: Option<usize>,
}
