//! Wildcards and differences. They are exact over sets of characters or of tokens; any other difference is widened.

use cfg_lsp_grammar::{CharSet, Operator, Symbol, Term};

use super::state::{Lowering, Scope};
use super::table::Identity;
use crate::formats::shared::{Expr, Node, Remark, Terminal};
use crate::{Problem, Span};

const WIDENED: Remark = Remark::Widened(
    "What is excepted here is ignored, so the grammar is widened: \
    `A - B` is exact only between sets of characters, and is otherwise read as `A`",
);
/// Bounds the recursion through the names in a set. Real sets go a few names deep.
const DEEPEST_SET: usize = 200;

impl<'u> Lowering<'u> {
    pub(super) fn except(
        &mut self,
        whole: &'u Expr,
        [kept, excepted]: &'u [Expr; 2],
        scope: &Scope<'_, 'u>,
        body: &mut Vec<Symbol>,
    ) -> Result<(), Problem> {
        let is_of_tokens = !self.units[0].outline.conventions.describes_characters;
        if is_of_tokens && matches!(kept.node, Node::Terminal(Terminal::Any)) {
            body.push(self.any(Some(excepted), scope, whole.span)?);
        } else if let Some(set) = self.characters(scope.unit, whole, 0) {
            self.mention(whole, scope);
            let written = self.units[scope.unit].written(whole.span);
            let name = written.split_whitespace().collect::<Vec<_>>().join(" ");
            body.push(Symbol::Term(self.new_terminal(Identity::Written(written), name, Some(set))));
        } else {
            self.notes.push((self.place(scope, whole.span), WIDENED));
            self.mention(excepted, scope);
            self.item(kept, scope, body)?;
        }
        Ok(())
    }

    /// Any one character, or any one token that is not `excepted`.
    pub(super) fn any(
        &mut self,
        excepted: Option<&'u Expr>,
        scope: &Scope<'_, 'u>,
        span: Span,
    ) -> Result<Symbol, Problem> {
        if self.units[0].outline.conventions.describes_characters {
            let everything = CharSet::default().complement();
            return Ok(Symbol::Term(self.new_terminal(Identity::Written("."), "[^]".into(), Some(everything))));
        }
        let mut left_out = Vec::new();
        if let Some(excepted) = excepted {
            let is_leaf = |item: &Expr| matches!(item.node, Node::Name | Node::Terminal(_));
            let is_set = match &excepted.node {
                Node::Choice(sequences) => sequences.iter().all(|items| matches!(&items[..], [only] if is_leaf(only))),
                _ => is_leaf(excepted),
            };
            let mut leaves = Vec::new();
            excepted.for_each_leaf(&mut |node, span| leaves.push((node, span)));
            for (node, span) in leaves {
                left_out.extend(match node {
                    Node::Name => self.named(span, scope)?,
                    _ => self.terminal(scope.unit, node, span).map(Symbol::Term),
                });
            }
            if !is_set || left_out.iter().any(|symbol| symbol.as_var().is_some()) {
                return Err(self.problem(scope, excepted.span, "expected a token, or a choice of tokens".into()));
            }
            left_out.sort_unstable();
        }
        let count = self.all_tokens().len();
        self.spend(count, scope, span)?;
        let tokens = self.all_tokens().iter().map(|&term| Symbol::Term(term));
        let choices = tokens.filter(|token| left_out.binary_search(token).is_err()).map(|token| vec![token]).collect();
        Ok(self.helper(Operator::Group, choices, scope, span, ""))
    }

    /// Those that some rule uses, and those that the lexer can hand over.
    fn all_tokens(&mut self) -> &[Term] {
        if self.all_tokens.is_none() {
            let (table, mut leaves) = (self.table, Vec::new());
            for (index, unit) in self.units.iter().enumerate().filter(|(_, unit)| unit.gives_rules) {
                let conventions = &unit.outline.conventions;
                let is_token = |span: Span| {
                    let (written, key) = (unit.written(span), unit.key(span));
                    (table.is_token(&key) || (conventions.is_implicit_token)(written))
                        && conventions.end_of_input != Some(written)
                };
                for item in unit.outline.rules.iter().flat_map(|rule| rule.items()) {
                    item.for_each_leaf(&mut |node, span| {
                        leaves.extend((!matches!(node, Node::Name) || is_token(span)).then_some((index, node, span)));
                    });
                }
            }
            let leaves = leaves.iter().chain(&table.vocabulary);
            let mut terms: Vec<Term> =
                leaves.filter_map(|&(unit, node, span)| self.terminal(unit, node, span)).collect();
            terms.sort_unstable();
            terms.dedup();
            self.all_tokens = Some(terms);
        }
        self.all_tokens.as_deref().unwrap_or_default()
    }

    /// The characters of an item whose words are all single characters.
    fn characters(&mut self, unit: usize, item: &'u Expr, depth: usize) -> Option<CharSet> {
        let single = |text: &str| text.parse::<char>().ok();
        let set = match &item.node {
            _ if depth > DEEPEST_SET => return None,
            Node::Terminal(Terminal::Class(set)) => set.clone(),
            Node::Terminal(Terminal::Text(text)) => single(text)?.into(),
            Node::Terminal(Terminal::Any) => CharSet::default().complement(),
            Node::Choice(sequences) => self.union(sequences.iter().map(|items| (unit, Some(&items[..]))), depth)?,
            Node::Except(pair) => {
                self.characters(unit, &pair[0], depth + 1)?.difference(&self.characters(unit, &pair[1], depth + 1)?)
            }
            Node::Name => {
                let key = self.units[unit].key(item.span);
                if !self.sets.contains_key(&key) {
                    // A variable that is met again on the way is recursive.
                    self.sets.insert(key.clone(), None);
                    let bodies = self.table.rules.get(&key)?.iter().flat_map(|&(unit, rule)| {
                        rule.alternatives.iter().map(move |alternative| (unit, alternative.body.as_deref()))
                    });
                    let set = self.union(bodies, depth);
                    self.sets.insert(key.clone(), set);
                }
                self.sets[&key].clone()?
            }
            _ => return None,
        };
        self.room = self.room.checked_sub(set.ranges().count())?;
        Some(set)
    }

    fn union(&mut self, bodies: impl Iterator<Item = (usize, Option<&'u [Expr]>)>, depth: usize) -> Option<CharSet> {
        let mut ranges = Vec::new();
        for (unit, body) in bodies {
            let [only] = body? else { return None };
            ranges.extend(self.characters(unit, only, depth + 1)?.ranges());
        }
        Some(ranges.into_iter().collect())
    }
}
