//! G^≤k: a nonexpansive grammar whose trees are, one for one, those of G with dimension at most k.

mod factored;
mod levels;
mod plain;

use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use self::levels::Levels;
use crate::{Budget, Builder, Grammar, Production, ProductionId, Stop, Symbol, Var, Weight};

pub const MAX_PRODUCTIONS: usize = 500_000;
pub const MAX_SYMBOLS: usize = 5_000_000;
/// A higher k is refused if trees of a higher dimension exist.
pub const MAX_DIMENSION: u64 = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// The paper's, which keeps the shape of trees. A production with r variables makes up to 2^r at each dimension.
    Plain,
    /// Linear in r. It keeps words, numbers of trees and weights, but not the shape of trees.
    Factored,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Size {
    pub productions: BigUint,
    pub symbols: BigUint,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Refusal {
    /// The size is exact for the plain form, which is predicted. The factored form is abandoned at the limit.
    #[error("the unfolding is too large")]
    TooLarge(Option<Size>),
    #[error("the dimension is too high")]
    TooDeep,
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// How the new variables are named: `<stem>_le2` and `<stem>_eq2`, with `_` added while the name is taken.
pub struct Naming<'a> {
    /// By variable; all distinct.
    pub stems: &'a [String],
    pub is_taken: &'a dyn Fn(&str) -> bool,
}

/// The size of the plain form, without building it.
pub fn predict(grammar: &Grammar, k: u64, budget: &Budget) -> Result<Size, Refusal> {
    let grammar = grammar.reduced();
    Ok(plain::predict(&grammar, &Levels::new(&grammar, k, budget)?, k, budget)?)
}

/// G^≤k from the grammar's start, with no useless production. Terminals keep their numbers.
pub fn unfold(grammar: &Grammar, k: u64, form: Form, naming: &Naming<'_>, budget: &Budget) -> Result<Grammar, Refusal> {
    let grammar = &grammar.reduced();
    let levels = &Levels::new(grammar, k, budget)?;
    if form == Form::Plain {
        let size = plain::predict(grammar, levels, k, budget)?;
        if size.productions > MAX_PRODUCTIONS.into() || size.symbols > MAX_SYMBOLS.into() {
            return Err(Refusal::TooLarge(Some(size)));
        }
    }
    let mut output = Output::new(grammar, naming, budget);
    let start = output.variable(Node::AtMost(grammar.start(), k));
    let mut next = 0;
    while let Some(&node) = output.nodes.get(next) {
        match form {
            Form::Plain => plain::expand(node, grammar, levels, &mut output)?,
            Form::Factored => factored::expand(node, grammar, levels, &mut output)?,
        }
        next += 1;
    }
    let unfolded = output.builder.finish(start);
    Ok(if form == Form::Factored { unfolded.reduced() } else { unfolded })
}

/// A variable of the unfolding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Node {
    AtMost(Var, u64),
    Exactly(Var, u64),
    /// The symbols of a body from a position on, under a condition on their dimensions.
    Suffix(ProductionId, usize, factored::Condition, u64),
}

/// A symbol of the unfolding.
#[derive(Clone, Copy, Debug)]
enum Item {
    Node(Node),
    Kept(Symbol),
}

/// The unfolding as it grows. Its variables are made when first mentioned, so all are reachable.
struct Output<'a> {
    grammar: &'a Grammar,
    naming: &'a Naming<'a>,
    budget: &'a Budget,
    builder: Builder,
    nodes: Vec<Node>,
    variables: FxHashMap<Node, Var>,
    symbols: usize,
}

impl<'a> Output<'a> {
    fn new(grammar: &'a Grammar, naming: &'a Naming<'a>, budget: &'a Budget) -> Self {
        let mut builder = Builder::default();
        for term in grammar.terminals() {
            builder.new_terminal(grammar.terminal_name(term));
        }
        Self { grammar, naming, budget, builder, nodes: Vec::new(), variables: FxHashMap::default(), symbols: 0 }
    }

    fn variable(&mut self, node: Node) -> Var {
        *self.variables.entry(node).or_insert_with(|| {
            let stem = |var: Var| &self.naming.stems[var.index()];
            let mut name = match node {
                Node::AtMost(var, dimension) => format!("{}_le{dimension}", stem(var)),
                Node::Exactly(var, dimension) => format!("{}_eq{dimension}", stem(var)),
                Node::Suffix(production, from, condition, dimension) => {
                    let head = self.grammar.production(production).head;
                    format!("{}_p{}_{from}_{}{dimension}", stem(head), production.index() + 1, condition.label())
                }
            };
            while (self.naming.is_taken)(&name) {
                name.push('_');
            }
            self.nodes.push(node);
            self.builder.new_variable(Arc::<str>::from(name))
        })
    }

    fn add(
        &mut self,
        head: Node,
        body: impl IntoIterator<Item = Item>,
        weight: Option<&Weight>,
    ) -> Result<(), Refusal> {
        let symbol = |item| match item {
            Item::Node(node) => Symbol::Var(self.variable(node)),
            Item::Kept(symbol) => symbol,
        };
        let body: Vec<Symbol> = body.into_iter().map(symbol).collect();
        self.symbols += body.len();
        self.budget.spend(body.len() as u64 + 1)?;
        if self.builder.production_count() >= MAX_PRODUCTIONS || self.symbols > MAX_SYMBOLS {
            return Err(Refusal::TooLarge(None));
        }
        let head = self.variable(head);
        self.builder.add(head, &body, weight.cloned());
        Ok(())
    }

    /// Adds `production` under `head`, with its n-th child replaced by `child(n, variable)`.
    fn add_variant(
        &mut self,
        head: Node,
        production: Production<'_>,
        child: impl Fn(usize, Var) -> Node,
    ) -> Result<(), Refusal> {
        let mut children = 0;
        let item = |&symbol: &Symbol| match symbol {
            Symbol::Term(_) => Item::Kept(symbol),
            Symbol::Var(var) => {
                children += 1;
                Item::Node(child(children - 1, var))
            }
        };
        self.add(head, production.body.iter().map(item), production.weight)
    }
}
