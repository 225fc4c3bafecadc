//! The rational expression of an unfolding, which is Newton's method run on expressions.

use cfg_lsp_grammar::{Budget, Grammar, Stop, Var};

use super::expression::{Expressions, Node};
use super::newton::Newton;
use super::system::without_zeros;
use super::valuation::{FromNumber, Valuation};

/// A commutative rational expression as a graph.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Expression {
    /// The last is the whole, and uses all the others. A sum or product has at least two arguments.
    pub nodes: Vec<Node>,
    /// For each node, a set of trees that it is the series of, if one is known.
    pub parts: Vec<Option<Part>>,
}

/// A variable's trees of exactly, or of at most, a dimension.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    pub variable: Var,
    pub dimension: u64,
    pub exactly: bool,
}

/// The sum, over the start's trees of dimension at most `k`, of the product of their weights and terminals.
pub fn series(grammar: &Grammar, k: u64, budget: &Budget) -> Result<Expression, Stop> {
    let valuation = Valuation::new(grammar);
    let grammar = without_zeros(grammar, |production| valuation.has_zero(production)).reduced();
    let expressions = Expressions::new(budget)?;
    // Factors are ordered by their nodes' numbers, so this puts terminals in alphabetical order.
    for term in grammar.alphabet() {
        expressions.unvalued(term)?;
    }
    let coefficient = valuation.coefficients(&expressions, budget);
    let (mut newton, unknowns) = Newton::on_grammar(&expressions, &grammar, coefficient, budget)?;
    let mut parts = rustc_hash::FxHashMap::default();
    for dimension in 0..=k {
        budget.progress(|| format!("dimension {dimension}"));
        if !newton.advance(budget)? {
            break;
        }
        for (variable, &unknown) in grammar.variables().zip(&unknowns) {
            for (node, exactly) in [(newton.values[unknown], false), (newton.step[unknown], true)] {
                expressions.seal(node);
                parts.entry(node).or_insert(Part { variable, dimension, exactly });
            }
        }
    }
    let root = newton.values[unknowns[grammar.start().index()]];

    let mut used = vec![false; root + 1];
    used[root] = true;
    for number in (0..=root).rev() {
        budget.tick()?;
        if used[number] {
            expressions.node(number).arguments().iter().for_each(|&argument| used[argument] = true);
        }
    }
    let mut expression = Expression { nodes: Vec::new(), parts: Vec::new() };
    let mut renumbered = vec![0; root + 1];
    for number in (0..=root).filter(|&number| used[number]) {
        budget.tick()?;
        let node = expressions.node(number);
        let arguments = || node.arguments().iter().map(|&argument| renumbered[argument]).collect();
        expression.nodes.push(match *node {
            Node::Terminal(_) | Node::Number(_) => (*node).clone(),
            Node::Sum(_) => Node::Sum(arguments()),
            Node::Product(_) => Node::Product(arguments()),
            Node::Star(argument) => Node::Star(renumbered[argument]),
        });
        expression.parts.push(parts.get(&number).copied());
        renumbered[number] = expression.nodes.len() - 1;
    }
    Ok(expression)
}
