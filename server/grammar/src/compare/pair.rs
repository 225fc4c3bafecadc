//! Two grammars over the same terminals, as parts of one.

use rustc_hash::FxHashSet;

use crate::words::probes::Probes;
use crate::{Builder, Grammar, Production, Symbol, Term, Var, reachable};

/// A grammar whose start chooses between a left and a right variable. It has no useless production.
#[derive(Clone)]
pub(super) struct Pair {
    pub(super) grammar: Grammar,
    pub(super) starts: [Var; 2],
}

impl Pair {
    /// The left grammar's variables keep their numbers, and the right one's follow.
    pub(super) fn join(left: &Grammar, right: &Grammar) -> Self {
        let mut builder = Builder::with_symbols_of(left);
        let moved: Vec<Var> = right.variables().map(|var| builder.new_variable(right.name(var))).collect();
        for production in left.productions() {
            builder.add(production.head, production.body, None);
        }
        for production in right.productions() {
            builder.add(moved[production.head.index()], &renamed(production.body, &moved), None);
        }
        let root = builder.new_variable("");
        Self::finish(builder, root, [left.start(), moved[right.start().index()]])
    }

    pub(super) fn finish(mut builder: Builder, root: Var, starts: [Var; 2]) -> Self {
        for start in starts {
            builder.add(root, &[Symbol::Var(start)], None);
        }
        Self { grammar: builder.finish(root).reduced(), starts }
    }

    /// The grammar of one side: 0 is left and 1 is right.
    pub(super) fn side(&self, side: usize) -> Grammar {
        self.grammar.with_start(self.starts[side])
    }

    /// For each side, the variables that it uses.
    pub(super) fn used(&self) -> [Vec<bool>; 2] {
        self.starts.map(|start| reachable(&self.grammar, [start]))
    }

    /// Words of one side. The productions that an edit may have touched come first, and those of both sides last.
    pub(super) fn probes(&self, side: usize) -> Probes {
        let (grammar, used) = (&self.grammar, self.used());
        let of_side = |side: usize| {
            let used = &used[side];
            grammar.productions().filter(move |production| used[production.head.index()])
        };
        let spelling = |production: Production<'_>| {
            let name = |symbol: &Symbol| symbol.as_var().map(|var| grammar.name(var)).ok_or(symbol.as_term());
            (grammar.name(production.head), production.body.iter().map(name).collect::<Vec<_>>())
        };
        let theirs: FxHashSet<_> = of_side(1 - side).map(spelling).collect();
        let mut own: Vec<Production<'_>> = of_side(side).collect();
        let rank = |&each: &Production<'_>| (used[1 - side][each.head.index()], theirs.contains(&spelling(each)));
        own.sort_by_cached_key(rank);
        let touched = own.partition_point(|each| rank(each) == (false, false));
        Probes::new(self.side(side), own.iter().map(|production| production.id).collect(), touched)
    }
}

/// The body with each variable replaced by its entry in `names`.
pub(super) fn renamed(body: &[Symbol], names: &[Var]) -> Vec<Symbol> {
    body.iter().map(|&symbol| symbol.as_var().map_or(symbol, |var| Symbol::Var(names[var.index()]))).collect()
}

/// The terminal that stands for a variable in a grammar from [`with_letters`].
pub(super) fn letter(grammar: &Grammar, var: Var) -> Term {
    Term::from_index(grammar.terminal_count() + var.index())
}

/// The variable that a terminal of a grammar from [`with_letters`] stands for.
pub(super) fn lettered_variable(grammar: &Grammar, term: Term) -> Option<Var> {
    term.index().checked_sub(grammar.terminal_count()).map(Var::from_index)
}

/// The symbols of `grammar`, and one more terminal for each variable.
pub(super) fn with_letters(grammar: &Grammar) -> Builder {
    let mut builder = Builder::with_symbols_of(grammar);
    for var in grammar.variables() {
        builder.new_terminal(grammar.name(var));
    }
    builder
}
