use expect_test::expect;

use super::{check, describe};
use crate::Reading;

fn productions(text: &str) -> String {
    describe(text).lines().skip(1).filter(|line| !line.starts_with("assumed")).map(|line| format!("{line}\n")).collect()
}

#[test]
fn one_grammar_in_many_spellings() {
    let spellings = [
        "L -> 'x' L R |\nR -> 'y' | R L",
        "L->\"x\"L R|''\r\nR->'y'\r\nR->R L\r\n",
        "L\u{a0}⟶ ‘x’ L R | ϵ\rR → „y“ \\\r\t| R L // done",
        "L −> x L R\n   | EPS\nR −> y\n   −> R L",
        "L -> xLR | λ\nR -> y | RL",
        "L -> x L R | \\e ;\nR -> y | R L ;",
        "L -> x L R . L -> .\nR -> y .\nR -> R L .",
        "%token x y\n%%\nL\n  : x L R %prec x\n  | /* nothing */\n  ;\nR : y ; : R L ;\n%%",
        "<L> ::= x<L><R> | <Empty>\n<R> ::= y\n  | <R>\n    <L>",
        "L = 'x', L, R | ; (* ISO *)\nR = 'y' | R, L ;",
        "L := x L R | %empty\nR := y | R L",
        "L:\n  x L R\n  epsilon\nR:\n  y\n  R L\n%start L",
    ];
    for text in spellings {
        assert_eq!(productions(text), "L -> 'x' L R | ε\nR -> 'y' | R L\n", "{text}");
    }
}

#[test]
fn nltk_names_quotes_and_start() {
    check(
        "VP/NP -> 'is''it' S^<A>'.' '\\'' '\\' \"'\" 'it\\'s'\n% start S^<A>\nS^<A> -> 명사 | NP-SBJ",
        expect![[r#"
        nltk, from S^<A>
        VP/NP -> 'is' 'it' S^<A> '.' "'" '\' "'" "it's"
        S^<A> -> 명사 | NP-SBJ
        명사 -> ∅
        NP-SBJ -> ∅
    "#]],
    );
}

#[test]
fn nltk_has_no_tokens_but_yacc_does() {
    check(
        "expr -> NUM '+' expr | atom",
        expect![[r#"
        nltk, from expr
        expr -> NUM '+' expr | atom
        NUM -> ∅
        atom -> ∅
    "#]],
    );
    check(
        "expr : NUM '+' expr | atom ;",
        expect![[r#"
            yacc, from expr
            expr -> 'NUM' '+' expr | atom
            atom -> ∅
            assumed: Words like `NUM`, which head no rule, are read as terminals
        "#]],
    );
}

#[test]
fn textbook_signs_are_terminals() {
    check(
        "E -> E + T | E-T | ( E ) | id := E <= E\nT -> a[0] * F | T || T | [0-9]+ $",
        expect![[r#"
            textbook, from E
            E -> E '+' T | E '-' T | '(' E ')' | 'id' ':=' E '<=' E
            T -> 'a' '[' '0' ']' '*' F | T '||' T | ⟨[0-9]+⟩ '$'
            F -> ∅
            ⟨[0-9]+⟩ -> '[0-9]' | '[0-9]' ⟨[0-9]+⟩
            assumed: `||` is read as a terminal; for an empty alternative, write `| |`
            assumed: A `+` that touches a class of characters is read as an operator
        "#]],
    );
}

#[test]
fn capitals_among_mixed_case_heads_are_terminals() {
    check(
        "Sum -> Sum PLUS NUMBER | Trem | #",
        expect![[r#"
            textbook, from Sum
            Sum -> Sum 'PLUS' 'NUMBER' | Trem | ε
            Trem -> ∅
            assumed: Words like `PLUS`, which head no rule, are read as terminals
            assumed: `#` starts a comment, so this alternative is the empty word; for a terminal, write `'#'`
        "#]],
    );
}

#[test]
fn primes_are_told_from_quotes_by_the_heads() {
    check(
        "S -> aS'S1' | S'+S' | S1\nS' -> (S')S2\nS1' -> S1\nS1 -> b",
        expect![[r#"
        compact, from S
        S -> 'a' S' S1' | S' '+' S' | S1
        S' -> '(' S' ')' S '2'
        S1' -> S1
        S1 -> 'b'
        assumed: Each character is read as a symbol, so `aS'` is `a S'`
    "#]],
    );
}

#[test]
fn weights_are_exact_and_duplicates_add() {
    check(
        "S -> 'a' [2.5e-1] | [1/6] | S S (0.5) | 'a' [.25] | 'b'",
        expect![[r#"
        nltk, from S
        S -> 'a' [1/2] | ε [1/6] | S S [1/2] | 'b'
    "#]],
    );
    check(
        "S -> a S 0.3\nS -> b 0.7",
        expect![[r#"
        textbook, from S
        S -> 'a' S [3/10] | 'b' [7/10]
        assumed: A number that ends a rule, like `0.3`, is read as its weight
    "#]],
    );
}

#[test]
fn whole_numbers_are_weights_among_decimals() {
    check(
        "S -> N V 1\nN -> he 0.5\nN -> she 0.5\nV -> runs D ; 1\nD -> 1",
        expect![[r#"
        textbook, from S
        S -> N V [1]
        N -> 'he' [1/2] | 'she' [1/2]
        V -> 'runs' D [1]
        D -> '1'
        assumed: A number that ends a rule, like `1`, is read as its weight
    "#]],
    );
    check(
        "S -> S 0 | S 1 | a 2.5\nS -> b 1",
        expect![[r#"
        textbook, from S
        S -> S '0' | S '1' | 'a' '2.5' | 'b' '1'
    "#]],
    );
}

#[test]
fn the_first_rules_of_ebnf_need_not_use_one_another() {
    for text in [
        "s = 'a'* 'b'? ;",
        "s = 'a' t ;",
        "s = 'a' | ε ;\nt = ε ;",
        "s = 'a' | 'b' ;\nt = 'c' ;",
        "digit = '0' | '1'\nsign = '-'",
    ] {
        assert!(Reading::of(text).into_source().is_some(), "{text}");
    }
    for text in ["name = 'a' ;", "a = 'x' 'y' ;", "size = 1;\nname \"x\";", "path = \"a\"+\"b\";", "run = echo 'a'"] {
        assert_eq!(describe(text), "NotAGrammar\n", "{text}");
    }
}

#[test]
fn ebnf_becomes_helpers() {
    check(
        "s = a? ('x' | a)+ {a ',' a} ['y'] [a-z] '0'..'9' [+-] ;\na = ('q' s)* | ('q' s)* ;",
        expect![[r#"
        ebnf, from s
        s -> ⟨a?⟩ ⟨('x' | a)+⟩ ⟨{a ',' a}⟩ ⟨['y']⟩ '[a-z]' '[0-9]' '[+-]'
        a -> ⟨('q' s)*⟩
        ⟨a?⟩ -> ε | a
        ⟨('x' | a)+⟩ -> 'x' | 'x' ⟨('x' | a)+⟩ | a | a ⟨('x' | a)+⟩
        ⟨{a ',' a}⟩ -> ε | a ',' a ⟨{a ',' a}⟩
        ⟨['y']⟩ -> ε | 'y'
        ⟨('q' s)*⟩ -> ε | 'q' s ⟨('q' s)*⟩
    "#]],
    );
}

#[test]
fn bare_bnf_tells_operators_from_terminals_by_position() {
    check(
        "<e> ::= <e> + <t> | ( <e> ) | <e>*<t>\n<t> ::= <d>+ { (+ | -) <d> }\n<d> ::= 0 | p -> q",
        expect![[r#"
            ebnf, from e
            e -> e '+' t | '(' e ')' | e '*' t
            t -> ⟨<d>+⟩ ⟨{ (+ | -) <d> }⟩
            d -> '0' | 'p' '->' 'q'
            ⟨<d>+⟩ -> d | d ⟨<d>+⟩
            ⟨(+ | -)⟩ -> '+' | '-'
            ⟨{ (+ | -) <d> }⟩ -> ε | ⟨(+ | -)⟩ d ⟨{ (+ | -) <d> }⟩
            assumed: `+` is read as an operator of EBNF; for a terminal, write `'+'`
        "#]],
    );
}

#[test]
fn a_comment_pins_the_notation_and_ends_the_guessing() {
    check(
        "# cfg-lsp: notation=textbook\nS -> aSb | '|' S",
        expect![[r#"
        textbook, from S
        S -> 'aSb' | '|' S
    "#]],
    );
    check(
        "/* cfg-lsp: notation = compact */\nS -> ab c",
        expect![[r#"
        compact, from S
        S -> 'a' 'b' 'c'
    "#]],
    );
}

#[test]
fn treebank_labels_are_read_between_spaces() {
    check(
        "# counts\nS -> NP S|<#-''> [1.0]\nS|<#-''> -> # '' [1.0]\nNP|<,> -> , [1.0]\nNP -> NP|<,> [1.0]\nVP|<NP> -> NP [1.0]\n, -> ',' [1.0]\n# -> '#' [1.0]\n'' -> \"''\" [1.0]",
        expect![[r#"
            nltk, from S
            S -> NP S|<#-''> [1]
            S|<#-''> -> # '' [1]
            NP|<,> -> , [1]
            NP -> NP|<,> [1]
            VP|<NP> -> NP [1]
            , -> ',' [1]
            # -> '#' [1]
            '' -> "''" [1]
        "#]],
    );
    check(
        "TOP ; 1.0\nTOP -> NP 'S ; 1.0\nNP -> . ; 0.5\nNP -> o'clock ; 0.5\n'S -> 's ; 1.0\nX -> x ; 1.0\nY -> y ; 1.0\nZ -> z ; 1.0\nW -> w ; 1.0\nV -> v ; 1.0\nU -> u ; 1.0",
        expect![[r#"
            textbook, from TOP
            TOP -> NP 'S [1]
            NP -> '.' [1/2] | "o'clock" [1/2]
            'S -> "'s" [1]
            X -> 'x' [1]
            Y -> 'y' [1]
            Z -> 'z' [1]
            W -> 'w' [1]
            V -> 'v' [1]
            U -> 'u' [1]
            assumed: A number that ends a rule, like `1.0`, is read as its weight
        "#]],
    );
}

#[test]
fn settings_and_prose_are_not_grammars() {
    let texts = [
        "",
        "# S -> a",
        "[tool]\nname = demo\nflags = name | other\n[paths]\nroot = /srv",
        "root = /srv\nlog = ${root}/log\nmode = \"a\"",
        "host: example\nport: 80",
        "CONSTANTS\n  Nil = Nil\n  Node <- Nodes\nINIT Init",
        "bind \"w\" \"+forward\"\nvolume 0.5",
        "MEMORY {\n ROM: start = $80, size = $10;\n}\nSEGMENTS {\n CODE: load = ROM, type = ro;\n}",
        "width = 800\nheight = width\ntitle = \"Game\"",
        "books: (\n@include \"more\"\n);",
        "{% if tls %}\nport = {% port %}\n{% endif %}",
        "; paths\n; and more\nroot = /srv/*/\nlog = root",
        "-- defaults\nsize :: 3\nname :: size",
        "1\n2\n1\n3\n1\n3 4",
        "set speed 3\nset mode fast\nbind x set\nalias go bind",
        "1 eth0 up\n2 eth1 down\n3 eth1 up",
        "max size = 10, 20;\nmin size = 2;",
        "both = first + second\nfirst = \"a\"\nsecond = \"b\"",
        "[routes]\nfirst = a\nsecond = b\nweb -> db",
    ];
    for text in texts {
        assert_eq!(describe(text), "NotAGrammar\n", "{text}");
    }
}

#[test]
fn other_notations_are_named() {
    let texts = [
        "S -> N[K=?k] V[K=?k]\nN[K=one] -> 'cat'",
        "list -> item:+ {% first %}",
        "list -> item:+\nitem -> [a-z]:*",
        "Tokens\n  one = '1';\nProductions\n  n = {last} one | {more} one n;",
        "sum = { n ~ \"+\" ~ n }\nn = @{ \"1\" ~ n? }",
        "grammar lights;\npublic <order> = on | off;",
        "non terminal list;\nlist ::= ITEM | list ITEM ;",
        "Sum <- Num ('+' Num)*\nNum <- [0-9]+",
        "%{\nint n;\n%}\n%%\ns : 'a' ;",
        "grammar Demo;\ns : 'a' ;",
        "s --> np, vp.\nnp(one) --> [the], [dog].",
    ];
    expect![[r#"
        unsupported: a feature grammar, with categories such as `NP[NUM=?n]`
        unsupported: a nearley grammar
        unsupported: a nearley grammar
        unsupported: a SableCC grammar
        unsupported: a parsing expression grammar (PEG) for pest
        unsupported: a JSGF speech grammar
        unsupported: a CUP grammar
        unsupported: a parsing expression grammar (PEG)
        unsupported: a yacc or Bison file with C code
        unsupported: an ANTLR grammar
        unsupported: a definite clause grammar of Prolog
    "#]]
    .assert_eq(&texts.map(describe).concat());
}

#[test]
fn bars_before_every_first_alternative_are_decoration() {
    check(
        "sum:\n  | term '+' sum\n  | term\nterm:\n  | 'n'",
        expect![[r#"
        yacc, from sum
        sum -> term '+' sum | term
        term -> 'n'
        assumed: The `|` before a rule's first alternative is passed over; for the empty word, write `ε`
    "#]],
    );
    check(
        "as:\n  | 'a' as ;\nbs:\n  | as bs ;",
        expect![[r#"
        yacc, from as
        as -> ε | 'a' as
        bs -> ε | as bs
    "#]],
    );
}

#[test]
fn text_pasted_from_a_typeset_page() {
    check(
        "S ⇒ ‘(‘ S ‘)’ ∣ ”x” ｜ Λ",
        expect![[r#"
        nltk, from S
        S -> '(' S ')' | 'x' | ε
    "#]],
    );
}

#[test]
fn a_textbook_file_may_quote_its_awkward_terminals() {
    check(
        "E -> E + T | T\nT -> T * F | F\nF -> isn't | '|' | [012]",
        expect![[r#"
        textbook, from E
        E -> E '+' T | T
        T -> T '*' F | F
        F -> "isn't" | '|' | '[012]'
    "#]],
    );
}

#[test]
fn what_may_have_been_meant_otherwise_is_noted() {
    let texts = [
        "S -> aSb | a b",
        "S -> a S | e",
        "S -> aSa | b#b",
        "D -> 0 | ... | 9",
        "list -> item* = end",
        "sum -> n | (n | sum)",
        "E -> n | E // E | ( E )",
        "s ::= 'a' #x20 'b'",
    ];
    let notes = texts.map(|text| describe(text).lines().last().unwrap().to_string() + "\n");
    expect![[r#"
        assumed: `aSb` is read as one symbol
        assumed: `e` is read as a terminal; for the empty word, write `ε`
        assumed: `#` starts a comment; for a terminal, write `'#'`
        assumed: `...` stands for no range: each alternative must be written out
        assumed: `*` is read as a terminal, not as an operator of EBNF
        assumed: Brackets are read as terminals, so this `|` starts another alternative of the whole rule
        assumed: `//` starts a comment; for a terminal, write `'//'`
        assumed: `#x` starts a comment, not a character's number; put the character in quotes
    "#]]
    .assert_eq(&notes.concat());
    assert!(!describe("S -> a S // S repeats\nS -> b # x20\n// S").contains("assumed"));
    assert!(!describe("S -> Alice IF | ( S ) * S\nA -> e | f\nF -> x").contains("is read as"));
}

#[test]
fn bare_words_beside_brackets_and_quotes_go_by_the_majority() {
    check(
        "<s> ::= 'a' s | 'b' 'c' t",
        expect![[r#"
        bnf, from s
        s -> 'a' s | 'b' 'c' t
        t -> ∅
    "#]],
    );
    check(
        "<s> ::= if x then <s> | '|'",
        expect![[r#"
        bnf, from s
        s -> 'if' 'x' 'then' s | '|'
        assumed: Words like `if`, which head no rule, are read as terminals
    "#]],
    );
}
