use cfg_lsp_syntax::Source;

/// Every span lies in the text, and the lists are in its order.
pub(crate) fn check(source: &Source, text: &str) {
    let grammar = &source.grammar;
    let spans = (source.occurrences.iter().map(|occurrence| occurrence.span))
        .chain(source.rules.iter().flat_map(|rule| [rule.span, rule.arrow]))
        .chain(source.alternatives.iter().map(|alternative| alternative.span))
        .chain(source.problems.iter().map(|problem| problem.span))
        .chain(source.assumptions.iter().map(|assumption| assumption.span))
        .chain(source.context.notes.iter().map(|note| note.span))
        .chain(source.pragmas.iter().map(|pragma| pragma.span))
        .chain(grammar.variables().map(|var| source.definition(var)))
        .chain(grammar.productions().map(|production| source.production_span(production.id)));
    spans.for_each(|span| assert!(text.get(span.range()).is_some(), "{span:?}"));
    assert!(source.occurrences.is_sorted_by(|first, second| first.span.end() <= second.span.start()));
    assert!(source.rules.is_sorted_by(|first, second| first.span.end() <= second.span.start()));
    for rule in &source.rules {
        assert!(
            source.alternatives[rule.alternatives.clone()]
                .iter()
                .all(|alternative| rule.span.contains(alternative.span))
        );
    }
}
