//! Membership in a linear set without quantifiers, as linear conditions.

use cfg_lsp_grammar::{Budget, Stop};

use super::WeightedSet;
use super::history::Trace;
use super::linear::Linear;
use super::linear_sets::{Entry, LinearSets};
use super::periods::PeriodTable;
use super::vector::Vector;

/// A condition on the sum of a vector's counts times their coefficients, less `offset`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    /// Letters with their coefficients, none of them zero.
    pub coefficients: Vec<(usize, i64)>,
    pub offset: i128,
    /// The value is this times a natural number: so 0 asks for an equation, and 1 for an inequality.
    pub step: i128,
}

impl WeightedSet {
    /// The set's vectors are those that meet all conditions of some list, and lack the letters that it leaves out.
    pub fn conditions(&self, budget: &Budget) -> Result<Vec<Vec<Condition>>, Stop> {
        let table = &mut PeriodTable::new(budget);
        let vector = |letters: &Vec<(usize, u64)>| Vector::collect(letters.iter().copied());
        let set = Linear { base: vector(&self.base), periods: table.intern(self.periods.iter().map(vector).collect()) };
        independent_parts(set, table)?.iter().map(|part| describe(part, table)).collect()
    }
}

/// Sets with independent periods whose union is `set`. Each round takes a period from each dependent part.
fn independent_parts(set: Linear, table: &mut PeriodTable<'_>) -> Result<Vec<Linear>, Stop> {
    let mut parts = vec![set];
    loop {
        let (mut smaller, mut split) = (Vec::new(), false);
        for part in &parts {
            match table.overlap(part.periods)? {
                // What lies beyond the corner can also be written on its near side.
                Some(corner) => {
                    smaller.extend(part.slabs(&corner, table)?);
                    split = true;
                }
                None => smaller.push(part.clone()),
            }
        }
        if !split {
            return Ok(parts);
        }
        smaller.sort_by_key(|part| part.base.length());
        let mut union = LinearSets::default();
        for part in smaller {
            if !union.holds(&part, table)? {
                union.absorb(part, Entry { weight: 1, trace: Trace::default() }, table)?;
            }
        }
        parts = union.sorted().into_iter().map(|(part, _)| part).collect();
    }
}

fn describe(set: &Linear, table: &mut PeriodTable<'_>) -> Result<Vec<Condition>, Stop> {
    let (geometry, base) = (table.geometry(set.periods)?, set.base.entries());
    let in_base = |letter| base.binary_search_by_key(&letter, |&(letter, _)| letter).map_or(0, |at| base[at].1);
    let condition = |coefficients: Vec<(usize, i64)>, step| {
        table.budget.spend(1 + geometry.letters.len() as u64 / 4)?;
        let offset = coefficients.iter().map(|&(letter, times)| i128::from(times) * i128::from(in_base(letter))).sum();
        Ok(Condition { coefficients, offset, step })
    };
    let fixed = base.iter().filter(|(letter, _)| geometry.letters.binary_search(letter).is_err());
    let forms = geometry.equations.iter().map(|form| (form, 0)).chain(geometry.coordinates()).map(|(form, step)| {
        (geometry.letters.iter().copied().zip(form.iter().copied()).filter(|&(_, times)| times != 0).collect(), step)
    });
    fixed.map(|&(letter, _)| (vec![(letter, 1)], 0)).chain(forms).map(|(form, step)| condition(form, step)).collect()
}
