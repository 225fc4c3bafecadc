//! GBNF and ABNF, and counted repetition.

use expect_test::expect;

use super::{check, source};

pub(super) const GBNF: &str = r#"# A comment
digit ::= [0-9]
root ::= ( # inside
    "\x41\n" | [^\u0000-Z\]-\U0010FFFF-]
  ) digit{2,} |
  my_rule{1} ""
my_rule ::= . <think>
"#;

pub(super) const ABNF: &str = r#"; A comment
  Line   = 2*3digit [ "a-B" ] ; after
           / %s"Ab" %d13.10 / 0<unused>
  line   =/ %x30-39 <prose> *Other
  other  = %b1000001 / CRLF
  DIGIT  = "7"
"#;

#[test]
fn gbnf_goes_on_inside_brackets_and_after_a_bar() {
    check(
        "g.gbnf",
        GBNF,
        expect![[r#"
            GBNF over characters, from root
            digit -> [0-9]
            root -> ⟨( "\x41\n" | [^\u0000-Z\]-\U0010FFFF-] )⟩ digit digit ⟨digit*⟩ | my_rule
            my_rule -> [\0-\u{10ffff}] "<think>"
            ⟨( "\x41\n" | [^\u0000-Z\]-\U0010FFFF-] )⟩ -> "A\n" | [[-\\]
            ⟨digit*⟩ -> ε | digit ⟨digit*⟩
            note at «<think>»: A token of the model's vocabulary is read as its own text
        "#]],
    );
}

#[test]
fn gbnf_keeps_the_last_rule_for_a_head() {
    check(
        "g.gbnf",
        "root ::= \"a\"\nroot ::= \"b\"\n  | \"c\"",
        expect![[r#"
            GBNF over characters, from root
            root -> "b" | "c"
            note at «root»: This head has a rule already. As in llama.cpp, only the last one counts
            note at «|»: This `|` is read as going on from the line above, though llama.cpp wants it at the end of that line
        "#]],
    );
}

#[test]
fn abnf_ignores_case_and_has_core_rules_that_a_file_may_replace() {
    check(
        "g.abnf",
        ABNF,
        expect![[r#"
            ABNF over characters, from Line
            Line -> DIGIT DIGIT ⟨digit{0,1}⟩ ⟨[ "a-B" ]⟩ | "Ab" "\r\n" | ε | [0-9] "<prose>" ⟨*Other⟩
            other -> "A" | CRLF
            DIGIT -> "7"
            ⟨digit{0,1}⟩ -> ε | DIGIT
            ⟨[ "a-B" ]⟩ -> ε | [Aa] "-" [Bb]
            ⟨*Other⟩ -> ε | other ⟨*Other⟩
            CRLF -> CR LF
            CR -> "\r"
            LF -> "\n"
            note at «<prose>»: Prose is read as a terminal that stands for its own text
        "#]],
    );
}

#[test]
fn abnf_takes_what_some_tools_add_with_a_note() {
    check(
        "g.abnf",
        "a = 'Ab' | \"-\" !!!\n  {:ok, \"}\n!!!\n",
        expect![[r#"
            ABNF over characters, from a
            a -> "Ab" | "-"
            note at «'Ab'»: A string in single quotes is read as one with case, like `%s"…"`
            note at «|»: `|` is read as `/`, as in the RFCs before ABNF was a standard
            note at «!!!»: What stands between `!!!` and `!!!` is taken for code, and skipped
        "#]],
    );
}

#[test]
fn a_half_typed_part_spoils_only_itself() {
    check(
        "g.gbnf",
        "root ::= a | (b\na ::= \"x\" | [\\d]\nhalf\nb ::= a{3,2}\nc ::= a\nd ::= a\ne ::= a\nf ::= a",
        expect![[r#"
            GBNF over characters, from root
            root -> a
            a -> "x"
            b -> excused
            c -> a
            d -> a
            e -> a
            f -> a
            error at «(»: expected `)` to close this
            error at «[\d]»: expected an escape such as `\n`, not `\d`
            error at «half»: expected `::=` after `half`
            error at «{3,2}»: expected the lower count first
        "#]],
    );
    check(
        "g.abnf",
        "s = a / (b\na = %x31 /\nb = %x39-30\nhalf\nc = a\nd = a\ne = a\nf = a",
        expect![[r#"
            ABNF over characters, from s
            s -> a
            a -> "1"
            b -> excused
            c -> a
            d -> a
            e -> a
            f -> a
            error at «(»: expected `)` to close this
            error at «/»: expected an element after this; the empty word is `""`
            error at «%x39-30»: expected a range to go from the lower character to the higher
            error at «half»: expected `=` after `half`
        "#]],
    );
}

#[test]
fn a_count_gives_each_length_one_tree_and_a_helper_at_most_for_each_copy() {
    for (least, most) in (0..4).flat_map(|least| (least..5).map(move |most| (least, most))) {
        let grammar = source("g.gbnf", &format!("root ::= \"a\"{{{least},{most}}}")).grammar;
        assert!(grammar.variable_count() <= 1 + most - least);
        assert_eq!(lengths(&grammar), (least..=most).collect::<Vec<_>>());
    }
}

/// The length of each tree of a grammar with no recursion.
fn lengths(grammar: &cfg_lsp_grammar::Grammar) -> Vec<usize> {
    let (mut forms, mut lengths) = (vec![vec![cfg_lsp_grammar::Symbol::Var(grammar.start())]], Vec::new());
    while let Some(form) = forms.pop() {
        match form.iter().enumerate().find_map(|(at, symbol)| Some((at, symbol.as_var()?))) {
            Some((at, var)) => {
                forms.extend(grammar.productions_of(var).map(|each| [&form[..at], each.body, &form[at + 1..]].concat()))
            }
            None => lengths.push(form.len()),
        }
    }
    lengths.sort_unstable();
    lengths
}

#[test]
fn a_count_that_is_too_large_is_widened_or_refused() {
    check(
        "g.abnf",
        "a = 1*99999999999999999999999%x61 / 999999999%x62",
        expect![[r#"
            ABNF over characters, from a
            a -> "a" ⟨%x61*⟩
            ⟨%x61*⟩ -> ε | "a" ⟨%x61*⟩
            error at «999999999%x62»: expected counts, wildcards and templates to add at most 500000 symbols to a file
            note at «1*99999999999999999999999%x61»: This count is too large to write out, so it is read as having no upper bound
        "#]],
    );
}

#[test]
fn angle_brackets_round_the_name_of_a_rule_are_no_prose() {
    check(
        "g.abnf",
        "<pair> = <Key> <DIGIT> <any text>\nkey = <key>",
        expect![[r#"
            ABNF over characters, from pair
            pair -> key DIGIT "<any text>"
            key -> "<key>"
            DIGIT -> [0-9]
            note at «<any text>»: Prose is read as a terminal that stands for its own text (and in 1 more place)
        "#]],
    );
}

#[test]
fn an_addition_without_a_head_belongs_to_the_rule_above() {
    check(
        "g.abnf",
        "a = \"1\" b\n  =/ \"2\"\nb = \"3\"\nb\n  =/ \"4\"",
        expect![[r#"
            ABNF over characters, from a
            a -> "1" b | "2"
            b -> "3" | "4"
            note at «=/»: This `=/` has no head, so it is read as adding to the rule above
        "#]],
    );
}

#[test]
fn a_gbnf_literal_spans_lines_only_if_that_mends_the_file() {
    check(
        "g.gbnf",
        "root ::= \"Dear\nSir\" [,\n]",
        expect![[r#"
            GBNF over characters, from root
            root -> "Dear\nSir" [\n,]
            note at «"Dear»: This is closed on a later line, so it holds a line break, as it does in llama.cpp (and in 1 more place)
        "#]],
    );
    check(
        "g.gbnf",
        "root ::= \"a | b\nb ::= \"c\"",
        expect![[r#"
            GBNF over characters, from root
            root -> excused
            b -> "c"
            error at «"a | b»: expected `"` to close this on the same line
        "#]],
    );
}

#[test]
fn a_gbnf_class_that_looks_like_an_option_gets_a_note() {
    check(
        "g.gbnf",
        "root ::= [\"no\"] [\"\\\\]",
        expect![[r#"
            GBNF over characters, from root
            root -> [\"n-o] [\"\\]
            note at «["no"]»: As in llama.cpp, this is one character of a class, and its quotes are among them; an option is `(…)?`
        "#]],
    );
}
