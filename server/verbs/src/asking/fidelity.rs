//! Where the grammar that was read is not that of the file, so that a proof about one says less about the other.

use cfg_lsp_syntax::Source;

/// Whether the file has rules that could not be read.
pub(crate) fn lacks_rules(source: &Source) -> bool {
    !source.context.missing_imports.is_empty() || !source.problems.is_empty()
}

/// Why the words that were read may not be those of the file, which goes by `name`.
pub(crate) fn doubt(source: &Source, name: &str) -> Option<String> {
    let line = |offset| source.rope.byte_to_line(offset) + 1;
    if let Some(note) = source.context.missing_imports.first() {
        return Some(format!("{name} was not read whole (line {}: {})", line(note.span.start()), note.message));
    }
    let note = source.context.notes.iter().find(|note| note.is_widening)?;
    Some(format!(
        "line {} of {name} was widened on reading, so its own tool may take fewer words",
        line(note.span.start())
    ))
}
