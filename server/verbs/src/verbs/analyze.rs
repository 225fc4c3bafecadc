use std::fmt::Write;

use cfg_lsp_algebra::counting::{Total, TreeTotals};
use cfg_lsp_grammar::{Facts, Grammar, Var, Witness, Witnesses};
use unicode_width::UnicodeWidthStr;

use crate::asking::{Declaration, Failure, Input, Question, Report, json};
pub use crate::show::bounds::Bounds;
use crate::show::bounds::Least;
use crate::show::display;

/// The forms of a witness are quadratic in its steps. Past this many symbols in all they are left out.
const MOST_WITNESS_SYMBOLS: usize = 5_000_000;
/// One long name must not push every row off the screen.
const WIDEST_NAME_COLUMN: usize = 40;

/// Show which variables are expansive, and exact bounds on dimension and index
#[derive(Clone, Debug, Default, clap::Args, serde::Deserialize)]
#[non_exhaustive]
pub struct Analyze {}

#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Summary {
    pub start: String,
    pub productions: usize,
    pub terminals: Vec<String>,
    pub undefined: Vec<String>,
    /// The heads, in the order of the text.
    #[serde(serialize_with = "json::object")]
    pub variables: Vec<(String, Variable)>,
    /// If the variable asked about is expansive, the sentential forms of a derivation that shows it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness: Option<Vec<Vec<String>>>,
    /// In place of a witness that is too long to write.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub witness_steps: Option<usize>,
}

impl Summary {
    pub fn variable(&self, name: &str) -> Option<&Variable> {
        self.variables.iter().find(|(other, _)| other == name).map(|(_, variable)| variable)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Variable {
    pub productive: bool,
    pub reachable: bool,
    pub nullable: bool,
    pub cyclic: bool,
    pub expansive: bool,
    /// `None` if it is unproductive, as is `index`.
    pub dimension: Option<Bounds>,
    pub index: Option<Bounds>,
    /// Whether it has finitely many trees.
    pub polynomial: bool,
    /// Their number in all, or `inf`. `None` if that is too long to write.
    pub trees: Option<String>,
}

struct Findings<'g> {
    grammar: &'g Grammar,
    facts: Facts,
    least: Least,
    totals: TreeTotals,
}

impl Question for Analyze {
    const DECLARATION: Declaration = Declaration::new("analyze", "Show Bounds on Dimension and Index").tolerant();
    type Answer = Summary;

    fn answer(&self, input: Input<'_>) -> Result<Report<Summary>, Failure> {
        let grammar = input.source.map_or(input.grammar, |source| &source.grammar);
        let facts = Facts::new(grammar);
        let findings =
            Findings { grammar, least: Least::new(grammar), totals: TreeTotals::new(grammar, &facts), facts };
        input.budget.check()?;
        let mut data = findings.data();
        if !input.focused {
            return Ok(Report::new("Analysis", findings.summary() + "\n" + &findings.table(grammar.heads()), data));
        }
        let var = input.grammar.start();
        let mut text = findings.table(std::iter::once(var));
        if let Some(witness) = Witnesses::new(grammar, &findings.facts, var).of(var) {
            text += &findings.explain(var, &witness, &mut data);
        }
        Ok(Report::new(format!("Analysis of {}", input.start_name()), text, data))
    }
}

impl Findings<'_> {
    fn productions(&self) -> usize {
        self.grammar.heads().map(|head| self.grammar.productions_of(head).len()).sum()
    }

    fn undefined(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self
            .grammar
            .variables()
            .filter(|&var| !self.grammar.is_defined(var))
            .map(|var| self.grammar.name(var))
            .collect();
        names.sort_unstable();
        names
    }

    fn data(&self) -> Summary {
        let Self { grammar, facts, .. } = self;
        let entry = |var: Var| {
            let (dimension, index) = self.least.bounds(facts, var).unzip();
            let total = self.totals.of(var);
            let trees = match total {
                Total::Exactly(count) => Some(count.to_string()),
                Total::Infinite => Some("inf".into()),
                Total::Huge => None,
            };
            let variable = Variable {
                productive: facts.is_productive(var),
                reachable: facts.is_reachable(var),
                nullable: facts.is_nullable(var),
                cyclic: facts.is_cyclic(var),
                expansive: facts.is_expansive(var),
                dimension,
                index,
                polynomial: total.is_finite(),
                trees,
            };
            (grammar.name(var).to_string(), variable)
        };
        Summary {
            start: grammar.name(grammar.start()).into(),
            productions: self.productions(),
            terminals: grammar.alphabet().into_iter().map(|term| grammar.terminal_name(term).into()).collect(),
            undefined: self.undefined().into_iter().map(String::from).collect(),
            variables: grammar.heads().map(entry).collect(),
            witness: None,
            witness_steps: None,
        }
    }

    fn summary(&self) -> String {
        let Self { grammar, facts, .. } = self;
        let start = grammar.name(grammar.start());
        let counts = [
            (grammar.heads().count(), "variable"),
            (self.productions(), "production"),
            (grammar.terminal_count(), "terminal"),
        ];
        let mut text =
            format!("{}. The start is {start}.\n", counts.map(|(count, noun)| display::plural(count, noun)).join(", "));
        text += &match grammar.heads().filter(|&head| facts.is_expansive(head)).count() {
            0 => "No variable is expansive.\n".into(),
            count => {
                format!("{} {} expansive.\n", display::plural(count, "variable"), if count == 1 { "is" } else { "are" })
            }
        };
        let _ = match self.least.bounds(facts, grammar.start()) {
            None => writeln!(text, "{start} derives no word."),
            Some((Bounds { max: Some(dimension), .. }, Bounds { max: Some(index), .. })) => {
                writeln!(
                    text,
                    "The trees of {start} reach dimension {dimension} and index {index}, so unfolding is exact from k = {dimension}."
                )
            }
            Some(_) => {
                writeln!(text, "The trees of {start} have unbounded dimension and index, so no unfolding is exact.")
            }
        };
        if let undefined @ [_, ..] = &self.undefined()[..] {
            let _ = writeln!(text, "Undefined: {}.", undefined.join(", "));
        }
        text
    }

    fn table(&self, vars: impl Iterator<Item = Var> + Clone) -> String {
        let Self { grammar, facts, .. } = self;
        let width = vars
            .clone()
            .map(|var| grammar.name(var).width())
            .fold("variable".len(), usize::max)
            .min(WIDEST_NAME_COLUMN);
        let row = |name: &str, dimension: &str, index: &str, notes: &str| {
            format!("{name}{}  {dimension:9}  {index:9}  {notes}\n", " ".repeat(width.saturating_sub(name.width())))
        };
        let mut text = row("variable", "dimension", "index", "notes");
        for var in vars {
            let traits = [
                (facts.is_expansive(var), "expansive"),
                (facts.is_nullable(var), "nullable"),
                (facts.is_cyclic(var), "cyclic"),
                (!facts.is_reachable(var), "unreachable"),
            ];
            let mut notes: Vec<String> =
                traits.into_iter().filter(|&(holds, _)| holds).map(|(_, word)| word.into()).collect();
            notes.push(if facts.is_productive(var) {
                display::total(self.totals.of(var))
            } else {
                "unproductive".into()
            });
            let (dimension, index) = self.least.bounds(facts, var).unzip();
            let [dimension, index] =
                [dimension, index].map(|bounds| bounds.map_or("-".into(), |bounds| bounds.describe(" to ")));
            text += &row(grammar.name(var), &dimension, &index, &notes.join(", "));
        }
        text
    }

    fn explain(&self, var: Var, witness: &Witness, data: &mut Summary) -> String {
        let grammar = self.grammar;
        let mut text = format!("\n{} is expansive because it derives two copies of itself:\n", grammar.name(var));
        let steps = witness.step_count();
        if steps.saturating_mul(witness.last_form(grammar).len()) > MOST_WITNESS_SYMBOLS {
            data.witness_steps = Some(steps);
            return text
                + &format!("  {}, in {}\n", display::witness(grammar, var, witness), display::plural(steps, "step"));
        }
        let mut forms = Vec::new();
        for form in witness.forms(grammar) {
            let _ = writeln!(text, "  {} {}", if forms.is_empty() { " " } else { "⇒" }, display::form(grammar, &form));
            let write = |symbol: &cfg_lsp_grammar::Symbol| match symbol.as_term() {
                Some(term) => format!("'{}'", grammar.terminal_name(term)),
                None => display::symbol(grammar, *symbol),
            };
            forms.push(form.iter().map(write).collect::<Vec<_>>());
        }
        data.witness = Some(forms);
        text
    }
}
