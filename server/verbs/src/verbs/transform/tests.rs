use cfg_lsp_grammar::Budget;
use cfg_lsp_syntax::Reading;
use expect_test::expect;

use super::*;

fn transformed(text: &str, to: Step, focus: Option<&str>) -> String {
    let source = Reading::of(text).into_source().unwrap();
    let focus = focus.and_then(|name| source.find_variable(name));
    let report = Input::of_source(&source, focus, &Budget::default(), |input| Transform::new(to).answer(input));
    report.map_or_else(|failure| format!("refused: {failure}\n"), |report| report.text)
}

#[test]
fn each_step_gives_the_textbook_answer() {
    let sums = "E -> E + T | T\nT -> ( E ) | n\n";
    let cases = [
        (Step::Cnf, "S -> a S b | ε"),
        (Step::Gnf, sums),
        (Step::NoEmpty, "S -> A b A\nA -> a | ε"),
        (Step::NoUnit, "S -> A | Missing | 's' S\nA -> S | 'a'"),
        (Step::NoUseless, "S -> A | 'a' | Missing\nA -> A 'b'\nB -> 'c'"),
        (Step::NoLeftRecursion, sums),
        (Step::LeftFactored, "S -> if E S | if E S else S | x\nE -> e"),
        (Step::NoEbnf, "S -> 'f' '(' (A (',' A)*)? ')'\nA -> [0-9]+"),
        (Step::Cnf, "S -> S 'a'"),
    ];
    expect![[r#"
        # S, in Chomsky normal form: 7 productions. It has the same words, some perhaps with fewer trees.
        S0 -> T_a S_part |
        S -> T_a S_part
        S_part -> S T_b | 'b'
        T_a -> 'a'
        T_b -> 'b'
        # E, in Greibach normal form: 9 productions. It has the same words, some perhaps with fewer trees.
        E -> '(' E T_rparen E_rest | '(' E T_rparen | 'n' E_rest | 'n'
        E_rest -> '+' T E_rest | '+' T
        T -> '(' E T_rparen | 'n'
        T_rparen -> ')'
        # S, without empty productions: 5 productions. It has the same words, some perhaps with fewer trees.
        S -> A 'b' A | A 'b' | 'b' A | 'b'
        A -> 'a'
        # S, without unit productions: 2 productions. It has the same words, some perhaps with fewer trees.
        S -> 's' S | 'a'
        # S, without useless productions: 1 production. Each word has as many trees as before.
        S -> 'a'
        # E, without left recursion: 5 productions. Each word has as many trees as before.
        E -> T E_rest
        E_rest -> '+' T E_rest |
        T -> '(' E ')' | 'n'
        # S, left-factored: 5 productions. Each word has as many trees as before.
        S -> 'if' E S S_rest | 'x'
        S_rest -> | 'else' S
        E -> 'e'
        # S, without EBNF: 8 productions. Each word has as many trees as before.
        S -> 'f' '(' S_opt ')'
        S_list -> | ',' A S_list
        S_opt -> | A S_list
        A -> A_list
        A_list -> [0-9] | [0-9] A_list
        # S derives no word, so no rule is left.
    "#]]
    .assert_eq(&cases.map(|(step, text)| transformed(text, step, None)).concat());
}

#[test]
fn a_variable_takes_only_the_rules_below_it() {
    expect![[r#"
        # A, without empty productions: 4 productions. It has the same words, some perhaps with fewer trees.
        A0 -> A |
        A -> 'a' A | 'a'
    "#]]
    .assert_eq(&transformed("S -> A A\nA -> 'a' A |", Step::NoEmpty, Some("A")));
}

#[test]
fn weights_are_fractions_only_where_the_file_has_them() {
    let texts = [
        "S -> 'a' 'b' [0.1] | 'a' 'c' [0.2] | 'd' [0.7]",
        "S -> 'a' 'b' [1/10] | 'a' 'c' [0.2] | 'd' [0.7]",
        "S -> 'a' 'b' [1.0] | 'a' 'c' [2.0]",
    ];
    expect![[r#"
        # S, left-factored: 4 productions. Each word has as many trees as before.
        S -> 'a' S_rest [0.3] | 'd' [0.7]
        S_rest -> 'b' [0.3333333333333333] | 'c' [0.6666666666666667]
        # S, left-factored: 4 productions. Each word has as many trees as before.
        S -> 'a' S_rest [0.3] | 'd' [0.7]
        S_rest -> 'b' [1/3] | 'c' [2/3]
        # S, left-factored: 3 productions. Each word has as many trees as before.
        # Each word keeps its weight, but a head's weights do not sum to 1.
        # cfg-lsp: weights=off
        S -> 'a' S_rest [3.0]
        S_rest -> 'b' [0.3333333333333333] | 'c' [0.6666666666666667]
    "#]]
    .assert_eq(&texts.map(|text| transformed(text, Step::LeftFactored, None)).concat());
}

#[test]
fn a_result_past_the_limit_is_refused_with_its_size() {
    let names: Vec<String> = (0..30).map(|number| format!("A{number}")).collect();
    let rules: String = names.iter().map(|name| format!("{name} -> 'a' |\n")).collect();
    let text = format!("S -> {} {}\n{rules}", "'b' ".repeat(10_000), names.join(" "));
    expect![[r#"
        refused: the rewritten rules would grow to 1,073,741,884 productions and 10,753,524,367,390 symbols, and the limit is 500,000 productions and 5,000,000 symbols
    "#]].assert_eq(&transformed(&text, Step::NoEmpty, None));
}

#[test]
fn classes_are_read_back_as_the_same_characters() {
    let classes = ["[0-9a-f_]", "[^\"\\\\]", "[\\n\\t ]", "[\\-+]", "[\\]\\[\\^]", "[\\.,]", "[а-я]", "[\\s\\S]"];
    for class in classes {
        let text = format!("S -> {class} 'x'");
        let sets = [text.clone(), transformed(&text, Step::NoEbnf, None)].map(|text| {
            let grammar = Reading::of(&text).into_source().unwrap().grammar;
            grammar.terminals().find_map(|term| grammar.class(term).cloned()).expect(&text)
        });
        assert_eq!(sets[0], sets[1], "{class}");
    }
}
