//! Turns a grammar of tokens into one of texts, with exactly one space between each two tokens.
//!
//! A space goes before each symbol but the first that is not empty. So each variable loses its empty word, a body gets
//! a copy for each symbol that can be that first one, and the nullable symbols after it become `(" " x)?`.

use cfg_lsp_grammar::transform::empty::may_have_terminals;
use cfg_lsp_grammar::transform::{Context, Refusal};
use cfg_lsp_grammar::unfold::{MAX_SYMBOLS, Size};
use cfg_lsp_grammar::{Budget, Builder, Grammar, Helper, Operator, Symbol, Var, nullable};
use rustc_hash::FxHashMap;

use super::constructs::Construct;

/// Each variable of `grammar` must have a word. They keep their numbers, and weights are dropped.
pub(crate) fn spaced(grammar: &Grammar, budget: &Budget) -> Result<Grammar, Refusal> {
    let mut spacer = Spacer {
        grammar,
        budget,
        builder: Builder::with_symbols_of(grammar),
        nullable: nullable(grammar),
        solid: may_have_terminals(grammar, &Context::default()),
        texts: FxHashMap::default(),
        optionals: FxHashMap::default(),
    };
    spacer.builder.describe_characters();
    spacer.check_size()?;
    for var in grammar.variables().filter(|&var| grammar.is_defined(var)) {
        match Construct::of(grammar, var) {
            Some(Construct { operator: Operator::Star | Operator::Plus, inside }) => spacer.list(var, &inside)?,
            _ => grammar.productions_of(var).try_for_each(|production| spacer.add(var, production.body))?,
        }
    }
    let mut start = grammar.start();
    if spacer.nullable[start.index()] {
        let words = spacer.solid[start.index()].then_some([Symbol::Var(start)]);
        start = spacer.helper(start, Operator::Optional);
        spacer.builder.add(start, &[], None);
        words.into_iter().for_each(|body| _ = spacer.builder.add(start, &body, None));
    }
    Ok(spacer.builder.finish(start))
}

struct Spacer<'a> {
    grammar: &'a Grammar,
    budget: &'a Budget,
    builder: Builder,
    nullable: Vec<bool>,
    /// Whether a variable has a word besides the empty one.
    solid: Vec<bool>,
    texts: FxHashMap<String, Symbol>,
    /// `(" " x)?` for each x.
    optionals: FxHashMap<Var, Symbol>,
}

impl Spacer<'_> {
    fn vanishing(&self, symbol: Symbol) -> Option<Var> {
        symbol.as_var().filter(|var| self.nullable[var.index()])
    }

    fn without_hollow(&self, body: &[Symbol]) -> Vec<Symbol> {
        body.iter().copied().filter(|symbol| symbol.as_var().is_none_or(|var| self.solid[var.index()])).collect()
    }

    fn firsts(&self, body: &[Symbol]) -> usize {
        body.len().min(1 + body.iter().take_while(|&&symbol| self.vanishing(symbol).is_some()).count())
    }

    fn check_size(&self) -> Result<(), Refusal> {
        let (mut productions, mut symbols) = (0, 0);
        for body in self.grammar.productions().map(|production| self.without_hollow(production.body)) {
            let copies = self.firsts(&body);
            (productions, symbols) = (productions + copies, symbols + copies * body.len() - copies * copies / 2);
        }
        match symbols > MAX_SYMBOLS {
            true => Err(Refusal::TooLarge(Some(Size { productions: productions.into(), symbols: symbols.into() }))),
            false => Ok(()),
        }
    }

    fn helper(&mut self, near: Var, operator: Operator) -> Var {
        self.builder.new_helper("", Helper { owner: self.grammar.owner(near), operator })
    }

    fn text(&mut self, text: String) -> Symbol {
        *self.texts.entry(text).or_insert_with_key(|text| Symbol::Term(self.builder.new_terminal(text.as_str())))
    }

    /// `x (" " x)*`
    fn list(&mut self, var: Var, inside: &[&[Symbol]]) -> Result<(), Refusal> {
        if !self.solid[var.index()] {
            return Ok(());
        }
        let (item, more) = (self.helper(var, Operator::Group), self.helper(var, Operator::Star));
        inside.iter().try_for_each(|body| self.add(item, body))?;
        let round = [self.text(" ".into()), Symbol::Var(item), Symbol::Var(more)];
        self.builder.add(more, &[], None);
        self.builder.add(more, &round, None);
        self.builder.add(var, &round[1..], None);
        Ok(())
    }

    fn optional(&mut self, var: Var) -> Symbol {
        if let Some(&known) = self.optionals.get(&var) {
            return known;
        }
        let (helper, space) = (self.helper(var, Operator::Optional), self.text(" ".into()));
        self.builder.add(helper, &[], None);
        self.builder.add(helper, &[space, Symbol::Var(var)], None);
        self.optionals.insert(var, Symbol::Var(helper));
        Symbol::Var(helper)
    }

    /// Literals and spaces that meet become one text.
    fn add(&mut self, head: Var, body: &[Symbol]) -> Result<(), Refusal> {
        let (grammar, body) = (self.grammar, self.without_hollow(body));
        for first in 0..self.firsts(&body) {
            let (mut symbols, mut text) = (Vec::new(), String::new());
            for (position, &symbol) in body[first..].iter().enumerate() {
                let optional = self.vanishing(symbol).filter(|_| position > 0);
                text += if position > 0 && optional.is_none() { " " } else { "" };
                if let Some(literal) = symbol.as_term().filter(|&term| grammar.class(term).is_none()) {
                    text += grammar.terminal_name(literal);
                    self.budget.spend(grammar.terminal_name(literal).len() as u64 / 64)?;
                    continue;
                }
                symbols.extend((!text.is_empty()).then(|| self.text(std::mem::take(&mut text))));
                symbols.push(optional.map_or(symbol, |var| self.optional(var)));
            }
            symbols.extend((!text.is_empty()).then(|| self.text(text)));
            self.budget.spend(body.len() as u64)?;
            self.builder.add(head, &symbols, None);
        }
        Ok(())
    }
}
