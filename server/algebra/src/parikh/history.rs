//! How each set was derived, and the cycles of rules in such derivations.

use cfg_lsp_grammar::{Budget, Stop};

use super::system::{Node, System};
use super::vector::Vector;

/// The most cycles taken from one derivation. Later derivations show the others, and more made nothing faster.
const MOST_CYCLES: usize = 4;
/// Every search for cycles may take so many steps, and each derivation earns as many for longer searches.
const SHORT_SEARCH: usize = 64;

/// A place in the [`History`]. Later derivations are greater.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Trace(u32);

/// A rule, with the derivation and the base of the set taken for each child.
#[derive(Clone)]
pub(super) struct Origin {
    pub(super) rule: usize,
    pub(super) children: [(Trace, Vector); 2],
}

/// One rule of a cycle: the cycle enters by the child on `side`, and the other child, if any, yields `sibling`.
pub(super) struct Step {
    pub(super) rule: usize,
    pub(super) side: usize,
    pub(super) sibling: Vector,
}

/// A derivation X ⇒⁺ X · pump, lowest rule first.
pub(super) struct Cycle {
    pub(super) steps: Vec<Step>,
    pub(super) pump: Vector,
}

pub(super) struct History {
    origins: Vec<Origin>,
    on_path: Vec<bool>,
    /// Without this account, searches round a long ring would take time quadratic in it.
    credit: usize,
}

impl History {
    pub(super) fn new(system: &System) -> Self {
        Self { origins: Vec::new(), on_path: vec![false; system.nodes.len()], credit: 0 }
    }

    /// Traces are only followed within a component.
    pub(super) fn clear(&mut self) {
        self.origins.clear();
    }

    pub(super) fn record(&mut self, origin: Origin) -> Trace {
        self.credit += SHORT_SEARCH;
        self.origins.push(origin);
        Trace(self.origins.len() as u32 - 1)
    }

    pub(super) fn origin(&self, trace: Trace) -> &Origin {
        &self.origins[trace.0 as usize]
    }

    /// Some simple cycles from the top of a derivation down to another set of the same node, newest children first.
    pub(super) fn cycles(&mut self, top: &Origin, system: &System, budget: &Budget) -> Result<Vec<Cycle>, Stop> {
        let head = |origin: &Origin| -> Node { system.rules[origin.rule].head };
        let component = system.nodes[head(top)].component;
        let long_search = Some(4 * system.components[component].len()).filter(|&steps| steps <= self.credit);
        let mut allowance = SHORT_SEARCH + long_search.unwrap_or(0);
        // Each origin on the path, with the number of its children that were entered.
        let (mut path, mut cycles) = (vec![(top, 0)], Vec::new());
        let side_at = |origin: &Origin, turn: usize| {
            let swapped = system.rules[origin.rule].children.len() == 2 && origin.children[1].0 > origin.children[0].0;
            turn ^ usize::from(swapped)
        };
        while let Some((origin, entered)) = path.last_mut() {
            budget.tick()?;
            let children = &system.rules[origin.rule].children;
            if *entered == children.len() || allowance == 0 || cycles.len() == MOST_CYCLES {
                self.on_path[head(origin)] = false;
                path.pop();
                continue;
            }
            let side = side_at(origin, *entered);
            *entered += 1;
            if children[side] == head(top) {
                budget.spend(4 * path.len() as u64)?;
                let step = |&(origin, entered): &(&Origin, usize)| {
                    let side = side_at(origin, entered - 1);
                    Step { rule: origin.rule, side, sibling: origin.children[1 - side].1.clone() }
                };
                let steps: Vec<Step> = path.iter().rev().map(step).collect();
                let parts = steps.iter().flat_map(|step| [&system.rules[step.rule].shift, &step.sibling]);
                cycles.push(Cycle { pump: Vector::collect(parts.flat_map(Vector::entries)), steps });
            } else if system.nodes[children[side]].component == component && !self.on_path[children[side]] {
                allowance -= 1;
                self.on_path[children[side]] = true;
                let below = &self.origins[origin.children[side].0.0 as usize];
                path.push((below, 0));
            }
        }
        self.credit -= long_search.unwrap_or(0).saturating_sub(allowance);
        Ok(cycles)
    }
}
