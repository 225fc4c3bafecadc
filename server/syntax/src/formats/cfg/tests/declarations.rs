use cfg_lsp_grammar::Associativity;

use crate::{Reading, Source};

fn read(text: &str) -> Source {
    Reading::of(text).into_source().unwrap()
}

#[test]
fn later_lines_of_precedence_bind_more_tightly() {
    let source = read(
        "%nonassoc '<'\n%left '+' MINUS\n%right '^'\n%precedence NEG\n%token N\n%%\n\
        e : e '<' e | e MINUS e | e '^' e | MINUS e %prec NEG | e '+' e %prec N | N ;",
    );
    let levels = source.grammar.productions().map(|production| source.precedence.of_production(production));
    let levels: Vec<_> = levels.map(|level| level.map(|level| (level.rank, level.associativity))).collect();
    let expected = [
        (1, Associativity::Neither),
        (2, Associativity::Left),
        (3, Associativity::Right),
        (4, Associativity::Undeclared),
    ];
    assert_eq!(levels, [&expected.map(Some)[..], &[None, None]].concat());
}

#[test]
fn expected_conflicts_are_counted_by_kind() {
    let counts = |lines: &str| {
        read(&format!("{lines}\nS -> 'a'")).expected.map(|expected| (expected.shift_reduce, expected.reduce_reduce))
    };
    assert_eq!(["", "%expect 2", "%expect-rr 3\n%expect 1"].map(counts), [None, Some((2, 0)), Some((1, 3))]);
}

#[test]
fn classes_and_ranges_hold_their_characters_but_quoted_text_does_not() {
    let grammar = read("s ::= [0-9] [^0-6] '5'..'8' [+-] [017] '[6-8]' ;").grammar;
    let holds_seven = |term| grammar.class(term).map(|class| class.contains('7'));
    let expected = [Some(true), Some(true), Some(true), Some(false), Some(true), None];
    assert_eq!(grammar.terminals().map(holds_seven).collect::<Vec<_>>(), expected);
}
