use cfg_lsp_grammar::Builder;
use fastrand::Rng;

use super::*;

/// A name such as `[a-z]` is a class.
fn builder(terminals: &[&str]) -> Builder {
    let mut builder = Builder::default();
    for &name in terminals {
        let term = builder.new_terminal(name);
        if let ['[', first, '-', last, ']'] = name.chars().collect::<Vec<_>>()[..] {
            builder.set_class(term, [first..=last].into_iter().collect());
        }
    }
    builder
}

fn finish(mut builder: Builder) -> Grammar {
    let start = builder.new_variable("S");
    builder.finish(start)
}

pub(crate) fn with_terminals(terminals: &[&str]) -> Grammar {
    finish(builder(terminals))
}

fn of_characters(terminals: &[&str]) -> Grammar {
    let mut builder = builder(terminals);
    builder.describe_characters();
    finish(builder)
}

fn letters(word: &Word) -> Vec<&str> {
    word.letters(0..word.len()).collect()
}

fn typed(grammar: &Grammar, text: &str) -> String {
    letters(&Speller::new(grammar).read_typed(text)).join("|")
}

#[test]
fn terminals() {
    let word = |terminals: &[&str], text| typed(&with_terminals(terminals), text);
    let terminals = ["New York", "'s", "to", "'", " ", "\n"];
    assert_eq!(word(&terminals, r#" to 'New York' 's "to" ' ' '\n' ' "#), "to|New York|'s|to| |\n|'");
    assert_eq!(word(&terminals, "toto"), "toto");
    assert_eq!(word(&["(", ")", "é"], "(é) 'é' (x hello '()'"), "(|é|)|é|(|x|hello|()");
    assert_eq!(word(&["if", "[0-9]"], "if 42 [0-9] 4x"), "if|4|2|[0-9]|4x");
    assert_eq!(
        [word(&["a"], ""), word(&["a"], "ε"), word(&["a"], "eps"), word(&["[a-z]"], "eps")],
        ["", "", "", "e|p|s"]
    );
}

#[test]
fn texts() {
    let (json, digits) = (of_characters(&["\"", " ", "[a-z]"]), of_characters(&["ab", "[0-9]"]));
    assert_eq!([typed(&json, r#""a b""#), typed(&json, r"' \'\x41\u{e9}\q'")], ["\"|a| |b|\"", r" |'|A|é|\|q"]);
    assert_eq!([typed(&digits, "ab 1"), typed(&digits, r#""a" 'b1'"#)], ["a|b|1"; 2]);
    assert_eq!(typed(&digits, "ab [0-9]"), "a|b|[0-9]");
    assert_eq!(letters(&Speller::new(&digits).read("ab 1")), ["a", "b", " ", "1"]);
}

#[test]
fn letters_know_where_they_were_written() {
    let sources = |word: Word| (0..=word.len()).map(|position| word.source(position)).collect::<Vec<_>>();
    assert_eq!(sources(Speller::new(&with_terminals(&["é", "a"])).read(" éa 'a'")), [1..3, 3..4, 5..8, 8..8]);
    assert_eq!(sources(Speller::new(&of_characters(&["a"])).read(r"'a\n'")), [1..2, 2..4, 4..4]);
    assert_eq!(
        [3, 4, 6, 7].map(|position| Word::of_text("aé\r\nb\rc").place(position)),
        [(1, 4), (2, 1), (3, 1), (3, 2)]
    );
}

#[test]
fn written_words_read_back_and_hold_nothing_invisible() {
    let odd =
        ["New York", "it's so", "'", "\"", "' '", "ε", "a", " ", "\n", r"\n", r"\", "\x1B[m", "*/", "\u{202E}", "'a'"];
    let mut rng = Rng::with_seed(1);
    for _ in 0..3000 {
        let terminals: Vec<&str> = odd.into_iter().filter(|_| rng.bool()).chain(["b"]).collect();
        let word: Vec<&str> = (0..rng.usize(..4)).map(|_| terminals[rng.usize(..terminals.len())]).collect();
        let text = word.concat();
        let spelt: Vec<&str> = text.split_inclusive(|_| true).collect();
        for (grammar, word) in [(with_terminals(&terminals), &word), (of_characters(&terminals), &spelt)] {
            let speller = Speller::new(&grammar);
            let in_comment = speller.write_for_comment(word.iter().copied());
            assert!(!in_comment.contains("*/"));
            for written in [speller.write_letters(word.iter().copied()), in_comment] {
                assert!(!written.contains(is_invisible) && written.trim() == written && !written.is_empty());
                assert_eq!(letters(&speller.read(&written)), *word, "{written} of {terminals:?}");
            }
        }
    }
}
