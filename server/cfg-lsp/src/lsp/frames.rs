//! The guard in front of tower-lsp: it cuts the input into messages, mends what can be mended, and answers the rest.
//!
//! It depends on nothing else in this crate, so that the fuzzer can include it.

use std::io::{self, BufRead, Read};

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

/// Room for the largest file that is read, with every character escaped.
const MOST_BODY_BYTES: u64 = 400 << 20;
const MOST_HEADER_LINE_BYTES: u64 = 8 << 10;

#[derive(Debug, PartialEq)]
pub(crate) enum Incoming {
    Request(Request),
    Response(Response),
    /// The answer to a frame that is neither.
    Refusal(Response),
}

/// The next message, or `None` at the end of the input.
pub(crate) fn read(input: &mut impl BufRead) -> io::Result<Option<Incoming>> {
    let Some(length) = read_header(input)? else { return Ok(None) };
    let mut frame = input.take(length);
    if length > MOST_BODY_BYTES {
        io::copy(&mut frame, &mut io::sink())?;
        return Ok(Some(Incoming::Refusal(Response::from_error(Id::Null, Error::invalid_request()))));
    }
    let mut body = Vec::new();
    frame.read_to_end(&mut body)?;
    Ok((body.len() as u64 == length).then(|| interpret(body)))
}

/// Skips anything up to the next header that gives a length, so that one wrong length loses one message or two.
fn read_header(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let (mut length, mut line) = (None, Vec::new());
    loop {
        line.clear();
        if input.take(MOST_HEADER_LINE_BYTES).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let text = String::from_utf8_lossy(&line).to_ascii_lowercase();
        match text.rsplit_once("content-length:") {
            Some((_, number)) => length = number.trim().parse().ok(),
            None if length.is_some() && text.trim().is_empty() => return Ok(length),
            None => {}
        }
    }
}

fn interpret(body: Vec<u8>) -> Incoming {
    let parsed = serde_json::from_slice(&body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(&body))));
    let refuse = |id, error| Incoming::Refusal(Response::from_error(id, error));
    let mut message = match parsed {
        Ok(Value::Object(message)) => message,
        Ok(_) => return refuse(Id::Null, Error::invalid_request()),
        Err(_) => return refuse(Id::Null, Error::parse_error()),
    };
    let id = message.get("id").map(|id| serde_json::from_value::<Id>(id.clone()));
    let Some(Value::String(method)) = message.remove("method") else {
        let is_answer = message.contains_key("result") || message.contains_key("error");
        return match (id, is_answer) {
            (Some(Ok(id)), true) => Incoming::Response(response(id, message)),
            (id, _) => refuse(id.and_then(Result::ok).unwrap_or(Id::Null), Error::invalid_request()),
        };
    };
    let params = match (method.as_str(), message.remove("params")) {
        ("shutdown" | "exit", _) => None,
        ("initialized", _) => Some(Value::Object(Default::default())),
        (_, params) => params.filter(|params| !params.is_null()),
    };
    let is_optional = method.starts_with("$/");
    let mut request = Request::build(method);
    if let Some(mut params) = params {
        clamp_positions(&mut params);
        request = request.params(params);
    }
    match id {
        None | Some(Ok(Id::Null)) => Incoming::Request(request.finish()),
        // tower-lsp would leave such a request unanswered.
        Some(Ok(id)) if is_optional => refuse(id, Error::method_not_found()),
        Some(Ok(id)) => Incoming::Request(request.id(id).finish()),
        Some(Err(_)) => refuse(Id::Null, Error::invalid_request()),
    }
}

fn response(id: Id, mut message: serde_json::Map<String, Value>) -> Response {
    match message.remove("error").filter(|error| !error.is_null()) {
        Some(error) => {
            Response::from_error(id, serde_json::from_value(error).unwrap_or_else(|_| Error::internal_error()))
        }
        None => Response::from_ok(id, message.remove("result").unwrap_or_default()),
    }
}

/// A line or character that is no `u32` would lose its whole message, and with a change the server's copy of the text.
fn clamp_positions(value: &mut Value) {
    // The recursion is bounded by serde_json's limit on nesting.
    match value {
        Value::Array(items) => items.iter_mut().for_each(clamp_positions),
        Value::Object(members) => {
            for (key, member) in members {
                match member.as_f64() {
                    Some(number) if key == "line" || key == "character" => *member = (number as u32).into(),
                    _ => clamp_positions(member),
                }
            }
        }
        _ => {}
    }
}

/// Replaces each escaped half of a surrogate pair that lacks its partner by U+FFFD, which is as long in UTF-16.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| text.strip_prefix("\\u").and_then(|digits| u16::from_str_radix(digits.get(..4)?, 16).ok());
    let (mut mended, mut rest) = (String::with_capacity(json.len()), json);
    while let Some(at) = rest.find('\\') {
        let (before, escape) = rest.split_at(at);
        mended += before;
        let (length, is_lone) = match unit(escape) {
            Some(0xd800..=0xdbff) if matches!(unit(&escape[6..]), Some(0xdc00..=0xdfff)) => (12, false),
            Some(0xd800..=0xdfff) => (6, true),
            _ => (1 + escape[1..].chars().next().map_or(0, char::len_utf8), false),
        };
        mended += if is_lone { "\\ufffd" } else { &escape[..length] };
        rest = &escape[length..];
    }
    mended + rest
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn messages(input: &[u8]) -> Vec<Value> {
        let mut input = input;
        let json = |message| match message {
            Incoming::Request(request) => json!(request),
            Incoming::Response(response) => json!({"answer": response.result()}),
            Incoming::Refusal(response) => json!({"refused": response.error().unwrap().code, "id": response.id()}),
        };
        std::iter::from_fn(|| read(&mut input).unwrap()).map(json).collect()
    }

    fn framed(body: &[u8]) -> Vec<u8> {
        [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()
    }

    #[test]
    fn lone_surrogates_and_bad_bytes_are_replaced_and_pairs_kept() {
        let body = [&br#"{"method":"m","params":["\ud800 \ud83d\ude00 \\ud800 \udc00"#[..], b"\xff\"]}"].concat();
        assert_eq!(messages(&framed(&body))[0]["params"], json!(["\u{fffd} 😀 \\ud800 \u{fffd}\u{fffd}"]));
    }

    #[test]
    fn what_is_no_message_is_refused_with_its_id_if_it_has_one() {
        let bodies: [&[u8]; 4] = [b"{not json", b"[1]", br#"{"id":7}"#, br#"{"id":8,"method":"$/unknown"}"#];
        let expected = [(-32700, None), (-32600, None), (-32600, Some(7)), (-32601, Some(8))]
            .map(|(code, id)| json!({"refused": code, "id": id}));
        assert_eq!(messages(&bodies.map(framed).concat()), expected);
    }

    #[test]
    fn reading_resumes_after_a_wrong_length_or_a_missing_one() {
        let input = [
            &b"Content-Length: 2\r\n\r\n{\"too\": 1}X-Other: 1\r\n\r\nnoise"[..],
            &framed(br#"{"id":1,"result":null}"#),
        ]
        .concat();
        assert_eq!(messages(&input), [json!({"refused": -32700, "id": null}), json!({"answer": null})]);
    }

    #[test]
    fn parameters_are_made_acceptable() {
        let shutdown = framed(br#"{"id":1,"method":"shutdown","params":null}"#);
        assert_eq!(messages(&shutdown), [json!({"jsonrpc": "2.0", "method": "shutdown", "id": 1})]);
        let far = framed(br#"{"method":"m","params":{"end":{"line":9007199254740991,"character":-1}}}"#);
        assert_eq!(messages(&far)[0]["params"], json!({"end": {"line": u32::MAX, "character": 0}}));
    }
}
