//! The conflicts for programs.

use cfg_lsp_grammar::parsers::{self, Item};
use cfg_lsp_grammar::{Grammar, Term};
use serde::Serialize;

use super::{Findings, target};
use crate::show::conflicts as show;
use crate::show::trees::Tree;

/// Later conflicts give their word alone, as trees are a hundred times as large.
const MOST_WITH_TREES: usize = 1_000;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct ParserConflicts {
    /// As `--parser` spells it.
    pub parser: &'static str,
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
    /// Their sum, or for LL(1) the cells with several productions.
    pub total: usize,
    /// What `%expect` and `%expect-rr` allow.
    pub expected: Option<Expected>,
    /// One for each cell of the table with several actions.
    pub conflicts: Vec<Conflict>,
    /// False if there were too many to list. The counts are exact even so.
    pub complete: bool,
    /// For LL(1), the variables of each left recursion.
    pub left_recursive: Vec<Vec<String>>,
    pub notes: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Expected {
    pub shift_reduce: usize,
    pub reduce_reduce: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Conflict {
    /// The head of the first production that is reduced or predicted.
    pub variable: String,
    /// `None` is the end of the input.
    pub terminal: Option<String>,
    /// `None` for LL(1).
    pub state: Option<usize>,
    /// How many states have it. Those of LR(1) that differ only in other lookaheads share one entry.
    pub copies: usize,
    /// Conflicts with the same number have one cause.
    pub cause: usize,
    pub rules: Vec<Choice>,
    /// `None` if no example was looked for.
    pub kind: Option<Kind>,
    /// Whether `word` is known to have two trees that part here.
    pub ambiguous: bool,
    /// That of the first example.
    pub word: Option<Vec<String>>,
    pub examples: Vec<Example>,
    /// Two trees of an ambiguous `word`, in the order of the examples.
    pub trees: Vec<Tree>,
}

/// One of the things that the parser could do.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Choice {
    /// `shift`, `reduce`, `accept` or `predict`.
    pub action: &'static str,
    /// As `table` numbers it. `None` for accepting.
    pub production: Option<usize>,
    /// The rule, with a dot where the parser stands.
    pub item: String,
    pub line: Option<usize>,
}

/// A whole word that needs one of the choices.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Example {
    #[serde(flatten)]
    pub choice: Choice,
    pub word: Vec<String>,
    /// How many terminals have been read at the conflict.
    pub position: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub enum Kind {
    Ambiguity,
    Lookahead,
    Merging,
    Repeat,
    Unknown,
}

fn names(grammar: &Grammar, word: &[Term]) -> Vec<String> {
    word.iter().map(|&term| grammar.terminal_name(term).into()).collect()
}

impl Findings<'_> {
    pub(super) fn answer(&self, without_list: bool) -> ParserConflicts {
        let (grammar, counts) = (self.table.grammar(), self.table.counts());
        let mut causes = vec![0; if without_list { 0 } else { self.conflicts.len() }];
        for (number, cause) in self.causes.iter().enumerate().filter(|_| !without_list) {
            cause.conflicts.iter().for_each(|&place| causes[place] = number);
        }
        let expected = self.source.and_then(|source| source.expected);
        let heads = |cycle| show::heads(grammar, cycle).into_iter().map(|var| grammar.name(var).into()).collect();
        ParserConflicts {
            parser: self.table.parser().key(),
            shift_reduce: counts.shift_reduce,
            reduce_reduce: counts.reduce_reduce,
            total: counts.total(),
            expected: expected.map(|it| Expected { shift_reduce: it.shift_reduce, reduce_reduce: it.reduce_reduce }),
            conflicts: causes.into_iter().enumerate().map(|(place, cause)| self.conflict(place, cause)).collect(),
            complete: self.is_complete,
            left_recursive: self.recursions.iter().map(Vec::as_slice).map(heads).collect(),
            notes: target::notes(self.table),
        }
    }

    fn conflict(&self, place: usize, cause: usize) -> Conflict {
        let (grammar, conflict, explanation) =
            (self.table.grammar(), &self.conflicts[place], &self.explanations[place]);
        let (kind, trees) = match explanation.as_ref().map(|explanation| &explanation.kind) {
            None => (None, &[][..]),
            Some(parsers::Kind::Ambiguity(fork)) => (Some(Kind::Ambiguity), &fork.trees[..]),
            Some(parsers::Kind::Lookahead) => (Some(Kind::Lookahead), &[][..]),
            Some(parsers::Kind::Merging) => (Some(Kind::Merging), &[][..]),
            Some(parsers::Kind::Repeat) => (Some(Kind::Repeat), &[][..]),
            Some(_) => (Some(Kind::Unknown), &[][..]),
        };
        let example = |example: &parsers::Example| Example {
            choice: self.choice(example.item),
            word: names(grammar, &example.word),
            position: example.position,
        };
        let examples: Vec<Example> = explanation.iter().flat_map(|known| &known.examples).map(example).collect();
        Conflict {
            variable: grammar.name(conflict.variable).into(),
            terminal: conflict.terminal.map(|term| grammar.terminal_name(term).into()),
            state: conflict.state,
            copies: conflict.copies,
            cause,
            rules: show::items(grammar, conflict).map(|item| self.choice(item)).collect(),
            kind,
            ambiguous: kind == Some(Kind::Ambiguity),
            word: examples.first().map(|first| first.word.clone()),
            examples,
            trees: trees.iter().filter(|_| place < MOST_WITH_TREES).map(|tree| Tree::new(grammar, tree)).collect(),
        }
    }

    pub(super) fn choice(&self, item: Item) -> Choice {
        let grammar = self.table.grammar();
        Choice {
            action: show::action(grammar, self.table.parser(), item),
            production: item.production.map(|id| id.index() + 1),
            item: show::item(grammar, item),
            line: item.production.and_then(|id| self.line(id)),
        }
    }
}
