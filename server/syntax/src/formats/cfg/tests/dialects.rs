use expect_test::expect;

use super::check_each;
use crate::{Reading, print};

#[test]
fn arrows_and_brackets_of_other_shapes() {
    let texts =
        ["list :== item list | end\nitem :== x", "L ➔ x L | y", "⟨a list⟩ \\to x ⟨a list⟩ | y", "E ->-E | n\nT -> E"];
    check_each(
        &texts,
        expect![[r#"
        yacc, from list
        list -> item list | 'end'
        item -> 'x'

        textbook, from L
        L -> 'x' L | 'y'

        bnf, from a list
        a list -> 'x' a list | 'y'

        compact, from E
        E -> '-' E | 'n'
        T -> E
    "#]],
    );
}

#[test]
fn numbers_before_rules_are_labels_or_weights() {
    let texts = [
        "(1) L -> x L\n(2) L -> y",
        "R1: L -> x L | y",
        "1. l : 'x' l\n2. l : 'y'",
        "0.25 L -> x L\n0.75 L -> y",
        "L [3] -> 'x' L\nL [1] -> 'y'",
    ];
    check_each(
        &texts,
        expect![[r#"
            textbook, from L
            L -> 'x' L | 'y'
            assumed: A number before a rule, like `(1)`, is passed over

            textbook, from L
            L -> 'x' L | 'y'
            assumed: A number before a rule, like `R1:`, is passed over

            yacc, from l
            l -> 'x' l | 'y'
            assumed: A number before a rule, like `1.`, is passed over

            textbook, from L
            L -> 'x' L [1/4] | 'y' [3/4]
            assumed: A number before an arrow, like `0.25`, is read as the rule's weight

            nltk, from L
            L -> 'x' L [3] | 'y' [1]
            assumed: A number before an arrow, like `[3]`, is read as the rule's weight
        "#]],
    );
}

#[test]
fn weights_in_other_places() {
    let texts = [
        "L -> x L # 0.25\nL -> y # 0.75",
        "L -> 0.25 x L | 0.75 eps",
        "L -> 'x' L <0.25> | 'y' <0.75>",
        "L->M:0.5|M L:0.5\nM->go:1",
    ];
    check_each(
        &texts,
        expect![[r#"
        textbook, from L
        L -> 'x' L [1/4] | 'y' [3/4]
        assumed: A number like `0.25` is read as a weight

        textbook, from L
        L -> 'x' L [1/4] | ε [3/4]
        assumed: A number like `0.25` is read as a weight

        nltk, from L
        L -> 'x' L [1/4] | 'y' [3/4]
        assumed: A number like `0.25` is read as a weight

        textbook, from L
        L -> M [1/2] | M L [1/2]
        M -> 'go' [1]
        assumed: A number that ends a rule, like `0.5`, is read as its weight
    "#]],
    );
}

#[test]
fn rules_with_no_arrow() {
    let texts = [
        "sum term + sum\nsum term\nterm # sum #\nterm n\nterm",
        "TOP Who Does 1\nWho she 0.5\nWho he 0.5\nDoes sings 1",
        "3 TOP Who Does  # a remark\n1 Who she\n1 Who he\n2 Does sings",
        "2\n|\nx\n1\nL\nL\n2\nL x | L\nL x\n  L x",
        "2\nL\nM\n1\nx\n2\nM -> x\nL -> M L | M\nL",
    ];
    check_each(
        &texts,
        expect![[r#"
            textbook, from sum
            sum -> term '+' sum | term
            term -> '#' sum '#' | 'n' | ε
            assumed: Each line is read as a head and its body, with no arrow between them

            textbook, from TOP
            TOP -> Who Does [1]
            Who -> 'she' [1/2] | 'he' [1/2]
            Does -> 'sings' [1]
            assumed: Each line is read as a head, its body and a weight

            textbook, from TOP
            TOP -> Who Does [3]
            Who -> 'she' [1] | 'he' [1]
            Does -> 'sings' [2]
            assumed: Each line is read as a weight, a head and its body

            textbook, from L
            L -> 'x' '|' L | 'x'
            assumed: The file is read as counted lists of its symbols, and then its rules, each a head and its body

            textbook, from L
            M -> 'x'
            L -> M L | M
            assumed: The file is read as counted lists of its symbols, and then its rules
        "#]],
    );
}

#[test]
fn what_stands_round_the_rules() {
    let texts = [
        "A list of things, don't you see\nAuthor: Ada\nTerminals: Id, Num\nStart symbol: L\nM -> Id | Num\n\nRules:\nL -> M L | end_",
        "V = {L, M}\nL\nM -> x\nL -> M L | M",
        "N = {L}\nT = {x, y}\nP = {\nL -> x L | y\n}\nL = L",
        "Terminals:\nx y\nVariables:\nL\nRules:\nL -> x L -- one or more\nL -> -- y",
        "=====\n; the list\n% of items\nL -> 'x' L ; more\n  -- or\n  | 'y'\n-- done",
        "%glr-parser\n%start M\n%start L\nL : 'x' M ;\nM : L | ;",
    ];
    check_each(
        &texts,
        expect![[r#"
            textbook, from L
            M -> 'Id' | 'Num'
            L -> M L | 'end_'
            assumed: Lines that are no rules, like `A list of things, don't you see`, are passed over
            assumed: The line `Terminals: Id, Num` is read as a list of terminals
            assumed: The line `Start symbol: L` is read as naming the start

            textbook, from L
            M -> 'x'
            L -> M L | M
            assumed: Lines that are no rules, like `V = {L, M}`, are passed over
            assumed: The line `L` is read as naming the start

            textbook, from L
            L -> 'x' L | 'y'
            assumed: Lines that are no rules, like `N = {L}`, are passed over
            assumed: The line `L = L` is read as naming the start

            textbook, from L
            L -> 'x' L | '--' 'y'
            assumed: Lines that are no rules, like `Terminals:`, are passed over
            assumed: The line `L` is read as naming the start
            assumed: Text like `-- one or more` is read as a comment

            nltk, from L
            L -> 'x' L | 'y'
            assumed: Text like `=====` is read as a comment

            yacc, from L
            L -> 'x' M
            M -> L | ε
            assumed: Directives that cfg-lsp does not know, like `%glr`, are passed over
            note at «M»: The start is named again on line 3, and the last one holds
        "#]],
    );
}

#[test]
fn a_slip_in_the_first_rule_is_no_title() {
    let texts = [
        "S NP VP\nNP -> he\nVP -> runs",
        "S - NP VP\nS -> VP\nNP -> he\nVP -> runs",
        "Det the\nNP -> Det dog",
        "S aSb\nS -> ab | SS",
        "S = A b\nA -> a",
    ];
    check_each(
        &texts,
        expect![[r#"
        textbook, from NP
        NP -> 'he'
        VP -> 'runs'
        S -> ∅
        error at «S NP VP»: expected `->` after `S`

        textbook, from S
        S -> VP
        NP -> 'he'
        VP -> 'runs'
        error at «S - NP VP»: expected `->` after `S`

        textbook, from NP
        NP -> Det 'dog'
        Det -> ∅
        error at «Det the»: expected `->` after `Det`

        compact, from S
        S -> 'a' 'b' | S S
        error at «S aSb»: expected `->` after `S`
        assumed: Each character is read as a symbol, so `ab` is `a b`

        textbook, from S
        S -> A 'b'
        A -> 'a'
    "#]],
    );
}

#[test]
fn a_first_rule_with_a_broken_arrow_gets_its_error() {
    for slip in ["", "-", ">", "- >", "-<"] {
        for text in ["top § item* END ;\nITEM -> 'x' ;\nitem -> ITEM ;", "1\nL\n1\nx\n2\nL § x L\nL -> x\nL"] {
            let text = text.replace('§', slip);
            let problems = Reading::of(&text).into_source().unwrap().problems;
            assert!(problems.iter().any(|problem| problem.span.touches(text.find(' ').unwrap())), "{text}");
        }
    }
}

#[test]
fn stretches_that_are_one_terminal() {
    let texts = [
        "pair ::= /[a-z#']+/i '=' /on/",
        "text = letter, { letter } ;\nletter = ? any but a ' or # ? ;",
        "text -> '\"' <all but '\"'>* <a digit> ;",
        "E -> E /T | T/ E\nT -> n",
        "L -> 'don\\'t, then' L | \"\\\"so on\\\"\" | '\\' | '\\' L 'x'",
    ];
    check_each(
        &texts,
        expect![[r#"
        bnf, from pair
        pair -> "/[a-z#']+/i" '=' '/on/'
        assumed: Text like `/[a-z#']+/i` is read as one terminal, which matches only itself

        NotAGrammar

        ebnf, from text
        text -> '"' ⟨<all but '"'>*⟩ '<a digit>'
        ⟨<all but '"'>*⟩ -> ε | “<all but '"'>” ⟨<all but '"'>*⟩
        assumed: Text like `<all but '"'>` is read as one terminal, which matches only itself

        textbook, from E
        E -> E '/' T | T '/' E
        T -> 'n'

        nltk, from L
        L -> "don't, then" L | '"so on"' | '\' | '\' L 'x'
    "#]],
    );
}

#[test]
fn code_after_an_alternative_is_passed_over() {
    let texts = ["Sum -> Sum + n { Sum.value = $1 + n.value; }\n  | { n = n ; }"];
    check_each(
        &texts,
        expect![[r#"
        textbook, from Sum
        Sum -> Sum '+' 'n' | '{' 'n' '=' 'n' ';' '}'
        assumed: Code in braces, like `{ Sum.value = $1 + n.value; }`, is passed over
    "#]],
    );
}

#[test]
fn iso_names_and_counts() {
    let texts = ["pin code = 2 * one digit, 2 * ('-', one digit), check sum ;\none digit = '0' | '1' ;"];
    check_each(
        &texts,
        expect![[r#"
        ebnf, from pin code
        pin code -> one digit one digit ⟨('-', one digit)⟩ ⟨('-', one digit)⟩ check sum
        one digit -> '0' | '1'
        check sum -> ∅
        ⟨('-', one digit)⟩ -> '-' one digit
        assumed: Words in a row, like `pin code`, are read as one name
    "#]],
    );
}

#[test]
fn alternatives_with_no_bar() {
    let texts = [
        "L -> xL/y",
        "E -> E / n\nE -> n",
        "go: 'to' place\n    'home'\nplace: 'bed'\n       'work'",
        "a ::=\n  'x' b\n  'y' b\nb ::= 'p' | 'q'",
    ];
    check_each(
        &texts,
        expect![[r#"
        compact, from L
        L -> 'x' L | 'y'
        assumed: Each character is read as a symbol, so `xL` is `x L`
        assumed: `/` is read as `|`, between alternatives; for a terminal, write `'/'`

        textbook, from E
        E -> E '/' 'n' | 'n'

        yacc, from go
        go -> 'to' place | 'home'
        place -> 'bed' | 'work'
        assumed: Each line of `go` is read as an alternative

        bnf, from a
        a -> 'x' b 'y' b
        b -> 'p' | 'q'
        assumed: The lines under `a` are read as one alternative, since other rules have bars
    "#]],
    );
}

#[test]
fn a_long_induced_grammar_may_have_its_weights_in_comments() {
    let words: String = (0..100).map(|number| format!("N -> W{number} # 0.01\nV -> w{number} # 0.01\n")).collect();
    let source =
        Reading::of(&format!("TOP\nP -> 's # 0.5\nP -> <unk> # 0.5\nTOP -> N P # 1\n{words}")).into_source().unwrap();
    assert!(print::nltk(&source.grammar).starts_with("TOP -> N P [1]\nP -> \"'s\" [0.5]\nP -> '<unk>' [0.5]\n"));
    assert_eq!(source.grammar.variable_count(), 4);
}

#[test]
fn a_count_may_be_off_by_one() {
    for text in ["3\nx\n\ny\n1\nL\nL\n2\nL x L\nL y", "2\nx\ny\n2\nL\nL\n2\nL x L\nL y"] {
        assert_eq!(print::nltk(&Reading::of(text).into_source().unwrap().grammar), "L -> 'x' L\nL -> 'y'\n");
    }
}
