use std::sync::{LazyLock, OnceLock};

use cfg_lsp_algebra::counting::TreeTotals;
use cfg_lsp_grammar::{Facts, Grammar, Minima, Var};
use cfg_lsp_syntax::{Reading, Source, Span};

use crate::diagnostics::weights::Probabilities;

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
    pub(crate) probabilities: OnceLock<Probabilities>,
}

#[derive(Debug)]
pub(crate) struct Least {
    dimension: Minima,
    index: Minima,
}

/// The least and the greatest value of a measure; no greatest if it is unbounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub(crate) struct Bounds {
    pub(crate) min: u64,
    pub(crate) max: Option<u64>,
}

impl Bounds {
    /// `2`, or the two ends with `to` between them.
    pub(crate) fn describe(self, to: &str) -> String {
        match self.max {
            Some(max) if max == self.min => max.to_string(),
            Some(max) => format!("{}{to}{max}", self.min),
            None => format!("{}{to}∞", self.min),
        }
    }
}

impl Least {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        Self { dimension: Minima::dimension(grammar), index: Minima::index(grammar) }
    }

    /// The bounds on dimension and on index. `None` if the variable is unproductive.
    pub(crate) fn bounds(&self, facts: &Facts, var: Var) -> Option<(Bounds, Bounds)> {
        let dimension = Bounds { min: self.dimension.value(var)?, max: facts.max_dimension(var)?.value() };
        Some((dimension, Bounds { min: self.index.value(var)?, max: facts.max_index(var)?.value() }))
    }
}

impl Analysis {
    pub(crate) fn new(source: Source) -> Self {
        let grammar = source.grammar.clone();
        let facts = LazyLock::new(Box::new(move || Facts::new(&grammar)) as _);
        let (least, lengths, totals, probabilities) = Default::default();
        Self { source, facts, least, lengths, totals, probabilities }
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    pub fn grammar(&self) -> &Grammar {
        &self.source.grammar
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

    /// The line of a span's start, from 1.
    pub(crate) fn line(&self, span: Span) -> usize {
        self.source.rope.byte_to_line(span.start()) + 1
    }
}
