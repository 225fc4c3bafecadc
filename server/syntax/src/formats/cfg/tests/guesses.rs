use expect_test::expect;

use super::check_each;

#[test]
fn look_alikes_of_epsilon() {
    let texts = ["L -> x L | 𝝐 | Ɛ | ∊", "L -> xL | ∈", "Op -> ∈ | ⊂"];
    check_each(
        &texts,
        expect![[r#"
            textbook, from L
            L -> 'x' L | ε

            compact, from L
            L -> 'x' L | ε
            assumed: Each character is read as a symbol, so `xL` is `x L`
            assumed: A lone `∈` is read as the empty word; for a terminal, write `'∈'`

            textbook, from Op
            Op -> '∈' | '⊂'
            assumed: `∈` is read as a terminal; for the empty word, write `ε`
        "#]],
    );
}

#[test]
fn words_for_the_empty_word_go_by_their_company() {
    let texts = [
        "L -> x L\nL -> empty",
        "L -> 'x' L | nil",
        "L -> cons L | nil",
        "V -> [ V ] | null | true",
        "Adj -> full | empty",
        "L -> x L | z\nM -> L M | z",
    ];
    check_each(
        &texts,
        expect![[r#"
            textbook, from L
            L -> 'x' L | ε
            assumed: A lone `empty` is read as the empty word; for a terminal, write `'empty'`

            nltk, from L
            L -> 'x' L | ε
            assumed: A lone `nil` is read as the empty word; for a terminal, write `'nil'`

            textbook, from L
            L -> 'cons' L | 'nil'
            assumed: `nil` is read as a terminal; for the empty word, write `ε`

            textbook, from V
            V -> '[' V ']' | 'null' | 'true'

            textbook, from Adj
            Adj -> 'full' | 'empty'
            assumed: `empty` is read as a terminal; for the empty word, write `ε`

            textbook, from L
            L -> 'x' L | 'z'
            M -> L M | 'z'
            assumed: `z` is read as a terminal; for the empty word, write `ε`
        "#]],
    );
}

#[test]
fn a_lexicon_may_have_capitals_but_not_a_misspelt_head() {
    let texts = ["S -> Name Verb Stop\nName -> Ada | Verbs | she | I\nVerb -> sings | Sings Name\nStop -> ."];
    check_each(
        &texts,
        expect![[r#"
            textbook, from S
            S -> Name Verb Stop
            Name -> 'Ada' | Verbs | 'she' | 'I'
            Verb -> 'sings' | Sings Name
            Stop -> '.'
            Verbs -> ∅
            Sings -> ∅
            assumed: Words like `Ada`, which head no rule, are read as terminals
        "#]],
    );
}

#[test]
fn tags_may_have_one_letter() {
    let texts = ["S -> NP V\nNP -> DT A N", "S -> A B"];
    check_each(
        &texts,
        expect![[r#"
            textbook, from S
            S -> NP 'V'
            NP -> 'DT' 'A' 'N'
            assumed: Words like `V`, which head no rule, are read as terminals

            textbook, from S
            S -> A B
            A -> ∅
            B -> ∅
        "#]],
    );
}

#[test]
fn a_stray_space_leaves_a_file_compact() {
    let texts = ["S -> AA | a Sb\nA -> ab"];
    check_each(
        &texts,
        expect![[r#"
            compact, from S
            S -> A A | 'a' S 'b'
            A -> 'a' 'b'
            assumed: Each character is read as a symbol, so `AA` is `A A`
        "#]],
    );
}

#[test]
fn ebnf_over_bare_tokens_is_told_from_signs_as_terminals() {
    let texts = [
        "args: value (COMMA value)*\nvalue: NAME | NUMBER",
        "top: item item\nitem: 'x'+",
        "R -> R* | a",
        "R -> (R)* | (R|R) | a",
        "E -> T ((+|-) T)*\nT -> ( E ) | n",
        "Number -> [0-9]+ | - Number",
    ];
    check_each(
        &texts,
        expect![[r#"
            ebnf, from args
            args -> value ⟨(COMMA value)*⟩
            value -> 'NAME' | 'NUMBER'
            ⟨(COMMA value)*⟩ -> ε | 'COMMA' value ⟨(COMMA value)*⟩
            assumed: `(` is read as an operator of EBNF; for a terminal, write `'('`

            ebnf, from top
            top -> item item
            item -> ⟨'x'+⟩
            ⟨'x'+⟩ -> 'x' | 'x' ⟨'x'+⟩

            compact, from R
            R -> R '*' | 'a'

            compact, from R
            R -> '(' R ')' '*' | '(' R | R ')' | 'a'

            ebnf, from E
            E -> T ⟨((+|-) T)*⟩
            T -> '(' E ')' | 'n'
            ⟨(+|-)⟩ -> '+' | '-'
            ⟨((+|-) T)*⟩ -> ε | ⟨(+|-)⟩ T ⟨((+|-) T)*⟩
            assumed: `(` is read as an operator of EBNF; for a terminal, write `'('`

            textbook, from Number
            Number -> ⟨[0-9]+⟩ | '-' Number
            ⟨[0-9]+⟩ -> '[0-9]' | '[0-9]' ⟨[0-9]+⟩
            assumed: A `+` that touches a class of characters is read as an operator
        "#]],
    );
}

#[test]
fn a_suspect_reading_is_noted() {
    let texts = [
        "S -> ! a S | b\nT -> ! S",
        "S -> a S $$\nS -> b $$",
        "S -> A, B\nA -> a, A | a\nB -> b",
        "S -> `a` S | b",
        "S -> a S [40%] | b [60%]",
        "S -> A A 1\nA -> a 3\nA -> b 2",
    ];
    check_each(
        &texts,
        expect![[r#"
            textbook, from S
            S -> '!' 'a' S | 'b'
            T -> '!' S
            assumed: `!` opens every rule, but is read as a terminal, not as part of the arrow

            textbook, from S
            S -> 'a' S '$$' | 'b' '$$'
            assumed: `$$` ends every rule, but is read as a terminal, not as part of its end

            textbook, from S
            S -> A ',' B
            A -> 'a' ',' A | 'a'
            B -> 'b'
            assumed: `,` stands between all symbols, but is read as a terminal

            textbook, from S
            S -> '`' 'a' '`' S | 'b'
            assumed: The signs at each end of `` `a` `` are read as terminals, not as quotes or brackets

            textbook, from S
            S -> 'a' S '[' '40' '%' ']' | 'b' '[' '60' '%' ']'
            assumed: A number ends every alternative, but is read as a terminal; for a weight, write it like `[1]`

            textbook, from S
            S -> A A '1'
            A -> 'a' '3' | 'b' '2'
            assumed: A number ends every alternative, but is read as a terminal; for a weight, write it like `[1]`
        "#]],
    );
}

#[test]
fn a_file_that_is_mostly_broken_gets_one_finding() {
    let texts = ["a(X) -> 'x'\nb(X) -> 'y'\nc(X) -> a\nd(X) -> b\ne -> d", "a -> 'x\nb -> ('y'\nc a b\nd -> c\ne -> d"];
    check_each(
        &texts,
        expect![[r#"
            unsupported: probably another tool's notation (most rules have an error, and the first is here; with the comment `# cfg-lsp: syntax=error` each is shown)

            nltk, from a
            a -> ∅
            b -> ∅
            d -> c
            e -> d
            c -> ∅
            error at «'x»: expected a quote to close the `'` before the end of the line
            error at «(»: expected `)` to close this `(`
            error at «c a b»: expected `->` after `c`
        "#]],
    );
}

#[test]
fn signs_that_may_mean_something_else_get_a_note() {
    let texts = [
        "S -> a S # S | c",
        "sum = num '+' sum | num\nnum = #'[0-9]+'",
        "Num -> Digit Num | Digit\nDigit -> 0-9",
        "Phrase -> Det Noun\nDet -> the, a\nNoun -> {cat, dog}",
        "S -> NP + VP\nNP -> the + cat\nVP -> sees + NP",
        "NP -> (Det) Noun\nDet -> the\nNoun -> cats",
        "S -> a S -0.5\nS -> b -1.5",
        "top :==\n  | item top\nitem :== 'a' | 'b' top\nother :== 'c'",
    ];
    check_each(
        &texts,
        expect![[r#"
            textbook, from S
            S -> 'a' S
            assumed: `#` starts a comment; for a terminal, write `'#'`

            yacc, from sum
            sum -> num '+' sum | num
            num -> ε
            assumed: `#` starts a comment, not a regular expression; for one, write `/…/`

            textbook, from Num
            Num -> Digit Num | Digit
            Digit -> '0-9'
            assumed: `0-9` stands for no range; for one, write a class such as `[a-z]`

            textbook, from Phrase
            Phrase -> Det Noun
            Det -> 'the' ',' 'a'
            Noun -> '{' 'cat' ',' 'dog' '}'
            assumed: `,` is read as a terminal; to list alternatives, write `|`

            textbook, from S
            S -> NP '+' VP
            NP -> 'the' '+' 'cat'
            VP -> 'sees' '+' NP
            assumed: `+` stands between all symbols, but is read as a terminal

            textbook, from NP
            NP -> '(' Det ')' Noun
            Det -> 'the'
            Noun -> 'cats'
            assumed: The parentheses of `(Det)` are read as terminals, not as marking an optional part

            textbook, from S
            S -> 'a' S '-' [1/2] | 'b' '-' [3/2]
            assumed: Weights are not negative, so this `-` is read as a terminal
            assumed: A number that ends a rule, like `0.5`, is read as its weight

            yacc, from top
            top -> ε | item top
            item -> 'a' | 'b' top
            other -> 'c'
            assumed: Nothing stands before this `|`, so the first alternative is the empty word
        "#]],
    );
}

#[test]
fn the_same_signs_get_no_note_in_their_usual_places() {
    let texts = [
        "S -> a S # more of S\nS -> c",
        "E -> x-y | E + E | n + E",
        "Call -> f ( Args )\nArgs -> x , y | x , Args",
        "Expr -> (Expr) | f (Expr) | Expr * Expr",
        "S -> a (S) | b",
    ];
    for text in texts {
        assert!(!super::describe(text).contains("assumed"), "{}", super::describe(text));
    }
}

#[test]
fn comments_are_no_rules_without_arrows() {
    check_each(
        &["// sum of terms\nsum term + sum\nsum term\n// term is x\nterm x"],
        expect![[r#"
            textbook, from sum
            sum -> term '+' sum | term
            term -> 'x'
            assumed: Each line is read as a head and its body, with no arrow between them
        "#]],
    );
}
