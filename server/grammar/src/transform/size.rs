//! Keeps a draft within the limits on size, and works out how large a refused one would have been.

use num_bigint::BigUint;

use super::{Choice, Factor, Refusal};
use crate::unfold::{MAX_PRODUCTIONS, MAX_SYMBOLS, Size};
use crate::{Budget, Grammar, Stop, Var};

/// What a sum or product of exact weights counts as: it takes about as long as copying so many symbols.
pub(super) const ARITHMETIC_STEPS: u64 = 64;
/// About a second's work. A refusal is not worth a longer wait, and then goes without its size.
const MOST_STEPS_TO_ESTIMATE: u64 = 200_000_000;

/// A running count of what is being built, which fails past the limits.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub(super) productions: usize,
    pub(super) symbols: usize,
}

impl Tally {
    pub(super) fn add(&mut self, choice: &Choice, budget: &Budget) -> Result<(), Refusal> {
        self.add_tail(choice, choice.body.len(), budget)
    }

    /// Like [`Self::add`], where only the last `copied` symbols took any work.
    pub(super) fn add_tail(&mut self, choice: &Choice, copied: usize, budget: &Budget) -> Result<(), Refusal> {
        budget.spend(if choice.weight == Factor::ONE { 1 } else { ARITHMETIC_STEPS } + copied as u64 / 16)?;
        (self.productions, self.symbols) = (self.productions + 1, self.symbols + choice.body.len());
        if self.productions > MAX_PRODUCTIONS || self.symbols > MAX_SYMBOLS {
            return Err(Refusal::TooLarge(None));
        }
        Ok(())
    }

    pub(super) fn remove(&mut self, choice: &Choice) {
        (self.productions, self.symbols) = (self.productions - 1, self.symbols - choice.body.len());
    }
}

/// How many bodies there would be, and how many symbols in them all, if none coincided.
#[derive(Clone, Debug, Default)]
pub(super) struct Estimate {
    pub(super) productions: BigUint,
    symbols: BigUint,
}

impl Estimate {
    pub(super) fn new(productions: usize, symbols: usize) -> Self {
        Self { productions: productions.into(), symbols: symbols.into() }
    }

    pub(super) fn body(length: usize) -> Self {
        Self::new(1, length)
    }

    pub(super) fn of_rule(grammar: &Grammar, head: Var) -> Self {
        let productions = grammar.productions_of(head);
        Self::new(productions.len(), productions.map(|production| production.body.len()).sum())
    }

    /// Each of these bodies followed by each of the others.
    pub(super) fn then(&self, other: &Self) -> Self {
        let symbols = &self.symbols * &other.productions + &other.symbols * &self.productions;
        Self { productions: &self.productions * &other.productions, symbols }
    }

    pub(super) fn add(&mut self, other: &Self) {
        self.productions += &other.productions;
        self.symbols += &other.symbols;
    }

    pub(super) fn subtract(&mut self, part: &Self) {
        self.productions -= &part.productions;
        self.symbols -= &part.symbols;
    }

    /// What one operation on it counts as.
    pub(super) fn steps(&self) -> u64 {
        ARITHMETIC_STEPS + self.symbols.bits() / 64
    }

    pub(super) fn is_past_limits(&self) -> bool {
        self.productions > MAX_PRODUCTIONS.into() || self.symbols > MAX_SYMBOLS.into()
    }

    pub(super) fn refusal(self) -> Refusal {
        // Rules that the estimate leaves out can be what passed the limit.
        Refusal::TooLarge(
            self.is_past_limits().then_some(Size { productions: self.productions, symbols: self.symbols }),
        )
    }
}

/// Gives a refusal for size its size.
pub(super) fn if_too_large(
    result: Result<(), Refusal>,
    budget: &Budget,
    estimate: impl FnOnce(&Budget) -> Result<Estimate, Stop>,
) -> Result<(), Refusal> {
    if result != Err(Refusal::TooLarge(None)) {
        return result;
    }
    match estimate(&budget.slice(MOST_STEPS_TO_ESTIMATE)) {
        Ok(estimate) => Err(estimate.refusal()),
        Err(Stop::Steps | Stop::Time) => result,
        Err(stop) => Err(stop.into()),
    }
}
