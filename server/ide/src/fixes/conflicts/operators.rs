//! How tightly operators bind in most languages. A fix that rests on this says so in its title.

use cfg_lsp_grammar::transform::levels::{Binding, Fixity};
use cfg_lsp_grammar::{Associativity, Production, Term, Var};
use cfg_lsp_syntax::Source;

/// From the loosest: a name for the level, whether it associates to the right, and its signs and names of tokens.
const LEVELS: [(&str, bool, &str); 15] = [
    ("sequence", false, "; , semicolon semi comma"),
    ("assignment", true, "= := += -= *= /= <- assign"),
    ("conditional", true, "? : question colon"),
    ("equivalence", true, "<-> <=> ↔ ⇔ iff"),
    ("implication", true, "-> => → ⇒ implies arrow"),
    ("or", false, "|| ∨ or oror"),
    ("and", false, "&& ∧ and andand"),
    ("union", false, "| ∪ pipe bar xor"),
    ("intersection", false, "& ∩ amp"),
    ("equality", false, "== != <> ≠ eq ne neq equal equals"),
    ("comparison", false, "< > <= >= ≤ ≥ lt gt le ge leq geq less greater"),
    ("shift", false, "<< >> shl shr lshift rshift"),
    ("sum", false, "+ - − plus minus add sub"),
    ("term", false, "* / % × ÷ · times star mul mult div divide slash mod"),
    ("power", true, "^ ** ↑ pow power caret"),
];

/// Below every operator: what is reduced only when nothing more can be read.
pub(super) const LOWEST: usize = 0;
const FIRST_KNOWN: usize = 2;
/// Where prefix operators bind. Those that are not known bind more loosely, in the order of their rules.
pub(super) const PREFIX: usize = usize::MAX - 1;
pub(super) const POSTFIX: usize = usize::MAX;

/// By its sign, or by a name such as `PLUS`, `T_PLUS` or `tPLUS`.
pub(super) fn usual(source: &Source, term: Term) -> Option<Binding> {
    let name = source.grammar.terminal_name(term);
    let word = name.rsplit('_').next().unwrap_or(name);
    let word = word.strip_prefix('t').filter(|rest| rest.starts_with(char::is_uppercase)).unwrap_or(word);
    let is_it = |known: &str| known.eq_ignore_ascii_case(word) || source.aliases(term).any(|alias| alias == known);
    let position = LEVELS.iter().position(|(.., spellings)| spellings.split(' ').any(is_it))?;
    let (name, is_right_associative, _) = LEVELS[position];
    Some(Binding { rank: FIRST_KNOWN + position, is_right_associative, name })
}

/// That of its first terminal, or else a level of its own.
pub(super) fn of_infix(source: &Source, production: Production<'_>) -> Binding {
    let rank = FIRST_KNOWN + LEVELS.len() + production.id.index();
    let known = production.terminals().next().and_then(|term| usual(source, term));
    known.unwrap_or(Binding { rank, is_right_associative: false, name: "level" })
}

/// What the file declares, if it does so for each infix operator of the rule, and else what is usual.
pub(super) fn bindings(source: &Source, head: Var) -> impl Fn(Production<'_>) -> Binding {
    let mut infixes = source.grammar.productions_of(head).filter(|&each| Fixity::of(each) == Some(Fixity::Infix));
    let are_declared = infixes.all(|production| source.precedence.of_production(production).is_some());
    move |production| match source.precedence.of_production(production).filter(|_| are_declared) {
        None => of_infix(source, production),
        Some(level) => Binding {
            rank: level.rank as usize,
            is_right_associative: level.associativity == Associativity::Right,
            ..of_infix(source, production)
        },
    }
}
