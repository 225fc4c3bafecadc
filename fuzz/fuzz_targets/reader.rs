//! Any bytes are read without a panic into a well-formed source map, and an edited text reads as a fresh one does.

#![no_main]

mod spans;

use cfg_lsp_syntax::{Encoding, Reader, Reading, Source, Text};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok((text, _)) = Encoding::decode(bytes.to_vec()) else { return };
    let fresh = Reading::of(&text).into_source();
    fresh.iter().for_each(|source| spans::check(source, &text));

    // The text is reached by putting back a part that its first two bytes choose.
    let cut =
        |at: usize| text.floor_char_boundary(text.len() * usize::from(bytes.get(at).map_or(0, |byte| byte % 16)) / 15);
    let (start, end) = (cut(0).min(cut(1)), cut(0).max(cut(1)));
    let (mut reader, mut edited) = (Reader::default(), Text::new(&format!("{}x{}", &text[..start], &text[end..])));
    reader.read(edited.hand_over());
    edited.edit(start..start + 1, &text[start..end]);
    let describe = |mut source: Source| {
        source.rope = Default::default();
        format!("{source:?}")
    };
    assert_eq!(reader.read(edited.hand_over()).into_source().map(describe), fresh.map(describe));
});
