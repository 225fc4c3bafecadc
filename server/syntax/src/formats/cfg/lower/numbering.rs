//! Gives the symbols of all parts their numbers in the grammar: the heads first, then the rest as they are met.

use cfg_lsp_grammar::{Builder, Helper, Operator, Symbol, Term, Var};
use rustc_hash::FxHashMap;

use super::part::{Entry, Part};
use crate::Span;
use crate::formats::cfg::names::{ByName, Name, Names};

/// A part in the present text.
pub(super) struct Placed<'p> {
    pub(super) part: &'p Part,
    /// How far its text has moved since it was lowered.
    pub(super) shift: isize,
    /// What each of its symbols is in the grammar.
    symbols: Vec<Symbol>,
}

impl Placed<'_> {
    #[inline]
    pub(super) fn symbol(&self, symbol: Symbol) -> Symbol {
        self.symbols[match symbol {
            Symbol::Var(var) => var.index(),
            Symbol::Term(term) => term.index(),
        }]
    }

    #[inline]
    pub(super) fn variable(&self, var: Var) -> Var {
        self.symbols[var.index()].as_var().expect("a variable stays one")
    }

    #[inline]
    pub(super) fn span(&self, span: Span) -> Span {
        span.moved_by(self.shift)
    }
}

#[derive(Default)]
pub(super) struct Numbering {
    pub(super) builder: Builder,
    pub(super) variables: ByName<Option<Var>>,
    pub(super) terminals: ByName<Option<Term>>,
    helpers: FxHashMap<(Var, Operator, Vec<Vec<Symbol>>), Var>,
    /// By head: whether a production of it may be a copy. Only those are hashed.
    pub(super) may_repeat: Vec<bool>,
    pub(super) definitions: Vec<Span>,
}

impl Numbering {
    pub(super) fn of<'p>(parts: impl Iterator<Item = (&'p Part, isize)>, names: &Names) -> (Self, Vec<Placed<'p>>) {
        let mut numbering =
            Self { variables: ByName::for_all(names), terminals: ByName::for_all(names), ..Self::default() };
        let place =
            |(part, shift): (&'p Part, isize)| Placed { part, shift, symbols: Vec::with_capacity(part.symbols.len()) };
        let mut placed: Vec<Placed<'p>> = parts.map(place).collect();
        placed.iter_mut().for_each(|each| numbering.add_heads(each, names));
        placed.iter_mut().for_each(|each| numbering.add_others(each, names));
        (numbering, placed)
    }

    fn variable(&mut self, name: Name, span: Span, names: &Names) -> Var {
        self.variables.get(name).unwrap_or_else(|| {
            let var = self.builder.new_variable(names.shared_text(name));
            self.variables.set(name, Some(var));
            self.definitions.push(span);
            var
        })
    }

    fn add_heads(&mut self, placed: &mut Placed<'_>, names: &Names) {
        let part = placed.part;
        for &(ref entry, span) in &part.symbols[..part.head_count] {
            let Entry::Variable(name) = *entry else { unreachable!("a head is a named variable") };
            let head = self.variable(name, placed.span(span), names);
            placed.symbols.push(Symbol::Var(head));
            match self.may_repeat.get_mut(head.index()) {
                Some(is_in_earlier_part) => *is_in_earlier_part = true,
                None => self.may_repeat.push(false),
            }
        }
        part.repetitive.iter().for_each(|&head| self.may_repeat[placed.variable(head).index()] = true);
    }

    fn add_others(&mut self, placed: &mut Placed<'_>, names: &Names) {
        let part = placed.part;
        for &(ref entry, span) in &part.symbols[part.head_count..] {
            let symbol = match *entry {
                Entry::Variable(name) => Symbol::Var(self.variable(name, placed.span(span), names)),
                Entry::Terminal(name, quotes) => Symbol::Term(self.terminals.get(name).unwrap_or_else(|| {
                    let term = self.builder.new_terminal(names.shared_text(name));
                    self.builder.set_quotes(term, quotes);
                    self.terminals.set(name, Some(term));
                    term
                })),
                // Equal constructs in one variable's rules share a helper, so that equal alternatives are duplicates.
                Entry::Helper(ref construct) => {
                    let owner = placed.variable(construct.helper.owner);
                    let choice = |body: &Vec<Symbol>| body.iter().map(|&each| placed.symbol(each)).collect();
                    let key = (owner, construct.helper.operator, construct.choices.iter().map(choice).collect());
                    Symbol::Var(*self.helpers.entry(key).or_insert_with(|| {
                        self.definitions.push(placed.span(span));
                        self.builder.new_helper(construct.text.clone(), Helper { owner, ..construct.helper })
                    }))
                }
            };
            placed.symbols.push(symbol);
        }
        for (term, characters) in &part.classes {
            let term = placed.symbol(Symbol::Term(*term)).as_term().expect("a terminal stays one");
            self.builder.set_class(term, characters.clone());
        }
    }
}
