//! Text that an editor shows among the rules: inlay hints, and the code lens.

use cfg_lsp_syntax::Span;

use crate::{Analysis, display};

/// The bounds of each head in `range`, with the offset to show them at. In a run of one head's rules, only the first has them.
pub fn inlay_hints(analysis: &Analysis, range: Span) -> Vec<(usize, String)> {
    let rules = &analysis.source.rules;
    let first = rules.partition_point(|rule| rule.head_span.end() < range.start());
    let visible = (first..rules.len()).take_while(|&at| rules[at].head_span.end() <= range.end());
    let hint = |at: usize| {
        let (dimension, index) = analysis.bounds(rules[at].head)?;
        let label = match dimension.max {
            Some(_) => format!("dim {}, index {}", dimension.describe("–"), index.describe("–")),
            None => format!("dim {}", dimension.describe("–")),
        };
        Some((rules[at].head_span.end(), label))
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
        assert_eq!(hints, [(1, "dim 0–∞".into()), (17, "dim 0–1, index 1–2".into()), (32, "dim 0, index 1".into())]);
        assert_eq!(inlay_hints(&analysis, Span::new(9, 20)).len(), 1);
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
