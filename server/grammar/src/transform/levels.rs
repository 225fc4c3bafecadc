//! Rewrites `E -> E + E | E * E | - E | n` with a variable for each level of precedence.
//!
//! For any languages O, P, Q and A, the least solution of X = X O X + P X + X Q + A is U (O U)* with U = P* A Q*. So
//! the words stay the same however the infix operators are ranked, as long as the unary ones bind more tightly.

use super::{Choice, Draft, Factor, Purpose, Refusal};
use crate::{Grammar, Production, ProductionId, Symbol, Var};

/// Where an operator stands, in the order of the levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fixity {
    Infix,
    Prefix,
    Postfix,
}

impl Fixity {
    /// `None` for an operand, whose body neither starts nor ends with its head.
    pub fn of(production: Production<'_>) -> Option<Self> {
        let itself = Some(&Symbol::Var(production.head));
        Self::between(production.body.first() == itself, production.body.last() == itself)
    }

    /// By whether a body starts with an operand, and whether it ends with one.
    pub fn between(starts: bool, ends: bool) -> Option<Self> {
        match (starts, ends) {
            (true, true) => Some(Self::Infix),
            (false, true) => Some(Self::Prefix),
            (true, false) => Some(Self::Postfix),
            (false, false) => None,
        }
    }
}

/// How an infix operator binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Binding {
    /// A higher one binds more tightly.
    pub rank: usize,
    pub is_right_associative: bool,
    /// What ends the name of its level's variable.
    pub name: &'static str,
}

/// Whether a rule has an operand, and operators that compete for one.
pub fn applies(grammar: &Grammar, head: Var) -> bool {
    let has = |fixity| grammar.productions_of(head).any(|production| Fixity::of(production) == fixity);
    has(None)
        && (has(Some(Fixity::Infix)) || (has(Some(Fixity::Prefix)) && has(Some(Fixity::Postfix))))
        && grammar.productions_of(head).all(|production| production.body != [Symbol::Var(head)])
}

/// The variable must be one that this [`applies`] to. Gives the new body of each of its productions, which has as many
/// symbols as the old.
pub fn rewrite(
    draft: &mut Draft<'_>,
    head: Var,
    binding: impl Fn(Production<'_>) -> Binding,
) -> Result<Vec<(Vec<Symbol>, ProductionId)>, Refusal> {
    if draft.is_weighted {
        return Err(Refusal::FewerTrees(draft.origin_name(head)));
    }
    draft.keeps_counts = false;
    let unary = |name| Binding { rank: 0, is_right_associative: false, name };
    let (mut operators, mut operands) = (Vec::new(), Vec::new());
    for (production, choice) in draft.base().productions_of(head).zip(draft.choices(head)) {
        match Fixity::of(production) {
            None => operands.push((production.id, choice)),
            Some(fixity @ Fixity::Infix) => operators.push((fixity, binding(production), production.id, choice)),
            Some(fixity @ Fixity::Prefix) => operators.push((fixity, unary("prefix"), production.id, choice)),
            Some(fixity @ Fixity::Postfix) => operators.push((fixity, unary("postfix"), production.id, choice)),
        }
    }
    operators.sort_by_key(|&(fixity, binding, ..)| (fixity, binding.rank));
    let levels: Vec<_> = operators.chunk_by(|a, b| (a.0, a.1.rank) == (b.0, b.1.rank)).collect();
    let mut variables = vec![head];
    variables.extend(levels[1..].iter().map(|level| draft.new_variable(head, Purpose::Part(level[0].1.name))));
    // Operands can share the last level unless its operators take two.
    let ends_with_infix = levels.last().is_some_and(|level| level[0].0 == Fixity::Infix);
    variables.extend(ends_with_infix.then(|| draft.new_variable(head, Purpose::Part("atom"))));

    let mut copies = Vec::new();
    for (depth, &var) in variables.iter().enumerate() {
        let (this, next) = (Symbol::Var(var), variables.get(depth + 1).map(|&next| Symbol::Var(next)));
        let mut rule = Vec::new();
        for (fixity, _, id, choice) in levels.get(depth).copied().unwrap_or_default() {
            let (left, right) = match (fixity, levels[depth][0].1.is_right_associative) {
                (Fixity::Infix, false) => (Some(this), next),
                (Fixity::Infix, true) => (next, Some(this)),
                (Fixity::Prefix, _) => (None, Some(this)),
                (Fixity::Postfix, _) => (Some(this), None),
            };
            let (mut body, last) = (choice.body.clone(), choice.body.len() - 1);
            (body[0], body[last]) = (left.unwrap_or(body[0]), right.unwrap_or(body[last]));
            rule.push((*id, choice.with_body(body)));
        }
        rule.extend(next.is_none().then(|| std::mem::take(&mut operands)).into_iter().flatten());
        copies.extend(rule.iter().map(|(id, choice)| (choice.body.clone(), *id)));
        let descent = next.map(|next| Choice::new([next], Factor::ONE));
        draft.set(var, rule.into_iter().map(|(_, choice)| choice).chain(descent).collect())?;
    }
    Ok(copies)
}
