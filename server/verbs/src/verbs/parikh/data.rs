//! The answers of `parikh` for programs.

use std::num::NonZeroU64;

use cfg_lsp_algebra::parikh::{Letters, ShortCounts, WeightedSet};
use serde::Serialize;

use super::letters::Alphabet;

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Image {
    /// What is given unless the options ask for another.
    Flat(Flat),
    /// In place of a flat image that a limit stopped.
    Unfinished(Unfinished),
    Factored(Factored),
    View(Box<View>),
}

/// A vector's number of trees is the sum of the weights of the terms that hold it, stopped at k.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Flat {
    pub k: u64,
    /// Terminals without their quotes, sorted; or `length`.
    pub alphabet: Vec<String>,
    pub terms: Vec<LinearSet>,
}

/// The base plus any sum of the periods. Each vector has a count for each letter of the alphabet.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct LinearSet {
    pub weight: u64,
    pub base: Vec<u64>,
    pub periods: Vec<Vec<u64>>,
}

/// The numbers of trees of all vectors up to a length.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Unfinished {
    pub k: u64,
    pub alphabet: Vec<String>,
    pub up_to_length: u64,
    pub counts: Vec<VectorCount>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct VectorCount {
    pub vector: Vec<u64>,
    pub trees: u64,
}

/// Putting each name's series in its place in the first form, and stopping counts at k, gives the image.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Factored {
    pub k: u64,
    pub forms: Vec<NamedForm>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct NamedForm {
    pub name: String,
    /// The variable whose rules it comes from.
    pub variable: String,
    /// Terminals, each between two `'`, and names of later forms.
    pub alphabet: Vec<String>,
    /// `None` if they are out of reach, or in a [`View`] too long to read.
    pub terms: Option<Vec<LinearSet>>,
    /// Only a [`View`] leaves any out.
    pub omitted_terms: usize,
}

/// What the text for people shows.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct View {
    pub k: u64,
    pub view: ViewKind,
    /// The start's comes first. A flat image is one form.
    pub forms: Vec<NamedForm>,
    pub omitted_forms: usize,
    /// Given where the forms are not all shown in full.
    pub overview: Option<Overview>,
    /// Sentences on what is missing or left out, and what to try.
    pub notes: Vec<String>,
    /// One or two terminals whose counts make a telling picture. `None` if the length tells more.
    pub grid: Option<Vec<String>>,
    /// The names without a rule, if they are why there is no tree.
    pub undefined: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum ViewKind {
    Flat,
    Factored,
    /// A part of the image is out of reach.
    Overview,
}

/// Exact facts about all terminals, whichever are counted. A list that took too long is cut short.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Overview {
    /// As people write them, such as `#'(' = #')'`, without those too long for a line.
    pub equations: Vec<String>,
    pub inequalities: Vec<Inequality>,
    pub bounds: Vec<Bound>,
    pub by_length: Option<Flat>,
    /// Some of the shortest such vectors.
    pub several_trees: Vec<SeveralTrees>,
}

/// No word has any one of the smaller terminals more often than the larger.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Inequality {
    pub smaller: Vec<String>,
    pub larger: String,
}

/// How often a word can have a terminal that always occurs, or has a greatest count.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Bound {
    pub terminal: String,
    pub min: u64,
    pub max: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct SeveralTrees {
    pub vector: Vec<Occurrences>,
    /// They stop at k, or at 2 if k is 1.
    pub trees: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Occurrences {
    pub terminal: String,
    pub count: u64,
}

impl Flat {
    pub(super) fn new(k: NonZeroU64, alphabet: Vec<String>, sets: &[WeightedSet]) -> Self {
        let letters = Vec::from_iter(0..alphabet.len());
        Self { k: k.get(), alphabet, terms: sets.iter().map(|set| LinearSet::new(set, &letters)).collect() }
    }
}

impl Unfinished {
    pub(super) fn new(k: NonZeroU64, alphabet: &Alphabet<'_>, short: &ShortCounts) -> Self {
        let letters = Vec::from_iter(0..alphabet.len());
        let count = |(vector, trees): &(Letters, u64)| VectorCount { vector: dense(vector, &letters), trees: *trees };
        let counts = short.counts.iter().map(count).collect();
        Self { k: k.get(), alphabet: alphabet.names(), up_to_length: short.up_to_length, counts }
    }
}

impl NamedForm {
    /// Its alphabet has only the letters that the terms use.
    pub(super) fn new(name: &str, variable: &str, terms: &[WeightedSet], letter: impl Fn(usize) -> String) -> Self {
        let vectors = terms.iter().flat_map(|set| std::iter::once(&set.base).chain(&set.periods));
        let mut letters: Vec<usize> = vectors.flatten().map(|&(letter, _)| letter).collect();
        letters.sort_unstable();
        letters.dedup();
        let terms = Some(terms.iter().map(|set| LinearSet::new(set, &letters)).collect());
        let alphabet = letters.into_iter().map(letter).collect();
        Self { name: name.into(), variable: variable.into(), alphabet, terms, omitted_terms: 0 }
    }

    pub(super) fn without_terms(name: &str, variable: &str) -> Self {
        Self { name: name.into(), variable: variable.into(), alphabet: Vec::new(), terms: None, omitted_terms: 0 }
    }
}

impl LinearSet {
    fn new(set: &WeightedSet, letters: &[usize]) -> Self {
        let periods = set.periods.iter().map(|period| dense(period, letters)).collect();
        Self { weight: set.weight, base: dense(&set.base, letters), periods }
    }
}

/// A count for each of the sorted `letters`.
fn dense(vector: &Letters, letters: &[usize]) -> Vec<u64> {
    let mut counts = vec![0; letters.len()];
    vector.iter().for_each(|(letter, count)| counts[letters.partition_point(|other| other < letter)] = *count);
    counts
}
