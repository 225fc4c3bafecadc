mod formula;

use cfg_lsp_algebra::solve::{self, Node};
use cfg_lsp_grammar::Stop;

use crate::asking::{Declaration, Failure, Input, Prompt, Question, Report};
use crate::show::display::thousands;

/// The JSON of more takes tens of megabytes.
const MOST_NODES: usize = 200_000;

/// Write the commutative series of the trees up to a dimension as a rational expression
#[derive(Clone, Debug, clap::Args, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Series {
    /// The greatest dimension of the trees that are summed
    #[arg(short)]
    pub k: u64,
}

impl Series {
    pub fn new(k: u64) -> Self {
        Self { k }
    }
}

/// A rational expression whose equal parts are shared.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Expression {
    pub nodes: Vec<Operation>,
    pub root: usize,
}

/// Arguments are the places of earlier nodes.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(tag = "op", rename_all = "camelCase")]
#[non_exhaustive]
pub enum Operation {
    Terminal {
        name: String,
    },
    /// A whole number or a fraction.
    Number {
        value: String,
    },
    Sum {
        args: Vec<usize>,
    },
    Product {
        args: Vec<usize>,
    },
    Star {
        args: [usize; 1],
    },
}

impl Question for Series {
    const DECLARATION: Declaration = Declaration::new("series", "Show the Rational Expression of G^≤k")
        .asking(&[Prompt::new("k", "k, the greatest dimension to keep", &["2", "1", "3"])]);
    type Answer = Expression;

    fn answer(&self, input: Input<'_>) -> Result<Report<Expression>, Failure> {
        let (grammar, name, k) = (input.grammar, input.start_name(), self.k);
        let expression = match solve::series(grammar, k, input.budget) {
            Ok(expression) if expression.nodes.len() <= MOST_NODES => expression,
            Ok(_) | Err(Stop::Size) => {
                return Err(Failure::Limit(format!(
                    "the expression for {name} at k = {k} takes more than {} nodes; try a smaller k, or start from \
                     another variable",
                    thousands(MOST_NODES)
                )));
            }
            Err(stop) => return Err(stop.into()),
        };
        let mut nodes = Vec::with_capacity(expression.nodes.len());
        for node in &expression.nodes {
            input.budget.tick()?;
            nodes.push(match node {
                Node::Terminal(term) => Operation::Terminal { name: grammar.terminal_name(*term).into() },
                Node::Number(value) => Operation::Number { value: value.to_string() },
                Node::Sum(args) => Operation::Sum { args: args.to_vec() },
                Node::Product(args) => Operation::Product { args: args.to_vec() },
                Node::Star(arg) => Operation::Star { args: [*arg] },
            });
        }
        let data = Expression { root: nodes.len() - 1, nodes };
        let text = formula::write(grammar, &expression, k, input.budget)?;
        Ok(Report::new(format!("Series of {name} up to dimension {k}"), text, data))
    }
}

#[cfg(test)]
mod tests {
    use cfg_lsp_grammar::Budget;
    use cfg_lsp_testkit::grammar;
    use expect_test::expect;

    use super::*;
    use crate::Verb;

    fn run(text: &str, k: u64) -> Report {
        Series { k }.run(Input::new(&grammar(text), &Budget::default())).unwrap()
    }

    #[test]
    fn the_example_of_the_paper() {
        let paper = "X -> 'a' X X X X X X | 'b' X X X X X | 'c'";
        expect![[r#"
            X_le1 = c + (6ac⁵ + 5bc⁴)*(ac⁶ + bc⁵)

            X_le1 sums the trees of X of dimension at most 1.
            Terminals commute, and x* is 1 + x + x² + …
        "#]]
        .assert_eq(&run(paper, 1).text);
        expect![[r#"
            X_le2 = X_le1 + T1·(6a·X_le1⁵ + 5b·X_le1⁴)*
            where
              T1 = X_le1·(X_le1·(X_le1·(a·X_eq1²·X_le1 + 2ac·X_eq1²) + 3ac²·X_eq1²) + 4ac³·X_eq1²) + 5ac⁴·X_eq1² + X_le1·(X_le1·(b·X_eq1²·X_le1 + 2bc·X_eq1²) + 3bc²·X_eq1²) + 4bc³·X_eq1²
              X_le1 = c + X_eq1
              X_eq1 = (6ac⁵ + 5bc⁴)*(ac⁶ + bc⁵)

            X_le2 sums the trees of X of dimension at most 2; `_eq` marks those of exactly one dimension.
            Terminals commute, and x* is 1 + x + x² + …
        "#]].assert_eq(&run(paper, 2).text);
    }

    #[test]
    fn long_terminals_weights_and_no_tree() {
        expect![[r#"
            E_le2 = E_le1 + '+'·E_eq1·T_eq1·('+'·(T_le0 + T_eq1) + '('·')'·(1 + '+'·E_le1))*
            where
              E_le1 = 'id'·T1 + E_eq1
              T_eq1 = '('·')'·'+'·'id'·T1·T_le0·T2
              E_eq1 = '+'·'id'·T1·T_le0·T2
              T2 = ('+'·T_le0 + '('·')'·(1 + '+'·'id'·T1))*
              T_le0 = 'id' + '('·')'·'id'·T1
              T1 = ('('·')')*

            E_le2 sums the trees of E of dimension at most 2; `_eq` marks those of exactly one dimension.
            Terminals commute, and x* is 1 + x + x² + …
        "#]]
        .assert_eq(&run("E -> E '+' T | T\nT -> '(' E ')' | 'id'", 2).text);
        expect![[r#"
            S_le18446744073709551615 = (2/3)b((1/3)a)*

            S_le18446744073709551615 sums the trees of S of dimension at most 18446744073709551615.
            Terminals commute, and x* is 1 + x + x² + …
        "#]]
        .assert_eq(&run("S -> 'a' S [1/3] | 'b' [2/3] | 'c' [0]", u64::MAX).text);
        expect![[r#"
            S_le0 = 0

            S_le0 sums the trees of S of dimension at most 0.
            Terminals commute, and x* is 1 + x + x² + …
        "#]]
        .assert_eq(&run("S -> A A\nA -> 'a'", 0).text);
    }

    #[test]
    fn data_lists_arguments_first() {
        expect![[r#"{"nodes":[{"op":"terminal","name":"a"},{"op":"number","value":"2"},{"op":"product","args":[1,0]},{"op":"star","args":[2]}],"root":3}"#]].assert_eq(&run("S -> 'a' S | S 'a' | ε", 0).data.to_string());
    }
}
