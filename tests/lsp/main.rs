mod commands;
mod conflicts;
mod documents;
mod features;
mod formats;
mod menu;
mod protocol;

use cfg_lsp_tests::{Client, range};
use serde_json::{Value, json};

const URI: &str = "untitled:grammar";
const CATALAN: &str = "S -> S S | 'a'\n";

/// A client with these capabilities that has opened `text`.
fn opened(capabilities: Value, text: &str) -> Client {
    let mut client = Client::new(capabilities);
    client.open(URI, text);
    client
}

fn plain(text: &str) -> Client {
    opened(json!({}), text)
}

/// The code actions at the start of the text.
fn menu(client: &mut Client, mut context: Value) -> Vec<Value> {
    context["diagnostics"] = json!([]);
    let params = json!({"textDocument": {"uri": URI}, "range": range((0, 0), (0, 0)), "context": context});
    client.request("textDocument/codeAction", params).as_array().unwrap().clone()
}

fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics.iter().map(|diagnostic| diagnostic["code"].as_str().unwrap()).collect()
}
