//! Turns classes of characters into rules, for the formats that have only tokens.

use cfg_lsp_grammar::words::{Atoms, Letters};
use cfg_lsp_grammar::{Budget, CharSet, Grammar, Stop, Term};

use super::terminals::{self, Replacement, Terminal, has_at_most, members};

/// As many as an alphabet has. A larger set outside ASCII stays one token, since its list would bury the grammar.
const MOST_LISTED: usize = 128;

/// The same words, with a rule for each class, and in a grammar of characters a token for each one of a literal.
///
/// The classes that are left are large, and share no character with each other or with a literal.
pub(crate) fn without_classes(grammar: &Grammar, budget: &Budget) -> Result<Grammar, Stop> {
    if !grammar.describes_characters() && grammar.terminals().all(|term| grammar.class(term).is_none()) {
        return Ok(grammar.clone());
    }
    let atoms = Atoms::singling_out('\0'..='\x7F', &[grammar], Letters::of(grammar), budget)?;
    let numbers = atoms.split(&grammar.filtered(|_| false), budget)?.terminals();
    let mut blocks: Vec<&CharSet> = numbers.filter_map(|atom| atoms.characters(atom)).collect();
    blocks.sort();
    let tokens = |block: &&CharSet| match has_at_most(block, MOST_LISTED) {
        true => members(block).collect(),
        false => vec![Terminal::Class((*block).clone())],
    };
    let replacement = |term: Term| match grammar.class(term) {
        Some(class) => {
            let is_inside = |block: &&&CharSet| block.ranges().take(1).all(|range| class.contains(*range.start()));
            let tokens: Vec<Terminal> = blocks.iter().filter(is_inside).flat_map(tokens).collect();
            Some(if tokens.len() == 1 { Replacement::Sequence(tokens) } else { Replacement::Choice(tokens) })
        }
        None => grammar.describes_characters().then(|| {
            Replacement::Sequence(grammar.terminal_name(term).chars().map(|c| Terminal::Literal(c.into())).collect())
        }),
    };
    terminals::replace(grammar, replacement, budget)
}
