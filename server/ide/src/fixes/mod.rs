//! Quick fixes for diagnostics.

use crate::Analysis;
use crate::actions::Action;
use crate::diagnostics::Diagnostic;

/// The fixes for the diagnostics at the cursor.
pub(crate) fn actions(_analysis: &Analysis, _diagnostics: &[&Diagnostic]) -> Vec<Action> {
    Vec::new()
}
