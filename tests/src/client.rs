use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

/// A blocking LSP client. It agrees to whatever the server asks, and keeps every message until it is waited for.
pub struct Client {
    pub process: Child,
    /// The answer to `initialize`.
    pub server: Value,
    /// What `workspace/configuration` is answered with.
    pub section: Value,
    inbox: Receiver<Value>,
    unread: VecDeque<Value>,
    last_id: u64,
}

pub fn at(uri: &str, line: usize, character: usize) -> Value {
    json!({"textDocument": {"uri": uri}, "position": {"line": line, "character": character}})
}

pub fn range(start: (usize, usize), end: (usize, usize)) -> Value {
    json!({"start": {"line": start.0, "character": start.1}, "end": {"line": end.0, "character": end.1}})
}

fn read_message(output: &mut BufReader<ChildStdout>) -> Option<Value> {
    let header: Vec<String> = output.lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let mut body = vec![0; header.iter().find_map(|line| line.strip_prefix("Content-Length: ")?.parse().ok())?];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}

impl Client {
    pub fn new(capabilities: Value) -> Self {
        Self::of(crate::binary(), json!({"capabilities": capabilities}))
    }

    pub fn of(program: &Path, initialize: Value) -> Self {
        let mut process =
            Command::new(program).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let (mut output, (sender, inbox)) = (BufReader::new(process.stdout.take().unwrap()), channel());
        std::thread::spawn(
            move || while read_message(&mut output).is_some_and(|message| sender.send(message).is_ok()) {},
        );
        let mut client =
            Self { process, server: Value::Null, section: Value::Null, inbox, unread: VecDeque::new(), last_id: 0 };
        client.server = client.request("initialize", initialize);
        client.notify("initialized", json!({}));
        client
    }

    pub fn send_bytes(&mut self, body: &[u8]) {
        let frame = [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat();
        self.process.stdin.as_mut().unwrap().write_all(&frame).unwrap();
    }

    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        self.send_bytes(&serde_json::to_vec(&message).unwrap());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"method": method, "params": params}));
    }

    /// Sends a request, and returns its id.
    pub fn begin(&mut self, method: &str, params: Value) -> u64 {
        self.last_id += 1;
        self.send(json!({"id": self.last_id, "method": method, "params": params}));
        self.last_id
    }

    pub fn wait(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        if let Some(position) = self.unread.iter().position(&is_wanted) {
            return self.unread.remove(position).unwrap();
        }
        loop {
            let message = self.inbox.recv_timeout(PATIENCE).expect("the server fell silent");
            if message["method"].is_string() && !message["id"].is_null() {
                let result = match message["method"].as_str() {
                    Some("workspace/applyEdit") => json!({"applied": true}),
                    Some("window/showDocument") => json!({"success": true}),
                    Some("workspace/configuration") => json!([self.section]),
                    _ => Value::Null,
                };
                // The test makes the user's choice.
                if message["method"] != "window/showMessageRequest" {
                    self.send(json!({"id": message["id"], "result": result}));
                }
            }
            if is_wanted(&message) {
                return message;
            }
            self.unread.push_back(message);
        }
    }

    /// The parameters of the next request or notification of this method.
    pub fn expect(&mut self, method: &str) -> Value {
        self.wait(|message| message["method"] == method)["params"].take()
    }

    /// Like [`Self::expect`], for one that came before the last reply.
    pub fn received(&mut self, method: &str) -> Value {
        assert!(self.unread.iter().any(|message| message["method"] == method), "no {method} has come yet");
        self.expect(method)
    }

    pub fn reply(&mut self, id: u64) -> Value {
        self.wait(|message| message["id"] == id && message["method"].is_null())
    }

    /// The whole response, which may be an error.
    pub fn attempt(&mut self, method: &str, params: Value) -> Value {
        let id = self.begin(method, params);
        self.reply(id)
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        let mut reply = self.attempt(method, params);
        assert!(reply["error"].is_null(), "{method}: {reply}");
        reply["result"].take()
    }

    /// The whole response to the command `cfg-lsp.<verb>`.
    pub fn command(&mut self, verb: &str, argument: Value) -> Value {
        self.attempt("workspace/executeCommand", json!({"command": format!("cfg-lsp.{verb}"), "arguments": [argument]}))
    }

    pub fn open(&mut self, uri: &str, text: &str) {
        self.notify(
            "textDocument/didOpen",
            json!({"textDocument": {"uri": uri, "languageId": "cfgrammar", "version": 1, "text": text}}),
        );
    }

    /// A `range` of null replaces the whole text.
    pub fn change(&mut self, uri: &str, version: usize, range: Value, text: &str) {
        let params = json!({"textDocument": {"uri": uri, "version": version}, "contentChanges": [{"range": range, "text": text}]});
        self.notify("textDocument/didChange", params);
    }

    pub fn diagnostics(&mut self, uri: &str, version: usize) -> Vec<Value> {
        let is_wanted = |message: &Value| {
            message["method"] == "textDocument/publishDiagnostics"
                && message["params"]["uri"] == uri
                && message["params"]["version"] == version
        };
        match self.wait(is_wanted)["params"]["diagnostics"].take() {
            Value::Array(diagnostics) => diagnostics,
            other => panic!("{other}"),
        }
    }

    pub fn exit_status(&mut self) -> i32 {
        while self.inbox.recv_timeout(PATIENCE).is_ok() {}
        for _ in 0..1_000 {
            if let Some(status) = self.process.try_wait().unwrap() {
                return status.code().unwrap();
            }
            std::thread::sleep(Duration::from_millis(10));
        }
        panic!("the server did not end");
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // At the end of its input the server removes its temporary files.
        drop(self.process.stdin.take());
        let _ = self.inbox.recv_timeout(Duration::from_secs(1));
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}
