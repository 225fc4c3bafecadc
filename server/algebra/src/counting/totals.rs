//! Whether a variable's series is a polynomial, and how many trees it then has.

use cfg_lsp_grammar::{Facts, Grammar, Var};
use num_bigint::BigUint;
use num_traits::{One, Zero};

/// The number of all trees of a variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Total {
    /// Zero for an unproductive variable.
    Exactly(BigUint),
    /// Finitely many, but more than 10 to the power of [`Total::LIMIT_EXPONENT`].
    Huge,
    Infinite,
}

impl Total {
    /// Totals can be doubly exponential in the grammar, so they are exact only up to this power of 10.
    pub const LIMIT_EXPONENT: u32 = 100;

    /// Whether the variable's series is a polynomial.
    pub fn is_finite(&self) -> bool {
        *self != Total::Infinite
    }
}

/// The [`Total`] of every variable, found in linear time.
#[derive(Clone, Debug)]
pub struct TreeTotals(Vec<Total>);

impl TreeTotals {
    pub fn new(grammar: &Grammar, facts: &Facts) -> Self {
        let limit = BigUint::from(10u8).pow(Total::LIMIT_EXPONENT);
        let mut totals = Self(vec![Total::Infinite; grammar.variable_count()]);
        for members in facts.components().iter().filter(|members| !facts.components().is_recursive(members[0])) {
            totals.0[members[0].index()] = totals.sum_over_productions(grammar, facts, members[0], &limit);
        }
        totals
    }

    pub fn of(&self, var: Var) -> &Total {
        &self.0[var.index()]
    }

    fn sum_over_productions(&self, grammar: &Grammar, facts: &Facts, head: Var, limit: &BigUint) -> Total {
        let mut sum = BigUint::zero();
        let mut product = BigUint::one();
        let mut huge = false;
        for production in grammar.productions_of(head).filter(|&production| facts.is_usable(production)) {
            product.set_one();
            for child in production.children() {
                match self.of(child) {
                    Total::Infinite => return Total::Infinite,
                    Total::Exactly(trees) if product <= *limit => product *= trees,
                    _ => huge = true,
                }
            }
            sum += &product;
        }
        if huge || sum > *limit { Total::Huge } else { Total::Exactly(sum) }
    }
}
