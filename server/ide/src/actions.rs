//! What can be done at a place in a file. Listing actions is quick: those that take work are commands.

use cfg_lsp_grammar::Var;
use cfg_lsp_syntax::Span;
use serde_json::{Value, json};

use crate::diagnostics::Diagnostic;
use crate::{Analysis, Edit, fixes, refactor};

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Action {
    pub title: String,
    pub kind: Kind,
    pub effect: Effect,
    /// The diagnostic that it mends.
    pub fixes: Option<Diagnostic>,
    pub is_preferred: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    QuickFix,
    Extract,
    Inline,
    Rewrite,
    /// It shows something and changes nothing.
    Show,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    Edits(Vec<Edit>),
    /// The command `cfg-lsp.<verb>`. The server adds the document's `uri` and `version` to the argument.
    Command {
        verb: &'static str,
        argument: Value,
    },
}

impl Action {
    pub(crate) fn new(title: impl Into<String>, kind: Kind, effect: Effect) -> Self {
        Self { title: title.into(), kind, effect, fixes: None, is_preferred: false }
    }

    pub(crate) fn command(title: impl Into<String>, kind: Kind, verb: &'static str, argument: Value) -> Self {
        Self::new(title, kind, Effect::Command { verb, argument })
    }
}

/// With more terminals than this, the full Parikh image is seldom within reach, so the image by length is offered too.
const MANY_TERMINALS: usize = 8;
/// How far the action looks for an ambiguous word.
const AMBIGUITY_LENGTH: usize = 12;

/// The actions for a selection. `can_ask` tells whether the client can prompt for a command's options.
pub fn actions(analysis: &Analysis, selection: Span, diagnostics: &[Diagnostic], can_ask: bool) -> Vec<Action> {
    let is_here = |diagnostic: &&Diagnostic| {
        diagnostic.span.start() <= selection.end() && selection.start() <= diagnostic.span.end()
    };
    let mut actions: Vec<Action> = fixes::actions(analysis, &diagnostics.iter().filter(is_here).collect::<Vec<_>>());
    let grammar = analysis.grammar();
    let here = analysis
        .source
        .variable_at(selection.start())
        .filter(|&var| var != grammar.start() && analysis.facts.is_productive(var));
    let mut menu = Menu { analysis, actions: &mut actions, focus: here, can_ask };
    menu.unfoldings();
    menu.images();
    if here.is_some() {
        let mut whole = Menu { focus: None, ..menu };
        whole.unfoldings();
        whole.images();
        menu = Menu { focus: here, ..whole };
    }
    menu.actions.extend(refactor::actions(analysis, selection));
    menu.questions();
    actions
}

/// Adds the actions about one variable, or about the file if there is no `focus`.
struct Menu<'a> {
    analysis: &'a Analysis,
    actions: &'a mut Vec<Action>,
    focus: Option<Var>,
    can_ask: bool,
}

impl Menu<'_> {
    fn var(&self) -> Var {
        self.focus.unwrap_or(self.analysis.grammar().start())
    }

    fn add(&mut self, title: &str, kind: Kind, verb: &'static str, mut argument: Value) {
        let mut title = title.to_string();
        if let Some(var) = self.focus {
            argument["variable"] = self.analysis.grammar().name(var).into();
            title += &format!(" for {}", self.analysis.grammar().name(var));
        }
        if argument.get("ask").is_none() {
            self.actions.push(Action::command(title, kind, verb, argument));
        } else if self.can_ask {
            self.actions.push(Action::command(title + "…", kind, verb, argument));
        }
    }

    fn unfoldings(&mut self) {
        let Some((dimension, _)) = self.analysis.bounds(self.var()) else { return };
        let mut ks = vec![1, 2];
        ks.extend(dimension.max.filter(|exact| !ks.contains(exact)));
        ks.sort_unstable();
        for (place, kind, in_place) in [("", Kind::Show, false), (" in place", Kind::Rewrite, true)] {
            for &k in &ks {
                let exact = if dimension.max.is_some_and(|most| k >= most) { " (exact)" } else { "" };
                // With no tree left, unfolding in place would only delete the rules.
                if !in_place || k >= dimension.min {
                    self.add(
                        &format!("Unfold to G^≤{k}{exact}{place}"),
                        kind,
                        "unfold",
                        json!({"k": k, "inPlace": in_place}),
                    );
                }
            }
            self.add(&format!("Unfold to G^≤k{place}"), kind, "unfold", json!({"ask": ["k"], "inPlace": in_place}));
        }
    }

    fn images(&mut self) {
        for k in 1..=3 {
            self.add(&format!("Show Parikh image mod {k}"), Kind::Show, "parikh", json!({"k": k}));
        }
        self.add("Show Parikh image mod k", Kind::Show, "parikh", json!({"ask": ["k"]}));
        if self.analysis.grammar().terminal_count() > MANY_TERMINALS {
            self.add("Show Parikh image mod 2 by length", Kind::Show, "parikh", json!({"k": 2, "length": true}));
            self.add(
                "Show Parikh image mod k on chosen terminals",
                Kind::Show,
                "parikh",
                json!({"ask": ["k", "only"]}),
            );
        }
    }

    fn questions(&mut self) {
        let (grammar, facts) = (self.analysis.grammar(), &self.analysis.facts);
        if facts.max_dimension(self.var()).is_some_and(|most| most.value().is_none()) {
            self.add("Show why the dimension is unbounded", Kind::Show, "witness", json!({}));
        }
        self.add("Show the shortest words", Kind::Show, "words", json!({}));
        self.add("Try a word", Kind::Show, "parse", json!({"ask": ["word"]}));
        self.add("Look for an ambiguous word", Kind::Show, "ambiguous", json!({"maxLength": AMBIGUITY_LENGTH}));
        self.add("Show the linear invariants", Kind::Show, "invariants", json!({}));
        self.add("Show the rational expression of G^≤1", Kind::Show, "series", json!({"k": 1}));
        self.add("Write the Presburger formula of the image", Kind::Show, "presburger", json!({"count": "positive"}));
        if grammar.variables().any(|var| facts.is_cyclic(var)) {
            self.add("Write the grammar of the infinitely ambiguous words", Kind::Show, "infinite", json!({}));
        }
        if grammar.is_weighted() {
            self.add("Evaluate the weights over the reals", Kind::Show, "eval", json!({"semiring": "real"}));
        }
        self.add(
            "Count the trees of each variable",
            Kind::Show,
            "eval",
            json!({"semiring": "counting", "ignoreWeights": true}),
        );
        self.add("Evaluate over a semiring", Kind::Show, "eval", json!({"ask": ["semiring"]}));
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::fixture;

    fn titles(marked: &str, can_ask: bool, prefix: &str) -> String {
        let (analysis, selection) = fixture::selection(marked);
        let titles = actions(&analysis, selection, &[], can_ask).into_iter().map(|action| action.title + "\n");
        titles.filter(|title| title.starts_with(prefix)).collect()
    }

    #[test]
    fn unfoldings_cover_the_variable_the_file_and_the_exact_k() {
        expect![[r#"
            Unfold to G^≤1 for A
            Unfold to G^≤2 for A
            Unfold to G^≤3 (exact) for A
            Unfold to G^≤3 (exact) in place for A
            Unfold to G^≤1
            Unfold to G^≤2
        "#]]
        .assert_eq(&titles("S -> S S | A\n$0A -> B B\nB -> C C\nC -> D D\nD -> 'a'", false, "Unfold"));
    }

    #[test]
    fn only_a_client_that_can_ask_is_offered_any_k() {
        assert_eq!(titles("$0S -> S S | 'a'", true, "Show Parikh image mod k"), "Show Parikh image mod k…\n");
        assert_eq!(titles("$0S -> S S | 'a'", false, "Show Parikh image mod k"), "");
    }
}
