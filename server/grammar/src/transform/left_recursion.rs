//! Removes left recursion, a cycle of variables at a time.
//!
//! The textbook's substitution gives the familiar `E -> T E'`, but can grow exponentially and make alternatives
//! coincide. Where it does, the left-corner transformation is used, which is quadratic and keeps every tree.

use super::substitute::expand_first;
use super::{Choice, Draft, Purpose, Refusal, empty, left_corner, left_factor, prune, unit};
use crate::{Components, Facts, Grammar, Production, Symbol, Var};

/// Substitution may always make this many alternatives, even where the other way makes fewer: exercises stay below it,
/// and so get the answer that a textbook gives.
const ALWAYS_SMALL: usize = 100;
/// Each member of a cycle gets a copy of the others' alternatives. Past this many copies they are left-factored first,
/// which keeps a treebank's grammar from growing twentyfold.
const MOST_UNFACTORED: usize = 10_000;

/// The cycles of variables that can each start a derivation from the one before.
pub struct Cycles<'g> {
    grammar: &'g Grammar,
    facts: &'g Facts,
    components: Components,
}

/// The children that have only nullable symbols before them.
fn corners<'g>(production: Production<'g>, facts: &Facts) -> impl Iterator<Item = Var> + use<'g> {
    let vanishing = production.body.iter().take_while(|symbol| symbol.as_var().is_some_and(|v| facts.is_nullable(v)));
    production.body.iter().take(vanishing.count() + 1).filter_map(|symbol| symbol.as_var())
}

impl<'g> Cycles<'g> {
    pub fn new(grammar: &'g Grammar, facts: &'g Facts) -> Self {
        Self { grammar, facts, components: Components::by_edges(grammar, |production| corners(production, facts)) }
    }

    /// The cycle through `focus`, or all of them.
    pub fn of(&self, focus: Option<Var>) -> impl Iterator<Item = &[Var]> {
        let is_wanted = move |first: Var| focus.is_none_or(|var| self.components.together(var, first));
        self.components.iter().filter(move |members| self.components.is_recursive(members[0]) && is_wanted(members[0]))
    }

    /// Whether some of the recursion is behind a nullable symbol, or adds no symbol. Neither method copes with that.
    pub fn is_tangled(&self, focus: Option<Var>) -> bool {
        let is_hidden = |production: Production<'_>| {
            corners(production, self.facts).skip(1).any(|child| self.components.together(child, production.head))
        };
        self.of(focus)
            .flatten()
            .any(|&var| self.facts.is_cyclic(var) || self.grammar.productions_of(var).any(is_hidden))
    }
}

/// The cycles of the draft as it is now, or `None` if they are tangled.
fn plain_cycles(draft: &Draft<'_>, focus: Option<Var>) -> Result<Option<Vec<Vec<Var>>>, Refusal> {
    let grammar = draft.grammar()?;
    let facts = Facts::new(&grammar);
    draft.budget.check()?;
    let cycles = Cycles::new(&grammar, &facts);
    draft.budget.check()?;
    Ok((!cycles.is_tangled(focus)).then(|| cycles.of(focus).map(<[Var]>::to_vec).collect()))
}

pub fn remove(draft: &mut Draft<'_>, focus: Option<Var>) -> Result<(), Refusal> {
    let mut cycles = plain_cycles(draft, focus)?;
    for untangle in [empty::remove, remove_unit_cycles] {
        if cycles.is_none() {
            untangle(draft)?;
            cycles = plain_cycles(draft, focus)?;
        }
    }
    for members in cycles.ok_or(Refusal::DamagedCycle)? {
        let alternatives: usize = members.iter().map(|&var| draft.choices(var).len()).sum();
        if members.len() > 1 && members.len() * alternatives > MOST_UNFACTORED {
            members.iter().try_for_each(|&var| left_factor::factor(draft, var))?;
        }
        let before: Vec<Vec<Choice>> = members.iter().map(|&var| draft.choices(var)).collect();
        let is_inside = |choice: &Choice| choice.first_var().is_some_and(|var| members.binary_search(&var).is_ok());
        if before.iter().flatten().all(is_inside) {
            return Err(Refusal::EndlessRecursion(draft.origin_name(members[0])));
        }
        let (kept_counts, mut tails) = (std::mem::replace(&mut draft.keeps_counts, true), Vec::new());
        let most = (members.len() * before.iter().map(|choices| choices.len() + 1).sum::<usize>()).max(ALWAYS_SMALL);
        match substitute(draft, &members, most, &mut tails) {
            Ok(true) => {}
            Ok(false) | Err(Refusal::TooLarge(_) | Refusal::LongWeight) => {
                tails.into_iter().try_for_each(|tail| draft.set(tail, Vec::new()))?;
                left_corner::rewrite(draft, &members, &before, |_| true)?;
            }
            Err(refusal) => return Err(refusal),
        }
        draft.keeps_counts = kept_counts;
    }
    prune::leftovers(draft)
}

/// An EBNF construct on such a cycle needs a rule of its own first.
fn remove_unit_cycles(draft: &mut Draft<'_>) -> Result<(), Refusal> {
    let facts = Facts::new(&draft.grammar()?);
    draft.variables().filter(|&var| facts.is_cyclic(var)).for_each(|var| draft.name_construct(var));
    unit::remove(draft)
}

/// Paull's algorithm. Gives up, returning false, past `most` alternatives or once two coincide.
fn substitute(draft: &mut Draft<'_>, members: &[Var], most: usize, tails: &mut Vec<Var>) -> Result<bool, Refusal> {
    let mut made = 0;
    for &head in members {
        let is_earlier = |var: &Var| *var < head && members.binary_search(var).is_ok();
        while let Some(earliest) = draft.choices(head).iter().filter_map(Choice::first_var).filter(is_earlier).min() {
            expand_first(draft, head, |choice| choice.first_var() == Some(earliest))?;
            if !draft.keeps_counts || made + draft.choices(head).len() > most {
                return Ok(false);
            }
        }
        made += draft.choices(head).len();
        tails.extend(remove_direct(draft, head)?);
    }
    Ok(true)
}

/// `A -> A α | β` becomes `A -> β A'` and `A' -> α A' | ε`. Returns `A'`.
fn remove_direct(draft: &mut Draft<'_>, head: Var) -> Result<Option<Var>, Refusal> {
    let (loops, exits): (Vec<_>, Vec<_>) = draft.choices(head).into_iter().partition(|c| c.first_var() == Some(head));
    if loops.is_empty() {
        return Ok(None);
    }
    // The chance of stopping moves from the exits to the empty alternative, so that probabilities still sum to one.
    let stop = draft.sum(loops.iter().map(|choice| &choice.weight))?.complement().unwrap_or_default();
    let (tail, unstop) = (draft.new_variable(head, Purpose::Rest), stop.inverse().unwrap_or_default());
    let again = [Symbol::Var(tail)];
    let rounds = loops.into_iter().map(|choice| choice.with_body([&choice.body[1..], &again].concat()));
    draft.set(tail, rounds.chain([Choice::new([], stop)]).collect())?;
    draft.set(head, exits.iter().map(|exit| exit.then(&again, &unstop)).collect::<Result<_, _>>()?)?;
    Ok(Some(tail))
}
