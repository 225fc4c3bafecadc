//! A quick test that the difference of two vectors is outside a cone.
//!
//! The bases along the rim of a dense image seldom lead to one another, and the cone alone shows that for nearly all.

use super::vector::Vector;

/// As many 16-bit numbers as two vector registers hold.
const FORMS: usize = 16;

/// Some linear forms that are negative on no period.
#[derive(Default)]
pub(super) struct Sieve {
    /// For each letter, sorted, its coefficient in each form.
    columns: Vec<(usize, [i16; FORMS])>,
}

/// The forms' values on a vector, cut off at the ends of 16 bits. Adding a period lowers none.
#[derive(Clone, Copy)]
pub(super) struct Heights([i16; FORMS]);

impl Heights {
    /// What to assume of a vector that is too long to measure: it may be above or below any other.
    pub(super) const LOWEST: Self = Self([i16::MIN; FORMS]);
    pub(super) const HIGHEST: Self = Self([i16::MAX; FORMS]);

    #[inline]
    pub(super) fn is_nowhere_above(&self, other: &Self) -> bool {
        // Without an early exit this compiles to a few vector instructions.
        self.0.iter().zip(&other.0).fold(true, |all, (own, other)| all & (own <= other))
    }
}

impl Sieve {
    /// Takes the first forms whose coefficients are small. Each has one for each of the `letters`.
    pub(super) fn new<'a>(letters: &[usize], forms: impl Iterator<Item = &'a Vec<i64>>) -> Self {
        let mut columns: Vec<_> = letters.iter().map(|&letter| (letter, [0; FORMS])).collect();
        let small = forms.filter(|form| form.iter().all(|&coefficient| i16::try_from(coefficient).is_ok()));
        for (row, form) in small.take(FORMS).enumerate() {
            columns.iter_mut().zip(form).for_each(|((_, column), &coefficient)| column[row] = coefficient as i16);
        }
        Self { columns }
    }

    pub(super) fn heights(&self, vector: &Vector) -> Option<Heights> {
        // This also keeps the sums within 32 bits.
        i16::try_from(vector.length()).ok()?;
        let mut sums = [0i32; FORMS];
        vector.for_each_entry(|letter, count| {
            if let Ok(at) = self.columns.binary_search_by_key(&letter, |column| column.0) {
                let terms = self.columns[at].1.map(|coefficient| i32::from(coefficient) * i32::from(count as i16));
                sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
            }
        });
        Some(Heights(sums.map(|sum| sum.clamp(i16::MIN.into(), i16::MAX.into()) as i16)))
    }
}
