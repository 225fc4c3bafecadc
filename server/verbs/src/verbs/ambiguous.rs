use cfg_lsp_grammar::words::{Ambiguity, shortest_ambiguous_word};
use cfg_lsp_grammar::{Grammar, Stop, Symbol, Term, derivable};
use serde_json::json;

use super::parse::{derivations, drawings};
use crate::asking::spelling::{self, Speller};
use crate::asking::{Declaration, Failure, Input, Question, Report};
use crate::show::display::{plural, thousands};

/// Look for a shortest word with two trees
#[derive(Clone, Debug, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Ambiguous {
    /// Look at words of at most this many terminals
    #[arg(long, value_name = "N")]
    pub(crate) max_length: usize,
}

impl Question for Ambiguous {
    const DECLARATION: Declaration = Declaration::new("ambiguous", "Look for an Ambiguous Word").tolerant();
    type Answer = serde_json::Value;

    fn answer(&self, input: Input<'_>) -> Result<Report, Failure> {
        let (grammar, start) = (input.grammar, input.start_name());
        let title = format!("Ambiguity of {start}");
        let none_up_to = |length: usize, reason: &str| {
            let text = format!(
                "{reason}Words of {start} with two trees: none up to length {}. A longer word may have two.",
                thousands(length)
            );
            Report::new(&title, text, json!({ "word": null, "trees": null, "derivations": [], "upToLength": length }))
        };
        match shortest_ambiguous_word(grammar, self.max_length, input.budget) {
            Ambiguity::NotFound if !derivable(grammar, [], |_| true)[grammar.start().index()] => {
                let text = format!("{start} derives no word at all, so none has two trees.\n");
                Ok(Report { text, ..none_up_to(self.max_length, "") })
            }
            Ambiguity::NotFound => Ok(none_up_to(self.max_length, "")),
            Ambiguity::Stopped { stop, below: 0 } => Err(stop.into()),
            Ambiguity::Stopped { stop, below } => {
                let reason = match stop {
                    Stop::Size => "it reached its limit on length".into(),
                    _ => stop.to_string(),
                };
                Ok(none_up_to(below - 1, &format!("The search stopped early because {reason}.\n")).stopped_by(stop))
            }
            Ambiguity::Found { word, parse } => {
                let text = format!(
                    "{start} is ambiguous. A shortest word with two trees has {}:\n\n  {}\n\n{}It has {}. {}",
                    plural(word.len(), "terminal"),
                    Speller::new(grammar).write(&word),
                    in_token_names(grammar, &word).map_or(String::new(), |names| format!("That is:\n\n  {names}\n\n")),
                    spelling::trees(&parse.trees),
                    drawings(grammar, &parse)
                );
                let data = json!({
                    "word": spelling::names(grammar, &word),
                    "trees": spelling::number(&parse.trees),
                    "derivations": derivations(grammar, &parse),
                });
                Ok(Report::new(title, text, data))
            }
        }
    }
}

/// The word with `IF` for `M`, where a grammar uses a terminal only to define a token: `IF -> 'M'`.
fn in_token_names(grammar: &Grammar, word: &[Term]) -> Option<String> {
    let mut names = vec![None; grammar.terminal_count()];
    for production in grammar.productions() {
        let name = grammar.name(production.head);
        let is_token = matches!(production.body, [Symbol::Term(_)])
            && grammar.productions_of(production.head).len() == 1
            && grammar.helper(production.head).is_none()
            && !name.contains(char::is_lowercase);
        for term in production.terminals() {
            let is_only_use = names[term.index()].is_none();
            names[term.index()] = Some(if is_token && is_only_use { name } else { grammar.terminal_name(term) });
        }
    }
    let renamed: Vec<&str> = word.iter().filter_map(|term| names[term.index()]).collect();
    (renamed != spelling::names(grammar, word)).then(|| renamed.join(" "))
}

#[cfg(test)]
mod tests {
    use cfg_lsp_grammar::Budget;
    use expect_test::expect;

    use super::*;
    use crate::Verb;

    const DANGLING_ELSE: &str = "S -> 'if' S | 'if' S 'else' S | 'x'";

    fn run(grammar: &str, max_length: usize, budget: &Budget) -> Report {
        Ambiguous { max_length }.run(Input::new(&cfg_lsp_testkit::grammar(grammar), budget)).unwrap()
    }

    #[test]
    fn both_trees_are_drawn() {
        let report = run(DANGLING_ELSE, 9, &Budget::default());
        expect![[r#"
            S is ambiguous. A shortest word with two trees has 5 terminals:

              if if x else x

            It has 2 trees. The trees below part where
              tree 1 uses  S → 'if' S 'else' S
              tree 2 uses  S → 'if' S

            Tree 1 has dimension 1 and least index 2:

            S  (dim 1)
            ├─ 'if'
            ├─ S  (dim 0)
            │  ├─ 'if'
            │  └─ S → 'x'  (dim 0)
            ├─ 'else'
            └─ S → 'x'  (dim 0)

            Tree 2 has dimension 1 and least index 2:

            S  (dim 1)
            ├─ 'if'
            └─ S  (dim 1)
               ├─ 'if'
               ├─ S → 'x'  (dim 0)
               ├─ 'else'
               └─ S → 'x'  (dim 0)
        "#]]
        .assert_eq(&report.text);
        assert_eq!(report.data["word"], json!(["if", "if", "x", "else", "x"]));
    }

    #[test]
    fn tokens_are_also_given_by_name() {
        let report = run("S -> S PLUS S | 'n'\nPLUS -> 'p'", 9, &Budget::default());
        assert!(report.text.contains("  n p n p n\n\nThat is:\n\n  n PLUS n PLUS n\n"), "{}", report.text);
    }

    #[test]
    fn none_up_to_a_length() {
        let report = run(DANGLING_ELSE, 4, &Budget::default());
        expect![[r#"
            Words of S with two trees: none up to length 4. A longer word may have two.
            {"word":null,"trees":null,"derivations":[],"upToLength":4}"#]]
        .assert_eq(&format!("{}{}", report.text, report.data));
    }

    #[test]
    fn an_empty_language_is_named_as_the_reason() {
        assert_eq!(run("S -> S S", 4, &Budget::default()).text, "S derives no word at all, so none has two trees.\n");
    }

    #[test]
    fn out_of_budget() {
        let report = run("S -> 'a' S 'a' | 'b' S 'b' | ε", 100, &Budget::default().slice(5000));
        expect![[r#"
            The search stopped early because it reached its limit on work.
            Words of S with two trees: none up to length 21. A longer word may have two.
        "#]]
        .assert_eq(&report.text);
        assert_eq!(report.stopped, Some(Stop::Steps));
    }
}
