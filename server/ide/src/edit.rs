use cfg_lsp_syntax::Span;
use ropey::Rope;

/// A replacement. The edits of one change do not overlap, and all refer to the text before it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub(crate) fn new(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    /// The text after the edits. Insertions at one place keep their order.
    pub fn apply(rope: &Rope, edits: &[Edit]) -> String {
        let mut sorted: Vec<&Edit> = edits.iter().collect();
        sorted.sort_by_key(|edit| edit.span);
        let (mut text, mut copied) = (String::with_capacity(rope.len_bytes()), 0);
        for edit in sorted {
            text.extend(rope.byte_slice(copied..edit.span.start()).chunks());
            text += &edit.text;
            copied = edit.span.end();
        }
        text.extend(rope.byte_slice(copied..).chunks());
        text
    }
}
