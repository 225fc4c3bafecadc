//! The pairs of terminals with #a ≤ #b in every word.
//!
//! Nearly all pairs fail in one of a few short words. Only the rest are put to [`Ranges::cheapest`].

use std::collections::{BTreeMap, BTreeSet};

use cfg_lsp_grammar::{Budget, Stop, Term};

use super::{Contexts, Ranges, word_classes};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inequalities {
    /// The smaller and the larger terminal, without the pairs that follow from others. Of terminals that are always
    /// equally many, the first by name stands for all, a word rather than a sign.
    pub pairs: Vec<(Term, Term)>,
    /// False if the steps of the budget ran out, so that there may be more.
    pub is_complete: bool,
}

/// For each terminal, those that no word has less often.
type Order = BTreeMap<Term, BTreeSet<Term>>;

impl Ranges {
    /// The inequalities between terminals that occur.
    pub fn inequalities(&self, budget: &Budget) -> Result<Inequalities, Stop> {
        let mut order = Order::new();
        let is_complete = match self.prove_candidates(&mut order, budget) {
            Err(Stop::Steps | Stop::Size) => false,
            outcome => outcome.map(|()| true)?,
        };
        let holds = |a: Term, b: Term| order.get(&a).is_some_and(|larger| larger.contains(&b));
        let name = |term: Term| {
            let name = self.grammar.terminal_name(term);
            (!name.starts_with(char::is_alphabetic), name)
        };
        let stands_for_equals =
            |&a: &Term| !order.get(&a).into_iter().flatten().any(|&b| holds(b, a) && name(b) < name(a));
        let mut pairs = Vec::new();
        for (&a, larger) in order.iter().filter(|(a, _)| stands_for_equals(a)) {
            let above: Vec<Term> = larger.iter().copied().filter(|&b| !holds(b, a)).filter(stands_for_equals).collect();
            pairs.extend(above.iter().filter(|&&b| !above.iter().any(|&between| holds(between, b))).map(|&b| (a, b)));
        }
        Ok(Inequalities { pairs, is_complete })
    }

    fn prove_candidates(&self, order: &mut Order, budget: &Budget) -> Result<(), Stop> {
        let mut smaller: BTreeMap<Term, Vec<Term>> = BTreeMap::new();
        let (is_pumped, classes) = (self.pumped_terminals(), word_classes(&self.grammar));
        for (a, larger) in self.candidates(budget)? {
            let keeps_up = |b: &Term| is_pumped[b.index()] || !is_pumped[a.index()];
            larger.into_iter().filter(keeps_up).for_each(|b| smaller.entry(b).or_default().push(a));
        }
        // Should the steps run out, the short lists are the ones that tell most.
        let mut smaller = Vec::from_iter(smaller);
        smaller.sort_by_key(|(_, candidates)| candidates.len());
        let outnumbers = |b: Term, others: &[Term]| {
            let prices = self.prices(&others.iter().map(|&a| (a, -1)).chain([(b, 1)]).collect::<Vec<_>>());
            Ok(self.cheapest(prices, budget)?.price().is_some_and(|least| least >= 0))
        };
        for (b, candidates) in smaller {
            // Often they are alternatives to one another, and even their sum is no greater.
            let all_hold = candidates.len() > 2 && outnumbers(b, &candidates)?;
            let mut by_class = BTreeMap::new();
            for a in candidates {
                let holds = match by_class.get(&classes[a.index()]) {
                    Some(&known) => known,
                    None => all_hold || outnumbers(b, &[a])?,
                };
                by_class.insert(classes[a.index()], holds);
                if holds {
                    order.entry(a).or_default().insert(b);
                }
            }
        }
        Ok(())
    }

    /// What holds in a shortest word through each production.
    fn candidates(&self, budget: &Budget) -> Result<Order, Stop> {
        let (grammar, contexts, mut order) = (&self.grammar, Contexts::new(&self.grammar, budget)?, Order::new());
        for head in grammar.variables().filter(|&var| grammar.is_defined(var)) {
            let around = contexts.around(head, budget)?.ok_or(Stop::Size)?;
            for production in grammar.productions_of(head) {
                let inside = contexts.shortest_word(production.body, budget)?.ok_or(Stop::Size)?;
                let mut counts = BTreeMap::<Term, usize>::new();
                for &term in around.before.iter().chain(&inside).chain(&around.after) {
                    budget.spend(2)?;
                    *counts.entry(term).or_default() += 1;
                }
                for (&a, count) in &counts {
                    let larger = order.entry(a).or_insert_with(|| counts.keys().copied().filter(|&b| b != a).collect());
                    budget.spend(1 + larger.len() as u64)?;
                    larger.retain(|b| counts.get(b).is_some_and(|other| other >= count));
                }
            }
        }
        Ok(order)
    }
}
