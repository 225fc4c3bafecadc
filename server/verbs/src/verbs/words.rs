use cfg_lsp_grammar::words::{Atoms, LONGEST_WORD, Letters, Remainder, shortest_words};
use cfg_lsp_grammar::{Grammar, Stop};

use crate::asking::spelling::{Speller, names};
use crate::asking::{Declaration, Failure, Input, Question, Report};
use crate::show::display::{plural, thousands};

const DEFAULT_LIMIT: usize = 10;
const MOST_WORDS: usize = 100_000;

/// List the shortest words
#[derive(Clone, Debug, Default, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Words {
    /// How many words to list [default: 10]
    #[arg(long, value_name = "N")]
    pub limit: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct WordList {
    /// Each is its terminals, or its characters if the grammar describes characters.
    pub words: Vec<Vec<String>>,
    /// Whether the language has no others.
    pub complete: bool,
}

impl Question for Words {
    const DECLARATION: Declaration = Declaration::new("words", "Show the Shortest Words").at_cursor().tolerant();
    type Answer = WordList;

    fn answer(&self, input: Input<'_>) -> Result<Report<WordList>, Failure> {
        let start = input.start_name();
        let limit = self.limit.unwrap_or(DEFAULT_LIMIT);
        if !(1..=MOST_WORDS).contains(&limit) {
            return Err(Failure::Invalid(format!("the limit must be from 1 to {}", thousands(MOST_WORDS))));
        }
        let grammar = &in_letters(input, limit)?;
        let found = shortest_words(grammar, limit, input.budget);
        let (count, longest) = (found.words.len(), thousands(LONGEST_WORD));
        let heading = match (found.remainder, count) {
            (Remainder::Nothing, 0) => format!("{start} derives no word."),
            (Remainder::Nothing, _) => format!("{start} derives just {}:", plural(count, "word")),
            (Remainder::More, 1) => format!("A shortest word of {start}:"),
            (Remainder::More, _) => format!("The {} shortest words of {start}:", thousands(count)),
            (Remainder::TooLong, 0) => format!("Every word of {start} has more than {longest} terminals, the limit."),
            (Remainder::TooLong, _) => {
                format!("The words of {start} up to the limit of {longest} terminals; it has longer ones too:")
            }
            (Remainder::Unknown(stop), 0) => return Err(stop.into()),
            (Remainder::Unknown(stop), _) => format!("The shortest words of {start} that were found before {stop}:"),
        };
        let speller = Speller::new(grammar);
        let lines: String = found.words.iter().map(|word| format!("\n  {}", speller.write(word))).collect();
        let words = found.words.iter().map(|word| names(grammar, word).into_iter().map(Into::into).collect()).collect();
        let data = WordList { words, complete: found.remainder == Remainder::Nothing };
        let report = Report::new(format!("Shortest words of {start}"), heading + &lines, data);
        Ok(match found.remainder {
            Remainder::Unknown(stop) => report.stopped_by(stop),
            Remainder::TooLong if count < limit => report.stopped_by(Stop::Size),
            _ => report,
        })
    }
}

/// A grammar of characters over single characters, enough of each class for `limit` words. Any other as it is, since
/// the name of a class tells more there than a few of its characters would.
fn in_letters(input: Input<'_>, limit: usize) -> Result<Grammar, Stop> {
    let Input { grammar, budget, .. } = input;
    if !grammar.describes_characters() {
        return Ok(grammar.clone());
    }
    let atoms = Atoms::new(&[grammar], Letters::Characters, budget)?;
    let mut examples = Vec::new();
    for set in atoms.split(grammar, budget)?.terminals().filter_map(|atom| atoms.characters(atom)) {
        budget.spend(1 + limit as u64 / 16)?;
        examples.extend(set.examples().take(limit));
    }
    Atoms::singling_out(examples, &[grammar], Letters::Characters, budget)?.split(grammar, budget)
}

#[cfg(test)]
mod tests {
    use cfg_lsp_grammar::Budget;
    use expect_test::{Expect, expect};

    use super::*;
    use crate::Verb;

    fn check(grammar: &str, expected: Expect) {
        let (grammar, budget) = (cfg_lsp_testkit::grammar(grammar), Budget::default());
        let report = Words { limit: Some(4) }.run(Input::new(&grammar, &budget)).unwrap();
        expected.assert_eq(&format!("{}{}", report.text, report.data));
    }

    #[test]
    fn distinct_and_in_order() {
        check(
            "S -> S S | '(' S ')' | ε",
            expect![[r#"
            The 4 shortest words of S:
              ε
              ( )
              ( ( ) )
              ( ) ( )
            {"words":[[],["(",")"],["(","(",")",")"],["(",")","(",")"]],"complete":false}"#]],
        );
    }

    #[test]
    fn a_finite_language() {
        check(
            "S -> 'b' | 'a' 'a' | 'a'",
            expect![[r#"
            S derives just 3 words:
              a
              b
              a a
            {"words":[["a"],["b"],["a","a"]],"complete":true}"#]],
        );
    }

    #[test]
    fn an_empty_language() {
        check(
            "S -> 'a' S",
            expect![[r#"
            S derives no word.
            {"words":[],"complete":true}"#]],
        );
    }
}
