//! No input stops the frame guard, and no well-framed body spoils the message after it.

#![no_main]

#[path = "../../server/cfg-lsp/src/lsp/frames.rs"]
mod frames;

use frames::Incoming;

fn framed(body: &[u8]) -> Vec<u8> {
    [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat()
}

fn messages(mut input: &[u8]) -> Vec<Incoming> {
    std::iter::from_fn(|| frames::read(&mut input).unwrap()).collect()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    messages(bytes);
    let read = messages(&[framed(bytes), framed(br#"{"method":"next"}"#)].concat());
    assert!(matches!(&read[..], [_, Incoming::Request(next)] if next.method() == "next"));
});
