mod letters;
mod text;

use std::num::NonZeroU64;
use std::time::Duration;

use cfg_lsp_algebra::parikh::{self, Letters, Projection, WeightedSet};
use cfg_lsp_grammar::{Budget, Grammar, Stop};
use serde_json::{Value, json};

use crate::asking::{Declaration, Failure, Input, Prompt, Question, Report};
use crate::show::display::{plural, thousands};
use letters::Alphabet;

/// With more letters than this an image is either easy or hopeless, so it gets only a short try.
const MOST_LETTERS_WITHOUT_LIMIT: usize = 16;
/// The data has a number for every letter in every vector.
const MOST_NUMBERS: usize = 5_000_000;
const MOST_SHORT_COUNTS: usize = 120;
const TIME_FOR_SHORT_COUNTS: Duration = Duration::from_millis(300);

/// Show the Parikh image mod k: how many trees, up to k, yield each combination of terminals
#[derive(Clone, Debug, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Parikh {
    /// Where counts stop: k reads "k or more", so 1 gives the plain Parikh image
    #[arg(short)]
    pub(crate) k: u64,
    /// Count only this terminal and erase the others; can be repeated
    #[arg(long, value_name = "TERMINAL", allow_hyphen_values = true)]
    #[serde(default)]
    pub(crate) only: Vec<String>,
    /// Count the terminals together, as the length of a word
    #[arg(long)]
    #[serde(default)]
    pub(crate) length: bool,
}

impl Question for Parikh {
    const DECLARATION: Declaration = Declaration::new("parikh", "Show Parikh Image mod k").asking(&[Prompt::new(
        "k",
        "k, where counts of trees stop and read \"k or more\"",
        &["2", "1", "3"],
    )]);
    type Answer = serde_json::Value;

    fn answer(&self, input: Input<'_>) -> Result<Report, Failure> {
        let k = NonZeroU64::new(self.k).ok_or_else(|| {
            Failure::Invalid("k must be at least 1: counts stop at k, which reads “k or more”".into())
        })?;
        let only = self.only.iter().map(|name| input.terminal(name)).collect::<Result<_, _>>()?;
        let grammar = &input.grammar.reduced();
        let alphabet = Alphabet::new(grammar, only, self.length);
        let request = Request { grammar, alphabet, k, budget: input.budget };
        match limited_image(grammar, &request.alphabet.projection(), request.alphabet.in_use(), k, input.budget) {
            Ok(sets) => request.answer(&sets),
            Err(Stop::Cancelled) => Err(Stop::Cancelled.into()),
            Err(stop) => request.short_counts(stop),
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

struct Request<'a> {
    /// Without useless productions.
    grammar: &'a Grammar,
    alphabet: Alphabet<'a>,
    k: NonZeroU64,
    budget: &'a Budget,
}

impl Request<'_> {
    fn title(&self) -> String {
        format!("Parikh image of {} mod {}", self.grammar.name(self.grammar.start()), self.k)
    }

    fn answer(&self, sets: &[WeightedSet]) -> Result<Report, Failure> {
        let (names, vectors) = (self.alphabet.names(), sets.iter().map(|set| 1 + set.periods.len()).sum::<usize>());
        if vectors.saturating_mul(names.len() + 8) > MOST_NUMBERS {
            return Err(Failure::Limit(format!(
                "the image has {} over {}, more than the {} numbers that can be shown; {}",
                plural(sets.len(), "term"),
                plural(names.len(), "terminal"),
                thousands(MOST_NUMBERS),
                text::remedy(self)
            )));
        }
        let mut terms = Vec::with_capacity(sets.len());
        for set in sets {
            self.budget.spend((names.len() * (1 + set.periods.len())) as u64)?;
            let periods = set.periods.iter().map(|period| dense(period, names.len())).collect();
            let base = dense(&set.base, names.len());
            terms.push(Value::from_iter([("weight", set.weight.into()), ("base", base), ("periods", periods)]));
        }
        let mut data = json!({"k": self.k, "alphabet": names});
        data["terms"] = Value::Array(terms);
        Ok(Report::new(self.title(), text::image(self, sets)?, data))
    }

    fn short_counts(&self, stop: Stop) -> Result<Report, Failure> {
        let (names, projection) = (self.alphabet.names(), self.alphabet.projection());
        let most = MOST_SHORT_COUNTS.min(MOST_NUMBERS / names.len().max(1));
        let budget = self.budget.overtime(TIME_FOR_SHORT_COUNTS).slice(short_try(self.grammar));
        let short = parikh::short_counts(self.grammar, &projection, self.k, most, &budget)
            .map_err(|again| if again == Stop::Cancelled { again } else { stop })?;
        let count = |(vector, trees): &(Letters, u64)| json!({"vector": dense(vector, names.len()), "trees": trees});
        let counts: Vec<Value> = short.counts.iter().map(count).collect();
        let data = json!({"k": self.k, "alphabet": names, "upToLength": short.up_to_length, "counts": counts});
        Ok(Report::new(self.title(), text::stopped(self, stop, &short), data).stopped_by(stop))
    }
}

fn dense(vector: &Letters, letters: usize) -> Value {
    let mut counts = vec![0; letters];
    vector.iter().for_each(|&(letter, count)| counts[letter] = count);
    counts.into()
}

#[cfg(test)]
mod tests;
