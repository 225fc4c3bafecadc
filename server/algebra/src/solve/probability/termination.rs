//! Whether a random derivation ends, and how large it grows.

use cfg_lsp_grammar::{Budget, Components, Grammar, Production, Stop, Var, derivable};

use super::rounding::{Weights, approximate};
use crate::solve::linear::Row;
use crate::solve::newton::Newton;
use crate::solve::real::{self, Growth, Real, Solved};
use crate::solve::semiring::Semiring;
use crate::solve::system::without_zeros;

/// The dimensions that [`Ending::by_dimension`] lists.
const DIMENSIONS: usize = 4;

/// Why a variable's probability of ending is what it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fate {
    /// It ends with probability one.
    Ends,
    /// It loses probability, but would not with weights that round to the written ones.
    LosesByRounding,
    /// It loses probability to infinite trees through its own weights.
    Loses,
    /// It loses probability because it leads to this variable, which `Loses` or is `Unproductive`.
    Inherits(Var),
    /// It has no tree, whatever the weights.
    Unproductive,
    /// It leads to this variable, perhaps itself, whose weights do not sum to one, so it has no probabilities.
    ///
    /// That may be an EBNF helper, whose choices have no weights.
    Unnormalised(Var),
}

/// How the random derivations from one variable end.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Ending {
    pub fate: Fate,
    /// The probability of a finite tree. Where the fate is `Unnormalised`, the trees' total weight, perhaps infinite.
    pub probability: f64,
    /// The mean number of terminals in the finite trees, perhaps infinite. `None` if there are no probabilities.
    pub expected_length: Option<f64>,
    /// The part of `probability` that is in trees of dimension 0, 1, and so on.
    pub by_dimension: [f64; DIMENSIONS],
}

/// The [`Ending`] of every variable. Weights that sum to one but for rounding are first scaled to do so exactly.
#[derive(Clone, Debug)]
pub struct Termination(Vec<Ending>);

impl Termination {
    pub fn new(grammar: &Grammar, budget: &Budget) -> Result<Self, Stop> {
        let model = Model::new(grammar, budget)?;
        let real = Real::default();
        let probability = |production: Production<'_>| Ok(model.probability(production));
        let is_whole = |head: Var| Ok(model.sums[head.index()].is_some() && model.keeps_all(head));
        let solved = real::least_solution(&real, &model.live, probability, is_whole, budget)?;
        let fates = model.fates(&solved, budget)?;
        let lengths = model.expected_lengths(&solved, &fates, budget)?;
        let mut endings: Vec<Ending> = (fates.into_iter().zip(solved.values).zip(lengths))
            .map(|((fate, probability), expected_length)| Ending {
                fate,
                probability,
                expected_length,
                by_dimension: [0.0; DIMENSIONS],
            })
            .collect();
        let (mut newton, unknowns) = Newton::on_grammar(&real, &model.live, probability, budget)?;
        for dimension in 0..DIMENSIONS {
            if newton.advance(budget)? {
                for (ending, &unknown) in endings.iter_mut().zip(&unknowns) {
                    ending.by_dimension[dimension] = newton.step[unknown];
                }
            }
        }
        Ok(Self(endings))
    }

    pub fn of(&self, var: Var) -> &Ending {
        &self.0[var.index()]
    }
}

struct Model<'g> {
    written: &'g Grammar,
    /// The productions that finite trees of positive weight use.
    live: Grammar,
    components: Components,
    /// Each head's sum of weights, if that is one but for rounding.
    sums: Vec<Option<f64>>,
}

fn is_impossible(production: Production<'_>) -> bool {
    production.weight.is_some_and(|weight| num_traits::Zero::is_zero(&**weight))
}

impl<'g> Model<'g> {
    fn new(written: &'g Grammar, budget: &Budget) -> Result<Self, Stop> {
        let mut sums = Vec::with_capacity(written.variable_count());
        for head in written.variables() {
            let weights = Weights::of(written, head, budget)?;
            sums.push(Some(weights.sum()).filter(|&sum| sum > 0.0 && weights.sum_to_one()));
        }
        let live = without_zeros(written, is_impossible);
        Ok(Self { written, components: Components::of(&live), live, sums })
    }

    fn probability(&self, production: Production<'_>) -> f64 {
        approximate(production) / self.sums[production.head.index()].unwrap_or(1.0)
    }

    fn possible(&self, head: Var) -> impl Iterator<Item = Production<'g>> + use<'g> {
        self.written.productions_of(head).filter(|&production| !is_impossible(production))
    }

    fn keeps_all(&self, head: Var) -> bool {
        self.possible(head).count() == self.live.productions_of(head).len()
    }

    fn fates(&self, solved: &Solved, budget: &Budget) -> Result<Vec<Fate>, Stop> {
        let productive = derivable(self.written, [], |_| true);
        let own_fate = |var: Var| match self.sums[var.index()] {
            _ if !productive[var.index()] => Fate::Unproductive,
            None => Fate::Unnormalised(var),
            Some(_) if !self.live.is_defined(var) => Fate::Loses,
            Some(_) => Fate::Ends,
        };
        let mut fates: Vec<Fate> = self.written.variables().map(own_fate).collect();
        for members in self.components.iter() {
            budget.tick()?;
            if solved.certain[members[0].index()] || !self.live.is_defined(members[0]) {
                continue;
            }
            let children = members.iter().flat_map(|&head| self.possible(head)).flat_map(|p| p.children());
            let handed_up = members.iter().copied().chain(children).map(|var| match fates[var.index()] {
                Fate::Loses | Fate::Unproductive => Fate::Inherits(var),
                fate => fate,
            });
            let severity = |fate: &Fate| match fate {
                Fate::Unnormalised(_) => 0,
                Fate::Inherits(_) => 1,
                _ => 2,
            };
            let shared = handed_up.min_by_key(severity).filter(|fate| severity(fate) < 2);
            let causes = match shared {
                Some(Fate::Unnormalised(_)) => Vec::new(),
                _ => self.causes(members, budget)?,
            };
            let shared = causes.first().map(|&cause| Fate::Inherits(cause)).or(shared);
            for var in members {
                if fates[var.index()] == Fate::Ends {
                    fates[var.index()] = shared.unwrap_or(Fate::LosesByRounding);
                }
            }
            causes.iter().for_each(|cause| fates[cause.index()] = Fate::Loses);
        }
        Ok(fates)
    }

    /// The variables that branch within a component, if it grows even with every weight at its least.
    fn causes(&self, members: &[Var], budget: &Budget) -> Result<Vec<Var>, Stop> {
        let (mut rows, mut branching) = (Vec::new(), Vec::new());
        for &head in members {
            let weights = Weights::of(self.written, head, budget)?;
            let productions = self.written.productions_of(head);
            // A lone production is certain, however its weight was rounded.
            let rounded = if productions.len() > 1 { 1.0 } else { 0.0 };
            let mut row = Row::new();
            for (production, error) in productions.zip(weights.errors) {
                let least = (self.probability(production) - rounded * error).max(0.0);
                let inside = production.children().filter_map(|child| members.binary_search(&child).ok());
                if inside.clone().nth(1).is_some() && least > 0.0 && branching.last() != Some(&head) {
                    branching.push(head);
                }
                inside.for_each(|child| *row.entry(child).or_insert(0.0) += least);
            }
            rows.push(row);
        }
        Ok(if !branching.is_empty() && real::growth(&rows, budget)? == Growth::Grows { branching } else { Vec::new() })
    }

    /// Given that trees are finite, a production is picked in proportion to its share of their probability.
    fn expected_lengths(&self, solved: &Solved, fates: &[Fate], budget: &Budget) -> Result<Vec<Option<f64>>, Stop> {
        let real = Real::default();
        let mut lengths: Vec<Option<f64>> = vec![None; fates.len()];
        for members in self.components.iter() {
            if members
                .iter()
                .any(|v| solved.values[v.index()] == 0.0 || matches!(fates[v.index()], Fate::Unnormalised(_)))
            {
                continue;
            }
            let (mut rows, mut constants) = (vec![Row::new(); members.len()], vec![0.0; members.len()]);
            for ((&head, row), constant) in members.iter().zip(&mut rows).zip(&mut constants) {
                for production in self.live.productions_of(head) {
                    budget.tick()?;
                    let ends: f64 = production.children().map(|child| solved.values[child.index()]).product();
                    let share = self.probability(production) * ends / solved.values[head.index()];
                    let mut length = production.terminals().count() as f64;
                    for child in production.children() {
                        match members.binary_search(&child) {
                            Ok(inside) => *row.entry(inside).or_insert(0.0) += share,
                            Err(_) => length = real.add(&length, &lengths[child.index()].unwrap_or(0.0))?,
                        }
                    }
                    *constant += real.mul(&share, &length)?;
                }
            }
            let found = if rows.iter().all(Row::is_empty) || constants.iter().all(|&constant| constant == 0.0) {
                constants
            } else if solved.critical[members[0].index()] || constants.iter().any(|constant| constant.is_infinite()) {
                vec![f64::INFINITY; members.len()]
            } else {
                real.solve_linear(rows, constants, budget)?
            };
            members.iter().zip(found).for_each(|(var, length)| lengths[var.index()] = Some(length));
        }
        Ok(lengths)
    }
}
