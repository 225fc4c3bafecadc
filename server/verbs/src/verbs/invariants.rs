use cfg_lsp_algebra::counting::{self, Equation};
use cfg_lsp_grammar::{Grammar, Term};
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::asking::{Declaration, Failure, Input, Question, Report};
use crate::show::display;

/// The JSON spells out every coefficient, zeros too.
const MOST_COEFFICIENTS: usize = 2_000_000;

/// Show the linear equations that the counts of terminals meet in every word
#[derive(Clone, Debug, Default, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Invariants {}

/// Equations from which all others follow.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Basis {
    pub alphabet: Vec<String>,
    pub equations: Vec<Invariant>,
    /// Whether the start derives no word, so that even 0 = 1 holds.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub empty: bool,
}

/// The counts of the alphabet's terminals, each times its coefficient, sum to the constant.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Invariant {
    pub coefficients: Vec<Integer>,
    pub constant: Integer,
}

/// In JSON a number, or a string of digits where a number would be rounded.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(untagged)]
pub enum Integer {
    Small(i64),
    Large(String),
}

impl Question for Invariants {
    const DECLARATION: Declaration = Declaration::new("invariants", "Show the Linear Invariants");
    type Answer = Basis;

    fn answer(&self, input: Input<'_>) -> Result<Report<Basis>, Failure> {
        let (grammar, start) = (input.grammar, input.start_name());
        let title = format!("Linear invariants of {start}");
        let Some(found) = counting::invariants(grammar, input.budget)? else {
            let contradiction = Equation { coefficients: Vec::new(), constant: BigInt::one() };
            let data = Basis { empty: true, ..data(grammar, &grammar.alphabet(), &[contradiction]) };
            let text = format!("{start} derives no word, so every equation holds for its words, even 0 = 1.");
            return Ok(Report::new(title, text, data));
        };
        let occurring: FxHashSet<Term> = found.occurring.iter().copied().collect();
        let absent: Vec<Term> = grammar.alphabet().into_iter().filter(|term| !occurring.contains(term)).collect();
        let text = text(grammar, &found, &absent);
        let mut basis = found.equations;
        let mut alphabet = found.occurring;
        if (basis.len() + absent.len()) * grammar.terminal_count() <= MOST_COEFFICIENTS {
            let never = |&term| Equation { coefficients: vec![(term, BigInt::one())], constant: BigInt::zero() };
            basis.extend(absent.iter().map(never));
            alphabet = grammar.alphabet();
        } else if basis.len() * alphabet.len() > MOST_COEFFICIENTS {
            return Err(Failure::Limit(format!(
                "{start} has {} over {}, past the limit of {} coefficients; ask about a smaller variable",
                display::plural(basis.len(), "invariant"),
                display::plural(alphabet.len(), "terminal"),
                display::thousands(MOST_COEFFICIENTS)
            )));
        }
        Ok(Report::new(title, text, data(grammar, &alphabet, &basis)))
    }
}

/// The equations as people write them, shortest first. Terminals that never occur are not mentioned.
#[doc(hidden)]
pub fn equations(grammar: &Grammar, invariants: &counting::Invariants) -> Vec<String> {
    let write = |equation: &Equation| {
        let side = |positive: bool| -> Vec<String> {
            let terms = equation.coefficients.iter().filter(|(_, factor)| factor.is_positive() == positive);
            terms
                .map(|(term, factor)| multiple(&factor.abs(), &display::terminal_among_signs(grammar, *term)))
                .collect()
        };
        let mut right = side(false);
        if right.is_empty() || !equation.constant.is_zero() {
            right.push(equation.constant.to_string());
        }
        format!("{} = {}", side(true).join(" + "), right.join(" + "))
    };
    invariants.equations.iter().map(write).collect()
}

fn multiple(factor: &BigInt, terminal: &str) -> String {
    if factor.is_one() { format!("#{terminal}") } else { format!("{factor}·#{terminal}") }
}

fn text(grammar: &Grammar, found: &counting::Invariants, absent: &[Term]) -> String {
    const MOST_LISTED: usize = 10;
    let start = grammar.name(grammar.start());
    let mut text = match equations(grammar, found) {
        _ if found.occurring.is_empty() => format!("The only word of {start} is the empty word.\n"),
        lines if lines.is_empty() => format!("No linear equation ties the terminals in the words of {start}.\n"),
        lines => format!(
            "In every word of {start}, where #'a' is the number of times that 'a' occurs:\n\n  {}\n\n\
             Every other linear equation between the terminals that occur follows.\n",
            lines.join("\n  ")
        ),
    };
    if !absent.is_empty() {
        let listed: Vec<String> =
            absent.iter().take(MOST_LISTED).map(|&term| display::terminal_among_signs(grammar, term)).collect();
        let rest = absent.len() - listed.len();
        let rest = if rest > 0 { format!(" and {} more", display::thousands(rest)) } else { String::new() };
        text += &format!("In no word of {start}: {}{rest}.\n", listed.join(", "));
    }
    text
}

fn data(grammar: &Grammar, alphabet: &[Term], basis: &[Equation]) -> Basis {
    let column: FxHashMap<Term, usize> = alphabet.iter().copied().zip(0..).collect();
    let number = |value: &BigInt| value.to_i64().map_or_else(|| Integer::Large(value.to_string()), Integer::Small);
    let row = |equation: &Equation| {
        let mut coefficients = vec![Integer::Small(0); alphabet.len()];
        equation.coefficients.iter().for_each(|(term, factor)| coefficients[column[term]] = number(factor));
        Invariant { coefficients, constant: number(&equation.constant) }
    };
    let alphabet = alphabet.iter().map(|&term| grammar.terminal_name(term).into()).collect();
    Basis { alphabet, equations: basis.iter().map(row).collect(), empty: false }
}

#[cfg(test)]
mod tests {
    use cfg_lsp_grammar::Budget;
    use expect_test::{Expect, expect};

    use super::*;
    use crate::Verb;

    fn check(grammar: &str, expected: Expect) {
        let report = Invariants {}.run(Input::new(&cfg_lsp_testkit::grammar(grammar), &Budget::default())).unwrap();
        expected.assert_eq(&format!("{}{}", report.text, report.data));
    }

    #[test]
    fn expressions() {
        check(
            "E -> E '+' E | '(' E ')' | 'n'",
            expect![[r#"
            In every word of E, where #'a' is the number of times that 'a' occurs:

              #'(' = #')'
              #'n' = #'+' + 1

            Every other linear equation between the terminals that occur follows.
            {"alphabet":["(",")","+","n"],"equations":[{"coefficients":[1,-1,0,0],"constant":0},{"coefficients":[0,0,-1,1],"constant":1}]}"#]],
        );
    }

    #[test]
    fn factors_and_absent_terminals() {
        check(
            "S -> 'a' S 'b' 'b' | 'c'\nU -> 'u'",
            expect![[r#"
            In every word of S, where #'a' is the number of times that 'a' occurs:

              #'c' = 1
              2·#'a' = #'b'

            Every other linear equation between the terminals that occur follows.
            In no word of S: 'u'.
            {"alphabet":["a","b","c","u"],"equations":[{"coefficients":[0,0,1,0],"constant":1},{"coefficients":[2,-1,0,0],"constant":0},{"coefficients":[0,0,0,1],"constant":0}]}"#]],
        );
    }

    #[test]
    fn no_equation() {
        check(
            "S -> 'a' S | ε",
            expect![[r#"
            No linear equation ties the terminals in the words of S.
            {"alphabet":["a"],"equations":[]}"#]],
        );
    }

    #[test]
    fn empty_language() {
        check(
            "S -> 'a' S",
            expect![[r#"
            S derives no word, so every equation holds for its words, even 0 = 1.
            {"alphabet":["a"],"equations":[{"coefficients":[0],"constant":1}],"empty":true}"#]],
        );
    }
}
