mod precedence;
#[cfg(test)]
mod tests;
pub(super) mod text;

use std::time::Duration;

use cfg_lsp_algebra::proofs::one_tree_per_vector;
use cfg_lsp_grammar::unambiguity::{self, Proof};
use cfg_lsp_grammar::words::{self, Atoms, Letters, Parser, shortest_ambiguous_word};
use cfg_lsp_grammar::{Budget, Grammar, Stop, Term};
use cfg_lsp_syntax::Source;
pub use precedence::Resolution;
use serde::Serialize;

use super::parse::derivations;
use crate::Tree;
use crate::asking::{Declaration, Failure, Input, Question, Report, fidelity, spelling};

/// With a length, the search is what was asked for, so each proof gets about a tenth of a second.
const EFFORT_BESIDE_A_SEARCH: u64 = 1_000_000;
/// For drawing the trees of a word that was found as the time ran out.
const TIME_FOR_TREES: Duration = Duration::from_secs(1);

/// Find a word with two trees, or prove that there is none
#[derive(Clone, Debug, Default, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Ambiguous {
    /// Look only at words of at most this many terminals, shortest first
    #[arg(long, value_name = "N")]
    pub max_length: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Verdict {
    Ambiguous,
    Unambiguous,
    #[default]
    Unknown,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Ambiguity {
    pub verdict: Verdict,
    /// A word with two trees.
    pub word: Option<Vec<String>>,
    /// Its number of trees: digits, or `inf`.
    pub trees: Option<String>,
    /// Two of them.
    pub derivations: Vec<Tree>,
    /// No word up to this length has two trees. It is left out where the word is a shortest one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub up_to_length: Option<usize>,
    /// True only with a proof.
    pub unambiguous: bool,
    /// The name of the method.
    pub proof: Option<&'static str>,
    /// Whether the word is known to be a shortest one.
    pub shortest: bool,
    /// What the file's precedence declarations do, if it has any and is not proved unambiguous without them.
    pub precedence: Option<Resolution>,
    /// Where the grammar that was read is not quite that of the file.
    pub notes: Vec<String>,
}

impl Question for Ambiguous {
    const DECLARATION: Declaration = Declaration::new("ambiguous", "Look for an Ambiguous Word").tolerant();
    type Answer = Ambiguity;

    fn answer(&self, input: Input<'_>) -> Result<Report<Ambiguity>, Failure> {
        let (grammar, budget) = (input.grammar, input.budget);
        let atoms = Atoms::new(&[grammar], Letters::of(grammar), budget)?;
        let plain = atoms.split(grammar, budget)?;
        // It comes first, since a search may take all the time.
        let resolution = precedence::resolution(input, &plain)?;
        let search = Search { input, atoms, plain, resolution };
        let mut report = match self.max_length {
            Some(max_length) => search.up_to(max_length),
            None => search.without_length(),
        }?;
        report.data.notes.extend(input.source.and_then(|source| fidelity::doubt(source, "the file")));
        report.data.notes.extend(input.source.filter(|_| report.data.word.is_none()).and_then(repeated));
        report.text.extend(report.data.notes.iter().map(|note| format!("\nNote: {note}.\n")));
        Ok(report)
    }
}

/// Productions are a set, but a tool that runs an action for each alternative can tell two copies apart.
fn repeated(source: &Source) -> Option<String> {
    let copy = source.alternatives.iter().find(|alternative| alternative.is_duplicate)?;
    let line = source.rope.byte_to_line(copy.span.start()) + 1;
    Some(format!("an alternative that is written twice, as on line {line}, counts as one"))
}

struct Search<'a> {
    input: Input<'a>,
    atoms: Atoms,
    /// The grammar over the atoms, where different terminals match different words.
    plain: Grammar,
    resolution: Option<Resolution>,
}

impl Search<'_> {
    fn up_to(&self, max_length: usize) -> Result<Report<Ambiguity>, Failure> {
        let (start, budget) = (self.input.start_name(), self.input.budget);
        let none_up_to = |length, reason: &str| {
            self.unknown(length, format!("{reason}{} A longer word may have two.\n", text::none_up_to(start, length)))
        };
        match shortest_ambiguous_word(&self.plain, max_length, budget) {
            words::Ambiguity::Found { word, .. } => self.found(&word, word.len()),
            words::Ambiguity::Stopped { stop, below: 0 } => Err(stop.into()),
            words::Ambiguity::Stopped { stop, below } => {
                Ok(none_up_to(below - 1, &text::stopped_early(stop)).stopped_by(stop))
            }
            words::Ambiguity::NotFound => {
                match unambiguity::attempt_proofs(
                    &self.plain,
                    Some(one_tree_per_vector),
                    EFFORT_BESIDE_A_SEARCH,
                    budget,
                ) {
                    Ok(Some(proof)) => Ok(self.proved(proof, Some(max_length))),
                    Err(Stop::Cancelled) => Err(Stop::Cancelled.into()),
                    _ => Ok(none_up_to(max_length, "")),
                }
            }
        }
    }

    fn without_length(&self) -> Result<Report<Ambiguity>, Failure> {
        match unambiguity::decide(&self.plain, Some(one_tree_per_vector), self.input.budget) {
            unambiguity::Verdict::Unambiguous(proof) => Ok(self.proved(proof, None)),
            unambiguity::Verdict::Ambiguous { word, below } => self.found(&word, below),
            unambiguity::Verdict::Unknown { stop, below, .. } if below == 0 || stop == Stop::Cancelled => {
                Err(stop.into())
            }
            unambiguity::Verdict::Unknown { stop, below, words_tried } => {
                let text = text::unknown(self.input.start_name(), below - 1, words_tried, stop);
                Ok(self.unknown(below - 1, text).stopped_by(stop))
            }
        }
    }

    fn report(&self, text: String, answer: Ambiguity) -> Report<Ambiguity> {
        Report::new(format!("Ambiguity of {}", self.input.start_name()), text, answer)
    }

    fn unknown(&self, length: usize, text: String) -> Report<Ambiguity> {
        let answer = Ambiguity { up_to_length: Some(length), precedence: self.resolution, ..Ambiguity::default() };
        self.report(text + &self.resolution.map_or(String::new(), |resolution| resolution.sentence(false)), answer)
    }

    fn proved(&self, proof: Proof, up_to_length: Option<usize>) -> Report<Ambiguity> {
        let (start, reason) = (self.input.start_name(), proof.reason());
        // A grammar that was widened has all the trees of the file, but one that lacks rules may not.
        if self.input.source.is_some_and(fidelity::lacks_rules) {
            let text =
                format!("It is unknown whether {start} is ambiguous. What could be read of it is not: {reason}.");
            let report = self.report(text, Ambiguity { up_to_length, ..Ambiguity::default() });
            return Report { is_undecided: up_to_length.is_none(), ..report };
        }
        let searched = up_to_length.map_or(String::new(), |length| text::none_up_to(start, length) + "\n");
        let text = match proof {
            Proof::Empty => format!("{start} derives no word at all, so none has two trees."),
            _ => format!("{searched}{start} is unambiguous: {reason}."),
        };
        let answer = Ambiguity { verdict: Verdict::Unambiguous, up_to_length, ..Ambiguity::default() };
        self.report(text, Ambiguity { unambiguous: true, proof: Some(proof.key()), ..answer })
    }

    /// No word of fewer than `below` terminals has two trees.
    fn found(&self, word: &[Term], below: usize) -> Result<Report<Ambiguity>, Failure> {
        let Input { grammar, budget, .. } = self.input;
        let parse = |budget: &Budget| Parser::with_atoms(grammar, &self.atoms, budget)?.parse(word, budget);
        let parse = match parse(budget) {
            Err(Stop::Time | Stop::Steps | Stop::Memory) => parse(&budget.overtime(TIME_FOR_TREES)),
            outcome => outcome,
        }?;
        let (head, trees) = text::found(grammar, &self.plain, word, below, &parse);
        let resolved = self.resolution.map_or(String::new(), |resolution| resolution.sentence(true) + "\n");
        let answer = Ambiguity {
            verdict: Verdict::Ambiguous,
            word: Some(spelling::names(&self.plain, word).into_iter().map(String::from).collect()),
            trees: Some(spelling::number(&parse.trees)),
            derivations: derivations(grammar, &parse),
            up_to_length: below.checked_sub(1).filter(|_| below < word.len()),
            shortest: below >= word.len(),
            precedence: self.resolution,
            ..Ambiguity::default()
        };
        Ok(self.report(format!("{head}{resolved}{trees}"), answer))
    }
}
