use expect_test::expect;

use super::{check, describe, read};

pub(super) const SAMPLE: &str = r#"/** A comment */
grammar Sample;
options { language = Java; superClass = a.Base; }
tokens { INDENT }
@parser::members { int depth; /* } */ }
sum[int p] returns [int[] v] throws a.Fault locals [int n] options { k = 1; } @init { n = '}'; }
    : <assoc=right> left=sum[1] '+' rest+=sum[2] # Add
    | {depth > 0}?<fail='deep'> ( options { greedy = false; } : ID | INDENT )*? { f($left); } # Many
    | ~(ID | '+') # Other
    ;
    catch [Fault e] { throw e; } finally { }
file : sum[0] PLUS EOF ;
PLUS : '+' ;
ID options { caseInsensitive = true; } : LETTER [\]\-a-z;]* ;
STOP : '\u{2E}' ;
fragment LETTER : 'a'..'z' | [\p{L}] ;
BLANK : [ \t]+ -> channel(HIDDEN) ;
"#;

#[test]
fn only_the_symbols_of_parser_rules_are_read() {
    check(
        "g.g4",
        SAMPLE,
        expect![[r#"
            ANTLR over tokens, from file
            sum -> sum "+" sum | ⟨( options { greedy = false; } : ID | IND…⟩ | ⟨~(ID | '+')⟩
            file -> sum "+"
            ⟨( options { greedy = false; } : ID | IND…⟩ -> ε | "ID" ⟨( options { greedy = false; } : ID | IND…⟩ | "INDENT" ⟨( options { greedy = false; } : ID | IND…⟩
            ⟨~(ID | '+')⟩ -> "INDENT" | "STOP"
            note at «{depth > 0}»: Predicates are skipped, so the grammar is read as if each held
            note at «file»: ANTLR names no start. This rule is taken for it, as it is the first that ends in `EOF`
        "#]],
    );
}

#[test]
fn a_vocabulary_joins_literals_to_names_and_an_import_gives_way_to_the_file() {
    let main = "parser grammar P;\nimport Base;\noptions { tokenVocab = L; }\ns : '<' OPEN a . ;\nb : NAME ;";
    let lexer =
        "lexer grammar L;\nOPEN : '<' -> pushMode(IN) ;\nmode IN;\nNAME : [a-z]+ ;\nEND : '>' ;\nS : ' ' -> skip ;";
    let files = [
        ("P.g4", main),
        ("L.g4", lexer),
        ("Base.g4", "parser grammar Base;\nimport Base;\na : b ;\nb : OPEN ;\nidle : b ;"),
    ];
    expect![[r#"
        ANTLR over tokens, from s
        s -> "<" "<" a ⟨.⟩
        b -> "NAME"
        a -> b
        ⟨.⟩ -> "<" | "NAME" | "END"
    "#]]
    .assert_eq(&describe(read(&files)));
    expect![[r#"
        ANTLR over tokens, from s
        s -> "<" "OPEN" a
        b -> "NAME"
        a -> excused
        missing at «Base»: `Base.g4` cannot be read, so its rules are left out
        note at «L»: `L.g4` cannot be read, so its tokens are known only as this file writes them
    "#]]
    .assert_eq(&describe(read(&[("P.g4", main.replace(" . ", " ").as_str())])));
}

#[test]
fn a_lexer_grammar_is_read_over_characters() {
    check(
        "L.g4",
        "lexer grammar L;\nfragment D : [0-9] ;\nS : '\"' ~[\\u0000-!#-\\u{10FFFF}] D -> more ;\nP : '\\uD83D\\uDE00' ;",
        expect![[r#"
            ANTLR over characters, from P
            D -> [0-9]
            S -> "\"" [\"] D
            P -> "😀"
            note at «lexer»: This is a lexer grammar, so each rule is read as a variable over characters. Modes, commands, options and the choice of the longest match are left out
        "#]],
    );
}

#[test]
fn a_half_typed_part_spoils_only_itself() {
    check(
        "g.g4",
        "grammar G;\ns : a | ( b ;\na : X\nb : { open( ;\nc : Y | 'y ;\nd : X ;\nhalf\ne : X ;\nf : X ;\nX : 'x' ;",
        expect![[r#"
            ANTLR over tokens, from s
            s -> a
            a -> "X"
            b -> excused
            c -> "Y"
            d -> "X"
            e -> "X"
            f -> "X"
            error at «(»: expected `)` to close this
            error at «X»: expected `;` after this, to end the rule
            error at «{ open( ;»: expected `}` to close this code
            error at «'y ;»: expected `'` to close this on the same line
            error at «half»: expected `:` after `half`
        "#]],
    );
}

#[test]
fn a_list_of_imports_may_have_its_commas_first() {
    let files = [("g.g4", "grammar g;\nimport A\n  , B\n  ;\ns : a b ;"), ("A.g4", "a : 'a' ;"), ("B.g4", "b : 'b' ;")];
    expect![[r#"
        ANTLR over tokens, from s
        s -> a b
        a -> "a"
        b -> "b"
    "#]]
    .assert_eq(&describe(read(&files)));
}

#[test]
fn a_file_that_many_others_import_counts_once() {
    let file = |at: usize| {
        let later: String = (at + 1..12).map(|later| format!("import G{later};\n")).collect();
        (format!("G{at}.g4"), format!("parser grammar G{at};\n{later}r{at} : r11 | 'x' ;"))
    };
    let files: Vec<_> = (0..12).map(file).collect();
    let files: Vec<_> = files.iter().map(|(name, text)| (name.as_str(), text.as_str())).collect();
    expect![[r#"
        ANTLR over tokens, from r0
        r0 -> r11 | "x"
        r11 -> r11 | "x"
    "#]]
    .assert_eq(&describe(read(&files)));
}

#[test]
fn a_literal_is_a_named_token_just_where_antlr_takes_it_for_one() {
    check(
        "g.g4",
        "grammar g;\ns : 'a' A 'b' B 'c' C 'd' D ;\nA : 'a' {n++;} ;\nB : 'b' {ok}? ;\nC : {ok}? 'c' ;\nfragment D : 'd' ;",
        expect![[r#"
            ANTLR over tokens, from s
            s -> "a" "a" "b" "b" "c" "C" "d" "D"
        "#]],
    );
}
