use cfg_lsp_grammar::{Budget, Stop};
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
        Self::apply_within(rope, edits, &Budget::default()).expect("the default budget has no limit")
    }

    pub(crate) fn apply_within(rope: &Rope, edits: &[Edit], budget: &Budget) -> Result<String, Stop> {
        let mut sorted: Vec<&Edit> = edits.iter().collect();
        sorted.sort_by_key(|edit| edit.span);
        let (mut text, mut copied) = (String::with_capacity(rope.len_bytes()), 0);
        for edit in sorted {
            budget.tick()?;
            text.extend(rope.byte_slice(copied..edit.span.start()).chunks());
            text += &edit.text;
            copied = edit.span.end();
        }
        text.extend(rope.byte_slice(copied..).chunks());
        Ok(text)
    }
}

/// The edit without what `old`, the text that it replaces, starts and ends with too. `None` if nothing is left.
pub(crate) fn narrowed(old: &str, edit: Edit) -> Option<Edit> {
    let new = edit.text.as_str();
    // Editors have no position between the two halves of a CRLF.
    let can_cut = |text: &str, at: usize| {
        text.is_char_boundary(at) && !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
    };
    let mut prefix = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    while !can_cut(old, prefix) || !can_cut(new, prefix) {
        prefix -= 1;
    }
    let (old, new) = (&old[prefix..], &new[prefix..]);
    let mut suffix = old.bytes().rev().zip(new.bytes().rev()).take_while(|(a, b)| a == b).count();
    while !can_cut(old, old.len() - suffix) || !can_cut(new, new.len() - suffix) {
        suffix -= 1;
    }
    let span = Span::new(edit.span.start() + prefix, edit.span.end() - suffix);
    (old != new).then(|| Edit::new(span, &new[..new.len() - suffix]))
}
