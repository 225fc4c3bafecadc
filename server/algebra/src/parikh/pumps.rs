//! Each node's pumps: vectors p with X ⇒⁺ X · p. Adding one to a saturated vector of X gives another.
//!
//! A new pump widens nearly every saturated set of a component, which then has to be derived again. So pumps are
//! collected, and take effect together once as much other work has been done as the last such replay took.

use cfg_lsp_grammar::Stop;
use rustc_hash::FxHashSet;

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
}

impl Pumps {
    pub(super) fn new(system: &System) -> Self {
        let in_effect = vec![Periods::NONE; system.nodes.len()];
        Self { in_effect, collected: FxHashSet::default(), phase: Phase::Collecting { until: 0 } }
    }

    pub(super) fn begin_component(&mut self) {
        (self.collected, self.phase) = (FxHashSet::default(), Phase::Collecting { until: 0 });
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
                self.phase = Phase::Collecting { until: now + (now - since) };
                return Ok(Vec::new());
            }
            Phase::Collecting { until } if now >= until && !self.collected.is_empty() => {}
            _ => return Ok(Vec::new()),
        }
        self.phase = Phase::Replaying { length, since: now };
        let (mut collected, mut gainers) = (Vec::from_iter(std::mem::take(&mut self.collected)), Vec::new());
        collected.sort_unstable();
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
