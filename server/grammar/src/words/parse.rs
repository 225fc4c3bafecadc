//! One word against a grammar.

use super::chart::Chart;
use super::circuit::Circuit;
use super::derivations::{first_tree, fork};
use super::{Tree, TreeCount, count_vector};
use crate::{Budget, Grammar, ProductionId, Stop, Term};

/// What the start makes of one word.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parse {
    /// Zero if the word is not accepted.
    pub trees: TreeCount,
    /// Different trees of the word: two, or all if there are fewer.
    pub derivations: Vec<Tree>,
    /// What the two trees apply at the node where they part: the same production if they divide its words differently.
    pub parting: Option<[ProductionId; 2]>,
    /// The length of the longest prefix that some word of the language begins with, or 0 if there is no word.
    pub viable: usize,
    /// The terminals that can follow that prefix, sorted by name.
    pub expected: Vec<Term>,
    /// Whether that prefix is itself a word.
    pub can_end: bool,
}

pub fn parse(grammar: &Grammar, word: &[Term], budget: &Budget) -> Result<Parse, Stop> {
    let circuit = Circuit::new(grammar, budget)?;
    let mut chart = Chart::new(&circuit, budget)?;
    let viable = chart.read(word)?;
    let mut expected: Vec<Term> = chart.expected().collect();
    expected.sort_by_key(|&term| grammar.terminal_name(term));
    let can_end = chart.whole.is_some();
    let mut parse = Parse { trees: TreeCount::ZERO, derivations: Vec::new(), parting: None, viable, expected, can_end };
    if let Some(root) = chart.whole.filter(|_| viable == word.len()) {
        parse.trees = chart.items[root].count.clone();
        parse.derivations.push(first_tree(grammar, &chart.items, root, budget)?);
        if let Some(fork) = fork(&mut chart.items, root, budget)? {
            parse.derivations.push(first_tree(grammar, &chart.items, fork.root, budget)?);
            parse.parting = Some(fork.productions);
        }
    }
    Ok(parse)
}

/// The number of the start's trees that yield `word`.
pub fn count_word(grammar: &Grammar, word: &[Term], budget: &Budget) -> Result<TreeCount, Stop> {
    // A power of one terminal is the only word of its vector, which is counted in quadratic rather than cubic time.
    if let Some(&only) = word.first().filter(|&first| word.iter().all(|term| term == first)) {
        return count_vector(grammar, &[(only, word.len() as u64)], budget);
    }
    let circuit = Circuit::new(grammar, budget)?;
    let mut chart = Chart::new(&circuit, budget)?;
    let viable = chart.read(word)?;
    Ok(chart.whole.filter(|_| viable == word.len()).map_or(TreeCount::ZERO, |root| chart.items[root].count.clone()))
}
