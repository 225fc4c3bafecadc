//! Finds the tokens that Lark could split. It ignores spaces, so it would also read `<=` as `<` and `=`.

use cfg_lsp_grammar::words::follow;
use cfg_lsp_grammar::{Budget, Builder, Facts, Grammar, Stop, Symbol, Term, Var};

/// For each terminal, the rests of the longer ones that it begins, where the grammar lets such a rest start after it.
pub(super) fn dangerous_rests<'g>(grammar: &'g Grammar, budget: &Budget) -> Result<Vec<Vec<&'g str>>, Stop> {
    let after = |term: Term, text: &'g str| match grammar.class(term) {
        Some(set) => text.strip_prefix(|c| set.contains(c)),
        None => text.strip_prefix(grammar.terminal_name(term)),
    };
    let literals = grammar.terminals().filter(|&term| grammar.class(term).is_none());
    let mut texts: Vec<&str> = literals.map(|term| grammar.terminal_name(term)).collect();
    texts.sort_unstable();
    let wrapped = with_a_variable_for_each_terminal(grammar, budget)?;
    let (facts, mut all) = (Facts::new(&wrapped), Vec::new());
    for term in grammar.terminals() {
        let name = grammar.terminal_name(term);
        let mut rests: Vec<&str> = match grammar.class(term) {
            Some(_) => texts.iter().filter_map(|text| after(term, text)).collect(),
            None => {
                texts[texts.partition_point(|&text| text < name)..].iter().map_while(|text| after(term, text)).collect()
            }
        };
        rests.retain(|rest| !rest.is_empty());
        if !rests.is_empty() {
            let followers = follow(&wrapped, &facts, wrapper(grammar, term)).terminals;
            budget.spend((wrapped.production_count() + rests.len() * followers.len()) as u64)?;
            rests.retain(|rest| followers.iter().any(|&next| after(next, rest).is_some()));
            rests.sort_unstable();
            rests.dedup();
        }
        all.push(rests);
    }
    Ok(all)
}

fn wrapper(grammar: &Grammar, term: Term) -> Var {
    Var::from_index(grammar.variable_count() + term.index())
}

/// FOLLOW is defined for variables.
fn with_a_variable_for_each_terminal(grammar: &Grammar, budget: &Budget) -> Result<Grammar, Stop> {
    let mut builder = Builder::with_symbols_of(grammar);
    for term in grammar.terminals() {
        let var = builder.new_variable("");
        builder.add(var, &[Symbol::Term(term)], None);
    }
    for production in grammar.productions() {
        budget.spend(1 + production.body.len() as u64)?;
        let wrap = |&symbol: &Symbol| symbol.as_term().map_or(symbol, |term| Symbol::Var(wrapper(grammar, term)));
        builder.add(production.head, &production.body.iter().map(wrap).collect::<Vec<_>>(), None);
    }
    Ok(builder.finish(grammar.start()))
}
