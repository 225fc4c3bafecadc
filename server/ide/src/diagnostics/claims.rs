//! Judges the comments `accepts …`, `rejects …` and `always …`, which are about the start.

use std::ops::Range;

use cfg_lsp_grammar::{Budget, Stop};
use cfg_lsp_syntax::{Pragma, Source, Span};
use cfg_lsp_verbs::range::Comparison;
use cfg_lsp_verbs::trial::{Trial, Verdict};

use super::config::Config;
use super::{Code, Diagnostic};
use crate::{Analysis, display};

/// A longer counterexample would hide the rest of the list of problems.
const LONGEST_WORD_SHOWN: usize = 300;

fn claims(analysis: &Analysis) -> impl Iterator<Item = (&Pragma, usize)> {
    analysis.source.pragmas.iter().filter_map(|pragma| Some((pragma, pragma.claim_offset()?)))
}

/// While a rule is half typed, its alternatives are missing, and true claims would be called false.
pub(super) fn is_wanted(analysis: &Analysis, config: &Config) -> bool {
    config.is_on(Code::Assertion) && analysis.source.problems.is_empty() && claims(analysis).next().is_some()
}

pub(super) fn find(analysis: &Analysis, config: &Config, budget: &Budget) -> Result<Vec<Diagnostic>, Stop> {
    let (mut judge, mut found) = (Judge { source: &analysis.source, trial: None, budget }, Vec::new());
    for (claim, offset) in claims(analysis).filter(|(claim, _)| config.shows(Code::Assertion, claim.span)) {
        let fault = match judge.fault(claim) {
            Err(stop @ (Stop::Cancelled | Stop::Time)) => return Err(stop),
            Err(stop) => Some(Fault::whole(format!("the claim could not be decided, because {stop}"))),
            Ok(fault) => fault,
        };
        found.extend(fault.map(|Fault { part, message }| {
            // An empty span is hard to see, and to put the pointer on.
            let part = part.filter(|part| !part.is_empty());
            let span = part.map_or(claim.span, |part| Span::new(offset + part.start, offset + part.end));
            Diagnostic::new(Code::Assertion, span, message)
        }));
    }
    Ok(found)
}

struct Fault {
    /// In the claim's value.
    part: Option<Range<usize>>,
    message: String,
}

impl Fault {
    fn whole(message: String) -> Self {
        Self { part: None, message }
    }

    fn at(part: Range<usize>, message: String) -> Self {
        Self { part: Some(part), message }
    }
}

struct Judge<'a> {
    source: &'a Source,
    /// Made for the first claim about a word.
    trial: Option<Trial<'a>>,
    budget: &'a Budget,
}

impl Judge<'_> {
    fn fault(&mut self, claim: &Pragma) -> Result<Option<Fault>, Stop> {
        match claim.key.as_str() {
            "always" => self.of_comparison(&claim.value),
            key => self.of_word(&claim.value, key == "accepts"),
        }
    }

    fn of_word(&mut self, written: &str, is_meant_to_pass: bool) -> Result<Option<Fault>, Stop> {
        let trial = match &mut self.trial {
            Some(trial) => trial,
            none => none.insert(Trial::new(&self.source.grammar, self.budget)?.with_aliases(self.source)),
        };
        let start = self.source.grammar.name(self.source.grammar.start());
        let word = if written.is_empty() { "the empty word" } else { "this word" };
        Ok(match trial.decide(written, self.budget)? {
            Verdict::Accepted if !is_meant_to_pass => Some(Fault::whole(format!("`{start}` accepts {word}"))),
            Verdict::Rejected(rejection) if is_meant_to_pass => {
                let mut message = format!("`{start}` rejects {word}");
                message.extend((!written.is_empty()).then(|| format!(": {}", rejection.reason)));
                message.extend((!rejection.expected.is_empty()).then(|| format!("; expected {}", rejection.expected)));
                Some(Fault::at(rejection.range, message))
            }
            Verdict::Unknown(rejection) => Some(Fault::at(rejection.range, rejection.reason)),
            _ => None,
        })
    }

    fn of_comparison(&self, text: &str) -> Result<Option<Fault>, Stop> {
        let comparison = match Comparison::parse_in(text, self.source) {
            Ok(comparison) => comparison,
            Err(misreading) => return Ok(Some(Fault::at(misreading.range, misreading.message))),
        };
        let Some(counterexample) = comparison.refute(&self.source.grammar, self.budget)? else { return Ok(None) };
        let counts = Some(counterexample.counts).filter(|counts| !counts.is_empty());
        let counts = counts.map_or(String::new(), |counts| format!(", where {counts}"));
        Ok(Some(Fault::whole(match counterexample.word {
            Some(word) if word.len() <= LONGEST_WORD_SHOWN => {
                format!("this is false for `{}`{counts}", display::word(&self.source.grammar, &word))
            }
            Some(word) => format!("this is false for a word of {}{counts}", display::plural(word.len(), "terminal")),
            None => "this is false for a word that is too long to show".into(),
        })))
    }
}

#[cfg(test)]
mod tests {
    use cfg_lsp_grammar::{Budget, Stop};
    use expect_test::expect;

    use crate::{Settings, fixture};

    const SUMS: &str = "E -> E '+' T | T\nT -> '(' E ')' | 'n'\n# cfg-lsp: expansive=off\n";

    fn judged(text: &str) -> String {
        let analysis = fixture::analysis(text);
        let found = analysis.diagnostics(&Settings::default()).into_iter();
        found.map(|each| format!("«{}» {}\n", each.span.text(&analysis.source.rope), each.message)).collect()
    }

    fn with_claims(claims: &[&str]) -> String {
        claims.iter().fold(SUMS.into(), |text, claim| format!("{text}# cfg-lsp: {claim}\n"))
    }

    #[test]
    fn true_claims_pass_in_any_kind_of_comment() {
        let text = with_claims(&["accepts n + n", "rejects ( n", "rejects", "always #'n' = #'+' + 1"]);
        assert_eq!(judged(&(text + "/* cfg-lsp: max-dimension=9 dimension-limit=off accepts ( n ) */")), "");
    }

    #[test]
    fn a_false_claim_shows_why() {
        let claims = ["accepts n + )", "accepts n +", "accepts", "rejects ( n )", "always #'(' <= #'n'"];
        expect![[r#"
            «)» `E` rejects this word: it fails at terminal 3, ')'; expected '(' or 'n'
            «accepts n +» `E` rejects this word: the word ends too early; expected '(' or 'n'
            «accepts» `E` rejects the empty word; expected '(' or 'n'
            «rejects ( n )» `E` accepts this word
            «always #'(' <= #'n'» this is false for `( ( n ) )`, where #'(' = 2, #'n' = 1
        "#]]
        .assert_eq(&judged(&with_claims(&claims)));
    }

    #[test]
    fn a_claim_that_cannot_be_read_is_an_error_at_that_place() {
        expect![[r#"
            «-» the grammar has no terminal `-`
            «#'m'» the grammar has no terminal `m`
            «always #'n'» expected `<=`, `<`, `=`, `>=` or `>` at the end
            «always» expected a number or a count, such as `#'a'`, at the end
        "#]]
        .assert_eq(&judged(&with_claims(&["rejects n - n", "always #'m' > 0", "always #'n'", "always"])));
    }

    #[test]
    fn a_half_typed_rule_makes_no_claim_false() {
        assert!(!judged(&with_claims(&["accepts n"]).replace("'n'", "'n")).contains("rejects"));
    }

    #[test]
    fn a_costly_claim_follows_the_other_diagnostics_and_can_be_cancelled() {
        let text = format!("S -> S S | 'a' | 'b' 'b'\n# cfg-lsp: expansive=off accepts {}b", "a ".repeat(150));
        let (analysis, settings) = (fixture::analysis(&text), Settings::default());
        assert_eq!(analysis.diagnostics(&settings), []);
        let brief = Budget::default().cancelled_after(1_000);
        assert_eq!(analysis.check_slowly(&settings, &brief, || ()), Err(Stop::Cancelled));
        assert_eq!(analysis.check_slowly(&settings, &Budget::default(), || ()), Ok(()));
        assert!(analysis.diagnostics(&settings)[0].message.contains("ends too early"));
    }
}
