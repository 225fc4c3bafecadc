//! The answer for programs. Left is the grammar that was asked about, and right is the other.

use serde::Serialize;

use crate::Tree;
use crate::trial::Claim;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub enum Compared {
    One(Box<Comparison>),
    /// In the order of the files.
    Many(Vec<Graded>),
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Graded {
    pub file: String,
    #[serde(flatten)]
    pub comparison: Comparison,
    /// Why the verdict is [`Verdict::Error`].
    pub error: Option<String>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Verdict {
    /// Only with a proof.
    Equivalent,
    Different,
    #[default]
    Unknown,
    /// One of several files cannot be used.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum AcceptedBy {
    Left,
    Right,
    /// With different numbers of trees.
    Both,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Comparison {
    pub verdict: Verdict,
    /// That of the first difference.
    pub word: Option<Vec<String>>,
    pub accepted_by: Option<AcceptedBy>,
    /// Whether it is certain that no shorter word differs, either way.
    pub shortest: bool,
    /// Both have the same words up to this length. `None` if they differ at once, or are equivalent.
    pub up_to_length: Option<usize>,
    /// The name of the method, if they are equivalent.
    pub proof: Option<&'static str>,
    /// That of the method which shows equal counts, if that was asked too.
    pub count_proof: Option<&'static str>,
    /// The grammar whose words are proved to be all words of the other, where they are not proved equivalent.
    pub subset: Option<AcceptedBy>,
    pub terminals: Terminals,
    /// At most one of each kind, shortest first.
    pub differences: Vec<Difference>,
    /// What the verdict leaves out.
    pub notes: Vec<String>,
}

/// The terminals that the words of only one grammar hold, sorted.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Terminals {
    pub only_left: Vec<String>,
    pub only_right: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Difference {
    pub accepted_by: AcceptedBy,
    pub word: Vec<String>,
    /// The word for people.
    pub spelled: String,
    /// Whether it is certain that no shorter word is accepted by this side alone.
    pub shortest: bool,
    /// A tree in the grammar that accepts it; in the left one if both do.
    pub tree: Option<Tree>,
    /// Where the other grammar gives up.
    pub failure: Option<Mismatch>,
    /// Digits, or `inf`.
    pub trees: Sides,
    /// What a comment in the left grammar can claim to keep the word. `None` if it lacks one of the terminals.
    pub claim: Option<Claim>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Mismatch {
    /// How many terminals it can read.
    pub position: usize,
    pub expected: Vec<String>,
    pub can_end: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Sides {
    pub left: String,
    pub right: String,
}
