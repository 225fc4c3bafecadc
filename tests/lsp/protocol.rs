use cfg_lsp_tests::{Client, at, binary, range};
use serde_json::{Value, json};

use crate::{CATALAN, URI, codes, plain};

#[test]
fn bad_frames_are_answered_or_mended() {
    let mut client = plain(CATALAN);
    client.send_bytes(b"{broken");
    assert_eq!(client.wait(|message| message["error"].is_object())["error"]["code"], -32700);
    client.send_bytes(br#"{"jsonrpc":"2.0","method":"textDocument/didOpen","params":{"textDocument":{"uri":"untitled:half","languageId":"cfgrammar","version":1,"text":"S -> '\ud83d' T"}}}"#);
    assert_eq!(client.diagnostics("untitled:half", 1)[0]["range"], range((0, 9), (0, 10)));
}

#[test]
fn unknown_methods_bad_parameters_and_unopened_files_do_no_harm() {
    let mut client = plain(CATALAN);
    client.notify("no/such", json!({}));
    client.notify("textDocument/didChange", json!({"nonsense": 1}));
    client.change("untitled:other", 2, range((0, 0), (0, 1)), "x");
    client.send(json!({"id": 999, "result": "unasked"}));
    assert_eq!(client.attempt("no/such", json!({}))["error"]["code"], -32601);
    assert_eq!(client.attempt("textDocument/hover", json!({}))["error"]["code"], -32602);
    assert_eq!(client.request("textDocument/hover", at("untitled:other", 0, 0)), Value::Null);
    assert_eq!(codes(&client.diagnostics(URI, 1)), ["expansive"]);
}

#[test]
fn what_a_later_protocol_adds_to_initialize_is_passed_over() {
    let text = json!({
        "hover": {"contentFormat": ["html", "markdown"]},
        "foldingRange": {"foldingRangeKind": {"valueSet": ["custom", "comment"]}},
    });
    let folders = json!([{"uri": "file://a%40b/", "name": "remote"}]);
    let greeting = json!({"trace": "compact", "workspaceFolders": folders, "capabilities": {"textDocument": text}});
    let mut client = Client::of(binary(), greeting);
    client.open(URI, CATALAN);
    assert_eq!(client.request("textDocument/hover", at(URI, 0, 0))["contents"]["kind"], "markdown");
}

#[test]
fn a_server_that_fetches_its_settings_asks_to_hear_of_changes() {
    let workspace = json!({"configuration": true, "didChangeConfiguration": {"dynamicRegistration": true}});
    let registered = Client::new(json!({"workspace": workspace})).expect("client/registerCapability");
    assert_eq!(registered["registrations"][0]["method"], "workspace/didChangeConfiguration");
}

#[test]
fn an_empty_section_leaves_the_initial_settings() {
    let options = json!({"settings": {"formats": {"bison": false}}});
    let capabilities = json!({"workspace": {"configuration": true}});
    let mut client = Client::of(binary(), json!({"capabilities": capabilities, "initializationOptions": options}));
    client.section = json!({});
    client.expect("workspace/configuration");
    client.open(URI, CATALAN);
    client.diagnostics(URI, 1);
    client.open("untitled:sum.y", "%%\nsum: 'n' ;");
    assert_eq!(client.request("textDocument/hover", at("untitled:sum.y", 1, 0)), Value::Null);
}

#[test]
fn a_range_has_the_tokens_that_it_cuts_through() {
    let params = json!({"textDocument": {"uri": URI}, "range": range((1, 6), (1, 12))});
    let tokens = plain("S -> A\nA -> 'a' | 'c'\n").request("textDocument/semanticTokens/range", params);
    assert_eq!(tokens["data"].as_array().unwrap().len(), 3 * 5);
}

#[test]
fn exit_ends_the_process_while_its_input_is_open() {
    for (shuts_down, status) in [(true, 0), (false, 1)] {
        let mut client = plain(CATALAN);
        if shuts_down {
            client.request("shutdown", Value::Null);
        }
        client.send(json!({"method": "exit"}));
        assert_eq!(client.exit_status(), status);
    }
}

#[test]
fn the_end_of_input_ends_the_process_even_during_long_work() {
    let mut client = plain(CATALAN);
    let argument = json!({"uri": URI, "vector": "a=50000", "timeout": 1000});
    client.begin("workspace/executeCommand", json!({"command": "cfg-lsp.count", "arguments": [argument]}));
    client.request("textDocument/hover", at(URI, 0, 0));
    drop(client.process.stdin.take());
    assert_eq!(client.exit_status(), 1);
}

#[cfg(unix)]
#[test]
fn the_death_of_the_editor_ends_the_process() {
    let mut editor = std::process::Command::new("sleep").arg("600").spawn().unwrap();
    let mut client = Client::of(binary(), json!({"processId": editor.id(), "capabilities": {}}));
    client.request("textDocument/hover", at(URI, 0, 0));
    editor.kill().unwrap();
    editor.wait().unwrap();
    assert_eq!(client.exit_status(), 1);
}
