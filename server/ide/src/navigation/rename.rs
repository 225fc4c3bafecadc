use cfg_lsp_grammar::{Grammar, Symbol};
use cfg_lsp_syntax::{Occurrence, Source, Span, Spelling, empty_word, print};

use crate::{Analysis, Edit};

/// The span of the symbol at `offset`, and its name without quotes or brackets.
pub fn prepare_rename(analysis: &Analysis, offset: usize) -> Option<(Span, &str)> {
    let occurrence = analysis.source.occurrence_at(offset)?;
    Some((occurrence.span, analysis.source.name_at(occurrence)))
}

/// Renames the variable or terminal at `offset` everywhere, or says why the file would no longer mean the same.
pub fn rename(analysis: &Analysis, offset: usize, new_name: &str) -> Result<Vec<Edit>, String> {
    let (source, grammar) = (&analysis.source, analysis.grammar());
    let chosen = source.occurrence_at(offset).ok_or("there is no symbol here to rename")?;
    let (symbol, old_name) = (chosen.symbol, source.name_at(chosen));
    let (name, kind) = match symbol {
        Symbol::Var(_) => (unwrapped(new_name.trim(), &[('<', '>')]), "variable"),
        Symbol::Term(_) => (unwrapped(new_name, &[('\'', '\''), ('"', '"')]), "terminal"),
    };
    let existing = match symbol {
        Symbol::Var(_) => grammar.find_variable(name).map(Symbol::Var),
        Symbol::Term(_) => source.find_terminal(name).map(Symbol::Term),
    };
    // Other tools have no word for it, and `lambda` is a common name in their grammars.
    let means_empty_word =
        if source.context.edits.rewrites_rules { empty_word::is_spelling } else { empty_word::is_sign };
    if name.is_empty() || name.contains(['\n', '\r']) {
        return Err("a name cannot be empty or span lines".into());
    } else if existing.is_some_and(|other| other != symbol) {
        return Err(format!("there is a {kind} `{name}` already; renaming would merge the two"));
    } else if symbol.as_var().is_some() && means_empty_word(name) && name != old_name {
        return Err(format!("`{name}` is a spelling of the empty word"));
    } else if source.context.borrowed.contains(&symbol) {
        return Err(format!("`{old_name}` gets its name from outside this file"));
    } else if matches!(chosen.spelling, Spelling::Bare | Spelling::Declared | Spelling::Capitals) && name != old_name {
        check_against_tool(analysis, symbol, old_name, name)?;
    }
    // A token's name and its alias are renamed apart.
    let is_renamed = |place: &Occurrence| {
        let is_alike = (place.spelling == Spelling::Quoted) == (chosen.spelling == Spelling::Quoted);
        place.symbol == symbol && (is_alike || source.context.edits.rewrites_rules)
    };
    let places = source.occurrences.iter().chain(&source.annotations).filter(|place| is_renamed(place));
    let mut edits: Vec<Edit> = places.map(|place| Edit::new(place.span, spell(source, place, name))).collect();
    edits.sort_by_key(|edit| edit.span);

    // Which names are valid depends on the notation, so the reader is the judge.
    let reread = source.reread(&Edit::apply(&source.rope, &edits)).into_source();
    if reread.is_some_and(|reread| is_same_but_for(source, &reread, is_renamed, name)) {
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
            source.notation_title()
        ),
    })
}

/// The file's own tool must take the new name, and its code, which is never edited, must use neither.
fn check_against_tool(analysis: &Analysis, symbol: Symbol, old_name: &str, name: &str) -> Result<(), String> {
    let source = &analysis.source;
    if !source.allows_name(name) {
        return Err(format!("{} does not allow the name `{name}`", source.notation_title()));
    }
    let in_code = |name| Some((name, analysis.line(source.use_in_code(name, symbol.as_term().is_some())?)));
    match in_code(old_name).or_else(|| in_code(name)) {
        Some((used, line)) => Err(format!("the code on line {line} uses `{used}`, and cfg-lsp does not edit code")),
        None => Ok(()),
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
fn is_same_but_for(old: &Source, new: &Source, is_renamed: impl Fn(&Occurrence) -> bool, name: &str) -> bool {
    let shape = |source: &Source| {
        (
            source.problems.len(),
            source.context.notes.len(),
            source.comments.len(),
            source.occurrences.len(),
            source.grammar.start(),
        )
    };
    let productions = |grammar: &Grammar| {
        grammar.productions().map(|p| (p.head, p.body.to_vec(), p.weight.cloned())).collect::<Vec<_>>()
    };
    let is_kept = |(before, after): (&Occurrence, &Occurrence)| {
        let expected = if is_renamed(before) { name } else { old.name_at(before) };
        before.symbol == after.symbol && new.name_at(after) == expected
    };
    shape(old) == shape(new)
        && old.occurrences.iter().zip(&new.occurrences).all(is_kept)
        && productions(&old.grammar) == productions(&new.grammar)
}
