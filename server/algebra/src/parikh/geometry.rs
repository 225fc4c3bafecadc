//! The cone and the lattice that some periods span. Every sum of the periods lies in both.

use std::cell::OnceCell;

use cfg_lsp_grammar::{Budget, Stop};
use num_integer::Integer;
use smallvec::{SmallVec, smallvec};

use super::sieve::Sieve;
use super::vector::{Entries, Vector};

/// Past this many facets no new ones are made. The cone is then too wide, which only rules out less.
const MOST_FACETS: usize = 96;
/// Keeps a form's value on any vector within 128 bits.
const LARGEST_COEFFICIENT: i128 = 1 << 56;

/// A linear form, by positions in [`Geometry::letters`].
pub(super) type Form = Vec<i64>;

struct Facet {
    form: Form,
    /// The periods on which the form is zero, as bits.
    touched: u128,
}

pub(super) struct Geometry {
    /// The letters that occur in the periods, sorted.
    pub(super) letters: Vec<usize>,
    /// Forms that are zero on every period.
    pub(super) equations: Vec<Form>,
    /// Forms that are negative on no period. For independent periods, the i-th is zero on all but the i-th.
    facets: Vec<Facet>,
    /// The periods, by positions in `letters`.
    periods: Vec<Entries>,
    /// `None` if the periods are linearly independent; else coefficients with which the first few add up to zero.
    pub(super) relation: Option<Vec<i128>>,
    /// For dependent periods, the [`Self::heights`] of each.
    pub(super) period_heights: Vec<Vec<i128>>,
    /// For dependent periods, a basis of the lattice in echelon form, indexed by leading position.
    lattice: Vec<Option<Vec<i128>>>,
    sieve: OnceCell<Sieve>,
}

impl Geometry {
    /// The double description method, a period at a time.
    pub(super) fn new(periods: &[Vector], budget: &Budget) -> Result<Self, Stop> {
        let mut letters: Vec<usize> = periods.iter().flat_map(Vector::entries).map(|(letter, _)| letter).collect();
        letters.sort_unstable();
        letters.dedup();
        let width = letters.len();
        budget.spend(64 + width as u64 * width as u64 / 4)?;
        // The forms take space quadratic in the letters: 400 MB for 4,096, and from 256 on enough to ask about.
        if width > 4096 {
            return Err(Stop::Size);
        } else if width > 256 {
            budget.reserve(24 * width * width)?;
        }
        let equations = (0..width).map(|i| (0..width).map(|j| i64::from(i == j)).collect()).collect();
        let mut geometry = Self {
            letters,
            equations,
            facets: vec![],
            periods: vec![],
            relation: None,
            period_heights: vec![],
            lattice: vec![],
            sieve: OnceCell::new(),
        };
        for period in periods {
            budget.spend((width + geometry.facets.len()) as u64 * period.cost())?;
            let period = geometry.local(period).expect("the letters are those of the periods");
            if !geometry.add_dimension(&period, budget)? {
                if geometry.relation.is_none() {
                    geometry.relation = Some(geometry.relation_with(&period).ok_or(Stop::Size)?);
                }
                geometry.widen(&period, budget)?;
            }
            geometry.periods.push(period);
        }
        if geometry.relation.is_some() {
            budget.spend(geometry.cost() * periods.len() as u64)?;
            geometry.period_heights = periods.iter().map(|period| geometry.heights(period)).collect();
            geometry.lattice = vec![None; width];
            for period in &geometry.periods {
                budget.spend(width as u64 * period.len() as u64)?;
                add_to_lattice(&mut geometry.lattice, dense(period, width).to_vec()).ok_or(Stop::Size)?;
            }
        }
        Ok(geometry)
    }

    /// For independent periods, each one's coefficient in a vector, as a form and its divisor.
    pub(super) fn coordinates(&self) -> impl Iterator<Item = (&Form, i128)> {
        self.facets.iter().zip(&self.periods).map(|(facet, period)| (&facet.form, apply(&facet.form, period)))
    }

    /// Whether the vector is in the cone and the lattice. For independent periods, that makes it a sum of them.
    pub(super) fn admits(&self, vector: &Vector) -> bool {
        let Some(vector) = self.local(vector) else { return false };
        if self.relation.is_some() {
            return self.facets.iter().all(|facet| apply(&facet.form, &vector) >= 0)
                && self.is_on_lattice(&vector).unwrap_or(false);
        }
        self.equations.iter().all(|form| apply(form, &vector) == 0)
            && self.coordinates().all(|(form, unit)| {
                let value = apply(form, &vector);
                value >= 0 && (unit == 1 || value % unit == 0)
            })
    }

    /// The facets' values on a vector that is admitted. It stays in the cone while what is subtracted has lower ones.
    pub(super) fn heights(&self, vector: &Vector) -> Vec<i128> {
        let vector = self.local(vector).unwrap_or_default();
        self.facets.iter().map(|facet| apply(&facet.form, &vector)).collect()
    }

    pub(super) fn sieve(&self) -> &Sieve {
        let forms = self.facets.iter().map(|facet| &facet.form).chain(&self.equations);
        self.sieve.get_or_init(|| Sieve::new(&self.letters, forms))
    }

    /// The steps that one test counts for.
    pub(super) fn cost(&self) -> u64 {
        2 + (self.facets.len() + self.equations.len()) as u64 / 2
    }

    fn is_on_lattice(&self, vector: &Entries) -> Option<bool> {
        let mut rest = dense(vector, self.letters.len());
        for (lead, row) in self.lattice.iter().enumerate() {
            match row {
                _ if rest[lead] == 0 => {}
                Some(row) if rest[lead] % row[lead] == 0 => reduce(&mut rest, row, lead)?,
                _ => return Some(false),
            }
        }
        Some(true)
    }

    fn local(&self, vector: &Vector) -> Option<Entries> {
        let mut entries = vector.entries();
        for (letter, _) in &mut entries {
            if self.letters.get(*letter) != Some(letter) {
                *letter = self.letters.binary_search(letter).ok()?;
            }
        }
        Some(entries)
    }

    /// The bit of the period that is being added; none past the 128th.
    fn next_bit(&self) -> u128 {
        1u128.checked_shl(self.periods.len() as u32).unwrap_or(0)
    }

    /// Turns an equation that the period breaks into a facet, if there is one.
    fn add_dimension(&mut self, period: &Entries, budget: &Budget) -> Result<bool, Stop> {
        let Some(at) = self.equations.iter().position(|form| apply(form, period) != 0) else { return Ok(false) };
        let mut form = self.equations.swap_remove(at);
        if apply(&form, period) < 0 {
            form.iter_mut().for_each(|coefficient| *coefficient = -*coefficient);
        }
        let (unit, bit) = (apply(&form, period), self.next_bit());
        for other in self.equations.iter_mut().chain(self.facets.iter_mut().map(|facet| &mut facet.form)) {
            let value = apply(other, period);
            if value != 0 {
                budget.spend(form.len() as u64)?;
                *other = combine(unit, other, -value, &form).ok_or(Stop::Size)?;
            }
        }
        self.facets.iter_mut().for_each(|facet| facet.touched |= bit);
        self.facets.push(Facet { form, touched: bit.wrapping_sub(1) });
        Ok(true)
    }

    /// How a period depends on the independent ones before it.
    fn relation_with(&self, period: &Entries) -> Option<Vec<i128>> {
        let fractions: Vec<(i128, i128)> = self.coordinates().map(|(form, unit)| (apply(form, period), unit)).collect();
        let scale = fractions.iter().try_fold(1i128, |scale, (value, unit)| {
            let denominator = unit / unit.gcd(value);
            scale.checked_mul(denominator / scale.gcd(&denominator))
        })?;
        fractions.iter().map(|(value, unit)| Some(value.checked_mul(scale)? / unit)).chain([Some(-scale)]).collect()
    }

    /// Replaces the facets that the period is beyond by new ones through it.
    fn widen(&mut self, period: &Entries, budget: &Budget) -> Result<(), Stop> {
        let values: Vec<i128> = self.facets.iter().map(|facet| apply(&facet.form, period)).collect();
        let (bit, mut fresh) = (self.next_bit(), Vec::new());
        if bit != 0 && self.facets.len() <= MOST_FACETS {
            let with_sign = |sign| self.facets.iter().zip(&values).filter(move |(_, value)| value.signum() == sign);
            for (beyond, &deficit) in with_sign(-1) {
                for (within, &slack) in with_sign(1) {
                    budget.spend(1 + self.facets.len() as u64 / 8)?;
                    let shared = beyond.touched & within.touched;
                    let adjacent = self.facets.iter().filter(|facet| facet.touched & shared == shared).count() == 2;
                    if adjacent && let Some(form) = combine(slack, &beyond.form, -deficit, &within.form) {
                        fresh.push(Facet { form, touched: shared | bit });
                    }
                }
            }
        }
        for (facet, value) in std::mem::take(&mut self.facets).into_iter().zip(values) {
            if value >= 0 {
                self.facets.push(Facet { touched: facet.touched | if value == 0 { bit } else { 0 }, ..facet });
            }
        }
        self.facets.append(&mut fresh);
        Ok(())
    }
}

fn apply(form: &[i64], vector: &Entries) -> i128 {
    vector.iter().map(|&(position, count)| i128::from(form[position]) * i128::from(count)).sum()
}

/// `a · first + b · second` in lowest terms; `None` if that is too large.
fn combine(a: i128, first: &[i64], b: i128, second: &[i64]) -> Option<Form> {
    let sum = |(&x, &y): (&i64, &i64)| a.checked_mul(x.into())?.checked_add(b.checked_mul(y.into())?);
    let sums: SmallVec<[i128; 8]> = first.iter().zip(second).map(sum).collect::<Option<_>>()?;
    let divisor = sums.iter().fold(0, |divisor, sum| sum.gcd(&divisor)).max(1);
    sums.iter().map(|sum| sum / divisor).map(|x| (x.abs() <= LARGEST_COEFFICIENT).then_some(x as i64)).collect()
}

fn dense(vector: &Entries, width: usize) -> SmallVec<[i128; 8]> {
    let mut counts = smallvec![0; width];
    vector.iter().for_each(|&(position, count)| counts[position] = count.into());
    counts
}

/// Subtracts `row` as often as its leading entry goes into the vector's.
fn reduce(vector: &mut [i128], row: &[i128], lead: usize) -> Option<()> {
    let times = vector[lead] / row[lead];
    for (entry, step) in vector.iter_mut().zip(row).skip(lead) {
        *entry = entry.checked_sub(step.checked_mul(times)?)?;
    }
    Some(())
}

/// Euclid's algorithm on rows.
fn add_to_lattice(lattice: &mut [Option<Vec<i128>>], mut vector: Vec<i128>) -> Option<()> {
    for (lead, slot) in lattice.iter_mut().enumerate() {
        while vector[lead] != 0 {
            let Some(row) = slot else {
                *slot = Some(vector);
                return Some(());
            };
            reduce(&mut vector, row, lead)?;
            if vector[lead] != 0 {
                std::mem::swap(row, &mut vector);
            }
        }
    }
    Some(())
}
