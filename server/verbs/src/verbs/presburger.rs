mod exact;
mod flow;
mod smtlib;

use std::num::NonZeroU64;
use std::str::FromStr;

use cfg_lsp_algebra::parikh::Projection;
use cfg_lsp_grammar::Stop;
use cfg_lsp_grammar::words::infinitely_ambiguous;
use serde_json::Value;

use super::parikh::limited_image;
use crate::asking::{Declaration, Failure, Input, Language, Prompt, Question, Report};
use crate::show::display::{plural, thousands};
use smtlib::Script;

/// Write an SMT-LIB formula for the Parikh vectors that have a given number of trees
#[derive(Clone, Debug, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Presburger {
    /// The number of trees: a natural number, `inf`, or `positive` for at least one
    #[arg(long, value_name = "J|inf|positive")]
    pub count: Trees,
}

impl Presburger {
    pub fn new(count: Trees) -> Self {
        Self { count }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Formula {
    /// Declarations and assertions, with no `check-sat`.
    pub smtlib: String,
}

#[derive(Clone, Copy, Debug, serde::Deserialize)]
#[serde(try_from = "Value")]
#[non_exhaustive]
pub enum Trees {
    /// Less than `u64::MAX`, so that one more can be told from it.
    Exactly(u64),
    Infinite,
    Positive,
}

impl FromStr for Trees {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match (text, text.parse()) {
            ("inf" | "∞", _) => Ok(Self::Infinite),
            ("positive", _) => Ok(Self::Positive),
            (_, Ok(count)) if count < u64::MAX => Ok(Self::Exactly(count)),
            _ => Err(format!("the count `{text}` is not `inf`, `positive` or a natural number below 2⁶⁴ − 1")),
        }
    }
}

impl TryFrom<Value> for Trees {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        value.as_str().map_or_else(|| value.to_string().parse(), str::parse)
    }
}

impl Question for Presburger {
    const DECLARATION: Declaration = Declaration::new("presburger", "Write a Presburger Formula")
        .asking(&[Prompt::new("count", "Number of trees, `inf` or `positive`", &["positive", "inf", "1"])]);
    type Answer = Formula;

    fn answer(&self, input: Input<'_>) -> Result<Report<Formula>, Failure> {
        let trees = match self.count {
            Trees::Exactly(0) => "no tree".into(),
            Trees::Exactly(1) => "exactly 1 tree".into(),
            Trees::Exactly(count) => format!("exactly {} trees", thousands(count)),
            Trees::Infinite => "infinitely many trees".into(),
            Trees::Positive => "at least one tree".into(),
        };
        let title = format!("Parikh vectors of {} with {trees}", input.start_name());
        let mut script = Script::new(&title, input.grammar, input.budget)?;
        match self.count {
            Trees::Exactly(count) => exactly(count, input, &mut script)?,
            Trees::Infinite => flow::assert_some_tree(&infinitely_ambiguous(input.grammar), &mut script)?,
            Trees::Positive => flow::assert_some_tree(&input.grammar.reduced(), &mut script)?,
        }
        let text = script.finish();
        Ok(Report::new(title, text.clone(), Formula { smtlib: text }).in_language(Language::SmtLib))
    }
}

/// The image mod `count` + 1 tells `count` trees from more.
fn exactly(count: u64, input: Input<'_>, script: &mut Script<'_>) -> Result<(), Failure> {
    let (grammar, k) = (&input.grammar.reduced(), NonZeroU64::MIN.saturating_add(count));
    let mut used: Vec<_> = grammar.productions().flat_map(|production| production.terminals()).collect();
    used.sort_unstable();
    used.dedup();
    let written = limited_image(grammar, &Projection::each(&used), used.len(), k, input.budget)
        .and_then(|sets| exact::assert_count(&sets, &used, count, script));
    written.map_err(|stop| {
        let reason = match stop {
            Stop::Cancelled => return stop.into(),
            Stop::Steps => format!("{} are too many for it", plural(used.len(), "terminal")),
            _ => stop.to_string(),
        };
        Failure::Limit(format!(
            "an exact count needs the Parikh image mod {k}, but {reason}; `--count positive` and `--count inf` work \
             on any grammar"
        ))
    })
}

#[cfg(test)]
mod tests {
    use cfg_lsp_grammar::Budget;
    use cfg_lsp_testkit::grammar;
    use expect_test::expect;
    use serde_json::json;

    use super::*;
    use crate::Verb;

    fn run(text: &str, count: Value) -> String {
        let verb: Presburger = serde_json::from_value(json!({ "count": count })).unwrap();
        verb.run(Input::new(&grammar(text), &Budget::default())).unwrap().text
    }

    #[test]
    fn an_exact_count_adds_up_the_sets() {
        expect![[r#"
            ; Parikh vectors of S with exactly 1 tree. |#a| is how often the terminal a occurs.
            (set-logic ALL)
            (declare-const |#a| Int) (assert (>= |#a| 0))
            (declare-const |#b| Int) (assert (>= |#b| 0))
            (declare-const |#c| Int) (assert (>= |#c| 0))
            ; The linear sets of the Parikh image mod 2.
            (define-fun set.1 () Bool (and (= (+ |#a| (* (- 2) |#b|) (* 2 |#c|)) (- 2)) (>= (+ (* (- 1) |#a|) (* 2 |#b|)) 2) (= (mod (+ (* (- 1) |#a|) (* 2 |#b|)) 2) 0) (>= |#a| 0) (= (mod |#a| 2) 0)))
            (define-fun set.2 () Bool (and (= (+ (* (- 1) |#a|) (* 2 |#b|)) 2) (>= |#a| 0) (= (mod |#a| 2) 0) (= |#c| 0)))
            ; The weights of the sets that hold a vector add up to its number of trees.
            (assert (= (+ (ite set.1 1 0) (ite set.2 2 0)) 1))
        "#]].assert_eq(&run("S -> 'a' 'a' S 'b' | 'b' | A\nA -> 'b' 'c' A | 'b'", json!(1)));
    }

    #[test]
    fn some_tree_is_a_connected_flow() {
        expect![[r#"
            ; Parikh vectors of S with at least one tree. |#a| is how often the terminal a occurs.
            (set-logic ALL)
            (declare-const |#a| Int) (assert (>= |#a| 0))
            (declare-const |#b| Int) (assert (>= |#b| 0))
            (declare-const |#c| Int) (assert (>= |#c| 0))
            (declare-const |#u| Int) (assert (>= |#u| 0))
            ; How often a tree uses each production.
            (declare-const uses.1 Int) (assert (>= uses.1 0)) ; S → 'a' A
            (declare-const uses.2 Int) (assert (>= uses.2 0)) ; S → 'b'
            (declare-const uses.3 Int) (assert (>= uses.3 0)) ; A → B B 'a'
            (declare-const uses.4 Int) (assert (>= uses.4 0)) ; A → 'c'
            (declare-const uses.5 Int) (assert (>= uses.5 0)) ; B → A
            (declare-const uses.6 Int) (assert (>= uses.6 0)) ; B → B
            ; The terminals that they yield.
            (assert (= |#a| (+ uses.1 uses.3)))
            (assert (= |#b| uses.2))
            (assert (= |#c| uses.4))
            (assert (= |#u| 0))
            ; Each variable is expanded as often as it arises.
            (assert (= (+ uses.1 uses.2) 1))
            (assert (= (+ uses.3 uses.4) (+ uses.1 uses.5)))
            (assert (= (+ uses.5 uses.6) (+ (* 2 uses.3) uses.6)))
            ; A recursive variable that is expanded arises from one that comes earlier.
            (declare-const depth.2 Int)
            (declare-const depth.3 Int)
            (assert (=> (> (+ uses.3 uses.4) 0) (or (> uses.1 0) (and (> uses.5 0) (< depth.3 depth.2)))))
            (assert (=> (> (+ uses.5 uses.6) 0) (and (> uses.3 0) (< depth.2 depth.3))))
        "#]]
        .assert_eq(&run("S -> 'a' A | 'b'\nA -> B B 'a' | 'c'\nB -> A | B\nU -> 'u'", json!("positive")));
    }

    #[test]
    fn infinitely_many_trees_need_a_cycle() {
        expect![[r#"
            ; Parikh vectors of S with infinitely many trees. |#a| is how often the terminal a occurs.
            ; In these names %XX is a byte in hexadecimal: %7C is a bar, %5C a backslash, %25 is %.
            (set-logic ALL)
            (declare-const |#%7C| Int) (assert (>= |#%7C| 0))
            (assert false)
        "#]]
        .assert_eq(&run("S -> S S | '|'", json!("inf")));
    }

    #[test]
    fn the_size_of_a_flow_is_linear() {
        let ring = |size: usize| {
            let rules = (0..size).map(|n| format!("X{n} -> 't{n}' X{} X0 | 't{n}'\n", (n + 1) % size));
            run(&rules.collect::<String>(), json!("positive")).split_whitespace().count()
        };
        assert!(ring(2000) <= 10 * ring(200) + 1000);
    }

    #[test]
    fn counts_are_numbers_or_strings() {
        assert_eq!(run("S -> 'a'", json!(2)), run("S -> 'a'", json!("2")));
        for count in [json!(-1), json!(1.5), json!("many"), json!(u64::MAX), json!(null)] {
            let error = serde_json::from_value::<Presburger>(json!({ "count": count })).unwrap_err();
            assert!(error.to_string().contains("is not `inf`, `positive` or a natural number"), "{error}");
        }
    }
}
