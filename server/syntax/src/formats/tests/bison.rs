use cfg_lsp_grammar::Associativity;
use expect_test::expect;

use super::{check, source};
use crate::ImpliedParser;

pub(super) const SAMPLE: &str = r#"%{
/* %} and %% in a comment */ char *s = "%}";
%}
%code requires { struct node { int n; }; }
%define api.value.type {std::vector<int>}
%token <std::pair<int, a->b>> WORD 258 "word", A _("letter") 'A'
%left '+' "word"
%right UNARY
%type <n> sum
%expect 2
%start text
%%
sum[result]: sum '+' { open('{'); } sum[right] { $result = "}"; // }
  }
  | '-' sum { /* { */ } %prec UNARY
  | "word" <int>{ a(); }[one] { b(); } '\n' ;
  | A 'A' "A" error
text : %empty | text sum
%%
int main(void) { return WORD; } %%
"#;

#[test]
fn code_is_skipped_and_each_mid_rule_action_is_a_helper() {
    check(
        "g.y",
        SAMPLE,
        expect![[r#"
            Bison over tokens, from text
            sum -> sum "+" ⟨$@1⟩ sum | "-" sum | "WORD" ⟨$@2⟩ ⟨$@3⟩ "\n" | "A" "'A'" "\"A\"" "error"
            text -> ε | text sum
            ⟨$@1⟩ -> ε
            ⟨$@2⟩ -> ε
            ⟨$@3⟩ -> ε
        "#]],
    );
}

#[test]
fn precedence_follows_aliases_and_prec() {
    let source = source("g.y", SAMPLE);
    let (grammar, precedence) = (&source.grammar, &source.precedence);
    let level = |name| {
        precedence.of_terminal(source.find_terminal(name).unwrap()).map(|level| (level.rank, level.associativity))
    };
    assert_eq!([level("+"), level("WORD"), level("word")], [Some((1, Associativity::Left)); 3]);
    let sums = grammar.productions_of(grammar.find_variable("sum").unwrap());
    let ranks: Vec<_> = sums.map(|production| precedence.of_production(production).map(|level| level.rank)).collect();
    assert_eq!(ranks, [Some(1), Some(2), None, None]);
    assert_eq!(source.expected.map(|expected| (expected.shift_reduce, expected.reduce_reduce)), Some((2, 0)));
    assert_eq!(source.context.implied_parser, Some(ImpliedParser::Lalr1));
}

#[test]
fn directives_change_the_parser_and_the_default_precedence() {
    let source = source("g.y", "%define lr.type ielr\n%no-default-prec\n%left '+'\n%%\ne: e '+' e | 'n';");
    assert_eq!(source.context.implied_parser, Some(ImpliedParser::Ielr1));
    assert!(source.grammar.productions().all(|production| source.precedence.of_production(production).is_none()));
}

#[test]
fn a_half_typed_part_spoils_only_itself() {
    let text = "%token N s\n%tokn M\n%%\ns: a { if (x) {\n    y(); }\n  | b 'x\n  | c ;\nhalf\na: N %prec ;\nb: N %empty | N;\nc: N /* open\n%%\nf() {}";
    check(
        "g.y",
        &format!("{}\n", text.replace("%%\nf", "d: N; e: N; f: N; g: N; h: N; i: N; j: N;\n%%\nf")),
        expect![[r#"
            Bison over tokens, from s
            s -> c
            a -> excused
            b -> "N"
            c -> excused
            d -> "N"
            e -> "N"
            f -> "N"
            g -> "N"
            h -> "N"
            i -> "N"
            j -> "N"
            error at «s»: expected a token, but `s` has a rule
            error at «{ if (x) {»: expected `}` to close this code
            error at «'x»: expected `'` to close this on the same line
            error at «half»: expected `:` after `half`
            error at «%prec»: expected a token after `%prec`
            error at «%empty»: expected no symbol beside `%empty`
            error at «/* open»: expected `*/` to close this comment
            note at «%tokn»: Bison has no such directive, so it is skipped
        "#]],
    );
}

#[test]
fn the_code_of_go_and_rust_is_skipped_too() {
    check(
        "g.y",
        "%%\na: 'x' { s := `{\n'` } b ;\nb -> Result<x::Y<'a>, ()>: 'y' { f::<'a>(&'a x, '}') } ;",
        expect![[r#"
            Bison over tokens, from a
            a -> "x" ⟨$@1⟩ b
            b -> "y"
            ⟨$@1⟩ -> ε
        "#]],
    );
}

#[test]
fn other_tools_with_the_suffix_are_named() {
    check(
        "g.y",
        "%name calc\n%tokentype { Token }\n%%\nE : E '+' { $1 }",
        expect![[r#"
            unsupported: a Happy grammar
        "#]],
    );
    check(
        "g.y",
        "%token_type {int}\nprogram ::= expr(A). { f(A); }",
        expect![[r#"
            unsupported: a Lemon grammar
        "#]],
    );
    check(
        "g.y",
        "class Calc\nrule\n  e: e '+' e\nend",
        expect![[r#"
            unsupported: a Racc grammar
        "#]],
    );
}

#[test]
fn code_refers_to_tokens_by_name_and_to_variables_with_a_sign() {
    let source = source("g.y", "%token N M\n%%\na: b c N M { f($b, c, TOK_N, \"M\"); /* $c */ };\nb: ; c: ;");
    let uses = [("b", false), ("c", false), ("N", true), ("M", true)]
        .map(|(name, is_token)| source.use_in_code(name, is_token).is_some());
    assert_eq!(uses, [true, false, true, false]);
}

#[test]
fn a_declaration_may_follow_a_rule_on_its_line() {
    check(
        "g.y",
        "%%\ns: t A; %left A; t: 'x';",
        expect![[r#"
            Bison over tokens, from s
            s -> t "A"
            t -> "x"
        "#]],
    );
}

#[test]
fn the_end_of_the_input_in_a_rule_gets_a_note() {
    check(
        "g.y",
        "%token STOP 0 \"the end\"\n%%\ns: 'a' STOP | 'b' \"the end\";",
        expect![[r#"
            Bison over tokens, from s
            s -> "a" "STOP" | "b" "STOP"
            note at «STOP»: To Bison this token is the end of the input. It is read as any other terminal, so a word has to spell it out (and in 1 more place)
        "#]],
    );
}
