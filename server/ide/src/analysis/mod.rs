mod findings;
mod probabilities;

use std::sync::{LazyLock, OnceLock};

use cfg_lsp_algebra::counting::{Ranges, TreeTotals};
use cfg_lsp_grammar::parsers::Parser;
use cfg_lsp_grammar::{Budget, Facts, Grammar, Minima, Var};
use cfg_lsp_syntax::{Reading, Source, Span};
use cfg_lsp_verbs::show::bounds::{Bounds, Least};
use cfg_lsp_verbs::{Failure, Input, variable_named};

use self::findings::Findings;
use self::probabilities::Probabilities;

/// In a grammar this small, costly work is tried on the keystroke path, so that its findings do not flicker.
const MOST_PRODUCTIONS_AT_ONCE: usize = 100;
/// A few milliseconds' worth.
const MOST_STEPS_AT_ONCE: u64 = 200_000;

/// One state of a file.
#[derive(Debug)]
#[non_exhaustive]
pub enum File {
    Grammar(Box<Analysis>),
    NotAGrammar,
    Unsupported { notation: &'static str, span: Span },
    TooLarge,
}

impl From<Reading> for File {
    fn from(reading: Reading) -> Self {
        match reading {
            Reading::Grammar(source) => File::Grammar(Box::new(Analysis::new(*source))),
            Reading::Unsupported { notation, span } => File::Unsupported { notation, span },
            Reading::TooLarge => File::TooLarge,
            _ => File::NotAGrammar,
        }
    }
}

impl File {
    pub fn analysis(&self) -> Option<&Analysis> {
        match self {
            File::Grammar(analysis) => Some(analysis),
            _ => None,
        }
    }
}

/// A grammar file with its facts. Each kind is worked out on first use.
#[derive(Debug)]
pub struct Analysis {
    pub(crate) source: Source,
    pub(crate) facts: LazyLock<Facts, Box<dyn FnOnce() -> Facts + Send>>,
    least: OnceLock<Least>,
    lengths: OnceLock<Minima>,
    totals: OnceLock<TreeTotals>,
    ranges: OnceLock<Option<Ranges>>,
    pub(crate) classes: OnceLock<Vec<(Parser, bool)>>,
    probabilities: OnceLock<Probabilities>,
    pub(crate) slow_findings: Findings,
}

impl Analysis {
    pub(crate) fn new(source: Source) -> Self {
        let grammar = source.grammar.clone();
        let facts = LazyLock::new(Box::new(move || Facts::new(&grammar)) as _);
        let (least, lengths, totals, ranges, classes, probabilities, slow_findings) = Default::default();
        Self { source, facts, least, lengths, totals, ranges, classes, probabilities, slow_findings }
    }

    /// The same file, with each undefined variable read as a terminal.
    pub fn with_undefined_as_terminals(&self) -> Self {
        Self::new(self.source.with_undefined_as_terminals())
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    pub fn grammar(&self) -> &Grammar {
        &self.source.grammar
    }

    /// The variable that a person named.
    pub fn variable(&self, name: &str) -> Result<Var, Failure> {
        variable_named(&self.source, name)
    }

    /// Calls `work` with the input for one variable, or for the whole file.
    pub fn with_input<T>(&self, focus: Option<Var>, budget: &Budget, work: impl FnOnce(Input<'_>) -> T) -> T {
        Input::of_source(&self.source, focus, budget, work)
    }

    /// The bounds on dimension and on index. `None` if the variable is unproductive.
    pub(crate) fn bounds(&self, var: Var) -> Option<(Bounds, Bounds)> {
        self.least.get_or_init(|| Least::new(self.grammar())).bounds(&self.facts, var)
    }

    pub(crate) fn lengths(&self) -> &Minima {
        self.lengths.get_or_init(|| Minima::length(self.grammar()))
    }

    pub(crate) fn totals(&self) -> &TreeTotals {
        self.totals.get_or_init(|| TreeTotals::new(self.grammar(), &self.facts))
    }

    /// `None` if the start has no word.
    pub(crate) fn ranges(&self) -> Option<&Ranges> {
        self.ranges.get_or_init(|| Ranges::new(self.grammar())).as_ref()
    }

    /// What costly work may use on the keystroke path, if the grammar is small enough to try.
    pub(crate) fn budget_at_once(&self) -> Option<Budget> {
        let is_small = self.grammar().production_count() <= MOST_PRODUCTIONS_AT_ONCE;
        is_small.then(|| Budget::default().cancelled_after(MOST_STEPS_AT_ONCE))
    }

    /// The line of a span's start, from 1.
    pub(crate) fn line(&self, span: Span) -> usize {
        self.source.rope.byte_to_line(span.start()) + 1
    }
}
