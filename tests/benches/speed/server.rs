//! The server's times as a client sees them, from sending a message to having parsed the answer.

use cfg_lsp_syntax::Source;
use cfg_lsp_tests::{Client, at, range};
use serde_json::{Value, json};

use crate::{SAMPLES, milliseconds, row};

const URI: &str = "untitled:benchmark";
const EDITS_FOR_MEMORY: usize = 10_000;

struct Editor {
    client: Client,
    version: usize,
    /// The line of the middle rule.
    line: usize,
}

impl Editor {
    /// Replaces part of the middle line, and waits for the diagnostics.
    fn edit(&mut self, range: Value, text: &str) -> f64 {
        self.version += 1;
        milliseconds(|| {
            self.client.change(URI, self.version, range, text);
            self.client.diagnostics(URI, self.version)
        })
    }

    /// Types a line above the middle rule, a key at a time, and deletes it.
    fn type_line(&mut self, text: &str) -> Vec<f64> {
        let line = self.line;
        let mut times = vec![self.edit(range((line, 0), (line, 0)), "\n")];
        times.extend(
            text.chars()
                .enumerate()
                .map(|(column, key)| self.edit(range((line, column), (line, column)), &key.to_string())),
        );
        times.push(self.edit(range((line, 0), (line + 1, 0)), ""));
        times
    }

    fn megabytes(&self) -> String {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.client.process.id())).unwrap_or_default();
        let kilobytes = status
            .lines()
            .find_map(|line| line.strip_prefix("VmRSS:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok());
        kilobytes.map_or("unknown".into(), |kilobytes| format!("{:.0} MB", kilobytes / 1024.0))
    }
}

/// From sending an edit to having the tokens, so the reading of the edit is part of it.
fn measure_tokens(editor: &mut Editor, rule: &str) {
    const LINES_IN_VIEW: usize = 60;
    let (line, document) = (editor.line, json!({"uri": URI}));
    let mut last = editor.client.request("textDocument/semanticTokens/full", json!({"textDocument": document}));
    for method in ["full/delta", "range"] {
        let after_edit = |sample: usize| {
            let (removed, text) = if sample.is_multiple_of(2) { (0, format!("{rule}\n")) } else { (1, String::new()) };
            let view = range((line, 0), (line + LINES_IN_VIEW, 0));
            let params = json!({"textDocument": document, "previousResultId": last["resultId"], "range": view});
            editor.version += 1;
            let time = milliseconds(|| {
                editor.client.change(URI, editor.version, range((line, 0), (line + removed, 0)), &text);
                last = editor.client.request(&format!("textDocument/semanticTokens/{method}"), params);
            });
            editor.client.diagnostics(URI, editor.version);
            time
        };
        row(&format!("an edit and semanticTokens/{method}"), (0..SAMPLES / 2).map(after_edit));
    }
}

pub(crate) fn measure(source: &Source) {
    let line_of = |rule: usize| source.rope.byte_to_line(source.rules[rule].span.start());
    let literals = json!({"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}});
    let capabilities = json!({"textDocument": {"publishDiagnostics": {"relatedInformation": true}, "hover": {"contentFormat": ["markdown"]}, "codeAction": literals}});
    let mut editor = Editor { client: Client::new(capabilities), version: 1, line: line_of(source.rules.len() / 2) };
    let text = source.rope.to_string();
    let opening = milliseconds(|| {
        editor.client.open(URI, &text);
        editor.client.diagnostics(URI, 1)
    });
    row("open to diagnostics", [opening].into_iter());

    let rule =
        |number: usize| format!("Fresh{number} {} Fresh{number} Fresh{number} | \"word{number}\"", source.style.arrow);
    row("keystroke to diagnostics", (0..).flat_map(|number| editor.type_line(&rule(number))).take(SAMPLES));
    row(
        "the same, in an unclosed comment",
        (0..).flat_map(|number| editor.type_line(&format!("/* {}", rule(number)))).take(SAMPLES),
    );
    row(
        "the same, in an unclosed quote",
        (0..).flat_map(|number| editor.type_line(&format!("Fresh -> '{}", rule(number)))).take(SAMPLES),
    );

    let head = |sample: usize| {
        let rule = sample * 7919 % source.rules.len();
        at(
            URI,
            line_of(rule),
            source.rope.byte_to_char(source.rules[rule].span.start()) - source.rope.line_to_char(line_of(rule)),
        )
    };
    row("hover", (0..SAMPLES).map(|sample| milliseconds(|| editor.client.request("textDocument/hover", head(sample)))));
    let methods = [
        "definition",
        "references",
        "completion",
        "codeAction",
        "rename",
        "documentSymbol",
        "semanticTokens/full",
        "foldingRange",
        "formatting",
    ];
    for method in methods {
        let request = |sample| {
            let mut params = head(sample);
            params["range"] = json!({"start": params["position"], "end": params["position"]});
            (params["newName"], params["options"]) = ("Renamed".into(), json!({"tabSize": 2, "insertSpaces": true}));
            params["context"] = json!({"includeDeclaration": true, "diagnostics": [], "triggerKind": 1});
            milliseconds(|| editor.client.request(&format!("textDocument/{method}"), params))
        };
        row(method, (0..20).map(request));
    }

    measure_tokens(&mut editor, &rule(0));

    let before = editor.megabytes();
    // In bursts, as a fast typist's would be on a slow machine; every edit leaves a new name behind.
    for burst in 0..EDITS_FOR_MEMORY / 10 {
        for edit in 0..9 {
            editor.version += 1;
            let replaced = range((editor.line, 0), (editor.line + usize::from(edit > 0), 0));
            editor.client.change(URI, editor.version, replaced, &(rule(burst * 10 + edit) + "\n"));
        }
        editor.client.diagnostics(URI, editor.version);
        editor.edit(range((editor.line, 0), (editor.line + 1, 0)), "");
    }
    println!("  {:40} {before}, and {} after {EDITS_FOR_MEMORY} more edits", "memory", editor.megabytes());
}
