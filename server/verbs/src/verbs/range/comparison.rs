//! Claims such as `#'(' <= #')'`, and the words that break them.

use std::collections::BTreeSet;

use cfg_lsp_algebra::counting::Ranges;
use cfg_lsp_grammar::{Budget, Grammar, Stop, Term};
use cfg_lsp_syntax::Source;

use super::expression::{Expression, Misreading, Reader};
use crate::show::{display, speller::Speller};

/// Linear expressions over the counts of terminals, joined by `<`, `<=`, `=`, `>=` or `>`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Comparison {
    sides: Vec<Expression>,
    conditions: Vec<Gap>,
}

/// One side exceeds another by at least so much.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Gap {
    lower: usize,
    upper: usize,
    at_least: i64,
}

/// Proof that a comparison does not hold in every word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// A short word that breaks it. `None` if the one found has over 100,000 terminals.
    pub word: Option<Vec<Term>>,
    /// What the comparison counts, in that word, such as `#'(' = 2, #'n' = 1`. Empty without a word.
    pub counts: String,
}

impl Comparison {
    /// Reads a comparison over the terminals of `grammar`.
    pub fn parse(text: &str, grammar: &Grammar) -> Result<Self, Misreading> {
        Self::read(Reader::new(text, &Speller::new(grammar)))
    }

    /// Like [`Self::parse`], with the other names that the file gives its terminals.
    pub fn parse_in(text: &str, source: &Source) -> Result<Self, Misreading> {
        Self::read(Reader::new(text, &Speller::new(&source.grammar).with_aliases(Some(source))))
    }

    fn read(mut reader: Reader<'_>) -> Result<Self, Misreading> {
        let (mut sides, mut conditions) = (vec![reader.expression()?], Vec::new());
        while conditions.is_empty() || !reader.is_at_end() {
            let (left, right) = (sides.len() - 1, sides.len());
            let rising = |at_least| Gap { lower: left, upper: right, at_least };
            let falling = |at_least| Gap { lower: right, upper: left, at_least };
            let relations: [(&[&str], &[Gap]); 5] = [
                (&["<=", "≤"], &[rising(0)]),
                (&[">=", "≥"], &[falling(0)]),
                (&["<"], &[rising(1)]),
                (&[">"], &[falling(1)]),
                (&["==", "="], &[rising(0), falling(0)]),
            ];
            let found = relations.into_iter().find(|(signs, _)| reader.take(signs));
            conditions.extend(found.ok_or_else(|| reader.expected("`<=`, `<`, `=`, `>=` or `>`"))?.1);
            sides.push(reader.expression()?);
        }
        Ok(Self { sides, conditions })
    }

    /// `None` if it holds in every word of the start, as it does where there is none.
    ///
    /// The grammar must have the terminals of the one that the comparison was read for.
    pub fn refute(&self, grammar: &Grammar, budget: &Budget) -> Result<Option<Counterexample>, Stop> {
        let Some(ranges) = Ranges::new(grammar) else { return Ok(None) };
        for &Gap { lower, upper, at_least } in &self.conditions {
            let (lower, upper) = (&self.sides[lower], &self.sides[upper]);
            let prices = upper.prices(grammar, 1).into_iter().zip(lower.prices(grammar, -1)).map(|(x, y)| x + y);
            let limit = i128::from(at_least + lower.constant - upper.constant);
            let cheapest = ranges.cheapest(prices.collect(), budget)?;
            if cheapest.price().is_none_or(|least| least < limit) {
                let word = cheapest.word_below(limit, budget)?;
                let counts = word.as_ref().map_or(String::new(), |word| self.counts(grammar, word));
                return Ok(Some(Counterexample { word, counts }));
            }
        }
        Ok(None)
    }

    fn counts(&self, grammar: &Grammar, word: &[Term]) -> String {
        let mut seen = BTreeSet::new();
        let named = self.sides.iter().flat_map(|side| side.coefficients.keys()).filter(|&term| seen.insert(term));
        let count = |term: &Term| {
            format!(
                "#{} = {}",
                display::terminal_among_signs(grammar, *term),
                word.iter().filter(|&each| each == term).count()
            )
        };
        let length = self.sides.iter().any(|side| side.length != 0).then(|| format!("length = {}", word.len()));
        named.map(count).chain(length).collect::<Vec<_>>().join(", ")
    }
}
