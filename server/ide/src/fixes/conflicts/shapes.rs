//! The shapes of conflict that precedence can settle by choosing among the trees of a word.

use std::collections::BTreeSet;

use cfg_lsp_grammar::parsers::{Conflict, Item};
use cfg_lsp_grammar::transform::levels::Fixity;
use cfg_lsp_grammar::{Grammar, Production, ProductionId, Symbol, Var, reachable};
use rustc_hash::FxHashMap;

/// Finds operators. An operand is the rule's own head, or a variable that leads to it by unit productions.
pub(super) struct Operands<'g> {
    grammar: &'g Grammar,
    units: Grammar,
    /// What each variable that was asked about leads to.
    closures: FxHashMap<Var, Vec<bool>>,
}

impl<'g> Operands<'g> {
    pub(super) fn new(grammar: &'g Grammar) -> Self {
        let units = grammar.filtered(|production| matches!(production.body, [Symbol::Var(_)]));
        Self { grammar, units, closures: FxHashMap::default() }
    }

    fn is_operand(&mut self, symbol: Symbol, head: Var) -> bool {
        let Symbol::Var(var) = symbol else { return false };
        var == head || self.closures.entry(var).or_insert_with(|| reachable(&self.units, [var]))[head.index()]
    }

    pub(super) fn fixity(&mut self, production: Production<'_>) -> Option<Fixity> {
        let &[first, .., last] = production.body else { return None };
        Fixity::between(self.is_operand(first, production.head), self.is_operand(last, production.head))
    }

    /// The production of an item that takes as its left operand what the conflict's complete one ends with.
    pub(super) fn rival(&mut self, conflict: &Conflict, item: &Item) -> Option<ProductionId> {
        let (grammar, shifted) = (self.grammar, item.production.filter(|_| item.dot == 1)?);
        let competes = conflict.productions.len() == 1
            && matches!(self.fixity(grammar.production(conflict.productions[0])), Some(Fixity::Infix | Fixity::Prefix))
            && matches!(self.fixity(grammar.production(shifted)), Some(Fixity::Infix | Fixity::Postfix));
        competes.then_some(shifted)
    }
}

/// Whether one alternative is complete, and all that could go on are longer ones that start with it.
pub(super) fn is_at_optional_end(grammar: &Grammar, conflict: &Conflict) -> bool {
    let reduced = grammar.production(conflict.productions[0]);
    let extends = |item: &Item| {
        let longer = item.production.map(|id| grammar.production(id));
        longer.is_some_and(|longer| longer.head == reduced.head && longer.body[..item.dot] == *reduced.body)
    };
    conflict.productions.len() == 1 && !conflict.shifts.is_empty() && conflict.shifts.iter().all(extends)
}

/// The productions that are reduced in conflicts of other shapes. A new level must not settle those by the way.
pub(super) fn bystanders(grammar: &Grammar, conflicts: &[Conflict]) -> BTreeSet<ProductionId> {
    let mut operands = Operands::new(grammar);
    let is_bystander = |conflict: &&Conflict| {
        conflict.shifts.iter().all(|item| operands.rival(conflict, item).is_none())
            && !is_at_optional_end(grammar, conflict)
    };
    conflicts.iter().filter(is_bystander).flat_map(|conflict| &conflict.productions).copied().collect()
}
