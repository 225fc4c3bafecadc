//! Greibach normal form: each body is a terminal and then variables, and only a start that no body uses may be empty.
//!
//! The textbook's method, which removes left recursion and substitutes, can be exponential. The left-corner
//! transformation of the whole grammar is cubic at worst. Each one's size is counted before it is built.

use super::chomsky::Splitter;
use super::size::Estimate;
use super::substitute::expand_first;
use super::{Choice, Draft, Refusal, empty, expand_ebnf, left_corner, left_recursion, prune, unit};
use crate::{Components, Symbol, Var, nullable};

/// The textbook's method may always make this many productions: exercises stay below it, and so get the familiar answer.
const ALWAYS_SMALL: usize = 100;
/// A body with more nullable variables is split first, since each of them doubles it.
const MOST_NULLABLE_IN_A_BODY: usize = 3;

/// The grammar must have no useless rule.
pub(super) fn convert(draft: &mut Draft<'_>) -> Result<(), Refusal> {
    expand_ebnf(draft);
    let mut splitter = Splitter::default();
    split_nullable_bodies(draft, &mut splitter)?;
    empty::remove(draft)?;
    unit::remove(draft)?;

    let plan = match Plan::new(draft, |draft| left_recursion::remove(draft, None)) {
        Ok(textbook) if textbook.size.productions <= ALWAYS_SMALL.into() => textbook,
        Err(Refusal::Stopped(stop)) => return Err(stop.into()),
        textbook => match (textbook, Plan::new(draft, by_left_corners)) {
            (_, Err(Refusal::Stopped(stop))) => return Err(stop.into()),
            (Ok(textbook), Ok(other)) if other.size.productions < textbook.size.productions => other,
            (Ok(textbook), Err(refusal)) if textbook.size.is_past_limits() => return Err(refusal),
            (Ok(textbook), _) => textbook,
            (Err(_), other) => other?,
        },
    };
    if plan.size.is_past_limits() {
        return Err(plan.size.refusal());
    }
    *draft = plan.draft;
    plan.order.into_iter().try_for_each(|head| expand_first(draft, head, |_| true))?;
    prune::leftovers(draft)?;
    for head in draft.variables() {
        let mut choices = draft.choices(head);
        for rest in choices.iter_mut().filter_map(|choice| choice.body.get_mut(1..)) {
            splitter.hide_terminals(draft, head, rest)?;
        }
        draft.set(head, choices)?;
    }
    Ok(())
}

fn split_nullable_bodies(draft: &mut Draft<'_>, splitter: &mut Splitter) -> Result<(), Refusal> {
    let nullable = nullable(draft.base());
    let vanishes = |symbol: &&Symbol| symbol.as_var().is_some_and(|var| nullable[var.index()]);
    for head in draft.base().variables() {
        let mut choices = draft.choices(head);
        for choice in &mut choices {
            if choice.body.iter().filter(vanishes).count() > MOST_NULLABLE_IN_A_BODY {
                splitter.split(draft, head, &mut choice.body)?;
            }
        }
        draft.set(head, choices)?;
    }
    Ok(())
}

/// A variable that only ever starts a body is no goal, since it loses all its uses.
fn by_left_corners(draft: &mut Draft<'_>) -> Result<(), Refusal> {
    let members: Vec<Var> = draft.variables().collect();
    let before: Vec<Vec<Choice>> = members.iter().map(|&var| draft.choices(var)).collect();
    let mut is_goal = vec![false; members.len()];
    let later = before.iter().flatten().flat_map(|choice| choice.body.iter().skip(1));
    later.filter_map(|symbol| symbol.as_var()).chain([draft.start]).for_each(|var| is_goal[var.index()] = true);
    left_corner::rewrite(draft, &members, &before, |var| is_goal[var.index()])?;
    prune::leftovers(draft)
}

/// A grammar with no left recursion, in which only substituting for first symbols is left to do.
struct Plan<'a> {
    draft: Draft<'a>,
    /// Each variable comes after those that start its bodies.
    order: Vec<Var>,
    size: Estimate,
}

impl<'a> Plan<'a> {
    fn new(draft: &Draft<'a>, end_recursion: impl Fn(&mut Draft<'a>) -> Result<(), Refusal>) -> Result<Self, Refusal> {
        let mut draft = draft.clone();
        end_recursion(&mut draft)?;
        empty::remove(&mut draft)?;
        let grammar = draft.grammar()?;
        let components = Components::by_edges(&grammar, |production| production.body.first()?.as_var());
        let order: Vec<Var> = components.iter().flatten().copied().collect();
        let (mut sizes, mut size) = (vec![Estimate::default(); order.len()], Estimate::default());
        for &head in &order {
            let mut rule = Estimate::default();
            for production in grammar.productions_of(head) {
                draft.budget.spend(rule.steps())?;
                rule.add(&match *production.body {
                    [Symbol::Var(first), ref rest @ ..] => sizes[first.index()].then(&Estimate::body(rest.len())),
                    _ => Estimate::body(production.body.len()),
                });
            }
            size.add(&rule);
            sizes[head.index()] = rule;
        }
        Ok(Self { draft, order, size })
    }
}
