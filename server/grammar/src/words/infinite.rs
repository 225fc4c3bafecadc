//! The grammar of the words that have infinitely many trees.

use crate::{Budget, Builder, Facts, FreshNames, Grammar, Stop, Symbol, Var};

/// Past this many copies of one body, they share their ends, so that the result stays linear in size.
const MOST_COPIES: usize = 8;

/// A reduced grammar, without weights, of the start's words that have infinitely many trees.
///
/// These are the words with a tree that uses a cyclic variable, and `X_inf` derives those of `X`. The variables and
/// terminals of `grammar` keep their numbers and names. If there is no such word, there is no production.
pub fn infinitely_ambiguous(grammar: &Grammar) -> Grammar {
    infinitely_ambiguous_within(grammar, &Budget::default()).expect("the default budget has no limit")
}

/// [`infinitely_ambiguous`], which can be stopped.
pub fn infinitely_ambiguous_within(grammar: &Grammar, budget: &Budget) -> Result<Grammar, Stop> {
    let grammar = &grammar.reduced();
    budget.check()?;
    let facts = Facts::new(grammar);
    let mut output = Output::new(grammar, budget)?;
    let mut marked = vec![None; grammar.variable_count()];
    let mut pending: Vec<Var> = grammar.variables().filter(|&var| facts.is_cyclic(var)).collect();
    let mut reaches_cycle = vec![false; grammar.variable_count()];
    while let Some(var) = pending.pop() {
        budget.tick()?;
        if !std::mem::replace(&mut reaches_cycle[var.index()], true) {
            pending.extend(grammar.uses_of(var).map(|production| production.head));
        }
    }
    for var in grammar.variables().filter(|&var| reaches_cycle[var.index()] || var == grammar.start()) {
        budget.tick()?;
        marked[var.index()] = Some(output.fresh(var, "inf"));
    }
    for production in grammar.productions() {
        budget.spend(1 + production.body.len() as u64)?;
        let Some(head) = marked[production.head.index()] else { continue };
        if facts.is_cyclic(production.head) {
            // Every tree of a cyclic variable uses one: its root.
            output.builder.add(head, &[Symbol::Var(production.head)], None);
            continue;
        }
        let mark = |symbol: &Symbol| marked[symbol.as_var().filter(|var| reaches_cycle[var.index()])?.index()];
        let marks: Vec<(usize, Var)> =
            production.body.iter().enumerate().filter_map(|(place, symbol)| Some((place, mark(symbol)?))).collect();
        output.mark_one_child(production.head, head, production.body, &marks, budget)?;
    }
    for production in grammar.productions() {
        budget.tick()?;
        output.builder.add(production.head, production.body, None);
    }
    let whole = output.builder.finish(marked[grammar.start().index()].unwrap_or(grammar.start()));
    budget.check()?;
    Ok(whole.reduced())
}

struct Output<'g> {
    grammar: &'g Grammar,
    builder: Builder,
    names: FreshNames,
}

impl<'g> Output<'g> {
    fn new(grammar: &'g Grammar, budget: &Budget) -> Result<Self, Stop> {
        let names =
            grammar.variables().map(|var| budget.tick().map(|()| grammar.name(var))).collect::<Result<_, _>>()?;
        Ok(Self { grammar, builder: Builder::with_symbols_of(grammar), names })
    }

    fn fresh(&mut self, origin: Var, suffix: &str) -> Var {
        let owner = self.grammar.name(self.grammar.owner(origin));
        let owner = owner.strip_prefix('<').and_then(|rest| rest.strip_suffix('>')).unwrap_or(owner);
        let stem = format!("{owner}_{}{suffix}", if self.grammar.helper(origin).is_some() { "part_" } else { "" });
        self.builder.new_variable(self.names.numbered(&stem))
    }

    /// Lets `head` derive `body` with any one of `marks` put in its place.
    fn mark_one_child(
        &mut self,
        origin: Var,
        head: Var,
        body: &[Symbol],
        marks: &[(usize, Var)],
        budget: &Budget,
    ) -> Result<(), Stop> {
        if marks.len() <= MOST_COPIES {
            for &(place, mark) in marks {
                self.builder.add(head, &[&body[..place], &[Symbol::Var(mark)], &body[place + 1..]].concat(), None);
            }
            return Ok(());
        }
        // For the part of the body after the current mark: a variable that has a mark in it, and one that has none.
        let mut rest: Option<(Var, Var)> = None;
        for (number, &(place, mark)) in marks.iter().enumerate().rev() {
            budget.tick()?;
            let from = if number == 0 { 0 } else { place };
            let mut piece = body[from..marks.get(number + 1).map_or(body.len(), |next| next.0)].to_vec();
            let with_mark = if number == 0 { head } else { self.fresh(origin, "rest_inf") };
            let plain = self.fresh(origin, "rest");
            if let Some((marked_rest, plain_rest)) = rest {
                self.builder.add(with_mark, &[&piece[..], &[Symbol::Var(marked_rest)]].concat(), None);
                piece.push(Symbol::Var(plain_rest));
            }
            self.builder.add(plain, &piece, None);
            piece[place - from] = Symbol::Var(mark);
            self.builder.add(with_mark, &piece, None);
            rest = Some((with_mark, plain));
        }
        Ok(())
    }
}
