//! Other tools on the same grammar, each in its own notation.

use std::path::Path;
use std::process::Command;

use cfg_lsp_grammar::{Grammar, Symbol};
use cfg_lsp_syntax::print;
use cfg_lsp_tests::{Client, Folder};
use serde_json::{Value, json};

use crate::{SAMPLES, milliseconds, row};

/// ebnfer takes the whole text with each change, and is asked for diagnostics.
pub(crate) fn ebnfer(program: &Path, grammar: &Grammar) {
    let rules = iso_ebnf(grammar);
    let (first, second) = rules.split_at(rules.len() / 2);
    let (first, second) = (first.concat(), second.concat());
    let folder = Folder::with(&[("grammar.ebnf", rules.concat().as_bytes())]);
    let uri = format!("file://{}", folder.path("grammar.ebnf").display());
    let mut client = Client::of(program, json!({"capabilities": {}}));
    client.open(&uri, &rules.concat());
    let edit = |number: usize| {
        let text = format!("{first}Fresh{number} = Fresh{number}, Missing | 'word' ;\n{second}");
        let mut report = Value::Null;
        let time = milliseconds(|| {
            client.change(&uri, number + 2, Value::Null, &text);
            report = client.request("textDocument/diagnostic", json!({"textDocument": {"uri": uri}}));
        });
        assert!(report.to_string().contains("Missing"), "ebnfer did not read the grammar: {report}");
        time
    };
    row("ebnfer: edit to diagnostics", (0..SAMPLES / 2).map(edit));
}

/// One rule for each variable, as ISO EBNF requires.
fn iso_ebnf(grammar: &Grammar) -> Vec<String> {
    let names: Vec<String> =
        print::nltk_names(grammar).iter().map(|name| name.replace(|c: char| !c.is_ascii_alphanumeric(), "x")).collect();
    let symbol = |symbol: &Symbol| match *symbol {
        Symbol::Var(var) => names[var.index()].clone(),
        Symbol::Term(term) => print::quote(grammar.terminal_name(term)),
    };
    let rule = |head| {
        let bodies: Vec<String> = grammar
            .productions_of(head)
            .map(|production| production.body.iter().map(symbol).collect::<Vec<_>>().join(", "))
            .collect();
        format!("{} = {} ;\n", symbol(&Symbol::Var(head)), bodies.join("\n  | "))
    };
    grammar.variables().filter(|&var| grammar.is_defined(var)).map(rule).collect()
}

/// Times NLTK's loading alone, without Python's start or the import.
pub(crate) fn nltk(python: &Path, grammar: &Grammar) {
    const SCRIPT: &str = "import nltk, sys, time
text = open(sys.argv[1], encoding='utf-8').read()
began = time.perf_counter()
getattr(nltk, sys.argv[2]).fromstring(text)
print((time.perf_counter() - began) * 1000)";
    let folder = Folder::with(&[("grammar.cfg", print::nltk(grammar).as_bytes())]);
    let class = if grammar.is_weighted() { "PCFG" } else { "CFG" };
    let load = |_| {
        let output =
            Command::new(python).args(["-c", SCRIPT]).arg(folder.path("grammar.cfg")).arg(class).output().unwrap();
        String::from_utf8_lossy(&output.stdout)
            .trim()
            .parse()
            .unwrap_or_else(|_| panic!("{}", String::from_utf8_lossy(&output.stderr)))
    };
    row("NLTK: loading alone", (0..3).map(load));
}
