//! Each node's pumps: vectors p with X ⇒⁺ X · p. Adding one to a saturated vector of X gives another.
//!
//! Only the series of exported nodes have to be true. Another node may count a vector as saturated if it is so in every
//! tree of those, and so may use the pumps of each node that all such trees have. That keeps its sets few.
//!
//! A new pump widens nearly every saturated set of a component, which then has to be derived again. So pumps are
//! collected, and take effect together once twice as much other work has been done as the last such replay took.

use cfg_lsp_grammar::{Budget, Stop};
use rustc_hash::{FxHashMap, FxHashSet};

use super::history::Cycle;
use super::periods::{PeriodTable, Periods};
use super::system::{Node, System};
use super::vector::Vector;

/// Past this many, a pump must widen the cone or the lattice. Gaps within those take only finitely many more sets.
const MANY_PERIODS: usize = 24;

#[derive(Clone, Copy)]
enum Phase {
    /// Working back up to `length`, since `since` steps.
    Replaying { length: u64, since: u64 },
    /// No replay begins before `until` steps.
    Collecting { until: u64 },
}

pub(super) struct Pumps {
    in_effect: Vec<Periods>,
    collected: FxHashSet<(Node, Vector)>,
    phase: Phase,
    /// For nodes of the current component, the others that may use their pumps.
    borrowers: FxHashMap<Node, Vec<Node>>,
}

impl Pumps {
    pub(super) fn new(system: &System) -> Self {
        let in_effect = vec![Periods::NONE; system.nodes.len()];
        Self {
            in_effect,
            collected: FxHashSet::default(),
            phase: Phase::Collecting { until: 0 },
            borrowers: FxHashMap::default(),
        }
    }

    pub(super) fn begin_component(&mut self, members: &[Node], system: &System, budget: &Budget) -> Result<(), Stop> {
        (self.collected, self.phase) = (FxHashSet::default(), Phase::Collecting { until: 0 });
        self.borrowers = borrowers(members, system, budget)?;
        Ok(())
    }

    pub(super) fn of(&self, node: Node) -> Periods {
        self.in_effect[node]
    }

    /// Keeps a cycle's pump, for each node on it, if it adds enough to the periods of the set that showed it.
    pub(super) fn collect(
        &mut self,
        cycle: &Cycle,
        periods: Periods,
        system: &System,
        table: &mut PeriodTable<'_>,
    ) -> Result<(), Stop> {
        let is_known = match table.count(periods) < MANY_PERIODS {
            true => table.generates(periods, &cycle.pump)?,
            false => table.may_lead(periods, &Vector::ZERO, &cycle.pump)?,
        };
        if !is_known {
            self.collected.extend(cycle.steps.iter().map(|step| (system.rules[step.rule].head, cycle.pump.clone())));
        }
        Ok(())
    }

    /// Puts the collected pumps into effect if it is time, at sets of this length. Returns the nodes that gained any.
    pub(super) fn release(&mut self, length: u64, table: &mut PeriodTable<'_>) -> Result<Vec<Node>, Stop> {
        let now = table.budget.spent();
        match self.phase {
            Phase::Replaying { length: goal, since } if length >= goal => {
                self.phase = Phase::Collecting { until: now + 2 * (now - since) };
                return Ok(Vec::new());
            }
            Phase::Collecting { until } if now >= until && !self.collected.is_empty() => {}
            _ => return Ok(Vec::new()),
        }
        self.phase = Phase::Replaying { length, since: now };
        let (mut collected, mut gainers) = (Vec::from_iter(std::mem::take(&mut self.collected)), Vec::new());
        for place in 0..collected.len() {
            let (node, pump) = collected[place].clone();
            collected.extend(self.borrowers.get(&node).into_iter().flatten().map(|&other| (other, pump.clone())));
        }
        collected.sort_unstable();
        collected.dedup();
        for group in collected.chunk_by(|x, y| x.0 == y.0) {
            table.budget.spend(8 * group.len() as u64)?;
            let (node, more) = (group[0].0, table.intern(group.iter().map(|(_, pump)| pump.clone()).collect()));
            let joined = table.join(self.in_effect[node], more)?;
            if std::mem::replace(&mut self.in_effect[node], joined) != joined {
                gainers.push(node);
            }
        }
        Ok(gainers)
    }
}

/// For each of the sorted `members`, the others that never stand in a tree of an exported member without it.
fn borrowers(members: &[Node], system: &System, budget: &Budget) -> Result<FxHashMap<Node, Vec<Node>>, Stop> {
    let mut borrowers = FxHashMap::<Node, Vec<Node>>::default();
    // A larger component is solved only if it has few cycles, and then sharing gains nothing.
    if !(2..=u128::BITS as usize).contains(&members.len()) {
        return Ok(borrowers);
    }
    // For each member, those that are in every tree with it, as bits. They are struck out until all uses agree.
    let mut companions = vec![u128::MAX; members.len()];
    let place = |node: &Node| members.binary_search(node).ok();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (own, &node) in members.iter().enumerate() {
            let facts = &system.nodes[node];
            budget.spend(1 + facts.uses.len() as u64)?;
            let around = |&(rule, side): &(usize, usize)| {
                let rule = &system.rules[rule];
                let sibling = rule.children.get(1 - side).and_then(place).map_or(0, |sibling| 1 << sibling);
                place(&rule.head).map_or(0, |head| companions[head]) | sibling
            };
            let common = facts.uses.iter().map(around).fold(if facts.exported { 0 } else { u128::MAX }, |x, y| x & y);
            changed |= std::mem::replace(&mut companions[own], common | 1 << own) != common | 1 << own;
        }
    }
    for (&node, companions) in members.iter().zip(companions) {
        let lenders = members.iter().enumerate().filter(|&(at, &other)| companions >> at & 1 == 1 && other != node);
        lenders.for_each(|(_, &lender)| borrowers.entry(lender).or_default().push(node));
    }
    Ok(borrowers)
}
