//! Reads undefined variables as terminals, for grammars whose words are categories or tokens declared elsewhere.

use cfg_lsp_grammar::{Builder, Grammar, Helper, ProductionId, Quotes, Symbol, Term, Var};
use rustc_hash::FxHashMap;

use crate::{Reading, Source};

/// The reading after the comment `cfg-lsp: undefined=terminal`, if the file has it.
pub(crate) fn as_comments_ask(reading: Reading) -> Reading {
    match reading {
        Reading::Grammar(source)
            if source.pragmas.iter().any(|pragma| pragma.key == "undefined" && pragma.value == "terminal") =>
        {
            Reading::Grammar(Box::new(source.with_undefined_as_terminals()))
        }
        other => other,
    }
}

impl Source {
    /// The same text with each undefined variable read as the terminal of its name. The start stays a variable, and so
    /// does one whose rule could not be read.
    pub fn with_undefined_as_terminals(&self) -> Source {
        let old = &self.grammar;
        let mut stays: Vec<bool> = old.variables().map(|var| old.is_defined(var)).collect();
        let heads = self.rules.iter().map(|rule| rule.head);
        heads.chain(self.damaged.iter().copied()).chain([old.start()]).for_each(|var| stays[var.index()] = true);
        let (mut builder, meanings) = renumbered_symbols(old, &stays);
        let symbol = |symbol: Symbol| symbol.as_var().map_or(symbol, |var| meanings[var.index()]);
        let variable = |var: Var| meanings[var.index()].as_var();
        let head = |var: Var| variable(var).expect("heads and the start stay variables");

        let mut source = self.clone();
        source.production_spans.clear();
        // `a` and `'a'` are now one symbol, so two productions may become one.
        let mut add = |production: cfg_lsp_grammar::Production<'_>| {
            let body: Vec<Symbol> = production.body.iter().copied().map(symbol).collect();
            let (id, is_new) = builder.add(head(production.head), &body, production.weight.cloned());
            source.production_spans.extend(is_new.then(|| self.production_span(production.id)));
            (id, is_new)
        };
        let added: Vec<(ProductionId, bool)> = old.productions().map(&mut add).collect();
        source.grammar = builder.finish(head(old.start()));

        for alternative in &mut source.alternatives {
            if let Some(production) = &mut alternative.production {
                let (id, is_new) = added[production.index()];
                *production = id;
                alternative.is_duplicate |= !is_new;
            }
        }
        source.rules.iter_mut().for_each(|rule| rule.head = head(rule.head));
        for occurrence in source.occurrences.iter_mut().chain(&mut source.annotations) {
            occurrence.symbol = symbol(occurrence.symbol);
        }
        source.context.borrowed.iter_mut().for_each(|borrowed| *borrowed = symbol(*borrowed));
        source.damaged = self.damaged.iter().copied().filter_map(variable).collect();
        source.mentioned = self.mentioned.iter().copied().filter_map(variable).collect();
        source.definitions = old.variables().filter(|var| stays[var.index()]).map(|var| self.definition(var)).collect();
        source.precedence.productions =
            self.precedence.productions.iter().map(|(id, &level)| (added[id.index()].0, level)).collect();
        source
    }
}

/// A builder with the new symbols, and what each old variable has become. Terminals keep their numbers.
fn renumbered_symbols(old: &Grammar, stays: &[bool]) -> (Builder, Vec<Symbol>) {
    let mut builder = Builder::with_capacity(old.production_count());
    if old.describes_characters() {
        builder.describe_characters();
    }
    let mut terminals: FxHashMap<&str, Term> = FxHashMap::default();
    for term in old.terminals() {
        terminals.insert(old.terminal_name(term), builder.new_terminal(old.terminal_name(term)));
        builder.set_quotes(term, old.quotes(term));
        if let Some(class) = old.class(term) {
            builder.set_class(term, class.clone());
        }
    }
    let gone: Vec<Var> = old.variables().filter(|var| !stays[var.index()]).collect();
    let mut meanings: Vec<Symbol> = Vec::with_capacity(old.variable_count());
    for var in old.variables() {
        let name = old.name(var);
        meanings.push(match old.helper(var) {
            _ if !stays[var.index()] => Symbol::Term(*terminals.entry(name).or_insert_with(|| {
                let term = builder.new_terminal(name);
                builder.set_quotes(term, Quotes::None);
                term
            })),
            Some(helper) => {
                let owner = Var::from_index(helper.owner.index() - gone.partition_point(|&each| each < helper.owner));
                Symbol::Var(builder.new_helper(name, Helper { owner, ..helper }))
            }
            None => Symbol::Var(builder.new_variable(name)),
        });
    }
    (builder, meanings)
}

#[cfg(test)]
mod tests {
    use crate::{Reading, print};

    #[test]
    fn the_comment_gives_the_grammar_that_quotes_would() {
        let read = |text: &str| Reading::of(text).into_source().unwrap();
        let source = read("# cfg-lsp: undefined=terminal\nS -> Det (Adj | 'x')* N | Det 'x' | 'Det' 'x'\nN -> Noun S?");
        let quoted = read("S -> 'Det' ('Adj' | 'x')* N | 'Det' 'x'\nN -> 'Noun' S?");
        assert_eq!(print::nltk(&source.grammar), print::nltk(&quoted.grammar));
        let duplicates = source.alternatives.iter().filter(|alternative| alternative.is_duplicate);
        assert_eq!(duplicates.map(|each| each.span.text(&source.rope)).collect::<Vec<_>>(), ["'Det' 'x'"]);
        for var in source.grammar.heads() {
            assert_eq!(source.definition(var).text(&source.rope), source.grammar.name(var));
        }
    }
}
