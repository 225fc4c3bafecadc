use cfg_lsp_algebra::solve::probability::{Ending, Termination, unnormalised};
use cfg_lsp_grammar::{Budget, Stop, Var};
use num_rational::BigRational;

use super::Analysis;

/// Steps rather than time, so that the result depends on the text alone.
const SOLVER_STEPS: u64 = 2_000_000_000;

#[derive(Debug)]
pub(crate) struct Probabilities {
    /// The heads whose weights do not sum to one, with their sums.
    pub(crate) unnormalised: Vec<(Var, BigRational)>,
    /// `None` if solving took too long.
    pub(crate) termination: Option<Termination>,
}

impl Analysis {
    pub(crate) fn probabilities(&self, budget: &Budget) -> Result<&Probabilities, Stop> {
        if let Some(known) = self.probabilities.get() {
            return Ok(known);
        }
        let unnormalised = unnormalised(self.grammar(), budget)?;
        let termination = match Termination::new(self.grammar(), &budget.slice(SOLVER_STEPS)) {
            Err(Stop::Steps | Stop::Size) => None,
            outcome => Some(outcome?),
        };
        Ok(self.probabilities.get_or_init(|| Probabilities { unnormalised, termination }))
    }

    /// How a variable of a weighted grammar ends, if that is known without waiting.
    pub(crate) fn ending_at_hand(&self, var: Var) -> Option<&Ending> {
        let solved_at_once = || self.probabilities(&self.budget_at_once()?).ok();
        let known = self.probabilities.get().or_else(|| self.grammar().is_weighted().then(solved_at_once)?)?;
        Some(known.termination.as_ref()?.of(var))
    }
}
