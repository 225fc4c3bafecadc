//! The shortest vectors that have several trees.

use cfg_lsp_grammar::{Budget, Grammar, Stop, Term};

use super::system::System;
use super::{GREATEST_LENGTH, Projection, ShortCounts, counts_up_to};
use crate::counting::{Contexts, word_classes};

/// Some of the shortest vectors with two trees or more, and their counts up to `k` or 2. Terminal i is letter i.
///
/// Without any, `up_to_length` says how far there is none. That is where the steps of the budget ran out.
pub fn shortest_with_several_trees(grammar: &Grammar, k: u64, budget: &Budget) -> Result<ShortCounts, Stop> {
    let grammar = &with_two_of_each_class(&grammar.reduced());
    let (contexts, projection) =
        (Contexts::new(grammar, budget)?, Projection::each(&Vec::from_iter(grammar.terminals())));
    let shortest: Vec<u64> = grammar.productions().map(|production| contexts.shortest_through(production)).collect();
    let several = |length| {
        budget.spend(4 * shortest.len() as u64)?;
        let near = grammar.filtered(|production| shortest[production.id.index()] <= length);
        let mut short = counts_up_to(length, &System::new(&near, &projection, budget)?, k.max(2), budget)?;
        short.counts.retain(|&(_, trees)| trees > 1);
        Ok(short)
    };
    let first = shortest.iter().copied().min().unwrap_or(0).min(GREATEST_LENGTH);
    let mut known = several(first)?;
    while known.counts.is_empty() && known.up_to_length < GREATEST_LENGTH {
        match several(known.up_to_length + 1) {
            Err(Stop::Steps) => break,
            longer => known = longer?,
        }
    }
    Ok(known)
}

/// Two trees of one vector stay two if a suitable word of a class is kept and the others become a second.
fn with_two_of_each_class(grammar: &Grammar) -> Grammar {
    let mut sizes = vec![0; grammar.terminal_count()];
    let is_kept = |first: Term| {
        sizes[first.index()] += 1;
        sizes[first.index()] <= 2
    };
    let is_kept: Vec<bool> = word_classes(grammar).into_iter().map(is_kept).collect();
    grammar.filtered(|production| production.terminals().all(|term| is_kept[term.index()]))
}

#[cfg(test)]
mod tests {
    use cfg_lsp_testkit::{Shape, grammar, random_reduced_grammar, show, vector_counts};

    use super::*;

    #[test]
    fn they_are_shortest_and_rightly_counted() {
        let mut rng = fastrand::Rng::with_seed(1);
        let random = (0..150).map(|_| random_reduced_grammar(&mut rng, Shape { variables: 4, terminals: 3 }));
        for grammar in random.chain([grammar("S -> N 'v' N\nN -> 'a' | 'b' | 'c' | 'd'")]) {
            let found = shortest_with_several_trees(&grammar, 3, &Budget::default().slice(5_000)).unwrap();
            let mut expected = vector_counts(&grammar, found.up_to_length.min(5) as usize, 3, None);
            expected.retain(|_, trees| *trees > 1);
            let is_shortest = |vector: &Vec<u64>| vector.iter().sum::<u64>() == found.up_to_length;
            assert!(expected.keys().all(is_shortest), "{}", show(&grammar));
            if found.up_to_length <= 5 {
                assert_eq!(found.counts.is_empty(), expected.is_empty(), "{}", show(&grammar));
                for (letters, trees) in &found.counts {
                    let mut vector = vec![0; grammar.terminal_count()];
                    letters.iter().for_each(|&(letter, count)| vector[letter] = count);
                    assert_eq!(expected.get(&vector), Some(trees), "{}", show(&grammar));
                }
            }
        }
    }
}
