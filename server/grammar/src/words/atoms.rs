//! Splits overlapping classes and literals into disjoint atoms, so that Unicode costs no more than ASCII.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::char_set::Partition;
use crate::{Budget, Builder, CharSet, Grammar, Stop, Symbol, Term};

/// What a word is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Letters {
    /// A literal is one letter, however long.
    Tokens,
    /// A literal is its characters.
    Characters,
}

impl Letters {
    pub fn of(grammar: &Grammar) -> Self {
        if grammar.describes_characters() { Self::Characters } else { Self::Tokens }
    }

    /// How many letters a terminal matches.
    pub fn width(self, grammar: &Grammar, term: Term) -> usize {
        match self {
            Self::Characters if grammar.class(term).is_none() => grammar.terminal_name(term).chars().count(),
            _ => 1,
        }
    }
}

/// The letters that some grammars can tell apart: tokens, and disjoint sets of characters. They are numbered as
/// terminals, and each is named by its token or by its most readable character.
#[derive(Clone, Debug)]
pub struct Atoms {
    letters: Letters,
    names: Vec<Arc<str>>,
    tokens: FxHashMap<Arc<str>, Term>,
    partition: Partition,
    /// The atom of each block of the partition.
    of_block: Vec<Term>,
}

/// A grammar over atoms, and what stands in it for each terminal of the original.
pub(super) struct Split {
    pub(super) grammar: Grammar,
    pub(super) symbols: Vec<Symbol>,
}

impl Atoms {
    pub fn new(grammars: &[&Grammar], letters: Letters, budget: &Budget) -> Result<Self, Stop> {
        Self::singling_out([], grammars, letters, budget)
    }

    /// Like [`Self::new`], but each of `characters` that the grammars match is an atom by itself.
    pub fn singling_out(
        characters: impl IntoIterator<Item = char>,
        grammars: &[&Grammar],
        letters: Letters,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let terminals = || grammars.iter().flat_map(|&grammar| grammar.terminals().map(move |term| (grammar, term)));
        let mut sets: Vec<CharSet> = characters.into_iter().map(CharSet::from).collect();
        for (grammar, term) in terminals() {
            budget.tick()?;
            match (grammar.class(term), grammar.terminal_name(term)) {
                (Some(class), _) => sets.push(class.clone()),
                (None, name) if is_token(name, letters) => {}
                (None, name) => sets.extend(name.chars().map(CharSet::from)),
            }
        }
        let partition = Partition::new(sets, budget)?;
        // Numbering atoms as they are met keeps the numbers of a grammar that has only tokens.
        let mut of_block = vec![None; partition.blocks().len()];
        let mut atoms = Self { letters, names: Vec::new(), tokens: FxHashMap::default(), partition, of_block: vec![] };
        for (grammar, term) in terminals() {
            let blocks = match (grammar.class(term), grammar.terminal_name(term)) {
                (Some(class), _) => atoms.partition.blocks_in(class),
                (None, name) if is_token(name, letters) => {
                    atoms.add_token(name);
                    Vec::new()
                }
                (None, name) => name.chars().filter_map(|c| atoms.partition.block_of(c)).collect(),
            };
            budget.spend(1 + blocks.len() as u64)?;
            for block in blocks {
                of_block[block].get_or_insert_with(|| atoms.add_block(block));
            }
        }
        for (block, atom) in of_block.into_iter().enumerate() {
            let atom = atom.unwrap_or_else(|| atoms.add_block(block));
            atoms.of_block.push(atom);
        }
        Ok(atoms)
    }

    /// Adds the name of each class as a token that only that class matches, so that a word can say `[0-9]`.
    pub fn with_class_names(mut self, grammar: &Grammar) -> Self {
        let classes = grammar.terminals().filter(|&term| grammar.class(term).is_some());
        let names = classes.map(|term| grammar.terminal_name(term));
        names.filter(|name| only_character(name).is_none()).for_each(|name| self.add_token(name));
        self
    }

    fn add_token(&mut self, name: &str) {
        if !self.tokens.contains_key(name) {
            let name: Arc<str> = name.into();
            self.tokens.insert(name.clone(), Term::from_index(self.names.len()));
            self.names.push(name);
        }
    }

    fn add_block(&mut self, block: usize) -> Term {
        self.names.push(self.partition.blocks()[block].examples().take(1).collect::<String>().into());
        Term::from_index(self.names.len() - 1)
    }

    pub fn letters(&self) -> Letters {
        self.letters
    }

    pub fn name(&self, atom: Term) -> &str {
        &self.names[atom.index()]
    }

    /// `None` for a token of several characters.
    pub fn characters(&self, atom: Term) -> Option<&CharSet> {
        Some(&self.partition.blocks()[self.partition.block_of(only_character(self.name(atom))?)?])
    }

    /// The atom of a token or of one character. `None` if no terminal matches it.
    pub fn find(&self, name: &str) -> Option<Term> {
        match only_character(name) {
            Some(c) => Some(self.of_block[self.partition.block_of(c)?]),
            None => self.tokens.get(name).copied(),
        }
    }

    /// One of the grammars, with all the atoms as its terminals, and with the same trees one for one.
    ///
    /// Variables and productions keep their numbers. Those after them stand for a class or for a literal's characters.
    ///
    /// # Panics
    /// If the atoms were not made for this grammar.
    pub fn split(&self, grammar: &Grammar, budget: &Budget) -> Result<Grammar, Stop> {
        Ok(self.split_with_symbols(grammar, budget)?.grammar)
    }

    pub(super) fn split_with_symbols(&self, grammar: &Grammar, budget: &Budget) -> Result<Split, Stop> {
        let is_atom = |term| grammar.class(term).is_none() && self.name(term) == grammar.terminal_name(term);
        if self.letters == Letters::of(grammar)
            && self.names.len() == grammar.terminal_count()
            && grammar.terminals().all(is_atom)
        {
            return Ok(Split { grammar: grammar.clone(), symbols: grammar.terminals().map(Symbol::Term).collect() });
        }
        let mut builder = Builder::with_capacity(grammar.production_count());
        if self.letters == Letters::Characters {
            builder.describe_characters();
        }
        for name in &self.names {
            builder.new_terminal(name.clone());
        }
        for var in grammar.variables() {
            budget.tick()?;
            match grammar.helper(var) {
                Some(helper) => builder.new_helper(grammar.name(var), helper),
                None => builder.new_variable(grammar.name(var)),
            };
        }
        // Two terminals never become one symbol, which would merge productions and so lose trees.
        let mut is_taken = vec![false; self.names.len()];
        let mut symbols = Vec::with_capacity(grammar.terminal_count());
        for term in grammar.terminals() {
            budget.tick()?;
            let (name, is_literal) = (grammar.terminal_name(term), grammar.class(term).is_none());
            symbols.push(match self.find(name).filter(|_| is_literal && self.letters.width(grammar, term) == 1) {
                Some(atom) if !std::mem::replace(&mut is_taken[atom.index()], true) => {
                    builder.set_quotes(atom, grammar.quotes(term));
                    Symbol::Term(atom)
                }
                _ => Symbol::Var(builder.new_variable(name)),
            });
        }
        let mut body = Vec::new();
        for production in grammar.productions() {
            budget.spend(1 + production.body.len() as u64 / 16)?;
            body.clear();
            body.extend(production.body.iter().map(|&symbol| symbol.as_term().map_or(symbol, |t| symbols[t.index()])));
            builder.add(production.head, &body, production.weight.cloned());
        }
        for (term, head) in grammar.terminals().filter_map(|term| Some((term, symbols[term.index()].as_var()?))) {
            for body in self.bodies(grammar, term) {
                budget.tick()?;
                builder.add(head, &body.into_iter().map(Symbol::Term).collect::<Vec<_>>(), None);
            }
        }
        Ok(Split { grammar: builder.finish(grammar.start()), symbols })
    }

    /// The words of atoms that a terminal matches.
    fn bodies(&self, grammar: &Grammar, term: Term) -> Vec<Vec<Term>> {
        let name = grammar.terminal_name(term);
        let find = |name| self.find(name).expect("the atoms were made for this grammar");
        match grammar.class(term) {
            Some(class) => {
                let atoms = self.partition.blocks_in(class).into_iter().map(|block| self.of_block[block]);
                atoms.chain(self.tokens.get(name).copied()).map(|atom| vec![atom]).collect()
            }
            None if is_token(name, self.letters) => vec![vec![find(name)]],
            None => vec![name.split_inclusive(|_| true).map(find).collect()],
        }
    }
}

fn is_token(literal: &str, letters: Letters) -> bool {
    letters == Letters::Tokens && only_character(literal).is_none()
}

/// The character of a text that has just one.
pub fn only_character(text: &str) -> Option<char> {
    let mut characters = text.chars();
    characters.next().filter(|_| characters.as_str().is_empty())
}
