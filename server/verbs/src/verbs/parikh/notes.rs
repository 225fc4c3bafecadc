//! The sentences around an image: how to read it, what is missing, and what to try.

use cfg_lsp_algebra::parikh::sufficient_dimension;
use cfg_lsp_grammar::{Facts, Grammar, Maximum, Var, derivable, reachable};

use super::Request;
use super::formula::shortened;
use super::letters::ANY;
use super::listing::{Listing, NamedForms};
use crate::show::display::{self, plural, thousands};

/// A list in a sentence names so many, and counts the rest.
const MOST_NAMED: usize = 5;

pub(super) fn how_to_read(request: &Request<'_>, has_periods: bool, has_names: bool) -> Vec<String> {
    let k = request.k;
    if !request.grammar.is_defined(request.grammar.start()) {
        return vec![why_empty(request)];
    }
    let mut notes = vec![format!("Counts stop at {k}, so {k} means “{k} or more”; it is not a remainder.")];
    if has_periods {
        notes.push("A term is a set: its base times any powers of its starred periods, in any order.".into());
        notes.push("A vector's number of trees is the sum over the terms that hold it.".into());
    }
    if has_names {
        notes.push("A name stands for its form: put that in its place and multiply out.".into());
    }
    notes.extend(projection(request));
    notes
}

/// The names without a rule that the start reaches, if it has no tree but would have one were they terminals.
pub(super) fn undefined_to_blame(request: &Request<'_>) -> Vec<Var> {
    let (grammar, start) = (request.input.grammar, request.grammar.start());
    if request.grammar.is_defined(start) {
        return Vec::new();
    }
    let is_reached = reachable(grammar, [start]);
    let undefined = Vec::from_iter(grammar.variables().filter(|&v| is_reached[v.index()] && !grammar.is_defined(v)));
    if derivable(grammar, undefined.iter().copied(), |_| true)[start.index()] { undefined } else { Vec::new() }
}

pub(super) fn why_empty(request: &Request<'_>) -> String {
    let (start, undefined) = (shortened(request.input.start_name()), undefined_to_blame(request));
    let (have, they, them) = match undefined.len() {
        0 => return format!("{start} has no tree."),
        1 => ("has", "it is a terminal", "it"),
        _ => ("have", "they are terminals", "them"),
    };
    format!(
        "{start} has no tree, because {} {have} no rule. If {they}, read {them} so with `--undefined terminal`, \
         or with the comment `# cfg-lsp: undefined=terminal`.",
        variables(request.grammar, &undefined)
    )
}

pub(super) fn what_is_missing(request: &Request<'_>, forms: &NamedForms<'_>) -> Vec<String> {
    let missing = forms.missing();
    if missing.is_empty() {
        return Vec::new();
    }
    let (names, are) = (variables(request.grammar, &missing), if missing.len() == 1 { "form of" } else { "forms of" });
    let wait = if request.input.patient { "" } else { " A `--timeout` lets it work on for that long." };
    vec![
        format!("Out of reach: the {are} {names}, where too many rules use one another. All that is shown is exact."),
        format!("For a whole image, {}.{wait}", remedy(request)),
    ]
}

pub(super) fn what_is_left_out(listing: &Listing) -> Option<String> {
    let parts = [(listing.omitted_forms, "form"), (listing.omitted_terms, "further term")];
    let parts: Vec<String> = parts.into_iter().filter(|part| part.0 > 0).map(|(n, noun)| plural(n, noun)).collect();
    (!parts.is_empty()).then(|| format!("Left out here: {}. `--factored` prints everything.", parts.join(" and ")))
}

/// What to ask for instead, to follow "to get one, ".
pub(super) fn remedy(request: &Request<'_>) -> String {
    let only = |terminal: &&str| format!("--only {}", shell_word(&shortened(terminal)));
    let only: Vec<String> = request.alphabet.commonest().iter().map(only).collect();
    match request.alphabet.in_use() {
        0 | 1 if request.k.get() == 1 => "start from another variable".into(),
        0 | 1 => "try a smaller k, or start from another variable".into(),
        2 => format!("try a projection: `--length`, or one terminal, as in `{}`", only[0]),
        _ => format!("try a projection: `--length`, or a few terminals, as in `{}`", only.join(" ")),
    }
}

fn shell_word(text: &str) -> String {
    let is_plain = !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || c == '_');
    if is_plain { text.into() } else { format!("'{}'", text.replace(char::is_control, " ").replace('\'', r"'\''")) }
}

fn projection(Request { grammar, alphabet, .. }: &Request<'_>) -> Vec<String> {
    let erased = grammar.terminal_count() - alphabet.kept.len();
    let mut notes = Vec::new();
    if erased > 0 {
        notes.push(format!(
            "Projected onto {}, with {} erased: trees that differ only in those add up, often without end.",
            some_of(alphabet.kept.iter().map(|&term| display::terminal_among_signs(grammar, term))),
            plural(erased, "terminal")
        ));
    }
    if alphabet.length {
        let which = if erased > 0 { "terminal that is kept" } else { "terminal" };
        notes.push(format!(
            "Projected onto length: {ANY} is any {which}, so {ANY}ⁿ adds up the trees of all words of length n."
        ));
    }
    notes
}

pub(super) fn unfolding(Request { grammar, k, .. }: &Request<'_>) -> Option<String> {
    let variables = grammar.variables().filter(|&var| grammar.is_defined(var)).count();
    let bound = sufficient_dimension(variables, *k);
    (variables > 0).then(|| match Facts::new(grammar).max_dimension(grammar.start()).and_then(Maximum::value) {
        Some(exact) => format!("The unfolding G^≤{exact} already gives this image: no tree has a greater dimension."),
        None => format!(
            "The unfolding G^≤{bound} already gives this image: n + log log k is enough, and there {} n = {}.",
            if variables == 1 { "is" } else { "are" },
            plural(variables, "variable")
        ),
    })
}

fn variables(grammar: &Grammar, vars: &[Var]) -> String {
    some_of(vars.iter().map(|&var| grammar.name(var).into()))
}

/// `A`, `A and B`, or `A, B, C, D, E and 7 others`.
fn some_of(names: impl ExactSizeIterator<Item = String>) -> String {
    let count = names.len();
    let mut names: Vec<String> = names.take(MOST_NAMED + 1).map(|name| shortened(&name)).collect();
    let last = names.pop().unwrap_or_default();
    let last = if count > MOST_NAMED + 1 { format!("{} others", thousands(count - MOST_NAMED)) } else { last };
    if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
}
