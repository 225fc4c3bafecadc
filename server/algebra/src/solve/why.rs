//! Why-provenance: the sets of terminals that trees have.

use std::collections::VecDeque;

use cfg_lsp_grammar::{Budget, Stop, Term};
use num_rational::BigRational;
use num_traits::Zero;
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::semiring::Semiring;
use super::system::Polynomial;
use super::valuation::FromNumber;

/// A product joins every pair of sets, so more would be out of reach as well as unreadable.
const MOST_SETS: usize = 100_000;

/// A set of terminals as bits: the words that are not zero, each with its place, in order.
type Witness = SmallVec<[(usize, u64); 1]>;
type Witnesses = FxHashSet<Witness>;

pub(super) struct Why<'b>(pub(super) &'b Budget);

pub(super) fn terminals(witness: &Witness) -> Vec<Term> {
    let of_word = |&(place, word): &(usize, u64)| {
        (0..64).filter(move |bit| word >> bit & 1 == 1).map(move |bit| Term::from_index(place * 64 + bit))
    };
    witness.iter().flat_map(of_word).collect()
}

fn union(left: &Witness, right: &Witness) -> Witness {
    let mut all = Witness::from_slice(left);
    for &(place, word) in right {
        match all.binary_search_by_key(&place, |&(known, _)| known) {
            Ok(at) => all[at].1 |= word,
            Err(at) => all.insert(at, (place, word)),
        }
    }
    all
}

fn check_size(sets: &Witnesses) -> Result<(), Stop> {
    if sets.len() > MOST_SETS { Err(Stop::Size) } else { Ok(()) }
}

impl Why<'_> {
    /// Semi-naive iteration, which forms each combination of sets about once. Newton's method would form it often.
    pub(super) fn solve_system(&self, equations: &[Polynomial<Witnesses>]) -> Result<Vec<Witnesses>, Stop> {
        let mut uses = vec![Vec::new(); equations.len()];
        for (head, equation) in equations.iter().enumerate() {
            for monomial in &equation.0 {
                for (place, &factor) in monomial.factors.iter().enumerate() {
                    // Multiplication commutes, so one of equal factors stands for all.
                    if place == 0 || monomial.factors[place - 1] != factor {
                        uses[factor].push((head, monomial, place));
                    }
                }
            }
        }
        let mut values = vec![self.zero(); equations.len()];
        let mut fresh: Vec<Witnesses> = equations.iter().map(|equation| equation.constant(self)).collect();
        let mut pending: VecDeque<usize> = (0..fresh.len()).filter(|&unknown| !fresh[unknown].is_empty()).collect();
        while let Some(unknown) = pending.pop_front() {
            let step = std::mem::take(&mut fresh[unknown]);
            self.accumulate(&mut values[unknown], step.clone())?;
            for &(head, monomial, place) in &uses[unknown] {
                let mut product = self.mul(&monomial.coefficient, &step)?;
                for (_, &factor) in monomial.factors.iter().enumerate().filter(|&(other, _)| other != place) {
                    product = self.mul(&product, &values[factor])?;
                }
                let news = self.unsaturated(product, &values[head])?;
                if fresh[head].is_empty() && !news.is_empty() {
                    pending.push_back(head);
                }
                self.accumulate(&mut fresh[head], news)?;
            }
        }
        Ok(values)
    }
}

impl Semiring for Why<'_> {
    type Value = Witnesses;

    fn zero(&self) -> Witnesses {
        Witnesses::default()
    }

    fn one(&self) -> Witnesses {
        Witnesses::from_iter([Witness::new()])
    }

    fn is_zero(&self, value: &Witnesses) -> bool {
        value.is_empty()
    }

    fn add(&self, left: &Witnesses, right: &Witnesses) -> Result<Witnesses, Stop> {
        let mut sum = left.clone();
        self.accumulate(&mut sum, right.clone())?;
        Ok(sum)
    }

    fn accumulate(&self, total: &mut Witnesses, more: Witnesses) -> Result<(), Stop> {
        self.0.spend(more.len() as u64)?;
        total.extend(more);
        check_size(total)
    }

    fn mul(&self, left: &Witnesses, right: &Witnesses) -> Result<Witnesses, Stop> {
        self.0.tick()?;
        let mut product = self.zero();
        for first in left {
            for second in right {
                self.0.spend(1 + (first.len() + second.len()) as u64 / 16)?;
                product.insert(union(first, second));
            }
            check_size(&product)?;
        }
        Ok(product)
    }

    fn star(&self, value: &Witnesses) -> Result<Witnesses, Stop> {
        let mut closure = self.one();
        for witness in value {
            if !closure.contains(witness) {
                let with_it = self.mul(&closure, &Witnesses::from_iter([witness.clone()]))?;
                self.accumulate(&mut closure, with_it)?;
            }
        }
        Ok(closure)
    }

    fn unsaturated(&self, mut increment: Witnesses, known: &Witnesses) -> Result<Witnesses, Stop> {
        increment.retain(|witness| !known.contains(witness));
        Ok(increment)
    }
}

impl FromNumber for Why<'_> {
    fn finite(&self, number: &BigRational) -> Result<Witnesses, Stop> {
        Ok(if number.is_zero() { self.zero() } else { self.one() })
    }

    fn unvalued(&self, term: Term) -> Result<Option<Witnesses>, Stop> {
        Ok(Some(Witnesses::from_iter([smallvec![(term.index() / 64, 1 << (term.index() % 64))]])))
    }
}
