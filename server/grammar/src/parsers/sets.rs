//! FIRST and FOLLOW of all variables at once, over the useful rules.

use super::rules::Rules;
use super::storage::{BitRows, Bits};
use crate::{Budget, Stop};

#[derive(Clone, Debug)]
pub(super) struct Sets {
    first_variable: u32,
    pub(super) first: BitRows,
    follow: BitRows,
}

impl Sets {
    pub(super) fn new(rules: &Rules, budget: &Budget) -> Result<Self, Stop> {
        let first_variable = rules.end + 1;
        let empty = || BitRows::new(rules.symbol_count() - rules.terminal_count(), rules.terminal_count(), budget);
        let (mut first, mut follow, mut inclusions) = (empty()?, empty()?, Vec::new());
        for rule in &rules.all {
            budget.tick()?;
            for &symbol in rules.leading(rule.items.start) {
                match rules.is_variable(symbol) {
                    true => inclusions.push((rule.head - first_variable, symbol - first_variable)),
                    false => first.row_mut(rule.head - first_variable).set(symbol),
                }
            }
        }
        first.close(&inclusions, budget)?;

        inclusions.clear();
        let mut ahead = first.scratch();
        for rule in &rules.all {
            let body = rules.rest(rule.items.start);
            let Some(leftmost) = body.iter().position(|&symbol| rules.is_variable(symbol)) else { continue };
            ahead.fill(0);
            for (dot, &symbol) in body.iter().enumerate().skip(leftmost).rev() {
                budget.spend(first.effort())?;
                if !rules.is_variable(symbol) {
                    ahead.fill(0);
                    ahead.set(symbol);
                    continue;
                }
                follow.row_mut(symbol - first_variable).add(&ahead);
                if rules.rest_is_nullable(rule.items.start + dot as u32 + 1) {
                    inclusions.push((symbol - first_variable, rule.head - first_variable));
                }
                if !rules.is_nullable(symbol) {
                    ahead.fill(0);
                }
                ahead.add(first.row(symbol - first_variable));
            }
        }
        follow.close(&inclusions, budget)?;
        Ok(Self { first_variable, first, follow })
    }

    pub(super) fn first(&self, variable: u32) -> &[u64] {
        self.first.row(variable - self.first_variable)
    }

    pub(super) fn follow(&self, variable: u32) -> &[u64] {
        self.follow.row(variable - self.first_variable)
    }

    pub(super) fn begins_with(&self, symbol: u32, terminal: u32) -> bool {
        if symbol < self.first_variable { symbol == terminal } else { self.first(symbol).has(terminal) }
    }

    pub(super) fn begin_alike(&self, left: u32, right: u32) -> bool {
        match (left.min(right), left.max(right)) {
            (terminal, symbol) if terminal < self.first_variable => self.begins_with(symbol, terminal),
            _ => self.first(left).meets(self.first(right)),
        }
    }

    /// Adds FIRST of each symbol to `set`.
    pub(super) fn add_first(&self, symbols: &[u32], set: &mut [u64]) {
        for &symbol in symbols {
            if symbol < self.first_variable { set.set(symbol) } else { set.add(self.first(symbol)) }
        }
    }
}
