use super::{MAX_DIMENSION, Refusal};
use crate::{Budget, Grammar, Minima, Production, Var};

/// Which variables have a tree of exactly which dimension. The dimensions of one variable can have gaps.
pub(super) struct Levels {
    least: Minima,
    exact: Vec<Vec<bool>>,
}

impl Levels {
    pub(super) fn new(grammar: &Grammar, k: u64, budget: &Budget) -> Result<Self, Refusal> {
        let mut levels = Self { least: Minima::dimension(grammar), exact: Vec::new() };
        for dimension in 0..=k {
            budget.spend(grammar.production_count() as u64)?;
            let level = levels.next_level(grammar, dimension);
            // A tree has subtrees of every lower dimension, so no level above an empty one has a tree.
            if !level.contains(&true) {
                break;
            } else if dimension > MAX_DIMENSION {
                return Err(Refusal::TooDeep);
            }
            levels.exact.push(level);
        }
        Ok(levels)
    }

    fn next_level(&self, grammar: &Grammar, dimension: u64) -> Vec<bool> {
        // For each production, how many children cannot stay below the dimension.
        let too_high: Vec<usize> = grammar
            .productions()
            .map(|p| p.children().filter(|&child| !self.has_below(child, dimension)).count())
            .collect();
        let rises = |production: &Production<'_>| match dimension.checked_sub(1) {
            None => production.children().next().is_none(),
            Some(below) => {
                too_high[production.id.index()] == 0
                    && production.children().filter(|&child| self.has(child, below)).count() >= 2
            }
        };
        let mut level = vec![false; grammar.variable_count()];
        let mut pending: Vec<Var> = grammar.productions().filter(rises).map(|production| production.head).collect();
        while let Some(var) = pending.pop() {
            if !std::mem::replace(&mut level[var.index()], true) {
                let itself = usize::from(!self.has_below(var, dimension));
                pending.extend(
                    grammar.uses_of(var).filter(|user| too_high[user.id.index()] == itself).map(|user| user.head),
                );
            }
        }
        level
    }

    pub(super) fn has(&self, var: Var, dimension: u64) -> bool {
        self.exact.get(dimension as usize).is_some_and(|level| level[var.index()])
    }

    /// Whether the variable has a tree of a dimension less than `dimension`.
    pub(super) fn has_below(&self, var: Var, dimension: u64) -> bool {
        self.least.value(var).is_some_and(|least| least < dimension)
    }

    /// The variable's dimensions up to `most`, rising.
    pub(super) fn dimensions(&self, var: Var, most: u64) -> impl DoubleEndedIterator<Item = u64> + '_ {
        (0..most.saturating_add(1).min(self.exact.len() as u64)).filter(move |&dimension| self.has(var, dimension))
    }
}
