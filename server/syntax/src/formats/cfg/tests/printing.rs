use cfg_lsp_testkit::{Shape, random_grammar, show};
use fastrand::Rng;

use crate::{Reading, print, weight};

fn sorted_lines(text: &str) -> Vec<&str> {
    let mut lines: Vec<&str> = text.lines().collect();
    lines.sort_unstable();
    lines
}

#[test]
fn a_printed_grammar_reads_back() {
    let mut rng = Rng::with_seed(7);
    for _ in 0..300 {
        let grammar = random_grammar(&mut rng, Shape { variables: 5, terminals: 3 });
        let read = Reading::of(&print::nltk(&grammar)).into_source().unwrap();
        assert_eq!(sorted_lines(&show(&read.grammar)), sorted_lines(&show(&grammar)));
    }
}

#[test]
fn any_terminal_reads_back() {
    let (mut rng, characters) = (Rng::with_seed(8), ['\'', '"', '\\', ' ', '|', '#', 'a', 'ε', '/', '*']);
    for _ in 0..2_000 {
        let mut terminal =
            || (0..rng.usize(1..5)).map(|_| characters[rng.usize(..characters.len())]).collect::<String>();
        let terminals = [terminal(), terminal()];
        let text = format!("S -> {} {}", print::quote(&terminals[0]), print::quote(&terminals[1]));
        let grammar = Reading::of(&text).into_source().unwrap().grammar;
        let read: Vec<&str> = grammar
            .productions()
            .flat_map(|production| production.terminals())
            .map(|term| grammar.terminal_name(term))
            .collect();
        assert_eq!(read, terminals, "{text}");
    }
}

#[test]
fn names_that_nltk_rejects_are_replaced_by_distinct_ones() {
    let source = Reading::of("E' ::= <a b> a_b* E_p\n<a b> ::= 'x'\na_b ::= 'y'\nE_p ::= 'z'").into_source().unwrap();
    assert_eq!(print::nltk_names(&source.grammar), ["E_p2", "a_b2", "a_b", "E_p", "E_p_list"]);
}

#[test]
fn weights_are_decimals_where_they_can_be() {
    let printed = ["2.5e-7", "3/4", "1/6", "12", "0"].map(|text| print::weight(&weight::parse_weight(text).unwrap()));
    assert_eq!(printed, ["0.00000025", "0.75", "1/6", "12", "0"]);
}
