use cfg_lsp_tests::{Client, Folder, at, range};
use lsp_types::Url;
use serde_json::{Value, json};

use crate::codes;

/// The codes of the next diagnostics for `uri` that are not `stale`.
fn next_codes(client: &mut Client, uri: &str, stale: &[&str]) -> Vec<String> {
    loop {
        let is_published =
            |message: &Value| message["method"] == "textDocument/publishDiagnostics" && message["params"]["uri"] == uri;
        let published = client.wait(is_published);
        let found = codes(published["params"]["diagnostics"].as_array().unwrap());
        if found != stale {
            return found.into_iter().map(String::from).collect();
        }
    }
}

#[test]
fn diagnostics_follow_an_imported_file_on_disk_and_in_the_editor() {
    let folder = Folder::with(&[]);
    let [main, terms] =
        ["main.lark", "terms.lark"].map(|name| Url::from_file_path(folder.path(name)).unwrap().to_string());
    let mut client = Client::new(json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}}));
    client.open(&main, "%import .terms.atom\nstart: atom");
    assert_eq!(next_codes(&mut client, &main, &[]), ["undefined"]);
    let watchers = &client.expect("client/registerCapability")["registrations"][0]["registerOptions"]["watchers"];
    assert_eq!(watchers[0]["globPattern"], "**/*.{lark,g4}");

    std::fs::write(folder.path("terms.lark"), "atom: \"n\"").unwrap();
    client.notify("workspace/didChangeWatchedFiles", json!({"changes": [{"uri": terms, "type": 1}]}));
    assert_eq!(next_codes(&mut client, &main, &["undefined"]), [""; 0]);
    let definitions = client.request("textDocument/definition", at(&main, 1, 8));
    assert_eq!(definitions, json!([{"uri": terms, "range": range((0, 0), (0, 4))}]));
    client.open(&terms, "atom: (");
    assert_eq!(next_codes(&mut client, &main, &[]), ["syntax"]);
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": terms}}));
    assert_eq!(next_codes(&mut client, &main, &["syntax"]), [""; 0]);
}

#[test]
fn what_is_drawn_is_refreshed_when_an_import_opens_under_any_spelling() {
    let refreshes = json!({"refreshSupport": true});
    let mut client =
        Client::new(json!({"workspace": {"semanticTokens": refreshes, "inlayHint": refreshes, "codeLens": refreshes}}));
    let main = "memory:/grammars/main.lark";
    client.open(main, "%import .terms.atom\nstart: atom");
    assert_eq!(next_codes(&mut client, main, &[]), ["undefined"]);
    client.open("memory:/grammars/%74erms.lark", "atom: \"n\"");
    assert_eq!(next_codes(&mut client, main, &["undefined"]), [""; 0]);
    for drawn in ["semanticTokens", "inlayHint", "codeLens"] {
        client.expect(&format!("workspace/{drawn}/refresh"));
    }
}

#[test]
fn a_format_can_be_turned_off() {
    let (uri, mut client) = ("untitled:sum.y", Client::new(json!({})));
    client.open(uri, "%%\nsum: term { f(); } ;");
    assert_eq!(next_codes(&mut client, uri, &[]), ["undefined"]);
    client.notify("workspace/didChangeConfiguration", json!({"settings": {"cfg-lsp": {"formats": {"bison": false}}}}));
    assert_eq!(next_codes(&mut client, uri, &["undefined"]), [""; 0]);
    assert_eq!(client.request("textDocument/hover", at(uri, 1, 0)), Value::Null);
}

#[test]
fn a_document_with_no_suffix_goes_by_its_language() {
    let (uri, mut client) = ("untitled:1", Client::new(json!({})));
    let document = json!({"uri": uri, "languageId": "abnf", "version": 1, "text": "Pair = 2DIGIT\n"});
    client.notify("textDocument/didOpen", json!({"textDocument": document}));
    let report = client.command("analyze", json!({"uri": uri, "present": false}));
    assert_eq!(report["result"]["data"]["terminals"], json!(["%x30-39"]));
}
