//! What Parikh images prove about words. Each function answers `true` only with a proof.

mod equations;

use std::num::NonZeroU64;

use cfg_lsp_grammar::{Budget, Grammar, Stop, Term};
use equations::{Column, has_solution};

use crate::parikh::{Letters, Projection, WeightedSet, image};

/// How often a linear set is cut in two before it counts as not covered. Each cut doubles the work.
const MOST_CUTS: usize = 6;

fn sets(grammar: &Grammar, k: u64, budget: &Budget) -> Result<Vec<WeightedSet>, Stop> {
    let terminals: Vec<Term> = grammar.terminals().collect();
    image(grammar, &Projection::each(&terminals), NonZeroU64::new(k).unwrap_or(NonZeroU64::MIN), budget)
}

/// Whether no Parikh vector has two trees, so that no word has.
pub fn one_tree_per_vector(grammar: &Grammar, budget: &Budget) -> Result<bool, Stop> {
    let sets = sets(grammar, 2, budget)?;
    if sets.iter().any(|set| set.weight > 1) {
        return Ok(false);
    }
    // The weights of sets that overlap add up.
    for (at, first) in sets.iter().enumerate() {
        for second in &sets[..at] {
            let own = first.periods.iter().map(|period| Column::between(period, &[]));
            let columns: Vec<Column> =
                own.chain(second.periods.iter().map(|period| Column::between(&[], period))).collect();
            if has_solution(&columns, Column::between(&first.base, &second.base), budget)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// Whether two grammars over the same terminals have the same Parikh vectors.
pub fn same_vectors(left: &Grammar, right: &Grammar, budget: &Budget) -> Result<bool, Stop> {
    let (left, right) = (sets(left, 1, budget)?, sets(right, 1, budget)?);
    for (inner, outer) in [(&left, &right), (&right, &left)] {
        for set in inner {
            if !is_covered(&set.base, &set.periods, outer, MOST_CUTS, budget)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// Whether a linear set lies in one of `outer`, or can be cut into pieces that each do.
fn is_covered(
    base: &Letters,
    periods: &[Letters],
    outer: &[WeightedSet],
    cuts: usize,
    budget: &Budget,
) -> Result<bool, Stop> {
    let mut has_base = false;
    for set in outer {
        let columns: Vec<Column> = set.periods.iter().map(|period| Column::between(period, &[])).collect();
        if has_solution(&columns, Column::between(&set.base, base), budget)? {
            has_base = true;
            let spans =
                |so_far, period: &Letters| Ok(so_far && has_solution(&columns, Column::between(&[], period), budget)?);
            if periods.iter().try_fold(true, spans)? {
                return Ok(true);
            }
        }
    }
    if !has_base || cuts == 0 {
        return Ok(false);
    }
    let covers = |base: &Letters, periods: &[Letters]| is_covered(base, periods, outer, cuts - 1, budget);
    for (at, period) in periods.iter().enumerate() {
        let (further, mut changed) = (plus(base, period), periods.to_vec());
        // A period is taken never or at least once; or else an even or an odd number of times.
        changed.remove(at);
        if covers(base, &changed)? && covers(&further, periods)? {
            return Ok(true);
        }
        changed.push(plus(period, period));
        if covers(base, &changed)? && covers(&further, &changed)? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn plus(first: &Letters, second: &Letters) -> Letters {
    let mut sum = [&first[..], second].concat();
    sum.sort_unstable();
    sum.chunk_by(|one, other| one.0 == other.0).map(|run| (run[0].0, run.iter().map(|entry| entry.1).sum())).collect()
}

#[cfg(test)]
mod tests {
    use cfg_lsp_grammar::Builder;
    use cfg_lsp_testkit::{Shape, grammar, random_grammar, show, vector_counts};
    use fastrand::Rng;

    use super::*;

    const SHAPE: Shape = Shape { variables: 3, terminals: 2 };

    #[test]
    fn sets_that_overlap_are_no_proof() {
        let proves = |text| one_tree_per_vector(&grammar(text), &Budget::default()).unwrap();
        assert!(proves("S -> A | B\nA -> 'a' A 'b' | 'a' 'b'\nB -> 'a' B 'b' 'b' | 'a' 'b' 'b'"));
        // Only a³⁵ has two trees among the first fifty words.
        let late = "S -> A | B\nA -> F A | F\nB -> F 'a' 'a' B | F 'a' 'a'\nF -> 'a' 'a' 'a' 'a' 'a'";
        assert!(!proves(late));
    }

    #[test]
    fn no_vector_of_a_proved_grammar_has_two_trees() {
        let (mut rng, mut proved) = (Rng::with_seed(1), 0);
        for _ in 0..300 {
            let grammar = random_grammar(&mut rng, SHAPE);
            if one_tree_per_vector(&grammar, &Budget::default().slice(20_000)) == Ok(true) {
                proved += 1;
                assert!(vector_counts(&grammar, 10, 2, None).values().all(|&count| count < 2), "{}", show(&grammar));
            }
        }
        assert!(proved > 100, "{proved}");
    }

    #[test]
    fn grammars_that_are_proved_alike_have_the_same_vectors() {
        let (mut rng, mut proved) = (Rng::with_seed(2), 0);
        for _ in 0..200 {
            let whole = random_grammar(&mut rng, SHAPE);
            let (dropped, mut builder) = (rng.usize(..whole.production_count()), Builder::with_symbols_of(&whole));
            for production in whole.productions().filter(|production| production.id.index() != dropped) {
                builder.add(production.head, production.body, None);
            }
            let part = builder.finish(whole.start());
            if same_vectors(&whole, &part, &Budget::default().slice(20_000)) == Ok(true) {
                proved += 1;
                assert_eq!(vector_counts(&whole, 7, 1, None), vector_counts(&part, 7, 1, None), "{}", show(&whole));
            }
        }
        assert!(proved > 50, "{proved}");
    }

    #[test]
    fn a_set_is_cut_to_fit() {
        let all = grammar("S -> 'a' S 'b' | 'a' S | ε");
        let by_parity = grammar("S -> 'a' S 'b' | E | 'a' E\nE -> 'a' 'a' E | ε");
        assert_eq!(same_vectors(&all, &by_parity, &Budget::default()), Ok(true));
    }
}
