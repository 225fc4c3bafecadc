//! Searches for a word with two trees that is too long to be reached by trying all words.

use super::conflicts;
use crate::effort::{MOST_EFFORT_ON_SETS, attempt};
use crate::words::probes::Probes;
use crate::words::shrink::shrink;
use crate::words::{LONGEST_WORD, Parser, TreeCount, locally_ambiguous_word};
use crate::{Budget, Builder, Grammar, Minima, Stop, Symbol, Term, Var};

/// Shrinking a word of a hundred terminals takes about this many steps.
const EFFORT_FOR_SHRINKING: u64 = 1_000_000;

type Search<'a> = dyn Fn(&Grammar, &Budget) -> Result<Option<Vec<Term>>, Stop> + 'a;

pub(super) struct LongWords {
    grammar: Grammar,
    probes: Probes,
}

fn has_two_trees(parser: &mut Parser, word: &[Term], budget: &Budget) -> Result<bool, Stop> {
    Ok(!matches!(parser.count(word, budget)?, TreeCount::Exactly(count) if count.bits() <= 1))
}

impl LongWords {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let grammar = grammar.reduced();
        Self { probes: Probes::new(grammar.clone(), grammar.productions().map(|each| each.id).collect(), 0), grammar }
    }

    pub(super) fn words_tried(&self) -> usize {
        self.probes.words_tried
    }

    /// Gives each search about `effort` steps. A word is confirmed by parsing it.
    pub(super) fn find(&mut self, effort: u64, budget: &Budget) -> Result<Option<Vec<Term>>, Stop> {
        let mut parser = Parser::new(&self.grammar, budget)?;
        let at_conflicts = |grammar: &Grammar, budget: &Budget| conflicts::ambiguous_word(grammar, effort, budget);
        let searches: [&Search<'_>; 3] = [&at_conflicts, &ambiguous_form, &locally_ambiguous_word];
        // Each keeps all that it has seen, so memory grows with the effort.
        for search in searches.into_iter().filter(|_| effort <= MOST_EFFORT_ON_SETS) {
            if let Some(word) = attempt(budget, effort, |budget| search(&self.grammar, budget))?.flatten()
                && has_two_trees(&mut parser, &word, budget)?
            {
                return Ok(Some(word));
            }
        }
        self.probes.find(effort, budget, |word, budget| has_two_trees(&mut parser, word, budget))
    }

    pub(super) fn shrink(&self, word: &mut Vec<Term>, effort: u64, budget: &Budget) -> Result<(), Stop> {
        let work = |budget: &Budget| {
            let mut parser = Parser::new(&self.grammar, budget)?;
            shrink(&self.grammar, word, budget, |word| has_two_trees(&mut parser, word, budget))
        };
        attempt(budget, effort.max(EFFORT_FOR_SHRINKING), work).map(drop)
    }
}

/// Searches sentential forms, where a variable whose words are all long is one symbol, and then fills them in.
fn ambiguous_form(grammar: &Grammar, budget: &Budget) -> Result<Option<Vec<Term>>, Stop> {
    let (minima, mut builder) = (Minima::length(grammar), Builder::with_symbols_of(grammar));
    budget.spend(grammar.production_count() as u64)?;
    for production in grammar.productions() {
        builder.add(production.head, production.body, None);
    }
    let long: Vec<Var> = grammar.variables().filter(|&var| minima.value(var) > Some(1)).collect();
    for &var in &long {
        let itself = builder.new_terminal(grammar.name(var));
        builder.add(var, &[Symbol::Term(itself)], None);
    }
    let Some(form) = locally_ambiguous_word(&builder.finish(grammar.start()), budget)? else { return Ok(None) };
    let mut word = Vec::new();
    for term in form {
        match term.index().checked_sub(grammar.terminal_count()) {
            Some(at) => word.extend(minima.shortest_word(grammar, long[at]).take(LONGEST_WORD + 1)),
            None => word.push(term),
        }
        if word.len() > LONGEST_WORD {
            return Err(Stop::Size);
        }
    }
    Ok(Some(word))
}
