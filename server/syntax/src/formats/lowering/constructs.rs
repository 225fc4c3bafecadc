//! From the items of a body to symbols, with a helper variable for each construct that needs one.

use cfg_lsp_grammar::{Helper, Operator, Symbol};

use super::state::{Lowering, Scope, Task};
use super::table::Identity;
use crate::formats::shared::{Count, Expr, Node, Remark, Terminal, excerpt};
use crate::{Problem, Span};

const WIDENED_COUNT: Remark =
    Remark::Widened("This count is too large to write out, so it is read as having no upper bound");
/// A template that passes itself ever larger arguments has no end. Real instances have names of a few words.
const LONGEST_INSTANCE_NAME: usize = 500;

impl<'u> Lowering<'u> {
    pub(super) fn sequence(
        &mut self,
        items: &'u [Expr],
        scope: &Scope<'_, 'u>,
        body: &mut Vec<Symbol>,
    ) -> Result<(), Problem> {
        items.iter().try_for_each(|item| self.item(item, scope, body))
    }

    pub(super) fn item(
        &mut self,
        item: &'u Expr,
        scope: &Scope<'_, 'u>,
        body: &mut Vec<Symbol>,
    ) -> Result<(), Problem> {
        let span = item.span;
        match &item.node {
            Node::Name => body.extend(self.named(span, scope)?),
            Node::Terminal(Terminal::Any) => body.push(self.any(None, scope, span)?),
            Node::Terminal(Terminal::Caseless(text)) => {
                for (at, c) in text.char_indices() {
                    let one = &text[at..at + c.len_utf8()];
                    body.push(Symbol::Term(match Identity::of_caseless(one) {
                        Identity::Letter(letter) => self.letter(letter),
                        other => self.new_terminal(other, one.into(), None),
                    }));
                }
            }
            Node::Terminal(_) => body.extend(self.terminal(scope.unit, &item.node, span).map(Symbol::Term)),
            Node::Choice(_) => {
                let choices = self.choices(item, scope)?;
                body.extend(self.one_of(choices, scope, span));
            }
            Node::Repeat(inner, count) => self.repeat(inner, *count, scope, span, body)?,
            Node::Except(pair) => self.except(item, pair, scope, body)?,
            Node::Instance(name, arguments) => body.push(self.instance(*name, arguments, scope, span)?),
            Node::MidRuleAction => {
                self.mid_rule_actions += 1;
                let name = format!("$@{}", self.mid_rule_actions);
                body.push(self.new_helper(name, Operator::Group, &[Vec::new()], scope, span));
            }
        }
        Ok(())
    }

    fn choices(&mut self, item: &'u Expr, scope: &Scope<'_, 'u>) -> Result<Vec<Vec<Symbol>>, Problem> {
        let mut lower = |items: &'u [Expr]| {
            let mut body = Vec::new();
            self.sequence(items, scope, &mut body).map(|()| body)
        };
        match &item.node {
            Node::Choice(sequences) => sequences.iter().map(|items| lower(items)).collect(),
            _ => Ok(vec![lower(std::slice::from_ref(item))?]),
        }
    }

    fn one_of(&mut self, choices: Vec<Vec<Symbol>>, scope: &Scope<'_, 'u>, span: Span) -> Vec<Symbol> {
        match <[_; 1]>::try_from(choices) {
            Ok([only]) => only,
            Err(choices) => vec![self.helper(Operator::Group, choices, scope, span, "")],
        }
    }

    /// `x{2,4}` is `x x (x x?)?`, which has one tree for each number of copies.
    fn repeat(
        &mut self,
        inner: &'u Expr,
        mut count: Count,
        scope: &Scope<'_, 'u>,
        span: Span,
        body: &mut Vec<Symbol>,
    ) -> Result<(), Problem> {
        if count.most == Some(0) {
            self.mention(inner, scope);
            return Ok(());
        }
        let choices = self.choices(inner, scope)?;
        let operators =
            [(Count::OPTIONAL, Operator::Optional), (Count::STAR, Operator::Star), (Count::PLUS, Operator::Plus)];
        if let Some(&(_, operator)) = operators.iter().find(|&&(plain, _)| plain == count) {
            body.push(self.helper(operator, choices, scope, span, ""));
            return Ok(());
        }
        let copy = self.one_of(choices, scope, inner.span);
        self.spend(count.least.saturating_mul(copy.len().max(1)), scope, span)?;
        // Each optional copy takes a helper and two productions.
        let optional = count.most.map_or(0, |most| most - count.least);
        if self.spend(optional.saturating_mul(copy.len() + 3), scope, span).is_err() {
            self.notes.push((self.place(scope, span), WIDENED_COUNT));
            count.most = None;
        }
        (0..count.least).for_each(|_| body.extend(&copy));
        let mut tail = None;
        match count.most {
            None => tail = Some(self.helper(Operator::Star, vec![copy], scope, inner.span, "*")),
            Some(_) => {
                for most in 1..=optional {
                    let choice = copy.iter().copied().chain(tail).collect();
                    tail = Some(self.helper(
                        Operator::Optional,
                        vec![choice],
                        scope,
                        inner.span,
                        &format!("{{0,{most}}}"),
                    ));
                }
            }
        }
        body.extend(tail);
        Ok(())
    }

    /// Equal constructs in one variable's rules share a helper, so that equal alternatives are seen to be duplicates.
    pub(super) fn helper(
        &mut self,
        operator: Operator,
        choices: Vec<Vec<Symbol>>,
        scope: &Scope<'_, 'u>,
        span: Span,
        suffix: &str,
    ) -> Symbol {
        let key = (scope.owner, operator, choices);
        if let Some(&known) = self.helpers.get(&key) {
            return Symbol::Var(known);
        }
        let name = self.units[scope.unit].excerpt(span) + suffix;
        let helper = self.new_helper(name, operator, &key.2, scope, span);
        self.helpers.extend(helper.as_var().map(|var| (key, var)));
        helper
    }

    fn new_helper(
        &mut self,
        name: String,
        operator: Operator,
        choices: &[Vec<Symbol>],
        scope: &Scope<'_, 'u>,
        span: Span,
    ) -> Symbol {
        let (var, place) =
            (self.builder.new_helper(name, Helper { owner: scope.owner, operator }), self.place(scope, span));
        self.record("".into(), place);
        if matches!(operator, Operator::Optional | Operator::Star) {
            self.add(var, &[], place);
        }
        for choice in choices {
            if operator != Operator::Star {
                self.add(var, choice, place);
            }
            if matches!(operator, Operator::Star | Operator::Plus) {
                self.add(var, &[choice, &[Symbol::Var(var)][..]].concat(), place);
            }
        }
        Symbol::Var(var)
    }

    /// Each list of arguments makes a variable, named as in `list{item}`.
    fn instance(
        &mut self,
        name: Span,
        arguments: &'u [Expr],
        scope: &Scope<'_, 'u>,
        span: Span,
    ) -> Result<Symbol, Problem> {
        let (unit, mut symbols) = (&self.units[scope.unit], Vec::new());
        self.sequence(arguments, scope, &mut symbols)?;
        let Some(rules) = self.table.rules.get(&unit.key(name)) else {
            self.mentioned.extend(symbols.iter().filter_map(|symbol| symbol.as_var()));
            return Ok(Symbol::Var(self.variable(scope.unit, name, self.place(scope, name))));
        };
        if let Some((_, rule)) = rules.iter().find(|(_, rule)| rule.parameters.len() != symbols.len()) {
            let (name, wanted) = (excerpt(unit.written(name)), rule.parameters.len());
            let message = format!("expected as many arguments as `{name}` has parameters, which is {wanted}");
            return Err(self.problem(scope, span, message));
        }
        let key = (unit.key(name), symbols);
        if let Some(&known) = self.instances.get(&key) {
            return Ok(Symbol::Var(known));
        }
        let spell = |symbol: &Symbol| match *symbol {
            Symbol::Var(var) => self.variable_names[var.index()].to_string(),
            Symbol::Term(term) if self.table.is_token(&self.terminal_names[term.index()]) => {
                self.terminal_names[term.index()].clone()
            }
            Symbol::Term(term) => format!("{:?}", self.terminal_names[term.index()]),
        };
        let full_name = format!("{}{{{}}}", key.0, key.1.iter().map(spell).collect::<Vec<_>>().join(","));
        if full_name.len() > LONGEST_INSTANCE_NAME {
            return Err(self.problem(scope, span, "expected a template whose arguments stop growing".into()));
        }
        let size: usize = rules.iter().map(|(_, rule)| rule.span.range().len()).sum();
        self.spend(size + full_name.len(), scope, span)?;
        let owner = self.builder.new_variable(&*full_name);
        self.record(full_name.into(), self.units[rules[0].0].import.unwrap_or(rules[0].1.head));
        let is_first = *self.variables.entry(key.0.clone()).or_insert(owner) == owner;
        for &(unit, rule) in rules {
            let parameters = rule.parameters.iter().map(|&parameter| self.units[unit].written(parameter));
            let arguments = parameters.zip(key.1.iter().copied()).collect();
            self.tasks.push_back(Task { unit, rule, owner, arguments, is_mapped: is_first && unit == 0 });
        }
        self.instances.insert(key, owner);
        Ok(Symbol::Var(owner))
    }

    /// Makes the variables that an item names, though it gives no symbol, so that they are neither lost nor excused.
    pub(super) fn mention(&mut self, item: &'u Expr, scope: &Scope<'_, 'u>) {
        item.for_each_leaf(&mut |node, span| {
            if let Node::Name = node
                && let Ok(Some(Symbol::Var(var))) = self.named(span, scope)
            {
                self.mentioned.push(var);
            }
        });
    }
}
