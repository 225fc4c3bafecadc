//! Newton's method on differences, which needs no subtraction.
//!
//! It keeps f(ν) = ν + δ. A round solves Δ = J(ν)·Δ + δ and adds Δ to ν; the next δ is the part of f(ν + Δ) with two
//! or more factors from Δ. Round d, counted from 0, adds exactly the trees of dimension d.

use std::ops::Range;

use cfg_lsp_grammar::{Budget, Components, Grammar, Production, Stop, Var};

use super::linear::Row;
use super::semiring::Semiring;
use super::system::{Polynomial, Role};

pub(crate) struct Newton<'s, S: Semiring> {
    semiring: &'s S,
    equations: Vec<Polynomial<S::Value>>,
    /// Runs of unknowns whose equations use no later run.
    blocks: Vec<Range<usize>>,
    /// ν
    pub(crate) values: Vec<S::Value>,
    /// The last round's Δ.
    pub(crate) step: Vec<S::Value>,
    /// Where the last round began, until δ has been worked out from it.
    previous: Option<Vec<S::Value>>,
    /// δ
    surplus: Vec<S::Value>,
}

impl<'s, S: Semiring> Newton<'s, S> {
    /// Starts from zero.
    pub(crate) fn new(semiring: &'s S, equations: Vec<Polynomial<S::Value>>) -> Self {
        let zeros = vec![semiring.zero(); equations.len()];
        let surplus = equations.iter().map(|equation| equation.constant(semiring)).collect();
        let blocks = std::iter::once(0..equations.len()).collect();
        Self { semiring, equations, blocks, values: zeros.clone(), step: zeros, previous: None, surplus }
    }

    /// The method on a whole grammar at once, whose rounds are the unfoldings; with each variable's unknown.
    pub(crate) fn on_grammar(
        semiring: &'s S,
        grammar: &Grammar,
        coefficient: impl Fn(Production<'_>) -> Result<S::Value, Stop>,
        budget: &Budget,
    ) -> Result<(Self, Vec<usize>), Stop> {
        let components = Components::of(grammar);
        let order: Vec<Var> = components.iter().flatten().copied().collect();
        let mut unknowns = vec![0; order.len()];
        order.iter().enumerate().for_each(|(unknown, var)| unknowns[var.index()] = unknown);
        let role = |var: Var| Role::Unknown(unknowns[var.index()]);
        let equations = order.iter().map(|&head| Polynomial::of(semiring, grammar, head, &coefficient, role, budget));
        let mut newton = Self::new(semiring, equations.collect::<Result<_, _>>()?);
        let block = |members: &[Var]| unknowns[members[0].index()]..unknowns[members[0].index()] + members.len();
        newton.blocks = components.iter().map(block).collect();
        Ok((newton, unknowns))
    }

    /// Does a round, unless the values are the least solution already. Tells whether it did.
    pub(crate) fn advance(&mut self, budget: &Budget) -> Result<bool, Stop> {
        let semiring = self.semiring;
        if let Some(previous) = self.previous.take() {
            for (unknown, equation) in self.equations.iter().enumerate() {
                let remainder = equation.remainder(semiring, [&previous, &self.step, &self.values], budget)?;
                self.surplus[unknown] = semiring.unsaturated(remainder, &self.values[unknown])?;
            }
        }
        if self.surplus.iter().all(|value| semiring.is_zero(value)) {
            return Ok(false);
        }
        self.step.clear();
        for block in self.blocks.clone() {
            let solved = self.solve_block(block.clone(), budget)?;
            for (step, known) in solved.into_iter().zip(&self.values[block]) {
                self.step.push(semiring.unsaturated(step, known)?);
            }
        }
        self.previous = Some(self.values.clone());
        for (value, step) in self.values.iter_mut().zip(&self.step) {
            budget.tick()?;
            semiring.accumulate(value, step.clone())?;
        }
        Ok(true)
    }

    /// Δ for one block, given Δ for those before it.
    fn solve_block(&mut self, block: Range<usize>, budget: &Budget) -> Result<Vec<S::Value>, Stop> {
        let semiring = self.semiring;
        let mut constants = Vec::with_capacity(block.len());
        for unknown in block.clone() {
            let mut constant = std::mem::replace(&mut self.surplus[unknown], semiring.zero());
            if block.start > 0 {
                let moved = |other: usize| other < block.start && !semiring.is_zero(&self.step[other]);
                for (other, slope) in self.equations[unknown].gradient(semiring, &self.values, moved, budget)? {
                    semiring.accumulate(&mut constant, semiring.times(&slope, &self.step[other])?)?;
                }
            }
            constants.push(constant);
        }
        if constants.iter().all(|value| semiring.is_zero(value)) {
            return Ok(constants);
        }
        let mut rows: Vec<Row<S::Value>> = Vec::with_capacity(block.len());
        for equation in &self.equations[block.clone()] {
            let row = equation.gradient(semiring, &self.values, |other| other >= block.start, budget)?;
            rows.push(row.into_iter().map(|(other, slope)| (other - block.start, slope)).collect());
        }
        if rows.iter().all(Row::is_empty) { Ok(constants) } else { semiring.solve_linear(rows, constants, budget) }
    }
}

/// The least solution of one system. It ends if the system is linear or the semiring saturates.
pub(crate) fn solve_system<S: Semiring>(
    semiring: &S,
    equations: Vec<Polynomial<S::Value>>,
    budget: &Budget,
) -> Result<Vec<S::Value>, Stop> {
    let mut newton = Newton::new(semiring, equations);
    while newton.advance(budget)? {}
    Ok(newton.values)
}

/// Gives `solve` each component's variables and equations, bottom up, with the values found below put in.
///
/// `coefficient` values a production apart from its variables.
pub(crate) fn by_components<S: Semiring, E: From<Stop>>(
    semiring: &S,
    grammar: &Grammar,
    coefficient: impl Fn(Production<'_>) -> Result<S::Value, Stop>,
    budget: &Budget,
    mut solve: impl FnMut(&[Var], Vec<Polynomial<S::Value>>) -> Result<Vec<S::Value>, E>,
) -> Result<Vec<S::Value>, E> {
    let mut values = vec![semiring.zero(); grammar.variable_count()];
    for members in Components::of(grammar).iter() {
        let role = |var: Var| members.binary_search(&var).map_or(Role::Known(&values[var.index()]), Role::Unknown);
        let equations = members.iter().map(|&head| Polynomial::of(semiring, grammar, head, &coefficient, role, budget));
        let solved = solve(members, equations.collect::<Result<_, _>>()?)?;
        members.iter().zip(solved).for_each(|(var, value)| values[var.index()] = value);
    }
    Ok(values)
}

/// Every variable's sum over its trees of dimension at most `dimension`.
pub(crate) fn up_to_dimension<S: Semiring>(
    semiring: &S,
    grammar: &Grammar,
    coefficient: impl Fn(Production<'_>) -> Result<S::Value, Stop>,
    dimension: u64,
    budget: &Budget,
) -> Result<Vec<S::Value>, Stop> {
    let (mut newton, unknowns) = Newton::on_grammar(semiring, grammar, coefficient, budget)?;
    for _ in 0..=dimension {
        if !newton.advance(budget)? {
            break;
        }
    }
    Ok(unknowns.into_iter().map(|unknown| newton.values[unknown].clone()).collect())
}

#[cfg(test)]
mod tests {
    use cfg_lsp_testkit::{Shape, random_grammar, show, vector_counts};

    use super::*;

    /// Power series in one letter, cut off after `LENGTHS` terms, with counts that stop at `CAP`.
    struct ByLength;
    const LENGTHS: usize = 5;
    const CAP: u64 = 20;

    impl Semiring for ByLength {
        type Value = [u64; LENGTHS];

        fn zero(&self) -> Self::Value {
            [0; LENGTHS]
        }

        fn one(&self) -> Self::Value {
            of_length(0)
        }

        fn is_zero(&self, value: &Self::Value) -> bool {
            *value == self.zero()
        }

        fn add(&self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value, Stop> {
            Ok(std::array::from_fn(|n| (left[n] + right[n]).min(CAP)))
        }

        fn mul(&self, left: &Self::Value, right: &Self::Value) -> Result<Self::Value, Stop> {
            Ok(std::array::from_fn(|n| (0..=n).map(|i| left[i] * right[n - i]).sum::<u64>().min(CAP)))
        }

        fn star(&self, value: &Self::Value) -> Result<Self::Value, Stop> {
            (0..CAP + LENGTHS as u64).try_fold(self.one(), |sum, _| self.add(&self.one(), &self.mul(value, &sum)?))
        }

        fn unsaturated(&self, increment: Self::Value, known: &Self::Value) -> Result<Self::Value, Stop> {
            Ok(std::array::from_fn(|n| if known[n] == CAP { 0 } else { increment[n] }))
        }
    }

    fn of_length(length: usize) -> [u64; LENGTHS] {
        std::array::from_fn(|n| u64::from(n == length))
    }

    #[test]
    fn counts_by_length_agree_with_brute_force() {
        let mut rng = fastrand::Rng::with_seed(1);
        let budget = Budget::default();
        let letters = |production: Production<'_>| Ok(of_length(production.terminals().count()));
        for _ in 0..300 {
            let grammar = random_grammar(&mut rng, Shape { variables: 5, terminals: 1 });
            for dimension in [None, Some(0), Some(1), Some(2)] {
                let values = match dimension {
                    None => by_components(&ByLength, &grammar, letters, &budget, |_, each| {
                        solve_system(&ByLength, each, &budget)
                    }),
                    Some(dimension) => up_to_dimension(&ByLength, &grammar, letters, dimension, &budget),
                };
                let counts = vector_counts(&grammar, LENGTHS - 1, CAP, dimension);
                let expected = std::array::from_fn(|n| counts.get(&vec![n as u64]).copied().unwrap_or(0));
                assert_eq!(values.unwrap()[0], expected, "{dimension:?}\n{}", show(&grammar));
            }
        }
    }
}
