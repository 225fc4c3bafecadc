use cfg_lsp_grammar::{Grammar, Symbol};
use cfg_lsp_syntax::{Occurrence, Reading, Source, Span, Spelling, print};

use crate::{Analysis, Edit};

/// The span of the symbol at `offset`, and its name without quotes or brackets.
pub fn prepare_rename(analysis: &Analysis, offset: usize) -> Option<(Span, &str)> {
    let occurrence = analysis.source.occurrence_at(offset)?;
    Some((occurrence.span, name_of(analysis.grammar(), occurrence.symbol)))
}

/// Renames the variable or terminal at `offset` everywhere, or says why the file would no longer mean the same.
pub fn rename(analysis: &Analysis, offset: usize, new_name: &str) -> Result<Vec<Edit>, String> {
    let (source, grammar) = (&analysis.source, analysis.grammar());
    let symbol = source.occurrence_at(offset).ok_or("there is no symbol here to rename")?.symbol;
    let (name, kind) = match symbol {
        Symbol::Var(_) => (unwrapped(new_name.trim(), &[('<', '>')]), "variable"),
        Symbol::Term(_) => (unwrapped(new_name, &[('\'', '\''), ('"', '"')]), "terminal"),
    };
    let existing = match symbol {
        Symbol::Var(_) => grammar.find_variable(name).map(Symbol::Var),
        Symbol::Term(_) => grammar.find_terminal(name).map(Symbol::Term),
    };
    if name.is_empty() || name.contains(['\n', '\r']) {
        return Err("a name cannot be empty or span lines".into());
    } else if existing.is_some_and(|other| other != symbol) {
        return Err(format!("there is a {kind} `{name}` already; renaming would merge the two"));
    }
    let places = source.occurrences.iter().chain(&source.annotations).filter(|place| place.symbol == symbol);
    let mut edits: Vec<Edit> = places.map(|place| Edit::new(place.span, spell(source, place, name))).collect();
    edits.sort_by_key(|edit| edit.span);

    // Which names are valid depends on the notation, so the reader is the judge.
    let reread = Reading::of(&Edit::apply(&source.rope, &edits)).into_source();
    if reread.is_some_and(|reread| is_same_but_for(source, &reread, symbol, name)) {
        return Ok(edits);
    }
    Err(match symbol {
        Symbol::Var(_) if grammar.find_terminal(name).is_some() => {
            format!("`{name}` is a terminal here; the variable would capture it")
        }
        Symbol::Term(_) if grammar.find_variable(name).is_some() => {
            format!("`{name}` is a variable here; it would capture the terminal")
        }
        _ => format!(
            "`{name}` cannot name this {kind}: the file, in its {} notation, would be read differently",
            source.style.notation.title()
        ),
    })
}

fn name_of(grammar: &Grammar, symbol: Symbol) -> &str {
    match symbol {
        Symbol::Var(var) => grammar.name(var),
        Symbol::Term(term) => grammar.terminal_name(term),
    }
}

fn unwrapped<'a>(name: &'a str, pairs: &[(char, char)]) -> &'a str {
    pairs.iter().find_map(|&(open, close)| name.strip_prefix(open)?.strip_suffix(close)).unwrap_or(name)
}

fn spell(source: &Source, occurrence: &Occurrence, name: &str) -> String {
    match occurrence.spelling {
        Spelling::Bracketed => format!("<{name}>"),
        Spelling::Quoted if source.rope.byte(occurrence.span.start()) == b'"' && !name.contains('"') => {
            format!("\"{name}\"")
        }
        Spelling::Quoted => print::quote(name),
        _ => name.into(),
    }
}

/// Symbols are numbered in the order of the text, so a faithful renaming changes no number.
fn is_same_but_for(old: &Source, new: &Source, renamed: Symbol, name: &str) -> bool {
    let shape = |source: &Source| {
        (source.problems.len(), source.comments.len(), source.occurrences.len(), source.grammar.start())
    };
    let productions = |grammar: &Grammar| {
        grammar.productions().map(|p| (p.head, p.body.to_vec(), p.weight.cloned())).collect::<Vec<_>>()
    };
    let is_kept = |(before, after): (&Occurrence, &Occurrence)| {
        let expected = if before.symbol == renamed { name } else { name_of(&old.grammar, before.symbol) };
        before.symbol == after.symbol && name_of(&new.grammar, after.symbol) == expected
    };
    shape(old) == shape(new)
        && old.occurrences.iter().zip(&new.occurrences).all(is_kept)
        && productions(&old.grammar) == productions(&new.grammar)
}
