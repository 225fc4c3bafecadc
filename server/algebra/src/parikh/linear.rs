//! Linear sets, and the ways to split one into disjoint parts.

use cfg_lsp_grammar::Stop;

use super::periods::{PeriodTable, Periods};
use super::vector::Vector;

/// The base plus any sum of the periods. Where trees are counted, each way to write a vector so is one tree.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Linear {
    pub(super) base: Vector,
    pub(super) periods: Periods,
}

/// The most parts that one set is split into. More would fill the agenda by themselves.
const MOST_SLABS: u64 = 1 << 20;

impl Linear {
    pub(super) fn point(base: Vector) -> Self {
        Self { base, periods: Periods::NONE }
    }

    /// The part that takes each period at least as often as `corner` says.
    pub(super) fn beyond(&self, corner: &[u64], table: &PeriodTable<'_>) -> Self {
        let periods = table.vectors(self.periods);
        let base = periods.iter().zip(corner).fold(self.base.clone(), |sum, (period, &n)| sum.plus_times(n, period));
        Self { base, periods: self.periods }
    }

    /// All that is not [`Self::beyond`] the corner, in parts that have each lost a period.
    pub(super) fn slabs(&self, corner: &[u64], table: &mut PeriodTable<'_>) -> Result<Vec<Self>, Stop> {
        if corner.iter().any(|&times| times > MOST_SLABS) {
            return Err(Stop::Size);
        }
        let (mut base, mut slabs) = (self.base.clone(), Vec::new());
        for (index, period) in table.vectors(self.periods).iter().enumerate().filter(|&(index, _)| corner[index] > 0) {
            table.budget.spend(4 * corner.len() as u64)?;
            let periods = table.without(self.periods, index);
            for _ in 0..corner[index] {
                table.budget.spend(base.cost())?;
                slabs.push(Self { base: base.clone(), periods });
                base = base.plus(period);
            }
        }
        Ok(slabs)
    }

    /// All but the base, in parts.
    pub(super) fn without_base(&self, table: &mut PeriodTable<'_>) -> Vec<Self> {
        let periods = table.vectors(self.periods);
        let part =
            |first| Self { base: self.base.plus(&periods[first]), periods: table.intern(periods[first..].to_vec()) };
        (0..periods.len()).map(part).collect()
    }
}
