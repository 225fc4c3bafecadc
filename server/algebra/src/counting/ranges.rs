//! The least price of a word, where each terminal has a price that may be negative.
//!
//! This is Bellman and Ford's method on productions: each variable keeps its cheapest tree so far. If the productions
//! at the roots of those trees ever form a cycle, going round it lowers the price, and there is no least one.

use std::collections::VecDeque;

use cfg_lsp_grammar::{Budget, Components, Grammar, Production, ProductionId, Stop, Symbol, Term, Var};
use rustc_hash::FxHashMap;

use super::contexts::{Context, Contexts, Hole, LONGEST_EXAMPLE};

/// A grammar, made ready for any number of questions about prices.
#[derive(Clone, Debug)]
pub struct Ranges {
    /// Without useless productions.
    pub(super) grammar: Grammar,
    pub(super) components: Components,
}

impl Ranges {
    /// `None` if the start has no word.
    pub fn new(grammar: &Grammar) -> Option<Self> {
        let grammar = grammar.reduced();
        grammar.is_defined(grammar.start()).then(|| Self { components: Components::of(&grammar), grammar })
    }

    /// The cheapest word of the start. `prices` is indexed by terminal. A price beyond 128 bits gives [`Stop::Size`].
    pub fn cheapest(&self, prices: Vec<i64>, budget: &Budget) -> Result<Cheapest<'_>, Stop> {
        let best = vec![None; self.grammar.variable_count()];
        let mut search =
            Cheapest { grammar: &self.grammar, prices, trees: Vec::new(), subtrees: Vec::new(), best, cycle: None };
        let mut is_queued = vec![false; self.grammar.production_count()];
        for members in self.components.iter() {
            budget.tick()?;
            search.relax(members, &self.components, &mut is_queued, budget)?;
            if search.cycle.is_some() {
                break;
            }
        }
        Ok(search)
    }

    /// The least and the greatest number of times that a word has the terminal. `None` where there is no greatest.
    pub fn of_terminal(&self, term: Term, budget: &Budget) -> Result<(u128, Option<u128>), Stop> {
        let extreme = |sign| Ok(self.cheapest(self.prices(&[(term, sign)]), budget)?.price().map(i128::unsigned_abs));
        Ok((extreme(1)?.unwrap_or(0), extreme(-1)?))
    }

    /// Every other terminal is free.
    pub(super) fn prices(&self, priced: &[(Term, i64)]) -> Vec<i64> {
        let mut prices = vec![0; self.grammar.terminal_count()];
        priced.iter().for_each(|&(term, price)| prices[term.index()] = price);
        prices
    }
}

#[derive(Clone, Copy)]
struct Tree {
    price: i128,
    /// Of its word. Among trees of one price the shortest is kept.
    length: u64,
    production: ProductionId,
    /// Where the trees of its children begin in [`Cheapest::subtrees`].
    first_subtree: usize,
}

/// The outcome of a search for the cheapest word.
pub struct Cheapest<'g> {
    grammar: &'g Grammar,
    prices: Vec<i64>,
    trees: Vec<Tree>,
    subtrees: Vec<usize>,
    /// Each variable's cheapest tree so far, by its place in `trees`.
    best: Vec<Option<usize>>,
    /// A derivation X ⇒⁺ u X v, from the top, in which u v has a negative price if it is made of the best trees.
    cycle: Option<Vec<Hole>>,
}

impl Cheapest<'_> {
    /// `None` if words get cheaper without end.
    pub fn price(&self) -> Option<i128> {
        self.cycle.is_none().then(|| self.price_of(Symbol::Var(self.grammar.start())))
    }

    /// A shortest word of the least price. `None` if there is none, or it is longer than [`LONGEST_EXAMPLE`].
    pub fn word(&self, budget: &Budget) -> Result<Option<Vec<Term>>, Stop> {
        if self.cycle.is_some() { Ok(None) } else { self.word_of(Symbol::Var(self.grammar.start()), budget) }
    }

    /// A short word whose price is below `limit`. `None` if there is none, or the one found is too long.
    pub fn word_below(&self, limit: i128, budget: &Budget) -> Result<Option<Vec<Term>>, Stop> {
        let contexts = Contexts::new(self.grammar, budget)?;
        let shortest = contexts.shortest_word(&[Symbol::Var(self.grammar.start())], budget)?;
        match &self.cycle {
            _ if shortest.as_ref().is_some_and(|word| self.sum(word) < limit) => Ok(shortest),
            Some(cycle) => self.pumped(cycle, limit, &contexts, budget),
            None if self.price().is_some_and(|price| price < limit) => self.word(budget),
            None => Ok(None),
        }
    }

    fn relax(
        &mut self,
        members: &[Var],
        components: &Components,
        is_queued: &mut [bool],
        budget: &Budget,
    ) -> Result<(), Stop> {
        let grammar = self.grammar;
        let mut queue: VecDeque<_> = members.iter().flat_map(|&var| grammar.productions_of(var)).collect();
        queue.iter().for_each(|production| is_queued[production.id.index()] = true);
        let (is_recursive, mut unchecked) = (components.is_recursive(members[0]), 0);
        while let Some(production) = queue.pop_front() {
            budget.spend(1 + production.body.len() as u64)?;
            is_queued[production.id.index()] = false;
            let outcome = self.try_production(production);
            if outcome == Ok(false) || (outcome.is_ok() && !is_recursive) {
                continue;
            }
            // A search for a cycle reads the whole component, so it waits for as many improvements. Round a cycle
            // prices can double each time, and so overflow before that.
            unchecked += 1;
            if unchecked >= members.len() || outcome.is_err() {
                (self.cycle, unchecked) = (self.find_cycle(members, components, budget)?, 0);
                if self.cycle.is_some() {
                    return Ok(());
                }
            }
            outcome?;
            for user in grammar.uses_of(production.head) {
                budget.tick()?;
                if components.together(user.head, production.head) && !is_queued[user.id.index()] {
                    is_queued[user.id.index()] = true;
                    queue.push_back(user);
                }
            }
        }
        Ok(())
    }

    /// Puts the production over the best trees of its children. Tells whether that is the head's best tree now.
    fn try_production(&mut self, production: Production<'_>) -> Result<bool, Stop> {
        let (mut price, mut length) = (0i128, 0u64);
        for &symbol in production.body {
            let part = match symbol {
                Symbol::Term(term) => (self.prices[term.index()].into(), 1),
                Symbol::Var(child) => match self.tree_of(child) {
                    Some(tree) => (tree.price, tree.length),
                    None => return Ok(false),
                },
            };
            (price, length) = (price.checked_add(part.0).ok_or(Stop::Size)?, length.saturating_add(part.1));
        }
        if self.tree_of(production.head).is_some_and(|best| (best.price, best.length) <= (price, length)) {
            return Ok(false);
        }
        self.trees.push(Tree { price, length, production: production.id, first_subtree: self.subtrees.len() });
        self.subtrees.extend(production.children().filter_map(|child| self.best[child.index()]));
        self.best[production.head.index()] = Some(self.trees.len() - 1);
        Ok(true)
    }

    /// A cycle among the productions at the roots of the members' best trees.
    fn find_cycle(&self, members: &[Var], components: &Components, budget: &Budget) -> Result<Option<Vec<Hole>>, Stop> {
        // For each variable that was met, its depth while it is on the path.
        let mut met: FxHashMap<Var, Option<usize>> = FxHashMap::default();
        // The places are one past the symbol that is being followed.
        let mut path: Vec<Hole> = Vec::new();
        for &root in members {
            let mut next = Some(root);
            loop {
                budget.tick()?;
                if let Some((var, tree)) = next.and_then(|var| Some((var, self.tree_of(var)?))) {
                    match met.get(&var) {
                        Some(&Some(depth)) => {
                            return Ok(Some(path[depth..].iter().map(|&(id, place)| (id, place - 1)).collect()));
                        }
                        Some(None) => {}
                        None => {
                            met.insert(var, Some(path.len()));
                            path.push((tree.production, 0));
                        }
                    }
                }
                let Some((id, place)) = path.last_mut() else { break };
                let Production { head, body, .. } = self.grammar.production(*id);
                next = body.get(*place).and_then(|symbol| symbol.as_var()).filter(|&v| components.together(v, root));
                *place += 1;
                if *place > body.len() {
                    met.insert(head, None);
                    path.pop();
                }
            }
        }
        Ok(None)
    }

    /// The shortest word through the cycle's variable, with the cycle put in until the price is below `limit`.
    fn pumped(
        &self,
        cycle: &[Hole],
        limit: i128,
        contexts: &Contexts<'_>,
        budget: &Budget,
    ) -> Result<Option<Vec<Term>>, Stop> {
        let var = self.grammar.production(cycle[0].0).head;
        let (outer, inner) = (contexts.around(var, budget)?, contexts.shortest_word(&[Symbol::Var(var)], budget)?);
        let (Some(outer), Some(inner), Some(pump)) = (outer, inner, self.pump(cycle, contexts, budget)?) else {
            return Ok(None);
        };
        let price = self.sum(&outer.before) + self.sum(&inner) + self.sum(&outer.after);
        let gain = -(self.sum(&pump.before) + self.sum(&pump.after));
        let rounds = if price < limit { 0 } else { price.saturating_sub(limit) / gain + 1 };
        if rounds.saturating_mul((pump.before.len() + pump.after.len()) as i128) > LONGEST_EXAMPLE as i128 {
            return Ok(None);
        }
        let (before, after) = (pump.before.repeat(rounds as usize), pump.after.repeat(rounds as usize));
        Ok(Some([outer.before, before, inner, after, outer.after].concat()))
    }

    /// The words beside the cycle: shortest ones as far as the price stays negative, and else the cheapest.
    fn pump(&self, cycle: &[Hole], contexts: &Contexts<'_>, budget: &Budget) -> Result<Option<Context>, Stop> {
        let body = |id| self.grammar.production(id).body;
        let before: Vec<Symbol> = cycle.iter().flat_map(|&(id, place)| &body(id)[..place]).copied().collect();
        let after: Vec<Symbol> = cycle.iter().rev().flat_map(|&(id, place)| &body(id)[place + 1..]).copied().collect();
        let mut prices = before.iter().chain(&after).map(|&symbol| self.price_of(symbol));
        let Some(mut price) = prices.try_fold(0, i128::checked_add) else { return Ok(None) };
        let mut pump = Context::default();
        for (symbols, side) in [(before, &mut pump.before), (after, &mut pump.after)] {
            for symbol in symbols {
                let rest = price.saturating_sub(self.price_of(symbol));
                let word = match contexts.shortest_word(&[symbol], budget)? {
                    Some(shortest) if rest.saturating_add(self.sum(&shortest)) < 0 => Some(shortest),
                    _ => self.word_of(symbol, budget)?,
                };
                let Some(word) = word.filter(|word| side.len() + word.len() <= LONGEST_EXAMPLE) else {
                    return Ok(None);
                };
                price = rest.saturating_add(self.sum(&word));
                side.extend(word);
            }
        }
        Ok(Some(pump))
    }

    fn tree_of(&self, var: Var) -> Option<&Tree> {
        self.best[var.index()].map(|tree| &self.trees[tree])
    }

    fn price_of(&self, symbol: Symbol) -> i128 {
        match symbol {
            Symbol::Term(term) => self.prices[term.index()].into(),
            Symbol::Var(var) => self.tree_of(var).expect("it is the start, or a child in a tree").price,
        }
    }

    fn sum(&self, word: &[Term]) -> i128 {
        word.iter().map(|term| i128::from(self.prices[term.index()])).sum()
    }

    /// The word of the symbol's best tree, unless it is too long.
    fn word_of(&self, symbol: Symbol, budget: &Budget) -> Result<Option<Vec<Term>>, Stop> {
        let Some(var) = symbol.as_var() else { return Ok(symbol.as_term().map(|term| vec![term])) };
        let Some(root) = self.tree_of(var).filter(|root| root.length <= LONGEST_EXAMPLE as u64) else {
            return Ok(None);
        };
        let open = |tree: &Tree| (self.grammar.production(tree.production).body.iter(), tree.first_subtree);
        let (mut word, mut path) = (Vec::new(), vec![open(root)]);
        while let Some((symbols, subtree)) = path.last_mut() {
            budget.tick()?;
            match symbols.next() {
                Some(&Symbol::Term(term)) => word.push(term),
                Some(Symbol::Var(_)) => {
                    let tree = &self.trees[self.subtrees[*subtree]];
                    *subtree += 1;
                    // A tree of the empty word can be exponentially large, so it is skipped whole.
                    path.extend((tree.length > 0).then(|| open(tree)));
                }
                None => _ = path.pop(),
            }
        }
        Ok(Some(word))
    }
}

#[cfg(test)]
mod tests;
