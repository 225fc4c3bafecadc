mod commands;
mod documents;
mod features;
mod protocol;

use cfg_lsp_tests::Client;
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

fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics.iter().map(|diagnostic| diagnostic["code"].as_str().unwrap()).collect()
}
