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

/// By name, since what `%prec` names is often in no rule, and so is no terminal.
#[derive(Default)]
pub(super) struct Levels {
    of_name: FxHashMap<Name, Level>,
    lines: u32,
    pub(super) overridden: Vec<(ProductionId, Name)>,
}

impl Levels {
    /// Each line binds more tightly than those above it. As in Bison, a terminal keeps its first level.
    pub(super) fn add_line(&mut self, associativity: Associativity, names: impl Iterator<Item = Name>) {
        self.lines += 1;
        for name in names {
            self.of_name.entry(name).or_insert(Level { rank: self.lines, associativity });
        }
    }

    pub(super) fn resolve(&self, terminal: impl Fn(Name) -> Option<Term>) -> Precedence {
        let mut precedence = Precedence::default();
        precedence.terminals.extend(self.of_name.iter().filter_map(|(&name, &level)| Some((terminal(name)?, level))));
        precedence.productions.extend(self.overridden.iter().map(|(id, name)| (*id, self.of_name.get(name).copied())));
        precedence
    }
}

/// Takes in a line `%expect 1` or `%expect-rr 1`.
pub(super) fn expect(expected: &mut Option<Expected>, span: Span, arguments: &[Token], names: &Names) {
    let (is_reduce_reduce, count) = match *arguments {
        [Token { kind: Kind::Sign('-'), .. }, rr, count, ..] if names.text(rr.name) == "rr" => (true, count),
        [rr, count, ..] if names.text(rr.name) == "_rr" => (true, count),
        [count, ..] => (false, count),
        [] => return,
    };
    if let Ok(count) = names.text(count.name).parse() {
        let expected = expected.get_or_insert(Expected { span, shift_reduce: 0, reduce_reduce: 0 });
        *(if is_reduce_reduce { &mut expected.reduce_reduce } else { &mut expected.shift_reduce }) = count;
    }
}
