mod options;
#[cfg(test)]
mod tests;
mod values;

use std::fmt::Write;

use cfg_lsp_algebra::solve::{self, Domain, Error, Evaluation, Valuation};
use cfg_lsp_grammar::{Grammar, Stop, Var, reachable};
use cfg_lsp_syntax::print;

use crate::asking::{Declaration, Failure, Input, Prompt, Question, Report, json};
use crate::show::display;

/// Editors stall on a longer result.
const MOST_BYTES: u64 = 20_000_000;
/// Enough for the critical case, where a step gains one bit.
const LAST_ITERATE: u64 = 60;

/// Solve the grammar as a system of equations over a semiring
#[derive(Clone, Debug, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Eval {
    /// boolean, counting, collapsed:K, real, rational, tropical, viterbi, fuzzy or why
    #[arg(long)]
    pub semiring: String,
    /// A terminal's value, as in a=1/6; a terminal with none is the semiring's one
    #[arg(long = "value", value_name = "TERMINAL=VALUE", allow_hyphen_values = true)]
    #[serde(default)]
    pub values: Vec<String>,
    /// Sum only the trees of at most this dimension
    #[arg(long, value_name = "D")]
    pub max_dimension: Option<u64>,
    /// With `real`, also list Newton's iterates beside those of plain iteration
    #[arg(long)]
    #[serde(default)]
    pub iterates: bool,
    /// Take every production's weight to be the semiring's one
    #[arg(long)]
    #[serde(default)]
    pub ignore_weights: bool,
}

impl Eval {
    pub fn new(semiring: impl Into<String>) -> Self {
        Self {
            semiring: semiring.into(),
            values: Vec::new(),
            max_dimension: None,
            iterates: false,
            ignore_weights: false,
        }
    }
}

/// The least solution.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Solution {
    /// By variable, the start first.
    #[serde(serialize_with = "json::object")]
    pub values: Vec<(String, Element)>,
    /// False for floating point.
    pub exact: bool,
    pub notes: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub iterates: Option<Vec<Iterate>>,
}

/// An element of a semiring.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum Element {
    /// Such as `true`, `0.25`, `1/3` or `inf`.
    Written(String),
    /// Of `why`: sets of terminals.
    Sets(Vec<Vec<String>>),
}

/// The start's value after the same number of steps of each method.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Iterate {
    pub newton: String,
    pub plain: String,
}

impl Question for Eval {
    const DECLARATION: Declaration = Declaration::new("eval", "Evaluate over a Semiring").asking(&[Prompt::new(
        "semiring",
        "Semiring",
        &["counting", "real", "rational", "viterbi", "tropical", "boolean", "fuzzy", "why", "collapsed:2"],
    )]);
    type Answer = Solution;

    fn answer(&self, input: Input<'_>) -> Result<Report<Solution>, Failure> {
        let domain = options::domain(&self.semiring)?;
        if self.iterates && domain != Domain::Real {
            return Err(Failure::Invalid("`--iterates` needs `--semiring real`".into()));
        }
        let grammar = &if input.focused { below_start(input.grammar) } else { input.grammar.clone() };
        let input = Input { grammar, ..input };
        let mut valuation = options::valuation(input, &self.values, domain)?;
        if self.ignore_weights {
            valuation.ignore_weights();
        }
        let evaluation = solve::evaluate(&valuation, domain, self.max_dimension, input.budget)
            .map_err(|error| self.explain(error, domain, grammar))?;

        let (mut text, values) = list(input, &evaluation, domain)?;
        let notes = self.notes(&evaluation, domain, grammar);
        if !notes.is_empty() {
            let _ = writeln!(text, "\n{}", notes.join("\n"));
        }
        let iterates = self.iterates.then(|| self.write_iterates(input, &valuation, &mut text)).transpose()?;
        let data = Solution { values, exact: !matches!(domain, Domain::Real | Domain::Viterbi), notes, iterates };
        Ok(Report::new(format!("Values of {} over {}", input.start_name(), self.semiring), text, data))
    }
}

fn below_start(grammar: &Grammar) -> Grammar {
    let reached = reachable(grammar, [grammar.start()]);
    grammar.filtered(|production| reached[production.head.index()])
}

/// The heads' values, the start's first.
fn list(
    input: Input<'_>,
    evaluation: &Evaluation,
    domain: Domain,
) -> Result<(String, Vec<(String, Element)>), Failure> {
    let grammar = input.grammar;
    let listed = std::iter::once(grammar.start()).chain(grammar.heads().filter(|&head| head != grammar.start()));
    let size = |var: Var| values::size(&evaluation.values[var.index()], grammar);
    if listed.clone().map(size).sum::<u64>() > MOST_BYTES {
        return Err(Failure::Limit(format!(
            "the values take more than {} bytes to write; start from a variable further down",
            display::thousands(MOST_BYTES)
        )));
    }
    let (mut text, mut data) = (String::new(), Vec::new());
    for var in listed {
        input.budget.spend(1 + size(var))?;
        let (shown, value) = values::write(&evaluation.values[var.index()], domain, grammar);
        let _ = writeln!(text, "{} = {shown}", grammar.name(var));
        data.push((grammar.name(var).into(), value));
    }
    Ok((text, data))
}

impl Eval {
    fn explain(&self, error: Error, domain: Domain, grammar: &Grammar) -> Failure {
        let outside = format!("is outside the semiring `{}`, which takes {}", self.semiring, options::elements(domain));
        match error {
            Error::ValueOutside(term) => {
                Failure::Invalid(format!("the value of `{}` {outside}", grammar.terminal_name(term)))
            }
            Error::WeightOutside(id) => {
                let production = grammar.production(id);
                let weight = production.weight.map(|weight| print::weight(weight)).unwrap_or_default();
                let production = display::production(grammar, production);
                Failure::Invalid(format!(
                    "the weight {weight} of `{production}` {outside}; `--ignore-weights` leaves weights out"
                ))
            }
            Error::NeedsDimension(var) => Failure::Invalid(format!(
                "{} is expansive, so the least solution need not be rational; give `--max-dimension D` for an exact \
                 lower bound, or use `--semiring real`",
                grammar.name(grammar.owner(var))
            )),
            Error::Stopped(Stop::Size) => Failure::Limit(too_large(domain).into()),
            Error::Stopped(stop) => stop.into(),
            other => Failure::Invalid(other.to_string()),
        }
    }

    fn notes(&self, evaluation: &Evaluation, domain: Domain, grammar: &Grammar) -> Vec<String> {
        let mut notes = Vec::new();
        if let Some(dimension) = self.max_dimension {
            notes.push(format!("Only trees of dimension at most {dimension} are summed."));
        }
        if let Some(last) = evaluation.last_dimension {
            notes.push(format!(
                "Rounding error takes over after dimension {last}, so these are its values, which are lower bounds."
            ));
        }
        if matches!(domain, Domain::Real | Domain::Viterbi) {
            notes.push("The values are floating-point approximations.".into());
        }
        if let Some((&first, others)) = evaluation.critical.split_first() {
            let others = match others.len() {
                0 => String::new(),
                count => format!(" and {}", display::plural(count, "other variable")),
            };
            notes.push(format!(
                "The equations of {}{others} are critical, as far as floating point can tell: a change in the 14th \
                 digit of a weight could make the difference between a finite value and inf.",
                grammar.name(grammar.owner(first))
            ));
        }
        if evaluation.underflowed {
            notes.push(
                "Some numbers fell below 1e-308 and were rounded, perhaps to 0; what depends on them may be wrong."
                    .into(),
            );
        }
        notes
    }

    fn write_iterates(
        &self,
        input: Input<'_>,
        valuation: &Valuation<'_>,
        text: &mut String,
    ) -> Result<Vec<Iterate>, Failure> {
        let last = self.max_dimension.map_or(LAST_ITERATE, |dimension| dimension.min(LAST_ITERATE));
        let iterates = solve::iterates(valuation, last, input.budget)
            .map_err(|error| self.explain(error, Domain::Real, input.grammar))?;
        let _ = writeln!(
            text,
            "\nIterates for {}:\nStep  {:<21} Plain (by height)",
            input.start_name(),
            "Newton (by dimension)"
        );
        let mut rows = Vec::new();
        for (step, iterate) in iterates.iter().enumerate() {
            let (newton, plain) = (values::approximate(iterate.newton), values::approximate(iterate.plain));
            let _ = writeln!(text, "{step:>4}  {newton:<21} {plain}");
            rows.push(Iterate { newton, plain });
        }
        Ok(rows)
    }
}

fn too_large(domain: Domain) -> &'static str {
    match domain {
        Domain::Real | Domain::Viterbi => {
            "a finite number passed 1e308, the end of floating point; `counting` and `rational` go further"
        }
        Domain::Rational => "a fraction grew past about 19,000 digits; try a smaller dimension, or `--semiring real`",
        Domain::Counting => "a count grew past about 78,000 digits; `--semiring collapsed:K` stops counting at K",
        Domain::Why => {
            "a value grew past 100,000 sets; hide terminals with `--value TERMINAL=1`, or try `boolean` or `tropical`"
        }
        _ => "a number grew past about 78,000 digits",
    }
}
