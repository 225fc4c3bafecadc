//! Keeps a word as a claim in the file.

use cfg_lsp_syntax::{Pragma, Source};
use cfg_lsp_verbs::Failure;

use crate::lines::Lines;
use crate::refactor::write::Patch;
use crate::{Analysis, Edit};

/// The argument of the command `cfg-lsp.claim`.
#[derive(Clone, Debug, serde::Deserialize)]
pub struct Claim {
    kind: Kind,
    /// As it is to stand in the comment.
    word: String,
}

#[derive(Clone, Copy, Debug, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
enum Kind {
    Accepts,
    Rejects,
}

impl Claim {
    /// Adds the comment below the last claim, else above the first rule. It replaces the opposite claim about the word.
    pub fn edits(&self, analysis: &Analysis) -> Result<Vec<Edit>, Failure> {
        let (source, word) = (&analysis.source, self.word.trim());
        let key = match self.kind {
            Kind::Accepts => "accepts",
            Kind::Rejects => "rejects",
        };
        let (mut patch, text) = (Patch::new(source), format!("{key} {word}").trim_end().to_string());
        let claims = || source.pragmas.iter().filter(|pragma| pragma.claim_offset().is_some());
        match claims().find(|claim| claim.key != "always" && claim.value == word) {
            Some(same) if same.key == key => {
                return Err(Failure::Invalid(format!("line {} already makes this claim", analysis.line(same.span))));
            }
            Some(opposite) => patch.overwrite(opposite.span, text),
            None => {
                let first_rule = source.rules.first().map_or(0, |rule| rule.span.start());
                match claims().next_back() {
                    Some(last) => patch.insert_below(last.comment.end(), &in_a_comment_like(source, last, &text)),
                    None => patch.add_setting(first_rule, &text),
                }
            }
        }
        let edits = patch.finish();
        // A word could end the comment, and so become rules or code.
        let reread = source.reread(&Edit::apply(&source.rope, &edits)).into_source();
        let is_kept = reread.is_some_and(|new| new.pragmas.iter().any(|claim| claim.key == key && claim.value == word));
        if is_kept && !word.contains(['\n', '\r']) {
            Ok(edits)
        } else {
            Err(Failure::Invalid("this word cannot be written in a comment".into()))
        }
    }
}

fn in_a_comment_like(source: &Source, other: &Pragma, claim: &str) -> String {
    let comment = source.text(other.comment);
    let opener = comment.split_inclusive(':').next().unwrap_or_default();
    format!("{opener} {claim}{}", comment[other.span.end() - other.comment.start()..].trim_end())
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::fixture;

    fn kept(text: &str, kind: &str, word: &str) -> String {
        let (analysis, claim) = (fixture::analysis(text), json!({"kind": kind, "word": word}));
        let edits = serde_json::from_value::<Claim>(claim).unwrap().edits(&analysis);
        edits.map_or_else(|failure| failure.to_string(), |edits| Edit::apply(&analysis.source.rope, &edits))
    }

    #[test]
    fn claims_gather_above_the_rules_and_never_contradict_each_other() {
        let one = kept("// Sums\nE -> E '+' 'n' | 'n'\n", "accepts", "n + n");
        let two = kept(&one, "rejects", "n +");
        assert_eq!(two, "// Sums\n// cfg-lsp: accepts n + n\n// cfg-lsp: rejects n +\nE -> E '+' 'n' | 'n'\n");
        assert_eq!(kept(&two, "accepts", "n +"), two.replace("rejects", "accepts"));
        assert_eq!(kept(&two, "rejects", "n +"), "line 3 already makes this claim");
    }

    #[test]
    fn a_word_cannot_break_out_of_its_comment() {
        for word in ["a\nS -> 'b'", "a */ S -> 'b' /*"] {
            assert_eq!(kept("/* x */\nS -> 'a'\n", "accepts", word), "this word cannot be written in a comment");
        }
    }
}
