//! Runs `test/corpus` on the committed parser, so that the tests need no generator.

use std::fs;

use tree_sitter::{Parser, Tree};

fn parse(text: &str) -> Tree {
    let mut parser = Parser::new();
    parser.set_language(&cfg_lsp_tree_sitter::LANGUAGE.into()).unwrap();
    parser.parse(text, None).unwrap()
}

#[test]
fn the_corpus_parses_as_written() {
    let mut cases = 0;
    for file in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/test/corpus")).unwrap() {
        let content = fs::read_to_string(file.unwrap().path()).unwrap();
        let parts: Vec<&str> = content.split("===\n").skip(1).collect();
        for case in parts.chunks(2) {
            let (text, expected) = case[1].split_once("\n---\n").unwrap();
            let tree = parse(text).root_node().to_sexp().replace("head: ", "");
            assert_eq!(tree, expected.split_whitespace().collect::<Vec<_>>().join(" "), "{}", case[0]);
            cases += 1;
        }
    }
    assert!(cases >= 12);
}

#[test]
fn no_short_text_needs_error_recovery() {
    let characters =
        ["a", "'", "\"", "\\", "-", ">", ":", "|", "%", "<", "[", "(", "/", "*", "#", "1", " ", "\n", "\r", "\0"];
    let mut texts = vec![String::new()];
    for _ in 0..3 {
        texts = texts.iter().flat_map(|text| characters.map(|more| format!("{text}{more}"))).collect();
    }
    for text in texts.iter().flat_map(|text| [text.clone(), format!("a{text}"), format!("a -> {text}")]) {
        assert!(!parse(&text).root_node().has_error(), "{text:?}");
    }
}
