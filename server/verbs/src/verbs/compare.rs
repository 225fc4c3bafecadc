mod answer;
mod contest;
mod many;
mod other;
#[cfg(test)]
mod tests;
mod text;

pub use answer::{AcceptedBy, Compared, Comparison, Difference, Graded, Mismatch, Sides, Terminals, Verdict};
use cfg_lsp_grammar::Stop;
use contest::Contest;
use other::Other;
use serde::{Deserialize, Deserializer};

use crate::asking::{Declaration, Failure, Input, Prompt, Question, Report};

/// Find a word that only one of two grammars has, or prove that they have the same words
#[derive(Clone, Debug, Default, clap::Args, Deserialize)]
#[serde(rename_all = "camelCase", default)]
#[non_exhaustive]
pub struct Compare {
    /// The other grammar, in any format. With several, each is compared with the first, and gets one line
    #[arg(value_name = "FILE", required = true)]
    #[serde(deserialize_with = "one_or_many")]
    pub files: Vec<String>,
    /// Also compare each word's number of trees
    #[arg(long)]
    pub counts: bool,
    /// Give a line for each file, or a list in JSON, even if there is only one
    #[arg(long)]
    pub each: bool,
    /// Work from this variable of the other grammar
    #[arg(long, value_name = "X", allow_hyphen_values = true)]
    pub other_start: Option<String>,
    /// The text of the other grammar, in place of a file.
    #[arg(skip)]
    pub other_text: Option<String>,
    /// The name of the file that text is from, whose suffix gives the format.
    #[arg(skip)]
    pub other_name: Option<String>,
    /// What to call the other grammar, such as `the saved file`.
    #[arg(skip)]
    pub other_label: Option<String>,
    /// What to call the first.
    #[arg(skip)]
    pub label: Option<String>,
}

/// An editor's prompt gives one name.
fn one_or_many<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "`files` should be the name of a file, or a list of them")]
    enum Names {
        One(String),
        Many(Vec<String>),
    }
    Ok(match Names::deserialize(deserializer)? {
        Names::One(name) => vec![name],
        Names::Many(names) => names,
    })
}

impl Compare {
    /// Compares with a text, which is read as a file of that name would be.
    pub fn with_text(name: &str, text: &str) -> Self {
        Self { other_name: Some(name.into()), other_text: Some(text.into()), ..Self::default() }
    }
}

impl Question for Compare {
    const DECLARATION: Declaration = Declaration::new("compare", "Compare with Another Grammar")
        .asking(&[Prompt::new("files", "The file of the other grammar", &[])]);
    type Answer = Compared;

    fn answer(&self, input: Input<'_>) -> Result<Report<Compared>, Failure> {
        let other = match (&self.other_text, &self.files[..]) {
            (Some(text), []) => Other::of_text(self, input, text)?,
            (None, [file]) if !self.each => Other::of_file(self, input, file)?,
            (None, [_, ..]) => return many::compare(self, input),
            _ => return Err(Failure::Invalid("give the other grammar by either `files` or `otherText`".into())),
        };
        let mut contest = Contest::new(self, input, other, true)?;
        let mut stop = None;
        while stop.is_none() && !contest.is_settled() {
            input.budget.progress(|| contest.progress());
            stop = contest.advance(input.budget).err();
        }
        if stop == Some(Stop::Cancelled) {
            return Err(Stop::Cancelled.into());
        }
        let answer = contest.answer();
        let text = text::in_full(&contest, &answer, stop);
        let (verdict, title) = (answer.verdict, format!("Comparison with {}", contest.names[1]));
        let mut report = Report::new(title, text, Compared::One(Box::new(answer)));
        report.is_finding = verdict == Verdict::Different;
        report.stopped = stop.filter(|_| verdict == Verdict::Unknown);
        report.is_undecided = verdict == Verdict::Unknown;
        Ok(report)
    }
}
