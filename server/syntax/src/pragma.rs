use crate::formats::cfg::names::Names;
use crate::formats::cfg::tokens::{Kind, Token};
use crate::{Source, Span};

/// One `key=value` of a comment such as `# cfg-lsp: notation=compact max-dimension=2`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pragma {
    pub key: String,
    /// Empty if there is no `=`.
    pub value: String,
    pub span: Span,
    pub comment: Span,
}

impl Pragma {
    /// The rule that the comment is in or after on its line; for a comment on a line of its own, the next rule.
    pub fn scope(&self, source: &Source) -> Span {
        let (rope, comment) = (&source.rope, self.comment);
        let line = Span::new(rope.line_to_byte(rope.byte_to_line(comment.start())), comment.end());
        let next = || {
            let rule = source.rules.get(source.rules.partition_point(|rule| rule.span.start() < comment.end()));
            let is_alone = rope.byte_slice(line.start()..comment.start()).chars().all(char::is_whitespace);
            rule.filter(|_| is_alone)
        };
        source.rule_at(comment.start()).or_else(next).map_or(line, |rule| rule.span.cover(line))
    }
}

/// What follows `cfg-lsp:` in a comment, and its offset.
pub(crate) fn body(comment: &str) -> Option<(&str, usize)> {
    let rest = comment.trim_start_matches(['#', '/', '(', '*']).trim_start().strip_prefix("cfg-lsp:")?;
    let inside = rest.strip_suffix("*/").or_else(|| rest.strip_suffix("*)")).unwrap_or(rest);
    Some((inside, comment.len() - rest.len()))
}

pub(crate) fn collect(comments: &[Token], names: &Names) -> Vec<Pragma> {
    let mut pragmas = Vec::new();
    for comment in comments.iter().filter(|comment| comment.kind == Kind::Pragma) {
        let Some((body, offset)) = body(names.text(comment.name)) else { continue };
        let first = pragmas.len();
        let mut awaits_value = false;
        for word in body.split_whitespace() {
            let start = comment.span.start() + offset + (word.as_ptr().addr() - body.as_ptr().addr());
            let span = Span::new(start, start + word.len());
            let (key, value) = word.split_once('=').unwrap_or((word, ""));
            match pragmas[first..].last_mut() {
                // `key = value`, with spaces.
                Some(Pragma { value: earlier, span: whole, .. }) if awaits_value || key.is_empty() => {
                    *earlier += if awaits_value { word } else { value }.trim_end_matches(',');
                    *whole = whole.cover(span);
                }
                _ => pragmas.push(Pragma {
                    key: key.into(),
                    value: value.trim_end_matches(',').into(),
                    span,
                    comment: comment.span,
                }),
            }
            awaits_value = word.ends_with('=');
        }
    }
    pragmas
}
