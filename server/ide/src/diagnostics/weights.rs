//! Whether a weighted grammar is a probability distribution over finite trees.

use cfg_lsp_algebra::solve::probability::Fate;
use cfg_lsp_grammar::{Budget, Stop, Var};
use num_traits::ToPrimitive;

use super::config::Config;
use super::{Code, Diagnostic, Subject};
use crate::{Analysis, display};

pub(super) fn is_wanted(analysis: &Analysis, config: &Config) -> bool {
    config.is_on(Code::Weights) && analysis.grammar().is_weighted()
}

pub(super) fn find(analysis: &Analysis, _: &Config, budget: &Budget) -> Result<Vec<Diagnostic>, Stop> {
    let (source, grammar, probabilities) = (&analysis.source, analysis.grammar(), analysis.probabilities(budget)?);
    let at = |head: Var, message: String| Diagnostic::new(Code::Weights, source.definition(head), message);
    let damaged: rustc_hash::FxHashSet<&Var> = source.damaged.iter().collect();
    let mut found = Vec::new();
    for (head, sum) in probabilities.unnormalised.iter().filter(|(head, _)| !damaged.contains(head)) {
        budget.tick()?;
        let sum = display::probability(sum.to_f64().unwrap_or(f64::INFINITY));
        let missing = grammar.productions_of(*head).any(|production| production.weight.is_none());
        let hint = if missing { " (an alternative with no weight counts as 1)" } else { "" };
        let message = format!("the weights of `{}` sum to {sum}, not 1{hint}", grammar.name(*head));
        found.push(at(*head, message).about(Subject::Unnormalised(*head)));
    }
    let Some(termination) = &probabilities.termination else {
        let message =
            "the grammar is too large to check that it ends with probability 1; `cfg-lsp eval --semiring real` can";
        found.push(at(grammar.start(), message.into()));
        return Ok(found);
    };
    for head in grammar.heads().filter(|&head| termination.of(head).fate == Fate::Loses) {
        let (name, probability) = (grammar.name(head), display::probability(termination.of(head).probability));
        let message =
            format!("`{name}` ends with probability {probability}; the rest is lost to trees that grow for ever");
        found.push(at(head, message).about(Subject::Variable(head)));
    }
    Ok(found)
}
