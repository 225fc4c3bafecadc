use cfg_lsp_grammar::words::{TreeCount, count_vector, count_word, up_to_dimension};
use cfg_lsp_grammar::{Grammar, Term};
use serde_json::json;

use crate::asking::spelling::{self, Speller};
use crate::asking::{Declaration, Failure, Input, Prompt, Question, Report};

/// Count the trees of a word or of a Parikh vector, exactly
#[derive(Clone, Debug, Default, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Count {
    /// Terminals with spaces between them; quote one that holds a space. Empty for the empty word
    #[arg(long, allow_hyphen_values = true, required_unless_present = "vector", conflicts_with = "vector")]
    pub(crate) word: Option<String>,
    /// How often each terminal occurs, in any order, such as a=1,b=2. Other terminals do not occur
    #[arg(long, allow_hyphen_values = true)]
    pub(crate) vector: Option<String>,
    /// Count only the trees of at most this dimension
    #[arg(long, value_name = "D")]
    pub(crate) max_dimension: Option<u64>,
}

impl Question for Count {
    const DECLARATION: Declaration = Declaration::new("count", "Count the Trees of a Word").asking(&[Prompt::new(
        "word",
        "A word, with spaces between its terminals",
        &[],
    )]);
    type Answer = serde_json::Value;

    fn answer(&self, input: Input<'_>) -> Result<Report, Failure> {
        let speller = Speller::new(input.grammar);
        let trees = match (&self.word, &self.vector) {
            (Some(word), None) => {
                let pieces = speller.read_word(word).into_iter();
                let word: Vec<Term> =
                    pieces.map(|piece| piece.or_else(|name| input.terminal(name))).collect::<Result<_, _>>()?;
                self.within_dimension(input, |grammar| count_word(grammar, &word, input.budget))?
            }
            (None, Some(vector)) => {
                let vector = speller.read_vector(input, vector)?;
                self.within_dimension(input, |grammar| count_vector(grammar, &vector, input.budget))?
            }
            _ => return Err(Failure::Invalid("give either a word or a vector to count the trees of".into())),
        };
        if trees == TreeCount::Huge {
            let limit = TreeCount::LIMIT_EXPONENT;
            return Err(Failure::Limit(format!("the count is finite, but past the limit of 10^{limit}")));
        }
        let number = spelling::number(&trees);
        Ok(Report::new(format!("Number of trees of {}", input.start_name()), &number, json!({ "trees": number })))
    }
}

impl Count {
    fn within_dimension(
        &self,
        input: Input<'_>,
        count: impl Fn(&Grammar) -> Result<TreeCount, cfg_lsp_grammar::Stop>,
    ) -> Result<TreeCount, Failure> {
        Ok(match self.max_dimension {
            None => count(input.grammar)?,
            Some(most) => up_to_dimension(input.grammar, most, input.budget, count)?,
        })
    }
}

#[cfg(test)]
mod tests {
    use cfg_lsp_grammar::Budget;

    use super::*;
    use crate::Verb;

    fn run(grammar: &str, options: serde_json::Value) -> String {
        let verb: Count = serde_json::from_value(options).unwrap();
        let result = verb.run(Input::new(&cfg_lsp_testkit::grammar(grammar), &Budget::default()));
        result.map_or_else(|failure| failure.to_string(), |report| report.text)
    }

    #[test]
    fn the_text_is_just_the_number() {
        assert_eq!(run("S -> S S | 'a' | 'b'", json!({ "word": "abab" })), "5\n");
        assert_eq!(run("S -> S S | 'a' | 'b'", json!({ "vector": "a=2,b=2" })), "30\n");
        assert_eq!(run("S -> S S | 'a'", json!({ "vector": "a=9", "maxDimension": 2 })), "1416\n");
        assert_eq!(run("S -> S S | 'a' | ε", json!({ "word": "" })), "inf\n");
        assert_eq!(run("S -> 'a'", json!({ "vector": "" })), "0\n");
    }

    #[test]
    fn bad_requests() {
        let unknown = "the grammar has no terminal `wrold`; did you mean `world`?";
        assert_eq!(run("S -> 'hello' 'world'", json!({ "word": "hello wrold" })), unknown);
        assert_eq!(run("S -> 'a'", json!({})), "give either a word or a vector to count the trees of");
    }
}
