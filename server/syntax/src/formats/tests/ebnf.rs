use expect_test::expect;

use super::{check, source};

pub(super) const ISO: &str = r#"(* A comment (* in a comment *) *)
signed number = [ "-" ], 2 * digit, { digit without zero }- ;
digit = "0" | digitwithout zero | ? any other ? .
digit without zero = (/ '1' /), (: '"' :), letter - "b" ;
letter = "a" | "b" | 'c'..'e' ;
"#;

pub(super) const W3C: &str = r#"/* A comment */
[1]  Text  ::= (Char - ['"\]) + | '\' #x41 [ WFC: Some Rule ]
[2a] Char  ::= [#x20-#x27] | [^#x0-#x10FFFE]
                | Blank
[3]  Blank ::= #x9
[4]  Word  ::= Char* - 'no'
"#;

#[test]
fn iso_has_names_with_spaces_counts_and_special_sequences() {
    check(
        "g.ebnf",
        ISO,
        expect![[r#"
            EBNF over characters, from signed number
            signed number -> ⟨[ "-" ]⟩ digit digit ⟨{ digit without zero }-⟩
            digit -> "0" | digit without zero | "? any other ?"
            digit without zero -> ⟨(/ '1' /)⟩ ⟨(: '"' :)⟩ [ac-e]
            letter -> "a" | "b" | [c-e]
            ⟨[ "-" ]⟩ -> ε | "-"
            ⟨{ digit without zero }-⟩ -> digit without zero | digit without zero ⟨{ digit without zero }-⟩
            ⟨(/ '1' /)⟩ -> ε | "1"
            ⟨(: '"' :)⟩ -> ε | "\"" ⟨(: '"' :)⟩
            note at «? any other ?»: A special sequence, prose or a pattern is read as a terminal that is named as it is written
        "#]],
    );
}

#[test]
fn a_difference_is_exact_between_sets_and_widened_otherwise() {
    check(
        "g.ebnf",
        W3C,
        expect![[r#"
            EBNF over characters, from Text
            Text -> ⟨(Char - ['"\]) +⟩ | "\\" "A"
            Char -> [ -\'] | [\u{10ffff}] | Blank
            Blank -> "\t"
            Word -> ⟨Char*⟩
            ⟨(Char - ['"\]) +⟩ -> [\t -!#-&\u{10ffff}] | [\t -!#-&\u{10ffff}] ⟨(Char - ['"\]) +⟩
            ⟨Char*⟩ -> ε | Char ⟨Char*⟩
            note at «[ WFC: Some Rule ]»: A constraint is skipped, so the grammar is read as if it held
            note at «Char* - 'no'»: What is excepted here is ignored, so the grammar is widened: `A - B` is exact only between sets of characters, and is otherwise read as `A`
        "#]],
    );
}

#[test]
fn the_rules_after_a_marker_define_tokens() {
    check(
        "g.ebnf",
        "s ::= NAME '.' STOP\n@terminals\nNAME ::= [a-z]+\nSTOP ::= '.'\n@pass ::= #x20",
        expect![[r#"
            EBNF over tokens, from s
            s -> "NAME" "." "."
        "#]],
    );
    check(
        "g.ebnf",
        "<?code\n a = b ?>\ns ::= (Name^Token / ) EOF\n<?TOKENS?>\nName ::= .+\nEOF ::= $\nName << 'if'",
        expect![[r#"
            EBNF over tokens, from s
            s -> ⟨(Name^Token / )⟩ "EOF"
            ⟨(Name^Token / )⟩ -> "Name" | ε
            note at «/»: `/` is read as `|`, so an alternative is not ruled out by one before it
        "#]],
    );
}

#[test]
fn what_other_authors_mean_is_read_with_a_note() {
    check(
        "g.ebnf",
        "digit = '0' - '9' | '\\n' ;",
        expect![[r#"
            EBNF over characters, from digit
            digit -> [0-9] | "\\n"
            note at «'0' - '9'»: As a difference this would except nothing, so it is read as a range of characters
            note at «'\n'»: A backslash is read as itself, as standard EBNF has no escapes; a line feed is `#xA`
        "#]],
    );
    check(
        "g.ebnf",
        "s ::= '\\'' #x41",
        expect![[r#"
            EBNF over characters, from s
            s -> "'" "A"
            note at «'\''»: A backslash is read as an escape, as the quotes pair up only so; standard EBNF has none
        "#]],
    );
    check(
        "g.ebnf",
        "root ::= \"\\n\" [a-b]{2}",
        expect![[r#"
            EBNF over characters, from root
            root -> "\n" [a-b] [a-b]
            note at «root»: This file is read as GBNF, since it has a rule for `root` and GBNF's escapes or counts
        "#]],
    );
    check(
        "g.ebnf",
        "Braces { } mean any number of times.\nname = /[a-z\\/]+/ ;",
        expect![[r#"
            EBNF over tokens, from name
            name -> "/[a-z\\/]+/"
            note at «Braces»: This text before the first rule is taken for prose, and skipped
            note at «/[a-z\/]+/»: A special sequence, prose or a pattern is read as a terminal that is named as it is written
        "#]],
    );
    check(
        "g.ebnf",
        "@@grammar :: Calc\nstart = left:term $ ;",
        expect![[r#"
            unsupported: a TatSu grammar
        "#]],
    );
}

#[test]
fn a_file_that_both_readers_agree_on_can_be_rewritten() {
    let texts = ["s = 'a', { s } | [ t ] ;\nt = 'b' ;", "s ::= a s b | c", "s ::= [a-z]+ 'if' s?"];
    let facts = texts
        .map(|text| source("g.ebnf", text))
        .map(|source| (source.context.edits.rewrites_rules, source.grammar.describes_characters()));
    assert_eq!(facts, [(true, false), (true, false), (true, true)]);
}

#[test]
fn a_half_typed_part_spoils_only_itself() {
    check(
        "g.ebnf",
        "s = a, (b ;\na = 2 * 'x' | 'y ;\nb = a ;\nhalf\nc = a ;\nd = a ;",
        expect![[r#"
            EBNF over tokens, from s
            s -> excused
            a -> "x" "x"
            b -> a
            c -> a
            d -> a
            error at «(»: expected `)` to close this
            error at «'y ;»: expected `'` to close this on the same line
            error at «half»: expected `=` after `half`
        "#]],
    );
}

#[test]
fn the_empty_word_and_tokens_in_capitals_are_known_as_in_cfg_files() {
    check(
        "g.ebnf",
        "s = 2 * NAME, t | ε ;\nt = 'x', empty | epsilon | (empty) ;",
        expect![[r#"
            EBNF over tokens, from s
            s -> "NAME" "NAME" t | ε
            t -> "x" empty | ε
            empty -> undefined
            note at «NAME»: This word in capitals heads no rule, so it is read as a terminal
            note at «empty»: This word heads no rule, so it is read as the empty word
        "#]],
    );
    check(
        "g.ebnf",
        "s ::= WORD WROD EOF\nt ::= s\nWORD ::= #x41",
        expect![[r#"
            EBNF over characters, from s
            s -> WORD WROD "EOF"
            t -> s
            WORD -> "A"
            WROD -> undefined
            note at «EOF»: This word in capitals heads no rule, so it is read as a terminal
        "#]],
    );
}

#[test]
fn a_name_without_a_rule_in_brackets_is_no_class() {
    let text = "s ::= [ tail ] [COMMA] [<end>] [DOT] DOT [eE] [abc] [_#xFFFD] [\\d_] #x20";
    check(
        "g.ebnf",
        text,
        expect![[r#"
            EBNF over characters, from s
            s -> ⟨[ tail ]⟩ ⟨[COMMA]⟩ ⟨[<end>]⟩ ⟨[DOT]⟩ "DOT" [Ee] [a-c] [_�] [0-9_] " "
            tail -> undefined
            ⟨[ tail ]⟩ -> ε | tail
            ⟨[COMMA]⟩ -> ε | "COMMA"
            end -> undefined
            ⟨[<end>]⟩ -> ε | end
            ⟨[DOT]⟩ -> ε | "DOT"
            note at «COMMA»: This word in capitals heads no rule, so it is read as a terminal (and in 2 more places)
            note at «[abc]»: No rule has this name, so it is read as a class of characters, not as an option
        "#]],
    );
}

#[test]
fn common_additions_to_the_standards_are_read() {
    check(
        "g.ebnf",
        "s = '0' | '1' | ... | '9' | 'a' … 'f' | `\\` | 'x'{2,3} | [ \\t] ;",
        expect![[r#"
            EBNF over characters, from s
            s -> "0" | [1-9] | [a-f] | "\\" | "x" "x" ⟨'x'{0,1}⟩ | [\t ]
            ⟨'x'{0,1}⟩ -> ε | "x"
            note at «'1' | ... | '9'»: The dots are read as the characters between their neighbours
        "#]],
    );
    check(
        "g.ebnf",
        "s = #'[0-9]+' r\"\\w\"\n#'a comment'",
        expect![[r##"
            EBNF over characters, from s
            s -> "#'[0-9]+'" "r\"\\w\""
            note at «#'[0-9]+'»: A special sequence, prose or a pattern is read as a terminal that is named as it is written (and in 1 more place)
        "##]],
    );
    check(
        "g.ebnf",
        "s ::= Note\n<?TOKENS?>\nNote? ::= '{' .* '}'",
        expect![[r#"
            EBNF over tokens, from s
            s -> "Note"
        "#]],
    );
    check(
        "g.ebnf",
        "start: NUMBER \"!\" -> shout\n%import common.NUMBER",
        expect![[r#"
            EBNF over tokens, from start
            start -> "NUMBER" "!"
            note at «%import common.NUMBER»: This file is read as Lark, since it has Lark's directives
        "#]],
    );
}

#[test]
fn a_lookahead_is_no_bar() {
    check(
        "g.ebnf",
        "s = 2 * 'a' ! 'b' !t 'c' ;\nt = 'd' ;",
        expect![[r#"
            EBNF over tokens, from s
            s -> "a" "a"
            t -> "d"
            error at «!»: expected a symbol, not `!`
        "#]],
    );
}

#[test]
fn a_minus_among_bare_terminals_is_one_of_them() {
    check(
        "g.ebnf",
        "<sum> ::= <sum> - <atom> | <atom>\n<atom> ::= x | y",
        expect![[r#"
            BNF over tokens, from sum
            sum -> sum "-" atom | atom
            atom -> "x" | "y"
        "#]],
    );
}

#[test]
fn a_backslash_gets_its_note_whichever_reader_is_used() {
    check(
        "g.ebnf",
        "s = '\\r\\n' s | '\\u0041' | '\\to' ;",
        expect![[r#"
            yacc-like over tokens, from s
            s -> "\\r\\n" s | "\\u0041" | "\\to"
            note at «'\r\n'»: A backslash is read as itself, as standard EBNF has no escapes; a line feed is `#xA` (and in 1 more place)
        "#]],
    );
}

#[test]
fn braces_before_a_plus_or_a_star_only_group() {
    check(
        "g.ebnf",
        "s ::= { 'a' | #x62 }+ { 'c' }*",
        expect![[r#"
            EBNF over characters, from s
            s -> ⟨{ 'a' | #x62 }+⟩ ⟨{ 'c' }*⟩
            ⟨{ 'a' | #x62 }+⟩ -> "a" | "a" ⟨{ 'a' | #x62 }+⟩ | "b" | "b" ⟨{ 'a' | #x62 }+⟩
            ⟨{ 'c' }*⟩ -> ε | "c" ⟨{ 'c' }*⟩
        "#]],
    );
    check(
        "g.cfg",
        "s ::= { 'a' | 'b' }+ { 'c' }*",
        expect![[r#"
            EBNF over tokens, from s
            s -> ⟨{ 'a' | 'b' }+⟩ ⟨{ 'c' }*⟩
            ⟨{ 'a' | 'b' }+⟩ -> "a" | "a" ⟨{ 'a' | 'b' }+⟩ | "b" | "b" ⟨{ 'a' | 'b' }+⟩
            ⟨{ 'c' }*⟩ -> ε | "c" ⟨{ 'c' }*⟩
        "#]],
    );
}

#[test]
fn a_class_may_escape_its_signs_and_one_that_spells_a_word_gets_a_note() {
    check(
        "g.ebnf",
        "s ::= [a\\-z] [\\[\\]] [n\\] [sign] ['x'] #x20",
        expect![[r#"
            EBNF over characters, from s
            s -> [-az] [[]] [\\n] [gins] ⟨['x']⟩ " "
            ⟨['x']⟩ -> ε | "x"
            note at «[sign]»: No rule has this name, so it is read as a class of characters, not as an option
        "#]],
    );
}

#[test]
fn a_name_may_hold_combining_marks() {
    let source = source("g.ebnf", "cafe\u{301} = 2 * शब्द ;\nशब्द = 'x' ;");
    assert_eq!((source.problems.len(), source.grammar.variable_count()), (0, 2));
}
