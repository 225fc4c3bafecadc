//! That each feature is wired to its method. What the features say is tested where they are.

use cfg_lsp_tests::{Client, Folder, at, binary, range};
use serde_json::{Value, json};

use crate::{URI, opened, plain};

const TEXT: &str = "S -> S 'é' S\n  | Tail\nTail -> 'b' [1]\n";

fn with(mut params: Value, key: &str, value: Value) -> Value {
    params[key] = value;
    params
}

#[test]
fn navigation() {
    let mut client = plain(TEXT);
    let (tail, head, document) = (at(URI, 1, 5), range((2, 0), (2, 4)), json!({"textDocument": {"uri": URI}}));
    assert_eq!(client.request("textDocument/definition", tail.clone()), json!([{"uri": URI, "range": head}]));
    let references =
        client.request("textDocument/references", with(tail.clone(), "context", json!({"includeDeclaration": false})));
    assert_eq!(references, json!([{"uri": URI, "range": range((1, 4), (1, 8))}]));
    assert_eq!(client.request("textDocument/documentHighlight", tail.clone())[1], json!({"range": head, "kind": 3}));
    assert_eq!(client.request("textDocument/documentSymbol", document.clone())[1]["name"], "Tail");
    assert_eq!(client.request("textDocument/foldingRange", document.clone()), json!([{"startLine": 0, "endLine": 1}]));
    let selections =
        client.request("textDocument/selectionRange", with(document, "positions", json!([tail["position"]])));
    assert_eq!(selections[0]["parent"]["range"], range((0, 5), (1, 8)));
    let item = client.request("textDocument/prepareCallHierarchy", tail)[0].take();
    let caller = client.request("callHierarchy/incomingCalls", json!({"item": item}))[0]["from"].take();
    assert_eq!(client.request("callHierarchy/outgoingCalls", json!({"item": caller}))[1]["to"], item);
}

#[test]
fn semantic_tokens_come_as_a_difference_from_those_last_sent() {
    let mut client = plain(TEXT);
    let document = json!({"textDocument": {"uri": URI}});
    let first = client.request("textDocument/semanticTokens/full", document.clone());
    let since_first = with(document.clone(), "previousResultId", first["resultId"].clone());
    client.change(URI, 2, range((2, 0), (2, 0)), "New -> 'n'\n");
    let edit = client.request("textDocument/semanticTokens/full/delta", since_first.clone())["edits"][0].take();
    let mut tokens = first["data"].as_array().unwrap().clone();
    let [start, count] = ["start", "deleteCount"].map(|key| edit[key].as_u64().unwrap() as usize);
    tokens.splice(start..start + count, edit["data"].as_array().unwrap().clone());
    // Those are no longer the last, so all are sent.
    assert_eq!(client.request("textDocument/semanticTokens/full/delta", since_first)["data"], json!(tokens));
}

#[test]
fn annotations() {
    let mut client = plain(TEXT);
    let document = json!({"textDocument": {"uri": URI}});
    let tokens = client.request("textDocument/semanticTokens/full", document.clone());
    let expected = [
        [0, 0, 1, 0, 3],
        [0, 5, 1, 0, 2],
        [0, 2, 3, 1, 0],
        [0, 4, 1, 0, 2],
        [1, 4, 4, 0, 0],
        [1, 0, 4, 0, 1],
        [0, 8, 3, 1, 0],
        [0, 4, 3, 2, 0],
    ];
    assert_eq!(tokens["data"], json!(expected.concat()));
    let last_line = with(document.clone(), "range", range((2, 0), (3, 0)));
    assert_eq!(client.request("textDocument/semanticTokens/range", last_line.clone())["data"][0], 2);
    assert_eq!(client.request("textDocument/inlayHint", last_line.clone())[0]["label"], "dim 0, index 1");
    assert_eq!(client.request("textDocument/codeLens", document.clone())[0]["command"]["command"], "cfg-lsp.summary");
    client.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"cfg-lsp": {"inlayHints": false, "codeLens": false}}}),
    );
    assert_eq!(
        [client.request("textDocument/inlayHint", last_line), client.request("textDocument/codeLens", document)],
        [json!([]), json!([])]
    );
}

#[test]
fn editing() {
    let mut client = opened(
        json!({"textDocument": {"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": []}}}}}),
        "S->Tial\nTail -> 'b'\n",
    );
    assert_eq!(client.request("textDocument/prepareRename", at(URI, 0, 0))["placeholder"], "S");
    let renamed = client.request("textDocument/rename", with(at(URI, 0, 0), "newName", "Top".into()));
    assert_eq!(renamed["changes"][URI], json!([{"range": range((0, 0), (0, 1)), "newText": "Top"}]));
    assert_eq!(
        client.attempt("textDocument/rename", with(at(URI, 0, 0), "newName", "Tail".into()))["error"]["code"],
        -32803
    );
    assert_eq!(
        client.request("textDocument/completion", at(URI, 0, 4))[1]["textEdit"],
        json!({"range": range((0, 3), (0, 4)), "newText": "Tail"})
    );
    let formatting = json!({"textDocument": {"uri": URI}, "options": {"tabSize": 2, "insertSpaces": true}});
    assert_eq!(
        client.request("textDocument/formatting", formatting)[0]["range"]["start"],
        json!({"line": 0, "character": 1})
    );
    let params = json!({"textDocument": {"uri": URI}, "range": range((0, 4), (0, 4)), "context": {"diagnostics": [], "only": ["quickfix"]}});
    let fixes = client.request("textDocument/codeAction", params);
    assert!(fixes.as_array().unwrap().iter().all(|fix| fix["kind"] == "quickfix"));
    assert_eq!(
        (&fixes[0]["diagnostics"][0]["code"], &fixes[0]["edit"]["changes"][URI]),
        (&json!("undefined"), &json!([{"range": range((0, 4), (0, 6)), "newText": "ai"}]))
    );
}

#[test]
fn workspace_symbols_come_from_open_files_and_from_disk() {
    let folder =
        Folder::with(&[("a.cfg", b"NounPhrase -> 'n'"), ("b.cfg", b"Stale -> 'x'"), ("setup.cfg", b"[a]\nnp = 1")]);
    let uri = |name| url::Url::from_file_path(folder.path(name)).unwrap().to_string();
    let mut client = Client::of(binary(), json!({"rootUri": uri(""), "capabilities": {}}));
    client.open(&uri("b.cfg"), "NP -> 'x'");
    let mut names = |query: &str| {
        client
            .request("workspace/symbol", json!({"query": query}))
            .as_array()
            .unwrap()
            .iter()
            .map(|symbol| symbol["name"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(names("np"), ["NP", "NounPhrase"]);
    assert_eq!(names("stale"), [] as [Value; 0]);
}

#[test]
fn a_code_links_to_its_section_of_the_clients_page() {
    let mut client = Client::of(
        binary(),
        json!({"capabilities": {}, "initializationOptions": {"diagnosticsPage": "file:///doc/diagnostics.md"}}),
    );
    client.open(URI, crate::CATALAN);
    assert_eq!(client.diagnostics(URI, 1)[0]["codeDescription"]["href"], "file:///doc/diagnostics.md#expansive");
}
