//! Why a table has a conflict, and words that show it.

mod context;
mod lengths;
mod moves;
mod queue;
mod sketch;
mod stacks;
mod state_sets;
mod unify;

use context::{Ground, Left};
use lengths::Lengths;
use sketch::Sketch;
use stacks::{Place, Stacks};
use unify::{Found, Search};

use super::Parser;
use super::conflicts::Conflict;
use super::ll::left_recursions;
use super::rules::Item;
use super::storage::Lists;
use super::table::Table;
use crate::words::Tree;
use crate::{Budget, Stop, Term};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Kind {
    /// Two trees of one word part here.
    Ambiguity(Box<Fork>),
    /// Proved: no two trees of one word part here, so later input would decide.
    Lookahead,
    /// Proved: no stack allows two of the actions, so LR(1) has no such conflict.
    Merging,
    /// The same alternative is written twice.
    Repeat,
    /// The search for two trees was given up.
    Unknown,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fork {
    /// Of the word of both examples, in their order.
    pub trees: [Tree; 2],
    /// The part in which they differ, with the variables that they share left unexpanded.
    pub outlines: [Tree; 2],
}

/// A word of the language on which the parser meets the conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Example {
    /// The action that it needs: to shift, to reduce if the item is complete, or for LL(1) to predict.
    pub item: Item,
    pub word: Vec<Term>,
    /// How many terminals have been read by then.
    pub position: usize,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    pub kind: Kind,
    /// For two of the actions. LR(0) and SLR(1) have actions that no word needs, and a word can be too long to give.
    pub examples: Vec<Example>,
}

/// What the explanations of one table's conflicts share.
pub struct Explainer<'t> {
    table: &'t Table,
    ground: Ground<'t>,
    is_left_recursive: Vec<bool>,
    is_unambiguous: bool,
}

/// An item, and a stack on which its action leads on to a word.
type Way = (u32, Vec<u32>);

impl<'t> Explainer<'t> {
    pub fn new(table: &'t Table, budget: &Budget) -> Result<Self, Stop> {
        let (grammar, rules) = (table.grammar(), &table.rules);
        budget.spend(rules.item_count() as u64 * 4)?;
        let lengths = Lengths::new(grammar, rules);
        let uses = (0..rules.item_count() as u32).filter_map(|item| Some((rules.next(item)?, item)));
        let left = match &table.lr {
            Some(lr) => Left::Stacks(Stacks::new(rules, lr, &lengths, budget)?),
            None => Left::Uses(Lists::grouped(rules.symbol_count(), uses)),
        };
        let mut is_left_recursive = vec![false; rules.symbol_count()];
        for production in left_recursions(grammar).into_iter().flatten() {
            is_left_recursive[rules.variable(grammar.production(production).head) as usize] = true;
        }
        let ground = Ground { rules, sets: &table.sets, lengths, left };
        Ok(Self { table, ground, is_left_recursive, is_unambiguous: false })
    }

    /// Spares the searches for two trees, where it is known that no word has them.
    pub fn knowing_unambiguous(self, is_unambiguous: bool) -> Self {
        Self { is_unambiguous, ..self }
    }

    /// Spends at most `effort` steps on looking for two trees. Most take a few thousand; a million take about 30 ms.
    pub fn explain(&self, conflict: &Conflict, effort: u64, budget: &Budget) -> Result<Explanation, Stop> {
        let (state, terminal) = (self.core(conflict), self.terminal(conflict));
        let (shifts, others) = self.actions(conflict);
        let (ways, share_a_stack) = self.ways(conflict, budget)?;
        let kind = if shifts.is_empty() && others.len() == 1 {
            Kind::Repeat
        } else if !share_a_stack {
            if self.table.parser() == Parser::Lr0 { Kind::Lookahead } else { Kind::Merging }
        } else if self.is_unambiguous {
            Kind::Lookahead
        } else {
            let rivals = |at: usize| shifts.iter().chain(&others[..at]);
            let pairs = others.iter().enumerate().flat_map(|(at, &item)| rivals(at).map(move |&rival| [rival, item]));
            let (slice, mut sketch) = (budget.slice(effort), self.ground.sketch());
            let outcome =
                Search::new(&self.ground, &self.is_left_recursive, terminal, &slice).run(state, pairs, &mut sketch);
            budget.spend(slice.spent())?;
            match outcome {
                Ok(Some(found)) => match self.ambiguity(found, sketch, terminal, budget)? {
                    Some(explanation) => return Ok(explanation),
                    None => Kind::Unknown,
                },
                Ok(None) => Kind::Lookahead,
                Err(Stop::Steps) => Kind::Unknown,
                Err(stop) => return Err(stop),
            }
        };
        let examples = ways.iter().filter_map(|way| self.example(way, terminal, budget).transpose());
        Ok(Explanation { kind, examples: examples.collect::<Result<_, _>>()? })
    }

    /// `None` if the trees are too large to give.
    fn ambiguity(
        &self,
        found: Found,
        mut sketch: Sketch<'_>,
        terminal: u32,
        budget: &Budget,
    ) -> Result<Option<Explanation>, Stop> {
        let Found { items, trees, context } = found;
        let roots = trees.map(|tree| sketch.surround(tree, &context, terminal, budget));
        let nodes = [(roots[0]?, true), (roots[1]?, true), (trees[0], false), (trees[1], false)];
        let drawn = nodes.map(|(node, whole)| sketch.draw(self.table.grammar(), node, whole));
        let [Some(first), Some(second), Some(left), Some(right)] = drawn else { return Ok(None) };
        let example =
            |item| Example { item: self.ground.rules.item(item), word: first.word.clone(), position: first.position };
        let examples = items.map(example).into();
        let fork = Fork { trees: [first.tree, second.tree], outlines: [left.tree, right.tree] };
        Ok(Some(Explanation { kind: Kind::Ambiguity(Box::new(fork)), examples }))
    }

    /// Whether some stack allows two of the actions. Without precedence, that is whether LR(1) has the conflict too.
    pub fn is_in_lr1(&self, conflict: &Conflict, budget: &Budget) -> Result<bool, Stop> {
        let is_repeated = self.actions(conflict).1.len() < conflict.productions.len();
        Ok(is_repeated || self.ways(conflict, budget)?.1)
    }

    fn core(&self, conflict: &Conflict) -> u32 {
        self.table.lr.as_ref().zip(conflict.state).map_or(0, |(lr, state)| lr.core(state as u32))
    }

    fn terminal(&self, conflict: &Conflict) -> u32 {
        conflict.terminal.map_or(self.ground.rules.end, |term| term.index() as u32)
    }

    /// The items that shift, and the distinct ones that reduce or predict.
    fn actions(&self, conflict: &Conflict) -> (Vec<u32>, Vec<u32>) {
        let rules = self.ground.rules;
        let items = conflict.productions.iter().map(|&production| &rules.rule_of(production).items);
        let mut others: Vec<u32> =
            items.map(|items| if conflict.state.is_some() { items.end } else { items.start }).collect();
        others.sort_unstable();
        others.dedup();
        (conflict.shifts.iter().map(|&item| rules.item_number(item)).collect(), others)
    }

    /// Ways for up to two actions, on one stack if there is such a stack, and whether there is.
    fn ways(&self, conflict: &Conflict, budget: &Budget) -> Result<(Vec<Way>, bool), Stop> {
        let (shifts, others) = self.actions(conflict);
        let stack = |items: [Option<u32>; 2]| {
            let places = items.map(|item| item.map(|item| Place::of(self.ground.rules, item)));
            self.ground.stack(&[self.core(conflict)], places, self.terminal(conflict), budget)
        };
        let shift = shifts.iter().copied().min_by_key(|&item| self.ground.lengths.after(item));
        let mut ways: Vec<Way> = Vec::new();
        for item in others {
            let Some(own) = stack([Some(item), None])? else { continue };
            if let Some(shift) = shift {
                return Ok((vec![(shift, own.clone()), (item, own)], true));
            }
            for &(rival, _) in &ways {
                if let Some(shared) = stack([Some(rival), Some(item)])? {
                    return Ok((vec![(rival, shared.clone()), (item, shared)], true));
                }
            }
            ways.push((item, own));
        }
        if let Some(shift) = shift {
            ways.extend(stack([None; 2])?.map(|stack| (shift, stack)));
        }
        ways.truncate(2);
        Ok((ways, false))
    }

    fn example(&self, &(item, ref stack): &Way, terminal: u32, budget: &Budget) -> Result<Option<Example>, Stop> {
        let (rules, mut sketch) = (self.ground.rules, self.ground.sketch());
        let (node, slot) = sketch.expand(item);
        let beginning = self.ground.beginning(item, Some(terminal), budget)?;
        if let Some((_, giving)) = beginning {
            sketch.begin_with(slot + (giving - item) as usize, terminal, budget)?;
        }
        let below = &stack[..stack.len() - rules.dot(item) as usize];
        let lookahead = beginning.is_none().then_some(terminal);
        let Some(context) = self.ground.context(below, node.symbol, lookahead, budget)? else { return Ok(None) };
        let root = sketch.surround(node, &context, terminal, budget)?;
        let drawn = sketch.draw(self.table.grammar(), root, true);
        Ok(drawn.map(|drawn| Example { item: rules.item(item), word: drawn.word, position: drawn.position }))
    }
}
