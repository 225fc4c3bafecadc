//! The useful productions and the rule `$accept → S $end`, numbered for the constructions.
//!
//! Symbols are the terminals, the end of the input, the variables and `$accept`, in that order. An item is a place in
//! one list of all bodies, so moving its dot adds 1.

use std::ops::Range;

use super::storage::Lists;
use crate::{Grammar, Level, Precedence, ProductionId, Symbol, Term, Var, derivable, reachable};

/// What follows the dot of a complete item.
const NOTHING: u32 = u32::MAX;

/// An alternative that is written again. A grammar holds it once, but Bison makes a second rule of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeat {
    pub production: ProductionId,
    /// The last production that is written before it. The order of rules decides how precedence applies.
    pub after: ProductionId,
    /// Its precedence, which need not be that of the first copy.
    pub level: Option<Level>,
}

/// A production with a dot in its body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// `None` for the rule that is added, whose body is the start and the end of the input.
    pub production: Option<ProductionId>,
    pub dot: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub(super) head: u32,
    pub(super) production: Option<ProductionId>,
    pub(super) level: Option<Level>,
    /// The items with a symbol after the dot. The complete item is `items.end`.
    pub(super) items: Range<u32>,
}

#[derive(Clone, Debug)]
pub(super) struct Rules {
    pub(super) end: u32,
    pub(super) accept: u32,
    pub(super) all: Vec<Rule>,
    /// For each symbol, the first items of its rules.
    pub(super) first_items: Lists<u32>,
    pub(super) levels: Vec<Option<Level>>,
    after_dot: Vec<u32>,
    rule_of_item: Vec<u32>,
    rule_of_production: Vec<u32>,
    nullable: Vec<bool>,
    rest_is_nullable: Vec<bool>,
}

impl Rules {
    pub(super) fn new(grammar: &Grammar, precedence: &Precedence, repeats: &[Repeat]) -> Self {
        let end = grammar.terminal_count() as u32;
        let accept = end + 1 + grammar.variable_count() as u32;
        let mut nullable = vec![false; end as usize + 1];
        nullable.extend(crate::nullable(grammar));
        nullable.push(false);
        let mut rules = Self {
            end,
            accept,
            all: Vec::new(),
            first_items: Lists::default(),
            levels: grammar.terminals().map(|term| precedence.of_terminal(term)).chain([None]).collect(),
            after_dot: Vec::new(),
            rule_of_item: Vec::new(),
            rule_of_production: vec![NOTHING; grammar.production_count()],
            nullable,
            rest_is_nullable: Vec::new(),
        };
        rules.push(accept, &[rules.variable(grammar.start()), end], None, None);

        let productive = derivable(grammar, [], |_| true);
        let reached = reachable(&grammar.without_unproductive(), [grammar.start()]);
        let mut order: Vec<_> = grammar.productions().map(|it| (it.id, it.id, precedence.of_production(it))).collect();
        order.extend(repeats.iter().map(|repeat| (repeat.after, repeat.production, repeat.level)));
        order.sort_by_key(|&(place, ..)| place);
        let mut body = Vec::new();
        for (production, level) in order.into_iter().map(|(_, id, level)| (grammar.production(id), level)) {
            if reached[production.head.index()] && production.children().all(|child| productive[child.index()]) {
                body.clear();
                body.extend(production.body.iter().map(|&symbol| rules.number(symbol)));
                let number = &mut rules.rule_of_production[production.id.index()];
                *number = (*number).min(rules.all.len() as u32);
                rules.push(rules.variable(production.head), &body, Some(production.id), level);
            }
        }
        rules.first_items =
            Lists::grouped(rules.symbol_count(), rules.all.iter().map(|rule| (rule.head, rule.items.start)));
        rules
    }

    fn push(&mut self, head: u32, body: &[u32], production: Option<ProductionId>, level: Option<Level>) {
        let first = self.after_dot.len() as u32;
        let solid = body.iter().rposition(|&symbol| !self.is_nullable(symbol)).map_or(0, |last| last + 1);
        self.after_dot.extend(body.iter().chain([&NOTHING]));
        self.rest_is_nullable.extend((0..=body.len()).map(|dot| dot >= solid));
        self.rule_of_item.resize(self.after_dot.len(), self.all.len() as u32);
        self.all.push(Rule { head, production, level, items: first..first + body.len() as u32 });
    }

    pub(super) fn symbol_count(&self) -> usize {
        self.accept as usize + 1
    }

    /// With the end of the input.
    pub(super) fn terminal_count(&self) -> usize {
        self.end as usize + 1
    }

    pub(super) fn item_count(&self) -> usize {
        self.after_dot.len()
    }

    #[inline]
    pub(super) fn is_variable(&self, symbol: u32) -> bool {
        symbol > self.end
    }

    #[inline]
    pub(super) fn is_nullable(&self, symbol: u32) -> bool {
        self.nullable[symbol as usize]
    }

    #[inline]
    pub(super) fn next(&self, item: u32) -> Option<u32> {
        Some(self.after_dot[item as usize]).filter(|&symbol| symbol != NOTHING)
    }

    #[inline]
    pub(super) fn rule(&self, item: u32) -> &Rule {
        &self.all[self.rule_of_item[item as usize] as usize]
    }

    pub(super) fn rule_of(&self, production: ProductionId) -> &Rule {
        &self.all[self.rule_of_production[production.index()] as usize]
    }

    pub(super) fn dot(&self, item: u32) -> u32 {
        item - self.rule(item).items.start
    }

    /// The symbols before the dot.
    pub(super) fn before(&self, item: u32) -> &[u32] {
        &self.after_dot[self.rule(item).items.start as usize..item as usize]
    }

    /// The symbols after the dot.
    #[inline]
    pub(super) fn rest(&self, item: u32) -> &[u32] {
        &self.after_dot[item as usize..self.rule(item).items.end as usize]
    }

    #[inline]
    pub(super) fn rest_is_nullable(&self, item: u32) -> bool {
        self.rest_is_nullable[item as usize]
    }

    /// The symbols after the dot, up to and including the first that cannot vanish.
    pub(super) fn leading(&self, item: u32) -> &[u32] {
        let rest = self.rest(item);
        rest.iter().position(|&symbol| !self.is_nullable(symbol)).map_or(rest, |solid| &rest[..=solid])
    }

    pub(super) fn variable(&self, var: Var) -> u32 {
        self.end + 1 + var.index() as u32
    }

    pub(super) fn number(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Var(var) => self.variable(var),
            Symbol::Term(term) => term.index() as u32,
        }
    }

    /// `None` for the end of the input and for `$accept`.
    pub(super) fn symbol(&self, number: u32) -> Option<Symbol> {
        match number {
            _ if number < self.end => Some(Symbol::Term(Term::from_index(number as usize))),
            _ if number == self.end || number == self.accept => None,
            _ => Some(Symbol::Var(Var::from_index((number - self.end - 1) as usize))),
        }
    }

    /// `None` for the end of the input.
    pub(super) fn terminal(&self, number: u32) -> Option<Term> {
        self.symbol(number)?.as_term()
    }

    pub(super) fn item(&self, number: u32) -> Item {
        Item { production: self.rule(number).production, dot: self.dot(number) as usize }
    }

    pub(super) fn item_number(&self, item: Item) -> u32 {
        item.production.map_or(0, |production| self.rule_of(production).items.start) + item.dot as u32
    }
}
