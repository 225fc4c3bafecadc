//! Whether a weighted grammar is a probability distribution over finite trees.

use cfg_lsp_algebra::solve::probability::{Ending, Fate, Termination, unnormalised};
use cfg_lsp_grammar::{Budget, Stop, Var};
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::sink::Sink;
use super::{Code, Subject};
use crate::{Analysis, display};

/// A grammar this small is solved along with the other diagnostics. A larger one's follow them.
const MOST_PRODUCTIONS_AT_ONCE: usize = 100;
/// Steps rather than time, so that the result depends on the text alone.
const SOLVER_STEPS: u64 = 2_000_000_000;

#[derive(Debug)]
pub(crate) struct Probabilities {
    unnormalised: Vec<(Var, BigRational)>,
    /// `None` if solving took too long.
    termination: Option<Termination>,
}

impl Probabilities {
    pub(crate) fn ending(&self, var: Var) -> Option<&Ending> {
        Some(self.termination.as_ref()?.of(var))
    }

    pub(super) fn has_findings(&self, analysis: &Analysis) -> bool {
        !self.unnormalised.is_empty()
            || analysis.grammar().heads().any(|head| self.ending(head).is_none_or(|ending| ending.fate == Fate::Loses))
    }
}

pub(super) fn is_small(analysis: &Analysis) -> bool {
    analysis.grammar().production_count() <= MOST_PRODUCTIONS_AT_ONCE
}

pub(super) fn solve<'a>(analysis: &'a Analysis, budget: &Budget) -> Result<&'a Probabilities, Stop> {
    if let Some(known) = analysis.probabilities.get() {
        return Ok(known);
    }
    let unnormalised = unnormalised(analysis.grammar(), budget)?;
    let termination = match Termination::new(analysis.grammar(), &budget.slice(SOLVER_STEPS)) {
        Err(Stop::Steps | Stop::Size) => None,
        outcome => Some(outcome?),
    };
    Ok(analysis.probabilities.get_or_init(|| Probabilities { unnormalised, termination }))
}

/// What is known of a weighted grammar without waiting.
pub(crate) fn at_hand(analysis: &Analysis) -> Option<&Probabilities> {
    match is_small(analysis) && analysis.grammar().is_weighted() {
        true => solve(analysis, &Budget::default()).ok(),
        false => analysis.probabilities.get(),
    }
}

pub(super) fn report(analysis: &Analysis, sink: &mut Sink<'_>) {
    let Some(probabilities) = sink.is_on(Code::Weights).then(|| at_hand(analysis)).flatten() else { return };
    let (source, grammar) = (&analysis.source, analysis.grammar());
    let damaged: rustc_hash::FxHashSet<&Var> = source.damaged.iter().collect();
    for (head, sum) in probabilities.unnormalised.iter().filter(|(head, _)| !damaged.contains(head)) {
        sink.report(Code::Weights, source.definition(*head), |new| {
            let sum = display::probability(sum.to_f64().unwrap_or(f64::INFINITY));
            let missing = grammar.productions_of(*head).any(|production| production.weight.is_none());
            let hint = if missing { " (an alternative with no weight counts as 1)" } else { "" };
            new(format!("the weights of `{}` sum to {sum}, not 1{hint}", grammar.name(*head)))
                .about(Subject::Unnormalised(*head))
        });
    }
    let Some(termination) = &probabilities.termination else {
        let message =
            "the grammar is too large to check that it ends with probability 1; `cfg-lsp eval --semiring real` can";
        return sink.report(Code::Weights, source.definition(grammar.start()), |new| new(message.into()));
    };
    for head in grammar.heads().filter(|&head| termination.of(head).fate == Fate::Loses) {
        sink.report(Code::Weights, source.definition(head), |new| {
            let (name, probability) = (grammar.name(head), display::probability(termination.of(head).probability));
            new(format!("`{name}` ends with probability {probability}; the rest is lost to trees that grow for ever"))
                .about(Subject::Variable(head))
        });
    }
}
