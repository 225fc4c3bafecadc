//! The Parikh image mod k: flat or factored for programs, and in the shortest readable view for people.

mod data;
mod formula;
mod letters;
mod listing;
mod notes;
mod overview;
mod view;
mod word_order;

use std::num::NonZeroU64;
use std::time::Duration;

use cfg_lsp_algebra::parikh::{self, Effort, Form, Projection, ShortCounts, WeightedSet};
use cfg_lsp_grammar::{Budget, Grammar, Stop};

use crate::asking::{Declaration, Failure, Input, Prompt, Question, Report};
use crate::show::display::{plural, thousands};
pub use data::{
    Bound, Factored, Flat, Image, Inequality, LinearSet, NamedForm, Occurrences, Overview, SeveralTrees, Unfinished,
    VectorCount, View, ViewKind,
};
use letters::Alphabet;
use listing::{NamedForms, Room};

/// With more letters than this a flat image is either easy or hopeless, so it gets only a short try.
const MOST_LETTERS_WITHOUT_LIMIT: usize = 16;
/// The flat data has a number for every letter in every vector.
const MOST_NUMBERS: usize = 5_000_000;
/// About two screens.
const MOST_SHORT_COUNTS: usize = 120;
/// These begin when the time may be up already. Steps end them sooner on any but a very slow machine.
const TIME_FOR_SHORT_COUNTS: Duration = Duration::from_millis(300);
const TIME_FOR_A_VIEW: Duration = Duration::from_secs(3);

/// Show the Parikh image mod k: how many trees, up to k, yield each combination of terminals
#[derive(Clone, Debug, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Parikh {
    /// Where counts stop: k reads "k or more", so 1 gives the plain Parikh image
    #[arg(short)]
    pub k: u64,
    /// Count only this terminal and erase the others; can be repeated
    #[arg(long, value_name = "TERMINAL", allow_hyphen_values = true)]
    #[serde(default)]
    pub only: Vec<String>,
    /// Count the terminals together, as the length of a word
    #[arg(long)]
    #[serde(default)]
    pub length: bool,
    /// Give the whole image as named forms, however many there are
    #[arg(long)]
    #[serde(default)]
    pub factored: bool,
    /// With --json, give the data of the view for people instead of the flat image
    #[arg(long)]
    #[serde(default)]
    pub readable: bool,
}

impl Parikh {
    pub fn new(k: u64) -> Self {
        Self { k, only: Vec::new(), length: false, factored: false, readable: false }
    }
}

impl Question for Parikh {
    const DECLARATION: Declaration = Declaration::new("parikh", "Show Parikh Image mod k").asking(&[Prompt::new(
        "k",
        "k, where counts of trees stop and read \"k or more\"",
        &["2", "1", "3"],
    )]);
    type Answer = Image;

    fn answer(&self, input: Input<'_>) -> Result<Report<Image>, Failure> {
        let k = NonZeroU64::new(self.k).ok_or_else(|| {
            Failure::Invalid("k must be at least 1: counts stop at k, which reads “k or more”".into())
        })?;
        let only = self.only.iter().map(|name| input.terminal(name)).collect::<Result<_, _>>()?;
        let grammar = &input.grammar.reduced();
        let request = Request { input, grammar, alphabet: &Alphabet::new(grammar, only, self.length), k };
        if self.factored {
            request.factored()
        } else if self.readable || input.text_only {
            Ok(view::report(&request, self.readable)?)
        } else {
            request.flat()
        }
    }
}

/// The image, or [`Stop::Steps`] soon if there are so many letters that waiting is unlikely to help.
pub(super) fn limited_image(
    grammar: &Grammar,
    projection: &Projection,
    letters: usize,
    k: NonZeroU64,
    budget: &Budget,
) -> Result<Vec<WeightedSet>, Stop> {
    if letters <= MOST_LETTERS_WITHOUT_LIMIT {
        return parikh::image(grammar, projection, k, budget);
    }
    let steps = (400_000_000 / letters as u64).max(short_try(grammar));
    parikh::image(grammar, projection, k, &budget.slice(steps))
}

/// Steps for a moment's work beyond reading the grammar.
fn short_try(grammar: &Grammar) -> u64 {
    3_000_000 + 100 * grammar.productions().map(|production| 1 + production.body.len() as u64).sum::<u64>()
}

/// `None` for work that a limit stopped, where the answer can do without it.
fn unless_stopped<T>(outcome: Result<T, Stop>) -> Result<Option<T>, Stop> {
    match outcome {
        Err(Stop::Cancelled) => Err(Stop::Cancelled),
        _ => Ok(outcome.ok()),
    }
}

#[derive(Clone, Copy)]
struct Request<'a> {
    input: Input<'a>,
    /// Without useless productions.
    grammar: &'a Grammar,
    alphabet: &'a Alphabet<'a>,
    k: NonZeroU64,
}

impl Request<'_> {
    fn title(&self) -> String {
        format!("Parikh image of {} mod {}", formula::shortened(self.input.start_name()), self.k)
    }

    fn forms(&self, effort: Effort) -> Result<Vec<Form>, Stop> {
        parikh::factored(self.grammar, &self.alphabet.projection(), self.k, effort, self.input.budget)
    }

    /// The forms after more work, if some are missing and the user has asked to wait.
    fn with_patience(&self, forms: Vec<Form>) -> Result<Vec<Form>, Stop> {
        if !self.input.patient || forms.iter().all(|form| form.terms.is_some()) {
            return Ok(forms);
        }
        Ok(unless_stopped(self.forms(Effort::LONG))?.unwrap_or(forms))
    }

    fn factored(&self) -> Result<Report<Image>, Failure> {
        let forms = NamedForms::new(self, self.with_patience(self.forms(Effort::BRIEF)?)?);
        let mut text = format!("{}, factored\n\n", self.title());
        if !self.input.data_only {
            let notes = [notes::what_is_missing(self, &forms), notes::how_to_read(self, forms.has_periods(), true)];
            text += &format!("{}\n\n{}", forms.listing(Room::ALL)?.lines.join("\n"), formula::prose(&notes.concat()));
        }
        let stopped = (!forms.missing().is_empty()).then_some(Stop::Steps);
        let all = if self.input.text_only { Vec::new() } else { forms.data()? };
        let report = Report::new(self.title(), text, Image::Factored(Factored { k: self.k.get(), forms: all }));
        Ok(Report { stopped, ..report })
    }

    /// The flat data, which gets all the time that there is, with the text for people beside it.
    fn flat(&self) -> Result<Report<Image>, Failure> {
        let Self { grammar, alphabet, k, input } = *self;
        let (data, stopped) = match limited_image(grammar, &alphabet.projection(), alphabet.in_use(), k, input.budget) {
            Ok(sets) => (Image::Flat(self.flat_data(&sets)?), None),
            Err(stop) => (Image::Unfinished(Unfinished::new(k, alphabet, &self.short_counts(stop)?)), Some(stop)),
        };
        let budget = &input.budget.overtime(TIME_FOR_A_VIEW);
        let briefly = Request { input: Input { budget, patient: false, ..input }, ..*self };
        let text = if input.data_only { self.title() } else { view::report(&briefly, false)?.text };
        Ok(Report { stopped, ..Report::new(self.title(), text, data) })
    }

    fn flat_data(&self, sets: &[WeightedSet]) -> Result<Flat, Failure> {
        let (letters, vectors) = (self.alphabet.len(), sets.iter().map(|set| 1 + set.periods.len()).sum::<usize>());
        if vectors.saturating_mul(letters + 8) > MOST_NUMBERS {
            return Err(Failure::Limit(format!(
                "the image has {} over {}, more than the {} numbers that can be shown; ask for `--factored`, or {}",
                plural(sets.len(), "term"),
                plural(letters, "terminal"),
                thousands(MOST_NUMBERS),
                notes::remedy(self)
            )));
        }
        Ok(Flat::new(self.k, self.alphabet.names(), sets))
    }

    /// What can be said of an image that `stop` ended.
    fn short_counts(&self, stop: Stop) -> Result<ShortCounts, Stop> {
        if stop == Stop::Cancelled {
            return Err(stop);
        }
        let most = MOST_SHORT_COUNTS.min(MOST_NUMBERS / self.alphabet.len().max(1));
        let budget = self.input.budget.overtime(TIME_FOR_SHORT_COUNTS).slice(short_try(self.grammar));
        let short = parikh::short_counts(self.grammar, &self.alphabet.projection(), self.k, most, &budget);
        unless_stopped(short)?.ok_or(stop)
    }
}

#[cfg(test)]
mod tests;
