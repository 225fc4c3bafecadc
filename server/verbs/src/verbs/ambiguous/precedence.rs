//! Whether a file's precedence declarations leave each word one tree.

use cfg_lsp_grammar::parsers::{Parser, Table};
use cfg_lsp_grammar::{Grammar, Stop, Symbol};
use serde::Serialize;

use crate::asking::Input;
use crate::show::display::plural;
use crate::verbs::conflicts::target::repeats;

/// Enough for the LALR(1) table of the largest grammars in use. The search for a word must still get its turn.
const EFFORT: u64 = 20_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Resolution {
    /// Whether the parser has no conflict left, and so gives each word at most one tree.
    pub resolved: bool,
    pub conflicts: usize,
    /// `lalr1`, or `lr1` where only that is left without conflicts.
    pub parser: &'static str,
}

impl Resolution {
    pub(super) fn sentence(self, is_ambiguous: bool) -> String {
        let parser = Parser::from_key(self.parser).map_or(String::new(), |parser| parser.to_string());
        let what = if is_ambiguous { "the ambiguity" } else { "any ambiguity" };
        match self.resolved {
            true => format!(
                "The precedence declarations resolve {what}: with them the {parser} parser has no conflict, and gives each word at most one tree.\n"
            ),
            false => format!(
                "The precedence declarations may not resolve {what}: they leave {} of the {parser} parser, which `conflicts` explains.\n",
                plural(self.conflicts, "conflict")
            ),
        }
    }
}

/// `None` if there are no declarations, or no parser's table speaks of the words of `plain`, the grammar over atoms.
pub(super) fn resolution(input: Input<'_>, plain: &Grammar) -> Result<Option<Resolution>, Stop> {
    let Some(source) = input.source else { return Ok(None) };
    if source.precedence.is_empty() || terminals_overlap(input.grammar, plain) {
        return Ok(None);
    }
    let table = |parser| {
        Table::for_conflicts(input.grammar, &source.precedence, &repeats(source), parser, &input.budget.slice(EFFORT))
    };
    let counts = |parser| match table(parser).map(|table| table.counts()) {
        Err(Stop::Steps | Stop::Size) => Ok(None),
        outcome => outcome.map(Some),
    };
    let Some(merged) = counts(Parser::Lalr1)? else { return Ok(None) };
    let by = |parser: Parser, conflicts| Some(Resolution { resolved: conflicts == 0, conflicts, parser: parser.key() });
    // Merging states makes only conflicts between reductions.
    if merged.shift_reduce == 0 && merged.total() > 0 && counts(Parser::Lr1)?.is_some_and(|counts| counts.total() == 0)
    {
        return Ok(by(Parser::Lr1, 0));
    }
    Ok(by(Parser::Lalr1, merged.total()))
}

/// Whether two terminals, which a parser takes for different tokens, can match the same character.
fn terminals_overlap(grammar: &Grammar, plain: &Grammar) -> bool {
    let mut is_matched = vec![false; plain.terminal_count()];
    let (own, of_classes): (Vec<_>, Vec<_>) =
        plain.productions().partition(|each| each.head.index() < grammar.variable_count());
    own.iter().flat_map(|each| each.terminals()).for_each(|atom| is_matched[atom.index()] = true);
    let mut atoms = of_classes.iter().flat_map(|each| each.body).copied().filter_map(Symbol::as_term);
    atoms.any(|atom| std::mem::replace(&mut is_matched[atom.index()], true))
}
