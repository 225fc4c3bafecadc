//! Random grammars, written in each notation with random habits.

use cfg_lsp_grammar::{Grammar, Symbol};
use cfg_lsp_testkit::{Shape, random_grammar, random_reduced_grammar};
use fastrand::Rng;

#[derive(Clone, Copy)]
struct Dialect {
    variable: fn(&str) -> String,
    terminal: fn(&str) -> String,
    arrow: &'static str,
    between: &'static str,
    empty: &'static str,
    ending: &'static str,
    /// What sets alternatives apart, on one line and over two. `¶` is a line end, which may follow a comment.
    bars: [&'static str; 2],
    comment: &'static str,
    has_ebnf: bool,
}

const NLTK: Dialect = Dialect {
    variable: |name| name.into(),
    terminal: |name| format!("'{name}'"),
    arrow: " -> ",
    between: " ",
    empty: "",
    ending: "",
    bars: [" | ", " \\\n  | "],
    comment: "# note",
    has_ebnf: false,
};
const TEXTBOOK: Dialect =
    Dialect { terminal: |name| name.replace('b', "+"), arrow: " → ", empty: "ε", bars: [" | ", "¶  | "], ..NLTK };
const YACC: Dialect = Dialect {
    variable: |name| format!("{}_x", name.to_lowercase()),
    terminal: |name| format!("\"{name}\""),
    arrow: " : ",
    ending: " ;",
    comment: "/* note */",
    ..Dialect { empty: "%empty", ..TEXTBOOK }
};
const BNF: Dialect =
    Dialect { variable: |name| format!("<the {name}>"), arrow: " ::= ", comment: "// note", ..TEXTBOOK };
const DIALECTS: [Dialect; 10] = [
    NLTK,
    TEXTBOOK,
    Dialect { terminal: |name| name.replace('b', "0"), between: "", bars: ["|", "¶  | "], ..TEXTBOOK },
    YACC,
    Dialect { empty: "", bars: [" ; : ", " ;¶ : "], ..YACC },
    BNF,
    Dialect { terminal: YACC.terminal, empty: "\"\"", has_ebnf: true, ..BNF },
    Dialect { arrow: " = ", between: ", ", empty: "", comment: "(* note *)", has_ebnf: true, ..YACC },
    Dialect { has_ebnf: true, ..NLTK },
    Dialect { variable: |name| name.replace('A', "S'"), bars: [" | ", " |¶    "], empty: "eps", ..TEXTBOOK },
];

/// A file with comments, any line end, and sometimes weights, useless rules or a syntax error.
pub(crate) fn file(rng: &mut Rng) -> String {
    let shape = Shape { variables: 4, terminals: 2 };
    let grammar = if rng.u8(..5) == 0 { random_grammar(rng, shape) } else { random_reduced_grammar(rng, shape) };
    let dialect = DIALECTS[rng.usize(..DIALECTS.len())];
    let (is_weighted, repeats_heads) = (rng.u8(..3) == 0, rng.u8(..3) == 0);
    let mut text = if rng.bool() { format!("{}\n", dialect.comment) } else { String::new() };
    for head in grammar.heads() {
        let opening = (dialect.variable)(grammar.name(head)) + dialect.arrow;
        let productions = grammar.productions_of(head);
        let weights = [&["1.0"][..], &["0.25", "0.75"], &["0.2", "0.3", "0.5"]][productions.len() - 1];
        let bar =
            if repeats_heads { format!("{}¶{opening}", dialect.ending) } else { dialect.bars[rng.usize(..2)].into() };
        let alternatives = productions.zip(weights).map(|(production, weight)| {
            body(rng, &grammar, production.body, &dialect)
                + &if is_weighted { format!(" [{weight}]") } else { String::new() }
        });
        text += &format!("{opening}{}{}¶", alternatives.collect::<Vec<_>>().join(&bar), dialect.ending);
        text += if rng.u8(..4) == 0 { "\n" } else { "" };
    }
    if rng.u8(..6) == 0 {
        text += &format!("{}{}'unclosed\n", (dialect.variable)("Q"), dialect.arrow);
    }
    let end_line =
        |line: &str| line.replace('¶', &if rng.u8(..5) == 0 { format!(" {}\n", dialect.comment) } else { "\n".into() });
    let text: String = text.split_inclusive('¶').map(end_line).collect();
    let text = if rng.u8(..4) == 0 { text.trim_end() } else { &text };
    text.replace('\n', ["\n", "\n", "\r\n", "\r"][rng.usize(..4)])
}

fn body(rng: &mut Rng, grammar: &Grammar, symbols: &[Symbol], dialect: &Dialect) -> String {
    let spell = |&symbol: &Symbol| {
        let text = match symbol {
            Symbol::Var(var) => (dialect.variable)(grammar.name(var)),
            Symbol::Term(term) => (dialect.terminal)(grammar.terminal_name(term)),
        };
        let other = (dialect.terminal)("a");
        match rng.u8(..if dialect.has_ebnf { 20 } else { 1 }) {
            1 => format!("{text}?"),
            2 => format!("{text}+"),
            3 => format!("({other} {text})*"),
            4 => format!("({text} | {other} {other}?)"),
            5 => format!("[ {text} ]"),
            _ => text,
        }
    };
    if symbols.is_empty() {
        dialect.empty.into()
    } else {
        symbols.iter().map(spell).collect::<Vec<_>>().join(dialect.between)
    }
}

/// The text with a few characters added or removed.
pub(crate) fn damaged(rng: &mut Rng, text: &str) -> String {
    const STRAY: [&str; 24] = [
        " ", "  ", "\t", "\n", "\r", "\n  ", "\n\n\n\n", "|", "'", "\"", "\\", ";", ".", "#", "/*", "*/", "(", "]",
        "->", ":", "S", "\u{a0}", "%start ", "語",
    ];
    let mut text = text.to_string();
    for _ in 0..rng.usize(1..5) {
        let at = text.floor_char_boundary(rng.usize(..=text.len()));
        match rng.u8(..4) {
            0 if at < text.len() => drop(text.remove(at)),
            _ => text.insert_str(at, STRAY[rng.usize(..STRAY.len())]),
        }
    }
    text
}
