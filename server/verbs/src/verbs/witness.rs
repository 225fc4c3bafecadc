use cfg_lsp_grammar::{Facts, Maximum, Witnesses, words};

use crate::asking::{Declaration, Failure, Input, Question, Report};
use crate::show::display;
use crate::show::trees::{self, Tree};

/// Draw a derivation that shows why a variable's dimension is unbounded
#[derive(Clone, Debug, Default, clap::Args, serde::Deserialize)]
#[non_exhaustive]
pub struct Witness {}

#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Expansion {
    /// The variable asked about, or the expansive one that it reaches.
    pub variable: String,
    /// One with two copies of the variable as leaves, or none if the dimension is bounded.
    pub derivations: Vec<Tree>,
}

impl Question for Witness {
    const DECLARATION: Declaration =
        Declaration::new("witness", "Show Why the Dimension Is Unbounded").at_cursor().tolerant();
    type Answer = Expansion;

    fn answer(&self, input: Input<'_>) -> Result<Report<Expansion>, Failure> {
        let (grammar, asked) = (input.grammar, input.start_name());
        let (facts, title) = (Facts::new(grammar), format!("Witness for {asked}"));
        let without_tree =
            |text: String| Ok(Report::new(&title, text, Expansion { variable: asked.into(), derivations: Vec::new() }));
        let var = match facts.max_dimension(grammar.start()) {
            None => return without_tree(format!("{asked} derives no word, so it is not expansive.")),
            Some(Maximum::Exactly { value, .. }) => {
                return without_tree(format!("{asked} is not expansive: its trees have dimension at most {value}."));
            }
            Some(Maximum::Unbounded { .. }) if facts.is_expansive(grammar.start()) => grammar.start(),
            Some(Maximum::Unbounded { branching }) => grammar.owner(grammar.production(branching).head),
        };
        let name = grammar.name(var);
        let witness = Witnesses::new(grammar, &facts, var).of(var).expect("an expansive variable has a witness");
        let tree = words::Tree::from_steps(grammar, var, witness.steps(grammar)).expect("a witness is a derivation");
        let lead = if var == grammar.start() {
            String::new()
        } else {
            format!("{asked} is not expansive, but it reaches {name}.\n")
        };
        let text = format!(
            "{lead}{name} is expansive: {}\nPutting this tree under both copies of {name}, again and again, gives trees of ever higher dimension.\n\n{}",
            display::witness(grammar, var, &witness),
            trees::text(grammar, &tree),
        );
        Ok(Report::new(title, text, Expansion { variable: name.into(), derivations: vec![Tree::new(grammar, &tree)] }))
    }
}
