//! Reads the name of a semiring and the values of terminals.

use cfg_lsp_algebra::solve::{Domain, Number, Valuation};
use cfg_lsp_syntax::parse_weight;
use num_bigint::BigInt;

use crate::asking::{Failure, Input};
use crate::show::display;

const NAMED: [(&str, Domain); 8] = [
    ("boolean", Domain::Boolean),
    ("counting", Domain::Counting),
    ("real", Domain::Real),
    ("rational", Domain::Rational),
    ("tropical", Domain::Tropical),
    ("viterbi", Domain::Viterbi),
    ("fuzzy", Domain::Fuzzy),
    ("why", Domain::Why),
];

pub(super) fn domain(name: &str) -> Result<Domain, Failure> {
    if let Some(rest) = name.strip_prefix("collapsed") {
        let cap = rest.strip_prefix(':').and_then(|cap| cap.parse().ok());
        return cap.map(Domain::Collapsed).ok_or_else(|| {
            Failure::Invalid(format!("`{name}` needs a whole number from 1 to 2⁶⁴ − 1, as in `collapsed:4`"))
        });
    }
    NAMED.iter().find(|(known, _)| *known == name).map(|&(_, domain)| domain).ok_or_else(|| {
        let names = NAMED.map(|(known, _)| known);
        Failure::Invalid(match display::closest(name, names) {
            Some(other) => format!("there is no semiring `{name}`; did you mean `{other}`?"),
            None => format!("there is no semiring `{name}`; choose from {} and collapsed:K", names.join(", ")),
        })
    })
}

/// What a weight or value may be.
pub(super) fn elements(domain: Domain) -> &'static str {
    match domain {
        Domain::Boolean => "`true` and `false`, or 1 and 0",
        Domain::Why => "0, which removes a terminal, and 1, which hides it",
        Domain::Counting | Domain::Collapsed(_) => "whole numbers from 0, and `inf`",
        Domain::Viterbi | Domain::Fuzzy => "numbers from 0 to 1",
        _ => "numbers from 0, and `inf`",
    }
}

pub(super) fn valuation<'g>(
    input: Input<'g>,
    assignments: &[String],
    domain: Domain,
) -> Result<Valuation<'g>, Failure> {
    let mut valuation = Valuation::new(input.grammar);
    for assignment in assignments {
        input.budget.check()?;
        // A terminal may hold `=`, but a value does not.
        let Some((name, value)) = assignment.rsplit_once('=') else {
            return Err(Failure::Invalid(format!(
                "`{assignment}` gives no value; write a terminal, `=` and a value, as in `a=1/6`"
            )));
        };
        let term = input.terminal(name).or_else(|failure| input.terminal(name.trim()).or(Err(failure)))?;
        let number = number(value.trim(), domain).ok_or_else(|| {
            Failure::Invalid(format!(
                "cannot read the value in `{assignment}`; write it like 3, 0.25, 1e-3, 1/6 or inf, with an exponent within 1,000"
            ))
        })?;
        if valuation.set(term, number.clone()).is_some_and(|earlier| earlier != number) {
            return Err(Failure::Invalid(format!("`{name}` is given two different values")));
        }
    }
    Ok(valuation)
}

fn number(text: &str, domain: Domain) -> Option<Number> {
    let is_truth = matches!(domain, Domain::Boolean | Domain::Why | Domain::Fuzzy);
    Some(Number::Finite(match text.strip_prefix('-') {
        _ if matches!(text, "inf" | "∞") => return Some(Number::Infinite),
        _ if is_truth && matches!(text, "true" | "false") => BigInt::from(text == "true").into(),
        // It is read, so that the semiring can say what its elements are.
        Some(magnitude) => -parse_weight(magnitude).ok()?,
        None => parse_weight(text).ok()?,
    }))
}
