use crate::Span;
use crate::names::Names;
use crate::tokens::{Kind, Token};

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
