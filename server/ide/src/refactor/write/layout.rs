//! How a file sets its alternatives apart and ends its rules.

use cfg_lsp_syntax::{Notation, Rule, Source, Span};
use unicode_width::UnicodeWidthStr;

use crate::lines::Lines;

/// New rules that would be wider get a line for each alternative, so that they fit an editor without scrolling.
const WIDEST_LINE: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Habit {
    Bars,
    /// A line for each alternative, with a bar before it.
    HangingBars,
    /// A rule for each alternative.
    RepeatedHeads,
    /// CFGAnalyzer's: a terminator, and the arrow again.
    RepeatedArrows,
}

pub(crate) struct Layout<'a> {
    source: &'a Source,
    habit: Habit,
    /// The terminator with the space before it, if the file has them.
    pub(crate) ending: String,
    indent: String,
}

/// What lies between an alternative and the next.
pub(crate) fn gap_after(source: &Source, alternative: usize) -> Span {
    Span::new(source.alternatives[alternative].span.end(), source.alternatives[alternative + 1].span.start())
}

/// The text of a span, with its comments left out.
pub(crate) fn code(source: &Source, span: Span) -> String {
    let (mut text, mut copied) = (String::new(), span.start());
    for comment in source.comments_in(span) {
        text += &source.text(Span::new(copied, comment.start()));
        text.push(' ');
        copied = comment.end();
    }
    text + &source.text(Span::new(copied, span.end()))
}

/// The text of a span on one line.
pub(crate) fn flattened(source: &Source, span: Span) -> String {
    let code = code(source, span);
    let mut lines: Vec<&str> = code.split(['\r', '\n']).map(str::trim).collect();
    let continued = lines.len() - 1;
    lines[..continued].iter_mut().for_each(|line| *line = line.trim_end_matches('\\').trim_end());
    lines.retain(|line| !line.is_empty());
    lines.join(" ")
}

/// `lead` and the alternatives, with no space left dangling beside one that is written as nothing.
pub(crate) fn joined(lead: &str, alternatives: &[String], separator: &str) -> String {
    let mut text = lead.to_string();
    for (position, alternative) in alternatives.iter().enumerate() {
        text += if position > 0 { separator } else { "" };
        if alternative.is_empty() {
            text.truncate(text.trim_end_matches([' ', '\t']).len());
        }
        text += alternative;
    }
    text
}

impl<'a> Layout<'a> {
    pub(crate) fn of(source: &'a Source) -> Self {
        let has_bar = |rule: &Rule| code(source, gap_after(source, rule.alternatives.start)).contains('|');
        let habit = match source.rules.iter().find(|rule| rule.alternatives.len() > 1) {
            Some(rule) if rule.terminator.is_some() && !has_bar(rule) => Habit::RepeatedArrows,
            Some(rule)
                if source.style.notation != Notation::Nltk
                    && !source.is_one_line(gap_after(source, rule.alternatives.start)) =>
            {
                Habit::HangingBars
            }
            None if source.rules.len() > source.grammar.heads().count() => Habit::RepeatedHeads,
            _ => Habit::Bars,
        };
        let first = source.rules.iter().find_map(|rule| rule.terminator);
        let space = if first.is_some_and(|sign| source.spaces_before(sign.start()).is_empty()) { "" } else { " " };
        let ending = source.style.terminator.map_or(String::new(), |sign| format!("{space}{sign}"));
        let indent = source.indent(source.rules[0].span.start()).map_or(String::new(), |span| source.text(span));
        Self { source, habit, ending, indent }
    }

    /// `head ->`, and a space.
    pub(crate) fn opening(&self, head: &str) -> String {
        format!("{}{head} {} ", self.indent, self.source.style.arrow)
    }

    /// What ends a rule and opens another for the same head.
    pub(crate) fn repeated_head(&self, head: &str) -> String {
        format!("{}{}{}", self.ending, self.source.style.line_end, self.opening(head))
    }

    /// A bar under the end of the arrow.
    pub(crate) fn hanging_bar(&self, head: &str) -> String {
        format!("{}{}| ", self.indent, " ".repeat((head.width() + self.source.style.arrow.width()).min(WIDEST_LINE)))
    }

    /// What sets apart the alternatives of one rule for `head`.
    pub(crate) fn separator_within(&self, head: &str, alternatives: &[String]) -> String {
        let style = &self.source.style;
        if self.habit == Habit::RepeatedArrows {
            format!("{}{}{} {} ", self.ending, style.line_end, self.indent, style.arrow)
        } else if self.habit != Habit::HangingBars && is_narrow(head, alternatives) {
            " | ".into()
        } else {
            let continuation = if style.notation == Notation::Nltk { " \\" } else { "" };
            format!("{continuation}{}{}", style.line_end, self.hanging_bar(head))
        }
    }

    fn new_separator(&self, head: &str, alternatives: &[String]) -> String {
        let is_long_for_nltk = self.source.style.notation == Notation::Nltk && !is_narrow(head, alternatives);
        match self.habit == Habit::RepeatedHeads || is_long_for_nltk {
            true => self.repeated_head(head),
            false => self.separator_within(head, alternatives),
        }
    }

    /// What sets apart alternatives that are added to a rule: what the rule has already, if anything.
    pub(crate) fn separator(&self, rule: &Rule, added: &[String]) -> String {
        let source = self.source;
        if rule.alternatives.len() == 1 {
            return self.new_separator(&source.text(rule.head_span), added);
        }
        let gap = code(source, gap_after(source, rule.alternatives.start));
        let pad = if gap.ends_with([' ', '\t']) || gap == "|" { "" } else { " " };
        match (gap.find(['\r', '\n']), gap.rfind(['\r', '\n'])) {
            (Some(first), Some(last)) => {
                format!("{}{}{}{pad}", gap[..first].trim_end(), source.style.line_end, &gap[last + 1..])
            }
            _ if gap.trim() == "|" && gap != "|" => " | ".into(),
            _ => gap + pad,
        }
    }

    /// A rule with the punctuation of `model`, the name that it gives its head included.
    pub(crate) fn rule_like(&self, model: &Rule, head: &str, alternatives: &[String]) -> String {
        let (source, old) = (self.source, &self.source.alternatives[model.alternatives.clone()]);
        let opening = code(source, Span::new(model.head_span.end(), old[0].span.start()));
        let ending = code(source, Span::new(old[old.len() - 1].span.end(), model.span.end()));
        let gap = if source.is_one_line(model.span) { "" } else { source.style.line_end };
        let pad = if opening.ends_with([' ', '\t']) { "" } else { " " };
        let lead = format!("{gap}{}{head}{opening}{pad}", self.indent);
        let separator =
            if old.len() > 1 { self.separator(model, alternatives) } else { self.separator_within(head, alternatives) };
        joined(&lead, alternatives, &separator) + &ending
    }

    pub(crate) fn rule(&self, head: &str, alternatives: &[String]) -> String {
        joined(&self.opening(head), alternatives, &self.new_separator(head, alternatives)) + &self.ending
    }
}

fn is_narrow(head: &str, alternatives: &[String]) -> bool {
    head.width() + alternatives.iter().map(|text| text.width() + " | ".len()).sum::<usize>() <= WIDEST_LINE
}
