//! Quick fixes for diagnostics.
//!
//! Those that swap a word or add a comment are plain edits. Those that change productions are made as refactors are.

mod conflicts;
#[cfg(test)]
mod tests;

use cfg_lsp_grammar::{Budget, Grammar, Symbol, Var};
use cfg_lsp_syntax::{Format, ImpliedParser, Notation, Role, Rule, Spelling};
use num_traits::ToPrimitive;
use serde_json::json;

use crate::action::{Action, Effect, Kind};
use crate::diagnostics::{Code, Diagnostic, Subject};
use crate::lines::Lines;
use crate::refactor::write::{Patch, Quotes};
use crate::refactor::{self, Refactor, Request};
use crate::{Analysis, display};

/// A long selection gets fixes for its first diagnostics alone, since each fix is tried before it is offered.
const MOST_DIAGNOSTICS: usize = 8;
/// With this many undefined words in lower case, the author probably quotes only some terminals.
const MANY_BARE_WORDS: usize = 3;

/// The fixes for the diagnostics at the cursor. Those that only silence one come last.
pub(crate) fn actions(analysis: &Analysis, diagnostics: &[&Diagnostic]) -> Vec<Action> {
    let (mut actions, budget) = (Vec::new(), &conflicts::budget());
    for (offer, is_minor) in [(Menu::mend as fn(&mut Menu<'_>), false), (Menu::silence, true)] {
        for diagnostic in diagnostics.iter().take(MOST_DIAGNOSTICS) {
            offer(&mut Menu { analysis, diagnostic, is_minor, budget, actions: &mut actions });
        }
    }
    actions
}

struct Menu<'a> {
    analysis: &'a Analysis,
    diagnostic: &'a Diagnostic,
    is_minor: bool,
    /// For trying the fixes of conflicts.
    budget: &'a Budget,
    actions: &'a mut Vec<Action>,
}

impl<'a> Menu<'a> {
    fn add(&mut self, title: String, is_preferred: bool, effect: impl FnOnce() -> Effect) {
        if self.actions.iter().all(|action| action.title != title) {
            let (fixes, is_minor) = (Some(self.diagnostic.clone()), self.is_minor);
            self.actions.push(Action { fixes, is_preferred, is_minor, ..Action::new(title, Kind::QuickFix, effect()) });
        }
    }

    fn edit(&mut self, title: String, is_preferred: bool, change: impl FnOnce(&mut Patch<'_>)) {
        let mut patch = Patch::new(&self.analysis.source);
        self.add(title, is_preferred, || {
            change(&mut patch);
            Effect::Edits(patch.finish())
        });
    }

    fn rewrite(&mut self, title: String, is_preferred: bool, refactor: Refactor) {
        let (analysis, request) = (self.analysis, Request::new(refactor, self.diagnostic.span));
        self.add(title, is_preferred, || request.effect(analysis));
    }

    fn name(&self, var: Var) -> &'a str {
        self.analysis.grammar().name(var)
    }

    fn mend(menu: &mut Menu<'_>) {
        if let Subject::Misspelt { meant, .. } = menu.diagnostic.subject {
            menu.respell(meant);
        }
        match (menu.diagnostic.code, menu.diagnostic.subject) {
            (_, Subject::Conflict { .. } | Subject::LeftRecursive(_)) => menu.for_parser(),
            _ if !menu.analysis.source.context.edits.rewrites_rules => {}
            (Code::Undefined, Subject::Misspelt { written, meant }) => menu.undefined(written, Some(meant)),
            (Code::Undefined, Subject::Variable(var)) => menu.undefined(var, None),
            (Code::Undefined, Subject::UndefinedWords) => {
                let title = "Read the words that have no rule as terminals".into();
                menu.edit(title, true, |patch| patch.set("undefined", "terminal"))
            }
            (Code::Unreachable, Subject::Variable(var)) => menu.unreachable(var),
            (Code::Unproductive, _) => menu.useless(),
            (Code::Duplicate, _) => menu.duplicate(),
            (Code::Expansive, Subject::Variable(var)) => {
                let list = refactor::list_form(menu.analysis, var);
                if let Some(Action { title, kind: Kind::QuickFix, is_preferred, effect, .. }) = list {
                    menu.add(title, is_preferred, || effect);
                }
            }
            (_, Subject::Assumptions) => menu.notation(),
            (_, Subject::Unnormalised(head)) => menu.unnormalised(head),
            _ => {}
        }
    }

    fn for_parser(&mut self) {
        let (analysis, subject) = (self.analysis, self.diagnostic.subject);
        let source = &analysis.source;
        if self.actions.iter().any(|action| action.fixes.as_ref().is_some_and(|fixed| fixed.subject == subject)) {
            return;
        }
        let fixes = match subject {
            _ if !source.context.edits.declares_precedence => Vec::new(),
            Subject::Conflict { parser, production } => {
                conflicts::for_conflict(analysis, parser, production, self.budget)
            }
            Subject::LeftRecursive(head) => conflicts::for_left_recursion(analysis, head, self.budget),
            _ => Vec::new(),
        };
        if fixes.is_empty() && matches!(subject, Subject::LeftRecursive(_)) && !source.context.edits.rewrites_rules {
            // The writer for a format that forbids left recursion removes it.
            let (verb, to) = match source.context.implied_parser {
                Some(ImpliedParser::TopDown) => ("convert", Format::of_file(source.file_name()).key()),
                _ => ("transform", "no-left-recursion"),
            };
            let title = "Write the grammar without left recursion as a new document";
            self.add(title.into(), false, || Effect::Command { verb, argument: json!({"to": to}) });
        }
        fixes.into_iter().for_each(|fix| self.add(fix.title, false, || Effect::Edits(fix.edits)));
    }

    fn respell(&mut self, meant: Var) {
        let (source, span, name) = (&self.analysis.source, self.diagnostic.span, self.name(meant));
        // A variable from another file has no head here to copy.
        let is_borrowed = source.context.borrowed.contains(&Symbol::Var(meant));
        let text = if is_borrowed { name.into() } else { source.text(source.definition(meant)) };
        self.edit(format!("Change to `{name}`"), true, |patch| patch.overwrite(span, text));
    }

    fn undefined(&mut self, var: Var, meant: Option<Var>) {
        let (source, grammar, name) = (&self.analysis.source, self.analysis.grammar(), self.name(var));
        let span = self.diagnostic.span;
        let is_bare = source.occurrence_at(span.start()).is_some_and(|each| each.spelling != Spelling::Bracketed);
        let can_quote = is_bare && var != grammar.start();
        let seems_terminal = |var: Var| !grammar.name(var).starts_with(char::is_uppercase);
        let prefers_quote = can_quote && seems_terminal(var) && !grammar.heads().take(1).all(seems_terminal);
        self.rewrite(format!("Create a rule for `{name}`"), meant.is_none() && !prefers_quote, Refactor::CreateRule);
        if !can_quote {
            return;
        }
        let (title, is_preferred) = (format!("Quote `{name}` to make it a terminal"), meant.is_none() && prefers_quote);
        if !source.style.quotes_terminals {
            self.edit(format!("Declare `{name}` as a terminal"), false, |patch| {
                patch.insert_above(source.rules[0].span.start(), &format!("%token {name}"))
            });
            // The first quote can change how the other words are read.
            return self.rewrite(title, is_preferred, Refactor::Quote);
        }
        self.edit(title, is_preferred, |patch| {
            let uses =
                source.occurrences.iter().filter(|each| each.symbol == Symbol::Var(var) && each.role == Role::Body);
            let text = Quotes::of(source).round(name);
            uses.for_each(|occurrence| patch.overwrite(occurrence.span, &text));
        });
        let bare_words = grammar.variables().filter(|&var| !grammar.is_defined(var) && seems_terminal(var)).count();
        if source.style.notation == Notation::Nltk && seems_terminal(var) && bare_words >= MANY_BARE_WORDS {
            let title = format!("Read all {} bare words as terminals", display::thousands(bare_words));
            self.edit(title, false, |patch| patch.pin(Notation::Textbook));
        }
    }

    fn unreachable(&mut self, var: Var) {
        let (grammar, name) = (self.analysis.grammar(), self.name(var));
        self.rewrite(format!("Make `{name}` the start"), false, Refactor::MakeStart);
        if grammar.uses_of(var).all(|user| grammar.owner(user.head) == var) && grammar.is_defined(var) {
            self.rewrite(format!("Remove the rules of `{name}`"), false, Refactor::RemoveRules);
        }
        self.useless();
    }

    fn useless(&mut self) {
        let Analysis { source, facts, .. } = self.analysis;
        let request = Request::new(Refactor::RemoveUseless, self.diagnostic.span);
        let spares_start = facts.is_productive(source.grammar.start()) || refactor::spares_start(source);
        if spares_start && !request.surely_changes_nothing(self.analysis) {
            self.rewrite("Remove all useless rules".into(), false, Refactor::RemoveUseless);
        }
    }

    fn duplicate(&mut self) {
        let source = &self.analysis.source;
        let weights = if source.grammar.is_weighted() { " and add up the weights" } else { "" };
        self.rewrite(format!("Remove the duplicate{weights}"), true, Refactor::Deduplicate);
        let mut duplicates = source.alternatives.iter().filter(|each| each.is_duplicate).map(|each| each.production);
        if duplicates.next().is_some_and(|first| duplicates.any(|other| other != first)) {
            self.rewrite(format!("Remove all duplicates{weights}"), false, Refactor::DeduplicateAll);
        }
    }

    fn notation(&mut self) {
        let source = &self.analysis.source;
        let guess = source.style.notation;
        self.edit(format!("Confirm the {} notation", guess.title()), true, |patch| patch.pin(guess));
        for other in source.assumptions.iter().filter_map(|assumption| assumption.instead).filter(|&n| n != guess) {
            self.edit(format!("Read the file in {} notation instead", other.title()), false, |patch| patch.pin(other));
        }
    }

    fn unnormalised(&mut self, head: Var) {
        let (grammar, name) = (self.analysis.grammar(), self.name(head));
        let (sum, missing) = written_weights(grammar, head);
        let has_remainder = sum < 1.0 - f64::EPSILON * 16.0 && missing < grammar.productions_of(head).len();
        if has_remainder {
            let rest = display::probability(1.0 - sum);
            let title = match missing {
                0 => format!("Give a new alternative of `{name}` the remaining {rest}"),
                1 => format!("Give the alternative of `{name}` that has no weight the remaining {rest}"),
                _ => format!("Share the remaining {rest} among the alternatives of `{name}` that have no weight"),
            };
            self.rewrite(title, missing > 0, Refactor::Remainder);
        }
        if sum > 0.0 || missing > 0 {
            let is_preferred = !has_remainder || missing == 0;
            self.rewrite(format!("Normalise the weights of `{name}`"), is_preferred, Refactor::Normalise);
        }
    }

    /// Syntax errors are left out: each hides an alternative from every analysis.
    fn silence(menu: &mut Menu<'_>) {
        let (source, span, code) = (&menu.analysis.source, menu.diagnostic.span, menu.diagnostic.code);
        if code == Code::Syntax {
            return;
        }
        let key = code.key();
        // A comment above a line speaks for the first rule on it.
        let first_on_line = |start: usize| source.rule_at(source.rope.line_to_byte(source.rope.byte_to_line(start)));
        let is_covered =
            |rule: &Rule| rule.span.touches(span.start()) && first_on_line(rule.span.start()) == Some(rule);
        if let Some(rule) = source.rule_at(span.start()).filter(|&rule| code != Code::Notation && is_covered(rule)) {
            let setting = format!("ignore={key}");
            menu.edit(format!("Silence `{key}` in this rule"), false, |patch| {
                patch.add_setting(rule.span.start(), &setting)
            });
        }
        menu.edit(format!("Silence `{key}` in this file"), false, |patch| patch.set(key, "off"));
    }
}

/// Roughly, the sum of the weights that are written; and the number of alternatives that have none.
fn written_weights(grammar: &Grammar, head: Var) -> (f64, usize) {
    let written = grammar.productions_of(head).filter_map(|production| production.weight);
    let missing = grammar.productions_of(head).len() - written.clone().count();
    (written.map(|weight| weight.to_f64().unwrap_or(f64::INFINITY)).sum(), missing)
}
