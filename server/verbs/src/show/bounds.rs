//! The least and greatest dimension and index of each variable.

use cfg_lsp_grammar::{Facts, Grammar, Minima, Var};

#[derive(Debug)]
pub struct Least {
    dimension: Minima,
    index: Minima,
}

/// The least and the greatest value of a measure; no greatest if it is unbounded.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct Bounds {
    pub min: u64,
    pub max: Option<u64>,
}

impl Bounds {
    /// `2`, or the two ends with `to` between them.
    pub fn describe(self, to: &str) -> String {
        match self.max {
            Some(max) if max == self.min => max.to_string(),
            Some(max) => format!("{}{to}{max}", self.min),
            None => format!("{}{to}∞", self.min),
        }
    }
}

impl Least {
    pub fn new(grammar: &Grammar) -> Self {
        Self { dimension: Minima::dimension(grammar), index: Minima::index(grammar) }
    }

    /// The bounds on dimension and on index. `None` if the variable is unproductive.
    pub fn bounds(&self, facts: &Facts, var: Var) -> Option<(Bounds, Bounds)> {
        let dimension = Bounds { min: self.dimension.value(var)?, max: facts.max_dimension(var)?.value() };
        Some((dimension, Bounds { min: self.index.value(var)?, max: facts.max_index(var)?.value() }))
    }
}
