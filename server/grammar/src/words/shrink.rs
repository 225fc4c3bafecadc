//! Making a word that shows something shorter, so that a person can see what it shows.

use rustc_hash::FxHashSet;

use super::{NodeId, Parser, Tree};
use crate::{Budget, Grammar, Minima, Stop, Symbol, Term, Var};

/// Shortens a word of `grammar` for as long as it `is_wanted`. It stays such a word if the budget ends.
///
/// A subtree gives way to a shortest one of its variable, or to one of the same variable inside it.
pub(crate) fn shrink(
    grammar: &Grammar,
    word: &mut Vec<Term>,
    budget: &Budget,
    mut is_wanted: impl FnMut(&[Term]) -> Result<bool, Stop>,
) -> Result<(), Stop> {
    let (minima, mut parser) = (Minima::length(grammar), Parser::new(grammar, budget)?);
    let mut tried = FxHashSet::default();
    'shorter: while let Some(tree) = parser.parse(word, budget)?.derivations.first() {
        let subtrees = subtrees(tree, budget)?;
        for (at, &(var, from, to)) in subtrees.iter().enumerate() {
            budget.spend(1 + (subtrees.len() - at) as u64 / 16)?;
            let inside = subtrees[at + 1..].iter().take_while(|inner| inner.1 < to).filter(|inner| inner.0 == var);
            let shortest = minima.shortest_word(grammar, var).collect();
            for part in std::iter::once(shortest).chain(inside.map(|&(_, from, to)| word[from..to].to_vec())) {
                let shorter = [&word[..from], &part, &word[to..]].concat();
                if shorter.len() < word.len() && tried.insert(shorter.clone()) && is_wanted(&shorter)? {
                    *word = shorter;
                    continue 'shorter;
                }
            }
        }
        break;
    }
    Ok(())
}

/// The variable of each subtree that has terminals, and where they begin and end, parents first.
fn subtrees(tree: &Tree, budget: &Budget) -> Result<Vec<(Var, usize, usize)>, Stop> {
    enum Visit {
        Enter(NodeId),
        Leave(usize),
    }
    let (mut found, mut position, mut pending) = (Vec::new(), 0, vec![Visit::Enter(tree.root())]);
    while let Some(visit) = pending.pop() {
        budget.tick()?;
        match visit {
            Visit::Enter(id) => match tree.node(id).symbol {
                Symbol::Term(_) => position += 1,
                Symbol::Var(var) => {
                    pending.push(Visit::Leave(found.len()));
                    pending.extend(tree.node(id).children().iter().rev().map(|&child| Visit::Enter(child)));
                    found.push((var, position, position));
                }
            },
            Visit::Leave(at) => found[at].2 = position,
        }
    }
    found.retain(|&(_, from, to)| from < to);
    Ok(found)
}
