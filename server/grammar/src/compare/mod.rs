//! Whether two grammars have the same words.
//!
//! The question is undecidable. So searches for a word and attempts at a proof take turns, with more effort in each
//! round, until one succeeds or the budget ends.

mod bounded;
mod derivatives;
mod findings;
mod induction;
mod matching;
mod merge;
mod pair;
mod proofs;
mod search;

pub use findings::{AcceptedBy, CountProof, Difference, Findings, Proof};
use proofs::Proofs;
use search::{EFFORT_FOR_MORE, Search};

use crate::effort::{FIRST_EFFORT, GROWTH, fits_in_memory};
use crate::words::{Atoms, Letters};
use crate::{Budget, Grammar, Stop};

/// Proves that two grammars over the same terminals have the same Parikh vectors, or fails to.
pub type SameVectors = fn(&Grammar, &Grammar, &Budget) -> Result<bool, Stop>;

/// What to compare, and how far.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Whether each word must also have as many trees in both.
    pub counts: bool,
    /// Whether to look for a word the other way too, once one is found.
    pub both_ways: bool,
    /// Parikh images are worked out by a crate above this one.
    pub same_vectors: Option<SameVectors>,
}

/// A comparison under way. Its steps and its findings depend on the grammars alone.
pub struct Comparison {
    options: Options,
    /// Both grammars over the same terminals, which share no character.
    plain: [Grammar; 2],
    proofs: Proofs,
    search: Search,
    effort: u64,
}

impl Comparison {
    /// Tokens are matched by name. If either grammar describes characters, both are compared as texts.
    pub fn new(left: &Grammar, right: &Grammar, options: Options, budget: &Budget) -> Result<Self, Stop> {
        let are_texts = left.describes_characters() || right.describes_characters();
        let atoms = Atoms::new(&[left, right], if are_texts { Letters::Characters } else { Letters::Tokens }, budget)?;
        let plain = [atoms.split(left, budget)?, atoms.split(right, budget)?];
        let proofs = Proofs::new(&plain[0], &plain[1], budget)?;
        let search = Search::new([left, right], &atoms, &proofs.pair, &proofs.merged, options.counts, budget)?;
        Ok(Self { options, plain, proofs, search, effort: FIRST_EFFORT })
    }

    /// The left and the right grammar over the terminals that the words found are made of.
    pub fn plain_grammars(&self) -> &[Grammar; 2] {
        &self.plain
    }

    /// Whether a word was found, or all that was asked is proved.
    pub fn is_settled(&self) -> bool {
        self.search.has_found() || self.is_proved()
    }

    fn is_proved(&self) -> bool {
        self.proofs.of_words.is_some() && (!self.options.counts || self.proofs.of_counts.is_some())
    }

    /// Works for one round, a few times as long as the last. What was found before a stop is kept.
    ///
    /// [`Stop::Size`] means that every method has reached its limits.
    pub fn advance(&mut self, budget: &Budget) -> Result<(), Stop> {
        let effort = self.effort;
        self.effort = effort.checked_mul(GROWTH).ok_or(Stop::Size)?;
        if self.proofs.of_words.is_none() && fits_in_memory(effort) {
            self.search.among_all_words(effort, budget)?;
        }
        if !self.search.has_found() && fits_in_memory(effort) {
            self.proofs.attempt(self.options, effort, budget)?;
            self.search.rule_out(self.proofs.subset);
        }
        if !self.is_settled() {
            self.search.among_long_words(effort, budget)?;
        }
        if self.search.has_found() { self.follow_up(effort, budget) } else { Ok(()) }
    }

    /// Once there is a word: looks for a shorter one, and if asked for one the other way.
    fn follow_up(&mut self, effort: u64, budget: &Budget) -> Result<(), Stop> {
        let both_ways = self.options.both_ways && self.proofs.of_words.is_none();
        for side in self.search.sides_without_a_word().into_iter().filter(|_| both_ways) {
            self.proofs.attempt_inclusion(side, EFFORT_FOR_MORE, budget)?;
            self.search.rule_out(self.proofs.subset);
        }
        self.search.shorten(effort, budget)?;
        if both_ways { self.search.look_the_other_way(budget) } else { Ok(()) }
    }

    /// Whether one method proves the words the same within about `effort` steps.
    pub fn is_proved_by(&self, proof: Proof, effort: u64, budget: &Budget) -> Result<bool, Stop> {
        self.proofs.proves(proof, self.options, effort, budget)
    }

    /// Whether about `effort` steps prove that the other grammar has all words of one side: 0 is left, and 1 right.
    pub fn is_subset(&self, side: usize, effort: u64, budget: &Budget) -> Result<bool, Stop> {
        self.proofs.proves_inclusion(side, effort, budget)
    }

    pub fn findings(&self) -> Findings {
        let Proofs { of_words: proof, of_counts: count_proof, subset, .. } = self.proofs;
        Findings { proof, count_proof, subset: subset.filter(|_| proof.is_none()), ..self.search.findings() }
    }
}
