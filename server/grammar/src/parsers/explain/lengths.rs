//! Shortest words: of a symbol, and of a symbol that is to begin with a given one.

use std::cell::{Cell, RefCell};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::parsers::rules::Rules;
use crate::parsers::storage::Lists;
use crate::{Budget, Grammar, Minima, Stop, Symbol};

/// Shortest words can be exponentially long. Past this they are all alike: too long to show.
const LONGEST: u64 = 1 << 20;
/// The left corners that are remembered take about 50 MB at most.
const MOST_CORNERS: usize = 1 << 20;

/// A symbol that can begin a goal, past symbols that vanish.
#[derive(Clone, Copy)]
pub(super) struct Corner {
    /// The fewest terminals that the goal has after it.
    pub(super) length: u64,
    /// The item whose dot is before it, on a way with that length. `None` for the goal itself.
    pub(super) item: Option<u32>,
}

pub(super) type Corners = FxHashMap<u32, Corner>;

pub(super) struct Lengths<'t> {
    rules: &'t Rules,
    pub(super) minima: Minima,
    of_symbol: Vec<u64>,
    of_rest: Vec<u64>,
    /// For each symbol, the items whose dot is before it and after nothing but symbols that can vanish.
    pub(super) as_corner: Lists<u32>,
    corners: RefCell<FxHashMap<u32, Rc<Corners>>>,
    remembered: Cell<usize>,
}

impl<'t> Lengths<'t> {
    pub(super) fn new(grammar: &Grammar, rules: &'t Rules) -> Self {
        let minima = Minima::length(grammar);
        let length = |symbol: u32| match rules.symbol(symbol) {
            Some(Symbol::Var(var)) => minima.value(var).map_or(LONGEST, |length| length.min(LONGEST)),
            _ => 1,
        };
        let of_symbol: Vec<u64> = (0..rules.symbol_count() as u32).map(length).collect();
        let mut of_rest = vec![0; rules.item_count()];
        for item in (0..rules.item_count()).rev() {
            of_rest[item] = rules.next(item as u32).map_or(0, |symbol| of_symbol[symbol as usize] + of_rest[item + 1]);
        }
        let corners =
            rules.all.iter().flat_map(|rule| rules.leading(rule.items.start).iter().copied().zip(rule.items.clone()));
        let as_corner = Lists::grouped(rules.symbol_count(), corners);
        Self { rules, minima, of_symbol, of_rest, as_corner, corners: RefCell::default(), remembered: Cell::new(0) }
    }

    pub(super) fn of(&self, symbol: u32) -> u64 {
        self.of_symbol[symbol as usize]
    }

    pub(super) fn after(&self, item: u32) -> u64 {
        self.of_rest[item as usize]
    }

    pub(super) fn before(&self, item: u32) -> u64 {
        self.after(self.rules.rule(item).items.start) - self.after(item)
    }

    /// The left corners of a symbol, itself among them, by Dijkstra's algorithm.
    pub(super) fn corners(&self, goal: u32, budget: &Budget) -> Result<Rc<Corners>, Stop> {
        if let Some(known) = self.corners.borrow().get(&goal) {
            return Ok(known.clone());
        }
        let mut corners = Corners::default();
        // Of equally long ways the one with fewer rules is taken.
        let mut nearest = BinaryHeap::from([Reverse((0, 0u32, goal, None))]);
        while let Some(Reverse((length, depth, symbol, item))) = nearest.pop() {
            budget.spend(4)?;
            if corners.contains_key(&symbol) {
                continue;
            }
            corners.insert(symbol, Corner { length, item });
            for &first in self.rules.first_items.get(symbol) {
                for (&corner, item) in self.rules.leading(first).iter().zip(first..) {
                    nearest.push(Reverse((length + self.after(item + 1), depth + 1, corner, Some(item))));
                }
            }
        }
        if self.remembered.replace(self.remembered.get() + corners.len()) > MOST_CORNERS {
            self.corners.borrow_mut().clear();
            self.remembered.set(corners.len());
        }
        Ok(self.corners.borrow_mut().entry(goal).or_insert(Rc::new(corners)).clone())
    }

    /// The length of a shortest word of the item's rest that begins with `terminal`, and the item whose symbol gives it.
    pub(super) fn beginning(&self, item: u32, terminal: u32, budget: &Budget) -> Result<Option<(u64, u32)>, Stop> {
        let mut best = None;
        for (&symbol, item) in self.rules.leading(item).iter().zip(item..) {
            if let Some(corner) = self.corners(symbol, budget)?.get(&terminal) {
                let way = (1 + corner.length + self.after(item + 1), item);
                best = Some(best.map_or(way, |best| way.min(best)));
            }
        }
        Ok(best)
    }
}
