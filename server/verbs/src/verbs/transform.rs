//! A grammar in a normal form, or after one step towards it.

use cfg_lsp_grammar::transform::{self, Transformed};
use cfg_lsp_grammar::{Grammar, Symbol, reachable};
use cfg_lsp_syntax::{print, write};
use serde::{Deserialize, Serialize};

use crate::asking::{Declaration, Failure, Input, Language, Prompt, Question, Report};
use crate::show::display::plural;

/// Write the grammar in a normal form, or after one step towards it
#[derive(Clone, Debug, clap::Args, Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Transform {
    /// The form that it is to take
    #[arg(long, value_name = "STEP")]
    pub to: Step,
}

impl Transform {
    pub fn new(to: Step) -> Self {
        Self { to }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Step {
    /// Chomsky normal form: each body is two variables or one terminal
    Cnf,
    /// Greibach normal form: each body is a terminal and then variables
    Gnf,
    /// No empty body, but for a start that no body uses
    NoEmpty,
    /// No body that is one variable
    NoUnit,
    /// Only the productions that some tree of the start uses
    NoUseless,
    /// No variable that can begin with itself
    NoLeftRecursion,
    /// No two alternatives of a variable that start alike
    LeftFactored,
    /// A rule for each `?`, `*`, `+` and group
    NoEbnf,
}

impl Step {
    /// With the words for its result.
    fn described(self) -> (transform::Step, &'static str) {
        match self {
            Self::Cnf => (transform::Step::Cnf, "in Chomsky normal form"),
            Self::Gnf => (transform::Step::Gnf, "in Greibach normal form"),
            Self::NoEmpty => (transform::Step::NoEmpty, "without empty productions"),
            Self::NoUnit => (transform::Step::NoUnit, "without unit productions"),
            Self::NoUseless => (transform::Step::NoUseless, "without useless productions"),
            Self::NoLeftRecursion => (transform::Step::NoLeftRecursion, "without left recursion"),
            Self::LeftFactored => (transform::Step::LeftFactored, "left-factored"),
            Self::NoEbnf => (transform::Step::NoEbnf, "without EBNF"),
        }
    }
}

/// The result of a step. The report's text is the grammar, in NLTK's notation.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Transformation {
    pub to: Step,
    pub productions: usize,
    /// True if each word is sure to have as many trees as before. The words and their weights are always the same.
    pub keeps_counts: bool,
    /// The same as the report's.
    pub text: String,
    /// With exact weights, even where the text has to round them.
    #[serde(skip)]
    pub grammar: Grammar,
}

impl Question for Transform {
    const DECLARATION: Declaration = Declaration::new("transform", "Transform to a Normal Form")
        .asking(&[Prompt::new("to", "The form that the grammar is to take", &[])]);
    type Answer = Transformation;

    fn answer(&self, input: Input<'_>) -> Result<Report<Transformation>, Failure> {
        let ((step, form), start, budget) = (self.to.described(), input.start_name(), input.budget);
        let given = if input.focused { below_start(input.grammar) } else { input.grammar.clone() };
        let result = transform::apply(&write::fit_for_cfg(&given, budget)?, step, budget)?;
        let (productions, has_fractions) =
            (result.grammar.production_count(), input.source.is_none_or(print::has_fractions));
        let text = match productions {
            0 => format!("# {start} derives no word, so no rule is left.\n"),
            _ => {
                let rules = write::cfg(&result.grammar, |var| result.origin(var), has_fractions, budget)?;
                format!("# {start}, {form}: {}. {}{rules}", plural(productions, "production"), remarks(input, &result))
            }
        };
        let Transformed { grammar, keeps_counts, .. } = result;
        let data = Transformation { to: self.to, productions, keeps_counts, text: text.clone(), grammar };
        Ok(Report::new(format!("{start}, {form}"), text, data).in_language(Language::Grammar))
    }
}

/// Without the rules that the start does not reach.
pub(super) fn below_start(grammar: &Grammar) -> Grammar {
    let reached = reachable(grammar, [grammar.start()]);
    grammar.filtered(|production| reached[production.head.index()])
}

/// The rest of the opening comment: what is kept, and what is not.
fn remarks(input: Input<'_>, Transformed { grammar, keeps_counts, .. }: &Transformed) -> String {
    let mut text = String::from(match keeps_counts {
        true => "Each word has as many trees as before.\n",
        false => "It has the same words, some perhaps with fewer trees.\n",
    });
    if input.source.is_some_and(|source| !source.precedence.is_empty()) {
        text += "# Precedence declarations are left out.\n";
    }
    let mut terminals =
        grammar.productions().flat_map(|production| production.body).copied().filter_map(Symbol::as_term);
    if terminals.any(|term| grammar.class(term).is_none() && !write::is_quotable(grammar.terminal_name(term))) {
        text += "# A control character in a terminal is spelt as an escape, which is read back as plain text.\n";
    }
    if print::unnormalised(grammar).next().is_some() {
        text += "# Each word keeps its weight, but a head's weights do not sum to 1.\n# cfg-lsp: weights=off\n";
    }
    text
}

#[cfg(test)]
mod promises;
#[cfg(test)]
mod tests;
