//! Counts restricted to the trees of bounded dimension.

use super::TreeCount;
use super::circuit::{Circuit, Gate};
use crate::{Budget, Builder, Grammar, Stop, Symbol, Var};

/// Lower bounds are tried first from this one on, since most counts are whole long before a high bound.
const FIRST_BOUND: u64 = 4;

/// What `count` finds among the trees of dimension at most `most`.
///
/// `count` is given grammars with the terminals of `grammar`, and must count the trees of one word or one vector.
pub fn up_to_dimension(
    grammar: &Grammar,
    most: u64,
    budget: &Budget,
    count: impl Fn(&Grammar) -> Result<TreeCount, Stop>,
) -> Result<TreeCount, Stop> {
    let circuit = Circuit::new(grammar, budget)?;
    let all = if most > FIRST_BOUND { Some(count(grammar)?) } else { None };
    let mut bound = most.min(FIRST_BOUND);
    loop {
        let found = count(&restricted(grammar, &circuit, bound, budget)?)?;
        if bound == most || Some(&found) == all.as_ref() {
            return Ok(found);
        }
        bound = most.min(bound * 2);
    }
}

/// For one gate and one dimension d: its forests in which no tree, one tree, or several trees have dimension d, and
/// none has more. A variable is a forest of one tree, and a terminal a forest of none.
#[derive(Clone, Copy)]
struct Classes {
    none: Var,
    one: Var,
    several: Var,
}

/// A grammar with one tree for each tree of dimension at most `most`, and of the same word.
fn restricted(grammar: &Grammar, circuit: &Circuit, most: u64, budget: &Budget) -> Result<Grammar, Stop> {
    let mut builder = Builder::with_symbols_of(grammar);
    let start = builder.new_variable("");
    let mut lower: Option<Vec<Classes>> = None;
    for dimension in 0..=most {
        let mut fresh = || builder.new_variable("");
        let level: Vec<Classes> =
            circuit.gates.iter().map(|_| Classes { none: fresh(), one: fresh(), several: fresh() }).collect();
        for (id, (gate, own)) in circuit.gates.iter().zip(&level).enumerate() {
            budget.tick()?;
            let mut add = |head, body: &[Var]| {
                builder.add(head, &body.iter().map(|&var| Symbol::Var(var)).collect::<Vec<_>>(), None);
            };
            match *gate {
                Gate::Empty => add(own.none, &[]),
                Gate::Terminal(term) => _ = builder.add(own.none, &[Symbol::Term(term)], None),
                Gate::Pair(left, right) => {
                    let (left, right) = (level[left], level[right]);
                    add(own.none, &[left.none, right.none]);
                    add(own.one, &[left.one, right.none]);
                    add(own.one, &[left.none, right.one]);
                    add(own.several, &[left.one, right.one]);
                    add(own.several, &[left.several, right.none]);
                    add(own.several, &[left.several, right.one]);
                }
                Gate::Variable(ref bodies) => {
                    for &(body, _) in bodies {
                        add(own.one, &[level[body].one]);
                        add(own.one, &[lower.as_ref().map_or(level[body].none, |lower| lower[body].several)]);
                    }
                    if let Some(lower) = &lower {
                        add(own.none, &[lower[id].none]);
                        add(own.none, &[lower[id].one]);
                    }
                }
            }
        }
        builder.add(start, &[Symbol::Var(level[Circuit::ROOT].one)], None);
        budget.progress(|| format!("unfolding to dimension {dimension}"));
        lower = Some(level);
    }
    Ok(builder.finish(start))
}
