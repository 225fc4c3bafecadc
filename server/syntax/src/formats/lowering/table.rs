//! What each name stands for, over all the units.

use std::borrow::Cow;

use cfg_lsp_grammar::Level;
use rustc_hash::FxHashMap;

use super::units::Unit;
use crate::formats::shared::{Again, Node, RawRule, Terminal, excerpt};
use crate::{Problem, Span};

/// One token or literal, however it is written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Identity<'u> {
    Named(Cow<'u, str>),
    Text(&'u str),
    Character(char),
    /// A letter in either case.
    Letter(char),
    /// A class or an opaque token, as it is written.
    Written(&'u str),
}

#[derive(Default)]
pub(super) struct Table<'u> {
    /// The rules in force for each head, with their units.
    pub(super) rules: FxHashMap<Cow<'u, str>, Vec<(usize, &'u RawRule)>>,
    pub(super) tokens: FxHashMap<Identity<'u>, TokenFacts<'u>>,
    /// The tokens that a wildcard can match, in the order of their declarations.
    pub(super) vocabulary: Vec<(usize, &'u Node, Span)>,
    aliases: FxHashMap<Identity<'u>, Identity<'u>>,
}

#[derive(Default)]
pub(super) struct TokenFacts<'u> {
    pub(super) level: Option<Level>,
    pub(super) alias: Option<&'u str>,
    /// The unit that gives it its name, and where.
    pub(super) home: Option<(usize, Span)>,
}

impl<'u> Table<'u> {
    pub(super) fn new(units: &'u [Unit<'_>], problems: &mut Vec<Problem>) -> Self {
        let mut table = Self::default();
        table.rules.reserve(units[0].outline.rules.len());
        for (index, unit) in units.iter().enumerate() {
            for token in &unit.outline.declared {
                let Some(alias) = &token.alias else { continue };
                let pair = Identity::of(unit, &alias.node, alias.span);
                if let Some((alias, token)) = pair.zip(Identity::of(unit, &token.symbol.node, token.symbol.span)) {
                    table.aliases.entry(alias).or_insert(token);
                }
            }
            if unit.gives_rules {
                unit.outline.rules.iter().for_each(|rule| table.add_rule(units, index, rule, problems));
            }
        }
        units.iter().enumerate().for_each(|(index, unit)| table.add_tokens(index, unit));
        table
    }

    fn add_rule(&mut self, units: &'u [Unit<'_>], unit: usize, rule: &'u RawRule, problems: &mut Vec<Problem>) {
        let rules = self.rules.entry(units[unit].key(rule.head)).or_default();
        match (rules.last(), rule.again) {
            (Some(&(last, _)), _) if last != unit && rules[0].1.again != Again::Extends => return,
            (Some(&(last, _)), Again::Replaces) if last == unit => rules.retain(|&(other, _)| other != unit),
            (Some(_), Again::Refused) if unit == 0 && rules[0].1.again != Again::Extends => {
                let name = excerpt(units[0].written(rule.head));
                let message = format!("expected one rule for `{name}`; join this to the first with `|`");
                problems.push(Problem { span: rule.head, message });
            }
            _ => {}
        }
        rules.push((unit, rule));
    }

    fn add_tokens(&mut self, index: usize, unit: &'u Unit<'_>) {
        for token in &unit.outline.declared {
            let (node, span) = (&token.symbol.node, token.symbol.span);
            let Some(identity) = self.identity(unit, node, span) else { continue };
            if !token.is_hidden && !self.tokens.contains_key(&identity) {
                self.vocabulary.push((index, node, span));
            }
            let facts = self.tokens.entry(identity).or_default();
            facts.level = facts.level.or(token.level);
            facts.home = facts.home.or((!token.is_borrowed).then_some((index, span)));
            if let Some(Node::Terminal(Terminal::Text(text))) = token.alias.as_ref().map(|alias| &alias.node) {
                facts.alias.get_or_insert(text);
            }
        }
    }

    /// The token that a leaf would be, with an alias resolved. `None` for what is no one terminal.
    pub(super) fn identity(&self, unit: &'u Unit<'_>, node: &'u Node, span: Span) -> Option<Identity<'u>> {
        let identity = Identity::of(unit, node, span)?;
        let is_name = matches!(identity, Identity::Named(_));
        Some(if is_name { identity } else { self.aliases.get(&identity).cloned().unwrap_or(identity) })
    }

    pub(super) fn is_token(&self, key: &str) -> bool {
        // A shorter lifetime lets a borrowed key be looked up.
        let tokens: &FxHashMap<Identity<'_>, TokenFacts<'_>> = &self.tokens;
        tokens.contains_key(&Identity::Named(key.into()))
    }
}

impl<'u> Identity<'u> {
    fn of(unit: &'u Unit<'_>, node: &'u Node, span: Span) -> Option<Self> {
        Some(match node {
            Node::Name => Identity::Named(unit.key(span)),
            Node::Terminal(Terminal::Text(text)) if !text.is_empty() => Identity::Text(text),
            Node::Terminal(Terminal::Character(c)) => Identity::Character(*c),
            Node::Terminal(Terminal::Caseless(text)) if text.len() == 1 => Self::of_caseless(text),
            Node::Terminal(Terminal::Class(_) | Terminal::Opaque) => Identity::Written(unit.written(span)),
            _ => return None,
        })
    }

    /// Of one character.
    pub(super) fn of_caseless(text: &'u str) -> Self {
        let letter = text.chars().next().filter(char::is_ascii_alphabetic);
        letter.map_or(Identity::Text(text), |letter| Identity::Letter(letter.to_ascii_uppercase()))
    }
}
