//! Rewrites the terminals that a format has no way to write as one symbol.

use cfg_lsp_grammar::transform::names::spelt_out;
use cfg_lsp_grammar::{Budget, Builder, CharSet, FreshNames, Grammar, Stop, Symbol, Term};
use rustc_hash::FxHashMap;

use super::characters::{escape, regular_class};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Terminal {
    Literal(String),
    Class(CharSet),
}

pub(crate) enum Replacement {
    /// One after another, in its place.
    Sequence(Vec<Terminal>),
    /// Any one of them, as the alternatives of a new variable.
    Choice(Vec<Terminal>),
}

/// Variables and terminals keep their numbers. So do productions, unless a sequence makes two coincide.
pub(crate) fn replace(
    grammar: &Grammar,
    replacement: impl Fn(Term) -> Option<Replacement>,
    budget: &Budget,
) -> Result<Grammar, Stop> {
    let (mut builder, mut known) = (Builder::with_symbols_of(grammar), FxHashMap::default());
    for term in grammar.terminals().rev() {
        let class = grammar.class(term).cloned();
        known
            .insert(class.map_or_else(|| Terminal::Literal(grammar.terminal_name(term).into()), Terminal::Class), term);
    }
    let mut symbols = |builder: &mut Builder, terminals: Vec<Terminal>| -> Vec<Symbol> {
        let symbol = |terminal| Symbol::Term(*known.entry(terminal).or_insert_with_key(|new| add(builder, new)));
        terminals.into_iter().map(symbol).collect()
    };
    let mut names: FreshNames = grammar.variables().map(|var| grammar.name(var)).collect();
    let (mut replaced, mut new_rules) = (vec![None; grammar.terminal_count()], Vec::new());
    for production in grammar.productions() {
        let mut body = Vec::with_capacity(production.body.len());
        for &symbol in production.body {
            let Symbol::Term(term) = symbol else {
                body.push(symbol);
                continue;
            };
            body.extend_from_slice(replaced[term.index()].get_or_insert_with(|| match replacement(term) {
                None => vec![symbol],
                Some(Replacement::Sequence(terminals)) => symbols(&mut builder, terminals),
                Some(Replacement::Choice(terminals)) => {
                    let var = builder.new_variable(names.numbered(&stem(grammar.terminal_name(term))));
                    new_rules.push((var, symbols(&mut builder, terminals)));
                    vec![Symbol::Var(var)]
                }
            }));
        }
        budget.spend(1 + body.len() as u64)?;
        builder.add(production.head, &body, production.weight.cloned());
    }
    for (var, alternatives) in new_rules {
        budget.spend(alternatives.len() as u64)?;
        alternatives.into_iter().for_each(|only| _ = builder.add(var, &[only], None));
    }
    Ok(builder.finish(grammar.start()))
}

fn add(builder: &mut Builder, terminal: &Terminal) -> Term {
    match terminal {
        Terminal::Literal(text) => builder.new_terminal(text.as_str()),
        Terminal::Class(set) => {
            let term = builder.new_terminal(regular_class(set, escape));
            builder.set_class(term, set.clone());
            term
        }
    }
}

/// `char_0_9` for `[0-9]`, and `not_comma` for `[^,]`.
fn stem(class: &str) -> String {
    let inside = class.trim_start_matches('[').trim_end_matches(']').replace('-', " ");
    let (kind, inside) = inside.strip_prefix('^').map_or(("char", &inside[..]), |rest| ("not", rest));
    let words = spelt_out(inside);
    [kind].into_iter().chain(words.split('_').filter(|word| !word.is_empty())).collect::<Vec<_>>().join("_")
}

/// A literal for each character of a set.
pub(crate) fn members(set: &CharSet) -> impl Iterator<Item = Terminal> + '_ {
    set.ranges().flatten().map(|c| Terminal::Literal(c.into()))
}

/// Whether a set has at most so many characters.
pub(crate) fn has_at_most(set: &CharSet, count: usize) -> bool {
    set.ranges().flatten().nth(count).is_none()
}
