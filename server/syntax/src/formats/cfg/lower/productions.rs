//! Makes one set of the productions of all parts, and tells each alternative which it is.

use cfg_lsp_grammar::{Builder, ProductionId, Symbol};

use super::numbering::Placed;
use super::precedence::Levels;
use crate::{Alternative, Span};

/// Copies with unrelated fractions would make each sum longer and slower than the last.
const MOST_SUM_BITS: u64 = 1_024;

#[derive(Default)]
pub(super) struct Productions {
    pub(super) spans: Vec<Span>,
    pub(super) alternatives: Vec<Alternative>,
    pub(super) levels: Levels,
    /// The copies that were one too many.
    pub(super) refused: Vec<Span>,
    /// Whether a duplicate with a weight has been seen.
    adds_weights: bool,
    /// For the part at hand: its bodies, and what each production has become and whether it is new.
    bodies: Vec<Symbol>,
    added: Vec<Option<(ProductionId, bool)>>,
}

impl Productions {
    /// `may_repeat` is by head. A helper's productions always may.
    pub(super) fn of(parts: &[Placed<'_>], builder: &mut Builder, may_repeat: &[bool]) -> Self {
        let count = parts.iter().map(|placed| placed.part.productions.len()).sum();
        builder.reserve(count, parts.iter().map(|placed| placed.part.bodies.len()).sum());
        let alternatives = Vec::with_capacity(parts.iter().map(|placed| placed.part.alternatives.len()).sum());
        let mut all = Self { spans: Vec::with_capacity(count), alternatives, ..Self::default() };
        for placed in parts {
            all.add(placed, builder, may_repeat);
            all.map(placed);
        }
        all
    }

    fn add(&mut self, placed: &Placed<'_>, builder: &mut Builder, may_repeat: &[bool]) {
        self.added.clear();
        self.bodies.clear();
        self.bodies.extend(placed.part.bodies.iter().map(|&symbol| placed.symbol(symbol)));
        let mut start = 0;
        for written in &placed.part.productions {
            let body = &self.bodies[std::mem::replace(&mut start, written.end) as usize..written.end as usize];
            let (head, span) = (placed.variable(written.head), placed.span(written.span));
            let added = if may_repeat.get(head.index()) == Some(&false) {
                Some((builder.add_distinct(head, body, written.weight.clone()), true))
            } else if self.adds_weights
                && builder.weight_of(head, body).is_some_and(|sum| sum.denom().bits() > MOST_SUM_BITS)
            {
                None
            } else {
                Some(builder.add(head, body, written.weight.clone()))
            };
            match added {
                Some((_, true)) => self.spans.push(span),
                Some((_, false)) => self.adds_weights |= written.weight.is_some(),
                None => self.refused.push(span),
            }
            self.added.push(added);
        }
    }

    fn map(&mut self, placed: &Placed<'_>) {
        let all_added = &self.added;
        self.alternatives.extend(placed.part.alternatives.iter().map(|alternative| {
            let added = alternative.production.and_then(|id| all_added[id.index()]);
            Alternative {
                span: placed.span(alternative.span),
                weight: added.and(alternative.weight).map(|span| placed.span(span)),
                production: added.map(|(id, _)| id),
                is_duplicate: added.is_some_and(|(_, is_new)| !is_new),
            }
        }));
        self.levels.add(&placed.part.precedence, placed.shift, |id| Some(all_added[id.index()]?.0));
    }
}
