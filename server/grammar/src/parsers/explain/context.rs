//! The shortest way to make a whole word around a variable.

use super::lengths::Lengths;
use super::queue::Queue;
use super::sketch::{Node, Sketch};
use super::stacks::{Place, Stacks};
use crate::parsers::rules::Rules;
use crate::parsers::sets::Sets;
use crate::parsers::storage::Lists;
use crate::{Budget, Stop};

/// What can stand to the left of a place.
pub(super) enum Left<'t> {
    /// For an LR parser, what its stack holds.
    Stacks(Stacks<'t>),
    /// For LL(1), anything. For each symbol, these are the items whose dot is before it.
    Uses(Lists<u32>),
}

/// What the searches know of a table.
pub(super) struct Ground<'t> {
    pub(super) rules: &'t Rules,
    pub(super) sets: &'t Sets,
    pub(super) lengths: Lengths<'t>,
    pub(super) left: Left<'t>,
}

/// One rule on the way up.
#[derive(Clone, Copy)]
pub(super) struct Ascent {
    /// Its dot is before what has been built so far.
    item: u32,
    /// A later item of the rule, whose symbol begins with the lookahead.
    giving_lookahead: Option<u32>,
}

impl Ground<'_> {
    /// See [`Stacks::find`]. LL(1) needs no stack, and gets an empty one.
    pub(super) fn stack(
        &self,
        tops: &[u32],
        places: [Option<Place>; 2],
        terminal: u32,
        budget: &Budget,
    ) -> Result<Option<Vec<u32>>, Stop> {
        match &self.left {
            Left::Stacks(stacks) => stacks.find((self.rules, self.sets), tops, places, terminal, budget),
            Left::Uses(_) => Ok(Some(Vec::new())),
        }
    }

    /// The rules from a variable that begins at the top of `stack` up to `$accept`, with `lookahead` directly after it.
    pub(super) fn context(
        &self,
        stack: &[u32],
        variable: u32,
        lookahead: Option<u32>,
        budget: &Budget,
    ) -> Result<Option<Vec<Ascent>>, Stop> {
        // A terminal outweighs any number of rules, of which fewer are still better.
        let cost = |length: u64| (length << 10) + 1;
        let mut queue: Queue<(usize, u32, Option<u32>), Option<Ascent>> = Queue::default();
        queue.offer(None, None, (stack.len(), variable, lookahead), 0, 0);
        while let Some((node, (height, variable, lookahead))) = queue.pop() {
            if variable == self.rules.accept && lookahead.is_none() {
                return Ok(Some(queue.steps_to(node).into_iter().flatten().collect()));
            }
            let parents: Vec<(u32, usize)> = match &self.left {
                Left::Stacks(stacks) => {
                    let items = stacks.parents(self.rules, stack[height - 1], variable);
                    items.map(|item| (item, height - self.rules.dot(item) as usize)).collect()
                }
                Left::Uses(uses) => uses.get(variable).iter().map(|&item| (item, 0)).collect(),
            };
            for (item, height) in parents {
                budget.spend(4)?;
                let (head, before) = (self.rules.rule(item).head, self.lengths.before(item));
                let mut offer = |giving_lookahead, lookahead, after: u64| {
                    let ascent = Some(Ascent { item, giving_lookahead });
                    queue.offer(Some(node), ascent, (height, head, lookahead), cost(before + after), 0);
                };
                if lookahead.is_none() || self.rules.rest_is_nullable(item + 1) {
                    offer(None, lookahead, self.lengths.after(item + 1));
                }
                if let Some((length, giving)) = self.beginning(item + 1, lookahead, budget)? {
                    offer(Some(giving), None, length);
                }
            }
        }
        Ok(None)
    }

    /// See [`Lengths::beginning`], which FIRST mostly spares.
    pub(super) fn beginning(
        &self,
        item: u32,
        terminal: Option<u32>,
        budget: &Budget,
    ) -> Result<Option<(u64, u32)>, Stop> {
        let leads =
            |&terminal: &u32| self.rules.leading(item).iter().any(|&symbol| self.sets.begins_with(symbol, terminal));
        terminal.filter(leads).map_or(Ok(None), |terminal| self.lengths.beginning(item, terminal, budget))
    }

    pub(super) fn sketch(&self) -> Sketch<'_> {
        Sketch { rules: self.rules, lengths: &self.lengths, slots: Vec::new() }
    }
}

impl Sketch<'_> {
    /// The root of a whole word's tree around `node`.
    pub(super) fn surround(
        &mut self,
        mut node: Node,
        context: &[Ascent],
        terminal: u32,
        budget: &Budget,
    ) -> Result<Node, Stop> {
        for ascent in context {
            let slot;
            (node, slot) = self.above(ascent.item, node);
            if let Some(giving) = ascent.giving_lookahead {
                self.begin_with(slot + (giving - ascent.item) as usize, terminal, budget)?;
            }
        }
        Ok(node)
    }
}
