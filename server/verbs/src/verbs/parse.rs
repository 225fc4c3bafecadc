mod drawing;
mod lines;
mod outcome;
#[cfg(test)]
mod tests;

pub(super) use drawing::{derivations, drawings};
pub use outcome::{Coverage, Outcome, Parsed, Probability, Stuck, Unused};

use crate::asking::spelling::{self, Speller};
use crate::asking::{Declaration, Failure, Input, Prompt, Question, Report};
use crate::show::trees::Tree;
use crate::show::word::Word;
use crate::trial::{self, Rejection, Trial};

/// Try a word: whether it is accepted, where it fails, and its trees
#[derive(Clone, Debug, Default, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Parse {
    /// Terminals with spaces between them; quote one that holds a space. Empty for the empty word
    #[arg(long, allow_hyphen_values = true)]
    #[arg(required_unless_present_any = ["text", "text_file", "words"])]
    #[arg(conflicts_with_all = ["text", "text_file", "words"])]
    pub word: Option<String>,
    /// A string, each of whose characters counts
    #[arg(long, allow_hyphen_values = true, conflicts_with_all = ["text_file", "words"])]
    pub text: Option<String>,
    /// A file whose whole text is tried
    #[arg(long, value_name = "FILE", conflicts_with = "words")]
    pub text_file: Option<String>,
    /// A file with a word on each line. The productions that no word uses are listed too
    #[arg(long, value_name = "FILE")]
    pub words: Option<String>,
    /// With --words, make the JSON an object that also holds the unused productions
    #[arg(long, conflicts_with_all = ["word", "text", "text_file"])]
    #[serde(default)]
    pub coverage: bool,
}

impl Parse {
    pub fn of_word(word: impl Into<String>) -> Self {
        Self { word: Some(word.into()), ..Self::default() }
    }

    pub fn of_text(text: impl Into<String>) -> Self {
        Self { text: Some(text.into()), ..Self::default() }
    }
}

impl Question for Parse {
    const DECLARATION: Declaration = Declaration::new("parse", "Try a Word")
        .asking(&[Prompt::new("word", "A word, with spaces between its terminals", &[])])
        .tolerant();
    type Answer = Parsed;

    fn answer(&self, input: Input<'_>) -> Result<Report<Parsed>, Failure> {
        let word = match (&self.word, &self.text, &self.text_file, &self.words) {
            (Some(word), None, None, None) => Speller::new(input.grammar).with_aliases(input.source).read_typed(word),
            (None, Some(text), None, None) => Word::of_text(text),
            (None, None, Some(file), None) => Word::of_text(&input.load(file)?),
            (None, None, None, Some(file)) => return lines::try_each(input, &input.load(file)?, self.coverage),
            _ => return Err(Failure::Invalid("give one of a word, a text, a file of text and a file of words".into())),
        };
        let (text, outcome) = try_one(input, &word)?;
        Ok(Report::new(format!("A word tried on {}", input.start_name()), text, Parsed::Word(Box::new(outcome))))
    }
}

fn try_one(input: Input<'_>, word: &Word) -> Result<(String, Outcome), Failure> {
    let Input { grammar, budget, .. } = input;
    let (mut trial, speller) = (Trial::of_kind(grammar, word.kind(), budget)?, Speller::new(grammar));
    let (mut parse, trees) = trial.read(word, true, budget)?;
    let Some(trees) = trees else {
        return Ok((rejection(input, word, &parse), Outcome::new(&speller, word, &parse, None)));
    };
    let likelihood = grammar.is_weighted().then(|| trees.likelihood(budget)).transpose()?;
    trees.describe(&mut parse, likelihood.as_ref(), budget)?;
    drop(trees);
    let mut outcome = Outcome::new(&speller, word, &parse, likelihood.as_ref());
    outcome.derivations = parse.derivations.iter().map(|tree| Tree::of_word(grammar, tree, Some(word))).collect();
    let (start, noun) = (input.start_name(), if word.is_text() { "text" } else { "word" });
    let text = format!("Accepted: {start} derives this {noun} by {}.\n", spelling::trees(&parse.trees));
    Ok((text + &drawing::of_word(grammar, word, &parse, likelihood.as_ref()), outcome))
}

fn rejection(input: Input<'_>, word: &Word, parse: &cfg_lsp_grammar::words::Parse) -> String {
    let rejection = Rejection::new(input.grammar, word, parse);
    let mut text = format!("Not accepted: {}\n", rejection.sentence());
    if !rejection.expected.is_empty() {
        if word.len() > 0 {
            text += &format!("\n{}", trial::excerpt(word, parse.viable));
        }
        text += &format!("\nWhat can come there: {}.\n", rejection.expected);
    }
    if word.is_text() && !input.grammar.describes_characters() {
        if input.source.is_some_and(|source| source.context.title.is_some()) {
            text += "This file's terminals are tokens, and no lexer is run. Give them as a word, with spaces.\n";
        } else if word.letter(parse.viable) == Some(" ") {
            text += "In a text a space is a character. Terminals with spaces between them are a word.\n";
        }
    }
    text
}
