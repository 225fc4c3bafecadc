//! Whether some word has two trees: proofs that none has, and searches for one that has.
//!
//! The question is undecidable, so the methods take turns, with more effort in each round. Terminals are taken to be
//! different from one another: split classes of characters into [`crate::words::Atoms`] first.

mod brackets;
mod conflicts;
mod long_words;
mod supersets;

use long_words::LongWords;

use crate::effort::{FIRST_EFFORT, GROWTH, MOST_EFFORT_ON_SETS, attempt, fits_in_memory};
use crate::parsers::{Parser, is_in_class};
use crate::words::{Ambiguity, LONGEST_WORD, shortest_ambiguous_word};
use crate::{Budget, Builder, Grammar, Stop, Symbol, Term};

/// For showing that no shorter word has two trees, once a long one is known: up to a second.
const EFFORT_FOR_SHORTEST: u64 = 4_000_000;
/// Telling `( ( x ) )` from `( x )` takes two depths of brackets. Each more multiplies the size of the automata.
const DEEPEST_MARK: usize = 2;

/// How a grammar was shown to be unambiguous.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proof {
    /// It has no word.
    Empty,
    /// It has no LR(1) conflict.
    Lr1,
    /// With every body reversed it has none.
    MirroredLr1,
    /// Regular supersets show that no two bodies share a word, and that no body divides a word in two ways.
    RegularSupersets,
    /// No Parikh vector has two trees.
    ParikhImage,
    /// At each conflict of its LALR(1) parser, later input rules out all actions but one.
    Lookahead,
}

impl Proof {
    /// In the order in which they are tried.
    pub const ALL: &[Self] =
        &[Self::Empty, Self::Lr1, Self::MirroredLr1, Self::RegularSupersets, Self::ParikhImage, Self::Lookahead];

    /// Its name for programs.
    pub fn key(self) -> &'static str {
        match self {
            Self::Empty => "empty",
            Self::Lr1 => "lr1",
            Self::MirroredLr1 => "mirrored-lr1",
            Self::RegularSupersets => "regular-supersets",
            Self::ParikhImage => "parikh-image",
            Self::Lookahead => "lookahead",
        }
    }

    /// What follows "the grammar is unambiguous:".
    pub fn reason(self) -> &'static str {
        match self {
            Self::Empty => "it derives no word",
            Self::Lr1 => "it has no LR(1) conflict",
            Self::MirroredLr1 => "read from right to left, it has no LR(1) conflict",
            Self::RegularSupersets => {
                "regular supersets show that no two alternatives share a word, and that none divides one in two ways"
            }
            Self::ParikhImage => "no count in its Parikh image reaches 2",
            Self::Lookahead => "at each conflict of its LALR(1) parser, later input rules out all actions but one",
        }
    }

    /// Whether this method proves the grammar unambiguous within about `effort` steps.
    pub fn holds(
        self,
        grammar: &Grammar,
        by_image: Option<OneTreePerVector>,
        effort: u64,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let grammar = &grammar.reduced();
        let outcome = attempt(budget, effort, |budget| match self {
            Self::Empty => Ok(grammar.production_count() == 0),
            Self::Lr1 => is_in_class(grammar, Parser::Lr1, budget),
            Self::MirroredLr1 => is_in_class(&mirrored(grammar), Parser::Lr1, budget),
            Self::RegularSupersets => by_supersets(grammar, budget),
            Self::ParikhImage => by_image.map_or(Ok(false), |proves| proves(grammar, budget)),
            Self::Lookahead => conflicts::are_all_decided_later(grammar, effort, budget),
        });
        Ok(outcome? == Some(true))
    }
}

/// Proves that no Parikh vector has two trees, or fails to. Images are worked out by a crate above this one.
pub type OneTreePerVector = fn(&Grammar, &Budget) -> Result<bool, Stop>;

#[derive(Clone, Debug)]
pub enum Verdict {
    Unambiguous(Proof),
    /// The word has two trees, and no word of fewer than `below` terminals has.
    Ambiguous {
        word: Vec<Term>,
        below: usize,
    },
    /// No word of fewer than `below` terminals has two trees, nor have `words_tried` others.
    Unknown {
        stop: Stop,
        below: usize,
        words_tried: usize,
    },
}

/// Works until there is a proof or a word, or the budget ends.
pub fn decide(grammar: &Grammar, by_image: Option<OneTreePerVector>, budget: &Budget) -> Verdict {
    let mut rounds = Rounds { grammar, long_words: LongWords::new(grammar), below: 0, word: None };
    match (rounds.run(by_image, budget), rounds.word) {
        (Ok(Some(proof)), _) => Verdict::Unambiguous(proof),
        (Err(Stop::Cancelled), _) => Verdict::Unknown { stop: Stop::Cancelled, below: rounds.below, words_tried: 0 },
        (_, Some(word)) => Verdict::Ambiguous { word, below: rounds.below },
        (outcome, None) => {
            let (stop, words_tried) = (outcome.err().unwrap_or(Stop::Size), rounds.long_words.words_tried());
            Verdict::Unknown { stop, below: rounds.below, words_tried }
        }
    }
}

struct Rounds<'g> {
    grammar: &'g Grammar,
    long_words: LongWords,
    below: usize,
    word: Option<Vec<Term>>,
}

impl Rounds<'_> {
    fn run(&mut self, by_image: Option<OneTreePerVector>, budget: &Budget) -> Result<Option<Proof>, Stop> {
        for effort in std::iter::successors(Some(FIRST_EFFORT), |effort| effort.checked_mul(GROWTH)) {
            budget.progress(|| {
                format!("no word shorter than {} has two trees; trying proofs and longer words", self.below)
            });
            if fits_in_memory(effort) {
                self.list(LONGEST_WORD, effort, budget)?;
            }
            if self.word.is_some() {
                break;
            }
            if fits_in_memory(effort)
                && let Some(proof) = attempt_proofs(self.grammar, by_image, effort, budget)?
            {
                return Ok(Some(proof));
            }
            self.word = self.long_words.find(effort, budget)?;
            if let Some(word) = &mut self.word {
                self.long_words.shrink(word, effort, budget)?;
                if let Some(shorter) = word.len().checked_sub(1) {
                    self.list(shorter.min(LONGEST_WORD), effort.max(EFFORT_FOR_SHORTEST), budget)?;
                }
                break;
            }
        }
        Ok(None)
    }

    /// Searches all words, shortest first.
    fn list(&mut self, max_length: usize, effort: u64, budget: &Budget) -> Result<(), Stop> {
        let search = |budget: &Budget| {
            let (below, outcome) = match shortest_ambiguous_word(self.grammar, max_length, budget) {
                Ambiguity::Found { word, .. } => (self.word.insert(word).len(), Ok(())),
                Ambiguity::NotFound => (max_length + 1, Ok(())),
                Ambiguity::Stopped { stop, below } => (below, Err(stop)),
            };
            self.below = self.below.max(below);
            outcome
        };
        attempt(budget, effort.min(MOST_EFFORT_ON_SETS), search).map(drop)
    }
}

/// Gives each method about `effort` steps, and names the first that succeeds.
pub fn attempt_proofs(
    grammar: &Grammar,
    by_image: Option<OneTreePerVector>,
    effort: u64,
    budget: &Budget,
) -> Result<Option<Proof>, Stop> {
    for &proof in Proof::ALL {
        if proof.holds(grammar, by_image, effort, budget)? {
            return Ok(Some(proof));
        }
    }
    Ok(None)
}

fn mirrored(grammar: &Grammar) -> Grammar {
    let mut builder = Builder::with_symbols_of(grammar);
    for production in grammar.productions() {
        builder.add(production.head, &production.body.iter().rev().copied().collect::<Vec<Symbol>>(), None);
    }
    builder.finish(grammar.start())
}

fn by_supersets(grammar: &Grammar, budget: &Budget) -> Result<bool, Stop> {
    if supersets::proves(grammar, grammar.variables(), budget)? {
        return Ok(true);
    }
    let Some(steps) = brackets::brackets(grammar, budget)? else { return Ok(false) };
    for deepest in 1..=DEEPEST_MARK {
        if supersets::proves(&brackets::marked(grammar, &steps, deepest, budget)?, grammar.variables(), budget)? {
            return Ok(true);
        }
    }
    Ok(false)
}
