use cfg_lsp_grammar::words::{Atoms, Letters, TreeCount, count_vector, count_word, only_character, up_to_dimension};
use cfg_lsp_grammar::{Grammar, Stop, Term};
use rustc_hash::FxHashMap;

use crate::asking::spelling::{self, Speller};
use crate::asking::{Declaration, Failure, Input, Prompt, Question, Report};
use crate::show::word::Word;

/// Count the trees of a word or of a Parikh vector, exactly
#[derive(Clone, Debug, Default, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Count {
    /// Terminals with spaces between them; quote one that holds a space. Empty for the empty word
    #[arg(long, allow_hyphen_values = true)]
    #[arg(required_unless_present_any = ["text", "vector"], conflicts_with_all = ["text", "vector"])]
    pub word: Option<String>,
    /// A string, each of whose characters counts
    #[arg(long, allow_hyphen_values = true, conflicts_with = "vector")]
    pub text: Option<String>,
    /// How often each terminal occurs, in any order, such as a=1,b=2. Other terminals do not occur
    #[arg(long, allow_hyphen_values = true)]
    pub vector: Option<String>,
    /// Count only the trees of at most this dimension
    #[arg(long, value_name = "D")]
    pub max_dimension: Option<u64>,
}

#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Counted {
    /// Digits, or `inf`.
    pub trees: String,
}

impl Question for Count {
    const DECLARATION: Declaration = Declaration::new("count", "Count the Trees of a Word").asking(&[Prompt::new(
        "word",
        "A word, with spaces between its terminals",
        &[],
    )]);
    type Answer = Counted;

    fn answer(&self, input: Input<'_>) -> Result<Report<Counted>, Failure> {
        let speller = Speller::new(input.grammar).with_aliases(input.source);
        let trees = match (&self.word, &self.text, &self.vector) {
            (Some(word), None, None) => self.of_word(input, &speller.read_typed(word))?,
            (None, Some(text), None) => self.of_word(input, &Word::of_text(text))?,
            (None, None, Some(vector)) => self.of_vector(input, &spelling::read_vector(&speller, vector)?)?,
            _ => return Err(Failure::Invalid("give either a word or a vector to count the trees of".into())),
        };
        if trees == TreeCount::Huge {
            let limit = TreeCount::LIMIT_EXPONENT;
            return Err(Failure::Limit(format!("the count is finite, but past the limit of 10^{limit}")));
        }
        let trees = spelling::number(&trees);
        Ok(Report::new(format!("Number of trees of {}", input.start_name()), trees.clone(), Counted { trees }))
    }
}

impl Count {
    fn of_word(&self, input: Input<'_>, word: &Word) -> Result<TreeCount, Failure> {
        let Input { grammar, budget, .. } = input;
        let atoms = Atoms::new(&[grammar], word.kind(), budget)?.with_class_names(grammar);
        let known = word.atoms(&atoms);
        match word.letter(known.len()) {
            None => Ok(self.within_dimension(input, &atoms, |grammar| count_word(grammar, &known, budget))?),
            Some(_) if word.is_text() => Ok(TreeCount::Exactly(0u8.into())),
            Some(unknown) => Err(Failure::Invalid(spelling::no_terminal(grammar, unknown))),
        }
    }

    fn of_vector(&self, input: Input<'_>, vector: &[(String, u64)]) -> Result<TreeCount, Stop> {
        let Input { grammar, budget, .. } = input;
        // Two characters of one atom make different words, so each must be an atom by itself.
        let letters = Letters::of(grammar);
        let is_spelt = |name: &str| letters == Letters::Characters || only_character(name).is_some();
        let characters = vector.iter().filter(|(name, _)| is_spelt(name)).flat_map(|(name, _)| name.chars());
        let atoms = Atoms::singling_out(characters, &[grammar], letters, budget)?.with_class_names(grammar);
        let mut counts = FxHashMap::<Term, u64>::default();
        for (name, count) in vector {
            let spelt = || name.split_inclusive(|_| true).filter_map(|each| atoms.find(each)).collect();
            for atom in atoms.find(name).map_or_else(spelt, |atom| vec![atom]) {
                let sum = counts.entry(atom).or_default();
                *sum = sum.checked_add(*count).ok_or(Stop::Size)?;
            }
        }
        let vector: Vec<_> = counts.into_iter().collect();
        self.within_dimension(input, &atoms, |grammar| count_vector(grammar, &vector, budget))
    }

    /// Terminals are split last, as the variables that then stand for them would raise a tree's dimension.
    fn within_dimension(
        &self,
        input: Input<'_>,
        atoms: &Atoms,
        count: impl Fn(&Grammar) -> Result<TreeCount, Stop>,
    ) -> Result<TreeCount, Stop> {
        let count = |grammar: &Grammar| count(&atoms.split(grammar, input.budget)?);
        match self.max_dimension {
            None => count(input.grammar),
            Some(most) => up_to_dimension(input.grammar, most, input.budget, count),
        }
    }
}

#[cfg(test)]
mod tests {
    use cfg_lsp_grammar::Budget;
    use serde_json::json;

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
