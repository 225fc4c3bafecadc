//! Turns right recursion into left recursion, on which Earley's algorithm is linear. Trees correspond one for one.
//!
//! This is the right-corner transform, on the cycles of last children alone. `A/B` derives what comes before a `B` at
//! the end of an `A`. It also serves where a list's items are ambiguous, which defeats Leo's shortcut.

use crate::{Budget, Builder, Components, Grammar, Production, ProductionId, Stop, Symbol, Var};

/// A component is copied once for each way into it, and is left alone if that takes more symbols than this and more
/// than [`MOST_COPIES`] copies. Such components are those of natural languages, whose words are short.
const MOST_SYMBOLS: usize = 20_000;
const MOST_COPIES: usize = 4;

/// What a production of the rotated grammar does.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    Kept(ProductionId),
    /// `A/A → ε`
    Entry,
    /// `A/C → A/B α`, for `B → α C`.
    Step(ProductionId),
    /// `A → A/B β`, for a `B → β` that leaves the component.
    Exit(ProductionId),
}

impl Origin {
    pub(super) fn production(self) -> Option<ProductionId> {
        match self {
            Self::Entry => None,
            Self::Kept(production) | Self::Step(production) | Self::Exit(production) => Some(production),
        }
    }
}

/// The rotated grammar, in which symbols keep their numbers, and the origin of each of its productions.
pub(super) fn rotate(grammar: &Grammar, budget: &Budget) -> Result<(Grammar, Vec<Origin>), Stop> {
    let last_child = |production: Production<'_>| production.body.last()?.as_var();
    let components = Components::by_edges(grammar, last_child);
    let tail = |production: Production<'_>| last_child(production).filter(|&c| components.together(c, production.head));
    let mut is_entry = vec![false; grammar.variable_count()];
    is_entry[grammar.start().index()] = true;
    for production in grammar.productions() {
        budget.tick()?;
        let others = production.children().rev().skip(usize::from(tail(production).is_some()));
        others.for_each(|child| is_entry[child.index()] = true);
    }
    let (mut builder, mut origins) = (Builder::with_symbols_of(grammar), Vec::new());
    let mut add = |builder: &mut Builder, head, first: Option<Var>, rest: &[Symbol], origin| {
        let body: Vec<Symbol> = first.map(Symbol::Var).into_iter().chain(rest.iter().copied()).collect();
        builder.add(head, &body, None);
        origins.push(origin);
        budget.tick()
    };
    let mut before = vec![grammar.start(); grammar.variable_count()];
    for members in components.iter() {
        let productions = || members.iter().flat_map(|&member| grammar.productions_of(member));
        let entries = || members.iter().copied().filter(|member| is_entry[member.index()]);
        let (copies, size) = (entries().count(), productions().map(|each| each.body.len() + 1).sum::<usize>());
        if !components.is_recursive(members[0]) || (copies > MOST_COPIES && copies * size > MOST_SYMBOLS) {
            productions().try_for_each(|each| add(&mut builder, each.head, None, each.body, Origin::Kept(each.id)))?;
            continue;
        }
        for entry in entries() {
            members.iter().for_each(|member| before[member.index()] = builder.new_variable(""));
            add(&mut builder, before[entry.index()], None, &[], Origin::Entry)?;
            for production @ Production { id, head, body, .. } in productions() {
                let first = Some(before[head.index()]);
                match tail(production) {
                    Some(last) => {
                        add(&mut builder, before[last.index()], first, &body[..body.len() - 1], Origin::Step(id))?;
                    }
                    None => add(&mut builder, entry, first, body, Origin::Exit(id))?,
                }
            }
        }
    }
    Ok((builder.finish(grammar.start()), origins))
}
