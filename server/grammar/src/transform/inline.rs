//! Replaces each use of a variable by its alternatives.

use super::size::{self, Estimate};
use super::substitute::product;
use super::{Choice, Draft, Factor, Refusal};
use crate::{Budget, Grammar, Stop, Symbol, Var};

/// Whether the variable has a rule and a use, and no use in its own rule.
pub fn applies(grammar: &Grammar, var: Var) -> bool {
    let mut uses = grammar.uses_of(var);
    grammar.is_defined(var) && uses.len() > 0 && uses.all(|user| grammar.owner(user.head) != var)
}

/// The variable must be one that this [`applies`] to. Its rule goes, unless it is the start or is spared.
pub fn inline(draft: &mut Draft<'_>, var: Var) -> Result<(), Refusal> {
    let (base, inside) = (draft.base(), draft.choices(var));
    // An EBNF construct can hold no weight or `%prec`, and an empty alternative would be taken for the construct's own.
    let fits = |choice: &Choice| choice.weight == Factor::ONE && choice.prec_of.is_none() && !choice.body.is_empty();
    let fits_constructs = inside.iter().all(fits);
    draft.reused.insert(var);
    let mut users: Vec<Var> = base.uses_of(var).map(|user| user.head).collect();
    users.sort();
    users.dedup();
    let rewritten = users.iter().try_for_each(|&user| {
        let choices =
            product(draft, &draft.choices(user), |symbol| (symbol == Symbol::Var(var)).then_some(&inside[..]))?;
        let count = choices.len();
        draft.set_in_place(user, choices)?;
        if !fits_constructs || draft.choices(user).len() < count {
            draft.name_construct(user);
        }
        Ok(())
    });
    size::if_too_large(rewritten, draft.budget, |budget| estimate(base, var, &users, budget))?;
    if var != draft.start && !draft.context.spared.contains(&var) {
        draft.set(var, Vec::new())?;
    }
    Ok(())
}

fn estimate(grammar: &Grammar, var: Var, users: &[Var], budget: &Budget) -> Result<Estimate, Stop> {
    let (inside, mut total) = (Estimate::of_rule(grammar, var), Estimate::default());
    for production in users.iter().flat_map(|&user| grammar.productions_of(user)) {
        let uses = production.children().filter(|&child| child == var).count();
        let mut bodies = Estimate::body(production.body.len() - uses);
        for _ in 0..uses {
            budget.spend(bodies.steps())?;
            bodies = bodies.then(&inside);
        }
        total.add(&bodies);
    }
    Ok(total)
}
