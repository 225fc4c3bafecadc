//! Reads the results back. `tests/convert` gives them to the real tools.

use std::collections::BTreeSet;

use cfg_lsp_grammar::words::{Atoms, Letters, left_recursion};
use cfg_lsp_grammar::{Budget, Facts, Grammar};
use cfg_lsp_syntax::{Origin, Reading, Source};
use cfg_lsp_testkit::word_counts;
use expect_test::expect;
use fastrand::Rng;

use super::*;

const TARGETS: [(Target, &str); 5] = [
    (Target::Nltk, "g.cfg"),
    (Target::Yacc, "g.y"),
    (Target::Lark, "g.lark"),
    (Target::Gbnf, "g.gbnf"),
    (Target::Ebnf, "g.ebnf"),
];

fn read(name: &str, text: &str) -> Source {
    let source = Reading::of_file(&Origin::named(name), text).into_source().expect(text);
    assert_eq!(source.problems, [], "{text}");
    source
}

fn converted(source: &Source, to: Target) -> Result<String, Failure> {
    Input::of_source(source, None, &Budget::default(), |input| Ok(Convert::new(to).answer(input)?.text))
}

fn shown(name: &str, text: &str, targets: &[Target]) -> String {
    let show = |&to: &Target| converted(&read(name, text), to).unwrap_or_else(|failure| format!("{failure}\n"));
    targets.iter().map(|to| format!("== {to:?}\n{}", show(to))).collect()
}

#[test]
fn tokens_keep_their_shape_and_losses_are_said() {
    let text = "%left '+'\n%right NEG\n# Sums.\nE -> E '+' E | '-' E %prec NEG | 'max' '(' (E (',' E)*)? ')' | E' | Lost\n\
        E' -> 'NUM' | '<' E | '<-' | '<='\n";
    expect![[r#"
        == Nltk
        # Comments are left out.
        # Precedence is left out, so every tree of an ambiguous word is allowed.
        # Names are changed to fit the format: `E'` is written `E_p`.

        E -> E '+' E | '-' E | 'max' '(' E_opt ')' | E_p | Lost
        E_list -> | ',' E E_list
        E_opt -> | E E_list
        E_p -> 'NUM' | '<' E | '<-' | '<='
        == Yacc
        /* Comments are left out. */
        /* Alternatives that derive no word are left out: 1 of 13. */
        /* Names are changed to fit the format: `E'` is written `E_p`. */

        %token NUM
        %left '+'
        %right LEVEL
        %start E

        %%

        E
          : E '+' E
          | '-' E %prec LEVEL
          | "max" '(' E_opt ')'
          | E_p
          ;

        E_list
          : %empty
          | ',' E E_list
          ;

        E_opt
          : %empty
          | E E_list
          ;

        E_p
          : NUM
          | '<' E
          | "<-"
          | "<="
          ;
        == Lark
        // Comments are left out.
        // Precedence is left out, so every tree of an ambiguous word is allowed.
        // Alternatives that derive no word are left out: 1 of 13.
        // A word is its tokens with spaces between them, which Lark ignores.
        // Names are changed to fit the format: `E` is written `e`, and likewise 1 more.
        // A token that could be taken for the start of a longer one looks ahead.

        start: e
        e: e "+" e | "-" e | "max" "(" (e ("," e)*)? ")" | e_p
        e_p: "NUM" | /<(?!-)/ e | "<-" | "<="

        %ignore " "
        == Gbnf
        # Comments are left out.
        # Precedence is left out, so every tree of an ambiguous word is allowed.
        # Alternatives that derive no word are left out: 1 of 13.
        # A word is its tokens with one space between them.
        # Left recursion, which llama.cpp refuses, is removed, so trees differ.
        # Names are changed to fit the format: `E'` is written `E-p`.

        root ::= E
        E ::= "- " E E-rest | "max (" (" " E (" " ", " E (" " ", " E)*)?)? " )" E-rest | E-p E-rest
        E-rest ::= (" + " E E-rest)?
        E-p ::= "NUM" | "< " E | "<-" | "<="
        == Ebnf
        /* Comments are left out. */
        /* Precedence is left out, so every tree of an ambiguous word is allowed. */
        /* Names are changed to fit the format: `E'` is written `E_p`. */

        E ::= E "+" E | "-" E | "max" "(" (E ("," E)*)? ")" | E_p | Lost
        E_p ::= "NUM" | "<" E | "<-" | "<="
    "#]]
    .assert_eq(&shown("g.cfg", text, &TARGETS.map(|(to, _)| to)));
}

#[test]
fn characters_keep_their_classes() {
    let text = r#"root ::= "on" [0-2]{1,2} | "\"" [\u0100-\uFFFF\]^-] "\n""#;
    expect![[r#"
        == Nltk
        # Each character is a token.
        # NLTK has no escapes, so it takes a terminal such as `\n` as plain text.
        # A large set of characters, such as `[\u0100-\uFFFF]`, is one token of that name.

        root -> 'o' 'n' char_0_2 root_opt | '"' char_u0100_uFFFF_rbracketcaret '\n'
        root_opt -> | char_0_2
        char_0_2 -> '0' | '1' | '2'
        char_u0100_uFFFF_rbracketcaret -> '-' | ']' | '^' | '[\u0100-\uFFFF]'
        == Yacc
        /* The lexer must give a named token for `[\u0100-\uFFFF]`, and for each like it. */
        /* Each character is a token. */

        %token CHARACTERS /* [\u0100-\uFFFF] */
        %start root

        %%

        root
          : 'o' 'n' char_0_2 root_opt
          | '"' char_u0100_uFFFF_rbracketcaret '\n'
          ;

        root_opt
          : %empty
          | char_0_2
          ;

        char_0_2
          : '0'
          | '1'
          | '2'
          ;

        char_u0100_uFFFF_rbracketcaret
          : '-'
          | ']'
          | '^'
          | CHARACTERS
          ;
        == Lark
        start: root
        root: "on" /[0-2]/ /[0-2]/? | "\"" /[\-\]-\^\u0100-\uFFFF]/ "\n"
        == Gbnf
        root ::= "on" [0-2] [0-2]? | "\"" [\x2D\]-\x5E\u0100-\uFFFF] "\n"
        == Ebnf
        root ::= "on" [0-2] [0-2]? | '"' [#x2D#x5D-#x5E#x100-#xFFFF] #xA
    "#]]
    .assert_eq(&shown("g.gbnf", text, &TARGETS.map(|(to, _)| to)));
}

#[test]
fn forbidden_names_do_not_collide() {
    let text = "start -> NP np Np root error NUM_ 문 장\nNP -> 'a'\nnp -> 'b'\nNp -> 'c'\nroot -> 'error'\n\
        error -> 'NUM_'\nNUM_ -> 'e'\n문 -> 'f'\n장 -> 'g'";
    let (source, budget) = (read("g.cfg", text), Budget::default());
    for (to, name) in TARGETS {
        let result = read(name, &converted(&source, to).unwrap()).grammar;
        let words = cfg_lsp_grammar::words::shortest_words(&result, 2, &budget).words;
        assert_eq!((words.len(), result.heads().count() >= 9), (1, true), "{to:?}");
    }
}

#[test]
fn nltk_gets_only_weights_that_it_reads() {
    let texts = ["S -> 'a' S [1/3] | [2/3]", "S -> 'a' S [0.5] | 'b' [0.2]"];
    let results = texts.map(|text| shown("g.cfg", text, &[Target::Nltk])).concat();
    expect![[r#"
        == Nltk
        S -> 'a' S [0.3333333333333333] | [0.6666666666666667]
        == Nltk
        # Weights are left out, since NLTK needs those of `S` to sum to 1.

        S -> 'a' S | 'b'
        == Ebnf
        /* Weights are left out. */

        S ::= ("a" S)?
    "#]]
    .assert_eq(&(results + &shown("g.cfg", texts[0], &[Target::Ebnf])));
}

#[test]
fn a_start_with_no_word_is_refused_where_the_tool_would_refuse_it() {
    expect![[r#"
        == Nltk
        S -> 'a' S
        == Yacc
        the start, `S`, derives no word, so no rule would be left
    "#]]
    .assert_eq(&shown("g.cfg", "S -> 'a' S", &[Target::Nltk, Target::Yacc]));
}

#[test]
fn deep_and_shared_constructs_get_rules() {
    let source = read("g.gbnf", "root ::= ((\"a\" | \"b\"){2,300} \"c\"){3,200}");
    for (to, name) in TARGETS {
        let text = converted(&source, to).unwrap();
        assert!(text.len() < 100_000, "{to:?}: {}", text.len());
        read(name, &text);
    }
}

fn random_body(rng: &mut Rng, depth: usize) -> String {
    let item = |rng: &mut Rng| {
        let atom = match rng.usize(..if depth > 0 { 7 } else { 6 }) {
            6 => format!("({} | 'a' {})", random_body(rng, depth - 1), random_body(rng, depth - 1)),
            simple => ["S", "A", "B", "'a'", "'b'", "'a'"][simple].into(),
        };
        atom + ["?", "*", "+", "", "", "", "", ""][rng.usize(..8)]
    };
    (0..rng.usize(..4)).map(|_| item(rng)).collect::<Vec<_>>().join(" ")
}

/// The words of up to `longest` letters, with `between` between each two.
fn words(grammar: &Grammar, longest: usize, between: &str) -> BTreeSet<String> {
    let budget = Budget::default();
    let split = Atoms::new(&[grammar], Letters::of(grammar), &budget).unwrap().split(grammar, &budget).unwrap();
    let spell = |word: Vec<_>| word.into_iter().map(|term| split.terminal_name(term)).collect::<Vec<_>>().join(between);
    word_counts(&split, longest, 1).into_keys().map(spell).collect()
}

#[test]
fn each_result_is_read_back_as_the_same_language() {
    let mut compared = 0;
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let mut rule = |head| format!("{head} -> {} | {}\n", random_body(&mut rng, 1), random_body(&mut rng, 1));
        let text = ["S", "A", "B"].map(&mut rule).concat() + "Unused -> 'a'\n";
        let source = read("g.cfg", &text);
        let expected = words(&source.grammar, 3, " ");
        for (to, name) in TARGETS.into_iter().filter(|_| !expected.is_empty()) {
            let written = converted(&source, to).unwrap();
            let result = read(name, &written).grammar;
            let actual = if to == Target::Gbnf { words(&result, 5, "") } else { words(&result, 3, " ") };
            assert_eq!(actual, expected, "{text}=>\n{written}");
            let facts = Facts::new(&result);
            let is_left_recursive = |var| left_recursion(&result, &facts, var).is_some();
            assert!(to != Target::Gbnf || !result.variables().any(is_left_recursive), "{text}=>\n{written}");
            compared += 1;
        }
    }
    assert!(compared > 120, "{compared}");
}
