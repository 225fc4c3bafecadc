//! A proof of unambiguity from regular supersets, after Brabrand, Giegerich and Møller.
//!
//! Two trees of one word part at a variable that has two bodies for a word, or a body that divides a word in two ways.
//! If neither happens with a superset in place of each symbol, neither happens at all.

use rustc_hash::FxHashSet;

use crate::regular::{Dfa, supersets};
use crate::{Budget, Grammar, Stop, Symbol, Term, Var};

/// Whether no two trees part at any of the `heads`.
pub(super) fn proves(grammar: &Grammar, heads: impl Iterator<Item = Var>, budget: &Budget) -> Result<bool, Stop> {
    let languages = supersets(grammar, budget)?;
    let terminals: Vec<Dfa> = grammar.terminals().map(Dfa::of_terminal).collect();
    let language = |symbol: &Symbol| match symbol {
        Symbol::Var(var) => &languages[var.index()],
        Symbol::Term(term) => &terminals[term.index()],
    };
    for head in heads {
        let bodies = grammar.productions_of(head).map(|production| production.body.iter().map(language).collect());
        let usable = bodies.filter(|body: &Vec<&Dfa>| body.iter().all(|dfa| !dfa.states.is_empty()));
        if Rule(usable.collect()).reads_a_word_twice(budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The bodies of one head, each a row of automata that have words.
struct Rule<'a>(Vec<Vec<&'a Dfa>>);

/// Where the last terminal was read. A row of places is one choice of a body and one way to divide the word.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Place {
    body: usize,
    symbol: usize,
    state: usize,
}

/// Where each terminal leads, sorted, and in how many ways the word can end instead.
#[derive(Default)]
struct Onward {
    moves: Vec<(Term, Place)>,
    endings: usize,
}

impl Rule<'_> {
    fn reads_a_word_twice(&self, budget: &Budget) -> Result<bool, Stop> {
        let mut start = Onward::default();
        (0..self.0.len()).for_each(|body| self.add_onward(Place { body, symbol: 0, state: 0 }, &mut start));
        if start.endings > 1 {
            return Ok(true);
        }
        start.moves.sort_unstable();
        let mut walk = Walk { seen: FxHashSet::default(), pending: Vec::new(), budget };
        walk.read_alike(&start, &start, false)?;
        while let Some((places, have_parted)) = walk.pending.pop() {
            let [first, second] = places.map(|place| {
                let mut onward = Onward::default();
                self.add_onward(place, &mut onward);
                onward.moves.sort_unstable();
                onward
            });
            if have_parted && first.endings > 0 && second.endings > 0 {
                return Ok(true);
            }
            walk.read_alike(&first, &second, have_parted)?;
        }
        Ok(false)
    }

    fn add_onward(&self, from: Place, onward: &mut Onward) {
        let mut state = from.state;
        for (symbol, dfa) in self.0[from.body].iter().enumerate().skip(from.symbol) {
            let current = &dfa.states[std::mem::take(&mut state)];
            onward.moves.extend(current.edges.iter().map(|&(term, state)| (term, Place { symbol, state, ..from })));
            if !current.accepts {
                return;
            }
        }
        onward.endings += 1;
    }
}

/// The pairs of places that one word leads to, with whether it led there by different places.
struct Walk<'a> {
    seen: FxHashSet<([Place; 2], bool)>,
    pending: Vec<([Place; 2], bool)>,
    budget: &'a Budget,
}

impl Walk<'_> {
    fn read_alike(&mut self, first: &Onward, second: &Onward, have_parted: bool) -> Result<(), Stop> {
        self.budget.spend(1 + (first.moves.len() + second.moves.len()) as u64 / 4)?;
        for &(term, one) in &first.moves {
            let alike = &second.moves[second.moves.partition_point(|other| other.0 < term)..];
            for &(_, other) in alike.iter().take_while(|other| other.0 == term) {
                self.budget.tick()?;
                let next = ([one.min(other), one.max(other)], have_parted || one != other);
                if self.seen.insert(next) {
                    self.pending.push(next);
                }
            }
        }
        Ok(())
    }
}
