//! Normal forms and other rewrites of a grammar.
//!
//! Each keeps the language of the start and the total weight of each of its words. [`apply`] does one [`Step`].
//! The editor's refactors use the parts behind it: each changes a draft, which remembers what became of each rule.

mod choice;
#[doc(hidden)]
pub mod chomsky;
mod draft;
#[doc(hidden)]
pub mod empty;
mod factor;
mod greibach;
#[doc(hidden)]
pub mod inline;
mod left_corner;
#[doc(hidden)]
pub mod left_factor;
#[doc(hidden)]
pub mod left_recursion;
#[doc(hidden)]
pub mod levels;
#[doc(hidden)]
pub mod list;
#[doc(hidden)]
pub mod names;
#[doc(hidden)]
pub mod prune;
mod refusal;
mod size;
mod substitute;
#[doc(hidden)]
pub mod unit;

#[doc(hidden)]
pub use self::choice::Choice;
#[doc(hidden)]
pub use self::draft::{Context, Draft, Fresh, Purpose};
#[doc(hidden)]
pub use self::factor::Factor;
pub use self::refusal::Refusal;
use crate::{Budget, Grammar, Var};

/// The form that a grammar is to take. Where the start derives the empty word, forms that have no empty production
/// keep one, for a start that no body uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// Chomsky normal form: each body is two variables or one terminal.
    Cnf,
    /// Greibach normal form: each body is a terminal and then variables.
    Gnf,
    NoEmpty,
    /// No body is one variable.
    NoUnit,
    /// Some tree of the start uses each production.
    NoUseless,
    NoLeftRecursion,
    /// No two alternatives of a variable start with the same symbol.
    LeftFactored,
    /// Each EBNF construct is a named variable. Every other step does this too.
    NoEbnf,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Transformed {
    /// Terminals and variables keep their numbers, and new variables follow. It has no production if there is no word.
    pub grammar: Grammar,
    /// True if each word is sure to have as many trees as before.
    pub keeps_counts: bool,
    origins: Vec<Var>,
}

impl Transformed {
    #[doc(hidden)]
    pub fn of(draft: &Draft<'_>) -> Result<Self, Refusal> {
        let grammar = draft.named_grammar(&names::choose(draft, names::Habit::Words)?)?;
        let origin = |var| match draft.fresh().get(&var) {
            Some(Fresh { purpose: Purpose::Terminal(_), .. }) => var,
            _ => draft.origin(var),
        };
        Ok(Self { origins: grammar.variables().map(origin).collect(), grammar, keeps_counts: draft.keeps_counts })
    }

    /// The original variable that a new one was split off from, else the variable itself.
    pub fn origin(&self, var: Var) -> Var {
        self.origins.get(var.index()).copied().unwrap_or(var)
    }
}

/// The grammar after one step.
///
/// Productions that derive no word are dropped by all steps but left-factoring and naming constructs. Those that the
/// start does not reach are dropped for the two normal forms, and where the step itself has cut them off.
pub fn apply(grammar: &Grammar, step: Step, budget: &Budget) -> Result<Transformed, Refusal> {
    let base = match step {
        Step::Cnf | Step::Gnf | Step::NoUseless => grammar.reduced(),
        Step::NoEmpty | Step::NoUnit | Step::NoLeftRecursion => grammar.without_unproductive(),
        Step::LeftFactored | Step::NoEbnf => grammar.clone(),
    };
    if !base.is_defined(base.start()) {
        return Ok(Transformed { grammar: base.filtered(|_| false), keeps_counts: true, origins: Vec::new() });
    }
    let mut draft = Draft::new(&base, Context::default(), budget);
    expand_ebnf(&mut draft);
    match step {
        Step::Cnf => chomsky::convert(&mut draft)?,
        Step::Gnf => greibach::convert(&mut draft)?,
        Step::NoEmpty => empty::remove(&mut draft)?,
        Step::NoUnit => unit::remove(&mut draft)?,
        Step::NoLeftRecursion => left_recursion::remove(&mut draft, None)?,
        Step::LeftFactored => base.variables().try_for_each(|head| left_factor::factor(&mut draft, head))?,
        Step::NoUseless | Step::NoEbnf => {}
    }
    Transformed::of(&draft)
}

/// Gives each EBNF construct a rule of its own.
#[doc(hidden)]
pub fn expand_ebnf(draft: &mut Draft<'_>) {
    draft.base().variables().for_each(|var| draft.name_construct(var));
}
