use crate::{DecodeError, Encoding};

#[test]
fn each_encoding_is_recognised_and_written_back() {
    let text = "S -> 'café' | ‘x’\r\n";
    for encoding in
        [Encoding::Utf8, Encoding::Utf8WithMark, Encoding::Utf16Le, Encoding::Utf16Be, Encoding::Windows1252]
    {
        assert_eq!(Encoding::decode(encoding.encode(text).unwrap()), Ok((text.into(), encoding)));
    }
    assert_eq!(Encoding::Windows1252.encode("é’"), Some(vec![0xe9, 0x92]));
    assert_eq!(Encoding::Windows1252.encode("ε"), None);
}

#[test]
fn what_would_be_garbled_is_refused_with_its_line() {
    assert_eq!(
        Encoding::decode(["S → ε\n".as_bytes(), &b"# caf\xe9"[..]].concat()),
        Err(DecodeError::Mixed { line: 2 })
    );
    assert_eq!(
        Encoding::decode(b"\xff\xfeS\0\n\0\x00\xd8".to_vec()),
        Err(DecodeError::Malformed { name: "UTF-16", line: 2 })
    );
    assert_eq!(
        Encoding::decode(b"S\0 \0-\0>\0".to_vec()),
        Err(DecodeError::Unsupported("UTF-16 without a byte-order mark"))
    );
}
