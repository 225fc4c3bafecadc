//! Diagnostics that can take longer than a keystroke. They follow the others, and their findings are then kept.

use cfg_lsp_grammar::{Budget, Stop};

use super::config::Config;
use super::sink::Sink;
use super::{Diagnostic, claims, conflicts, weights};
use crate::{Analysis, Settings};

/// Its findings must depend on the text and the settings alone, so it bounds its own work by steps.
struct Check {
    is_wanted: fn(&Analysis, &Config) -> bool,
    find: fn(&Analysis, &Config, &Budget) -> Result<Vec<Diagnostic>, Stop>,
}

const WEIGHTS: usize = CHECKS.len() - 1;
/// In the order in which they run: what a user waits for most comes first.
const CHECKS: [Check; 3] = [
    Check { is_wanted: claims::is_wanted, find: claims::find },
    Check { is_wanted: conflicts::is_wanted, find: conflicts::find },
    Check { is_wanted: weights::is_wanted, find: weights::find },
];

/// Runs a check unless it has run. Tells whether it ran now and found something.
fn run(check: usize, analysis: &Analysis, config: &Config, budget: &Budget) -> Result<bool, Stop> {
    if !(CHECKS[check].is_wanted)(analysis, config) || analysis.slow_findings.get(check, &config.settings).is_some() {
        return Ok(false);
    }
    let found = (CHECKS[check].find)(analysis, config, budget)?;
    let has_findings = !found.is_empty();
    analysis.slow_findings.set(check, &config.settings, found);
    Ok(has_findings)
}

pub(super) fn report(analysis: &Analysis, sink: &mut Sink<'_>) {
    for check in 0..CHECKS.len() {
        if let Some(budget) = analysis.budget_at_once() {
            let _ = run(check, analysis, sink.config, &budget);
        }
        analysis
            .slow_findings
            .get(check, &sink.config.settings)
            .into_iter()
            .flatten()
            .for_each(|found| sink.push(found));
    }
}

impl Analysis {
    /// Does the slow part of the diagnostics, and calls `on_findings` each time that there are more of them.
    pub fn check_slowly(
        &self,
        settings: &Settings,
        budget: &Budget,
        mut on_findings: impl FnMut(),
    ) -> Result<(), Stop> {
        let config = Config::of_file(settings, &self.source);
        for check in 0..CHECKS.len() {
            if run(check, self, &config, budget)? {
                on_findings();
            }
        }
        Ok(())
    }

    /// Does the part of [`Self::check_slowly`] that is about weights, and tells whether that may have added any.
    pub fn check_weights(&self, settings: &Settings, budget: &Budget) -> Result<bool, Stop> {
        run(WEIGHTS, self, &Config::of_file(settings, &self.source), budget)
    }
}
