//! Small random edits to a grammar. Variables and terminals keep their numbers.

use cfg_lsp_grammar::{Builder, Grammar, Symbol, Term, Var};
use fastrand::Rng;

type Rules = Vec<(Var, Vec<Symbol>)>;

fn edited(grammar: &Grammar, edit: impl FnOnce(&mut Rules, &mut Builder)) -> Grammar {
    let mut rules: Rules = grammar.productions().map(|each| (each.head, each.body.to_vec())).collect();
    let mut builder = Builder::with_symbols_of(grammar);
    edit(&mut rules, &mut builder);
    for (head, body) in rules {
        builder.add(head, &body, None);
    }
    builder.finish(grammar.start())
}

/// Adds, drops or changes one symbol or one production, which may well change the language.
pub fn mutated(grammar: &Grammar, rng: &mut Rng) -> Grammar {
    edited(grammar, |rules, _| {
        let at = rng.usize(..rules.len());
        let symbol = match rng.bool() {
            true => Symbol::Var(Var::from_index(rng.usize(..grammar.variable_count()))),
            false => Symbol::Term(Term::from_index(rng.usize(..grammar.terminal_count()))),
        };
        if rng.bool() {
            rules.push(rules[at].clone());
        }
        let (count, body) = (rules.len(), &mut rules[at].1);
        let place = rng.usize(..=body.len());
        match rng.u8(..5) {
            0 if count > 1 => drop(rules.remove(at)),
            1 => body.reverse(),
            2 if place < body.len() => body[place] = symbol,
            3 if place < body.len() => drop(body.remove(place)),
            _ => body.insert(place, symbol),
        }
    })
}

/// Inlines a variable at one place, or extracts a part of a body or two bodies. The language stays.
pub fn refactored(grammar: &Grammar, rng: &mut Rng) -> Grammar {
    edited(grammar, |rules, builder| {
        let at = rng.usize(..rules.len());
        let (head, body) = rules[at].clone();
        let from = rng.usize(..=body.len());
        match body.get(from) {
            Some(&Symbol::Var(inlined)) if rng.u8(..4) > 0 && grammar.is_defined(inlined) => {
                rules.remove(at);
                let bodies = grammar.productions_of(inlined).map(|each| [&body[..from], each.body, &body[from + 1..]]);
                rules.extend(bodies.map(|parts| (head, parts.concat())));
            }
            _ => {
                let fresh = builder.new_variable(format!("N{}", grammar.variable_count()));
                let to = rng.usize(from..=body.len());
                rules[at].1.splice(from..to, [Symbol::Var(fresh)]);
                rules.push((fresh, body[from..to].to_vec()));
                let sibling = (0..rules.len()).find(|&other| other != at && rules[other].0 == head);
                if let Some(sibling) = sibling.filter(|_| to - from == body.len()) {
                    rules[sibling].0 = fresh;
                }
            }
        }
    })
}
