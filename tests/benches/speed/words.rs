//! Parsing long texts, and drawing random words.

use std::path::Path;
use std::process::{Command, Stdio};

use cfg_lsp_tests::{Folder, binary};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::{milliseconds, row};

const RUNS: usize = 3;

/// Like RFC 8259 it allows white space on both sides of each sign, so that a run of it divides in many ways.
const JSON: &str = r#"document = gap value gap
value = "null" / "true" / "false" / number / string / list / record
list = gap "[" gap [ value *( comma value ) ] gap "]" gap
record = gap "{" gap [ field *( comma field ) ] gap "}" gap
field = string gap ":" gap value
comma = gap "," gap
number = [ "-" ] 1*DIGIT [ "." 1*DIGIT ]
string = DQUOTE *( %x20-21 / %x23-5B / %x5D-10FFFF / "\" VCHAR ) DQUOTE
gap = *( SP / LF )
"#;

/// One terminal of lookahead does not tell whether the list goes on.
const RIGHT_RECURSIVE: &str = "S -> L 'a' 'b'\nL -> 'a' M | ε\nM -> L";

pub(crate) fn measure_texts() {
    println!("\nparse --text-file, whole process");
    for kilobytes in [100, 1000] {
        let json = serde_json::to_string_pretty(&records(kilobytes * 1000)).unwrap();
        let list = "a".repeat(kilobytes * 1000) + "b";
        for (label, name, grammar, text) in
            [("indented JSON", "g.abnf", JSON, json), ("a right-recursive list", "g.cfg", RIGHT_RECURSIVE, list)]
        {
            let folder = Folder::with(&[(name, grammar.as_bytes()), ("text", text.as_bytes())]);
            let parse =
                || assert!(folder.run(&format!("parse {name} --text-file text")).stdout.starts_with("Accepted"));
            row(&format!("{label}, {kilobytes} kB"), (0..RUNS).map(|_| milliseconds(parse)));
        }
    }
}

/// Skips a grammar that has no word of the length.
pub(crate) fn measure_sampling(file: &Path) {
    let sample = |count: &str| {
        let mut command = Command::new(binary());
        command.arg("sample").arg(file).args(["--length", "50", "--count", count]).stderr(Stdio::null());
        command.output().unwrap().stdout
    };
    if !sample("1").is_empty() {
        row("sample, 1,000,000 terminals", (0..RUNS).map(|_| milliseconds(|| sample("20000"))));
    }
}

/// About `bytes` of them once they are indented.
fn records(bytes: usize) -> Vec<Value> {
    let (mut rng, mut records, mut size) = (Rng::with_seed(1), Vec::new(), 0);
    while size < bytes {
        let name: String = (0..rng.usize(5..30)).map(|_| rng.alphabetic()).collect();
        let place = json!({"x": rng.i16(..), "y": f64::from(rng.u16(..)) / 8.0});
        records.push(json!({"name": name, "tags": ["é\n", true, null], "place": place}));
        size += serde_json::to_string_pretty(&records[records.len() - 1..]).unwrap().len() - "[\n]".len();
    }
    records
}
