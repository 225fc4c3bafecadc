use expect_test::expect;

use super::show;

#[test]
fn inline() {
    expect![[r#"
        == Inline `A` (keeps tree counts)
        S -> 'x' 'a' 'y' | 'x' 'b' B 'y' | 'z' # ends

        # about A

        B -> 'c'
        == Inline `A` (keeps only the language)
        S -> 'a' 'a' [0.0625] | 'a' [0.375] | [0.5625]
        == Inline `A` (keeps tree counts)
        S -> acS␍
        S -> adSS␍
        S -> b␍
        == Inline `item` (keeps tree counts)
        list = "a", { ",", "a" | ",", "b", list } | "b", list, { ",", "a" | ",", "b", list } ;
        == Inline `A` (keeps only the language)
        S -> 'a' | 'b'
        == Inline `A` (keeps tree counts)
        S -> 'a' 'x'
        A -> 'a'
        B -> A 'unclosed
        == not offered
    "#]]
    .assert_eq(&show(
        "Inline",
        &[
            "S -> 'x' $0A 'y' | 'z' # ends\n\n# about A\nA -> 'a' | 'b' B\n\nB -> 'c'\n",
            "S -> $0A A [1.0]\nA -> 'a' [0.25] | [0.75]\n",
            "S -> a$0AS\r\nS -> b\r\nA -> c\r\nA -> dS\r\n",
            "list = $0item, { \",\", item } ;\nitem = \"a\" | \"b\", list ;\n",
            "S -> $0A | 'a'\nA -> 'a' | 'b'\n",
            "S -> $0A 'x'\nA -> 'a'\nB -> A 'unclosed\n",
            "S -> $0A\nA -> 'a' A | 'b'\n",
        ],
    ));
}

#[test]
fn extract() {
    expect![[r#"
        == Extract a variable (keeps tree counts)
        S -> 'if' S_part S | 'x' # statements
        S_part -> E 'then'
        E -> 'e'
        == Extract a variable (keeps tree counts)
        S -> aA | ab
        A -> Sb
        == Extract a variable (keeps tree counts)
        S -> 'a' [0.5] | S_part [0.5]
        S_part -> 'b' [0.4] | 'c' [0.6]
        == Extract a variable (keeps tree counts)
        <call> ::= <id> "(" <call_part> ")"
        <call_part> ::= (<id> ("," <id>)*)?
        <id> ::= "x"
        == not offered
        == not offered
    "#]]
    .assert_eq(&show(
        "Extract",
        &[
            "S -> 'if' $0E 'th$0en' S | 'x' # statements\nE -> 'e'",
            "S -> a$0Sb$0 | ab\n",
            "S -> 'a' [0.5] | $0'b' [0.2] | 'c' [0.3]$0\n",
            "<call> ::= <id> \"(\" $0(<id> (\",\" <id>)*)?$0 \")\"\n<id> ::= \"x\"\n",
            "S -> 'a' $0('b' | 'c'$0)*\n",
            "S -> 'a' $0'b' | 'c'$0 'd'\n",
        ],
    ));
}

#[test]
fn merge_and_split() {
    expect![[r#"
        == Merge the rules of `S` into one (keeps tree counts)
        S -> A | 'b' |
        A -> 'a'
        == Merge the rules of `S` into one (keeps tree counts)
        S -> a S # more
           | b   # last
        == Merge the rules of `s` into one (keeps tree counts)
        s : s "a" ;
         : "b" ;
         : "c" ;
    "#]]
    .assert_eq(&show(
        "Merge",
        &[
            "$0S -> A\nA -> 'a'\nS -> 'b' |\n",
            "$0S -> a S # more\nS -> b   # last\n",
            "$0s : s \"a\" ;\n : \"b\" ;\ns : \"c\" ;\n",
        ],
    ));
    expect![[r#"
        == Split `S` into a rule for each alternative (keeps tree counts)
        S -> 'a' S
        S -> 'b'
        S ->
        == Split `s` into a rule for each alternative (keeps tree counts)
        s : s 'a' ; // more
        // the end
        s : 'b'
          ;
    "#]]
    .assert_eq(&show("Split", &["$0S -> 'a' S \\\n  | 'b' |\n", "$0s : s 'a' // more\n  // the end\n  | 'b'\n  ;\n"]));
}

#[test]
fn left_factor() {
    expect![[r#"
        == Left-factor `S` (keeps tree counts)
        S -> if E then S S'
           | other
        S' -> ε
            | else S
        E -> e
        == Left-factor `S` (keeps tree counts)
        S -> 'a' S_rest [0.6] | 'e' [0.4]
        S_rest -> 'b' S_rest2 [0.5] | 'd' [0.5]
        S_rest2 -> 'c' [0.3333333333333333] | [0.6666666666666667]
        == not offered
    "#]]
    .assert_eq(&show(
        "Left-factor",
        &[
            "$0S -> if E then S\n   | other\n   | if E then S else S\nE -> e\n",
            "$0S -> 'a' 'b' 'c' [0.1] | 'a' 'b' [0.2] | 'a' 'd' [0.3] | 'e' [0.4]\n",
            "$0S -> 'a' | 'b'\n",
        ],
    ));
}

#[test]
fn left_recursion() {
    expect![[r#"
        == Remove all left recursion (keeps tree counts)
        E -> T E'
        E' -> + T E' | ε
        T -> F T'
        T' -> * F T' | ε
        F -> ( E ) | id
    "#]]
    .assert_eq(&show("Remove all left", &["$0E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id\n"]));
    expect![[r#"
        == Remove the left recursion of `S` (keeps tree counts)
        S -> A 'a' | 'b'
        A -> 'b' 'd' A_rest | 'e' A_rest
        A_rest -> 'c' A_rest | 'a' 'd' A_rest |
        == Remove the left recursion of `S` (keeps tree counts)
        S -> 'b' S_rest [1.0]
        S_rest -> 'a' S_rest [0.2] | [0.8]
        == Remove the left recursion of `S`, after empty or unit productions (keeps only the language)
        S0 -> S | ε
        S -> aA
        A -> SA | ε
        == Remove the left recursion of `S` (keeps tree counts)
        S -> 'y' S_rest | 'y' 'x' S_rest2 | 'y' S_rest2
        S_rest -> S_rest2 | 'x' S_rest2 |
        S_rest2 -> 'x' S_rest
        == Remove the left recursion of `S` (keeps tree counts)
        S -> 'y' S_rest [0.6666666666666667] | 'y' S_rest2 [0.3333333333333333]
        S_rest -> S_rest2 [0.1] | 'x' S_rest2 [0.15] | [0.75]
        S_rest2 -> 'x' S_rest [1.0]
        == Remove the left recursion of `S` (keeps tree counts)
        refused: `S` has no alternative that ends its left recursion
    "#]]
    .assert_eq(&show(
        "Remove the left",
        &[
            "$0S -> A 'a' | 'b'\nA -> A 'c' | S 'd' | 'e'\n",
            "$0S -> S 'a' [0.2] | 'b' [0.8]\n",
            "$0S -> SS | a | ε\n",
            "$0S -> A 'x' | 'y'\nA -> S | 'y' 'x' | S 'x' | 'y'\n",
            "$0S -> A 'x' [0.5] | 'y' [0.5]\nA -> S [0.2] | S 'x' [0.3] | 'y' [0.5]\n",
            "$0S -> S 'a'\n",
        ],
    ));
}

#[test]
fn empty_productions() {
    expect![[r#"
        == Remove empty productions (keeps only the language)
        S0 -> S | ε
        S -> aSb | ab
        == Remove empty productions (keeps only the language)
        S -> A 'b' | 'b'
        A -> 'a' A # more
           | 'a'       # none
        == Remove empty productions (keeps only the language)
        S -> A 'b' [0.5] | 'b' [0.5]
        A -> 'a' A [0.5] | 'a' [0.5]
        == Remove empty productions (keeps only the language)
        refused: `S` derives the empty word in infinitely many ways, whose total weight need not be a fraction
        == not offered
    "#]]
    .assert_eq(&show(
        "Remove empty",
        &[
            "$0S -> aSb | ε\n",
            "$0S -> A 'b' E\nA -> 'a' A # more\n   |       # none\nE ->\n",
            "$0S -> A 'b' [1.0]\nA -> 'a' A [0.5] | [0.5]\n",
            "$0S -> S S [0.3] | 'a' [0.3] | [0.4]\n",
            "$0S -> 'a' |\n",
        ],
    ));
}

#[test]
fn unit_productions() {
    expect![[r#"
        == Remove unit productions (keeps only the language)
        E -> E + T | ( E ) | id
        T -> ( E ) | id
        == Remove unit productions (keeps only the language)
        S -> 'a' [2/3] | 'b' [1/3]
        == Remove unit productions (keeps only the language)
        refused: `S` derives itself with weight 1 or more, so its words' weights are infinite
    "#]]
    .assert_eq(&show(
        "Remove unit",
        &[
            "$0E -> E + T | T\nT -> F\nF -> ( E ) | id\n",
            "$0S -> A [1/2] | 'a' [1/2]\nA -> S [1/2] | 'b' [1/2]\n",
            "$0S -> S [1.0] | 'a' [0.5]\n",
        ],
    ));
}

#[test]
fn chomsky_normal_form() {
    expect![[r#"
        == Convert to Chomsky normal form (keeps tree counts)
        S -> T_lparen S_part | 'x'
        T_lparen -> '('
        T_rparen -> ')'
        S_part -> S T_rparen
        == Convert to Chomsky normal form (keeps only the language)
        S0 -> AC | ε
        S -> AC
        A -> a
        B -> b
        C -> SB | b
        == Convert to Chomsky normal form (keeps tree counts)
        # cfg-lsp: notation=textbook
        S -> A T_dollar
        A -> T_a A | a
        T_dollar -> '$'
        T_a -> a
        == not offered
    "#]]
    .assert_eq(&show(
        "Convert to Chomsky",
        &["$0S -> '(' S ')' | 'x'\n", "$0S -> aSb | ε\n", "$0S -> A $\nA -> a A | a\n", "$0S -> S S | 'a'\n"],
    ));
}

#[test]
fn expand_ebnf() {
    expect![[r#"
        == Expand EBNF into plain rules (keeps tree counts)
        call = NAME "(" call_opt ")" ; # calls
        call_list = "" | "," arg call_list ;
        call_opt = "" | arg call_list ;
        arg = arg_list ;
        arg_list = "x" | "x" arg_list ;
    "#]]
    .assert_eq(&show("Expand", &["$0call = NAME \"(\" (arg (\",\" arg)*)? \")\" ; # calls\narg = \"x\"+ ;\n"]));
}

#[test]
fn convert_to_nltk() {
    expect![[r#"
        == Convert to NLTK's notation (keeps tree counts)
        # cfg-lsp: notation=nltk
        E -> T E_p

        # more
        E_p -> '+' T E_p
        E_p ->
        T -> 'id'
        == Convert to NLTK's notation (keeps tree counts)
        # %token ID
        # A list,
        # maybe empty.
        list -> list_list
        list_list -> | 'ID' ',' list_list
        == Convert to NLTK's notation (keeps tree counts)
        S -> 'a' S [0.3333333333333333] | 'b' [0.6666666666666667]
        == Convert to NLTK's notation (keeps tree counts)
        refused: NLTK needs the weights of `S` to sum to 1, not 0.7; normalise them first
        == not offered
    "#]]
    .assert_eq(&show(
        "Convert to NLTK",
        &[
            "// cfg-lsp: notation=textbook\n$0E  -> T E'\n\nE' -> + T E' // more\n    | ε\nT -> id\n",
            "%token ID\n/* A list,\n   maybe empty. */\n$0list : (ID ',')* ;\n",
            "$0S -> a S (1/3) | b (2/3)\n",
            "$0S -> a S (0.5) | b (0.2)\n",
            "$0S -> 'a' S | 'b'\n",
        ],
    ));
}

#[test]
fn list_form() {
    expect![[r#"
        == Rewrite `S` as a list (keeps only the language)
        S -> 'a' S | 'a'
        == Rewrite `S` as a list (keeps only the language)
        S -> aS | bS | ε
        == Rewrite `E` as a list (keeps only the language)
        E -> E_item '+' E | E_item '-' E | E_item
        E_item -> 'n' | 'x'
        == Rewrite `E` as a list, still expansive (keeps only the language)
        E -> E_item + E | E_item
        E_item -> ( E ) | n
        == Rewrite `S` as a list (keeps only the language)
        refused: the result has one tree where `S` has many, and no weights give each word the same total
        == not offered
    "#]]
    .assert_eq(&show(
        "Rewrite",
        &[
            "$0S -> S S | 'a'\n",
            "$0S -> SS | a | b | ε\n",
            "$0E -> E '+' E | E '-' E | 'n' | 'x'\n",
            "$0E -> E + E | ( E ) | n\n",
            "$0S -> S S [0.4] | 'a' [0.6]\n",
            "$0S -> 'a' S S | 'b'\n",
        ],
    ));
}

#[test]
fn a_rewritten_alternative_keeps_its_prec() {
    let declarations = "%left '+'\n%right NEG\n";
    let cases = [
        ("Inline", "e : e '+' e | $0sign e %prec NEG | 'n' ;\nsign : '-' | '~' ;"),
        ("Inline", "e : e '+' e | '(' $0neg | neg ')' | 'n' ;\nneg : '-' e %prec '+' ;"),
        ("Left-factor", "$0e : '-' e %prec NEG | '-' 'x' | '-' %prec '+' | 'n' ;"),
        ("Remove the left", "$0e : e '!' %prec NEG | '-' e %prec '+' | 'n' ;"),
        ("Remove empty", "$0e : '-' o e %prec NEG | 'n' ;\no : %empty %prec '+' | '%prec' ;"),
        ("Remove unit", "$0e : u | 'n' ;\nu : '-' e %prec NEG ;"),
        ("Convert to Chomsky", "$0e : e e e %prec NEG | 'n' ;"),
    ];
    let shown = cases.map(|(title, rules)| show(title, &[&format!("{declarations}{rules}\n")]));
    expect![[r#"
        == Inline `sign` (keeps tree counts)
        e : e '+' e | '-' e %prec NEG | '~' e %prec NEG | 'n' ;
        == Inline `neg` (keeps tree counts)
        e : e '+' e | '(' '-' e %prec '+' | '-' e ')' | 'n' ;
        == Left-factor `e` (keeps tree counts)
        e : '-' e_rest | 'n' ;
        e_rest : e %prec NEG | 'x' | %prec '+' ;
        == Remove the left recursion of `e` (keeps tree counts)
        e : '-' e e_rest %prec '+' | 'n' e_rest ;
        e_rest : '!' e_rest %prec NEG | ;
        == Remove empty productions (keeps only the language)
        e : '-' o e %prec NEG | '-' e %prec NEG | 'n' ;
        o : '%prec' ;
        == Remove unit productions (keeps only the language)
        e : '-' e %prec NEG | 'n' ;
        == Convert to Chomsky normal form (keeps tree counts)
        e : e e_part %prec NEG | 'n' ;
        e_part : e e ;
    "#]]
    .assert_eq(&shown.concat().replace(declarations, ""));
}
