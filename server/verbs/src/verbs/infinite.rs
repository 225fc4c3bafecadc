use cfg_lsp_grammar::words::infinitely_ambiguous_within;
use cfg_lsp_grammar::{Budget, Grammar};
use cfg_lsp_syntax::{MAX_FILE_BYTES, print, write};

use crate::asking::{Declaration, Failure, Input, Language, Question, Report};
use crate::show::display::thousands;

/// Write the grammar of the words that have infinitely many trees
#[derive(Clone, Debug, Default, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Infinite {}

/// The grammar itself is the report's text.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct InfiniteWords {
    /// 0 if no word has infinitely many trees.
    pub productions: usize,
}

impl Question for Infinite {
    const DECLARATION: Declaration =
        Declaration::new("infinite", "Write the Grammar of the Infinitely Ambiguous Words");
    type Answer = InfiniteWords;

    fn answer(&self, input: Input<'_>) -> Result<Report<InfiniteWords>, Failure> {
        let start = input.start_name();
        let result = infinitely_ambiguous_within(input.grammar, input.budget)?;
        input.budget.check()?;
        let bytes = print::nltk_length(&result);
        if bytes > MAX_FILE_BYTES {
            let (size, limit) = (thousands(bytes >> 20), MAX_FILE_BYTES >> 20);
            return Err(Failure::Limit(format!(
                "the grammar would be {size} MB of text, past the limit of {limit} MB"
            )));
        }
        let text = match result.production_count() {
            0 => format!("# No word of {start} has infinitely many trees: no tree uses a variable X with X ⇒⁺ X."),
            _ => format!(
                "# The words of {start} that have infinitely many trees. X_inf derives those of X.\n{}",
                rules(&result, input.budget)?
            ),
        };
        let data = InfiniteWords { productions: result.production_count() };
        Ok(Report::new(format!("Infinitely ambiguous words of {start}"), text, data).in_language(Language::Grammar))
    }
}

/// In NLTK's notation, with the classes that a `.cfg` file adds to it.
fn rules(grammar: &Grammar, budget: &Budget) -> Result<String, Failure> {
    if !grammar.describes_characters() && grammar.terminals().all(|term| grammar.class(term).is_none()) {
        return Ok(print::nltk(grammar));
    }
    Ok(write::cfg(&write::fit_for_cfg(grammar, budget)?, |var| var, false, budget)?)
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::Verb;

    fn check(grammar: &str, expected: Expect) {
        let report = Infinite {}.run(Input::new(&cfg_lsp_testkit::grammar(grammar), &Budget::default())).unwrap();
        expected.assert_eq(&format!("{}{}", report.text, report.data));
    }

    #[test]
    fn marks_one_child_and_avoids_taken_names() {
        check(
            "S -> A 'x' A | S_inf\nA -> C | 'a'\nC -> C | 'c'\nS_inf -> 's'",
            expect![[r##"
            # The words of S that have infinitely many trees. X_inf derives those of X.
            S_inf2 -> A_inf 'x' A
            S_inf2 -> A 'x' A_inf
            A -> C
            A -> 'a'
            C -> C
            C -> 'c'
            A_inf -> C_inf
            C_inf -> C
            {"productions":8}"##]],
        );
    }

    #[test]
    fn a_text_past_the_limit_is_refused() {
        let (head, bodies) = ("H".repeat(40_000), (0..2_000).map(|n| format!(" | '{n}'")).collect::<String>());
        let grammar = cfg_lsp_testkit::grammar(&format!("{head} -> {head}{bodies}"));
        let refusal = Infinite {}.run(Input::new(&grammar, &Budget::default())).map(drop).unwrap_err();
        expect!["the grammar would be 76 MB of text, past the limit of 64 MB"].assert_eq(&refusal.to_string());
    }

    #[test]
    fn only_a_comment_without_cycles() {
        check(
            "S -> S S | 'a'",
            expect![[r##"
            # No word of S has infinitely many trees: no tree uses a variable X with X ⇒⁺ X.
            {"productions":0}"##]],
        );
    }
}
