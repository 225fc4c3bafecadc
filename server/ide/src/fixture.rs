//! Texts for tests. `$0` marks the cursor, and a second `$0` the end of a selection.

use cfg_lsp_syntax::{Reading, Span};

use crate::Analysis;

pub(crate) fn analysis(text: &str) -> Analysis {
    Analysis::new(Reading::of(text).into_source().expect("a grammar"))
}

pub(crate) fn selection(marked: &str) -> (Analysis, Span) {
    let start = marked.find("$0").expect("a cursor");
    let text = marked.replacen("$0", "", 1);
    (analysis(&text.replacen("$0", "", 1)), Span::new(start, text.find("$0").unwrap_or(start)))
}

pub(crate) fn cursor(marked: &str) -> (Analysis, usize) {
    let (analysis, span) = selection(marked);
    (analysis, span.start())
}

/// The text with `«` and `»` round each span.
pub(crate) fn marked(analysis: &Analysis, spans: impl IntoIterator<Item = Span>) -> String {
    let rope = &analysis.source.rope;
    let edits: Vec<_> =
        spans.into_iter().map(|span| crate::Edit::new(span, format!("«{}»", span.text(rope)))).collect();
    crate::Edit::apply(rope, &edits)
}
