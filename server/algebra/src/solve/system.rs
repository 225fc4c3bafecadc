//! Polynomial equations, and the parts of a polynomial that Newton's method needs.

use std::collections::hash_map::Entry;

use cfg_lsp_grammar::{Budget, Grammar, Production, Stop, Var, derivable};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::linear::Row;
use super::semiring::Semiring;

#[derive(Clone, Debug)]
pub(crate) struct Monomial<V> {
    pub(crate) coefficient: V,
    /// Numbers of unknowns, sorted, with repeats.
    pub(crate) factors: SmallVec<[usize; 2]>,
}

/// A sum of monomials, no two with the same factors.
#[derive(Clone, Debug)]
pub(crate) struct Polynomial<V>(pub(crate) Vec<Monomial<V>>);

/// What a variable is to the equations being built.
pub(crate) enum Role<'a, V> {
    Unknown(usize),
    Known(&'a V),
}

impl<V: Clone> Polynomial<V> {
    /// The right side of `head`'s equation. `coefficient` values a production apart from its variables.
    pub(crate) fn of<'a, S: Semiring<Value = V>>(
        semiring: &S,
        grammar: &Grammar,
        head: Var,
        coefficient: &impl Fn(Production<'_>) -> Result<V, Stop>,
        role: impl Fn(Var) -> Role<'a, V>,
        budget: &Budget,
    ) -> Result<Self, Stop>
    where
        V: 'a,
    {
        let mut monomials: Vec<Monomial<V>> = Vec::new();
        let mut places = FxHashMap::default();
        for production in grammar.productions_of(head) {
            budget.tick()?;
            if production.children().any(|child| matches!(role(child), Role::Known(value) if semiring.is_zero(value))) {
                continue;
            }
            let mut monomial = Monomial { coefficient: coefficient(production)?, factors: SmallVec::new() };
            for child in production.children() {
                budget.tick()?;
                match role(child) {
                    Role::Unknown(number) => monomial.factors.push(number),
                    Role::Known(value) => monomial.coefficient = semiring.times(&monomial.coefficient, value)?,
                }
            }
            if semiring.is_zero(&monomial.coefficient) {
                continue;
            }
            monomial.factors.sort_unstable();
            match places.entry(monomial.factors.clone()) {
                Entry::Vacant(place) => {
                    place.insert(monomials.len());
                    monomials.push(monomial);
                }
                Entry::Occupied(place) => {
                    semiring.accumulate(&mut monomials[*place.get()].coefficient, monomial.coefficient)?;
                }
            }
        }
        Ok(Self(monomials))
    }

    /// The value where every unknown is zero.
    pub(crate) fn constant<S: Semiring<Value = V>>(&self, semiring: &S) -> V {
        let constant = self.0.iter().find(|monomial| monomial.factors.is_empty());
        constant.map_or_else(|| semiring.zero(), |monomial| monomial.coefficient.clone())
    }

    pub(crate) fn degree(&self) -> usize {
        self.0.iter().map(|monomial| monomial.factors.len()).max().unwrap_or(0)
    }

    /// The partial derivatives at `point` that are not zero, for the unknowns that are `wanted`.
    pub(crate) fn gradient<S: Semiring<Value = V>>(
        &self,
        semiring: &S,
        point: &[V],
        wanted: impl Fn(usize) -> bool,
        budget: &Budget,
    ) -> Result<Row<V>, Stop> {
        let mut row = Row::new();
        for Monomial { coefficient, factors } in &self.0 {
            budget.tick()?;
            let zeros = factors.iter().filter(|&&factor| semiring.is_zero(&point[factor])).count();
            if zeros > 1 || !factors.iter().any(|&factor| wanted(factor)) {
                continue;
            }
            // The product of the factors after each one; the last has none.
            let mut after: Vec<V> = Vec::new();
            for &factor in factors[1..].iter().rev() {
                budget.tick()?;
                after.push(match after.last() {
                    Some(rest) => semiring.times(rest, &point[factor])?,
                    None => point[factor].clone(),
                });
            }
            let mut before = coefficient.clone();
            for &factor in factors {
                budget.tick()?;
                let rest = after.pop();
                if wanted(factor) {
                    let slope =
                        rest.as_ref().map_or_else(|| Ok(before.clone()), |rest| semiring.times(&before, rest))?;
                    if !semiring.is_zero(&slope) {
                        semiring.accumulate(row.entry(factor).or_insert_with(|| semiring.zero()), slope)?;
                    }
                }
                if rest.is_some() {
                    before = semiring.times(&before, &point[factor])?;
                }
            }
        }
        Ok(row)
    }

    /// The part of the value at `point + step` with two or more factors from `step`. `sum` is `point + step`.
    pub(crate) fn remainder<S: Semiring<Value = V>>(
        &self,
        semiring: &S,
        [point, step, sum]: [&[V]; 3],
        budget: &Budget,
    ) -> Result<V, Stop> {
        let mut total = semiring.zero();
        for Monomial { coefficient, factors } in &self.0 {
            budget.tick()?;
            let mut moving = factors.iter().filter(|&&factor| !semiring.is_zero(&step[factor])).count();
            if moving < 2 {
                continue;
            }
            // The products so far with no, one, and more factors from the step.
            let (mut none, mut one, mut more) = (coefficient.clone(), semiring.zero(), semiring.zero());
            for &factor in factors {
                budget.tick()?;
                moving -= usize::from(!semiring.is_zero(&step[factor]));
                more = semiring.times(&more, &sum[factor])?;
                semiring.accumulate(&mut more, semiring.times(&one, &step[factor])?)?;
                if moving >= 1 {
                    one = semiring.times(&one, &point[factor])?;
                    semiring.accumulate(&mut one, semiring.times(&none, &step[factor])?)?;
                }
                if moving >= 2 {
                    none = semiring.times(&none, &point[factor])?;
                }
            }
            semiring.accumulate(&mut total, more)?;
        }
        Ok(total)
    }
}

/// The productions that occur in some tree made of those that are not `zero`.
///
/// No variable of the result is zero unless it has no production, so its components are those of the equations.
pub(crate) fn without_zeros(grammar: &Grammar, zero: impl Fn(Production<'_>) -> bool) -> Grammar {
    let productive = derivable(grammar, [], |production| !zero(production));
    let keep = |production: Production<'_>| !zero(production) && production.children().all(|c| productive[c.index()]);
    if grammar.productions().all(keep) { grammar.clone() } else { grammar.filtered(keep) }
}
