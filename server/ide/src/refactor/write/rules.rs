//! Rewrites the rules that a draft changes, and finds places for its new ones.

use std::collections::BTreeMap;

use cfg_lsp_grammar::transform::{Draft, Purpose};
use cfg_lsp_grammar::{Production, Var};
use cfg_lsp_syntax::{Role, Rule, Source, Span};
use rustc_hash::FxHashSet;

use super::{Change, Layout, Patch, Speller, code, has_actions, slots};
use crate::verbs::Failure;

pub(super) fn patch<'a>(change: &Change<'a>, speller: &Speller<'_>) -> Result<Patch<'a>, Failure> {
    let (source, draft) = (change.source, &change.draft);
    let mut rules_of = vec![Vec::new(); source.grammar.variable_count()];
    source.rules.iter().for_each(|rule| rules_of[rule.head.index()].push(rule));
    let (layout, patch, removed) = (Layout::of(source), Patch::new(source), FxHashSet::default());
    let mut writer = Writer { change, source, draft, speller, layout, patch, rules_of, removed };
    if let Some((key, value)) = change.setting {
        writer.patch.set(key, value);
    }
    source.grammar.variables().try_for_each(|head| writer.rewrite(head))?;
    let new_rules = writer.new_rules()?;
    writer.name_start(&new_rules);
    writer.insert(new_rules)?;
    code::share_annotations(change, |var| speller.variable(var), &mut writer.patch);
    Ok(writer.patch)
}

struct Writer<'a, 'w> {
    change: &'w Change<'a>,
    source: &'a Source,
    draft: &'w Draft<'a>,
    speller: &'w Speller<'w>,
    layout: Layout<'a>,
    patch: Patch<'a>,
    /// By head.
    rules_of: Vec<Vec<&'a Rule>>,
    removed: FxHashSet<Span>,
}

/// The texts of new rules, by the rule that they follow; under `None`, those that come before all.
type NewRules = BTreeMap<Option<Span>, Vec<String>>;

impl Writer<'_, '_> {
    fn rewrite(&mut self, head: Var) -> Result<(), Failure> {
        let (draft, source, rules) = (self.draft, self.source, &self.rules_of[head.index()]);
        let is_touched = |p: Production<'_>| self.speller.respells(p.body) || self.change.deduplicated.contains(&p.id);
        let is_changed = draft.changed().contains_key(&head) || source.grammar.productions_of(head).any(is_touched);
        draft.budget.tick()?;
        if rules.is_empty() || !is_changed {
            return Ok(());
        }
        let old: Vec<_> = rules.iter().flat_map(|rule| &source.alternatives[rule.alternatives.clone()]).collect();
        let slots = slots::fill(self.change, self.speller, &old, &draft.choices(head))?;
        let mut rest = slots.as_slice();
        for rule in rules {
            draft.budget.spend(8 * rule.alternatives.len() as u64)?;
            let own;
            (own, rest) = rest.split_at(rule.alternatives.len());
            if !slots::write(source, &self.layout, rule, own, &mut self.patch) {
                self.removed.insert(rule.span);
            }
        }
        Ok(())
    }

    fn new_rules(&self) -> Result<NewRules, Failure> {
        let (draft, mut placed) = (self.draft, NewRules::new());
        let is_new = |var: &Var| draft.fresh().contains_key(var) || self.rules_of[var.index()].is_empty();
        for var in draft.variables().filter(|var| is_new(var) && !draft.is_construct(*var)) {
            let mut alternatives = Vec::new();
            for choice in draft.choices(var) {
                draft.budget.spend(1 + choice.body.len() as u64)?;
                alternatives.push(self.speller.alternative(&choice));
            }
            if !alternatives.is_empty() {
                let texts = placed.entry(self.place(var)).or_default();
                let position = if var == draft.start { 0 } else { texts.len() };
                let (head, models) = (self.speller.variable(var), &self.rules_of[draft.origin(var).index()]);
                let text = match models.first().filter(|_| has_actions(self.source)) {
                    Some(model) => self.layout.rule_like(model, &head, &alternatives),
                    None => self.layout.rule(&head, &alternatives),
                };
                texts.insert(position, text);
            }
        }
        Ok(placed)
    }

    fn place(&self, var: Var) -> Option<Span> {
        let (draft, source) = (self.draft, self.source);
        let neighbour = match draft.fresh().get(&var) {
            Some(_) if var == draft.start || self.removed.len() == source.rules.len() => return None,
            Some(fresh) if matches!(fresh.purpose, Purpose::Terminal(_)) => None,
            Some(fresh) => Some(fresh.parent),
            None => source.rule_at(source.definition(var).start()).map(|user| user.head),
        };
        let rule = neighbour.and_then(|head| self.rules_of[head.index()].last().copied()).or(source.rules.last());
        rule.map(|rule| rule.span)
    }

    /// Mends `%start`, or adds one if the first rule will not be the start's.
    fn name_start(&mut self, new_rules: &NewRules) {
        let (draft, source) = (self.draft, self.source);
        let is_kept = |rule: &Rule| !self.removed.contains(&rule.span);
        let first = source.rules.iter().find(|rule| is_kept(rule) || new_rules.contains_key(&Some(rule.span)));
        let leads =
            new_rules.contains_key(&None) || first.is_some_and(|rule| rule.head == draft.start && is_kept(rule));
        let name = self.speller.variable(draft.start);
        match source.occurrences.iter().rfind(|occurrence| occurrence.role == Role::Start) {
            Some(named) if draft.start != source.grammar.start() => self.patch.overwrite(named.span, name),
            None if !leads => self.patch.insert_above(source.rules[0].span.start(), &format!("%start {name}")),
            _ => {}
        }
    }

    fn insert(&mut self, new_rules: NewRules) -> Result<(), Failure> {
        let source = self.source;
        for (place, texts) in new_rules {
            self.draft.budget.spend(texts.len() as u64)?;
            let lines = texts.join(source.style.line_end);
            match place {
                Some(rule) if !self.removed.contains(&rule) => self.patch.insert_below(rule.end(), &lines),
                _ => self.patch.insert_above(place.unwrap_or(source.rules[0].span).start(), &lines),
            }
        }
        Ok(())
    }
}
