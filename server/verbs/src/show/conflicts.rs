//! How items, conflicts and their examples are written for people.

use cfg_lsp_grammar::parsers::{Cause, Conflict, Counts, Example, Item, Kind, Parser};
use cfg_lsp_grammar::words::Tree;
use cfg_lsp_grammar::{Grammar, ProductionId, Symbol, Term, Var};

use super::display::{self, plural, thousands};

/// Symbols further than this from a dot are left out.
const MOST_BESIDE_DOT: usize = 12;
/// The same for a word, which should be whole wherever it fits a few lines.
const MOST_OF_WORD: usize = 30;

/// A terminal, or `$` for the end of the input.
pub fn lookahead(grammar: &Grammar, terminal: Option<Term>) -> String {
    terminal.map_or("$".into(), |term| display::terminal_among_signs(grammar, term))
}

/// `'a', 'b' and 3 more`.
pub fn listed(names: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let left_out = names.len().saturating_sub(most);
    let mut names: Vec<String> = names.take(most).collect();
    let last = if left_out > 0 { format!("{} more", thousands(left_out)) } else { names.pop().unwrap_or_default() };
    if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
}

/// By name, with the end of the input last.
pub fn sorted(grammar: &Grammar, terminals: impl IntoIterator<Item = Option<Term>>) -> Vec<Option<Term>> {
    let mut terminals: Vec<Option<Term>> = terminals.into_iter().collect();
    terminals.sort_by_key(|terminal| (terminal.is_none(), terminal.map(|term| grammar.terminal_name(term))));
    terminals
}

/// The terminals of some conflicts, as they stand in a sentence.
pub fn lookaheads<'c>(grammar: &Grammar, conflicts: impl IntoIterator<Item = &'c Conflict>) -> String {
    let mut terminals = sorted(grammar, conflicts.into_iter().map(|conflict| conflict.terminal));
    terminals.dedup();
    let name = |terminal: Option<Term>| match terminal {
        Some(_) => lookahead(grammar, terminal),
        None => "the end of the input".into(),
    };
    listed(terminals.into_iter().map(name), 4)
}

fn dotted(mut parts: Vec<String>, dot: usize) -> String {
    parts.insert(dot, "•".into());
    if parts.len() > dot + MOST_BESIDE_DOT + 2 {
        parts.splice(dot + MOST_BESIDE_DOT + 1.., ["…".into()]);
    }
    if dot > MOST_BESIDE_DOT + 1 {
        parts.splice(..dot - MOST_BESIDE_DOT, ["…".into()]);
    }
    parts.join(" ")
}

/// `E → E • '+' T`. The added rule is `S′ → S $`.
pub fn item(grammar: &Grammar, item: Item) -> String {
    let Some(production) = item.production.map(|id| grammar.production(id)) else {
        let start = grammar.name(grammar.start());
        return format!("{start}′ → {}", dotted(vec![start.into(), "$".into()], item.dot));
    };
    let body = production.body.iter().map(|&symbol| display::symbol(grammar, symbol)).collect();
    format!("{} → {}", grammar.name(production.head), dotted(body, item.dot))
}

/// The word with a dot where the parser has to choose.
pub fn example(grammar: &Grammar, example: &Example) -> String {
    let (before, after) = example.word.split_at(example.position);
    let (hidden_before, shown_after) = (before.len().saturating_sub(MOST_OF_WORD), after.len().min(MOST_OF_WORD));
    let part = |terminals: &[Term]| (!terminals.is_empty()).then(|| display::word(grammar, terminals));
    let gap = |is_cut: bool| is_cut.then(|| "…".to_owned());
    let parts = [
        gap(hidden_before > 0),
        part(&before[hidden_before..]),
        Some("•".into()),
        part(&after[..shown_after]),
        gap(shown_after < after.len()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// What the parser does with an item of a conflict.
pub fn action(grammar: &Grammar, parser: Parser, item: Item) -> &'static str {
    match item.production {
        _ if parser == Parser::Ll1 => "predict",
        Some(id) if grammar.production(id).body.len() == item.dot => "reduce",
        Some(_) => "shift",
        None => "accept",
    }
}

/// The items that compete in a conflict.
pub fn items<'c>(grammar: &'c Grammar, conflict: &'c Conflict) -> impl Iterator<Item = Item> + 'c {
    let dot = |id: ProductionId| if conflict.state.is_some() { grammar.production(id).body.len() } else { 0 };
    let reduced = conflict.productions.iter().map(move |&id| Item { production: Some(id), dot: dot(id) });
    reduced.chain(conflict.shifts.iter().copied())
}

/// `[E [E E '+' E] '+' E]`, where `A→B` is a variable with one child.
pub fn outline(grammar: &Grammar, tree: &Tree) -> String {
    const MOST_BYTES: usize = 600;
    let mut text = String::new();
    // `None` closes a bracket.
    let mut pending = vec![Some(tree.root())];
    while let Some(next) = pending.pop() {
        let Some(mut node) = next.map(|id| tree.node(id)) else {
            text.push(']');
            continue;
        };
        text += if text.is_empty() { "" } else { " " };
        if text.len() > MOST_BYTES {
            return text + "…";
        } else if node.production.is_none() {
            text += &match node.symbol {
                Symbol::Term(term) => display::terminal_among_signs(grammar, term),
                Symbol::Var(var) => grammar.name(var).into(),
            };
            continue;
        }
        text.extend(["[", &display::symbol(grammar, node.symbol)]);
        while let &[only] = node.children()
            && tree.node(only).production.is_some()
        {
            node = tree.node(only);
            text.extend(["→", &display::symbol(grammar, node.symbol)]);
        }
        text += if node.children().is_empty() { " ε" } else { "" };
        pending.push(None);
        pending.extend(node.children().iter().rev().copied().map(Some));
    }
    text
}

/// `2 shift/reduce conflicts`, `1 shift/reduce and 1 reduce/reduce conflict`, or `no conflicts`.
pub fn counted(counts: Counts) -> String {
    match (counts.shift_reduce, counts.reduce_reduce) {
        (0, 0) if counts.predict == 0 => "no conflicts".into(),
        (0, 0) => plural(counts.predict, "conflict"),
        (shifts, 0) => plural(shifts, "shift/reduce conflict"),
        (0, reductions) => plural(reductions, "reduce/reduce conflict"),
        (shifts, reductions) => {
            format!("{} shift/reduce and {}", thousands(shifts), plural(reductions, "reduce/reduce conflict"))
        }
    }
}

/// The conflicts of a cause.
pub fn of_cause<'c>(conflicts: &'c [Conflict], cause: &'c Cause) -> impl Iterator<Item = &'c Conflict> + Clone {
    cause.conflicts.iter().map(|&place| &conflicts[place])
}

/// The kind as a phrase.
pub fn kind(kind: &Kind, parser: Parser) -> &'static str {
    match kind {
        Kind::Ambiguity(_) => "a real ambiguity",
        Kind::Lookahead => "too little lookahead, not an ambiguity",
        Kind::Merging if parser == Parser::Slr1 => "an artefact of FOLLOW sets, which LR(1) would not have",
        Kind::Merging => "an artefact of merging states, which LR(1) would not have",
        Kind::Repeat => "an alternative that is written twice",
        _ => "not known whether it is an ambiguity",
    }
}

/// The distinct heads of some productions, by number.
pub fn heads(grammar: &Grammar, productions: &[ProductionId]) -> Vec<Var> {
    let mut heads: Vec<Var> = productions.iter().map(|&id| grammar.production(id).head).collect();
    heads.sort_unstable();
    heads.dedup();
    heads
}
