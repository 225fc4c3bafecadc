//! Keystrokes in the files of other tools, which are read afresh at each one.

use std::fmt::Write;
use std::path::Path;

use cfg_lsp_syntax::{Origin, Reading};
use cfg_lsp_tests::{Client, range};
use serde_json::json;

use crate::{SAMPLES, milliseconds, row};

/// A Bison file with about as many rules as PostgreSQL's, and code in each.
pub(crate) fn bison() -> String {
    const HEADS: usize = 750;
    let mut text: String = (0..HEADS).map(|token| format!("%token <word> WORD_{token}\n")).collect();
    text.extend((0..HEADS).map(|head| format!("%type <tree> rule_{head}\n")));
    text += "%%\n";
    for head in 0..HEADS {
        let _ = writeln!(text, "rule_{head}: WORD_{head} {{ $$ = leaf($1); }}");
        for step in [1, 2, 7, 31] {
            let (word, child) = ((head + step) % HEADS, (head * step + 1) % HEADS);
            let _ =
                writeln!(text, "  | WORD_{head} WORD_{word} rule_{child} {{ $$ = node(\"{{\", $1, $3); /* }} */ }}");
        }
        text += "  ;\n";
    }
    text
}

pub(crate) fn measure(file: &Path, text: &str) {
    let name = file.file_name().unwrap().to_string_lossy();
    let source = Reading::of_file(&Origin::named(&name), text).into_source().expect("a grammar");
    println!("\n{name}: {} productions, {} kB", source.grammar.production_count(), text.len() / 1000);
    let (uri, mut client, mut version) = (format!("untitled:{name}"), Client::new(json!({})), 1);
    let opening = milliseconds(|| {
        client.open(&uri, text);
        client.diagnostics(&uri, 1)
    });
    row("open to diagnostics", [opening].into_iter());

    let line = source.rope.byte_to_line(source.rules[source.rules.len() / 2].span.start());
    let ending = source.style.terminator.map(String::from).unwrap_or_default();
    let rule = format!("fresh {} fresh fresh | fresh{ending}", source.style.arrow);
    for (label, typed) in
        [("keystroke to diagnostics", rule.clone()), ("the same, in an unclosed brace", format!("{{ {rule}"))]
    {
        let keys =
            typed.chars().enumerate().map(|(column, key)| (range((line, column), (line, column)), key.to_string()));
        let edits = [(range((line, 0), (line, 0)), "\n".into())].into_iter().chain(keys);
        let edits: Vec<_> = edits.chain([(range((line, 0), (line + 1, 0)), String::new())]).collect();
        let count = SAMPLES.next_multiple_of(edits.len());
        let edit = |(range, text): (_, String)| {
            version += 1;
            milliseconds(|| {
                client.change(&uri, version, range, &text);
                client.diagnostics(&uri, version)
            })
        };
        row(label, edits.into_iter().cycle().take(count).map(edit));
    }
}
