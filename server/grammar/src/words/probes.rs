//! Words that try out each part of a grammar. They reach where listing all words cannot.

use fastrand::Rng;
use rustc_hash::FxHashSet;

use super::Sampler;
use super::through::{Route, words_through};
use crate::effort::attempt;
use crate::{Budget, Grammar, ProductionId, Stop, Term};

/// Random words are up to this much longer than they must be. Parsing longer ones is dear, and finds little more.
const MOST_EXTRA_TERMINALS: usize = 100;

/// An endless supply of words: through each rule, then through pairs of rules in turn with random ones.
pub(crate) struct Probes {
    grammar: Grammar,
    productions: Vec<ProductionId>,
    /// How many of them, from the first, get half of the random words.
    favoured: usize,
    routes_tried: usize,
    has_drawn: bool,
    pub(crate) words_tried: usize,
    rng: Rng,
}

impl Probes {
    /// `productions` are useful ones of `grammar`, the most promising first.
    pub(crate) fn new(grammar: Grammar, productions: Vec<ProductionId>, favoured: usize) -> Self {
        Self {
            grammar,
            productions,
            favoured,
            routes_tried: 0,
            has_drawn: false,
            words_tried: 0,
            rng: Rng::with_seed(0),
        }
    }

    /// Goes on for about `effort` steps, or until a word `is_wanted`.
    pub(crate) fn find(
        &mut self,
        effort: u64,
        budget: &Budget,
        mut is_wanted: impl FnMut(&[Term], &Budget) -> Result<bool, Stop>,
    ) -> Result<Option<Vec<Term>>, Stop> {
        let along = attempt(budget, effort / 2, |budget| self.along_rules(budget, |word| is_wanted(word, budget)))?;
        if let Some(word) = along.flatten() {
            return Ok(Some(word));
        }
        Ok(attempt(budget, effort / 2, |budget| self.at_random(budget, |word| is_wanted(word, budget)))?.flatten())
    }

    fn along_rules(
        &mut self,
        budget: &Budget,
        mut is_wanted: impl FnMut(&[Term]) -> Result<bool, Stop>,
    ) -> Result<Option<Vec<Term>>, Stop> {
        let Self { grammar, productions, routes_tried, words_tried, .. } = self;
        let grammar = &*grammar;
        let singles = productions.iter().map(|&production| Route { production, below: None });
        let pairs = productions.iter().flat_map(|&production| {
            let places = grammar.production(production).body.iter().enumerate();
            places.filter_map(|(at, symbol)| Some((at, symbol.as_var()?))).flat_map(move |(at, child)| {
                grammar.productions_of(child).map(move |below| Route { production, below: Some((at, below.id)) })
            })
        });
        let mut tried = FxHashSet::default();
        words_through(grammar, singles.chain(pairs).skip(*routes_tried), budget, |word| {
            let word = word.filter(|word| tried.insert(word.clone()));
            let is_found = word.as_deref().map_or(Ok(false), &mut is_wanted)?;
            *routes_tried += 1;
            *words_tried += usize::from(word.is_some());
            Ok(word.filter(|_| is_found))
        })
    }

    fn at_random(
        &mut self,
        budget: &Budget,
        mut is_wanted: impl FnMut(&[Term]) -> Result<bool, Stop>,
    ) -> Result<Option<Vec<Term>>, Stop> {
        let sampler = Sampler::new(&self.grammar, budget)?;
        let Some(shortest) = sampler.shortest() else { return Ok(None) };
        loop {
            budget.tick()?;
            let choice = if self.favoured > 0 && self.rng.bool() { self.favoured } else { self.productions.len() };
            // A bound under a bound favours short words.
            let bound = self.rng.usize(..=MOST_EXTRA_TERMINALS);
            // The first is a shortest word through the first production, which may be too long for the other search.
            let (at, extra) =
                if self.has_drawn { (self.rng.usize(..choice), self.rng.usize(..=bound)) } else { (0, 0) };
            let longest = (shortest as usize).saturating_add(extra);
            let sample = match sampler.word_through(self.productions[at], longest, &mut self.rng, budget) {
                Err(Stop::Size) if !self.has_drawn => None,
                outcome => outcome?,
            };
            let is_found = sample.as_ref().map_or(Ok(false), |sample| is_wanted(&sample.word))?;
            self.has_drawn = true;
            self.words_tried += usize::from(sample.is_some());
            if is_found {
                return Ok(sample.map(|sample| sample.word));
            }
        }
    }
}
