//! From any format's outline to a grammar with its source map.
//!
//! The file's own rules are lowered in the order of the text, and then whatever imported rules and instances of
//! templates they need. The map is drawn last, by looking each name up.

mod constructs;
mod map;
mod sets;
mod state;
mod table;
mod units;

use cfg_lsp_grammar::{Level, Var};

use self::state::{Lowering, Scope, Task};
use self::table::Table;
use super::shared::{Definition, Expr, Outline, RawRule};
use crate::source::undefined;
use crate::{Alternative, Reading, Rule, Span};

pub(super) fn lower(
    definition: &Definition,
    text: &str,
    outline: Outline,
    files: &dyn Fn(&str) -> Option<String>,
) -> Reading {
    let (units, mut loaded) = units::load(definition, text, outline, files);
    let table = Table::new(&units, &mut loaded.problems);
    let mut lowering = Lowering::new(&units, &table);
    let own = || units[0].outline.rules.iter().filter(|rule| rule.parameters.is_empty());
    let heads: Vec<Var> = own().map(|rule| lowering.variable(0, rule.head, rule.head)).collect();
    for (rule, &owner) in own().zip(&heads) {
        let in_force = &table.rules[&units[0].key(rule.head)];
        // Those that a later rule replaces come before all that are in force.
        if rule.span >= in_force[0].1.span {
            lowering.rule(rule, &Scope { unit: 0, owner, arguments: &[] }, true);
        }
    }
    let Some(start) = lowering.start(heads.first().copied()) else { return Reading::NotAGrammar };
    while let Some(Task { unit, rule, owner, arguments, is_mapped }) = lowering.tasks.pop_front() {
        lowering.rule(rule, &Scope { unit, owner, arguments: &arguments }, is_mapped);
    }
    undefined::as_comments_ask(Reading::Grammar(Box::new(map::finish(definition, lowering, start, loaded))))
}

impl<'u> Lowering<'u> {
    fn start(&mut self, first_head: Option<Var>) -> Option<Var> {
        let outline = &self.units[0].outline;
        let first = first_head.or_else(|| {
            let mut imported = self.units.iter().enumerate().filter(|(_, unit)| unit.gives_rules);
            imported.find_map(|(index, unit)| {
                let rule = unit.outline.rules.iter().find(|rule| rule.parameters.is_empty());
                Some(self.variable(index, rule?.head, unit.import?))
            })
        })?;
        let named: Vec<Var> = outline.starts.iter().map(|&name| self.variable(0, name, name)).collect();
        let fixed = outline.conventions.start.and_then(|name| self.table.rules.get(name)?.first());
        let fixed = fixed.map(|&(unit, rule)| self.variable(unit, rule.head, Span::default()));
        let likely = outline.likely_start.map(|head| self.variable(0, head, head));
        Some(named.first().copied().or(fixed).or(likely).unwrap_or(first))
    }

    /// Adds a rule's productions. `is_mapped` says whether the source map is to show them as this rule's.
    fn rule(&mut self, raw: &'u RawRule, scope: &Scope<'_, 'u>, is_mapped: bool) {
        let first = self.alternatives.len();
        let (mut is_broken, mut body) = (false, Vec::new());
        for alternative in &raw.alternatives {
            body.clear();
            let lowered = alternative.body.as_ref().map(|items| self.sequence(items, scope, &mut body));
            let added = match lowered {
                Some(Ok(())) => Some(self.add(scope.owner, &body, self.place(scope, alternative.span))),
                Some(Err(problem)) => {
                    self.problems.push(problem);
                    None
                }
                None => None,
            };
            match added.zip(self.own_precedence(alternative.precedence.as_ref(), scope)) {
                Some(((production, true), level)) => _ = self.precedence.productions.insert(production, level),
                Some((_, level)) => _ = self.precedence_of_repeats.insert(alternative.span, level),
                None => {}
            }
            is_broken |= added.is_none();
            if is_mapped {
                let is_duplicate = added.is_some_and(|(_, is_new)| !is_new) && scope.arguments.is_empty();
                let production = added.map(|(production, _)| production);
                self.alternatives.push(Alternative { span: alternative.span, weight: None, production, is_duplicate });
            }
        }
        self.damaged.extend(is_broken.then_some(scope.owner));
        if is_mapped {
            let &RawRule { head, span, arrow, terminator, .. } = raw;
            let alternatives = first..self.alternatives.len();
            self.rules.push(Rule {
                head: scope.owner,
                span,
                head_span: head,
                arrow,
                alternatives,
                terminator,
                is_broken,
            });
        }
    }

    /// `None` where an alternative has the precedence of its last terminal.
    fn own_precedence(&mut self, token: Option<&'u Expr>, scope: &Scope<'_, 'u>) -> Option<Option<Level>> {
        let unit = &self.units[scope.unit];
        (token.is_some() || !unit.outline.conventions.has_default_precedence).then(|| {
            let identity = token.and_then(|token| self.table.identity(unit, &token.node, token.span));
            identity.and_then(|identity| self.table.tokens.get(&identity)?.level)
        })
    }
}
