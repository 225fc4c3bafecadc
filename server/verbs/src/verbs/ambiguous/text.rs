//! The answer for people.

use cfg_lsp_grammar::words::Parse;
use cfg_lsp_grammar::{Grammar, Stop, Symbol, Term};

use crate::asking::spelling;
use crate::show::display::{self, plural, thousands};
use crate::verbs::parse::drawings;

pub(super) fn none_up_to(start: &str, length: usize) -> String {
    format!("Words of {start} with two trees: none up to length {}.", thousands(length))
}

pub(super) fn stopped_early(stop: Stop) -> String {
    match stop {
        Stop::Size => "The search stopped early because it reached its limit on length.\n".into(),
        _ => format!("The search stopped early because {stop}.\n"),
    }
}

pub(super) fn unknown(start: &str, length: usize, words_tried: usize, stop: Stop) -> String {
    let tried = match words_tried {
        0 => String::new(),
        _ => format!(" None among {} made to try out its rules.", plural(words_tried, "word")),
    };
    format!(
        "It is unknown whether {start} is ambiguous: no proof and no word was found before {stop}.\n{}{tried}\n",
        none_up_to(start, length)
    )
}

/// `word` is over the terminals of `plain`, and no word of fewer than `below` of them has two trees.
pub(super) fn found(
    grammar: &Grammar,
    plain: &Grammar,
    word: &[Term],
    below: usize,
    parse: &Parse,
) -> (String, String) {
    let length = plural(word.len(), if grammar.describes_characters() { "character" } else { "terminal" });
    let which = match below.checked_sub(1) {
        _ if below >= word.len() => format!("A shortest word with two trees has {length}"),
        Some(searched) => {
            format!("No word up to length {} has two trees, but this one of {length} has", thousands(searched))
        }
        None => format!("This word of {length} has two trees"),
    };
    let head = format!("{} is ambiguous. {which}:\n\n{}\n\n", grammar.name(grammar.start()), set_off(plain, word));
    (head, format!("It has {}. {}", spelling::trees(&parse.trees), drawings(grammar, parse)))
}

/// A word on a line of its own, and again by the names of its tokens if they say more.
pub(crate) fn set_off(grammar: &Grammar, word: &[Term]) -> String {
    let renamed = in_token_names(grammar, word).filter(|_| !grammar.describes_characters());
    let again = renamed.map_or(String::new(), |names| format!("\n\nThat is:\n\n  {names}"));
    format!("  {}{again}", display::word(grammar, word))
}

/// The word with `IF` for `M`, where a grammar uses a terminal only to define a token: `IF -> 'M'`.
fn in_token_names(grammar: &Grammar, word: &[Term]) -> Option<String> {
    let mut names = vec![None; grammar.terminal_count()];
    for production in grammar.productions() {
        let name = grammar.name(production.head);
        let is_token = matches!(production.body, [Symbol::Term(_)])
            && grammar.productions_of(production.head).len() == 1
            && grammar.helper(production.head).is_none()
            && !name.contains(char::is_lowercase);
        for term in production.terminals() {
            let is_only_use = names[term.index()].is_none();
            names[term.index()] = Some(if is_token && is_only_use { name } else { grammar.terminal_name(term) });
        }
    }
    let renamed: Vec<&str> = word.iter().filter_map(|term| names[term.index()]).collect();
    (renamed != spelling::names(grammar, word)).then(|| renamed.join(" "))
}
