//! What a comparison has found so far.

use crate::Term;
use crate::words::Parse;

/// How two grammars were shown to have the same words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proof {
    /// Neither has a word.
    Empty,
    /// The useful rules are the same but for the names of variables.
    SameRules,
    /// Variables were matched, and the rules of each follow from those of its match.
    MatchedRules,
    /// Both languages are regular, with the same minimal automaton.
    Automata,
    /// Read from the left, both always leave the same words (Korenjak and Hopcroft).
    Derivatives,
    /// In both the terminals keep one order, as in `a*b*c*`, and the Parikh images are equal.
    ParikhImages,
}

impl Proof {
    /// In the order in which they are tried.
    pub const ALL: &[Self] =
        &[Self::Empty, Self::SameRules, Self::MatchedRules, Self::Automata, Self::Derivatives, Self::ParikhImages];

    /// Its name for programs.
    pub fn key(self) -> &'static str {
        match self {
            Self::Empty => "empty",
            Self::SameRules => "same-rules",
            Self::MatchedRules => "matched-rules",
            Self::Automata => "automata",
            Self::Derivatives => "derivatives",
            Self::ParikhImages => "parikh-images",
        }
    }

    /// What follows "the grammars are equivalent:".
    pub fn reason(self) -> &'static str {
        match self {
            Self::Empty => "neither derives any word",
            Self::SameRules => "their useful rules are the same but for names",
            Self::MatchedRules => "their variables match, and the rules of each follow from those of its match",
            Self::Automata => "both are regular, with the same minimal automaton",
            Self::Derivatives => "read from the left, both always leave the same words",
            Self::ParikhImages => "the terminals keep one order in both, and their Parikh images are equal",
        }
    }
}

/// How two grammars with the same words were shown to give each as many trees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CountProof {
    SameRules,
    BothUnambiguous,
}

impl CountProof {
    /// Its name for programs.
    pub fn key(self) -> &'static str {
        match self {
            Self::SameRules => "same-rules",
            Self::BothUnambiguous => "unambiguous",
        }
    }

    pub fn reason(self) -> &'static str {
        match self {
            Self::SameRules => "the rules are the same",
            Self::BothUnambiguous => "both are unambiguous",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AcceptedBy {
    Left,
    Right,
    /// With different numbers of trees.
    Both,
}

/// A word that tells the grammars apart.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Difference {
    /// Over the terminals of [`super::Comparison::plain_grammars`].
    pub word: Vec<Term>,
    pub accepted_by: AcceptedBy,
    /// By the left and the right grammar. Their trees and expected terminals are those of the grammars as given.
    pub parses: [Parse; 2],
    /// Whether it is certain that no shorter word differs in the same way.
    pub is_shortest: bool,
}

#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Findings {
    /// At most one of each kind, shortest first.
    pub differences: Vec<Difference>,
    pub proof: Option<Proof>,
    pub count_proof: Option<CountProof>,
    /// The grammar, 0 for left or 1 for right, whose words are proved to be all words of the other.
    pub subset: Option<usize>,
    /// For the left and the right grammar: the other has all its words of fewer terminals.
    pub included_below: [usize; 2],
    /// Words of fewer terminals have as many trees in both, but for a chance below 2⁻⁵⁰.
    pub counts_agree_below: usize,
    /// How many longer words of one grammar the other has parsed.
    pub words_tried: usize,
}

impl Findings {
    /// Both grammars have the same words of fewer terminals.
    pub fn agree_below(&self) -> usize {
        self.included_below[0].min(self.included_below[1])
    }
}
