//! The greatest dimension and index of each variable's trees, exactly, in one pass over the components.

use crate::{Components, Grammar, Production, ProductionId, Var};

/// The dimension of a tree whose children have these dimensions.
pub(crate) fn dimension_of(children: impl IntoIterator<Item = u64>) -> u64 {
    let mut children = children.into_iter();
    let Some(mut top) = children.next() else { return 0 };
    let mut tied = false;
    for child in children {
        if child >= top {
            (top, tied) = (child, child == top);
        }
    }
    top + u64::from(tied)
}

/// The least index of a tree whose children have these least indices.
pub(crate) fn index_of(children: impl IntoIterator<Item = u64>) -> u64 {
    index_beside(children, 0)
}

/// Deriving the cheapest child first is best, so the j-th dearest runs with j - 1 siblings, and `others`, waiting.
fn index_beside(children: impl IntoIterator<Item = u64>, others: u64) -> u64 {
    let mut children: smallvec::SmallVec<[u64; 8]> = children.into_iter().collect();
    children.sort_unstable_by(|a, b| b.cmp(a));
    children.iter().zip(others..).map(|(child, waiting)| child + waiting).fold(1, u64::max)
}

/// The greatest value of a measure over the trees of a productive variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Maximum {
    /// `production` belongs to the variable's component and brings the value about.
    Exactly { value: u64, production: ProductionId },
    /// `branching` has two children in its head's component, which is the variable's own or one that it reaches.
    Unbounded { branching: ProductionId },
}

impl Maximum {
    /// `None` if unbounded.
    pub fn value(self) -> Option<u64> {
        match self {
            Maximum::Exactly { value, .. } => Some(value),
            Maximum::Unbounded { .. } => None,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Maxima {
    pub(crate) dimension: Maximum,
    pub(crate) index: Maximum,
}

impl Maxima {
    pub(crate) fn unbounded(branching: ProductionId) -> Self {
        Self { dimension: Maximum::Unbounded { branching }, index: Maximum::Unbounded { branching } }
    }
}

/// The maxima of each component of the `usable` productions; `None` for an unproductive variable's.
pub(crate) fn maxima(grammar: &Grammar, components: &Components, usable: &[bool]) -> Vec<Option<Maxima>> {
    let mut known = Vec::with_capacity(components.iter().len());
    for members in components.iter() {
        let productions = members.iter().flat_map(|&var| grammar.productions_of(var)).filter(|p| usable[p.id.index()]);
        known.push(component_maxima(productions, components, &known));
    }
    known
}

fn component_maxima<'g>(
    productions: impl Iterator<Item = Production<'g>>,
    components: &Components,
    lower: &[Option<Maxima>],
) -> Option<Maxima> {
    let mut best: Option<Maxima> = None;
    let mut inherited = None;
    let mut outside: smallvec::SmallVec<[(u64, u64); 8]> = smallvec::SmallVec::new();
    for production in productions {
        let is_inside = |child: Var| components.together(child, production.head);
        let inside = production.children().filter(|&child| is_inside(child)).count() as u64;
        if inside >= 2 {
            return Some(Maxima::unbounded(production.id));
        }
        outside.clear();
        for child in
            production.children().filter(|&child| !is_inside(child)).filter_map(|c| lower[components.number(c)])
        {
            match child.dimension.value().zip(child.index.value()) {
                Some(values) => outside.push(values),
                None => inherited = inherited.or(Some(child)),
            }
        }
        let dimensions = outside.iter().map(|&(dimension, _)| dimension);
        // A recursive production can be used twice over, which ties its greatest outside child with itself.
        let dimension = if inside == 0 { dimension_of(dimensions) } else { dimensions.max().map_or(0, |top| top + 1) };
        let index = index_beside(outside.iter().map(|&(_, index)| index), inside);
        let raise = |so_far: Option<Maximum>, value: u64| match so_far {
            Some(so_far) if so_far.value() >= Some(value) => so_far,
            _ => Maximum::Exactly { value, production: production.id },
        };
        best = Some(Maxima {
            dimension: raise(best.map(|best| best.dimension), dimension),
            index: raise(best.map(|best| best.index), index),
        });
    }
    inherited.or(best)
}
