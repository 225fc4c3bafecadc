use cfg_lsp_tests::{at, range};
use serde_json::{Value, json};

use crate::{CATALAN, URI, codes, opened, plain};

#[test]
fn positions_are_in_the_negotiated_unit() {
    for (offered, agreed, column) in [(json!(["utf-32", "utf-8"]), "utf-8", 15), (json!(null), "utf-16", 11)] {
        let mut client = opened(json!({"general": {"positionEncodings": offered}}), "S -> '😀\u{2028}' T");
        assert_eq!(client.server["capabilities"]["positionEncoding"], agreed);
        assert_eq!(client.diagnostics(URI, 1)[0]["range"], range((0, column), (0, column + 1)));
        client.change(URI, 2, range((0, column), (0, column + 1)), "| S S");
        assert_eq!(codes(&client.diagnostics(URI, 2)), ["expansive"]);
    }
}

#[test]
fn a_burst_of_edits_is_applied_in_order_and_each_request_sees_its_own_version() {
    let mut client = plain("S -> 'a'");
    let mut hovers = Vec::new();
    for version in 2..=400 {
        client.change(URI, version, range((0, 9_999), (9_999, 0)), &format!(" | 'w{version}'"));
        hovers.extend((version % 100 == 0).then(|| (version, client.begin("textDocument/hover", at(URI, 0, 0)))));
    }
    for (version, id) in hovers {
        let text = client.reply(id)["result"]["contents"]["value"].to_string();
        assert!(text.contains(&format!(" {version} productions")), "{text}");
    }
    assert_eq!(client.diagnostics(URI, 400), [] as [Value; 0]);
}

#[test]
fn a_file_of_settings_is_left_alone_until_it_is_a_grammar() {
    let mut client = plain("[metadata]\nname = x | name\n");
    assert_eq!(client.diagnostics(URI, 1), [] as [Value; 0]);
    let formatting = json!({"textDocument": {"uri": URI}, "options": {"tabSize": 2, "insertSpaces": true}});
    assert_eq!(client.request("textDocument/formatting", formatting), Value::Null);
    client.change(URI, 2, Value::Null, CATALAN);
    assert_eq!(codes(&client.diagnostics(URI, 2)), ["expansive"]);
}

#[test]
fn closing_clears_the_diagnostics() {
    let mut client = plain(CATALAN);
    client.diagnostics(URI, 1);
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": URI}}));
    assert_eq!(client.expect("textDocument/publishDiagnostics")["diagnostics"], json!([]));
}

#[test]
fn settings_apply_at_once_and_a_bad_one_is_named() {
    let mut client = plain(CATALAN);
    client.diagnostics(URI, 1);
    let settings = json!({"maxDimension": 2, "maxIndex": "three", "severity": {"expansive": "off"}});
    client.notify("workspace/didChangeConfiguration", json!({"settings": {"cfg-lsp": settings}}));
    assert_eq!(codes(&client.diagnostics(URI, 1)), ["dimension-limit"]);
    assert!(client.expect("window/showMessage")["message"].as_str().unwrap().contains("`maxIndex`"));
}

#[test]
fn a_large_files_weights_follow_under_the_same_version() {
    let mut client = plain(&(0..200).map(|word| format!("S -> 'w{word}' [0.001]\n")).collect::<String>());
    assert_eq!(client.diagnostics(URI, 1), [] as [Value; 0]);
    assert_eq!(codes(&client.diagnostics(URI, 1)), ["weights"]);
}

#[test]
fn a_component_of_200_000_variables_fits_a_workers_stack() {
    let ring: String =
        (0..200_000).map(|number| format!("V{number} -> V{} 'a' | 'b'\n", (number + 1) % 200_000)).collect();
    let mut client = plain(&(ring + "V0 -> V1 V1\n"));
    assert_eq!(client.diagnostics(URI, 1).len(), 1_000);
    assert!(
        client.request("textDocument/hover", at(URI, 5, 0))["contents"]["value"]
            .as_str()
            .unwrap()
            .contains("Expansive")
    );
}
