//! Words grown from the start by one choice at a time, which always come to an end.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;

use super::can_be_drawn;
use crate::words::{Letters, Magnitude};
use crate::{Budget, Grammar, Minima, ProductionId, Stop, Symbol, Term, Var};

/// No word is longer. A shortest one can be exponential in the grammar.
pub const LONGEST_SAMPLE: usize = 1_000_000;
/// Units and empty productions add no terminal, so a word's expansions are bounded as well: by the number of
/// variables, and this many for each terminal that it may have. The expressions of programming languages need about 20.
const EXPANSIONS_PER_TERMINAL: u64 = 100;
/// How many terminals a word of a cover may add to its shortest form: about a line.
const COVER_SPARE: u64 = 40;

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sample {
    pub word: Vec<Term>,
    /// Whether it grew too large, and was finished by shortest words. It is a word of the language all the same.
    pub is_cut: bool,
}

/// Draws each variable's productions in proportion to their weights, among those that lead to a word.
///
/// In a grammar of characters a length counts characters.
pub struct Sampler {
    /// Only the productions that can be drawn.
    grammar: Grammar,
    /// The number that each had.
    originals: Vec<ProductionId>,
    minima: Minima,
    /// For each production, the length of its body's shortest word.
    lengths: Vec<u64>,
    /// For each variable, its productions with the running sums of their shares.
    shares: Vec<Vec<(f64, ProductionId)>>,
    /// For each variable that the start reaches, a shortest word's length through it.
    through: Vec<Option<u64>>,
    /// The production and the place in its body by which that word reaches it.
    parents: Vec<Option<(ProductionId, usize)>>,
}

/// A sentential form, as a list in which each symbol links to the next.
struct Form {
    symbols: Vec<(Option<Symbol>, usize)>,
    /// The places of variables that wait to be expanded.
    open: Vec<(usize, Var)>,
    /// Of its shortest word.
    length: u64,
}

impl Sampler {
    pub fn new(grammar: &Grammar, budget: &Budget) -> Result<Self, Stop> {
        Self::prepare(grammar, true, budget)
    }

    /// Draws all of a variable's productions alike.
    pub fn ignoring_weights(grammar: &Grammar, budget: &Budget) -> Result<Self, Stop> {
        Self::prepare(grammar, false, budget)
    }

    fn prepare(whole: &Grammar, by_weights: bool, budget: &Budget) -> Result<Self, Stop> {
        let originals: Vec<_> =
            whole.productions().filter(|&each| can_be_drawn(whole, each, by_weights)).map(|each| each.id).collect();
        let grammar = match originals.len() == whole.production_count() {
            true => whole.clone(),
            false => whole.filtered(|each| can_be_drawn(whole, each, by_weights)),
        };
        budget.check()?;
        let width = |term| Letters::of(whole).width(whole, term) as u64;
        let minima = Minima::length_within(&grammar, width, budget)?;
        let (mut lengths, mut shares) = (vec![u64::MAX; grammar.production_count()], Vec::new());
        for head in grammar.variables() {
            let (mut total, mut sums) = (Magnitude::ZERO, Vec::new());
            for production in grammar.productions_of(head) {
                budget.tick()?;
                let add = |sum: u64, child| Some(sum.saturating_add(minima.value(child)?));
                let Some(length) = production.children().try_fold(production.terminals().map(width).sum(), add) else {
                    continue;
                };
                lengths[production.id.index()] = length;
                total = total + Magnitude::of_weight(production.weight.filter(|_| by_weights));
                sums.push((total, production.id));
            }
            shares.push(sums.into_iter().map(|(sum, id)| (sum.ratio(total), id)).collect());
        }
        let (through, parents) = (vec![None; grammar.variable_count()], vec![None; grammar.variable_count()]);
        let mut sampler = Self { grammar, originals, minima, lengths, shares, through, parents };
        sampler.find_contexts(budget)?;
        Ok(sampler)
    }

    /// Dijkstra's algorithm from the start.
    fn find_contexts(&mut self, budget: &Budget) -> Result<(), Stop> {
        let start = self.grammar.start();
        let mut offers = BinaryHeap::from_iter(self.minima.value(start).map(|length| Reverse((length, start, None))));
        while let Some(Reverse((length, var, parent))) = offers.pop() {
            budget.tick()?;
            if self.through[var.index()].is_some() {
                continue;
            }
            (self.through[var.index()], self.parents[var.index()]) = (Some(length), parent);
            for &(_, id) in &self.shares[var.index()] {
                budget.tick()?;
                let children = self.grammar.production(id).body.iter().enumerate();
                let children = children.filter_map(|(place, symbol)| Some((place, symbol.as_var()?)));
                let unmet = children.filter(|(_, child)| self.through[child.index()].is_none());
                offers.extend(unmet.map(|(place, child)| Reverse((self.after(length, id), child, Some((id, place))))));
            }
        }
        Ok(())
    }

    /// The length of a shortest word that can be drawn. `None` if there is none.
    pub fn shortest(&self) -> Option<u64> {
        self.minima.value(self.grammar.start())
    }

    /// A random word, which is cut at `longest` terminals unless every word is longer. `None` if there is no word.
    pub fn word(&self, longest: usize, rng: &mut Rng, budget: &Budget) -> Result<Option<Sample>, Stop> {
        let Some(form) = self.start()? else { return Ok(None) };
        self.grow(form, longest as u64, rng, budget, |var, rng, _| self.draw(var, rng)).map(Some)
    }

    /// The same, grown from a shortest way to one production. `None` if no word that can be drawn uses it.
    pub fn word_through(
        &self,
        production: ProductionId,
        longest: usize,
        rng: &mut Rng,
        budget: &Budget,
    ) -> Result<Option<Sample>, Stop> {
        let Ok(number) = self.originals.binary_search(&production) else { return Ok(None) };
        let Some(form) = self.form_through(ProductionId::from_index(number), |_| {})? else { return Ok(None) };
        self.grow(form, longest as u64, rng, budget, |var, rng, _| self.draw(var, rng)).map(Some)
    }

    /// Whether some word that can be drawn uses the production.
    pub fn can_use(&self, production: ProductionId) -> bool {
        self.originals.binary_search(&production).is_ok_and(|number| self.is_useful(ProductionId::from_index(number)))
    }

    fn is_useful(&self, production: ProductionId) -> bool {
        let production = self.grammar.production(production);
        self.through[production.head.index()].is_some() && production.children().all(|c| self.minima.value(c).is_some())
    }

    fn draw(&self, var: Var, rng: &mut Rng) -> Option<ProductionId> {
        let (shares, point) = (&self.shares[var.index()], rng.f64());
        shares.get(shares.partition_point(|&(sum, _)| sum <= point)).or(shares.last()).map(|&(_, id)| id)
    }

    /// The length of a form's shortest word once the production is applied in it.
    fn after(&self, length: u64, production: ProductionId) -> u64 {
        let least = self.minima.value(self.grammar.production(production).head).unwrap_or(0);
        length.saturating_add(self.lengths[production.index()] - least)
    }

    fn start(&self) -> Result<Option<Form>, Stop> {
        let start = self.grammar.start();
        match self.shortest() {
            Some(length) if length > LONGEST_SAMPLE as u64 => Err(Stop::Size),
            length => Ok(length.map(|length| Form {
                symbols: vec![(Some(Symbol::Var(start)), usize::MAX)],
                open: vec![(0, start)],
                length,
            })),
        }
    }

    /// A shortest form whose derivation ends with `production`. `used` is told each production of it.
    fn form_through(&self, production: ProductionId, mut used: impl FnMut(ProductionId)) -> Result<Option<Form>, Stop> {
        if !self.is_useful(production) {
            return Ok(None);
        }
        let Some(mut form) = self.start()? else { return Ok(None) };
        let above = |&(step, _): &(ProductionId, usize)| self.parents[self.grammar.production(step).head.index()];
        let path: Vec<_> = std::iter::successors(Some((production, 0)), above).collect();
        let mut place = 0;
        for (step, child) in path.into_iter().rev() {
            used(step);
            // It is among the symbols of the last step, so the search is short.
            let waiting = form.open.iter().rposition(|&(open, _)| open == place).unwrap_or(0);
            form.open.swap_remove(waiting);
            place = self.expand(&mut form, place, step) + child;
        }
        if form.length > LONGEST_SAMPLE as u64 { Err(Stop::Size) } else { Ok(Some(form)) }
    }

    /// Puts a body after the variable at `place`, blanks that, and tells where the body starts.
    fn expand(&self, form: &mut Form, place: usize, production: ProductionId) -> usize {
        let (first, next) = (form.symbols.len(), form.symbols[place].1);
        let mut last = place;
        form.symbols[place].0 = None;
        for (&symbol, place) in self.grammar.production(production).body.iter().zip(first..) {
            form.symbols[std::mem::replace(&mut last, place)].1 = place;
            form.symbols.push((Some(symbol), next));
            form.open.extend(symbol.as_var().map(|var| (place, var)));
        }
        form.length = self.after(form.length, production);
        first
    }

    /// Expands variables in a random order, so that a cut does not fall on one end of the word. `choose` is also told
    /// the length of the form's shortest word.
    fn grow(
        &self,
        mut form: Form,
        longest: u64,
        rng: &mut Rng,
        budget: &Budget,
        mut choose: impl FnMut(Var, &mut Rng, u64) -> Option<ProductionId>,
    ) -> Result<Sample, Stop> {
        let longest = longest.min(LONGEST_SAMPLE as u64).max(form.length);
        let mut is_cut = false;
        for _ in 0..(longest + 1) * EXPANSIONS_PER_TERMINAL + self.grammar.variable_count() as u64 {
            budget.tick()?;
            if form.open.is_empty() {
                break;
            }
            let (place, var) = form.open.swap_remove(rng.u32(..form.open.len() as u32) as usize);
            match choose(var, rng, form.length).filter(|&chosen| self.after(form.length, chosen) <= longest) {
                Some(chosen) => _ = self.expand(&mut form, place, chosen),
                None => is_cut = true,
            }
        }
        let (mut word, mut place) = (Vec::with_capacity(form.length as usize), 0);
        while let Some(&(symbol, next)) = form.symbols.get(place) {
            match symbol {
                None => {}
                Some(Symbol::Term(term)) => word.push(term),
                Some(Symbol::Var(var)) => {
                    for term in self.minima.shortest_word(&self.grammar, var) {
                        budget.tick()?;
                        word.push(term);
                    }
                }
            }
            place = next;
        }
        Ok(Sample { word, is_cut: is_cut || !form.open.is_empty() })
    }
}

/// A few words, shortest first, whose trees use every production that any tree uses.
///
/// As in Purdom's algorithm, each takes a shortest way to an unused production, and other unused ones where it can.
pub fn cover(grammar: &Grammar, budget: &Budget) -> Result<Vec<Vec<Term>>, Stop> {
    let sampler = Sampler::ignoring_weights(grammar, budget)?;
    let mut is_used = vec![false; sampler.grammar.production_count()];
    let mut unused: Vec<Vec<ProductionId>> =
        sampler.shares.iter().map(|shares| shares.iter().rev().map(|&(_, id)| id).collect()).collect();
    // The way to a far production uses nearer ones.
    let mut targets: Vec<_> = sampler.grammar.productions().collect();
    targets.sort_by_key(|production| Reverse(sampler.through[production.head.index()]));
    let (mut words, mut rng) = (Vec::new(), Rng::with_seed(0));
    for target in targets {
        budget.tick()?;
        if is_used[target.id.index()] {
            continue;
        }
        let Some(form) = sampler.form_through(target.id, |step| is_used[step.index()] = true)? else { continue };
        let longest = (form.length + COVER_SPARE).min(LONGEST_SAMPLE as u64);
        let choose = |var: Var, _: &mut Rng, length| {
            let unused = &mut unused[var.index()];
            while unused.pop_if(|id| is_used[id.index()]).is_some() {}
            let fitting = unused.pop_if(|id| sampler.after(length, *id) <= longest);
            fitting.or(sampler.minima.production(var)).inspect(|id| is_used[id.index()] = true)
        };
        words.push(sampler.grow(form, longest, &mut rng, budget, choose)?.word);
    }
    words.sort_by(|first, second| (first.len(), first).cmp(&(second.len(), second)));
    words.dedup();
    Ok(words)
}
