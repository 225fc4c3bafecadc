use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How a file's bytes stand for its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    Utf8,
    Utf8WithMark,
    Utf16Le,
    Utf16Be,
    /// Assumed for whatever is not Unicode. It includes Latin-1.
    Windows1252,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    #[error("the file is marked as {name}, but line {line} is not valid {name}")]
    Malformed { name: &'static str, line: usize },
    #[error("the file is UTF-8 apart from a byte on line {line}; mend that character and save the file as UTF-8")]
    Mixed { line: usize },
    #[error("the file looks like {0}, which is not read; save it as UTF-8")]
    Unsupported(&'static str),
}

impl Encoding {
    /// The text of a file, without a byte-order mark, and the encoding that it was read in.
    pub fn decode(bytes: Vec<u8>) -> Result<(String, Encoding), DecodeError> {
        match bytes[..] {
            [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => Err(DecodeError::Unsupported("UTF-32")),
            [0xff, 0xfe, ..] => Ok((decode_marked(UTF_16LE, "UTF-16", &bytes[2..])?, Encoding::Utf16Le)),
            [0xfe, 0xff, ..] => Ok((decode_marked(UTF_16BE, "UTF-16", &bytes[2..])?, Encoding::Utf16Be)),
            [0xef, 0xbb, 0xbf, ..] => {
                Ok((decode_marked(encoding_rs::UTF_8, "UTF-8", &bytes[3..])?, Encoding::Utf8WithMark))
            }
            [1..=0x7f, 0, 1..=0x7f, 0, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..] => {
                Err(DecodeError::Unsupported("UTF-16 without a byte-order mark"))
            }
            _ => match String::from_utf8(bytes) {
                Ok(text) => Ok((text, Encoding::Utf8)),
                Err(error) => decode_legacy(error.as_bytes(), error.utf8_error().valid_up_to()),
            },
        }
    }

    /// The bytes of `text`, with the mark if there was one. `None` if the encoding lacks one of its characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let marked_units = || "\u{feff}".encode_utf16().chain(text.encode_utf16());
        match self {
            Encoding::Utf8 => Some(text.into()),
            Encoding::Utf8WithMark => Some(format!("\u{feff}{text}").into()),
            Encoding::Utf16Le => Some(marked_units().flat_map(u16::to_le_bytes).collect()),
            Encoding::Utf16Be => Some(marked_units().flat_map(u16::to_be_bytes).collect()),
            Encoding::Windows1252 => {
                let (bytes, _, lossy) = WINDOWS_1252.encode(text);
                (!lossy).then(|| bytes.into_owned())
            }
        }
    }
}

fn decode_marked(
    encoding: &'static encoding_rs::Encoding,
    name: &'static str,
    bytes: &[u8],
) -> Result<String, DecodeError> {
    let (text, malformed) = encoding.decode_without_bom_handling(bytes);
    match text.split_once('\u{fffd}') {
        Some((before, _)) if malformed => Err(DecodeError::Malformed { name, line: last_line(before.as_bytes()) }),
        _ => Ok(text.into_owned()),
    }
}

fn decode_legacy(bytes: &[u8], first_invalid: usize) -> Result<(String, Encoding), DecodeError> {
    // Legacy text is hardly ever valid UTF-8 by chance, and reading UTF-8 as legacy text would garble every `→` and `ε`.
    let (mut rest, mut valid, mut invalid) = (bytes, 0, 0);
    while !rest.is_empty() {
        rest = &rest[encoding_rs::Encoding::ascii_valid_up_to(rest)..];
        let (run, after) = rest.split_at(rest.iter().position(u8::is_ascii).unwrap_or(rest.len()));
        for chunk in run.utf8_chunks() {
            valid += chunk.valid().chars().count();
            invalid += usize::from(!chunk.invalid().is_empty());
        }
        rest = after;
    }
    if valid >= invalid {
        return Err(DecodeError::Mixed { line: last_line(&bytes[..first_invalid]) });
    }
    Ok((WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned(), Encoding::Windows1252))
}

fn last_line(bytes: &[u8]) -> usize {
    let count = |wanted: u8| bytes.iter().filter(|&&byte| byte == wanted).count();
    1 + count(b'\n').max(count(b'\r'))
}
