//! Grounds a positive Datalog program into a grammar whose trees are the proofs of a query.

mod join;
mod lex;
mod model;
mod parse;
mod program;
mod proofs;
#[cfg(test)]
mod tests;

use std::fmt::Write;

use cfg_lsp_grammar::{Budget, Builder, Grammar, Symbol};
use cfg_lsp_syntax::print;
use serde_json::json;

use self::lex::Fault;
use self::proofs::Proofs;
use crate::asking::{Failure, Language, Report};
use crate::show::display::{plural, thousands};

/// Below the size of the largest file that is read.
const MOST_BYTES: usize = 60_000_000;
/// A grammar that would be longer with its atoms spelt out gets numbered variables, and a key to them.
const MOST_SPELT_OUT_BYTES: usize = 4_000_000;

/// The grammar of the proofs of `query`, in NLTK's notation. A fault in `program` is named by line and column.
pub fn ground(program: &str, query: &str, budget: &Budget) -> Result<Report, Failure> {
    let text = program;
    let mut program = parse::program(text).map_err(|fault| placed(text, &fault))?;
    let query = parse::query(query, &mut program)
        .map_err(|fault| Failure::Invalid(format!("in the query: {}", fault.message)))?;
    let tuple: Vec<_> = query.tuple(&[]).collect();
    let name = program.atom_name(query.predicate, &tuple);
    let needed = program.needed_for(query.predicate);
    let model = model::derive(&program, &needed, budget)?;

    let mut text = String::new();
    let goal = model.relations[query.predicate].number(&tuple);
    let Proofs { grammar, repeated } = match goal {
        Some(number) => {
            let _ =
                writeln!(text, "# The trees of this grammar are the proofs of {name}. Its terminals are the facts.");
            proofs::of((query.predicate, number), &program, &needed, model, budget)?
        }
        None => {
            let _ = writeln!(text, "# {name} has no proof, so this grammar has no tree.");
            Proofs { grammar: without_trees(&name), repeated: 0 }
        }
    };
    for predicate in needed.iter().map(|&predicate| &program.predicates[predicate]) {
        if predicate.facts.is_empty() && predicate.rules.is_empty() {
            let _ = writeln!(text, "# `{}` has no fact and no rule, so it is never true.", predicate.name);
        }
    }
    if repeated > 0 {
        let repeats = plural(repeated, "rule instance");
        let _ = writeln!(text, "# Left out, for having the same head and body as another: {repeats}.");
    }
    write_rules(&grammar, &mut text, budget)?;
    let data =
        json!({"query": name, "derivable": goal.is_some(), "productions": grammar.production_count(), "grammar": text});
    Ok(Report::new(format!("Proofs of {name}"), text, data).in_language(Language::Grammar))
}

fn placed(text: &str, fault: &Fault) -> Failure {
    let before = text[..fault.at].trim_start_matches('\u{feff}').replace("\r\n", "\n");
    let line = before.split(['\n', '\r']).count();
    let column = before.rsplit(['\n', '\r']).next().map_or(0, |line| line.chars().count()) + 1;
    Failure::Invalid(format!("line {line}, column {column}: {}", fault.message))
}

fn too_large(most: usize, what: &str) -> Failure {
    Failure::Limit(format!(
        "the grounded program has more than {} {what}; use fewer facts, or rules with fewer variables and at most \
         one recursive atom",
        thousands(most)
    ))
}

/// A file needs a rule to name its start.
fn without_trees(name: &str) -> Grammar {
    let mut builder = Builder::default();
    let start = builder.new_variable(name);
    builder.add(start, &[Symbol::Var(start)], None);
    builder.finish(start)
}

/// One line a variable, which is shorter and quicker to read back than one line a production.
fn write_rules(grammar: &Grammar, text: &mut String, budget: &Budget) -> Result<(), Failure> {
    let mut names = print::nltk_names(grammar);
    let spelt_out: usize = grammar.variables().map(|var| grammar.uses_of(var).len() * names[var.index()].len()).sum();
    let numbered = spelt_out > MOST_SPELT_OUT_BYTES;
    if numbered {
        names = grammar.variables().map(|var| format!("V{}", var.index())).collect();
    }
    let terminals: Vec<String> = grammar.terminals().map(|term| print::quote(grammar.terminal_name(term))).collect();
    for head in grammar.variables() {
        if numbered {
            let _ = writeln!(text, "# {}", grammar.name(head));
        }
        *text += &names[head.index()];
        for (position, production) in grammar.productions_of(head).enumerate() {
            budget.tick()?;
            *text += if position == 0 { " ->" } else { " |" };
            for symbol in production.body {
                text.push(' ');
                *text += match *symbol {
                    Symbol::Var(var) => &names[var.index()],
                    Symbol::Term(term) => &terminals[term.index()],
                };
            }
            if text.len() > MOST_BYTES {
                return Err(too_large(MOST_BYTES, "bytes"));
            }
        }
        text.push('\n');
    }
    Ok(())
}
