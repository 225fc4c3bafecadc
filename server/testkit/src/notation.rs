use std::collections::HashMap;
use std::sync::Arc;

use cfg_lsp_grammar::{Builder, Grammar, Symbol};

/// Reads rules like `S -> 'a' S [1/2] | ε`, one a line, with every symbol set apart by spaces.
///
/// It shares no code with the product's reader.
pub fn grammar(text: &str) -> Grammar {
    let mut builder = Builder::default();
    let mut symbols: HashMap<&str, Symbol> = HashMap::new();
    let mut start = None;
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        let mut symbol = |builder: &mut Builder, word| {
            *symbols.entry(word).or_insert_with(|| match word.strip_prefix('\'') {
                Some(rest) => Symbol::Term(builder.new_terminal(&rest[..rest.len() - 1])),
                None => Symbol::Var(builder.new_variable(word)),
            })
        };
        let words: Vec<&str> = line.split_whitespace().collect();
        assert_eq!(words[1], "->", "{line}");
        let head = symbol(&mut builder, words[0]).as_var().expect("a head is a variable");
        start.get_or_insert(head);
        for alternative in words[2..].split(|word| *word == "|") {
            let (mut body, mut weight) = (Vec::new(), None);
            for &word in alternative.iter().filter(|word| **word != "ε") {
                match word.strip_prefix('[') {
                    Some(rest) => {
                        weight = Some(Arc::new(rest.trim_end_matches(']').parse().expect("a weight like 1/2")))
                    }
                    None => body.push(symbol(&mut builder, word)),
                }
            }
            builder.add(head, &body, weight);
        }
    }
    builder.finish(start.expect("at least one rule"))
}

/// One production a line, the start's first, in the notation that [`grammar`] reads.
pub fn show(grammar: &Grammar) -> String {
    let mut productions: Vec<_> = grammar.productions().collect();
    productions.sort_by_key(|production| production.head != grammar.start());
    let mut text = String::new();
    for production in productions {
        text += &format!("{} ->", grammar.name(production.head));
        for symbol in production.body {
            text += &match *symbol {
                Symbol::Var(var) => format!(" {}", grammar.name(var)),
                Symbol::Term(term) => format!(" '{}'", grammar.terminal_name(term)),
            };
        }
        text += if production.body.is_empty() { " ε" } else { "" };
        text += &production.weight.map_or("\n".into(), |weight| format!(" [{weight}]\n"));
    }
    text
}
