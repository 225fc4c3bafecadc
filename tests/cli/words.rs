//! Texts, files of words, probabilities and samples.

use cfg_lsp_tests::{Folder, run};
use expect_test::expect;
use serde_json::json;

const LISTS: &[u8] = br#"root ::= "[" ( item ( "," gap item )* )? "]"
item ::= root | number | "nil"
number ::= [0-9]+
gap ::= [ \n]*
"#;

#[test]
fn a_text_fails_at_a_line_and_column() {
    let folder = Folder::with(&[("g.gbnf", LISTS), ("text", b"[1,\n [nil,\n  ni1]]")]);
    expect![[r#"
        Not accepted: it fails at line 3, column 5, '1'.

            ni1]]
              ^

        What can come there: 'l'.
    "#]]
    .assert_eq(&folder.run("parse g.gbnf --text-file text").stdout);
    expect![[r#"
        {"accepted":false,"trees":"0","derivations":[],"failure":{"position":15,"expected":["l"],"canEnd":false,"line":3,"column":5},"written":"'[1,\\n [nil,\\n  ni1]]'","claim":{"kind":"rejects","word":"'[1,\\n [nil,\\n  ni1]]'"}}
    "#]].assert_eq(&folder.run("parse g.gbnf --text-file text --json").stdout);
    assert_eq!(folder.run("parse g.gbnf --text-file gone").status, 2);
}

#[test]
fn a_large_tree_is_outlined() {
    let text = format!("[[1, 2],\n {}]", (100..400).map(|n| format!("[{n}]")).collect::<Vec<_>>().join(", "));
    let folder = Folder::with(&[("g.gbnf", LISTS), ("text", text.as_bytes())]);
    expect![[r#"
        Accepted: root derives this text by 1 tree.

        Its tree has dimension 2 and least index 4. It is large, so this is its outline:

        root  [[1, 2], [100], [101], [102], [103], [104], [105 …
        ├─ "["
        ├─ item → root  [1, 2]
        ├─ ","
        ├─ gap
        ├─ item → root  [100]
        │  ├─ "["
        │  ├─ item → number  100
        │  └─ "]"
        ├─ ","
        ├─ gap
        └─ … 896 more
    "#]]
    .assert_eq(&folder.run("parse g.gbnf --text-file text").stdout);
}

#[test]
fn classes_match_their_characters_in_each_verb() {
    let grammar = "s ::= \"id\" d | \"id\" \"7\"\nd ::= [0-9]";
    let count = |option: &str| run(&format!("count - {option}"), grammar).stdout;
    let options =
        ["--text id7", "--text id8", "--text idx", "--vector id=1,7=1", "--vector id=1,[0-9]=1", "--vector 1=1,2=1"];
    assert_eq!(options.map(count), ["2\n", "1\n", "0\n", "2\n", "1\n", "0\n"]);
    assert_eq!(run("count - --vector 1=1,2=1", "s ::= [0-9] [0-9]").stdout, "2\n");
    assert_eq!(run("count - --text 12 --max-dimension 0", "s ::= [0-9] [0-9]").stdout, "1\n");
    let parsed = run("parse - --text id8 --json", grammar).json();
    assert_eq!((&parsed["derivations"][0]["nodes"][0]["text"], &parsed["written"]), (&json!("8"), &json!("id 8")));
    let infinite = run("infinite -", "s ::= s | [0-9]").stdout;
    assert_eq!(run("parse - --text 7 --json", infinite).json()["accepted"], true);
    let folder = Folder::with(&[("g.gbnf", br#"root ::= "ab" | "a" [a-c\t]"#)]);
    expect![[r#"
        root derives just 4 words:
          'a\t'
          aa
          ab
          ac
    "#]]
    .assert_eq(&folder.run("words g.gbnf").stdout);
    assert_eq!(folder.run("count g.gbnf --word ab").stdout, "2\n");
}

#[test]
fn a_file_of_words_gets_verdicts_and_leaves_productions_unused() {
    let grammar = b"E -> E '+' E [0.25] | '(' E ')' [0.25]\n   | 'n' [0.5]\nUseless -> 'n' [1]";
    let folder = Folder::with(&[("g.cfg", grammar), ("words", b"n + n + n\r\n\nn +\nn \x1B\n")]);
    expect![[r#"
        1  accepted  n + n + n  (2 trees, probability 0.015625)
        2  REJECTED  ε  (E does not derive the empty word)
        3  REJECTED  n +  (the word ends too early)
        4  REJECTED  n \x1B  (it fails at terminal 2, since the grammar has no terminal `\x1B`)

        1 of 4 words accepted.
        No word uses 1 of the 3 useful productions:

          line 1: E → '(' E ')'
    "#]]
    .assert_eq(&folder.run("parse g.cfg --words words").stdout);
    let data = folder.run("parse g.cfg --words words --coverage --json").json();
    assert_eq!(data["words"], folder.run("parse g.cfg --words words --json").json());
    assert_eq!(data["unused"], json!([{"production": "E → '(' E ')'", "line": 1}]));
}

#[test]
fn samples_are_seeded_and_parse_and_a_cover_leaves_nothing_unused() {
    let folder = Folder::with(&[("g.gbnf", LISTS)]);
    let sample = |options: &str| folder.run(&format!("sample g.gbnf {options}")).stdout;
    assert!(sample("--seed 1") == sample("--seed 1") && sample("--seed 1") != sample("--seed 2"));
    let words = folder.run("sample g.gbnf --length 9 --count 30 --json").json()["words"].clone();
    assert!(words.as_array().unwrap().iter().map(|word| word.as_array().unwrap().len()).eq([9; 30]));
    for options in ["--count 200", "--cover"] {
        std::fs::write(folder.path("words"), sample(options)).unwrap();
        let data = folder.run("parse g.gbnf --words words --coverage --json").json();
        assert!(data["words"].as_array().unwrap().iter().all(|word| word["accepted"] == true), "{data}");
        assert_eq!(data["unused"], json!([]), "{options}");
    }
}

#[test]
fn sample_says_what_it_could_not_do() {
    let cases = [
        ("--count 100", "S -> S S [0.9] | 'a' [0.1]"),
        ("--length 2", "S -> S S | 'a' | ε"),
        ("--length 3", "S -> 'a' 'a' S | ε"),
        ("--count 1", "S -> 'a' S [1] | 'b' [0]"),
        ("--length 1000000", "S -> 'a'"),
    ];
    expect![[r#"
        note: 89 of 100 words grew too large for a length of 1,000, and had to be cut: shortest words finish them
        note: some words have infinitely many trees, so those that differ only in a cycle count as one
        note: S has no word of length 3; the next shorter length is 2
        note: S derives no word with a weight above 0
        error: trees are drawn by length only up to a length of 100,000
    "#]]
    .assert_eq(&cases.map(|(options, grammar)| run(&format!("sample - {options}"), grammar).stderr).concat());
}

#[test]
fn the_likeliest_tree_is_drawn_and_a_long_word_keeps_its_probability() {
    let grammar = "S -> A [0.1] | B [0.9]\nA -> 'a' [1.0]\nB -> 'a' [0.5] | 'a' B [0.5]";
    expect![[r#"
        Accepted: S derives this word by 2 trees.
        Its probability is 0.55. That of its likeliest tree is 0.45.

        The likeliest tree has dimension 0 and least index 1:

        S → B → 'a'  (dim 0)
    "#]]
    .assert_eq(&run("parse - --word a", grammar).stdout);
    let long = run(&format!("parse - --word {} --json", "a".repeat(2000)), grammar).json();
    let expected = 0.9f64.log10() + 2000.0 * 0.5f64.log10();
    assert!((long["log10Probability"].as_f64().unwrap() - expected).abs() < 1e-9);
}
