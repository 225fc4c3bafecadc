use expect_test::expect;

use super::{check, describe, read};

pub(super) const SAMPLE: &str = r#"// A comment
?item.2: "(" list{item, ","} ")" -> group
    # between alternatives
    | [PLUS] NUMBER~1..2 \
      "a".."c"
!start: item "+" "if"i /x+/ "\"\d" list{NAME, PLUS}
list{x, separator}: x (separator x)*
unused{x}: x item
PLUS: "+"
NAME.3: /[a-z]+/i DIGIT?
%import common (NUMBER, DIGIT)
%import common.WS -> BLANK
%declare _INDENT
%ignore BLANK
"#;

#[test]
fn modifiers_and_aliases_are_skipped_and_templates_are_filled_in() {
    check(
        "g.lark",
        SAMPLE,
        expect![[r#"
            Lark over tokens, from start
            item -> "(" list{item,","} ")" | ⟨[PLUS]⟩ "NUMBER" ⟨NUMBER{0,1}⟩ [a-c]
            start -> item "PLUS" "\"if\"i" "/x+/" "\"\\d" list{NAME,PLUS}
            list{item,","} -> item ⟨(separator x)*⟩
            ⟨[PLUS]⟩ -> ε | "PLUS"
            ⟨NUMBER{0,1}⟩ -> ε | "NUMBER"
            list{NAME,PLUS} -> "NAME" ⟨(separator x)*⟩
            ⟨(separator x)*⟩ -> ε | "," item ⟨(separator x)*⟩
            ⟨(separator x)*⟩ -> ε | "PLUS" "NAME" ⟨(separator x)*⟩
            note at «/x+/»: A regular expression in a rule is read as one token, which is named as it is written
        "#]],
    );
}

#[test]
fn an_import_brings_what_its_rules_need_and_can_be_overridden_or_extended() {
    let main = "%import .lib.terms (sum, atom)\n%import .lib.terms.sign -> op\n%override atom: \"x\"\n%extend op: \"-\"\nstart: sum inner\ninner: \"i\"";
    let terms = "%import .more.N\nsum: atom (sign inner)*\natom: N\nsign: \"+\"\ninner: atom | N\nidle: N";
    let files = [("g.lark", main), ("lib/terms.lark", terms), ("lib/more.lark", "N: /[0-9]/\n%import .more.N -> M")];
    expect![[r#"
        Lark over tokens, from start
        atom -> "x"
        op -> "-" | "+"
        start -> sum inner
        inner -> "i"
        sum -> atom ⟨(sign inner)*⟩
        lib__terms__inner -> atom | "lib__terms__N"
        ⟨(sign inner)*⟩ -> ε | op lib__terms__inner ⟨(sign inner)*⟩
    "#]]
    .assert_eq(&describe(read(&files)));
}

#[test]
fn a_missing_or_broken_import_is_one_finding() {
    let main = "%import .gone (a, b)\n%import .tokens.T\n%import .bad.c\nstart: a b T c";
    expect![[r#"
        Lark over tokens, from start
        start -> a b "T" c
        a -> excused
        b -> excused
        c -> "c"
        error at «%import .bad.c»: in `bad.lark`, line 1: expected `)` to close this
        missing at «%import .gone (a, b)»: `gone.lark` cannot be read, so its rules are left out
        note at «%import .tokens.T»: `tokens.lark` cannot be read, so its tokens are known only as this file writes them
    "#]]
    .assert_eq(&describe(read(&[("g.lark", main), ("bad.lark", "c: \"c\" | (\nd: )")])));
}

#[test]
fn a_half_typed_part_spoils_only_itself() {
    check(
        "g.lark",
        "start: a | (b\n  | c\na: \"x\" | \"y\nb\nc: D -> \nd: \"d\"\ne: d\nf: e\ng: f\nh: g\n%import common.NUMBR",
        expect![[r#"
            Lark over tokens, from start
            start -> a
            a -> "x"
            c -> excused
            d -> "d"
            e -> d
            f -> e
            g -> f
            h -> g
            error at «(»: expected `)` to close this
            error at «"y»: expected `"` to close this on the same line
            error at «b»: expected `:` after `b`
            error at «->»: expected one name after `->`, at the end of the alternative
            error at «NUMBR»: expected a terminal that `common` has, not `NUMBR`
        "#]],
    );
}

#[test]
fn a_template_that_never_ends_is_an_error() {
    let source = super::source("g.lark", "start: t{\"a\"}\nt{x}: x | t{u{x}}\nu{x}: x x");
    assert_eq!(
        source.problems.iter().map(|problem| &problem.message).collect::<Vec<_>>(),
        ["expected a template whose arguments stop growing"]
    );
}

#[test]
fn a_literal_belongs_to_the_terminal_that_has_it_last() {
    check(
        "g.lark",
        "start: A \"a\" B \"b\" C D \"c\"\nA: \"a\"\n%override A: \"z\"\nB: \"b\"\n%extend B: \"y\"\nC: \"c\"\nD: \"c\"",
        expect![[r#"
            Lark over tokens, from start
            start -> "A" "a" "B" "b" "C" "D" "D"
        "#]],
    );
}

#[test]
fn an_imported_rule_keeps_its_underscore_in_front() {
    let files = [("g.lark", "start: row\n%import .table.row"), ("table.lark", "row: _cell\n_cell: \"x\"")];
    expect![[r#"
        Lark over tokens, from start
        start -> row
        row -> _table__cell
        _table__cell -> "x"
    "#]]
    .assert_eq(&describe(read(&files)));
}

#[test]
fn an_empty_literal_is_the_empty_word_with_a_note() {
    check(
        "g.lark",
        "start: \"a\" start | \"\"",
        expect![[r#"
            Lark over tokens, from start
            start -> "a" start | ε
            note at «""»: This is read as the empty word, though Lark refuses an empty literal
        "#]],
    );
}
