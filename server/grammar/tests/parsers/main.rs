//! Parser tables against the textbook constructions, and explanations against runs of the parsers.

mod explanations;
mod naive;
mod tables;

use cfg_lsp_grammar::parsers::{Parser, Table};
use cfg_lsp_grammar::{Budget, Grammar, Precedence};

fn table(grammar: &Grammar, parser: Parser) -> Table {
    Table::new(grammar, &Precedence::default(), &[], parser, &Budget::default()).unwrap()
}

/// LR(1), but not LALR(1).
const MERGED: &str = "S -> 'a' A 'd' | 'b' B 'd' | 'a' B 'e' | 'b' A 'e'\nA -> 'c'\nB -> 'c'";
