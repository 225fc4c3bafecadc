//! The searches for a word that tells two grammars apart. Each word is confirmed by parsing it with both as they were given.

use fastrand::Rng;

use super::pair::Pair;
use super::{AcceptedBy, Difference, Findings};
use crate::effort::{MOST_EFFORT_ON_SETS, attempt};
use crate::words::differing::{self, Surplus};
use crate::words::probes::Probes;
use crate::words::shrink::shrink;
use crate::words::tree_sums::TreeSums;
use crate::words::{Atoms, LONGEST_WORD, Parser};
use crate::{Budget, Grammar, Stop, Term};

/// For showing that no shorter word differs: up to about half a second, which a person who has an answer will still wait.
const EFFORT_FOR_SHORTEST: u64 = 700_000;
/// For shrinking a word, and for each search the other way. Most edits only gain or only lose words, so it is mostly in vain.
pub(super) const EFFORT_FOR_MORE: u64 = 300_000;
/// Sums are first taken up to this length, and then to twice as far each time.
const FIRST_SUMMED_LENGTH: usize = 16;
/// Once the sums are known to differ, finding the word takes a few sums for each terminal, and is sure to succeed.
const SUMS_PER_TERMINAL: u64 = 4;
/// If so many words differ only in their counts, one grammar is ambiguous, and sums say nothing of the languages.
const MOST_FALSE_LEADS: usize = 3;

/// Parses with the grammars as they were given.
struct Judge {
    parsers: [Parser; 2],
    counts: bool,
}

impl Judge {
    /// Whether a word of one `side` is a difference.
    fn differs(&mut self, side: usize, word: &[Term], budget: &Budget) -> Result<bool, Stop> {
        match self.counts {
            true => Ok(self.parsers[0].count(word, budget)? != self.parsers[1].count(word, budget)?),
            false => Ok(!self.parsers[1 - side].accepts(word, budget)?),
        }
    }

    fn confirm(&mut self, word: Vec<Term>, budget: &Budget) -> Result<Option<Difference>, Stop> {
        let parses = [self.parsers[0].parse(&word, budget)?, self.parsers[1].parse(&word, budget)?];
        let accepted_by = match parses.each_ref().map(|parse| !parse.trees.is_zero()) {
            [true, false] => AcceptedBy::Left,
            [false, true] => AcceptedBy::Right,
            _ if self.counts && parses[0].trees != parses[1].trees => AcceptedBy::Both,
            _ => return Ok(None),
        };
        Ok(Some(Difference { word, accepted_by, parses, is_shortest: false }))
    }
}

pub(super) struct Search {
    judge: Judge,
    /// Has the trees of the grammars.
    pair: Pair,
    /// Has only their words, and shares the work on what they have in common.
    merged: Pair,
    surpluses: [Surplus; 2],
    probes: [Probes; 2],
    /// The length to take sums up to next, or `None` if they are of no more use.
    to_sum: Option<usize>,
    counts_agree_below: usize,
    false_leads: Vec<usize>,
    differences: Vec<Difference>,
}

impl Search {
    pub(super) fn new(
        [left, right]: [&Grammar; 2],
        atoms: &Atoms,
        pair: &Pair,
        merged: &Pair,
        counts: bool,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let parsers = [Parser::with_atoms(left, atoms, budget)?, Parser::with_atoms(right, atoms, budget)?];
        Ok(Self {
            judge: Judge { parsers, counts },
            pair: pair.clone(),
            merged: merged.clone(),
            surpluses: Default::default(),
            probes: [0, 1].map(|side| merged.probes(side)),
            to_sum: Some(FIRST_SUMMED_LENGTH),
            counts_agree_below: 0,
            false_leads: Vec::new(),
            differences: Vec::new(),
        })
    }

    pub(super) fn has_found(&self) -> bool {
        !self.differences.is_empty()
    }

    /// Stops looking for a word that only this side has, as it is proved to have none.
    pub(super) fn rule_out(&mut self, side: Option<usize>) {
        if let Some(side) = side {
            self.surpluses[side].none_below = usize::MAX;
        }
    }

    /// The length of the word that was found for only this side.
    fn length_of_own(&self, side: usize) -> Option<usize> {
        let kind = [AcceptedBy::Left, AcceptedBy::Right][side];
        self.differences.iter().find(|known| known.accepted_by == kind).map(|known| known.word.len())
    }

    pub(super) fn sides_without_a_word(&self) -> Vec<usize> {
        (0..2).filter(|&side| self.length_of_own(side).is_none()).collect()
    }

    pub(super) fn findings(&self) -> Findings {
        let included_below = self.surpluses.each_ref().map(|surplus| surplus.none_below);
        let mut differences = self.differences.clone();
        for difference in &mut differences {
            difference.is_shortest = match difference.accepted_by {
                AcceptedBy::Left => included_below[0],
                AcceptedBy::Right => included_below[1],
                AcceptedBy::Both => 0,
            } >= difference.word.len();
        }
        differences.sort_by_key(|difference| (difference.word.len(), difference.accepted_by as u8));
        let words_tried = self.probes.iter().map(|probes| probes.words_tried).sum();
        Findings {
            differences,
            included_below,
            counts_agree_below: self.counts_agree_below,
            words_tried,
            ..Findings::default()
        }
    }

    /// Keeps the word if it is a difference, and the shortest of its kind so far. Tells whether it is a difference.
    fn offer(&mut self, word: Vec<Term>, budget: &Budget) -> Result<bool, Stop> {
        let Some(new) = self.judge.confirm(word, budget)? else { return Ok(false) };
        match self.differences.iter_mut().find(|known| known.accepted_by == new.accepted_by) {
            Some(known) if known.word.len() <= new.word.len() => {}
            Some(known) => *known = new,
            None => self.differences.push(new),
        }
        Ok(true)
    }

    /// Compares all words, shortest first.
    pub(super) fn among_all_words(&mut self, effort: u64, budget: &Budget) -> Result<(), Stop> {
        self.list([LONGEST_WORD + 1; 2], effort.min(MOST_EFFORT_ON_SETS), budget)
    }

    fn list(&mut self, below: [usize; 2], effort: u64, budget: &Budget) -> Result<(), Stop> {
        let Self { merged, surpluses, .. } = self;
        let is_open = [0, 1].map(|side| surpluses[side].word.is_none() && surpluses[side].none_below < below[side]);
        let below = [0, 1].map(|side| if is_open[side] { below[side] } else { 0 });
        if is_open.contains(&true) {
            attempt(budget, effort, |budget| {
                differing::search(&merged.grammar, merged.starts, below, surpluses, budget)
            })?;
        }
        for side in (0..2).filter(|&side| is_open[side]) {
            if let Some(word) = self.surpluses[side].word.clone() {
                self.offer(word, budget)?;
            }
        }
        Ok(())
    }

    pub(super) fn among_long_words(&mut self, effort: u64, budget: &Budget) -> Result<(), Stop> {
        // Sums find a shortest word with different counts, which nothing else does.
        if self.judge.counts {
            self.sum(effort, budget)?;
        }
        for side in 0..2 {
            if !self.has_found() {
                self.probe(side, effort / 2, budget)?;
            }
        }
        if !self.judge.counts && !self.has_found() {
            self.sum(effort, budget)?;
        }
        Ok(())
    }

    fn probe(&mut self, side: usize, effort: u64, budget: &Budget) -> Result<(), Stop> {
        if !self.judge.counts && self.surpluses[side].none_below == usize::MAX {
            return Ok(());
        }
        let found = self.probes[side].find(effort, budget, |word, budget| self.judge.differs(side, word, budget))?;
        let Some(mut word) = found else { return Ok(()) };
        self.offer(word.clone(), budget)?;
        attempt(budget, effort.max(EFFORT_FOR_MORE), |budget| {
            shrink(&self.merged.side(side), &mut word, budget, |word| self.judge.differs(side, word, budget))
        })?;
        self.offer(word, budget).map(drop)
    }

    fn sum(&mut self, effort: u64, budget: &Budget) -> Result<(), Stop> {
        while let Some(longest) = self.to_sum {
            let pair = if self.judge.counts { &self.pair } else { &self.merged };
            let Some(taken) = attempt(budget, effort / 2, |budget| {
                let sums = TreeSums::new(&pair.grammar, pair.starts, longest, &mut Rng::with_seed(0), budget)?;
                sums.map(|sums| Ok((sums.differing_lengths(budget)?, sums))).transpose()
            })?
            else {
                return Ok(());
            };
            self.to_sum = (taken.is_some() && longest < LONGEST_WORD).then(|| (2 * longest).min(LONGEST_WORD));
            let Some((lengths, sums)) = taken else { return Ok(()) };
            self.counts_agree_below = lengths.first().map_or(longest + 1, |&first| first);
            let listed =
                if self.judge.counts { 0 } else { self.surpluses[0].none_below.min(self.surpluses[1].none_below) };
            for length in lengths {
                if length >= listed && !self.false_leads.contains(&length) {
                    let steps = effort.saturating_mul(SUMS_PER_TERMINAL * (length as u64 + 1));
                    let word = attempt(budget, steps, |budget| sums.word(length, budget))?;
                    if word.map_or(Ok(false), |word| self.offer(word, budget))? {
                        return Ok(());
                    }
                }
                if !self.false_leads.contains(&length) {
                    self.false_leads.push(length);
                }
                if self.false_leads.len() >= MOST_FALSE_LEADS {
                    self.to_sum = None;
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// Looks for a word that is shorter than all that were found.
    pub(super) fn shorten(&mut self, effort: u64, budget: &Budget) -> Result<(), Stop> {
        let shortest = self.differences.iter().map(|difference| difference.word.len()).min().unwrap_or(0);
        if self.judge.counts {
            self.sum(effort.max(EFFORT_FOR_MORE), budget)?;
        }
        self.list([shortest.min(LONGEST_WORD + 1); 2], effort.clamp(EFFORT_FOR_SHORTEST, MOST_EFFORT_ON_SETS), budget)
    }

    /// Looks for a word of each side that has none yet. Counts no longer matter.
    pub(super) fn look_the_other_way(&mut self, budget: &Budget) -> Result<(), Stop> {
        self.judge.counts = false;
        for side in self.sides_without_a_word() {
            self.probe(side, EFFORT_FOR_MORE, budget)?;
            let mut below = [0; 2];
            below[side] = self.length_of_own(side).unwrap_or(usize::MAX).min(LONGEST_WORD + 1);
            self.list(below, EFFORT_FOR_MORE, budget)?;
        }
        Ok(())
    }
}
