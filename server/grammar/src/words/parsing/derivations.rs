//! Reads trees of the author's grammar off a parse forest, undoing rotation and the splitting of terminals.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::forest::{Cause, ItemId};
use super::parse::Parse;
use super::rotation::Origin;
use super::trees::{Likelihood, Trees};
use crate::words::circuit::{Gate, GateId};
use crate::words::tree::Forest;
use crate::words::{NodeId, Tree};
use crate::{Budget, ProductionId, Stop, Symbol};

impl Trees<'_> {
    /// Fills in the count, the derivations and their parting. Given the word's likelihood, a heaviest tree is first.
    pub fn describe(&self, parse: &mut Parse, likelihood: Option<&Likelihood>, budget: &Budget) -> Result<(), Stop> {
        parse.trees = self.count(budget)?;
        parse.derivations = Derivations::new(self, likelihood.map_or(&[], |known| &known.choices)).build(budget)?;
        if let [first, second] = &parse.derivations[..]
            && let Some((productions, position)) = parting(first, second)
        {
            (parse.parting, parse.parting_position) = (Some(productions), position);
        }
        Ok(())
    }
}

/// Builds the trees that take one chosen cause at each item. They share their nodes.
struct Derivations<'a, 'p> {
    trees: &'a Trees<'p>,
    /// The place of each item's chosen cause. Past its end, the first.
    choices: &'a [u32],
    /// Items after those of the forest: copies with another cause.
    copies: Vec<(GateId, Cause)>,
    nodes: Forest,
    node_of: Vec<Option<NodeId>>,
    leaf_of: Vec<Option<NodeId>>,
    short: FxHashMap<(ProductionId, SmallVec<[NodeId; 4]>), NodeId>,
}

impl<'a, 'p> Derivations<'a, 'p> {
    fn new(trees: &'a Trees<'p>, choices: &'a [u32]) -> Self {
        let (node_of, leaf_of) = (vec![None; trees.forest.len()], vec![None; trees.grammar.terminal_count()]);
        Self {
            trees,
            choices,
            copies: Vec::new(),
            nodes: Forest::default(),
            node_of,
            leaf_of,
            short: FxHashMap::default(),
        }
    }

    /// The chosen tree, and if there is another, one that differs from it as near the root as can be.
    fn build(mut self, budget: &Budget) -> Result<Vec<Tree>, Stop> {
        let first = self.node(self.trees.root, budget)?;
        let second = self.fork(budget)?.map(|root| self.node(root, budget)).transpose()?;
        let first = self.nodes.into_tree(first);
        let second = second.map(|root| first.with_root(root));
        Ok([first].into_iter().chain(second).collect())
    }

    fn chosen(&self, item: ItemId) -> (GateId, Cause) {
        let forest = &self.trees.forest;
        match (item as usize).checked_sub(forest.len()) {
            Some(copy) => self.copies[copy],
            None => {
                let place = self.choices.get(item as usize).map_or(0, |&place| place as usize);
                (forest.gate(item), forest.causes(item).get(place).copied().unwrap_or_default())
            }
        }
    }

    /// Lists the productions that a variable's item applies, innermost first, and the items of their bodies from the
    /// right. There are several only for a rotated variable.
    fn unroll(&self, mut item: ItemId, steps: &mut Vec<ProductionId>, below: &mut Vec<ItemId>) {
        loop {
            let (_, Cause(mut body, production)) = self.chosen(item);
            let origin = self.trees.origin(ProductionId::from_index(production as usize));
            steps.extend(origin.production());
            loop {
                let (gate, Cause(left, right)) = self.chosen(body);
                match self.trees.circuit.gates[gate] {
                    Gate::Pair(..) => below.push(right),
                    Gate::Empty => return,
                    _ => break,
                }
                body = left;
            }
            if let Origin::Kept(_) = origin {
                return below.push(body);
            }
            item = body;
        }
    }

    fn node(&mut self, root: ItemId, budget: &Budget) -> Result<NodeId, Stop> {
        let grammar = self.trees.grammar;
        let (mut pending, mut steps, mut below, mut children) = (vec![root], Vec::new(), Vec::new(), Vec::new());
        // The last symbol of each step but the innermost is the step before it.
        let own_symbols = |number: usize, step: ProductionId| {
            grammar.production(step).body.iter().rev().skip(usize::from(number > 0)).copied()
        };
        loop {
            let item = *pending.last().unwrap_or(&root);
            if let Some(node) = self.node_of[item as usize] {
                match pending.pop() {
                    Some(_) => continue,
                    None => return Ok(node),
                }
            }
            steps.clear();
            below.clear();
            self.unroll(item, &mut steps, &mut below);
            budget.spend(1 + below.len() as u64 / 16)?;
            let symbols = steps.iter().enumerate().flat_map(|(number, &step)| own_symbols(number, step));
            let variables = symbols.zip(&below).filter(|(symbol, _)| symbol.as_var().is_some()).map(|(_, &item)| item);
            let waiting = pending.len();
            pending.extend(variables.filter(|&child| self.node_of[child as usize].is_none()));
            if pending.len() > waiting {
                continue;
            }
            let (mut below, mut inner) = (below.iter(), None);
            for (number, &step) in steps.iter().enumerate() {
                budget.tick()?;
                children.clear();
                children.extend(inner);
                for (symbol, &child) in own_symbols(number, step).zip(&mut below) {
                    children.extend(match symbol {
                        Symbol::Var(_) => self.node_of[child as usize],
                        Symbol::Term(term) => Some(*self.leaf_of[term.index()].get_or_insert_with(|| {
                            self.nodes.terminal(term, self.trees.letters.width(grammar, term) as u32)
                        })),
                    });
                }
                children.reverse();
                inner = Some(self.branch(step, &children));
            }
            self.node_of[item as usize] = inner;
        }
    }

    fn branch(&mut self, production: ProductionId, children: &[NodeId]) -> NodeId {
        /// Most nodes of a long text have few letters under them, and such subtrees recur, so each is stored once.
        const SHARED_UP_TO: u32 = 3;
        let (head, is_short) =
            (self.trees.grammar.production(production).head, self.nodes.length(children) <= SHARED_UP_TO);
        let mut build = || self.nodes.branch(head, production, children);
        if is_short { *self.short.entry((production, children.into())).or_insert_with(build) } else { build() }
    }

    /// Copies the path from the root to the nearest item with several causes, and takes another in the copy.
    fn fork(&mut self, budget: &Budget) -> Result<Option<ItemId>, Stop> {
        let Trees { forest, circuit, root, .. } = self.trees;
        let mut parent_of = vec![None; forest.len()];
        let mut queue = VecDeque::from([*root]);
        let (mut item, mut cause) = loop {
            budget.tick()?;
            let Some(item) = queue.pop_front() else { return Ok(None) };
            match *forest.causes(item) {
                [] => {}
                [only] => {
                    for part in only.parts(&circuit.gates[forest.gate(item)]) {
                        parent_of[part as usize].get_or_insert_with(|| {
                            queue.push_back(part);
                            item
                        });
                    }
                }
                [first, second, ..] => break (item, if self.chosen(item).1 == first { second } else { first }),
            }
        };
        loop {
            let copy = self.node_of.len() as ItemId;
            self.copies.push((forest.gate(item), cause));
            self.node_of.push(None);
            let Some(parent) = parent_of[item as usize] else { return Ok(Some(copy)) };
            let Cause(left, right) = forest.causes(parent)[0];
            (item, cause) = (parent, if left == item { Cause(copy, right) } else { Cause(left, copy) });
        }
    }
}

/// What two trees from one [`Derivations`] apply at a highest node where they part, and how many letters come before
/// the first of its children in which they differ.
fn parting(first: &Tree, second: &Tree) -> Option<([ProductionId; 2], usize)> {
    let mut pending = vec![(first.root(), second.root(), 0)];
    while let Some((one, other, mut position)) = pending.pop() {
        let (one, other) = (first.node(one), second.node(other));
        let productions = [one.production?, other.production?];
        if productions[0] != productions[1] {
            return Some((productions, position));
        }
        for (&one, &other) in one.children().iter().zip(other.children()) {
            if first.node(one).length != second.node(other).length {
                return Some((productions, position));
            }
            pending.extend((one != other).then_some((one, other, position)));
            position += first.node(one).length as usize;
        }
    }
    None
}
