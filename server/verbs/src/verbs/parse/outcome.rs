use cfg_lsp_grammar::Grammar;
use cfg_lsp_grammar::words::{Likelihood, Magnitude, Parse};
use serde::Serialize;

use crate::asking::spelling::{self, Speller};
use crate::show::trees::Tree;
use crate::show::word::Word;
use crate::trial::Claim;

/// Nobody keeps a longer word in a comment.
const LONGEST_WRITTEN: usize = 10_000;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Parsed {
    Word(Box<Outcome>),
    /// One for each line of a file, without derivations.
    Lines(Vec<Outcome>),
    Coverage(Coverage),
}

/// What the grammar makes of one word.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Outcome {
    pub accepted: bool,
    /// Digits, `inf` or `>1e100000`.
    pub trees: String,
    /// Two of them, or all if there are fewer. With weights the first is a likeliest one.
    pub derivations: Vec<Tree>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub failure: Option<Stuck>,
    /// The sum over its trees, if the grammar has weights and that sum settles.
    #[serde(flatten)]
    pub total: Option<Probability>,
    /// That of its likeliest tree, if the grammar has weights and there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub likeliest: Option<Probability>,
    /// The word as a comment would have it. `None` if it is very long, or is a text that spells no terminals.
    pub written: Option<String>,
    pub claim: Option<Claim>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Probability {
    /// 0 if it is below the range of a float, as it is for long words.
    pub probability: f64,
    pub log10_probability: f64,
}

/// Where a word fails.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Stuck {
    /// The number of terminals before the place, or of characters in a text.
    pub position: usize,
    /// The terminals that can come there, and the characters that go on with a literal.
    pub expected: Vec<String>,
    /// Whether the word could end there.
    pub can_end: bool,
    /// In a text, from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub column: Option<usize>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Coverage {
    pub words: Vec<Outcome>,
    /// The productions that some word of the language uses, but no tree of these words.
    pub unused: Vec<Unused>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Unused {
    pub production: String,
    /// In the grammar's file, from 1.
    pub line: Option<usize>,
}

impl Probability {
    fn new(value: Magnitude) -> Self {
        Self { probability: value.to_f64(), log10_probability: value.log10() }
    }
}

impl Outcome {
    /// Without derivations.
    pub(super) fn new(speller: &Speller<'_>, word: &Word, parse: &Parse, likelihood: Option<&Likelihood>) -> Self {
        let (grammar, accepted) = (speller.grammar, !parse.trees.is_zero());
        let letters = letters(grammar, word, parse);
        let letters: Option<Vec<&str>> = letters.as_ref().map(|letters| letters.iter().map(String::as_str).collect());
        let impossible = Probability { probability: 0.0, log10_probability: f64::NEG_INFINITY };
        Self {
            accepted,
            trees: spelling::number(&parse.trees),
            derivations: Vec::new(),
            failure: (!accepted).then(|| Stuck::new(grammar, word, parse)),
            total: match likelihood {
                Some(likelihood) => likelihood.total.map(Probability::new),
                None => (!accepted && grammar.is_weighted()).then_some(impossible),
            },
            likeliest: likelihood.and_then(|likelihood| likelihood.best).map(Probability::new),
            written: letters.as_ref().map(|letters| speller.write_for_comment(letters.iter().copied())),
            claim: letters.and_then(|letters| Claim::spelt(speller, &letters, accepted)),
        }
    }
}

/// The word in the grammar's own kind of letters. Only a tree tells which tokens a text spells.
fn letters(grammar: &Grammar, word: &Word, parse: &Parse) -> Option<Vec<String>> {
    if word.len() > LONGEST_WRITTEN {
        return None;
    } else if word.is_text() == grammar.describes_characters() {
        return Some(word.letters(0..word.len()).map(Into::into).collect());
    }
    let mut end = 0;
    let token = |(_, length)| {
        end += length;
        word.letters(end - length..end).collect()
    };
    Some(parse.derivations.first()?.leaves().map(token).collect())
}

impl Stuck {
    fn new(grammar: &Grammar, word: &Word, parse: &Parse) -> Self {
        let terminals = spelling::names(grammar, &parse.expected).into_iter().map(Into::into);
        let mut expected: Vec<String> =
            terminals.chain(parse.expected_characters.iter().map(char::to_string)).collect();
        expected.sort();
        let (line, column) = word.is_text().then(|| word.place(parse.viable)).unzip();
        Self { position: parse.viable, expected, can_end: parse.can_end, line, column }
    }
}
