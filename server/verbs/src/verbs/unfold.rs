use cfg_lsp_grammar::unfold::{self, Form, MAX_DIMENSION, MAX_PRODUCTIONS, MAX_SYMBOLS, Naming, Refusal};
use cfg_lsp_grammar::{Facts, Grammar, Minima};
use cfg_lsp_syntax::{MAX_FILE_BYTES, print};
use rustc_hash::FxHashSet;

use crate::asking::refusals::large;
use crate::asking::{Declaration, Failure, Input, Language, Prompt, Question, Report};
use crate::show::display::{plural, thousands};

/// Write G^≤k: the grammar of the trees of dimension at most k
#[derive(Clone, Debug, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Unfold {
    /// The greatest dimension to keep
    #[arg(short)]
    pub k: u64,
    /// Split long productions, which keeps words and counts but not the shape of trees, and is far smaller
    #[arg(long)]
    #[serde(default)]
    pub factored: bool,
    /// Use the factored form if the plain one is too large
    #[arg(long, conflicts_with = "factored")]
    #[serde(default)]
    pub factor_if_large: bool,
}

/// The size of an unfolding. The report's text is the grammar.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Unfolding {
    pub k: u64,
    pub productions: usize,
    pub factored: bool,
}

impl Unfold {
    pub fn new(k: u64) -> Self {
        Self { k, factored: false, factor_if_large: false }
    }

    /// The unfolding, whose names are valid for NLTK and clear of the names in the file.
    pub fn grammar(&self, input: Input<'_>) -> Result<Grammar, Failure> {
        self.in_a_form_that_fits(|options| options.unfold(input))
    }

    fn in_a_form_that_fits<T>(&self, attempt: impl Fn(&Self) -> Result<T, Failure>) -> Result<T, Failure> {
        match attempt(self) {
            Err(Failure::Limit(_)) if self.factor_if_large && !self.factored => {
                attempt(&Self { factored: true, ..*self })
            }
            outcome => outcome,
        }
    }

    fn unfold(&self, input: Input<'_>) -> Result<Grammar, Failure> {
        let grammar = input.grammar;
        let variables = grammar.variables().map(|var| grammar.name(var));
        let taken: FxHashSet<&str> =
            variables.chain(grammar.terminals().map(|term| grammar.terminal_name(term))).collect();
        let naming = Naming { stems: &print::nltk_names(grammar), is_taken: &|name| taken.contains(name) };
        let form = if self.factored { Form::Factored } else { Form::Plain };
        unfold::unfold(grammar, self.k, form, &naming, input.budget).map_err(|refusal| self.failure(refusal))
    }

    fn write(&self, input: Input<'_>) -> Result<Report<Unfolding>, Failure> {
        let unfolded = self.unfold(input)?;
        let bytes = print::nltk_length(&unfolded);
        if bytes > MAX_FILE_BYTES {
            return Err(self.too_large(
                &format!("{} MB of text", thousands(bytes >> 20)),
                &format!("{} MB", MAX_FILE_BYTES >> 20),
            ));
        }
        let text = self.header(input, &unfolded) + &print::nltk(&unfolded);
        let data = Unfolding { k: self.k, productions: unfolded.production_count(), factored: self.factored };
        Ok(Report::new(format!("Unfolding of {} to dimension {}", input.start_name(), self.k), text, data)
            .in_language(Language::Grammar))
    }

    fn failure(&self, refusal: Refusal) -> Failure {
        let limits = format!("{} productions and {} symbols", thousands(MAX_PRODUCTIONS), thousands(MAX_SYMBOLS));
        match refusal {
            Refusal::Stopped(stop) => stop.into(),
            Refusal::TooLarge(Some(size)) => self.too_large(
                &format!("{} productions and {} symbols", large(&size.productions), large(&size.symbols)),
                &limits,
            ),
            Refusal::TooDeep => Failure::Limit(format!(
                "k is limited to {} where trees of a higher dimension exist",
                thousands(MAX_DIMENSION)
            )),
            _ => Failure::Limit(format!(
                "even factored, G^≤{} is past the limits of {limits}; try a lower k or a smaller variable",
                self.k
            )),
        }
    }

    fn too_large(&self, size: &str, limit: &str) -> Failure {
        let way_out = if self.factored {
            "try a lower k"
        } else {
            "`unfold --factored` writes a much smaller grammar with the same words and counts"
        };
        Failure::Limit(format!("G^≤{} would have {size}, and the limit is {limit}; {way_out}", self.k))
    }

    fn header(&self, input: Input<'_>, unfolded: &Grammar) -> String {
        let (k, name) = (self.k, input.start_name());
        if unfolded.production_count() == 0 {
            let least = Minima::dimension(input.grammar).value(input.grammar.start());
            let advice = least.map_or(String::new(), |least| format!(" The least k that has one is {least}."));
            return format!("# G^≤{k} is empty: {name} has no tree of dimension at most {k}.{advice}\n");
        }
        let greatest = Facts::new(input.grammar).max_dimension(input.grammar.start()).and_then(|most| most.value());
        let which = if greatest.is_some_and(|greatest| greatest <= k) { ", which is all of them" } else { "" };
        let mut text = format!(
            "# G^≤{k}: the trees of {name} of dimension at most {k}{which}. {}.\n",
            plural(unfolded.production_count(), "production")
        );
        text += "# X_eq1 derives the trees of X of dimension exactly 1, and X_le1 those of dimension at most 1.\n";
        if self.factored {
            text += "# Factored: words and numbers of trees are kept, but not the shape of trees.\n";
        }
        if unfolded.is_weighted() {
            text += "# Each tree keeps its weight, so a head's weights no longer sum to 1.\n# cfg-lsp: weights=off\n";
        }
        text
    }
}

impl Question for Unfold {
    const DECLARATION: Declaration = Declaration::new("unfold", "Unfold to G^≤k").asking(&[Prompt::new(
        "k",
        "k, the greatest dimension to keep",
        &["2", "1", "3"],
    )]);
    type Answer = Unfolding;

    fn answer(&self, input: Input<'_>) -> Result<Report<Unfolding>, Failure> {
        self.in_a_form_that_fits(|options| options.write(input))
    }
}
