//! The verbs on one grammar, each in a file or folder of its own.

use clap::{ArgMatches, Command};
use serde_json::Value;

use crate::asking::{Declaration, Question, Verb};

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
pub mod series;
pub mod unfold;
pub mod witness;
pub mod words;

verbs! {
    parikh::Parikh,
    unfold::Unfold,
    parse::Parse,
    words::Words,
    ambiguous::Ambiguous,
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

/// A verb whose type is not known.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Entry {
    pub declaration: Declaration,
    /// Adds its help and its flags to a command.
    pub add_flags: fn(Command) -> Command,
    pub from_flags: fn(&ArgMatches) -> Result<Box<dyn Verb>, clap::Error>,
    pub from_json: fn(&Value) -> serde_json::Result<Box<dyn Verb>>,
}

impl Entry {
    const fn of<Q: Question + 'static>() -> Self {
        Self {
            declaration: Q::DECLARATION,
            add_flags: Q::augment_args,
            from_flags: |flags| Ok(Box::new(Q::from_arg_matches(flags)?)),
            from_json: |argument| Ok(Box::new(Q::deserialize(argument)?)),
        }
    }

    pub fn named(name: &str) -> Option<&'static Self> {
        VERBS.iter().find(|entry| entry.declaration.name == name)
    }
}
