//! The values that a linear expression over the counts of terminals takes, and comparisons of two such.

mod comparison;
mod expression;

use cfg_lsp_algebra::counting::{LONGEST_EXAMPLE, Ranges};
use cfg_lsp_grammar::{Stop, Term};
use serde::{Serialize, Serializer};

use crate::asking::spelling;
use crate::asking::{Declaration, Failure, Input, Prompt, Question, Report};
use crate::show::display::{plural, thousands};
use crate::show::speller::Speller;
pub use comparison::{Comparison, Counterexample};
use expression::Expression;
pub use expression::Misreading;

/// A longer word would fill the window. The data has all of it.
const MOST_TERMINALS_SHOWN: usize = 60;

/// Show the least and the greatest value of a linear expression over the counts of terminals, with a word for each
#[derive(Clone, Debug, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Range {
    /// A sum such as "1 + 2*#'a' - #'b'", where #'a' counts the terminal a, and `length` counts all
    #[arg(long, value_name = "EXPRESSION", allow_hyphen_values = true)]
    pub of: String,
}

impl Range {
    pub fn new(of: impl Into<String>) -> Self {
        Self { of: of.into() }
    }
}

/// The least and the greatest value over all words.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Extremes {
    /// `None` where there is no bound. In JSON, a number beyond 64 bits is a string of digits.
    #[serde(serialize_with = "number_or_digits")]
    pub min: Option<i128>,
    #[serde(serialize_with = "number_or_digits")]
    pub max: Option<i128>,
    /// A shortest word with the least value, unless it has over 100,000 terminals.
    pub min_word: Option<Vec<String>>,
    pub max_word: Option<Vec<String>>,
    /// Whether there is no word, and so no value.
    pub empty: bool,
}

fn number_or_digits<S: Serializer>(value: &Option<i128>, serializer: S) -> Result<S::Ok, S::Error> {
    match value.map(|value| i64::try_from(value).map_err(|_| value.to_string())) {
        Some(Err(digits)) => serializer.serialize_str(&digits),
        small => small.and_then(Result::ok).serialize(serializer),
    }
}

impl Question for Range {
    const DECLARATION: Declaration = Declaration::new("range", "Show the Range of a Count").asking(&[Prompt::new(
        "of",
        "A sum of counts, such as #'a' - 2*#'b', or length",
        &[],
    )]);
    type Answer = Extremes;

    fn answer(&self, input: Input<'_>) -> Result<Report<Extremes>, Failure> {
        let (grammar, start, of) = (input.grammar, input.start_name(), self.of.trim());
        let speller = Speller::new(grammar).with_aliases(input.source);
        let expression = Expression::parse(of, &speller).map_err(|Misreading { range, message }| {
            Failure::Invalid(format!(
                "in the expression, at character {}: {message}",
                of[..range.start].chars().count() + 1
            ))
        })?;
        let title = format!("Range over {start}");
        let Some(ranges) = Ranges::new(grammar) else {
            let text = format!("{start} derives no word, so {of} takes no value.");
            return Ok(Report::new(title, text, Extremes { empty: true, ..Extremes::default() }));
        };
        let end = |sign| {
            End::find(&ranges, &expression, sign, input).map_err(|stop| match stop {
                Stop::Size => Failure::Limit("a value is beyond 10^38; ask about a smaller variable".into()),
                _ => stop.into(),
            })
        };
        let (least, greatest) = (end(1)?, end(-1)?);
        let summary = match (least.value.map(signed), greatest.value.map(signed)) {
            (Some(min), Some(max)) if min == max => format!("is {min}"),
            (Some(min), Some(max)) => format!("is from {min} to {max}"),
            (Some(min), None) => format!("is at least {min}"),
            (None, Some(max)) => format!("is at most {max}"),
            (None, None) => "has no bound".into(),
        };
        let (low, high) = (least.describe(&speller), greatest.describe(&speller));
        let text = format!("Over the words of {start}, {of} {summary}.\n\n  Least     {low}\n  Greatest  {high}");
        let names =
            |end: &End| Some(spelling::names(grammar, end.word.as_ref()?).into_iter().map(Into::into).collect());
        let (min_word, max_word) = (names(&least), names(&greatest));
        let data = Extremes { min: least.value, max: greatest.value, min_word, max_word, empty: false };
        Ok(Report::new(title, text, data))
    }
}

/// One end of a range.
struct End {
    value: Option<i128>,
    word: Option<Vec<Term>>,
}

impl End {
    /// The lower end if `sign` is 1, and the upper if it is -1.
    fn find(ranges: &Ranges, expression: &Expression, sign: i64, input: Input<'_>) -> Result<Self, Stop> {
        let cheapest = ranges.cheapest(expression.prices(input.grammar, sign), input.budget)?;
        let value = |price: i128| price.checked_mul(sign.into())?.checked_add(expression.constant.into());
        let value = cheapest.price().map(|price| value(price).ok_or(Stop::Size)).transpose()?;
        Ok(Self { value, word: cheapest.word(input.budget)? })
    }

    fn describe(&self, speller: &Speller<'_>) -> String {
        let Some(value) = self.value.map(signed) else { return "no bound".into() };
        match &self.word {
            None => format!("{value}, in a word of over {} terminals", thousands(LONGEST_EXAMPLE)),
            Some(word) if word.len() > MOST_TERMINALS_SHOWN => {
                let (start, length) = (speller.write(&word[..MOST_TERMINALS_SHOWN]), plural(word.len(), "terminal"));
                format!("{value}, in  {start} … ({length})")
            }
            Some(word) => format!("{value}, in  {}", speller.write(word)),
        }
    }
}

/// The range of one terminal's count in words: `at most twice`, `1 to 3 times`.
#[doc(hidden)]
pub fn how_often(min: u128, max: Option<u128>) -> String {
    let times = |count| match count {
        1 => "once".into(),
        2 => "twice".into(),
        _ => format!("{} times", thousands(count)),
    };
    match (min, max) {
        (0, Some(0)) => "never".into(),
        (0, None) => "from 0 times up, with no bound".into(),
        (0, Some(max)) => format!("at most {}", times(max)),
        (min, None) => format!("at least {}", times(min)),
        (min, Some(max)) if min == max => format!("exactly {}", times(min)),
        (min, Some(max)) => format!("{} to {} times", thousands(min), thousands(max)),
    }
}

fn signed(value: i128) -> String {
    format!("{}{}", if value < 0 { "-" } else { "" }, thousands(value.unsigned_abs()))
}

#[cfg(test)]
mod tests;
