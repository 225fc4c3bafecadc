//! Words for the refusals of transformations and writers.

use cfg_lsp_grammar::transform::Refusal;
use cfg_lsp_grammar::unfold::{MAX_PRODUCTIONS, MAX_SYMBOLS};
use cfg_lsp_syntax::MAX_FILE_BYTES;
use cfg_lsp_syntax::write::Unwritable;
use num_bigint::BigUint;

use super::Failure;
use crate::show::display::thousands;

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        let limit = format!("{} productions and {} symbols", thousands(MAX_PRODUCTIONS), thousands(MAX_SYMBOLS));
        match refusal {
            Refusal::Stopped(stop) => stop.into(),
            Refusal::TooLarge(Some(size)) => Self::Limit(format!(
                "the rewritten rules would grow to {} productions and {} symbols, and the limit is {limit}",
                large(&size.productions),
                large(&size.symbols)
            )),
            Refusal::TooLarge(None) => Self::Limit(format!("the rewritten rules would be past the limit of {limit}")),
            Refusal::LongWeight => Self::Limit(refusal.to_string()),
            _ => Self::Invalid(refusal.to_string()),
        }
    }
}

impl From<Unwritable> for Failure {
    fn from(unwritable: Unwritable) -> Self {
        match unwritable {
            Unwritable::Refused(refusal) => refusal.into(),
            Unwritable::TooLong(bytes) => Self::Limit(format!(
                "the grammar would be {} MB of text, past the limit of {} MB",
                thousands(bytes >> 20),
                MAX_FILE_BYTES >> 20
            )),
            _ => Self::Invalid(unwritable.to_string()),
        }
    }
}

/// A size in full, or its power of ten.
pub(crate) fn large(number: &BigUint) -> String {
    if number.bits() <= 64 {
        thousands(number)
    } else {
        format!("more than 10^{}", ((number.bits() - 1) as f64 * 2f64.log10()) as u64)
    }
}
