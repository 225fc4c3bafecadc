//! The conflicts of a Bison file: against Bison itself, and after a keystroke.

use std::path::Path;
use std::process::Command;

use cfg_lsp_syntax::{Origin, Reading, Source};
use cfg_lsp_tests::{Client, binary, range};
use serde_json::{Value, json};

use crate::{milliseconds, row};

const URI: &str = "untitled:benchmark.y";
const RUNS: usize = 9;
const KEYSTROKES: usize = 40;

/// Shaped like SQL: most of its many keywords can also be names, wherever an expression can stand.
pub(crate) fn generated() -> String {
    const KEYWORDS: usize = 400;
    let keywords = |separator| (0..KEYWORDS).map(|number| format!("K{number}")).collect::<Vec<_>>().join(separator);
    let mut text = format!("%token ID {}\n", keywords(" "));
    text.extend((0..20).map(|number| format!("%left OP{number}\n")));
    text += "%%\nscript : %empty | script statement ';' ;\n";
    text.extend((0..KEYWORDS).map(|number| format!("statement : K{number} name '=' expression ',' expression ;\n")));
    text.extend((0..20).map(|number| format!("expression : expression OP{number} expression ;\n")));
    text + &format!("expression : name | '(' expression ')' ;\nname : ID | {} ;\n", keywords(" | "))
}

pub(crate) fn measure(file: &Path, text: &str, bison: &Path) {
    let source = Reading::of_file(&Origin::named(URI), text).into_source().expect("a Bison file");
    println!("\n{}: {} productions", file.file_name().unwrap().display(), source.grammar.production_count());
    let mut ours = Command::new(binary());
    ours.args(["conflicts", "--parser", "lalr1", "--no-examples"]).arg(file);
    row("LALR(1) conflicts, whole process", (0..RUNS).map(|_| milliseconds(|| ours.output().unwrap())));
    let mut theirs = Command::new(bison);
    match theirs.arg("-fsyntax-only").arg(file).output() {
        Ok(output) if output.status.success() => {
            row("bison -fsyntax-only", (0..RUNS).map(|_| milliseconds(|| theirs.output().unwrap())));
        }
        Ok(output) => {
            let complaints = String::from_utf8_lossy(&output.stderr);
            println!("  Bison refuses the file: {}", complaints.lines().next().unwrap_or_default());
        }
        Err(error) => println!("  {} does not run: {error}", bison.display()),
    }
    keystrokes(&source, text);
}

/// Adds an operator without precedence to the variable that is most used in its own rules, and goes on typing its name.
fn keystrokes(source: &Source, text: &str) {
    let grammar = &source.grammar;
    let own_uses = |&var: &_| grammar.uses_of(var).filter(|production| production.head == var).count();
    let name = grammar.name(grammar.heads().max_by_key(own_uses).unwrap());
    let line = source.rope.byte_to_line(source.rules[source.rules.len() - 1].span.start());
    let mut client = Client::new(json!({"textDocument": {"publishDiagnostics": {"relatedInformation": true}}}));
    client.open(URI, text);
    let before = format!("{name} : {name} \"new");
    client.change(URI, 2, range((line, 0), (line, 0)), &format!("{before}\" {name} ;\n"));
    let is_the_conflict = |found: &Value| found["code"] == "conflict" && found["range"]["start"]["line"] == line;
    let keystroke = |version| {
        milliseconds(|| {
            client.change(URI, version, range((line, before.len()), (line, before.len())), "x");
            while !client.diagnostics(URI, version).iter().any(is_the_conflict) {}
        })
    };
    row("keystroke to its conflict", (3..3 + KEYSTROKES).map(keystroke));
}
