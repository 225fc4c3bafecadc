//! The useful part of a grammar as sums and binary products, with the same trees.
//!
//! Bodies are built up from the left, and those that begin alike share their gates.

use rustc_hash::FxHashMap;

use super::TreeCount;
use crate::{Budget, Components, Grammar, ProductionId, Stop, Symbol, Term, Var, derivable};

/// A gate's place in its [`Circuit`].
pub(super) type GateId = usize;

pub(super) enum Gate {
    Empty,
    Terminal(Term),
    /// The gate of each usable production's body.
    Variable(Vec<(GateId, ProductionId)>),
    Pair(GateId, GateId),
}

/// A way in which a gate's words are also words of `parent`.
#[derive(Clone, Copy)]
pub(super) struct Unit {
    pub(super) parent: GateId,
    pub(super) role: Role,
}

#[derive(Clone, Copy)]
pub(super) enum Role {
    Body(ProductionId),
    /// The left half of a pair whose right half, given here, vanishes.
    Before(GateId),
    /// The right half of a pair whose left half, given here, vanishes.
    After(GateId),
}

/// Where a gate is used.
#[derive(Clone, Default)]
pub(super) struct Uses {
    pub(super) units: Vec<Unit>,
    /// Pairs that begin with the gate, each with its right half.
    pub(super) as_left: Vec<(GateId, GateId)>,
    /// Pairs that end with the gate, each with its left half.
    pub(super) as_right: Vec<(GateId, GateId)>,
}

/// Every gate is used by some tree of the root, unless the root has no tree.
pub(super) struct Circuit {
    pub(super) gates: Vec<Gate>,
    pub(super) uses: Vec<Uses>,
    pub(super) nullable: Vec<bool>,
    /// A gate ranks below the parents of its units, except on a cycle of units.
    pub(super) rank: Vec<usize>,
    /// On a cycle of units, so that each of its words has infinitely many trees.
    pub(super) cyclic: Vec<bool>,
    symbols: FxHashMap<Symbol, GateId>,
}

impl Circuit {
    pub(super) const ROOT: GateId = 0;
    pub(super) const EMPTY: GateId = 1;

    pub(super) fn new(grammar: &Grammar, budget: &Budget) -> Result<Self, Stop> {
        let productive = derivable(grammar, [], |_| true);
        budget.check()?;
        let vanishes = crate::nullable(grammar);
        let mut gates = vec![Gate::Variable(Vec::new()), Gate::Empty];
        let mut nullable = vec![vanishes[grammar.start().index()], true];
        let mut symbols = FxHashMap::from_iter([(Symbol::Var(grammar.start()), Self::ROOT)]);
        let mut pairs = FxHashMap::default();
        let mut pending = vec![(grammar.start(), Self::ROOT)];
        while let Some((var, head)) = pending.pop() {
            let mut bodies = Vec::new();
            for production in grammar.productions_of(var).filter(|p| p.children().all(|c| productive[c.index()])) {
                budget.tick()?;
                let mut body = Self::EMPTY;
                for &symbol in production.body {
                    budget.tick()?;
                    let next = *symbols.entry(symbol).or_insert_with(|| {
                        pending.extend(symbol.as_var().map(|var| (var, gates.len())));
                        nullable.push(symbol.as_var().is_some_and(|var| vanishes[var.index()]));
                        gates.push(symbol.as_term().map_or(Gate::Variable(Vec::new()), Gate::Terminal));
                        gates.len() - 1
                    });
                    body = match body {
                        Self::EMPTY => next,
                        _ => *pairs.entry((body, next)).or_insert_with(|| {
                            nullable.push(nullable[body] && nullable[next]);
                            gates.push(Gate::Pair(body, next));
                            gates.len() - 1
                        }),
                    };
                }
                bodies.push((body, production.id));
            }
            gates[head] = Gate::Variable(bodies);
        }
        let uses = uses(&gates, &nullable, budget)?;
        let (rank, cyclic) = order_units(&gates, &nullable);
        Ok(Self { gates, uses, nullable, rank, cyclic, symbols })
    }

    /// `None` if no tree of the root holds the symbol.
    pub(super) fn gate_of(&self, symbol: Symbol) -> Option<GateId> {
        self.symbols.get(&symbol).copied()
    }

    /// Each gate's number of trees of the empty word.
    pub(super) fn empty_counts(&self, budget: &Budget) -> Result<Vec<TreeCount>, Stop> {
        let mut order: Vec<GateId> = (0..self.gates.len()).filter(|&gate| self.nullable[gate]).collect();
        order.sort_unstable_by_key(|&gate| self.rank[gate]);
        let mut counts = vec![TreeCount::ZERO; self.gates.len()];
        for gate in order {
            let mut count = TreeCount::ZERO;
            match &self.gates[gate] {
                _ if self.cyclic[gate] => count = TreeCount::Infinite,
                Gate::Empty | Gate::Terminal(_) => count = TreeCount::one(),
                Gate::Pair(left, right) => count.add_product(&counts[*left], &counts[*right], budget)?,
                Gate::Variable(bodies) => {
                    for &(body, _) in bodies {
                        count.add_product(&counts[body], &counts[Self::EMPTY], budget)?;
                    }
                }
            }
            counts[gate] = count;
        }
        Ok(counts)
    }
}

impl Role {
    /// The gate that derives the empty word beside the child.
    pub(super) fn sibling(self) -> GateId {
        match self {
            Role::Body(_) => Circuit::EMPTY,
            Role::Before(sibling) | Role::After(sibling) => sibling,
        }
    }
}

fn uses(gates: &[Gate], nullable: &[bool], budget: &Budget) -> Result<Vec<Uses>, Stop> {
    let mut uses = vec![Uses::default(); gates.len()];
    for (parent, gate) in gates.iter().enumerate() {
        budget.tick()?;
        match *gate {
            Gate::Empty | Gate::Terminal(_) => {}
            Gate::Variable(ref bodies) => {
                bodies.iter().for_each(|&(body, id)| uses[body].units.push(Unit { parent, role: Role::Body(id) }));
            }
            Gate::Pair(left, right) => {
                uses[left].as_left.push((parent, right));
                uses[right].as_right.push((parent, left));
                uses[left].units.extend(nullable[right].then_some(Unit { parent, role: Role::Before(right) }));
                uses[right].units.extend(nullable[left].then_some(Unit { parent, role: Role::After(left) }));
            }
        }
    }
    Ok(uses)
}

/// Each gate's rank, and whether it is on a cycle of units.
fn order_units(gates: &[Gate], nullable: &[bool]) -> (Vec<usize>, Vec<bool>) {
    let components = Components::of_graph(gates.len(), |parent| {
        let (bodies, halves) = match gates[parent.index()] {
            Gate::Empty | Gate::Terminal(_) => (&[][..], [None, None]),
            Gate::Variable(ref bodies) => (&bodies[..], [None, None]),
            Gate::Pair(left, right) => (&[][..], [nullable[right].then_some(left), nullable[left].then_some(right)]),
        };
        bodies.iter().map(|&(body, _)| body).chain(halves.into_iter().flatten()).map(Var::from_index)
    });
    (0..gates.len()).map(Var::from_index).map(|gate| (components.number(gate), components.is_recursive(gate))).unzip()
}
