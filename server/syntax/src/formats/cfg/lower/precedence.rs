//! Yacc's `%left`, `%right`, `%nonassoc`, `%precedence` and `%prec`, and Bison's `%expect`.

use cfg_lsp_grammar::{Associativity, Level, Precedence, ProductionId, Term};
use rustc_hash::FxHashMap;

use crate::formats::cfg::names::{Name, Names};
use crate::formats::cfg::tokens::{Kind, Token};
use crate::{Expected, Span};

pub(super) fn associativity(directive: &str) -> Option<Associativity> {
    Some(match directive {
        "left" => Associativity::Left,
        "right" => Associativity::Right,
        "nonassoc" => Associativity::Neither,
        "precedence" => Associativity::Undeclared,
        _ => return None,
    })
}

/// What one section declares. Symbols go by name, since what `%prec` names is often in no rule, and so no terminal.
#[derive(Default)]
pub(super) struct Declarations {
    pub(super) lines: Vec<(Associativity, Vec<Name>)>,
    pub(super) overridden: Vec<(ProductionId, Name)>,
    /// Each line's number, and whether it counts reduce-reduce conflicts.
    expected: Vec<(Span, usize, bool)>,
}

impl Declarations {
    /// Takes in a line `%expect 1` or `%expect-rr 1`.
    pub(super) fn expect(&mut self, span: Span, arguments: &[Token], names: &Names) {
        let (is_reduce_reduce, count) = match *arguments {
            [Token { kind: Kind::Sign('-'), .. }, rr, count, ..] if names.text(rr.name) == "rr" => (true, count),
            [rr, count, ..] if names.text(rr.name) == "_rr" => (true, count),
            [count, ..] => (false, count),
            [] => return,
        };
        self.expected.extend(names.text(count.name).parse().ok().map(|count| (span, count, is_reduce_reduce)));
    }
}

/// What the whole file declares.
#[derive(Default)]
pub(super) struct Levels {
    of_name: FxHashMap<Name, Level>,
    lines: u32,
    overridden: Vec<(ProductionId, Name)>,
    pub(super) expected: Option<Expected>,
}

impl Levels {
    /// Each line binds more tightly than those above it. As in Bison, a terminal keeps its first level.
    pub(super) fn add(
        &mut self,
        declarations: &Declarations,
        shift: isize,
        renumbered: impl Fn(ProductionId) -> Option<ProductionId>,
    ) {
        for &(associativity, ref names) in &declarations.lines {
            self.lines += 1;
            for &name in names {
                self.of_name.entry(name).or_insert(Level { rank: self.lines, associativity });
            }
        }
        self.overridden.extend(declarations.overridden.iter().filter_map(|&(id, name)| Some((renumbered(id)?, name))));
        for &(span, count, is_reduce_reduce) in &declarations.expected {
            let span = span.moved_by(shift);
            let expected = self.expected.get_or_insert(Expected { span, shift_reduce: 0, reduce_reduce: 0 });
            *(if is_reduce_reduce { &mut expected.reduce_reduce } else { &mut expected.shift_reduce }) = count;
        }
    }

    pub(super) fn resolve(&self, terminal: impl Fn(Name) -> Option<Term>) -> Precedence {
        let mut precedence = Precedence::default();
        precedence.terminals.extend(self.of_name.iter().filter_map(|(&name, &level)| Some((terminal(name)?, level))));
        precedence.productions.extend(self.overridden.iter().map(|(id, name)| (*id, self.of_name.get(name).copied())));
        precedence
    }
}
