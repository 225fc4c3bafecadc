//! Text that an editor shows among the rules: inlay hints, and the code lens.

use cfg_lsp_syntax::Span;

use crate::lines::Lines;
use crate::{Analysis, display};

/// The bounds of each head whose rule ends in `range`, with the offset to show them at: the end of that line, where
/// they move no text. In a run of one head's rules, only the first has them.
pub fn inlay_hints(analysis: &Analysis, range: Span) -> Vec<(usize, String)> {
    let (source, rules) = (&analysis.source, &analysis.source.rules);
    let first = rules.partition_point(|rule| source.line_end(rule.span.end()) < range.start());
    let visible = (first..rules.len()).take_while(|&at| rules[at].span.end() <= range.end());
    let hint = |at: usize| {
        let (rule, place) = (&rules[at], source.line_end(rules[at].span.end()));
        let (dimension, index) = analysis.bounds(rule.head)?;
        let neighbours = [at.wrapping_sub(1), at + 1].into_iter().filter_map(|other| rules.get(other));
        let shares_line = neighbours.map(|other| source.line_end(other.span.end())).any(|end| end == place);
        let mut label = match shares_line || !source.is_one_line(rule.span) {
            true => format!("{}: ", analysis.grammar().name(rule.head)),
            false => String::new(),
        };
        label += &format!("dim {}", dimension.describe("–"));
        label.extend(dimension.max.map(|_| format!(", index {}", index.describe("–"))));
        Some((place, label))
    };
    visible.filter(|&at| at == 0 || rules[at - 1].head != rules[at].head).filter_map(hint).collect()
}

/// One line about the whole grammar, and the place of the start's first rule.
pub fn code_lens(analysis: &Analysis) -> (Span, String) {
    let (grammar, facts) = (analysis.grammar(), &analysis.facts);
    let start = grammar.start();
    let productions = grammar.heads().map(|head| grammar.productions_of(head).len()).sum();
    let expansive = grammar.heads().filter(|&head| facts.is_expansive(head)).count();
    // A narrow window cuts the line's end, so what only this tool knows comes first.
    let bounds = facts.max_dimension(start).zip(facts.max_index(start));
    let mut parts = vec![match bounds.map(|(dimension, index)| dimension.value().zip(index.value())) {
        Some(Some((dimension, index))) => format!("dimension ≤ {dimension}, index ≤ {index}"),
        Some(None) => "unbounded dimension".into(),
        None => "no words".into(),
    }];
    parts.extend((expansive > 0).then(|| format!("{} expansive", display::thousands(expansive))));
    parts.extend([
        display::plural(grammar.heads().count(), "variable"),
        display::plural(productions, "production"),
        display::plural(grammar.terminal_count(), "terminal"),
    ]);
    (analysis.source.definition(start), parts.join(" · "))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture;

    #[test]
    fn hints_mark_the_first_of_a_run_of_rules() {
        let analysis = fixture::analysis("S -> S S\nS -> A\nA -> B B | 'a'\nB -> 'b'\nC -> C");
        let hints = inlay_hints(&analysis, Span::new(0, 100));
        assert_eq!(hints, [(8, "dim 0–∞".into()), (30, "dim 0–1, index 1–2".into()), (39, "dim 0, index 1".into())]);
        assert_eq!(inlay_hints(&analysis, Span::new(9, 31)).len(), 1);
    }

    #[test]
    fn a_hint_follows_the_comment_and_names_a_head_that_is_not_plain_to_see() {
        let text = "S : A\r\n  | B ; # top\r\nA : 'a' ; B : 'b' ;";
        let hints = inlay_hints(&fixture::analysis(text), Span::new(0, text.len()));
        let ends = [(text.find("\r\nA").unwrap(), "S"), (text.len(), "A"), (text.len(), "B")];
        assert_eq!(hints, ends.map(|(end, head)| (end, format!("{head}: dim 0, index 1"))));
    }

    #[test]
    fn the_lens_stands_on_the_start() {
        let analysis = fixture::analysis("A -> 'a'\n%start S\nS -> A A*");
        assert_eq!(
            code_lens(&analysis),
            (Span::new(18, 19), "dimension ≤ 1, index ≤ 2 · 2 variables · 2 productions · 1 terminal".into())
        );
    }
}
