use fastrand::Rng;

use crate::{Reader, Reading, Text};

const PIECES: &[&str] = &[
    "S",
    "T",
    "E'",
    "aSb",
    "x",
    " ",
    " ",
    "  ",
    " -> ",
    "->",
    " : ",
    " ::= ",
    "=",
    " | ",
    "|",
    "'a'",
    "\"b\"",
    "'",
    "\"",
    "\\",
    "\n",
    "\n",
    "\n",
    "\r",
    "\r\n",
    "/*",
    "*/",
    "(*",
    "*)",
    "//",
    "#",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "*",
    "+",
    ";",
    ".",
    "<",
    ">",
    "<n>",
    "[0.5]",
    "(1)",
    "0",
    "-",
    "[a-z]",
    "ε",
    "é",
    "😀",
    "’",
    "\u{2028}",
    "\u{feff}",
    "\0",
    "%start ",
    "%token ",
    "%empty",
    "\nS -> S S | 'a'\n",
    "\nT -> T b\n",
    "# cfg-lsp: notation=compact\n",
];

fn random_edit(rng: &mut Rng, text: &mut Text) {
    let rope = text.rope();
    let start = rng.usize(..=rope.len_chars());
    let end = (start + [0, 0, 0, 1, 2, 25][rng.usize(..6)]).min(rope.len_chars());
    let range = rope.char_to_byte(start)..rope.char_to_byte(end);
    let inserted: String = (0..rng.usize(..4)).map(|_| PIECES[rng.usize(..PIECES.len())]).collect();
    match rng.u8(..10) {
        0 => {
            let mut whole = rope.to_string();
            whole.replace_range(range, &inserted);
            text.replace(&whole);
        }
        _ => text.edit(range, &inserted),
    }
}

/// Everything in a reading. A rope's own `Debug` shows its chunks, which depend on the edits.
fn fingerprint(reading: Reading) -> String {
    match reading {
        Reading::Grammar(mut source) => {
            let text = std::mem::take(&mut source.rope).to_string();
            format!("{text}\n{source:?}")
        }
        other => format!("{other:?}"),
    }
}

#[test]
fn any_run_of_edits_equals_a_fresh_parse_in_one_block() {
    let mut grammars = 0;
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let mut reader = Reader::with_sizes([1, 12, 60, 4096][seed as usize % 4], [1, 4, 9][seed as usize % 3]);
        let mut text = Text::new("S -> S S | 'a' T\nT -> 'b' /* c\n d */ | T\n");
        for _ in 0..40 {
            let mut handed = None;
            for _ in 0..rng.usize(1..3) {
                (0..rng.usize(..4)).for_each(|_| random_edit(&mut rng, &mut text));
                handed = Some(handed.into_iter().fold(text.hand_over(), Text::after));
            }
            let whole = text.rope().to_string();
            let fresh = Reader::with_sizes(1 << 20, 1 << 20).read(Text::new(&whole));
            grammars += usize::from(matches!(fresh, Reading::Grammar(_)));
            assert_eq!(fingerprint(reader.read(handed.unwrap())), fingerprint(fresh), "seed {seed}: {whole:?}");
        }
    }
    assert!(grammars > 1_000, "{grammars}");
}

#[test]
fn names_that_are_gone_from_the_text_are_freed() {
    let (mut reader, mut text) = (Reader::default(), Text::new("S -> 'a'"));
    for round in 0..40 {
        text.replace(&format!("S -> '{round}{}'", "x".repeat(100_000)));
        reader.read(text.hand_over());
        assert!(reader.name_bytes() < 1_500_000);
    }
}
