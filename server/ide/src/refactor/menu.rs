//! The refactors that would change something at a place, each with its promise. Nothing here takes long.

use cfg_lsp_grammar::transform::left_recursion::Cycles;
use cfg_lsp_grammar::transform::{chomsky, empty, inline, left_factor, list, unit};
use cfg_lsp_grammar::{Budget, Var};
use cfg_lsp_syntax::{Rule, Span};

use super::write::{Change, context};
use super::{Refactor, Request, extract, nltk, regroup};
use crate::Analysis;
use crate::action::{Action, Kind};

/// A millisecond or two for finding out whether inlining makes alternatives coincide. Past them,
/// only the language is promised.
const TRIAL_STEPS: u64 = 10_000;

fn promising(title: &str, keeps_counts: bool) -> String {
    format!("{title} (keeps {})", if keeps_counts { "tree counts" } else { "only the language" })
}

pub(crate) fn actions(analysis: &Analysis, selection: Span) -> Vec<Action> {
    if !analysis.source.context.edits.rewrites_rules {
        return Vec::new();
    }
    let mut menu = Menu { analysis, selection, actions: Vec::new() };
    let rule = analysis.source.rule_at(selection.start());
    menu.at_cursor();
    rule.into_iter().for_each(|rule| menu.for_head(rule.head));
    menu.left_recursion(rule.map(|rule| rule.head));
    menu.for_file(rule);
    menu.actions
}

/// The list form of an expansive variable, if it has one. It is a fix only if it is no longer expansive.
pub(crate) fn list_form(analysis: &Analysis, head: Var) -> Option<Action> {
    let grammar = analysis.grammar();
    (analysis.source.context.edits.rewrites_rules && list::applies(grammar, head)).then(|| {
        let cures = list::cures(grammar, &analysis.facts, head);
        let title =
            format!("Rewrite `{}` as a list{}", grammar.name(head), if cures { "" } else { ", still expansive" });
        let effect = Request::new(Refactor::List, analysis.source.definition(head)).effect(analysis);
        Action {
            is_preferred: cures && !grammar.is_weighted(),
            ..Action::new(promising(&title, false), if cures { Kind::QuickFix } else { Kind::Rewrite }, effect)
        }
    })
}

struct Menu<'a> {
    analysis: &'a Analysis,
    selection: Span,
    actions: Vec<Action>,
}

impl Menu<'_> {
    fn local(&mut self, refactor: Refactor, kind: Kind, title: &str, keeps_counts: bool) {
        let effect = Request::new(refactor, self.selection).effect(self.analysis);
        self.actions.push(Action::new(promising(title, keeps_counts), kind, effect));
    }

    fn global(&mut self, refactor: Refactor, title: &str, keeps_counts: bool) {
        let effect = Request::new(refactor, self.selection).command();
        let action = Action::new(promising(title, keeps_counts), Kind::Rewrite, effect);
        // Only the left recursion of the rule at the cursor has to do with the cursor.
        self.actions.push(if refactor == Refactor::LeftRecursion { action } else { action.minor() });
    }

    fn at_cursor(&mut self) {
        let (source, grammar) = (&self.analysis.source, self.analysis.grammar());
        if extract::target(source, self.selection).is_some() {
            self.local(Refactor::Extract, Kind::Extract, "Extract a variable", true);
        }
        let var = source.variable_at(self.selection.start());
        if let Some(var) = var.filter(|var| inline::applies(grammar, *var) && !source.damaged.contains(var)) {
            let budget = Budget::default().slice(TRIAL_STEPS);
            let mut trial = Change::new(source, &budget).draft;
            let keeps_counts = inline::inline(&mut trial, var).is_ok() && trial.keeps_counts;
            self.local(Refactor::Inline, Kind::Inline, &format!("Inline `{}`", grammar.name(var)), keeps_counts);
        }
    }

    fn for_head(&mut self, head: Var) {
        if self.analysis.facts.is_expansive(head) {
            self.actions.extend(list_form(self.analysis, head).filter(|action| action.kind == Kind::Rewrite));
        }
        let (source, grammar) = (&self.analysis.source, self.analysis.grammar());
        let name = grammar.name(head);
        if regroup::can_merge(source, head) {
            self.local(Refactor::Merge, Kind::Rewrite, &format!("Merge the rules of `{name}` into one"), true);
        }
        if regroup::can_split(source, head) {
            self.local(
                Refactor::Split,
                Kind::Rewrite,
                &format!("Split `{name}` into a rule for each alternative"),
                true,
            );
        }
        if left_factor::applies(grammar, head) {
            self.local(Refactor::LeftFactor, Kind::Rewrite, &format!("Left-factor `{name}`"), true);
        }
    }

    fn left_recursion(&mut self, head: Option<Var>) {
        let grammar = self.analysis.grammar();
        let cycles = Cycles::new(grammar, &self.analysis.facts);
        let mut add = |refactor, title: &str, focus| match cycles.is_tangled(focus) {
            true => self.global(refactor, &format!("{title}, after empty or unit productions"), false),
            false => self.global(refactor, title, true),
        };
        let own = head.filter(|_| cycles.of(head).next().is_some());
        if let Some(head) = own {
            add(Refactor::LeftRecursion, &format!("Remove the left recursion of `{}`", grammar.name(head)), own);
        }
        if cycles.of(None).count() > usize::from(own.is_some()) {
            add(Refactor::AllLeftRecursion, "Remove all left recursion", None);
        }
    }

    fn for_file(&mut self, here: Option<&Rule>) {
        let (source, grammar) = (&self.analysis.source, self.analysis.grammar());
        if empty::applies(grammar) {
            self.global(Refactor::EmptyProductions, "Remove empty productions", false);
        }
        if unit::applies(grammar, &context(source)) {
            self.global(Refactor::UnitProductions, "Remove unit productions", false);
        }
        if chomsky::applies(grammar) {
            self.global(Refactor::Chomsky, "Convert to Chomsky normal form", chomsky::keeps_counts(grammar));
        }
        if grammar.variables().any(|var| grammar.helper(var).is_some()) {
            self.global(Refactor::ExpandEbnf, "Expand EBNF into plain rules", true);
        }
        if nltk::applies(source, here) {
            self.global(Refactor::Nltk, "Convert to NLTK's notation", true);
        }
    }
}
