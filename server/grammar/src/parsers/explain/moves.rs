//! The moves by which two trees grow from a conflict, and the trees that a list of moves makes.

use std::collections::VecDeque;

use super::sketch::{Content, Node, Sketch};

/// The first field says which of the two trees grows.
#[derive(Clone, Copy, Debug)]
pub(super) enum Move {
    /// Each tree begins as the rule of an item.
    Begin([u32; 2]),
    /// The next symbol derives the empty word.
    Erase(usize),
    /// The next symbols of both begin with this one, which derives the same word in both.
    Match(u32),
    /// What has been built of a goal becomes the child after the item's dot.
    Climb(usize, u32),
    /// What has been built of a goal is the goal.
    Arrive(usize),
    /// The tree becomes the child after the item's dot.
    Ascend(usize, u32),
    /// Both do, in LL(1)'s shared context.
    AscendBoth(u32),
    /// The tree begins the child after the item's dot, which becomes a goal.
    Hang(usize, u32),
    /// Only the search's own position changes.
    Wait,
}

/// A slot that is still to be matched, with what has been built of its beginning if it is a goal.
type Pending = (usize, Option<Node>);

struct Growing {
    root: Node,
    pending: VecDeque<Pending>,
}

/// The first items and the roots of the two trees.
///
/// `is_reached` says of a goal and what has been built of it that nothing can come between.
pub(super) fn replay(
    sketch: &mut Sketch<'_>,
    moves: &[Move],
    is_reached: impl Fn(u32, u32) -> bool,
) -> Option<([u32; 2], [Node; 2])> {
    let (Move::Begin(items), moves) = moves.split_first()? else { return None };
    let rules = sketch.rules;
    let open = |slot: usize, item: u32| (slot..slot + rules.rest(item).len()).map(|slot| (slot, None));
    let goal = |sketch: &mut Sketch<'_>, slot: usize, built: Node| -> Option<Pending> {
        if !is_reached(sketch.slots[slot].symbol, built.symbol) {
            return Some((slot, Some(built)));
        }
        sketch.slots[slot] = built;
        None
    };
    let ascend = |sketch: &mut Sketch<'_>, tree: &mut Growing, item: u32| {
        let (root, slot) = sketch.above(item, tree.root);
        tree.root = root;
        tree.pending.extend(open(slot + 1, item + 1));
    };
    let mut trees = items.map(|item| {
        let (root, slot) = sketch.expand(item);
        Growing { root, pending: open(slot, item).collect() }
    });
    let mut content = Content::Lookahead;
    for &step in moves {
        match step {
            Move::Begin(_) | Move::Wait => {}
            Move::Erase(side) => sketch.slots[trees[side].pending.pop_front()?.0].content = Content::Empty,
            Move::Match(symbol) => {
                let leaf = Node { symbol, content: std::mem::replace(&mut content, Content::Open) };
                for tree in &mut trees {
                    let (slot, _) = tree.pending.pop_front()?;
                    goal(sketch, slot, leaf).into_iter().for_each(|goal| tree.pending.push_front(goal));
                }
            }
            Move::Climb(side, item) => {
                let pending = &mut trees[side].pending;
                let (target, built) = pending.pop_front()?;
                let (built, slot) = sketch.above_corner(item, built?);
                let front = open(slot + 1, item + 1).chain(goal(sketch, target, built));
                front.rev().for_each(|piece| pending.push_front(piece));
            }
            Move::Arrive(side) => {
                let (slot, built) = trees[side].pending.pop_front()?;
                sketch.slots[slot] = built?;
            }
            Move::Ascend(side, item) => ascend(sketch, &mut trees[side], item),
            Move::AscendBoth(item) => trees.iter_mut().for_each(|tree| ascend(sketch, tree, item)),
            Move::Hang(side, item) => {
                let (tree, (root, slot)) = (&mut trees[side], sketch.expand(item));
                tree.pending.extend(goal(sketch, slot, tree.root).into_iter().chain(open(slot + 1, item + 1)));
                tree.root = root;
            }
        }
    }
    Some((*items, trees.map(|tree| tree.root)))
}
