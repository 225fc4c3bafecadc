//! Sparse integer vectors, and the exact kernel of a set of them.

use std::collections::BTreeMap;

use cfg_lsp_grammar::{Budget, Stop};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

/// The nonzero entries, by rising column.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Sparse(pub(super) Vec<(usize, BigInt)>);

impl Sparse {
    /// Adds up entries in any order. The budget is charged by their size, since numbers can have thousands of digits.
    pub(super) fn sum(entries: impl IntoIterator<Item = (usize, BigInt)>, budget: &Budget) -> Result<Self, Stop> {
        let mut sorted = Vec::new();
        for entry in entries {
            budget.spend(1 + entry.1.bits() / 256)?;
            sorted.push(entry);
        }
        sorted.sort_by_key(|entry| entry.0);
        sorted.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            if same {
                kept.1 += &next.1;
            }
            same
        });
        sorted.retain(|entry| !entry.1.is_zero());
        Ok(Self(sorted))
    }

    pub(super) fn get(&self, column: usize) -> Option<&BigInt> {
        self.0.binary_search_by_key(&column, |entry| entry.0).ok().map(|place| &self.0[place].1)
    }

    fn scaled(&self, factor: BigInt) -> impl Iterator<Item = (usize, BigInt)> {
        self.0.iter().map(move |(column, value)| (*column, value * &factor))
    }

    /// The smallest combination with `other` that has 0 in `column`.
    pub(super) fn cleared(&self, column: usize, other: &Self, budget: &Budget) -> Result<Self, Stop> {
        let (Some(own), Some(theirs)) = (self.get(column), other.get(column)) else { return Ok(self.clone()) };
        Self::sum(self.scaled(theirs.clone()).chain(other.scaled(-own)), budget)?.primitive(budget)
    }

    fn primitive(mut self, budget: &Budget) -> Result<Self, Stop> {
        let mut divisor = BigInt::zero();
        for (_, value) in &self.0 {
            if value.magnitude().is_one() {
                return Ok(self);
            }
            budget.spend(value.bits())?;
            // The library's binary algorithm is slow on numbers of very different sizes.
            divisor = if divisor.is_zero() { value.abs() } else { divisor.gcd(&(value % &divisor)) };
        }
        self.0.iter_mut().for_each(|entry| entry.1 /= &divisor);
        Ok(self)
    }
}

/// Independent rows, each filed under its last column.
#[derive(Default)]
pub(super) struct Echelon(BTreeMap<usize, Sparse>);

impl Echelon {
    pub(super) fn insert(&mut self, mut row: Sparse, budget: &Budget) -> Result<(), Stop> {
        while let Some(&(column, _)) = row.0.last() {
            let Some(known) = self.0.get_mut(&column) else {
                self.0.insert(column, row);
                break;
            };
            // Keeping the sparser of the two makes later reductions short.
            if row.0.len() < known.0.len() {
                std::mem::swap(&mut row, known);
            }
            row = row.cleared(column, known, budget)?;
        }
        Ok(())
    }

    /// A basis of the vectors over `columns` that are orthogonal to every row.
    pub(super) fn kernel(self, columns: impl Iterator<Item = usize>, budget: &Budget) -> Result<Vec<Sparse>, Stop> {
        let mut reduced: BTreeMap<usize, Sparse> = BTreeMap::new();
        for (pivot, mut row) in self.0 {
            let others: Vec<usize> = row.0.iter().map(|entry| entry.0).filter(|c| reduced.contains_key(c)).collect();
            for column in others {
                row = row.cleared(column, &reduced[&column], budget)?;
            }
            reduced.insert(pivot, row);
        }
        // For each free column, the rows that hold it: their pivot's column and value, and their value there.
        let mut holders: BTreeMap<usize, Vec<(usize, &BigInt, &BigInt)>> =
            columns.filter(|column| !reduced.contains_key(column)).map(|column| (column, Vec::new())).collect();
        for ((pivot, lead), rest) in reduced.values().filter_map(|row| row.0.split_last()) {
            for (column, value) in rest {
                holders.entry(*column).or_default().push((*pivot, lead, value));
            }
        }
        let solve = |(free, rows): (usize, Vec<(usize, &BigInt, &BigInt)>)| {
            let scale = rows.iter().fold(BigInt::one(), |scale, (_, lead, _)| scale.lcm(lead));
            let bound = rows.iter().map(|&(pivot, lead, value)| (pivot, -value * (&scale / lead)));
            Sparse::sum(bound.chain([(free, scale.clone())]), budget)?.primitive(budget)
        };
        holders.into_iter().map(solve).collect()
    }
}
