//! The trees of an accepted word, for people.

use cfg_lsp_grammar::Grammar;
use cfg_lsp_grammar::words::{self, Likelihood, Magnitude, Parse};
use num_traits::ToPrimitive;

use crate::show::outline::outline;
use crate::show::trees::{self, Tree};
use crate::show::{display, word::Word};
use crate::trial;

pub(in crate::verbs) fn derivations(grammar: &Grammar, parse: &Parse) -> Vec<Tree> {
    parse.derivations.iter().map(|tree| Tree::new(grammar, tree)).collect()
}

/// The word's one or two trees, with their measures and the place where they part.
pub(in crate::verbs) fn drawings(grammar: &Grammar, parse: &Parse) -> String {
    all_of(grammar, parse, parse.derivations.iter().map(|tree| trees::text(grammar, tree)))
}

/// Like [`drawings`], but only the likeliest tree if there are weights, and an outline of a tree that is too large.
pub(super) fn of_word(grammar: &Grammar, word: &Word, parse: &Parse, likelihood: Option<&Likelihood>) -> String {
    let whole = |tree| trees::whole_text(grammar, tree, word);
    let (mut text, mut label) = (String::new(), if parse.parting.is_some() { "One tree" } else { "Its tree" });
    if let Some(likelihood) = likelihood {
        text = weights(grammar, likelihood, parse.parting.is_some());
        label = if parse.parting.is_some() && likelihood.best.is_some() { "The likeliest tree" } else { label };
    } else if let Some(drawn) = parse.derivations.iter().map(whole).collect::<Option<Vec<_>>>() {
        return all_of(grammar, parse, drawn);
    } else if let Some(how) = parting(grammar, parse) {
        let (place, excerpt) =
            (trial::place(word, parse.parting_position), trial::excerpt(word, parse.parting_position));
        text = format!("At {place}, two of them {how}\n{excerpt}");
    }
    let Some(tree) = parse.derivations.first() else { return text };
    let heading = heading(label, tree);
    match whole(tree) {
        Some(drawn) => format!("{text}\n{heading}:\n\n{drawn}"),
        None => format!("{text}\n{heading}. It is large, so this is its outline:\n\n{}", outline(grammar, tree, word)),
    }
}

fn all_of(grammar: &Grammar, parse: &Parse, drawn: impl IntoIterator<Item = String>) -> String {
    let (mut text, labels) = match parting(grammar, parse) {
        None => (String::new(), &["Its tree"][..]),
        Some(how) => (format!("The trees below {how}"), &["Tree 1", "Tree 2"][..]),
    };
    for ((label, tree), drawn) in labels.iter().zip(&parse.derivations).zip(drawn) {
        text += &format!("\n{}:\n\n{drawn}", heading(label, tree));
    }
    text
}

fn heading(label: &str, tree: &words::Tree) -> String {
    format!("{label} has dimension {} and least index {}", tree.dimension(), tree.least_index())
}

/// What two trees do where they part, as the end of a sentence about them.
fn parting(grammar: &Grammar, parse: &Parse) -> Option<String> {
    let [first, second] = parse.parting?;
    let show = |id| display::production(grammar, grammar.production(id));
    Some(match first == second {
        true => format!("divide the terminals differently under  {}\n", show(first)),
        false => format!("part where\n  tree 1 uses  {}\n  tree 2 uses  {}\n", show(first), show(second)),
    })
}

fn weights(grammar: &Grammar, likelihood: &Likelihood, has_several: bool) -> String {
    let noun = noun(grammar);
    let total = match likelihood.total {
        Some(total) => format!("Its {noun} is {}.", number(total)),
        None => "The sum of their weights is infinite, or converges too slowly to be given.".into(),
    };
    match likelihood.best {
        _ if !has_several => format!("{total}\n"),
        Some(best) => format!("{total} That of its likeliest tree is {}.\n", number(best)),
        None => format!("{total} Going round a cycle makes a tree ever heavier.\n"),
    }
}

/// `probability` if each variable's weights add up to 1, else `weight`.
pub(super) fn noun(grammar: &Grammar) -> &'static str {
    /// NLTK's own tolerance.
    const TOLERANCE: f64 = 0.01;
    let weight = |weight: Option<&cfg_lsp_grammar::Weight>| weight.map_or(1.0, |weight| weight.to_f64().unwrap_or(0.0));
    let sum = |head| grammar.productions_of(head).map(|production| weight(production.weight)).sum::<f64>();
    let mut defined = grammar.variables().filter(|&var| grammar.is_defined(var));
    if defined.all(|head| (sum(head) - 1.0).abs() <= TOLERANCE) { "probability" } else { "weight" }
}

/// Six significant digits, as NLTK prints.
pub(super) fn number(value: Magnitude) -> String {
    if value.is_zero() {
        return "0".into();
    }
    // The addition keeps 0.0999999… from becoming 10.00000e-2.
    let exponent = (value.log10() + 2e-7).floor();
    let trimmed = |digits: String| digits.trim_end_matches('0').trim_end_matches('.').to_string();
    match exponent as i64 {
        exponent @ -4..5 => trimmed(format!("{:.*}", (5 - exponent) as usize, value.to_f64())),
        _ => format!("{}e{exponent}", trimmed(format!("{:.5}", 10f64.powf(value.log10() - exponent)))),
    }
}
