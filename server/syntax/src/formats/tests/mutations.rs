//! Whatever is typed into a sample, the reader neither panics nor draws a map that does not fit the text.

use super::{antlr, bison, characters, ebnf, lark};
use crate::{Reading, Source};

const SAMPLES: [(&str, &str); 9] = [
    ("g.y", bison::SAMPLE),
    ("g.lark", lark::SAMPLE),
    ("g.g4", antlr::SAMPLE),
    ("g.gbnf", characters::GBNF),
    ("g.abnf", characters::ABNF),
    ("g.ebnf", ebnf::ISO),
    ("g.ebnf", ebnf::W3C),
    ("g.ebnf", "s = '0' | ... | '9' | 'a' - 'f' | t{2,3} [\\dé] ;\nt = #'x+' [ NAME ] | ε | `\\` | empty ;\n"),
    ("g.abnf", "<a> = 1*<b> <c d>\n  =/ \"x\"\nb = <DIGIT>\n"),
];

#[test]
fn a_mutated_sample_has_a_sound_map() {
    let signs: Vec<char> = "'\"\\{}[]()<>|/*+?-~.,;:=%#@!^$ \n\r09aZé😀".chars().collect();
    for (seed, (name, sample)) in (0..1_800).zip(SAMPLES.iter().cycle()) {
        let (mut random, mut text) = (fastrand::Rng::with_seed(seed), sample.to_string());
        for _ in 0..random.usize(1..6) {
            let mut place = || text.floor_char_boundary(random.usize(..=text.len()));
            let (at, from) = (place(), place());
            let [end, to] = [at, from].map(|start| text.floor_char_boundary(start + random.usize(..12)));
            let inserted =
                if random.bool() { text[from..to].into() } else { signs[random.usize(..signs.len())].to_string() };
            text.replace_range(at..if random.bool() { at } else { end }, &inserted);
        }
        if let Some(source) = Reading::importing(name, &text, &|_| Some(text.clone())).into_source() {
            assert!(is_sound(&source, &text), "{name}, seed {seed}:\n{text}");
        }
    }
}

fn is_sound(source: &Source, text: &str) -> bool {
    let grammar = &source.grammar;
    let mut spans = (source.occurrences.iter().map(|occurrence| occurrence.span))
        .chain(source.rules.iter().flat_map(|rule| [rule.span, rule.arrow]))
        .chain(source.problems.iter().map(|problem| problem.span))
        .chain(source.context.notes.iter().map(|note| note.span))
        .chain(grammar.variables().map(|var| source.definition(var)))
        .chain(grammar.productions().map(|production| source.production_span(production.id)));
    let is_in_code = |at: usize| source.context.code.iter().any(|code| code.range().contains(&at));
    spans.all(|span| text.get(span.range()).is_some())
        && source.occurrences.is_sorted_by(|first, second| first.span.end() <= second.span.start())
        && source.occurrences.iter().all(|occurrence| !is_in_code(occurrence.span.start()))
        && source.rules.is_sorted_by(|first, second| first.span.end() <= second.span.start())
        && source.rules.iter().all(|rule| {
            let alternatives = &source.alternatives[rule.alternatives.clone()];
            !alternatives.is_empty() && alternatives.iter().all(|alternative| rule.span.contains(alternative.span))
        })
}
