//! The paragraph on which parsers take the grammar.

use cfg_lsp_grammar::parsers::{Parser, Table, is_in_class};
use cfg_lsp_grammar::{Budget, Stop};
use cfg_lsp_syntax::Source;
use cfg_lsp_verbs::conflicts::target;
use cfg_lsp_verbs::show::conflicts::listed;

use super::Hover;
use crate::Analysis;

/// For all five parsers: about 20 ms, and enough for the grammar of PHP.
const STEPS: u64 = 1_500_000;
/// LALR(1) says most, and what it costs the others cost too.
const ORDER: [Parser; 5] = [Parser::Lalr1, Parser::Ll1, Parser::Slr1, Parser::Lr0, Parser::Lr1];

/// The parsers that could be decided, each with whether it is free of conflicts.
fn of(analysis: &Analysis) -> &[(Parser, bool)] {
    analysis.classes.get_or_init(|| {
        let (source, budget) = (&analysis.source, Budget::default().slice(STEPS));
        // Terminals that match the same text would hide conflicts, and so would rules that are still to be written.
        let grammar = &source.grammar;
        let is_unwritten = |var| !grammar.is_defined(var) && analysis.facts.is_reachable(var);
        let can_tell = !target::has_characters(grammar) && !grammar.variables().any(is_unwritten);
        let parsers = ORDER.into_iter().filter(|_| can_tell);
        parsers.map_while(|parser| Some((parser, is_free_of_conflicts(source, parser, &budget).ok()?))).collect()
    })
}

fn is_free_of_conflicts(source: &Source, parser: Parser, budget: &Budget) -> Result<bool, Stop> {
    let repeats = target::repeats(source);
    if source.precedence.is_empty() && repeats.is_empty() {
        return is_in_class(&source.grammar, parser, budget);
    }
    Ok(Table::for_conflicts(&source.grammar, &source.precedence, &repeats, parser, budget)?.counts().total() == 0)
}

impl Hover<'_> {
    pub(super) fn classes(&self) -> Vec<String> {
        let classes = if self.var == self.analysis.grammar().start() { of(self.analysis) } else { &[] };
        let those = |is_free: Option<bool>| {
            let verdict = |parser: Parser| classes.iter().find(|known| known.0 == parser).map(|known| known.1);
            let names: Vec<String> =
                Parser::ALL.iter().filter(|&&parser| verdict(parser) == is_free).map(Parser::to_string).collect();
            (!names.is_empty()).then(|| listed(names.into_iter(), Parser::ALL.len()))
        };
        let given = if self.analysis.source.precedence.is_empty() { "" } else { ", given its precedence" };
        let parts = [
            those(Some(true)).map(|names| format!("no conflict in {names}{given}")),
            those(Some(false)).map(|names| format!("conflicts in {names}")),
            those(None).map(|names| format!("too large to try {names} here")),
        ];
        let line =
            format!("{} {}", self.markup.bold("Parsers"), parts.into_iter().flatten().collect::<Vec<_>>().join(" · "));
        if classes.is_empty() { Vec::new() } else { vec![line] }
    }
}

#[cfg(test)]
mod tests {
    use crate::fixture;
    use crate::hover::{Markup, hover};

    fn line(marked: &str) -> Option<String> {
        let (analysis, offset) = fixture::cursor(marked);
        hover(&analysis, offset, Markup::Plain)?
            .1
            .lines()
            .find_map(|line| line.strip_prefix("Parsers "))
            .map(Into::into)
    }

    #[test]
    fn the_start_alone_names_its_classes() {
        let sums = "no conflict in SLR(1), LALR(1) and LR(1) · conflicts in LL(1) and LR(0)";
        assert_eq!(line("$0E -> E '+' T | T\nT -> T '*' 'n' | 'n'\n").as_deref(), Some(sums));
        assert_eq!(line("E -> E '+' T | T\n$0T -> T '*' 'n' | 'n'\n"), None);
        let declared = "no conflict in LR(0), SLR(1), LALR(1) and LR(1), given its precedence · conflicts in LL(1)";
        assert_eq!(line("%left '+'\n$0E -> E '+' E | 'n'\n").as_deref(), Some(declared));
    }

    #[test]
    fn classes_that_overlap_and_missing_rules_get_no_verdict() {
        assert_eq!(line("$0S -> 'a' | Missing\n"), None);
        assert_eq!(line("$0S -> [a-z] | [a-f]\n"), None);
    }
}
