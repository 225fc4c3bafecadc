//! The declarations of precedence that suit some conflicts.
//!
//! They are proposed only where they choose among the trees of a word. Elsewhere they would make the parser lose words.

use std::collections::BTreeSet;

use cfg_lsp_grammar::parsers::{Conflict, Explainer, Kind, Table};
use cfg_lsp_grammar::transform::levels::Fixity;
use cfg_lsp_grammar::transform::names::spelt_out;
use cfg_lsp_grammar::{Budget, FreshNames, Production, Stop, Term};
use cfg_lsp_syntax::Source;

use super::declare::{Declarations, spelling};
use super::operators::{self, LOWEST, POSTFIX, PREFIX};
use super::shapes::{Operands, is_at_optional_end};

/// For showing that a conflict is an ambiguity: about 30 ms.
const SEARCH_STEPS: u64 = 1_000_000;
/// With more operators a title counts them, so that it fits a menu.
const MOST_OPERATORS_NAMED: usize = 4;

/// A title for each proposal.
pub(super) type Proposals = Vec<(String, Declarations)>;

/// For conflicts between the end of one operator's operand and the start of the next operator.
pub(super) fn for_operators(source: &Source, conflicts: &[&Conflict]) -> Proposals {
    let grammar = &source.grammar;
    let (mut operands, mut competing) = (Operands::new(grammar), BTreeSet::new());
    for conflict in conflicts {
        let reduced = grammar.production(conflict.productions[0]);
        let shifted: Option<Vec<_>> = conflict.shifts.iter().map(|item| operands.rival(conflict, item)).collect();
        if let Some(shifted) = shifted.filter(|shifted| !shifted.is_empty() && is_declarable(source, reduced)) {
            competing.extend(shifted.into_iter().chain([reduced.id]));
        }
    }
    let productions = competing.into_iter().map(|id| grammar.production(id));
    let mut productions: Vec<_> = productions.filter_map(|each| Some((operands.fixity(each)?, each))).collect();
    // A sign that is both infix and prefix gets the level of the first, and `%prec` for the second.
    productions.sort_by_key(|&(fixity, _)| fixity == Fixity::Prefix);
    let is_only_infix = productions.iter().all(|&(fixity, _)| fixity == Fixity::Infix);
    let mut proposal = Proposal { source, declarations: Declarations::default(), terminals: Vec::new() };
    productions.iter().for_each(|&(fixity, production)| proposal.operator(fixity, production));
    let Proposal { declarations, terminals, .. } = proposal;
    let names: Vec<String> = terminals.iter().map(|&term| shown(source, term)).collect();
    let kind = if terminals.iter().all(|&term| operators::usual(source, term).is_some()) { "the usual" } else { "a" };
    let title = match &names[..] {
        _ if declarations.lines.is_empty() => return Vec::new(),
        [only] if declarations.lines.len() == 1 && is_only_infix => {
            return either_way(only, &declarations);
        }
        [] => "Declare a precedence for the prefix operators".into(),
        [only] => format!("Declare {kind} precedence for {only}"),
        [others @ .., last] if names.len() <= MOST_OPERATORS_NAMED => {
            format!("Declare {kind} precedence for {} and {last}", others.join(", "))
        }
        _ => format!("Declare {kind} precedence for {} operators", names.len()),
    };
    vec![(title, declarations)]
}

/// By its alias if it has one, since rules mostly use that.
fn shown(source: &Source, term: Term) -> String {
    let name = source.grammar.terminal_name(term);
    let is_written = |alias: &&str| spelling(source, term) == format!("\"{alias}\"");
    format!("`{}`", source.aliases(term).find(is_written).unwrap_or(name))
}

/// An EBNF construct has no place for a `%prec`, and an alternative none for a second.
fn is_declarable(source: &Source, production: Production<'_>) -> bool {
    source.grammar.helper(production.head).is_none() && source.precedence.productions.get(&production.id) != Some(&None)
}

/// The usual way first.
fn either_way(operator: &str, usual: &Declarations) -> Proposals {
    let mut other = usual.clone();
    other
        .lines
        .values_mut()
        .for_each(|(directive, _)| *directive = if *directive == "%left" { "%right" } else { "%left" });
    let titled = |declarations: Declarations| {
        let side = declarations.lines.values().map(|(directive, _)| &directive[1..]).collect::<String>();
        (format!("Declare {operator} {side}-associative"), declarations)
    };
    vec![titled(usual.clone()), titled(other)]
}

struct Proposal<'a> {
    source: &'a Source,
    declarations: Declarations,
    /// Those that get a level.
    terminals: Vec<Term>,
}

impl Proposal<'_> {
    fn declare(&mut self, term: Term, rank: usize, directive: &'static str) {
        if self.source.precedence.of_terminal(term).is_none() && !self.terminals.contains(&term) {
            self.terminals.push(term);
            self.declarations.add(rank, directive, spelling(self.source, term));
        }
    }

    /// Gives a production the level of a token that is made up for it.
    fn mark(&mut self, production: Production<'_>, rank: usize, stem: &str) {
        let name = unused_name(self.source, stem);
        self.declarations.add(rank, "%precedence", name.clone());
        self.declarations.precs.insert(production.id, name);
    }

    fn operator(&mut self, fixity: Fixity, production: Production<'_>) {
        let (source, first) = (self.source, production.terminals().next());
        let has_level = source.precedence.of_production(production).is_some();
        match fixity {
            Fixity::Infix => {
                let binding = operators::of_infix(source, production);
                let directive = if binding.is_right_associative { "%right" } else { "%left" };
                // Its first terminal is what is shifted, and its last gives the production its level.
                let last = production.terminals().next_back().filter(|_| !has_level);
                first.into_iter().chain(last).for_each(|term| self.declare(term, binding.rank, directive));
            }
            Fixity::Postfix => first.into_iter().for_each(|term| self.declare(term, POSTFIX, "%precedence")),
            _ if has_level => {}
            // What follows `let x = 1 in` or `else` reaches as far as it can, unlike what follows a sign or a cast.
            _ if production.body.len() > 2 && first.is_some_and(|term| source.grammar.terminal_name(term) != "(") => {
                self.mark(production, LOWEST, "LOWEST")
            }
            _ => self.mark(production, PREFIX, "UNARY"),
        }
    }
}

/// For an optional end, such as an `else`, that could belong to an inner or an outer use of its rule.
pub(super) fn for_dangling_end(
    source: &Source,
    table: &Table,
    conflicts: &[&Conflict],
    budget: &Budget,
) -> Result<Proposals, Stop> {
    let grammar = &source.grammar;
    let dangles = |conflict: &&&Conflict| {
        is_at_optional_end(grammar, conflict) && is_declarable(source, grammar.production(conflict.productions[0]))
    };
    let Some((conflict, end)) =
        conflicts.iter().filter(dangles).find_map(|conflict| Some((conflict, conflict.terminal?)))
    else {
        return Ok(Vec::new());
    };
    if !matches!(Explainer::new(table, budget)?.explain(conflict, SEARCH_STEPS, budget)?.kind, Kind::Ambiguity(_)) {
        return Ok(Vec::new());
    }
    let (reduced, name) = (grammar.production(conflict.productions[0]), grammar.terminal_name(end));
    let mut proposal = Proposal { source, declarations: Declarations::default(), terminals: Vec::new() };
    if !source.precedence.productions.contains_key(&reduced.id) {
        let stem = spelt_out(name).to_uppercase();
        proposal.mark(reduced, LOWEST, &format!("NO_{}", if stem.is_ascii() { stem.as_str() } else { "END" }));
    }
    proposal.declare(end, LOWEST + 1, "%precedence");
    Ok(vec![(format!("Declare that {} belongs to the innermost rule", shown(source, end)), proposal.declarations)])
}

/// Tokens that no rule uses are not in the grammar, so the words of the directives count as taken too.
fn unused_name(source: &Source, stem: &str) -> String {
    let grammar = &source.grammar;
    let directives: Vec<_> = source.directives.iter().map(|span| span.text(&source.rope)).collect();
    let words = directives.iter().flat_map(|text| text.split(|c: char| !c.is_alphanumeric() && c != '_'));
    let variables = grammar.variables().map(|var| grammar.name(var));
    let symbols = variables.chain(grammar.terminals().map(|term| grammar.terminal_name(term)));
    words.chain(symbols).filter(|name| name.starts_with(stem)).collect::<FreshNames>().numbered(stem)
}
