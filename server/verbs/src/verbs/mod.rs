//! The verbs on one grammar, each in a file or folder of its own.

use crate::asking::Entry;

/// Exports each verb's options, and lists it in [`VERBS`].
macro_rules! verbs {
    ($($module:ident::$options:ident,)*) => {
        $(pub use $module::$options;)*

        /// Every verb, in the order of `--help` and of the editors' menus.
        pub const VERBS: &[Entry] = &[$(Entry::of::<$options>()),*];
    };
}

pub mod ambiguous;
pub mod analyze;
pub mod compare;
pub mod conflicts;
pub mod convert;
pub mod count;
pub mod eval;
pub mod graph;
pub mod infinite;
pub mod invariants;
pub mod parikh;
pub mod parse;
pub mod presburger;
pub mod railroad;
pub mod range;
pub mod sample;
pub mod series;
pub mod table;
pub mod transform;
pub mod unfold;
pub mod witness;
pub mod words;

verbs! {
    parikh::Parikh,
    unfold::Unfold,
    parse::Parse,
    words::Words,
    sample::Sample,
    ambiguous::Ambiguous,
    compare::Compare,
    transform::Transform,
    conflicts::Conflicts,
    table::Table,
    convert::Convert,
    analyze::Analyze,
    witness::Witness,
    count::Count,
    series::Series,
    presburger::Presburger,
    invariants::Invariants,
    range::Range,
    infinite::Infinite,
    eval::Eval,
    graph::Graph,
    railroad::Railroad,
}

impl Entry {
    pub fn named(name: &str) -> Option<&'static Self> {
        VERBS.iter().find(|entry| entry.declaration.name == name)
    }
}
