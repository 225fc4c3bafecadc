//! Names for variables that a format accepts.

use cfg_lsp_grammar::{FreshNames, Grammar, Var};

/// A distinct name for each variable. `clean` makes any text a name of the format, and leaves such a name as it is.
///
/// Names that are accepted already are kept, unless they are `taken`. An EBNF construct is named after its rule.
pub(crate) fn distinct(grammar: &Grammar, clean: impl Fn(&str) -> String, mut taken: FreshNames) -> Vec<String> {
    let wanted = |var: Var| match grammar.helper(var) {
        None => clean(grammar.name(var)),
        Some(helper) => clean(&format!("{}_{}", clean(grammar.name(helper.owner)), helper.operator.suffix())),
    };
    let mut names: Vec<String> = grammar.variables().map(wanted).collect();
    let is_kept =
        |(var, name): (Var, &String)| grammar.helper(var).is_none() && name == grammar.name(var) && taken.take(name);
    let are_kept: Vec<bool> = grammar.variables().zip(&names).map(is_kept).collect();
    for (name, _) in names.iter_mut().zip(are_kept).filter(|(_, is_kept)| !is_kept) {
        *name = taken.numbered(name);
    }
    names
}

/// The ASCII letters and digits of a name, with a `joiner` for each other character. It starts with a letter.
pub(crate) fn ascii(name: &str, joiner: char) -> String {
    let mut result = String::with_capacity(name.len());
    for c in name.chars() {
        match c {
            _ if c.is_ascii_alphanumeric() => result.push(c),
            '\'' | '′' | '’' => result.extend([joiner, 'p']),
            _ if c == joiner || !result.ends_with(joiner) => result.push(joiner),
            _ => {}
        }
    }
    let trimmed = if name.ends_with(joiner) { &result[..] } else { result.trim_end_matches(joiner) };
    match trimmed.trim_start_matches(joiner) {
        "" => "rule".into(),
        digits if digits.starts_with(|c: char| c.is_ascii_digit()) => format!("rule{joiner}{digits}"),
        letters => letters.into(),
    }
}

/// Like [`distinct`], for a format whose start has a fixed name. The second result is the rule that leads from that
/// name to the start, if the two differ.
pub(crate) fn with_entry(
    grammar: &Grammar,
    clean: impl Fn(&str) -> String,
    entry: &str,
    arrow: &str,
) -> (Vec<String>, String) {
    let start = grammar.start();
    let mut names = distinct(grammar, clean, FreshNames::from_iter([entry]));
    if grammar.name(start) == entry || grammar.helper(start).is_some() {
        names[start.index()] = entry.into();
        return (names, String::new());
    }
    let rule = format!("{entry}{arrow} {}\n", names[start.index()]);
    (names, rule)
}
