//! The verbs on one grammar. Each is a subcommand of the command line and a command of the language server.
//!
//! A verb is its options: one struct that clap fills from flags and serde from a command's argument.

mod ambiguous;
mod analyze;
mod count;
mod eval;
mod graph;
mod infinite;
mod invariants;
mod parikh;
mod parse;
mod presburger;
mod railroad;
mod report;
mod series;
mod spelling;
mod unfold;
mod witness;
mod words;

use cfg_lsp_grammar::{Budget, Grammar, Term, Var};

pub use ambiguous::Ambiguous;
pub use analyze::Analyze;
pub use count::Count;
pub use eval::Eval;
pub use graph::Graph;
pub use infinite::Infinite;
pub use invariants::Invariants;
pub(crate) use invariants::equations as invariant_equations;
pub use parikh::Parikh;
pub use parse::Parse;
pub use presburger::Presburger;
pub use railroad::Railroad;
pub use report::{Failure, Language, Report};
pub use series::Series;
pub use unfold::Unfold;
pub use witness::Witness;
pub use words::Words;

use crate::{Analysis, display};

/// What a verb works on.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    /// Its start is the variable that was asked about, if one was.
    pub(crate) grammar: &'a Grammar,
    /// The same grammar with the file's own start.
    pub(crate) whole: &'a Grammar,
    /// Whether a variable was asked about, rather than the file.
    pub(crate) focused: bool,
    pub(crate) budget: &'a Budget,
}

impl<'a> Input<'a> {
    /// The whole of `grammar`, from its own start.
    #[cfg(test)]
    pub(crate) fn new(grammar: &'a Grammar, budget: &'a Budget) -> Self {
        Self { grammar, whole: grammar, focused: false, budget }
    }

    fn start_name(&self) -> &'a str {
        self.grammar.name(self.grammar.start())
    }

    /// The terminal that a person named, with or without its quotes.
    fn terminal(&self, name: &str) -> Result<Term, Failure> {
        let grammar = self.grammar;
        grammar.find_terminal(name).or_else(|| grammar.find_terminal(spelling::unquoted(name)?)).ok_or_else(|| {
            let hint = display::suggestion(name, grammar.terminals().map(|term| grammar.terminal_name(term)));
            Failure::Invalid(format!("the grammar has no terminal `{name}`{hint}"))
        })
    }
}

pub trait Verb {
    fn run(&self, input: Input<'_>) -> Result<Report, Failure>;
}

impl Analysis {
    /// The variable that a person named.
    pub fn variable(&self, name: &str) -> Result<Var, Failure> {
        let grammar = self.grammar();
        self.source.find_variable(name).ok_or_else(|| {
            let hint = display::suggestion(name, grammar.heads().map(|head| grammar.name(head)));
            Failure::Invalid(format!("the grammar has no variable `{name}`{hint}"))
        })
    }

    /// Calls `work` with the input for one variable, or for the whole file.
    pub fn with_input<T>(&self, focus: Option<Var>, budget: &Budget, work: impl FnOnce(Input<'_>) -> T) -> T {
        let whole = self.grammar();
        let grammar = &whole.with_start(focus.unwrap_or(whole.start()));
        work(Input { grammar, whole, focused: focus.is_some(), budget })
    }
}
