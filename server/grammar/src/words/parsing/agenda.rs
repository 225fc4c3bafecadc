//! The items that end at one position, while they are being found.
//!
//! They are finished shortest first and then by rank, so that each has all its causes before it is used. Only those
//! on a cycle of units gain more afterwards.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::forest::{Cause, ParseForest};
use crate::words::circuit::{Circuit, GateId};
use crate::{Budget, Stop};

const NO_LINK: u32 = u32::MAX;

struct Found {
    gate: u32,
    origin: u32,
    first_link: u32,
    last_link: u32,
}

pub(super) struct Agenda {
    /// Each gate's place in the order of finishing, for one origin.
    order: Vec<u32>,
    /// Places in `found`, by a key that is greater for those to be finished sooner.
    by_key: FxHashMap<u64, u32>,
    unfinished: BinaryHeap<(u64, u32)>,
    found: Vec<Found>,
    /// Lists of causes, each with the next link.
    links: Vec<(Cause, u32)>,
    finished: Vec<u32>,
}

impl Agenda {
    pub(super) fn new(circuit: &Circuit) -> Self {
        let mut gates: Vec<GateId> = (0..circuit.gates.len()).collect();
        gates.sort_unstable_by_key(|&gate| (Reverse(circuit.rank[gate]), gate));
        let mut order = vec![0; gates.len()];
        gates.iter().zip(0..).for_each(|(&gate, place)| order[gate] = place);
        let (by_key, unfinished) = Default::default();
        Self { order, by_key, unfinished, found: Vec::new(), links: Vec::new(), finished: Vec::new() }
    }

    /// Starts a position with the item of its terminal, or of ε.
    pub(super) fn begin(&mut self, gate: GateId, origin: u32) {
        // Clearing takes time in proportion to the capacity, which one large column would leave to all later ones.
        if self.by_key.capacity() > 1024.max(16 * self.by_key.len()) {
            self.by_key = FxHashMap::default();
        }
        self.by_key.clear();
        self.unfinished.clear();
        self.found.clear();
        self.links.clear();
        self.finished.clear();
        self.add(gate, origin, None);
    }

    #[inline]
    pub(super) fn add(&mut self, gate: GateId, origin: u32, cause: Option<Cause>) {
        let key = u64::from(origin) << 32 | u64::from(self.order[gate]);
        let place = *self.by_key.entry(key).or_insert_with(|| {
            self.unfinished.push((key, self.found.len() as u32));
            self.found.push(Found { gate: gate as u32, origin, first_link: NO_LINK, last_link: NO_LINK });
            self.found.len() as u32 - 1
        });
        let Some(cause) = cause else { return };
        let (found, link) = (&mut self.found[place as usize], self.links.len() as u32);
        match std::mem::replace(&mut found.last_link, link) {
            NO_LINK => found.first_link = link,
            last => self.links[last as usize].1 = link,
        }
        self.links.push((cause, NO_LINK));
    }

    /// The gate and origin of the next item, and how many were finished before it.
    #[inline]
    pub(super) fn finish_next(&mut self) -> Option<(GateId, u32, u32)> {
        let (_, place) = self.unfinished.pop()?;
        let Found { gate, origin, .. } = self.found[place as usize];
        self.finished.push(place);
        Some((gate as GateId, origin, self.finished.len() as u32 - 1))
    }

    /// Appends the items in the order in which they were finished.
    pub(super) fn record(&self, forest: &mut ParseForest, budget: &Budget) -> Result<(), Stop> {
        for found in self.finished.iter().map(|&place| &self.found[place as usize]) {
            budget.tick()?;
            let link = |link: u32| self.links.get(link as usize);
            let links = std::iter::successors(link(found.first_link), |&&(_, next)| link(next));
            forest.push(found.gate as GateId, links.map(|&(cause, _)| cause))?;
        }
        Ok(())
    }
}
