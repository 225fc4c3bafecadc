use rustc_hash::FxHashMap;

use super::chart::Chart;
use super::gate_sets::left_corners;
use super::parse::Parse;
use super::rotation::{Origin, rotate};
use super::trees::Trees;
use crate::words::atoms::Split;
use crate::words::circuit::{Gate, GateId};
use crate::words::{Atoms, Letters, Magnitude, TreeCount, count_vector, only_character};
use crate::{Budget, Grammar, Stop, Symbol, Term};

/// Right recursion costs at most the square of this on a shorter word, which is less than rotating a grammar does.
const LONG_WORD: usize = 256;

pub fn parse(grammar: &Grammar, word: &[Term], budget: &Budget) -> Result<Parse, Stop> {
    Parser::new(grammar, budget)?.parse(word, budget)
}

/// The number of the start's trees that yield `word`.
pub fn count_word(grammar: &Grammar, word: &[Term], budget: &Budget) -> Result<TreeCount, Stop> {
    // A power of one terminal is the only word of its vector, which is counted in quadratic rather than cubic time.
    if let Some(&only) = word.first().filter(|&first| word.iter().all(|term| term == first)) {
        return count_vector(grammar, &[(only, word.len() as u64)], budget);
    }
    Parser::new(grammar, budget)?.count(word, budget)
}

/// Parses any number of words with one grammar, and gets quicker as it goes.
pub struct Parser {
    grammar: Grammar,
    letters: Letters,
    split: Split,
    weights: Vec<Magnitude>,
    long_word: usize,
    /// For short words and for long ones, each made when it is first needed.
    engines: [Option<Engine>; 2],
}

struct Engine {
    chart: Chart,
    origins: Vec<Origin>,
    /// The gates that stand for the author's terminals.
    terminals: FxHashMap<GateId, Term>,
}

impl Parser {
    /// Reads words of the grammar's own terminals, each of which matches only itself.
    pub fn new(grammar: &Grammar, budget: &Budget) -> Result<Self, Stop> {
        let split = Split { grammar: grammar.clone(), symbols: grammar.terminals().map(Symbol::Term).collect() };
        Self::of_split(grammar, Letters::Tokens, split, budget)
    }

    /// Reads words of `atoms`, and answers with the terminals, productions and trees of `grammar`.
    pub fn with_atoms(grammar: &Grammar, atoms: &Atoms, budget: &Budget) -> Result<Self, Stop> {
        Self::of_split(grammar, atoms.letters(), atoms.split_with_symbols(grammar, budget)?, budget)
    }

    fn of_split(grammar: &Grammar, letters: Letters, split: Split, budget: &Budget) -> Result<Self, Stop> {
        let weighted = grammar.productions().take(if grammar.is_weighted() { usize::MAX } else { 0 });
        let weights = weighted.map(|each| budget.tick().map(|()| Magnitude::of_weight(each.weight)));
        let weights = weights.collect::<Result<_, _>>()?;
        Ok(Self { grammar: grammar.clone(), letters, split, weights, long_word: LONG_WORD, engines: [None, None] })
    }

    /// Treats every word as it does long ones, so that tests can check that way against brute force.
    #[doc(hidden)]
    pub fn as_for_long_words(self) -> Self {
        Self { long_word: 0, ..self }
    }

    /// The quickest question, since it keeps no trees.
    pub fn accepts(&mut self, word: &[Term], budget: &Budget) -> Result<bool, Stop> {
        let engine = Engine::for_word(&mut self.engines, &self.split, word.len() >= self.long_word, budget)?;
        Ok(engine.chart.read(word, false, budget)? == word.len() && engine.chart.can_end())
    }

    pub fn count(&mut self, word: &[Term], budget: &Budget) -> Result<TreeCount, Stop> {
        self.read(word, true, budget)?.1.map_or(Ok(TreeCount::ZERO), |trees| trees.count(budget))
    }

    pub fn parse(&mut self, word: &[Term], budget: &Budget) -> Result<Parse, Stop> {
        let (mut parse, trees) = self.read(word, true, budget)?;
        trees.map_or(Ok(()), |trees| trees.describe(&mut parse, None, budget))?;
        Ok(parse)
    }

    /// Says how far the word is viable and what can come there, and leaves the rest to [`Trees::describe`].
    pub fn read(
        &mut self,
        word: &[Term],
        keeps_trees: bool,
        budget: &Budget,
    ) -> Result<(Parse, Option<Trees<'_>>), Stop> {
        let Self { grammar, letters, split, weights, long_word, engines } = self;
        let Engine { chart, origins, terminals } = Engine::for_word(engines, split, word.len() >= *long_word, budget)?;
        let viable = chart.read(word, keeps_trees, budget)?;
        let (mut expected, mut expected_characters) = (Vec::new(), Vec::new());
        let is_open = |gate| !terminals.contains_key(&gate);
        for gate in left_corners(&chart.circuit, chart.awaited.clone(), is_open, budget)? {
            match (terminals.get(&gate), &chart.circuit.gates[gate]) {
                (Some(&term), _) => expected.push(term),
                (_, &Gate::Terminal(atom)) => {
                    expected_characters.extend(only_character(split.grammar.terminal_name(atom)));
                }
                _ => {}
            }
        }
        expected.sort_by_key(|&term| grammar.terminal_name(term));
        expected_characters.sort_unstable();
        let parse = Parse {
            trees: TreeCount::ZERO,
            derivations: Vec::new(),
            parting: None,
            parting_position: 0,
            viable,
            expected,
            expected_characters,
            can_end: chart.can_end(),
        };
        let found = if viable == word.len() { chart.take_trees(budget)? } else { None };
        let (circuit, letters) = (&chart.circuit, *letters);
        Ok((parse, found.map(|(forest, root)| Trees { grammar, letters, circuit, origins, weights, forest, root })))
    }
}

impl Engine {
    fn for_word<'e>(
        engines: &'e mut [Option<Self>; 2],
        split: &Split,
        is_long: bool,
        budget: &Budget,
    ) -> Result<&'e mut Self, Stop> {
        match &mut engines[usize::from(is_long)] {
            Some(engine) => Ok(engine),
            slot => {
                let (grammar, origins) =
                    if is_long { rotate(&split.grammar, budget)? } else { (split.grammar.clone(), Vec::new()) };
                let chart = Chart::new(&grammar, budget)?;
                let gates = split.symbols.iter().map(|&symbol| chart.circuit.gate_of(symbol)).enumerate();
                let terminals = gates.filter_map(|(term, gate)| Some((gate?, Term::from_index(term)))).collect();
                Ok(slot.insert(Self { chart, origins, terminals }))
            }
        }
    }
}
