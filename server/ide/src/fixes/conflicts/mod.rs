//! Fixes for a parser's conflicts and for left recursion.
//!
//! Each is written, read back, and has its conflicts counted. Only one that removes some is offered.

mod declare;
mod operators;
mod precedence;
mod shapes;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use cfg_lsp_grammar::parsers::{Conflict, Parser, Table};
use cfg_lsp_grammar::transform::left_recursion::{self, Cycles};
use cfg_lsp_grammar::transform::{left_factor, levels};
use cfg_lsp_grammar::{Budget, ProductionId, Stop, Var};
use cfg_lsp_syntax::Source;
use cfg_lsp_verbs::conflicts::target;

use crate::display::{plural, thousands};
use crate::refactor::write::{self, Change};
use crate::verbs::Failure;
use crate::{Analysis, Edit};

/// For all the fixes of one menu: about a third of a second. Those that are left when it runs out are not offered.
const MOST_STEPS: u64 = 20_000_000;
/// What reading a byte of the file back counts as. Each fix is read twice.
const STEPS_PER_BYTE: u64 = 4;

pub(super) struct Fix {
    pub(super) title: String,
    pub(super) edits: Vec<Edit>,
    removed: usize,
}

pub(super) fn budget() -> Budget {
    Budget::default().cancelled_after(MOST_STEPS)
}

/// The fixes for the conflicts that `culprit` is the likely cause of, the most effective first.
pub(super) fn for_conflict(analysis: &Analysis, parser: Parser, culprit: ProductionId, budget: &Budget) -> Vec<Fix> {
    let (source, grammar) = (&analysis.source, analysis.grammar());
    let Ok(table) = table(source, parser, budget) else { return Vec::new() };
    let mut trials = Trials { analysis, parser, before: table.counts().total(), budget, fixes: Vec::new() };
    if parser != Parser::Ll1 {
        // Running out of steps leaves the fixes that were checked by then.
        let _ = trials.declarations(&table, culprit);
    }
    trials.rewrites(grammar.owner(grammar.production(culprit).head));
    trials.finish()
}

pub(super) fn for_left_recursion(analysis: &Analysis, head: Var, budget: &Budget) -> Vec<Fix> {
    let Ok(table) = table(&analysis.source, Parser::Ll1, budget) else { return Vec::new() };
    let mut trials =
        Trials { analysis, parser: Parser::Ll1, before: table.counts().total(), budget, fixes: Vec::new() };
    trials.rewrites(head);
    trials.finish()
}

fn table(source: &Source, parser: Parser, budget: &Budget) -> Result<Table, Stop> {
    Table::for_conflicts(&source.grammar, &source.precedence, &target::repeats(source), parser, budget)
}

/// The steps of one rewrite, in the order in which they are taken.
#[derive(Clone, Copy, Default)]
struct Recipe {
    levels: bool,
    left_recursion: bool,
    left_factor: bool,
}

struct Trials<'a> {
    analysis: &'a Analysis,
    parser: Parser,
    /// The file's conflicts.
    before: usize,
    budget: &'a Budget,
    fixes: Vec<Fix>,
}

impl<'a> Trials<'a> {
    fn declarations(&mut self, table: &Table, culprit: ProductionId) -> Result<(), Stop> {
        let (source, list) = (&self.analysis.source, table.conflicts(self.budget)?);
        let places =
            list.causes().into_iter().find(|cause| cause.productions[0] == culprit).map(|cause| cause.conflicts);
        let conflicts: Vec<&Conflict> = places.into_iter().flatten().map(|place| &list.conflicts[place]).collect();
        let bystanders = shapes::bystanders(&source.grammar, &list.conflicts);
        let dangling = precedence::for_dangling_end(source, table, &conflicts, self.budget)?;
        for (title, declarations) in precedence::for_operators(source, &conflicts).into_iter().chain(dangling) {
            self.attempt(title, 0, &bystanders, |budget| declarations.edits(source, budget));
        }
        Ok(())
    }

    fn rewrites(&mut self, head: Var) {
        let (grammar, is_top_down) = (self.analysis.grammar(), self.parser == Parser::Ll1);
        let (name, none) = (grammar.name(head), Recipe::default());
        let is_recursive = is_top_down && Cycles::new(grammar, &self.analysis.facts).of(Some(head)).next().is_some();
        let mut recipes = Vec::new();
        if is_recursive {
            let removal = Recipe { left_recursion: true, ..none };
            recipes.push((format!("Remove the left recursion of `{name}`"), removal));
            recipes.push((
                format!("Remove the left recursion of `{name}` and left-factor"),
                Recipe { left_factor: true, ..removal },
            ));
        } else if left_factor::applies(grammar, head) {
            recipes.push((format!("Left-factor `{name}`"), Recipe { left_factor: true, ..none }));
        }
        if levels::applies(grammar, head) {
            let recipe = Recipe { levels: true, left_recursion: is_top_down, left_factor: is_top_down };
            recipes.push((format!("Rewrite `{name}` into levels of precedence"), recipe));
        }
        let mut removed_by_less = 0;
        for (title, recipe) in recipes {
            // Left-factoring as well is worth an entry only if it removes more.
            let to_beat = if recipe.levels { 0 } else { removed_by_less };
            let source = &self.analysis.source;
            removed_by_less =
                self.attempt(title, to_beat, &BTreeSet::new(), |budget| rewrite(source, head, recipe, budget));
        }
    }

    /// Keeps a fix if it removes more conflicts than `to_beat` and leaves the `bystanders` in theirs. Tells how many it removes.
    fn attempt(
        &mut self,
        title: String,
        to_beat: usize,
        bystanders: &BTreeSet<ProductionId>,
        make: impl FnOnce(&'a Budget) -> Result<Vec<Edit>, Failure>,
    ) -> usize {
        let (source, budget) = (&self.analysis.source, self.budget);
        let checked = || {
            budget.spend(STEPS_PER_BYTE * source.rope.len_bytes() as u64).ok()?;
            let edits = make(budget).ok()?;
            let after = write::reread(source, &edits, budget).ok()??;
            let table = table(&after, self.parser, budget).ok()?;
            let leaves_them = bystanders.is_empty()
                || bystanders.is_subset(&shapes::bystanders(&after.grammar, &table.conflicts(budget).ok()?.conflicts));
            Some((edits, self.before.checked_sub(table.counts().total()).filter(|_| leaves_them)?))
        };
        let Some((edits, removed)) = checked() else { return 0 };
        if removed > to_beat {
            let share = if removed < self.before { format!("{} of ", thousands(removed)) } else { String::new() };
            let title = format!("{title} (removes {share}{})", plural(self.before, "conflict"));
            self.fixes.push(Fix { title, edits, removed });
        }
        removed
    }

    fn finish(mut self) -> Vec<Fix> {
        self.fixes.sort_by_key(|fix| std::cmp::Reverse(fix.removed));
        self.fixes
    }
}

fn rewrite(source: &Source, head: Var, recipe: Recipe, budget: &Budget) -> Result<Vec<Edit>, Failure> {
    let mut change = Change::new(source, budget);
    let draft = &mut change.draft;
    if recipe.levels {
        change.copies.extend(levels::rewrite(draft, head, operators::bindings(source, head))?);
    }
    let rules = |changed: Vec<Var>| if changed.is_empty() { vec![head] } else { changed };
    if recipe.left_recursion {
        for var in rules(draft.changed().keys().copied().collect()) {
            left_recursion::remove(draft, Some(var))?;
        }
    }
    if recipe.left_factor {
        rules(draft.changed().keys().copied().collect())
            .into_iter()
            .try_for_each(|var| left_factor::factor(draft, var))?;
    }
    write::edits(change)
}
