//! Chomsky normal form: each body is two variables or one terminal, and only a start that no body uses may be empty.

use cfg_lsp_grammar::{Grammar, Production, Symbol, Term, Var};
use rustc_hash::FxHashMap;

use super::{empty, expand_ebnf, unit};
use crate::refactor::{Choice, Draft, Factor, Purpose};
use crate::verbs::Failure;

pub(crate) fn applies(grammar: &Grammar) -> bool {
    let is_normal = |production: Production<'_>| match *production.body {
        _ if grammar.helper(production.head).is_some() => false,
        [] => production.head == grammar.start() && grammar.uses_of(production.head).len() == 0,
        [Symbol::Var(only)] => !grammar.is_defined(only),
        [Symbol::Term(_)] | [Symbol::Var(_), Symbol::Var(_)] => true,
        _ => false,
    };
    !grammar.productions().all(is_normal)
}

/// Trees are lost only where empty and unit productions are removed.
pub(crate) fn keeps_counts(grammar: &Grammar) -> bool {
    !grammar.productions().any(|production| matches!(production.body, [] | [Symbol::Var(_)]))
}

/// Bodies are split first, so that removing empty productions at most triples them.
pub(crate) fn convert(draft: &mut Draft<'_>) -> Result<(), Failure> {
    expand_ebnf(draft);
    let mut splitter = Splitter::default();
    for head in draft.base().variables() {
        let mut choices = draft.choices(head);
        for choice in choices.iter_mut().filter(|choice| choice.body.len() > 1) {
            choice.body = splitter.split(draft, head, &choice.body)?;
        }
        draft.set(head, choices)?;
    }
    empty::remove(draft)?;
    unit::remove(draft)
}

/// The variables made so far. Equal ends of bodies share one.
#[derive(Default)]
struct Splitter {
    terminals: FxHashMap<Term, Symbol>,
    pairs: FxHashMap<[Symbol; 2], Symbol>,
}

impl Splitter {
    fn split(&mut self, draft: &mut Draft<'_>, head: Var, body: &[Symbol]) -> Result<Vec<Symbol>, Failure> {
        let mut symbols = Vec::with_capacity(body.len());
        for &symbol in body {
            symbols.push(match symbol.as_term().map(|term| (term, self.terminals.get(&term))) {
                None => symbol,
                Some((_, Some(&known))) => known,
                Some((term, None)) => {
                    let var = define(draft, head, Purpose::Terminal(term), &[symbol])?;
                    *self.terminals.entry(term).or_insert(var)
                }
            });
        }
        while let [_, .., first, second] = symbols[..] {
            let pair = match self.pairs.get(&[first, second]) {
                Some(&known) => known,
                None => define(draft, head, Purpose::Part("part"), &[first, second])?,
            };
            self.pairs.insert([first, second], pair);
            symbols.truncate(symbols.len() - 2);
            symbols.push(pair);
        }
        Ok(symbols)
    }
}

fn define(draft: &mut Draft<'_>, parent: Var, purpose: Purpose, body: &[Symbol]) -> Result<Symbol, Failure> {
    let var = draft.new_variable(parent, purpose);
    draft.set(var, vec![Choice::new(body, Factor::ONE)])?;
    Ok(Symbol::Var(var))
}
