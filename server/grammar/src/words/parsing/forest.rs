//! All trees of a word, with what they share stored once.

use crate::words::circuit::{Circuit, Gate, GateId};
use crate::{Budget, ProductionId, Stop};

/// An item is a gate with a stretch of the word that it derives.
pub(super) type ItemId = u32;

/// One way in which an item is derived: the items of a pair's halves, or those of a body and its production's number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Cause(pub(super) u32, pub(super) u32);

impl Cause {
    pub(super) fn parts(self, gate: &Gate) -> impl Iterator<Item = ItemId> + use<> {
        [self.0, self.1].into_iter().take(if matches!(gate, Gate::Pair(..)) { 2 } else { 1 })
    }

    pub(super) fn production(self, gate: &Gate) -> Option<ProductionId> {
        matches!(gate, Gate::Variable(_)).then(|| ProductionId::from_index(self.1 as usize))
    }

    pub(super) fn with_parts(self, gate: &Gate, mut change: impl FnMut(ItemId) -> ItemId) -> Self {
        Self(change(self.0), if matches!(gate, Gate::Pair(..)) { change(self.1) } else { self.1 })
    }
}

/// Parts come before their wholes, except among the neighbours on one cycle of units. The parts of an item's first
/// cause come before it even there, so following first causes always ends. Terminals and ε have no cause.
#[derive(Clone, Debug, Default)]
pub(super) struct ParseForest {
    /// Each item's gate, and the end of its causes.
    items: Vec<(u32, u32)>,
    causes: Vec<Cause>,
}

impl ParseForest {
    pub(super) fn len(&self) -> usize {
        self.items.len()
    }

    pub(super) fn size(&self) -> usize {
        self.items.len() + self.causes.len()
    }

    pub(super) fn gate(&self, item: ItemId) -> GateId {
        self.items[item as usize].0 as GateId
    }

    pub(super) fn causes(&self, item: ItemId) -> &[Cause] {
        let from = item.checked_sub(1).map_or(0, |previous| self.items[previous as usize].1);
        &self.causes[from as usize..self.items[item as usize].1 as usize]
    }

    pub(super) fn push(&mut self, gate: GateId, causes: impl Iterator<Item = Cause>) -> Result<(), Stop> {
        self.causes.extend(causes);
        // Half the range leaves room for the numbers of the next column.
        let size = i32::try_from(self.size()).map_err(|_| Stop::Size)?;
        self.items.push((gate as u32, size as u32 - self.items.len() as u32));
        Ok(())
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.items.shrink_to_fit();
        self.causes.shrink_to_fit();
    }

    /// Drops all that `roots` do not lead to, and gives the new number of each item that stays.
    pub(super) fn retain(
        &mut self,
        circuit: &Circuit,
        mut roots: Vec<ItemId>,
        budget: &Budget,
    ) -> Result<Vec<ItemId>, Stop> {
        let mut is_kept = vec![false; self.len()];
        roots.retain(|&root| !std::mem::replace(&mut is_kept[root as usize], true));
        while let Some(item) = roots.pop() {
            let (gate, causes) = (&circuit.gates[self.gate(item)], self.causes(item));
            budget.spend(1 + causes.len() as u64 / 16)?;
            for part in causes.iter().flat_map(|cause| cause.parts(gate)) {
                if !std::mem::replace(&mut is_kept[part as usize], true) {
                    roots.push(part);
                }
            }
        }
        let numbers = numbering(&is_kept);
        let (mut from, mut items, mut causes) = (0, 0, 0);
        for (item, is_kept) in is_kept.into_iter().enumerate() {
            let (gate, to) = self.items[item];
            budget.spend(1 + u64::from(to - from) / 16)?;
            if is_kept {
                for place in from..to {
                    let cause = self.causes[place as usize];
                    self.causes[causes] =
                        cause.with_parts(&circuit.gates[gate as usize], |part| numbers[part as usize]);
                    causes += 1;
                }
                self.items[items] = (gate, causes as u32);
                items += 1;
            }
            from = to;
        }
        self.items.truncate(items);
        self.causes.truncate(causes);
        Ok(numbers)
    }
}

/// For each place, how many before it are kept.
pub(super) fn numbering(is_kept: &[bool]) -> Vec<u32> {
    let mut next = 0;
    let number = |&is_kept: &bool| {
        next += u32::from(is_kept);
        next - u32::from(is_kept)
    };
    is_kept.iter().map(number).collect()
}
