//! The paragraphs on a variable's words and on their probabilities.

use cfg_lsp_algebra::counting::{self, Total};
use cfg_lsp_algebra::solve::probability::Fate;
use cfg_lsp_grammar::{Budget, Builder, Grammar, Symbol, Term, Var, words};
use rustc_hash::FxHashMap;

use super::Hover;
use crate::{display, verbs};

const MOST_LISTED: usize = 6;
const LONGEST_WORD_SHOWN: usize = 12;
const MOST_INVARIANTS: usize = 3;
/// Invariants are shown for variables that reach at most so many symbols, and take at most so many steps.
const INVARIANT_SYMBOLS: usize = 300;
const INVARIANT_STEPS: u64 = 20_000;

impl Hover<'_> {
    pub(super) fn language(&self) -> Vec<String> {
        let (grammar, facts, markup) = (self.analysis.grammar(), &self.analysis.facts, self.markup);
        let follow = words::follow(grammar, facts, self.var);
        let mut lines = vec![
            format!(
                "{} {} · {}",
                markup.bold("Shortest word"),
                self.shortest_word(),
                display::total(self.analysis.totals().of(self.var))
            ),
            format!(
                "{} {}",
                markup.bold("FIRST"),
                self.set(&words::first(grammar, facts, self.var), facts.is_nullable(self.var).then_some("ε"))
            ),
            format!("{} {}", markup.bold("FOLLOW"), self.set(&follow.terminals, follow.end.then_some("the end"))),
        ];
        if let Some(cycle) = words::left_recursion(grammar, facts, self.var) {
            let mut through: Vec<String> = cycle[1..].iter().take(3).map(|&var| self.name(var)).collect();
            through.extend((cycle.len() > 4).then(|| "…".into()));
            let how = if through.is_empty() { String::new() } else { format!(" through {}", through.join(", ")) };
            lines.push(format!("{}{how}", markup.bold("Left-recursive")));
        }
        lines.extend(self.invariants());
        lines
    }

    fn shortest_word(&self) -> String {
        let (grammar, lengths) = (self.analysis.grammar(), self.analysis.lengths());
        let word: Vec<Term> = lengths.shortest_word(grammar, self.var).take(LONGEST_WORD_SHOWN).collect();
        let text = display::word(grammar, &word);
        match lengths.value(self.var).unwrap_or(0) {
            length if length == word.len() as u64 => self.markup.code(&text),
            u64::MAX => format!("{} (over 10^19 terminals)", self.markup.code(&(text + " …"))),
            length => format!("{} ({} terminals)", self.markup.code(&(text + " …")), display::thousands(length)),
        }
    }

    fn set(&self, terminals: &[Term], also: Option<&str>) -> String {
        let name = |&term: &Term| self.markup.code(&display::symbol(self.analysis.grammar(), Symbol::Term(term)));
        let mut parts: Vec<String> = terminals.iter().take(MOST_LISTED).map(name).collect();
        parts.extend(
            (terminals.len() > MOST_LISTED)
                .then(|| format!("and {} more", display::thousands(terminals.len() - MOST_LISTED))),
        );
        match (parts.is_empty(), also) {
            (true, _) => also.unwrap_or("nothing").into(),
            (false, Some(also)) => format!("{}, or {also}", parts.join(" ")),
            (false, None) => parts.join(" "),
        }
    }

    fn invariants(&self) -> Option<String> {
        // With one tree they would only spell its word out again.
        if matches!(self.analysis.totals().of(self.var), Total::Exactly(count) if *count == 1u8.into()) {
            return None;
        }
        let small = reached_part(self.analysis.grammar(), self.var)?;
        let found = counting::invariants(&small, &Budget::default().slice(INVARIANT_STEPS)).ok()??;
        let equations = verbs::invariants::equations(&small, &found);
        let mut shown: Vec<String> =
            equations.iter().take(MOST_INVARIANTS).map(|equation| self.markup.code(equation)).collect();
        shown.extend((equations.len() > MOST_INVARIANTS).then(|| "…".into()));
        (!shown.is_empty()).then(|| format!("{} {}", self.markup.bold("In every word"), shown.join(", ")))
    }

    pub(super) fn probabilities(&self) -> Vec<String> {
        let Some(ending) = self.analysis.ending_at_hand(self.var) else {
            return Vec::new();
        };
        let (bold, number) = (|text| self.markup.bold(text), display::probability);
        let caveat = match ending.fate {
            Fate::Unnormalised(var) => {
                return vec![format!(
                    "{} {}; the weights of {} are not probabilities",
                    bold("Total weight"),
                    number(ending.probability),
                    self.name(var)
                )];
            }
            Fate::LosesByRounding => " (rounded weights explain the loss)".into(),
            Fate::Inherits(var) => format!(" (the rest is lost in {})", self.name(var)),
            _ => String::new(),
        };
        let length =
            ending.expected_length.map_or(String::new(), |length| format!(" · expected length {}", number(length)));
        let shares = ending.by_dimension.iter().enumerate().filter(|&(_, &share)| share > 0.0);
        let mut shares: Vec<String> =
            shares.map(|(dimension, &share)| format!("{dimension}: {}", number(share))).collect();
        let higher = ending.probability - ending.by_dimension.iter().sum::<f64>();
        shares.extend((higher > 1e-9).then(|| format!("higher: {}", number(higher))));
        let mut lines =
            vec![format!("{} with probability {}{caveat}{length}", bold("Ends"), number(ending.probability))];
        lines.extend((!shares.is_empty()).then(|| format!("{} {}", bold("By dimension"), shares.join(" · "))));
        lines
    }
}

/// The part of the grammar that `start` reaches, if it is small. The work is bounded however large the whole is.
fn reached_part(grammar: &Grammar, start: Var) -> Option<Grammar> {
    let mut builder = Builder::default();
    let root = builder.new_variable(grammar.name(start));
    let mut copies = FxHashMap::from_iter([(Symbol::Var(start), Symbol::Var(root))]);
    let (mut pending, mut room) = (vec![(start, root)], INVARIANT_SYMBOLS);
    while let Some((var, head)) = pending.pop() {
        for production in grammar.productions_of(var) {
            room = room.checked_sub(production.body.len() + 1)?;
            let copy = |&symbol: &Symbol| {
                *copies.entry(symbol).or_insert_with(|| match symbol {
                    Symbol::Term(term) => Symbol::Term(builder.new_terminal(grammar.terminal_name(term))),
                    Symbol::Var(child) => {
                        let copy = builder.new_variable(grammar.name(child));
                        pending.push((child, copy));
                        Symbol::Var(copy)
                    }
                })
            };
            let body: Vec<Symbol> = production.body.iter().map(copy).collect();
            builder.add(head, &body, None);
        }
    }
    Some(builder.finish(root))
}
