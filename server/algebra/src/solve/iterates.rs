//! Newton's iterates over the reals, beside those of plain fixed-point iteration.

use cfg_lsp_grammar::Budget;

use super::real::{Real, Rounds};
use super::semiring::Semiring;
use super::system::without_zeros;
use super::valuation::{Domain, Error, Valuation};

/// The start's value after the same number of steps of each method, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Iterate {
    /// The sum over the trees of at most this dimension.
    pub newton: f64,
    /// The sum over the trees with at most this many levels of variables below the root.
    pub plain: f64,
}

/// The iterates up to step `last`, or as far as floating point can follow Newton's.
pub fn iterates(valuation: &Valuation<'_>, last: u64, budget: &Budget) -> Result<Vec<Iterate>, Error> {
    valuation.check(Domain::Real)?;
    let (real, grammar) =
        (Real::default(), &without_zeros(valuation.grammar, |production| valuation.has_zero(production)));
    let coefficient = valuation.coefficients(&real, budget);
    let coefficients: Vec<f64> = grammar.productions().map(coefficient).collect::<Result<_, _>>()?;
    let mut rounds = Rounds::new(&real, &real, valuation, grammar, budget)?;
    let mut plain = vec![0.0; grammar.variable_count()];
    let mut rows = Vec::new();
    for step in 0..=last {
        if !rounds.advance()? && step > 0 {
            break;
        }
        let mut taller = vec![0.0; plain.len()];
        for (production, &coefficient) in grammar.productions().zip(&coefficients) {
            budget.tick()?;
            let product =
                production.children().try_fold(coefficient, |so_far, c| real.mul(&so_far, &plain[c.index()]))?;
            real.accumulate(&mut taller[production.head.index()], product)?;
        }
        plain = taller;
        let start = grammar.start().index();
        rows.push(Iterate { newton: rounds.values[start], plain: plain[start] });
    }
    Ok(rows)
}
