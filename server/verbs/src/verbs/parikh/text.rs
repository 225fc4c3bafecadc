//! An image, or what is known instead of it, for people.

use cfg_lsp_algebra::parikh::{ShortCounts, WeightedSet, sufficient_dimension};
use cfg_lsp_grammar::{Facts, Maximum, Stop};
use cfg_lsp_syntax::print::quote;
use unicode_width::UnicodeWidthStr;

use super::Request;
use super::letters::ANY;
use crate::show::display::{plural, thousands};

/// A formula wider than this is written a term a line.
const WIDEST_FORMULA: usize = 100;
/// Past this many terms, a table adds nothing to the formula but length.
const MOST_ROWS: usize = 200;
/// A longer cell pushes its own row out of line, rather than all of them.
const WIDEST_COLUMN: usize = 60;

pub(super) fn image(request: &Request<'_>, sets: &[WeightedSet]) -> Result<String, Stop> {
    let Request { grammar, alphabet, k, budget } = request;
    if sets.is_empty() {
        return Ok(format!("{}\n\n  0\n\n{} has no tree.", request.title(), grammar.name(grammar.start())));
    }
    let term = |set: &WeightedSet| budget.spend(4 + set.base.len() as u64).map(|()| alphabet.term(set));
    let terms: Vec<String> = sets.iter().map(term).collect::<Result<_, _>>()?;
    let fits = terms.iter().map(|term| term.width() + 3).sum::<usize>() <= WIDEST_FORMULA;
    let mut text = format!("{}\n\n  {}\n\n", request.title(), terms.join(if fits { " + " } else { "\n+ " }));
    if sets.len() <= MOST_ROWS {
        let row = |set: &WeightedSet| {
            let periods: Vec<String> = set.periods.iter().map(|period| alphabet.monomial(period)).collect();
            [trees(set.weight, request), alphabet.monomial(&set.base), periods.join(", ")]
        };
        text += &table(["Trees", "Base", "Periods"], sets.iter().map(row).collect());
        text.push('\n');
    }
    text += &format!("Counts stop at {k}, so {k} means “{k} or more”; it is not a remainder.\n");
    if sets.iter().any(|set| !set.periods.is_empty()) {
        text += "A term is a set: its base times any powers of its periods, in any order.\n";
        text += "A vector's number of trees is the sum over the terms that hold it.\n";
    }
    Ok(text + &projection(request) + &unfolding(request))
}

pub(super) fn stopped(request: &Request<'_>, stop: Stop, short: &ShortCounts) -> String {
    let Request { alphabet, k, .. } = request;
    let reason = match stop {
        Stop::Steps => format!("{} are too many for it", plural(alphabet.in_use(), "terminal")),
        Stop::Size => "it needs millions of linear sets, or numbers beyond 2⁵³".into(),
        _ => stop.to_string(),
    };
    let mut text = format!("{}: no answer, because {reason}.\nTo get one, {}.\n", request.title(), remedy(request));
    let length = short.up_to_length;
    if !short.counts.is_empty() {
        text += &format!("\nThese are the exact counts up to length {length}. They say nothing of longer vectors.\n\n");
        let rows = short.counts.iter().map(|(vector, count)| [trees(*count, request), alphabet.monomial(vector)]);
        text += &table(["Trees", "Vector"], rows.collect());
        text += &format!("\nCounts stop at {k}, so {k} means “{k} or more”.\n");
    } else if length > 0 {
        text += &format!("\nNo vector of length {length} or less has a tree.\n");
    }
    text + &projection(request)
}

/// What to ask for instead, to follow "to get one, ".
pub(super) fn remedy(request: &Request<'_>) -> String {
    let only = |terminal: &&str| format!("--only {}", shell_word(terminal));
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
    if is_plain { text.into() } else { format!("'{}'", text.replace('\'', r"'\''")) }
}

fn trees(count: u64, request: &Request<'_>) -> String {
    if count == request.k.get() { format!("{} or more", thousands(count)) } else { thousands(count) }
}

fn projection(Request { grammar, alphabet, .. }: &Request<'_>) -> String {
    let erased = grammar.terminal_count() - alphabet.kept.len();
    let mut text = String::new();
    if erased > 0 {
        let kept: Vec<String> = alphabet.kept.iter().map(|&term| quote(grammar.terminal_name(term))).collect();
        text += &format!(
            "Projected onto {}, with {} erased: trees that differ only in those add up, often without end.\n",
            kept.join(", "),
            plural(erased, "terminal")
        );
    }
    if alphabet.length {
        let which = if erased > 0 { "terminal that is kept" } else { "terminal" };
        text += &format!(
            "Projected onto length: {ANY} is any {which}, so {ANY}ⁿ adds up the trees of all words of length n.\n"
        );
    }
    text
}

fn unfolding(Request { grammar, k, .. }: &Request<'_>) -> String {
    let variables = grammar.variables().filter(|&var| grammar.is_defined(var)).count();
    let bound = sufficient_dimension(variables, *k);
    match Facts::new(grammar).max_dimension(grammar.start()).and_then(Maximum::value) {
        Some(exact) => format!("The unfolding G^≤{exact} already gives this image: no tree has a greater dimension."),
        None => format!(
            "The unfolding G^≤{bound} already gives this image: n + log log k is enough, and there {} n = {}.",
            if variables == 1 { "is" } else { "are" },
            plural(variables, "variable")
        ),
    }
}

fn table<const COLUMNS: usize>(header: [&str; COLUMNS], mut rows: Vec<[String; COLUMNS]>) -> String {
    rows.insert(0, header.map(String::from));
    let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0).min(WIDEST_COLUMN);
    let widths: [usize; COLUMNS] = std::array::from_fn(width);
    let line = |row: &[String; COLUMNS]| {
        let padded =
            |(cell, width): (&String, usize)| format!("  {cell}{}", " ".repeat(width.saturating_sub(cell.width())));
        row.iter().zip(widths).map(padded).collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}
