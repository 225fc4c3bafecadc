use cfg_lsp_grammar::words::{ByLength, LONGEST_SAMPLE, LONGEST_WORD, Letters, Sampler, cover};
use cfg_lsp_grammar::{CharSet, Grammar, Stop, Term};
use fastrand::Rng;

use crate::asking::spelling::Speller;
use crate::asking::{Declaration, Failure, Input, Question, Report};
use crate::show::display::{plural, thousands};

const DEFAULT_COUNT: usize = 10;
/// Without weights or a length, a word is at most this much longer than a shortest one: about a line.
const DEFAULT_SPARE: usize = 30;
/// Counting the trees of each length is quadratic, so longer ones would take minutes on any real grammar.
const LONGEST_EXACT: usize = 100_000;

/// Draw random words, or a few words that use every production
#[derive(Clone, Debug, Default, clap::Args, serde::Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Sample {
    /// How many words to draw [default: 10]
    #[arg(long, value_name = "N")]
    pub count: Option<usize>,
    /// Draw among the trees of just this length, each as often as its weight says, or all alike
    #[arg(long, value_name = "L")]
    pub length: Option<usize>,
    /// Draw no longer word [default: 1000 with weights, else 30 more than the shortest]
    #[arg(long, value_name = "L", conflicts_with = "length")]
    pub max_length: Option<usize>,
    /// The same seed gives the same words [default: 0]
    #[arg(long, value_name = "S")]
    pub seed: Option<u64>,
    /// Give a small set of words that uses every production
    #[arg(long, conflicts_with_all = ["count", "length", "max_length"])]
    pub cover: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Samples {
    /// Each is its terminals, or its characters if the grammar describes characters. A class gives one character.
    pub words: Vec<Vec<String>>,
    /// Each word as it would be typed.
    pub written: Vec<String>,
    pub seed: u64,
    /// How many words grew too large, and were finished by shortest words.
    pub cut: usize,
    /// Whether each tree was as likely as promised.
    pub fair: bool,
}

impl Question for Sample {
    const DECLARATION: Declaration = Declaration::new("sample", "Show Random Words").tolerant();
    type Answer = Samples;

    fn answer(&self, input: Input<'_>) -> Result<Report<Samples>, Failure> {
        if self.cover && (self.count.is_some() || self.length.is_some() || self.max_length.is_some()) {
            return Err(Failure::Invalid("a cover takes no count and no length".into()));
        }
        let seed = self.seed.unwrap_or(0);
        let samples = Samples { seed, fair: true, ..Samples::default() };
        let speller = Speller::new(input.grammar);
        let mut run = Run { input, speller, rng: Rng::with_seed(seed), samples, notes: Vec::new() };
        let stopped = match self.draw(&mut run) {
            Ok(()) => None,
            Err(Failure::Stopped(stop)) if !run.samples.written.is_empty() => Some(stop),
            Err(Failure::Stopped(Stop::Size)) => {
                let limit = thousands(LONGEST_SAMPLE);
                return Err(Failure::Limit(format!("a word would have more than {limit} terminals, the limit")));
            }
            Err(failure) => return Err(failure),
        };
        let Run { samples, mut notes, .. } = run;
        notes.extend(
            stopped.map(|stop| format!("only {} could be drawn before {stop}", plural(samples.written.len(), "word"))),
        );
        let title =
            format!("{} {}", if self.cover { "Words that cover" } else { "Random words of" }, input.start_name());
        // One word a line and nothing else, so that `parse --words` and other programs can read it.
        let text = samples.written.iter().flat_map(|word| [word, "\n"]).collect();
        Ok(Report { stopped, notes, text, ..Report::new(title, "", samples) })
    }
}

impl Sample {
    fn draw(&self, run: &mut Run<'_>) -> Result<(), Failure> {
        let (Input { grammar, budget, .. }, count) = (run.input, self.count.unwrap_or(DEFAULT_COUNT));
        let sampler = if self.cover { Sampler::ignoring_weights } else { Sampler::new }(grammar, budget)?;
        let Some(shortest) = sampler.shortest() else {
            let weight = if grammar.is_weighted() && !self.cover { " with a weight above 0" } else { "" };
            run.notes.push(format!("{} derives no word{weight}", run.input.start_name()));
            return Ok(());
        };
        match (self.length, self.max_length) {
            _ if self.cover => Ok(cover(grammar, budget)?.iter().try_for_each(|word| run.add(word))?),
            (Some(length), None) => run.by_length(count, length, length),
            (Some(_), Some(_)) => Err(Failure::Invalid("give a length or a greatest length, not both".into())),
            (None, Some(longest)) if shortest > longest as u64 => {
                run.notes.push(format!("{} has no word of length {longest} or less", run.input.start_name()));
                Ok(())
            }
            (None, longest) if grammar.is_weighted() => {
                run.by_weights(&sampler, count, longest.unwrap_or(LONGEST_WORD))
            }
            (None, longest) => {
                let shortest = usize::try_from(shortest).unwrap_or(usize::MAX);
                run.by_length(count, 0, longest.unwrap_or(shortest.saturating_add(DEFAULT_SPARE)))
            }
        }
    }
}

struct Run<'a> {
    input: Input<'a>,
    speller: Speller<'a>,
    rng: Rng,
    samples: Samples,
    notes: Vec<String>,
}

impl Run<'_> {
    fn by_weights(&mut self, sampler: &Sampler, count: usize, longest: usize) -> Result<(), Failure> {
        let outcome = (0..count).try_for_each(|_| {
            let Some(sample) = sampler.word(longest, &mut self.rng, self.input.budget)? else { return Ok(()) };
            self.add(&sample.word).map(|()| self.samples.cut += usize::from(sample.is_cut))
        });
        if let cut @ 1.. = self.samples.cut {
            self.samples.fair = false;
            self.notes.push(format!(
                "{} of {} grew too large for a length of {}, and had to be cut: shortest words finish them",
                thousands(cut),
                plural(self.samples.written.len(), "word"),
                thousands(longest.min(LONGEST_SAMPLE)),
            ));
        }
        Ok(outcome?)
    }

    /// Draws one of the lengths that have a word, each alike, and then a tree of that length.
    fn by_length(&mut self, count: usize, least: usize, most: usize) -> Result<(), Failure> {
        let (Input { grammar, budget, .. }, start) = (self.input, self.input.start_name());
        if most > LONGEST_EXACT {
            let limit = thousands(LONGEST_EXACT);
            return Err(Failure::Limit(format!("trees are drawn by length only up to a length of {limit}")));
        }
        let table = ByLength::new(grammar, most, budget)?;
        let lengths: Vec<usize> = (least..=most).filter(|&length| table.has(length)).collect();
        if lengths.is_empty() {
            let nearest = (0..least).rfind(|&length| table.has(length));
            let hint = nearest.map_or(String::new(), |length| format!("; the next shorter length is {length}"));
            self.notes.push(format!("{start} has no word of length {most}{hint}"));
            return Ok(());
        } else if !table.is_fair() {
            self.samples.fair = false;
            let note = "some words have infinitely many trees, so those that differ only in a cycle count as one";
            self.notes.push(note.into());
        }
        for _ in 0..count {
            let length = lengths[self.rng.u32(..lengths.len() as u32) as usize];
            let word = table.word(length, &mut self.rng, budget)?;
            self.add(&word.unwrap_or_default())?;
        }
        Ok(())
    }

    fn add(&mut self, word: &[Term]) -> Result<(), Stop> {
        self.input.budget.spend(1 + word.len() as u64 / 4)?;
        let letters = spell(self.input.grammar, word, &mut self.rng);
        self.samples.written.push(self.speller.write_letters(letters.iter().map(String::as_str)));
        if !self.input.text_only {
            self.samples.words.push(letters);
        }
        Ok(())
    }
}

fn spell(grammar: &Grammar, word: &[Term], rng: &mut Rng) -> Vec<String> {
    let mut letters = Vec::with_capacity(word.len());
    for &term in word {
        match (grammar.class(term), Letters::of(grammar)) {
            (Some(class), _) => letters.extend(character(class, rng).map(String::from)),
            (None, Letters::Tokens) => letters.push(grammar.terminal_name(term).into()),
            (None, Letters::Characters) => letters.extend(grammar.terminal_name(term).chars().map(String::from)),
        }
    }
    letters
}

/// Any character of a class. Nearly all of a class such as `[^"]` is unassigned, so a large one favours the legible.
fn character(class: &CharSet, rng: &mut Rng) -> Option<char> {
    const PRINTABLE_ASCII: u32 = 95;
    const LARGE: u32 = 256;
    const ILLEGIBLE_ONE_IN: u32 = 32;
    match class.len() as u32 {
        0 => None,
        LARGE.. if rng.u32(..ILLEGIBLE_ONE_IN) > 0 => class.examples().nth(rng.u32(..PRINTABLE_ASCII) as usize),
        size => class.nth(rng.u32(..size) as usize),
    }
}
