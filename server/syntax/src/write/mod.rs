//! Writes a grammar as a `.cfg` file, or for another tool.

mod convert;

use cfg_lsp_grammar::{Budget, Grammar, Stop, Var};

pub use self::convert::{Converted, Target, convert};
use crate::formats::cfg;
pub use crate::formats::writing::Unwritable;
use crate::formats::writing::rule_order;

/// The same language, with only terminals that are one symbol each in a `.cfg` file. Variables keep their numbers.
#[doc(hidden)]
pub fn fit_for_cfg(grammar: &Grammar, budget: &Budget) -> Result<Grammar, Stop> {
    cfg::write::fit(grammar, budget)
}

/// The rules in NLTK's notation, with classes of characters as a `.cfg` file has them. The start's is first, and each
/// other follows that of its `origin`.
#[doc(hidden)]
pub fn cfg(
    grammar: &Grammar,
    origin: impl Fn(Var) -> Var,
    has_fractions: bool,
    budget: &Budget,
) -> Result<String, Unwritable> {
    cfg::write::text(grammar, &rule_order(grammar, origin), has_fractions, budget)
}

/// Whether a literal can stand between quotes in a `.cfg` file.
#[doc(hidden)]
pub fn is_quotable(literal: &str) -> bool {
    !literal.contains(cfg::write::is_unquotable)
}
