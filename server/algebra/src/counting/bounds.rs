//! The terminals that every word has, or that no word has more than so often.

use cfg_lsp_grammar::{Budget, Production, Stop, Symbol, Term, reachable};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Contexts, Ranges};

/// How often a word can have a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TerminalBounds {
    pub terminal: Term,
    pub min: u64,
    /// `None` if there is no greatest number.
    pub max: Option<u64>,
}

type Counts = FxHashMap<Term, u64>;

impl Ranges {
    /// The bounds that say something, of the terminals that occur. It costs far less than asking for each terminal.
    pub fn terminal_bounds(&self, budget: &Budget) -> Result<Vec<TerminalBounds>, Stop> {
        let (grammar, maxima) = (&self.grammar, self.maxima(budget)?);
        let shortest = Contexts::new(grammar, budget)?.shortest_word(&[Symbol::Var(grammar.start())], budget)?;
        let in_shortest = FxHashSet::from_iter(shortest.ok_or(Stop::Size)?);
        let mut bounds = Vec::new();
        for terminal in grammar.alphabet() {
            let min = match in_shortest.contains(&terminal) {
                true => self.cheapest(self.prices(&[(terminal, 1)]), budget)?.price().unwrap_or(0) as u64,
                false => 0,
            };
            let max = maxima.get(&terminal).copied();
            bounds.extend((min > 0 || max.is_some()).then_some(TerminalBounds { terminal, min, max }));
        }
        Ok(bounds)
    }

    /// The greatest count of each terminal that has one. No cycle adds those, so a component's members share them.
    fn maxima(&self, budget: &Budget) -> Result<Counts, Stop> {
        let (grammar, is_pumped) = (&self.grammar, self.pumped_terminals());
        let mut maxima: Vec<Counts> = Vec::with_capacity(self.components.iter().len());
        for members in self.components.iter() {
            let mut greatest = Counts::default();
            let productions = members.iter().flat_map(|&var| grammar.productions_of(var));
            for production in productions.filter(|&production| self.recursive_children(production) == 0) {
                let own = production.terminals().filter(|term| !is_pumped[term.index()]).map(|term| (term, 1));
                let below = production.children().flat_map(|child| &maxima[self.components.number(child)]);
                let mut sum = Counts::default();
                for (term, count) in own.chain(below.map(|(&term, &count)| (term, count))) {
                    budget.tick()?;
                    let total = sum.entry(term).or_insert(0);
                    *total = total.checked_add(count).ok_or(Stop::Size)?;
                }
                for (term, count) in sum {
                    greatest.entry(term).and_modify(|most| *most = count.max(*most)).or_insert(count);
                }
            }
            maxima.push(greatest);
        }
        Ok(maxima.swap_remove(self.components.number(grammar.start())))
    }

    /// For each terminal, whether some derivation X ⇒⁺ u X v has it in u or v.
    pub(super) fn pumped_terminals(&self) -> Vec<bool> {
        let grammar = &self.grammar;
        let beside_a_cycle = grammar.productions().flat_map(|production| {
            let inner = self.recursive_children(production);
            let is_beside = move |&child: &_| inner > usize::from(self.components.together(child, production.head));
            production.children().filter(is_beside)
        });
        let (is_repeated, mut is_pumped) = (reachable(grammar, beside_a_cycle), vec![false; grammar.terminal_count()]);
        for production in grammar.productions() {
            if is_repeated[production.head.index()] || self.recursive_children(production) > 0 {
                production.terminals().for_each(|term| is_pumped[term.index()] = true);
            }
        }
        is_pumped
    }

    fn recursive_children(&self, production: Production<'_>) -> usize {
        production.children().filter(|&child| self.components.together(child, production.head)).count()
    }
}
