//! One diagnostic in each of the formats of `check`.

use annotate_snippets::{Annotation, AnnotationKind, Level, Origin, Renderer, Snippet};
use cfg_lsp_ide::diagnostics::{Code, Diagnostic, Severity};
use cfg_lsp_syntax::Span;
use ropey::Rope;
use serde_json::{Value, json};

/// Longer lines get no excerpt: laying one out for each of many diagnostics would take quadratic time.
const LONGEST_LINE_SHOWN: usize = 4_000;
/// With more, one diagnostic fills a screen.
const MOST_PLACES_SHOWN: usize = 4;

/// Line and column, from 1. Columns count characters.
pub(super) fn place(rope: &Rope, offset: usize) -> (usize, usize) {
    let line = rope.byte_to_line(offset);
    (line + 1, rope.byte_to_char(offset) - rope.line_to_char(line) + 1)
}

pub(super) fn json(file: &str, rope: &Rope, diagnostic: &Diagnostic) -> Value {
    let ((line, column), (end_line, end_column)) =
        (place(rope, diagnostic.span.start()), place(rope, diagnostic.span.end()));
    let mut object = json!({
        "file": file,
        "line": line,
        "column": column,
        "endLine": end_line,
        "endColumn": end_column,
        "severity": diagnostic.severity.key(),
        "code": diagnostic.code.key(),
        "message": diagnostic.message,
    });
    if let Some((span, message)) = &diagnostic.related {
        let (line, column) = place(rope, span.start());
        object["related"] = json!({"line": line, "column": column, "message": message});
    }
    object
}

pub(super) fn github(file: &str, rope: &Rope, diagnostic: &Diagnostic) -> String {
    let escape = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let command = match diagnostic.severity {
        Severity::Error | Severity::Warning => diagnostic.severity.key(),
        Severity::Information | Severity::Hint => "notice",
    };
    let (file, (line, column)) =
        (escape(file).replace(':', "%3A").replace(',', "%2C"), place(rope, diagnostic.span.start()));
    format!(
        "::{command} file={file},line={line},col={column},title={}::{}\n",
        diagnostic.code.key(),
        escape(&diagnostic.message)
    )
}

/// With colours, and a blank line after.
pub(super) fn human(file: &str, rope: &Rope, diagnostic: &Diagnostic) -> String {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Information => Level::INFO,
        Severity::Hint => Level::NOTE,
    };
    let title = level.primary_title(&diagnostic.message).id(diagnostic.code.key());
    let is_about_file = matches!(diagnostic.code, Code::NotAGrammar | Code::TooLarge);
    let group = match Excerpt::of(rope, diagnostic.span).filter(|_| !is_about_file) {
        None if is_about_file => title.element(Origin::path(file)),
        None => {
            let (line, column) = place(rope, diagnostic.span.start());
            title.element(Origin::path(file).line(line).char_column(column))
        }
        Some(main) => {
            let mut lines = vec![(main.line, main.snippet(file).annotation(main.mark(AnnotationKind::Primary)))];
            let places = diagnostic.places().filter_map(|(span, label)| Some((Excerpt::of(rope, *span)?, label)));
            for (other, label) in places.take(MOST_PLACES_SHOWN) {
                let known = lines.iter().position(|&(line, _)| line == other.line);
                let snippet = known.map_or_else(|| other.snippet(file), |at| lines.remove(at).1);
                let marked = snippet.annotation(other.mark(AnnotationKind::Context).label(label));
                lines.insert(known.unwrap_or(lines.len()), (other.line, marked));
            }
            title.elements(lines.into_iter().map(|(_, snippet)| snippet))
        }
    };
    Renderer::styled().render(&[group]) + "\n\n"
}

/// The first line of a span, and the part of it that the span covers.
struct Excerpt {
    line: usize,
    text: String,
    marked: std::ops::Range<usize>,
}

impl Excerpt {
    fn of(rope: &Rope, span: Span) -> Option<Self> {
        let line = rope.byte_to_line(span.start());
        let whole = Some(rope.line(line)).filter(|whole| whole.len_bytes() <= LONGEST_LINE_SHOWN)?.to_string();
        let text = whole.trim_end_matches(['\r', '\n']);
        let within = |offset: usize| (offset - rope.line_to_byte(line)).min(text.len());
        Some(Self { line, marked: within(span.start())..within(span.end()), text: text.into() })
    }

    fn snippet<'a>(&self, file: &'a str) -> Snippet<'a, Annotation<'a>> {
        Snippet::source(self.text.clone()).line_start(self.line + 1).path(file)
    }

    fn mark<'a>(&self, kind: AnnotationKind) -> Annotation<'a> {
        kind.span(self.marked.clone())
    }
}
