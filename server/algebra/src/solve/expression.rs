//! The semiring of commutative rational expressions, kept as a graph in which equal parts are one node.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;

use cfg_lsp_grammar::{Budget, Stop, Term};
use num_rational::BigRational;
use num_traits::{One, Zero};
use rustc_hash::{FxHashMap, FxHashSet};

use super::semiring::Semiring;
use super::valuation::FromNumber;

/// The JSON of so many nodes is tens of megabytes already.
const MOST_NODES: usize = 1_000_000;
/// A longer sum or product is not merged into another: copying it each time would lose the sharing.
const MOST_MERGED: usize = 24;
/// A longer number is not multiplied out, since repeated squaring would soon fill the memory.
const MOST_FOLDED_BITS: u64 = 128;

const ZERO: usize = 0;
const ONE: usize = 1;

/// A part of an expression. Arguments are the numbers of earlier nodes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Terminal(Term),
    Number(Box<BigRational>),
    Sum(Vec<usize>),
    /// Equal factors are neighbours.
    Product(Vec<usize>),
    Star(usize),
}

impl Node {
    pub fn arguments(&self) -> &[usize] {
        match self {
            Node::Terminal(_) | Node::Number(_) => &[],
            Node::Sum(arguments) | Node::Product(arguments) => arguments,
            Node::Star(argument) => std::slice::from_ref(argument),
        }
    }
}

/// Its values are numbers of nodes. Numbers are multiplied out and like terms collected; nothing is distributed.
pub(super) struct Expressions<'b> {
    nodes: RefCell<Vec<Rc<Node>>>,
    numbers: RefCell<FxHashMap<Rc<Node>, usize>>,
    sealed: RefCell<FxHashSet<usize>>,
    budget: &'b Budget,
}

impl<'b> Expressions<'b> {
    pub(super) fn new(budget: &'b Budget) -> Result<Self, Stop> {
        let expressions =
            Self { nodes: RefCell::default(), numbers: RefCell::default(), sealed: RefCell::default(), budget };
        expressions.finite(&BigRational::zero())?;
        expressions.finite(&BigRational::one())?;
        Ok(expressions)
    }

    pub(super) fn node(&self, number: usize) -> Rc<Node> {
        self.nodes.borrow()[number].clone()
    }

    /// Keeps a value whole in later sums and products, unless it is a mere monomial.
    pub(super) fn seal(&self, value: usize) {
        let is_leaf = |&factor: &usize| self.node(factor).arguments().is_empty();
        if !matches!(&*self.node(value), Node::Product(factors) if factors.iter().all(is_leaf)) {
            self.sealed.borrow_mut().insert(value);
        }
    }

    fn can_merge(&self, value: usize, arguments: &[usize]) -> bool {
        arguments.len() <= MOST_MERGED && !self.sealed.borrow().contains(&value)
    }

    fn intern(&self, node: Node) -> Result<usize, Stop> {
        self.budget.tick()?;
        let (mut nodes, mut numbers) = (self.nodes.borrow_mut(), self.numbers.borrow_mut());
        if let Some(&known) = numbers.get(&node) {
            return Ok(known);
        }
        if nodes.len() == MOST_NODES {
            return Err(Stop::Size);
        }
        let node = Rc::new(node);
        numbers.insert(node.clone(), nodes.len());
        nodes.push(node);
        Ok(nodes.len() - 1)
    }

    fn is_small_number(&self, value: usize) -> bool {
        matches!(&*self.node(value), Node::Number(n) if n.numer().bits() + n.denom().bits() <= MOST_FOLDED_BITS)
    }

    /// The value as a small number, which is a node too, times other factors.
    fn factors(&self, value: usize) -> (usize, Vec<usize>) {
        match &*self.node(value) {
            _ if self.is_small_number(value) => (value, Vec::new()),
            Node::Product(factors) if self.can_merge(value, factors) => match self.is_small_number(factors[0]) {
                true => (factors[0], factors[1..].to_vec()),
                false => (ONE, factors.clone()),
            },
            _ => (ONE, vec![value]),
        }
    }

    fn terms(&self, value: usize) -> Vec<usize> {
        match &*self.node(value) {
            Node::Sum(terms) if self.can_merge(value, terms) => terms.clone(),
            _ => vec![value],
        }
    }

    fn fold(
        &self,
        left: usize,
        right: usize,
        by: fn(&BigRational, &BigRational) -> BigRational,
    ) -> Result<usize, Stop> {
        match (&*self.node(left), &*self.node(right)) {
            (Node::Number(left), Node::Number(right)) => self.finite(&by(left, right)),
            _ => unreachable!("only coefficients are folded"),
        }
    }

    fn product(&self, coefficient: usize, mut factors: Vec<usize>) -> Result<usize, Stop> {
        if coefficient != ONE {
            factors.push(coefficient);
        }
        factors.sort_by_key(|&factor| (factor != coefficient, factor));
        match factors[..] {
            [] => Ok(ONE),
            [only] => Ok(only),
            _ => self.intern(Node::Product(factors)),
        }
    }
}

impl Semiring for Expressions<'_> {
    type Value = usize;

    fn zero(&self) -> usize {
        ZERO
    }

    fn one(&self) -> usize {
        ONE
    }

    fn is_zero(&self, value: &usize) -> bool {
        *value == ZERO
    }

    fn add(&self, &left: &usize, &right: &usize) -> Result<usize, Stop> {
        // Each term, by its factors apart from the coefficient.
        let mut terms: BTreeMap<Vec<usize>, usize> = BTreeMap::new();
        for term in self.terms(left).into_iter().chain(self.terms(right)).filter(|&term| term != ZERO) {
            let (coefficient, factors) = self.factors(term);
            let collected = match terms.get(&factors).map(|&like| (like, self.factors(like))) {
                None => term,
                Some((_, (other, same))) if same == factors => {
                    self.product(self.fold(coefficient, other, |a, b| a + b)?, same)?
                }
                Some((like, _)) => self.intern(Node::Sum(vec![like, term]))?,
            };
            terms.insert(factors, collected);
        }
        let mut terms: Vec<usize> = terms.into_values().collect();
        terms.sort_unstable();
        match terms[..] {
            [] => Ok(ZERO),
            [only] => Ok(only),
            _ => self.intern(Node::Sum(terms)),
        }
    }

    fn mul(&self, &left: &usize, &right: &usize) -> Result<usize, Stop> {
        if left == ZERO || right == ZERO {
            return Ok(ZERO);
        }
        let ((first, mut factors), (second, more)) = (self.factors(left), self.factors(right));
        factors.extend(more);
        let coefficient = match (first, second) {
            (ONE, other) | (other, ONE) => other,
            _ => self.fold(first, second, |a, b| a * b)?,
        };
        self.product(coefficient, factors)
    }

    fn star(&self, &value: &usize) -> Result<usize, Stop> {
        if value == ZERO { Ok(ONE) } else { self.intern(Node::Star(value)) }
    }
}

impl FromNumber for Expressions<'_> {
    fn finite(&self, number: &BigRational) -> Result<usize, Stop> {
        self.intern(Node::Number(Box::new(number.clone())))
    }

    fn unvalued(&self, term: Term) -> Result<Option<usize>, Stop> {
        self.intern(Node::Terminal(term)).map(Some)
    }
}
