//! Any text is read without a panic into a well-formed source map, in the format of the suffix in `SUFFIX`. Without
//! that, the text's length chooses one. What follows a zero byte is the text of every file that it imports.

#![no_main]

mod spans;

use std::sync::LazyLock;

use cfg_lsp_syntax::{Format, Reading};

static SUFFIXES: LazyLock<Vec<String>> = LazyLock::new(|| {
    let all = || Format::all().skip(1).map(|format| format.suffixes()[0].into()).collect();
    std::env::var("SUFFIX").map_or_else(|_| all(), |suffix| vec![suffix])
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let whole = String::from_utf8_lossy(bytes);
    let (text, imported) = whole.split_once('\0').map_or((&*whole, None), |(text, imported)| (text, Some(imported)));
    let name = format!("grammar.{}", SUFFIXES[bytes.len() % SUFFIXES.len()]);
    if let Some(source) = Reading::importing(&name, text, &|_| imported.map(String::from)).into_source() {
        spans::check(&source, text);
        let is_in_code = |at: usize| source.context.code.iter().any(|code| code.range().contains(&at));
        assert!(!source.occurrences.iter().any(|occurrence| is_in_code(occurrence.span.start())));
    }
});
