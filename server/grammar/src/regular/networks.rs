//! From variables to automata, one component at a time.
//!
//! A component is a network with an entry and an exit for each member. An occurrence of a member is a call: a jump to
//! its entry, and one back from its exit. The network forgets who called, so it accepts a superset of the language.
//! Nothing is lost if all calls stand first in their bodies, or all stand last.

use super::automaton::{Dfa, Nfa};
use crate::{Budget, Components, Grammar, Stop, Symbol, Var};

/// The regular languages that are written with ambiguous operators settle in three or four rounds.
const MOST_ROUNDS: usize = 8;

/// Which occurrences of a component's members are calls. The others stand for the words found so far.
#[derive(Clone, Copy)]
enum Calls {
    All,
    First,
    Last,
}

impl Calls {
    fn include(self, position: usize, length: usize) -> bool {
        match self {
            Calls::All => true,
            Calls::First => position == 0,
            Calls::Last => position + 1 == length,
        }
    }
}

/// For each variable, a regular language that holds all its words (Mohri and Nederhof).
pub(crate) fn supersets(grammar: &Grammar, budget: &Budget) -> Result<Vec<Dfa>, Stop> {
    let mut languages = vec![Dfa::default(); grammar.variable_count()];
    for members in Components::of(grammar).iter() {
        improve(grammar, members, Calls::All, &mut languages, budget)?;
    }
    Ok(languages)
}

/// The language of each variable, or `None` if one was not found to be regular.
///
/// Where calls stand on both sides, each round keeps those on one side and puts the words of the last round for the
/// rest. That finds only true words; so once a round adds none, the rules are satisfied and all words are found.
pub(crate) fn exact_languages(grammar: &Grammar, budget: &Budget) -> Result<Option<Vec<Dfa>>, Stop> {
    let mut languages = vec![Dfa::default(); grammar.variable_count()];
    'components: for members in Components::of(grammar).iter() {
        if [Calls::First, Calls::Last].into_iter().any(|calls| are_all(grammar, members, calls)) {
            improve(grammar, members, Calls::All, &mut languages, budget)?;
            continue;
        }
        for calls in [Calls::Last, Calls::First].into_iter().cycle().take(MOST_ROUNDS) {
            if !improve(grammar, members, calls, &mut languages, budget)? {
                continue 'components;
            }
        }
        return Ok(None);
    }
    Ok(Some(languages))
}

/// Whether `calls` takes in every occurrence of a member.
fn are_all(grammar: &Grammar, members: &[Var], calls: Calls) -> bool {
    let is_member = |symbol: &Symbol| symbol.as_var().is_some_and(|var| members.binary_search(&var).is_ok());
    members.iter().flat_map(|&member| grammar.productions_of(member)).all(|production| {
        let length = production.body.len();
        production.body.iter().enumerate().all(|(at, symbol)| !is_member(symbol) || calls.include(at, length))
    })
}

/// Gives each member the language of the network, and tells whether one changed.
fn improve(
    grammar: &Grammar,
    members: &[Var],
    calls: Calls,
    languages: &mut [Dfa],
    budget: &Budget,
) -> Result<bool, Stop> {
    if !grammar.is_defined(members[0]) {
        return Ok(false);
    }
    let mut network = Nfa::default();
    let doors: Vec<(usize, usize)> = members.iter().map(|_| (network.new_state(), network.new_state())).collect();
    for (&member, &(entry, exit)) in members.iter().zip(&doors) {
        for production in grammar.productions_of(member) {
            let mut at = entry;
            for (position, &symbol) in production.body.iter().enumerate() {
                budget.tick()?;
                at = match symbol {
                    Symbol::Term(term) => network.after_terminal(at, term),
                    Symbol::Var(var) => match members.binary_search(&var) {
                        Ok(called) if calls.include(position, production.body.len()) => {
                            let back = network.new_state();
                            network.skip(at, doors[called].0);
                            network.skip(doors[called].1, back);
                            back
                        }
                        _ => network.after_words(at, &languages[var.index()], budget)?,
                    },
                };
            }
            network.skip(at, exit);
        }
    }
    let mut has_changed = false;
    for (&member, &(entry, exit)) in members.iter().zip(&doors) {
        let language = network.between(entry, exit, budget)?;
        has_changed |= language != languages[member.index()];
        languages[member.index()] = language;
    }
    Ok(has_changed)
}
