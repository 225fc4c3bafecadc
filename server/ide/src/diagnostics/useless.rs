//! Variables that no tree of the start can use. Each fault is reported at its cause, and nowhere above it.

use cfg_lsp_grammar::{Components, Grammar, Var, derivable, reachable};
use cfg_lsp_syntax::Role;

use super::sink::Sink;
use super::{Code, Subject};
use crate::{Analysis, display};

pub(super) fn unproductive(analysis: &Analysis, sink: &mut Sink<'_>) {
    let (source, grammar) = (&analysis.source, analysis.grammar());
    if grammar.heads().all(|head| analysis.facts.is_productive(head)) {
        return;
    }
    // Undefined and damaged variables have their own diagnostics.
    let excused = grammar.variables().filter(|&var| !grammar.is_defined(var)).chain(source.damaged.iter().copied());
    let finishes = analysis.facts.productive_assuming(excused);
    if grammar.heads().all(|head| finishes[head.index()]) {
        return;
    }
    let stuck = grammar.filtered(|production| !finishes[production.head.index()]);
    let components = Components::of(&stuck);
    let finishes_alone = finishes_within_component(&stuck, &components, &finishes);
    let is_cause = |var: Var| !finishes[var.index()] && !finishes_alone[var.index()];
    // Of the variables that are stuck even so, those at the bottom are stuck on each other.
    let causes = Components::by_edges(&stuck, |production| {
        production.children().filter(move |&child| is_cause(child) && is_cause(production.head))
    });
    for head in grammar.heads().filter(|&head| is_cause(head) && causes.is_recursive(head)) {
        sink.report(Code::Unproductive, source.definition(head), |new| {
            let mut needed: Vec<Var> = Vec::new();
            for production in stuck.productions_of(head).take(100) {
                let blocker = production.children().find(|&child| is_cause(child) && components.together(child, head));
                needed.extend(blocker.filter(|blocker| !needed.contains(blocker)));
            }
            let name = grammar.name(head);
            let reason = match needed[..] {
                [only] if only == head => format!("each of its alternatives needs `{name}` again"),
                _ => format!(
                    "each of its alternatives needs {}, which can never finish either",
                    display::some_of(grammar, &needed)
                ),
            };
            new(format!("`{name}` derives no word: {reason}. Give it an alternative that ends the recursion"))
                .about(Subject::Variable(head))
        });
    }
}

/// The variables that would have a tree if every variable in another component had one.
fn finishes_within_component(stuck: &Grammar, components: &Components, finishes: &[bool]) -> Vec<bool> {
    let mut builder = cfg_lsp_grammar::Builder::with_symbols_of(stuck);
    for production in stuck.productions() {
        let inside = production
            .children()
            .filter(|&child| components.together(child, production.head) && !finishes[child.index()]);
        builder.add(production.head, &inside.map(cfg_lsp_grammar::Symbol::Var).collect::<Vec<_>>(), None);
    }
    derivable(&builder.finish(stuck.start()), [], |_| true)
}

pub(super) fn unreachable(analysis: &Analysis, sink: &mut Sink<'_>) {
    let (source, grammar) = (&analysis.source, analysis.grammar());
    let start = grammar.start();
    // A misspelt start is one fault, not one for every variable.
    if !grammar.is_defined(start) || grammar.heads().all(|head| analysis.facts.is_reachable(head)) {
        return;
    }
    let is_lost = |var: &Var| !analysis.facts.is_reachable(*var);
    let excused = reachable(grammar, source.mentioned.iter().copied().filter(is_lost));
    let lost: Vec<Var> = grammar.heads().filter(|head| is_lost(head) && !excused[head.index()]).collect();
    let (better_start, explained) = better_start(analysis, &lost).unzip();
    for &head in &lost {
        let is_explained = |head: Var| explained.as_ref().is_some_and(|explained| explained[head.index()]);
        if better_start == Some(head) || !is_explained(head) {
            sink.report(Code::Unreachable, source.definition(head), |new| {
                let name = grammar.name(head);
                let mut message = format!("`{name}` is never reached from the start, `{}`", grammar.name(start));
                if better_start == Some(head) {
                    let others = lost.iter().filter(|&&other| is_explained(other)).count() - 1;
                    let way =
                        if source.context.has_open_start { "the comment `cfg-lsp: start=…`" } else { "`%start`" };
                    message += &format!(
                        ", nor are {} below it; if it is the real start, say so with {way}",
                        display::plural(others, "variable")
                    );
                }
                new(message).about(Subject::Variable(head))
            });
        }
    }
}

/// In a grammar written bottom up, the first head is not the start that was meant. This finds the one that was, with
/// all that it reaches.
fn better_start(analysis: &Analysis, lost: &[Var]) -> Option<(Var, Vec<bool>)> {
    const FEWEST_LOST: usize = 5;
    let grammar = analysis.grammar();
    let is_chosen = || analysis.source.occurrences.iter().any(|occurrence| occurrence.role == Role::Start);
    if lost.len() < FEWEST_LOST || lost.len() * 2 <= grammar.heads().count() || is_chosen() {
        return None;
    }
    let is_top = |head: &&Var| grammar.uses_of(**head).all(|user| grammar.owner(user.head) == **head);
    let candidates = lost.iter().rev().filter(is_top).chain(lost.last()).take(FEWEST_LOST);
    let explains = |reached: &[bool]| lost.iter().filter(|head| reached[head.index()]).count();
    let best = candidates.map(|&head| (head, reachable(grammar, [head]))).max_by_key(|(_, reached)| explains(reached));
    best.filter(|(_, reached)| reached[grammar.start().index()] && explains(reached) >= FEWEST_LOST)
}
