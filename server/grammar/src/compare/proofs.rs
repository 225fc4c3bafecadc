//! The attempts at a proof, cheapest first.

use super::matching::{Classes, namesakes};
use super::merge::{Keeping, merged, representatives};
use super::pair::Pair;
use super::{CountProof, Options, Proof, bounded, derivatives, induction};
use crate::effort::{FIRST_EFFORT, GROWTH, attempt};
use crate::regular::exact_languages;
use crate::transform::{self, Refusal, Step};
use crate::words::glimpse::Glimpses;
use crate::{Budget, Grammar, Stop, Var, unambiguity};

/// Glimpses of so many lengths tell a binary operator from its operand. Each round adds one.
const FEWEST_LENGTHS: usize = 4;
/// Beyond this they cost more than all else, and hardly ever change a guess.
const MOST_LENGTHS: usize = 9;

pub(super) struct Proofs {
    pub(super) pair: Pair,
    /// The same languages, with one variable for those that have the same rules.
    pub(super) merged: Pair,
    namesakes: Vec<[Var; 2]>,
    pub(super) of_words: Option<Proof>,
    /// The side whose words are all words of the other, where no more than that is proved.
    pub(super) subset: Option<usize>,
    pub(super) of_counts: Option<CountProof>,
}

impl Proofs {
    pub(super) fn new(left: &Grammar, right: &Grammar, budget: &Budget) -> Result<Self, Stop> {
        let pair = Pair::join(left, right);
        let (merged, kept) = merged(&pair, budget)?;
        let of_words = match merged.starts[0] == merged.starts[1] {
            true if merged.grammar.production_count() == 0 => Some(Proof::Empty),
            true => Some(Proof::SameRules),
            false => None,
        };
        Ok(Self { namesakes: namesakes(&pair, &kept), pair, merged, of_words, subset: None, of_counts: None })
    }

    pub(super) fn attempt(&mut self, options: Options, effort: u64, budget: &Budget) -> Result<(), Stop> {
        for &proof in Proof::ALL {
            if self.of_words.is_none() && self.proves(proof, options, effort, budget)? {
                self.of_words = Some(proof);
            }
        }
        for side in 0..2 {
            self.attempt_inclusion(side, effort / 2, budget)?;
        }
        if options.counts && self.of_words.is_some() {
            self.of_counts = self.count_proof(effort, budget)?;
        }
        Ok(())
    }

    /// Tries to prove that the other grammar has all words of one `side`, as it does after an edit that only adds.
    pub(super) fn attempt_inclusion(&mut self, side: usize, effort: u64, budget: &Budget) -> Result<(), Stop> {
        if self.of_words.is_none() && self.subset != Some(side) && self.proves_inclusion(side, effort, budget)? {
            match self.subset {
                Some(_) => self.of_words = Some(Proof::MatchedRules),
                None => self.subset = Some(side),
            }
        }
        Ok(())
    }

    pub(super) fn proves_inclusion(&self, side: usize, effort: u64, budget: &Budget) -> Result<bool, Stop> {
        let classes = Classes::guess(&self.merged, &self.namesakes, None);
        let proves = |budget: &Budget| induction::proves(&self.merged, &[side], classes, effort / 4, budget);
        Ok(attempt(budget, effort, proves)? == Some(true))
    }

    /// Tries one method.
    pub(super) fn proves(&self, proof: Proof, options: Options, effort: u64, budget: &Budget) -> Result<bool, Stop> {
        let pair = &self.merged;
        let round = (effort / FIRST_EFFORT).max(1).ilog(GROWTH) as usize;
        let lengths = (FEWEST_LENGTHS + round).min(MOST_LENGTHS);
        let holds = |work: &dyn Fn(&Budget) -> Result<bool, Stop>| Ok(attempt(budget, effort, work)? == Some(true));
        match proof {
            Proof::Empty | Proof::SameRules => Ok(self.of_words == Some(proof)),
            Proof::MatchedRules => {
                let by = |classes: Classes| {
                    holds(&|budget| induction::proves(pair, &[0, 1], classes.clone(), effort / 4, budget))
                };
                if by(Classes::guess(pair, &self.namesakes, None))? {
                    return Ok(true);
                }
                let guesses = attempt(budget, effort, |budget| {
                    Glimpses::with(&pair.grammar, lengths, budget, |glimpses| {
                        Ok([&self.namesakes[..], &[]].map(|namesakes| Classes::guess(pair, namesakes, Some(glimpses))))
                    })
                })?;
                let Some([with_names, without]) = guesses else { return Ok(false) };
                let are_different = with_names.first != without.first;
                Ok(by(with_names)? || (are_different && by(without)?))
            }
            Proof::Automata => holds(&|budget| {
                let languages = exact_languages(&pair.grammar, budget)?;
                Ok(languages.is_some_and(|all| all[pair.starts[0].index()] == all[pair.starts[1].index()]))
            }),
            Proof::Derivatives => holds(&|budget| {
                let [left, right] = [0, 1].map(|side| without_left_recursion(&pair.side(side), budget));
                derivatives::proves(&merged(&Pair::join(&left?, &right?), budget)?.0, lengths, budget)
            }),
            Proof::ParikhImages => holds(&|budget| match options.same_vectors {
                Some(same_vectors) if bounded::keeps_one_order(&pair.grammar, budget)? => {
                    same_vectors(&pair.side(0), &pair.side(1), budget)
                }
                _ => Ok(false),
            }),
        }
    }

    fn count_proof(&self, effort: u64, budget: &Budget) -> Result<Option<CountProof>, Stop> {
        let kept = representatives(&self.pair, Keeping::Counts, budget)?;
        if kept[self.pair.starts[0].index()] == kept[self.pair.starts[1].index()] {
            return Ok(Some(CountProof::SameRules));
        }
        let is_unambiguous =
            |side| Ok(unambiguity::attempt_proofs(&self.pair.side(side), None, effort, budget)?.is_some());
        Ok((is_unambiguous(0)? && is_unambiguous(1)?).then_some(CountProof::BothUnambiguous))
    }
}

fn without_left_recursion(grammar: &Grammar, budget: &Budget) -> Result<Grammar, Stop> {
    budget.spend(grammar.production_count() as u64)?;
    match transform::apply(&grammar.reduced(), Step::NoLeftRecursion, budget) {
        Ok(transformed) => Ok(transformed.grammar),
        Err(Refusal::Stopped(stop)) => Err(stop),
        Err(_) => Err(Stop::Size),
    }
}
