//! The search for two trees of one word that part at a conflict, after Isradisaikul and Myers.
//!
//! Two trees grow outwards from the conflict's two actions. To the left they share the parser's stack. To the right each
//! has symbols pending, which must derive the same word. They are done when both are trees of one variable.
//!
//! Pending symbols are expanded from their left corners upwards, so left recursion adds nothing that the other tree
//! has not asked for. That often makes the search finite, and its end then proves that there are no such trees.

use std::rc::Rc;

use smallvec::SmallVec;

use super::context::{Ascent, Ground, Left};
use super::moves::{Move, replay};
use super::queue::Queue;
use super::sketch::{Node, Sketch};
use super::stacks::{Place, Stacks};
use super::state_sets::{StateSet, StateSets};
use crate::{Budget, Stop};

/// The cost of a terminal, where a move costs 1. A chain of unit rules through all levels of expressions is about as dear.
const TERMINAL: u64 = 16;
/// The cost of taking apart a variable that both trees could share, which is seldom needed.
const TAKING_APART: u64 = 2 * TERMINAL;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Piece {
    Symbol(u32),
    /// What remains of `goal` after a `built` that begins it. On the stack, not even an empty word comes before that.
    Goal {
        goal: u32,
        built: u32,
        on_stack: bool,
    },
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Pair {
    /// The states at the left end of what is known of the stack.
    states: StateSet,
    places: [Place; 2],
    pending: [SmallVec<[Piece; 4]>; 2],
    /// Whether the conflict's terminal has been matched.
    has_lookahead: bool,
    /// Whether only the matches that take a shared variable apart are left to try.
    takes_apart: bool,
}

pub(super) struct Search<'a> {
    ground: &'a Ground<'a>,
    is_left_recursive: &'a [bool],
    terminal: u32,
    budget: &'a Budget,
    sets: StateSets,
    queue: Queue<Rc<Pair>, Move>,
    /// The node whose successors are being offered.
    parent: Option<usize>,
}

/// Two trees of one variable, and the rules from there to the root.
pub(super) struct Found {
    pub(super) items: [u32; 2],
    pub(super) trees: [Node; 2],
    pub(super) context: Vec<Ascent>,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        ground: &'a Ground<'a>,
        is_left_recursive: &'a [bool],
        terminal: u32,
        budget: &'a Budget,
    ) -> Self {
        Self {
            ground,
            is_left_recursive,
            terminal,
            budget,
            sets: StateSets::default(),
            queue: Queue::default(),
            parent: None,
        }
    }

    /// Tries each pair of items, which are two actions in `state`. `None` proves that no two trees part by such a pair.
    pub(super) fn run(
        mut self,
        state: u32,
        actions: impl Iterator<Item = [u32; 2]>,
        sketch: &mut Sketch<'_>,
    ) -> Result<Option<Found>, Stop> {
        let (ground, states) = (self.ground, self.sets.of(&[state]));
        for items in actions {
            let places = items.map(|item| Place::of(ground.rules, item));
            let pending = items.map(|item| self.rest(item).collect());
            self.offer(
                Move::Begin(items),
                Pair { states, places, pending, has_lookahead: false, takes_apart: false },
                0,
            )?;
        }
        while let Some((node, pair)) = self.queue.pop() {
            self.parent = Some(node);
            match (pair.pending[0].first(), pair.pending[1].first(), pair.places) {
                (Some(&Piece::Goal { goal, built, on_stack }), ..) => self.climb(&pair, 0, goal, built, on_stack)?,
                (_, Some(&Piece::Goal { goal, built, on_stack }), _) => self.climb(&pair, 1, goal, built, on_stack)?,
                (Some(&Piece::Symbol(left)), Some(&Piece::Symbol(right)), _) => self.match_up(&pair, [left, right])?,
                (None, None, [Place::Variable(left), Place::Variable(right)]) if left == right => {
                    if let Some(context) = self.context(&pair, left)? {
                        let moves = self.queue.steps_to(node);
                        let replayed = replay(sketch, &moves, |goal, built| self.is_reached(goal, built));
                        let (items, trees) = replayed.expect("each move was possible in the search");
                        return Ok(Some(Found { items, trees, context }));
                    }
                }
                _ => self.widen(&pair)?,
            }
        }
        Ok(None)
    }

    fn context(&self, pair: &Pair, variable: u32) -> Result<Option<Vec<Ascent>>, Stop> {
        let lookahead = (!pair.has_lookahead).then_some(self.terminal);
        let places = [lookahead.map(|_| Place::Variable(variable)), None];
        match self.ground.stack(self.sets.members(pair.states), places, self.terminal, self.budget)? {
            Some(stack) => self.ground.context(&stack, variable, lookahead, self.budget),
            None => Ok(None),
        }
    }

    fn rest(&self, item: u32) -> impl Iterator<Item = Piece> + use<'a> {
        self.ground.rules.rest(item).iter().map(|&symbol| Piece::Symbol(symbol))
    }

    fn is_reached(&self, goal: u32, built: u32) -> bool {
        goal == built && !self.is_left_recursive[goal as usize]
    }

    fn goal(&self, goal: u32, built: u32, on_stack: bool) -> Option<Piece> {
        (!self.is_reached(goal, built)).then_some(Piece::Goal { goal, built, on_stack })
    }

    fn offer(&mut self, step: Move, pair: Pair, cost: u64) -> Result<(), Stop> {
        let Ground { rules, sets, lengths, .. } = self.ground;
        self.budget.spend(4 + (pair.pending[0].len() + pair.pending[1].len()) as u64)?;
        let next = |side: usize| match pair.pending[side].first() {
            Some(&Piece::Symbol(symbol)) if !rules.is_nullable(symbol) => Some(symbol),
            _ => None,
        };
        let wanted = [next(0), next(1), (!pair.has_lookahead).then_some(self.terminal)];
        let clash = |a: usize, b: usize| wanted[a].zip(wanted[b]).is_some_and(|(a, b)| !sets.begin_alike(a, b));
        if clash(0, 2) || clash(1, 2) || clash(0, 1) {
            return Ok(());
        }
        let (mut before, mut after) = (0, [0; 2]);
        for (side, after) in after.iter_mut().enumerate() {
            if let Place::Item(item) = pair.places[side] {
                before = before.max(lengths.before(item));
            }
            for &piece in &pair.pending[side] {
                *after += match piece {
                    Piece::Symbol(symbol) => lengths.of(symbol),
                    Piece::Goal { goal, built, .. } if goal == built => 0,
                    Piece::Goal { goal, built, .. } => lengths.corners(goal, self.budget)?[&built].length,
                };
            }
        }
        self.budget.spend(8)?;
        self.queue.offer(self.parent, step, Rc::new(pair), cost + 1, TERMINAL * (before + after[0] + after[1]));
        Ok(())
    }

    /// The pair with the first pending piece of one side replaced.
    fn replaced(pair: &Pair, side: usize, front: impl IntoIterator<Item = Piece>) -> Pair {
        let mut pending = [SmallVec::new(), SmallVec::new()];
        pending[side].extend(front.into_iter().chain(pair.pending[side][1..].iter().copied()));
        pending[1 - side] = pair.pending[1 - side].clone();
        Pair { pending, takes_apart: false, ..*pair }
    }

    fn climb(&mut self, pair: &Pair, side: usize, goal: u32, built: u32, on_stack: bool) -> Result<(), Stop> {
        let Ground { rules, lengths, .. } = self.ground;
        if goal == built {
            self.offer(Move::Arrive(side), Self::replaced(pair, side, []), 0)?;
        }
        let corners = lengths.corners(goal, self.budget)?;
        for &item in lengths.as_corner.get(built) {
            self.budget.tick()?;
            let head = rules.rule(item).head;
            if corners.contains_key(&head) && !(on_stack && rules.dot(item) > 0) {
                let front = self.rest(item + 1).chain(self.goal(goal, head, on_stack));
                self.offer(Move::Climb(side, item), Self::replaced(pair, side, front), 0)?;
            }
        }
        Ok(())
    }

    fn erase(&mut self, pair: &Pair, side: usize) -> Result<(), Stop> {
        match pair.pending[side].first() {
            Some(&Piece::Symbol(symbol)) if self.ground.rules.is_nullable(symbol) => {
                self.offer(Move::Erase(side), Self::replaced(pair, side, []), 0)
            }
            _ => Ok(()),
        }
    }

    /// Matching terminals alone would find all trees. Matching variables finds them sooner.
    fn match_up(&mut self, pair: &Pair, next: [u32; 2]) -> Result<(), Stop> {
        let Ground { rules, sets, lengths, .. } = self.ground;
        if !pair.takes_apart {
            self.erase(pair, 0)?;
            self.erase(pair, 1)?;
        }
        let (mut common, mut has_deeper) = (Vec::new(), false);
        if !pair.has_lookahead {
            common.extend(next.iter().all(|&symbol| sets.begins_with(symbol, self.terminal)).then_some(self.terminal));
        } else if next[0] == next[1] && !pair.takes_apart {
            common.push(next[0]);
            has_deeper = rules.is_variable(next[0]);
        } else {
            let corners = [lengths.corners(next[0], self.budget)?, lengths.corners(next[1], self.budget)?];
            let fewer = usize::from(corners[1].len() < corners[0].len());
            self.budget.spend(corners[fewer].len() as u64)?;
            for &symbol in corners[fewer].keys().filter(|symbol| corners[1 - fewer].contains_key(symbol)) {
                let parent = |side: usize| corners[side][&symbol].item.map(|item| rules.rule(item).head);
                let is_inner =
                    (0..2).all(|side| parent(side).is_some_and(|head| corners[1 - side].contains_key(&head)));
                let is_deep = is_inner && !rules.is_variable(symbol);
                has_deeper |= is_deep;
                common.extend(if pair.takes_apart { is_deep } else { !is_inner }.then_some(symbol));
            }
            common.sort_unstable();
        }
        for symbol in common {
            let half = Self::replaced(pair, 0, self.goal(next[0], symbol, false));
            let matched = Pair { has_lookahead: true, ..Self::replaced(&half, 1, self.goal(next[1], symbol, false)) };
            self.offer(Move::Match(symbol), matched, TERMINAL * lengths.of(symbol).max(1))?;
        }
        if has_deeper && !pair.takes_apart {
            self.offer(Move::Wait, Pair { takes_apart: true, ..pair.clone() }, TAKING_APART)?;
        }
        Ok(())
    }

    /// Grows a tree that has nothing pending.
    fn widen(&mut self, pair: &Pair) -> Result<(), Stop> {
        let Ground { rules, lengths, left, .. } = self.ground;
        (0..2).try_for_each(|side| self.erase(pair, side))?;
        let stacks = match (left, pair.places[0]) {
            (Left::Stacks(stacks), _) => stacks,
            (Left::Uses(_), Place::Item(_)) => return Ok(()),
            (Left::Uses(uses), Place::Variable(variable)) => {
                return uses.get(variable).iter().try_for_each(|&item| {
                    let mut pair = Pair { places: [Place::Variable(rules.rule(item).head); 2], ..pair.clone() };
                    pair.pending.iter_mut().for_each(|pending| pending.extend(self.rest(item + 1)));
                    self.offer(Move::AscendBoth(item), pair, TERMINAL * lengths.before(item))
                });
            }
        };
        let is_done = |side: &usize| pair.pending[*side].is_empty();
        if let Some(side) = (0..2).filter(is_done).find(|&side| matches!(pair.places[side], Place::Item(_))) {
            return self.go_left(pair, stacks, 1 - side);
        }
        for side in (0..2).filter(is_done) {
            let Place::Variable(variable) = pair.places[side] else { continue };
            for &(item, states) in self.sets.items((rules, stacks), pair.states, Some(variable), self.budget)?.iter() {
                self.offer(Move::Ascend(side, item), self.within(pair, side, item, states, None), 0)?;
            }
        }
        Ok(())
    }

    /// One tree needs more of the stack, so the `other` must reach there too.
    fn go_left(&mut self, pair: &Pair, stacks: &Stacks<'_>, other: usize) -> Result<(), Stop> {
        let Ground { rules, lengths, .. } = self.ground;
        match (pair.places, pair.places[other]) {
            ([Place::Item(first), Place::Item(second)], _) => {
                let states = self.sets.below(stacks, pair.states, self.budget)?;
                let places = [first, second].map(|item| Place::of(rules, item - 1));
                let cost = TERMINAL * (lengths.after(first - 1) - lengths.after(first));
                if !self.sets.members(states).is_empty() {
                    self.offer(Move::Wait, Pair { states, places, ..pair.clone() }, cost)?;
                }
            }
            (_, Place::Variable(built)) => {
                for &(item, states) in self.sets.items((rules, stacks), pair.states, None, self.budget)?.iter() {
                    if let Some(goal) = rules.next(item)
                        && lengths.corners(goal, self.budget)?.contains_key(&built)
                    {
                        let hung = self.within(pair, other, item, states, self.goal(goal, built, true));
                        self.offer(Move::Hang(other, item), hung, 0)?;
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// The pair with one tree inside the symbol after the item's dot, of which `goal` remains.
    fn within(&self, pair: &Pair, side: usize, item: u32, states: StateSet, goal: Option<Piece>) -> Pair {
        let mut pair = Pair { states, ..pair.clone() };
        pair.places[side] = Place::of(self.ground.rules, item);
        pair.pending[side].extend(goal.into_iter().chain(self.rest(item + 1)));
        pair
    }
}
