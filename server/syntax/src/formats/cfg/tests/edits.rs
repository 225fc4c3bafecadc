use cfg_lsp_grammar::{Budget, Stop};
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
    "\nU : T 'c'* ;\n",
    "\nx -> empty\n",
    "\nT -> Ann | ( S | x )+\n",
    "\n%left x\n",
    " %prec x",
    "\n%expect 1\n",
    "\n-- ",
    ":==",
    " /a+/",
    " ? b ?",
    "{ $1 }",
    "2 * ",
    " # 0.5",
    "\n1. ",
    "/",
];

/// Texts of several rules each, in the notations and dialects that are decided in different ways.
const STARTS: &[&str] = &[
    "S -> S S | 'a' T\nT -> 'b' /* c\n d */ | T\nS -> 'a' T [0.5]\nU -> ('c' | T)* U\nU -> ('c' | T)* U | V\n",
    "S -> a S T | x\nT -> b | T-S\nx -> Ann | cats\nT -> U\nV -> empty | V a\n",
    "S -> aST | ε\nT -> b | TT\nU -> Sa\nE' -> aE'U\n",
    "%left '+'\nS : S '+' T %prec x | T ;\nT : 'b'\n  | U ;\nU : x\n  S ;\n%token x\nV : ;\n",
    "<S> ::= a<S><T> | <n>\n<T> ::=\n  b\n  <T> c\n<n> ::= [a-z]+\n",
    "A title\n@start=T\n1. S -> a S\n2. S -> b\n-- c\n3. T -> S S\n",
    "2\na\nb\n2\nS\nT\nS\n3\nS a S T\nS b\nT\n",
    "T -> A|<b> ; 0.5\nA|<b> -> a 's ; 0.5\nS -> T T ; 1.0\nS -> x ; 1.0\nT -> # ; 0.5\nx -> S ; 0.1\nS -> S ; 0.2\n",
    "word list = one word, { one word } ;\none word = 'a' | 2 * x ;\nx = ? any ? ;\n",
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
    for seed in 0..108 {
        let mut rng = Rng::with_seed(seed);
        let mut reader = Reader::with_sizes([1, 12, 60, 4096][seed as usize % 4], [1, 4, 9][seed as usize % 3]);
        let mut text = Text::new(STARTS[seed as usize / 12]);
        for _ in 0..20 {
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
fn an_edit_lowers_only_the_rules_near_it_and_those_that_use_a_head_it_adds() {
    let rule = |number: usize| format!("N{number} -> 'a' N{} | 'b'\n", number + 1);
    let (mut reader, mut text) = (Reader::default(), Text::new(&(0..5_000).map(rule).collect::<String>()));
    reader.read(text.hand_over());
    let (whole, middle) = (reader.tokens_lowered(), text.rope().line_to_byte(2_500));
    text.edit(middle..middle, "\n");
    for (column, key) in "N5000 -> ( 'c' | N7 )*".char_indices() {
        let before = reader.tokens_lowered();
        text.edit(middle + column..middle + column, &key.to_string());
        reader.read(text.hand_over());
        let lowered = reader.tokens_lowered() - before;
        assert!(lowered > 0 && lowered * 8 < whole, "{lowered} of {whole} tokens for `{key}`");
    }
    let fresh = Reading::of(&text.rope().to_string());
    assert!(fingerprint(reader.read(text.hand_over())) == fingerprint(fresh));
}

#[test]
fn threads_change_no_reading() {
    let text: String =
        (0..1_000).map(|number| format!("N{number} -> {}\n", format!("N{} ", number / 2).repeat(40))).collect();
    let alone = Reading::of(&text).into_source().unwrap();
    crate::allow_threads(2);
    let shared = Reading::of(&text).into_source().unwrap();
    assert!(alone.occurrences.len() > 40_000 && alone.occurrences == shared.occurrences && alone.rules == shared.rules);
}

#[test]
fn a_reading_can_be_cancelled() {
    let (text, budget) = ("S -> 'a' S\n".repeat(20_000), Budget::default().cancelled_after(1_000));
    assert!(matches!(Reading::of_within(&text, &budget), Err(Stop::Cancelled)));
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
