//! Chomsky normal form: each body is two variables or one terminal, and only a start that no body uses may be empty.

use rustc_hash::FxHashMap;

use super::{Choice, Draft, Factor, Purpose, Refusal, empty, expand_ebnf, unit};
use crate::{Grammar, Production, Symbol, Term, Var};

pub fn applies(grammar: &Grammar) -> bool {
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
pub fn keeps_counts(grammar: &Grammar) -> bool {
    !grammar.productions().any(|production| matches!(production.body, [] | [Symbol::Var(_)]))
}

/// Bodies are split first, so that removing empty productions at most triples them.
pub fn convert(draft: &mut Draft<'_>) -> Result<(), Refusal> {
    expand_ebnf(draft);
    let mut splitter = Splitter::default();
    for head in draft.base().variables() {
        let mut choices = draft.choices(head);
        for choice in choices.iter_mut().filter(|choice| choice.body.len() > 1) {
            splitter.hide_terminals(draft, head, &mut choice.body)?;
            splitter.split(draft, head, &mut choice.body)?;
        }
        draft.set(head, choices)?;
    }
    empty::remove(draft)?;
    unit::remove(draft)
}

/// The variables made so far. Equal ends of bodies share one.
#[derive(Default)]
pub(super) struct Splitter {
    terminals: FxHashMap<Term, Symbol>,
    pairs: FxHashMap<[Symbol; 2], Symbol>,
}

impl Splitter {
    /// Puts a variable in the place of each terminal.
    pub(super) fn hide_terminals(
        &mut self,
        draft: &mut Draft<'_>,
        head: Var,
        symbols: &mut [Symbol],
    ) -> Result<(), Refusal> {
        for symbol in symbols {
            let Symbol::Term(term) = *symbol else { continue };
            *symbol = match self.terminals.get(&term) {
                Some(&known) => known,
                None => define(draft, head, Purpose::Terminal(term), &[*symbol])?,
            };
            self.terminals.insert(term, *symbol);
        }
        Ok(())
    }

    /// Leaves at most two symbols.
    pub(super) fn split(&mut self, draft: &mut Draft<'_>, head: Var, symbols: &mut Vec<Symbol>) -> Result<(), Refusal> {
        while let [_, .., first, second] = symbols[..] {
            draft.budget.tick()?;
            let pair = match self.pairs.get(&[first, second]) {
                Some(&known) => known,
                None => define(draft, head, Purpose::Part("part"), &[first, second])?,
            };
            self.pairs.insert([first, second], pair);
            symbols.truncate(symbols.len() - 2);
            symbols.push(pair);
        }
        Ok(())
    }
}

fn define(draft: &mut Draft<'_>, parent: Var, purpose: Purpose, body: &[Symbol]) -> Result<Symbol, Refusal> {
    let var = draft.new_variable(parent, purpose);
    draft.set(var, vec![Choice::new(body, Factor::ONE)])?;
    Ok(Symbol::Var(var))
}
