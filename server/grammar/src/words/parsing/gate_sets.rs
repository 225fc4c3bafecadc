//! Which gates can begin at a position, and which can stand round the next terminal. Each set is worked out once.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::words::circuit::{Circuit, Gate, GateId};
use crate::{Budget, Stop};

/// Between words, more predictions than this are forgotten, so that a parser's memory stays bounded.
const MOST_PREDICTIONS: usize = 20_000;

pub(super) enum GateSet {
    Bits(Box<[u64]>),
    Members(FxHashSet<GateId>),
}

impl GateSet {
    fn new(members: FxHashSet<GateId>, circuit: &Circuit) -> Self {
        let words = circuit.gates.len().div_ceil(64);
        // Bits are quicker, and are used unless they would take much more room.
        if words > 64 + 2 * members.len() {
            return Self::Members(members);
        }
        let mut bits = vec![0; words];
        members.into_iter().for_each(|gate| bits[gate / 64] |= 1 << (gate % 64));
        Self::Bits(bits.into())
    }

    #[inline]
    pub(super) fn contains(&self, gate: GateId) -> bool {
        match self {
            Self::Bits(bits) => bits[gate / 64] >> (gate % 64) & 1 == 1,
            Self::Members(members) => members.contains(&gate),
        }
    }
}

/// What one terminal of lookahead allows.
pub(super) struct Lookahead {
    /// The gates with a word that begins with the terminal.
    pub(super) begun: GateSet,
    /// The gates that it can directly follow.
    pub(super) followed: GateSet,
}

impl Lookahead {
    pub(super) fn new(circuit: &Circuit, terminal: GateId, budget: &Budget) -> Result<Self, Stop> {
        let mut before = Vec::new();
        let begun = closure(vec![terminal], budget, |gate, pending| {
            let uses = &circuit.uses[gate];
            pending.extend(uses.units.iter().map(|unit| unit.parent));
            pending.extend(uses.as_left.iter().map(|&(pair, _)| pair));
            before.extend(uses.as_right.iter().map(|&(_, left)| left));
        })?;
        let followed = closure(before, budget, |gate, pending| match circuit.gates[gate] {
            Gate::Empty | Gate::Terminal(_) => {}
            Gate::Variable(ref bodies) => pending.extend(bodies.iter().map(|&(body, _)| body)),
            Gate::Pair(left, right) if circuit.nullable[right] => pending.extend([left, right]),
            Gate::Pair(_, right) => pending.push(right),
        })?;
        Ok(Self { begun: GateSet::new(begun, circuit), followed: GateSet::new(followed, circuit) })
    }
}

/// The sets of gates that can begin where some awaited gates do.
#[derive(Default)]
pub(super) struct Predictions {
    numbers: FxHashMap<Box<[GateId]>, u32>,
    sets: Vec<GateSet>,
}

impl Predictions {
    pub(super) fn number(&mut self, circuit: &Circuit, awaited: &[GateId], budget: &Budget) -> Result<u32, Stop> {
        if let Some(&known) = self.numbers.get(awaited) {
            return Ok(known);
        }
        self.sets.push(GateSet::new(left_corners(circuit, awaited.to_vec(), |_| true, budget)?, circuit));
        self.numbers.insert(awaited.into(), self.sets.len() as u32 - 1);
        Ok(self.sets.len() as u32 - 1)
    }

    pub(super) fn set(&self, number: u32) -> &GateSet {
        &self.sets[number as usize]
    }

    pub(super) fn forget_if_many(&mut self) {
        if self.sets.len() > MOST_PREDICTIONS {
            *self = Self::default();
        }
    }
}

/// The gates that can begin where the `awaited` ones begin, looking only inside those that are `open`.
pub(super) fn left_corners(
    circuit: &Circuit,
    awaited: Vec<GateId>,
    open: impl Fn(GateId) -> bool,
    budget: &Budget,
) -> Result<FxHashSet<GateId>, Stop> {
    closure(awaited, budget, |gate, pending| match circuit.gates[gate] {
        Gate::Variable(ref bodies) if open(gate) => pending.extend(bodies.iter().map(|&(body, _)| body)),
        Gate::Pair(left, right) if circuit.nullable[left] => pending.extend([left, right]),
        Gate::Pair(left, _) => pending.push(left),
        _ => {}
    })
}

fn closure(
    mut pending: Vec<GateId>,
    budget: &Budget,
    mut neighbours: impl FnMut(GateId, &mut Vec<GateId>),
) -> Result<FxHashSet<GateId>, Stop> {
    let mut found = FxHashSet::default();
    while let Some(gate) = pending.pop() {
        budget.tick()?;
        if found.insert(gate) {
            neighbours(gate, &mut pending);
        }
    }
    Ok(found)
}
