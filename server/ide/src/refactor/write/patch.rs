//! Edits to a text that lose none of its comments.

use cfg_lsp_grammar::{Budget, Stop};
use cfg_lsp_syntax::{Notation, Pragma, Rule, Source, Span};

use crate::Edit;
use crate::edit::narrowed;
use crate::lines::Lines;

#[derive(Clone)]
pub(crate) struct Patch<'a> {
    source: &'a Source,
    edits: Vec<Edit>,
}

impl<'a> Patch<'a> {
    pub(crate) fn new(source: &'a Source) -> Self {
        Self { source, edits: Vec::new() }
    }

    /// Replaces a span, whatever it holds.
    pub(crate) fn overwrite(&mut self, span: Span, text: impl Into<String>) {
        self.edits.push(Edit::new(span, text));
    }

    /// Replaces part of a rule. Comments inside it move above the rule.
    pub(crate) fn replace(&mut self, span: Span, text: impl Into<String>) {
        for &comment in self.source.comments_in(span) {
            self.insert_above(span.start(), &self.source.text(comment));
        }
        self.overwrite(span, text);
    }

    /// Removes a rule, and its lines if nothing else is on them. Its comments take its place, but for those that only
    /// silence it, which would then silence the next rule.
    pub(crate) fn remove_rule(&mut self, rule: &Rule) {
        let (source, mut span) = (self.source, rule.span);
        let silencers = silencers(source, rule);
        for &comment in &silencers {
            if comment.start() == source.spaces_after(span.end()).end() {
                span = span.cover(comment);
            } else if !span.contains(comment) {
                let lines = source.indent(comment.start()).zip(source.next_line(comment.end()));
                self.overwrite(lines.map_or(comment, |(indent, next)| Span::new(indent.start(), next)), "");
            }
        }
        let kept = source.comments_in(span).iter().filter(|comment| silencers.binary_search(comment).is_err());
        let mut comments: Vec<String> = kept.map(|&each| source.text(each)).collect();
        match (source.indent(span.start()), source.next_line(span.end())) {
            (Some(indent), Some(next)) if comments.is_empty() => self.overwrite(Span::new(indent.start(), next), ""),
            (_, next) => {
                comments.extend(next.is_none().then(String::new));
                self.overwrite(span.cover(source.spaces_after(span.end())), comments.join(source.style.line_end));
            }
        }
    }

    /// The rule or comment that a line break just before `offset` lies in.
    fn straddling(&self, offset: usize) -> Option<Span> {
        let (rules, comments) = (&self.source.rules, &self.source.comments);
        let rule = rules[..rules.partition_point(|rule| rule.span.start() < offset)].last().map(|rule| rule.span);
        let comment = comments[..comments.partition_point(|comment| comment.start() < offset)].last().copied();
        rule.into_iter().chain(comment).find(|span| offset < span.end())
    }

    /// Adds lines above the rule at `offset`.
    pub(crate) fn insert_above(&mut self, offset: usize, lines: &str) {
        let rope = &self.source.rope;
        let mut at = rope.line_to_byte(rope.byte_to_line(offset));
        while let Some(span) = self.straddling(at) {
            at = rope.line_to_byte(rope.byte_to_line(span.start()));
        }
        let has_mark = at == 0 && rope.get_char(0) == Some('\u{feff}');
        let at = if has_mark { '\u{feff}'.len_utf8() } else { at };
        self.overwrite(Span::empty(at), format!("{lines}{}", self.source.style.line_end));
    }

    /// Adds lines below the rule at `offset`.
    pub(crate) fn insert_below(&mut self, offset: usize, lines: &str) {
        let (rope, line_end) = (&self.source.rope, self.source.style.line_end);
        let mut at = rope.line_to_byte(rope.byte_to_line(offset) + 1);
        while let Some(span) = self.straddling(at) {
            at = rope.line_to_byte(rope.byte_to_line(span.end()) + 1);
        }
        let starts_line = self.source.indent(at).is_some_and(Span::is_empty);
        let (before, after) = if starts_line { ("", line_end) } else { (line_end, "") };
        self.overwrite(Span::empty(at), format!("{before}{lines}{after}"));
    }

    /// Adds a `cfg-lsp:` comment, of the kind that the file has, above the rule at `offset`.
    pub(crate) fn add_setting(&mut self, offset: usize, setting: &str) {
        let source = self.source;
        let opener =
            source.comments.first().map(|comment| source.rope.bytes_at(comment.start()).take(2).collect::<Vec<_>>());
        let (open, close) = source.context.edits.comment;
        let comment = match opener.unwrap_or_default().as_slice() {
            b"//" => format!("// cfg-lsp: {setting}"),
            b"/*" => format!("/* cfg-lsp: {setting} */"),
            b"(*" => format!("(* cfg-lsp: {setting} *)"),
            _ => format!("{open} cfg-lsp: {setting} {close}").trim_end().into(),
        };
        self.insert_above(offset, &comment);
    }

    /// Gives a setting of the whole file a value: in the comment that has the last word on it, else in a new one.
    pub(crate) fn set(&mut self, key: &str, value: &str) {
        let setting = format!("{key}={value}");
        match self.source.pragmas.iter().rfind(|pragma| pragma.key == key) {
            Some(pragma) => self.overwrite(pragma.span, setting),
            None => {
                self.add_setting(0, &setting);
                self.edits.rotate_right(1);
            }
        }
    }

    pub(crate) fn pin(&mut self, notation: Notation) {
        self.set("notation", notation.key());
    }

    /// The edits in order, none touching another, each cut down to what differs.
    pub(crate) fn finish(self) -> Vec<Edit> {
        self.finish_within(&Budget::default()).expect("the default budget has no limit")
    }

    pub(crate) fn finish_within(mut self, budget: &Budget) -> Result<Vec<Edit>, Stop> {
        self.edits.sort_by_key(|edit| edit.span);
        let mut joined: Vec<Edit> = Vec::with_capacity(self.edits.len());
        for edit in std::mem::take(&mut self.edits) {
            budget.tick()?;
            if let Some(last) = joined.last_mut() {
                self.close_gap(last, edit.span.start());
            }
            match joined.last_mut().filter(|last| edit.span.start() <= last.span.end()) {
                Some(last) => {
                    last.span = last.span.cover(edit.span);
                    last.text += &edit.text;
                }
                None => joined.push(edit),
            }
        }
        if let Some(last) = joined.last_mut() {
            self.close_gap(last, usize::MAX);
        }
        let narrow = |edit: Edit| budget.tick().map(|()| narrowed(&self.source.text(edit.span), edit)).transpose();
        joined.into_iter().filter_map(narrow).collect()
    }

    /// Where a whole paragraph is removed, the blank line after it goes too.
    fn close_gap(&self, edit: &mut Edit, limit: usize) {
        let (source, rope) = (self.source, &self.source.rope);
        let starts_line = |offset: usize| source.indent(offset).is_some_and(Span::is_empty);
        if !edit.text.is_empty() || !starts_line(edit.span.start()) || !starts_line(edit.span.end()) {
            return;
        }
        let above = rope.byte_to_line(edit.span.start()).checked_sub(1);
        let starts_paragraph = above.is_none_or(|line| source.next_line(rope.line_to_byte(line)).is_some());
        if let Some(next) = source.next_line(edit.span.end()).filter(|&next| starts_paragraph && next <= limit) {
            edit.span = Span::new(edit.span.start(), next);
        }
    }
}

/// The comments that do nothing but silence diagnostics in a rule, in order.
fn silencers(source: &Source, rule: &Rule) -> Vec<Span> {
    let index = source.rules.partition_point(|other| other.span < rule.span);
    let from = source.rules[..index].last().map_or(0, |previous| previous.span.end());
    let to = source.rules.get(index + 1).map_or(usize::MAX, |next| next.span.start());
    let position = |offset: usize| source.pragmas.partition_point(|pragma| pragma.comment.start() < offset);
    let comments = source.pragmas[position(from)..position(to)].chunk_by(|one, other| one.comment == other.comment);
    let only_silences = |settings: &&[Pragma]| {
        settings.iter().all(|pragma| pragma.key == "ignore") && settings[0].scope(source).contains(rule.span)
    };
    comments.filter(only_silences).map(|settings| settings[0].comment).collect()
}
