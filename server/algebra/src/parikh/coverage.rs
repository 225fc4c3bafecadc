//! A quick test for products that add nothing. In a dense component that is nearly all of them.

use cfg_lsp_grammar::Stop;
use rustc_hash::FxHashMap;

use super::linear::Linear;
use super::linear_sets::LinearSets;
use super::periods::{PeriodTable, Periods};
use super::vector::Vector;

/// With fewer saturated sets than this, a product is tested soon enough when it leaves the agenda.
const MANY_SETS: usize = 8;

/// For vectors of one node, the periods of a saturated set that holds them. Far fewer vectors come up than products.
#[derive(Clone, Default)]
pub(super) struct Coverage {
    known: FxHashMap<Vector, Periods>,
    /// The last periods that were seen to include others. Products come in runs with the same periods.
    included: Option<(Periods, Periods)>,
}

impl Coverage {
    /// True only if one set holds all of `set`: one of `saturated`, or one that was taken from there to be widened.
    #[inline]
    pub(super) fn holds(
        &mut self,
        set: &Linear,
        saturated: &LinearSets,
        table: &mut PeriodTable<'_>,
    ) -> Result<bool, Stop> {
        if let Some(&periods) = self.known.get(&set.base)
            && (self.included == Some((periods, set.periods)) || table.includes(periods, set.periods)?)
        {
            self.included = Some((periods, set.periods));
            return Ok(true);
        }
        if saturated.len() < MANY_SETS {
            return Ok(false);
        }
        saturated.holders(set, table, PeriodTable::leads, |_, periods, _| {
            self.known.insert(set.base.clone(), periods);
            true
        })
    }
}
