//! "Some tree yields this vector", in size linear in the grammar.
//!
//! Numbers of uses of the productions come from a tree just if each variable is expanded as often as it arises, and
//! each one that is expanded can be reached from the start by productions in use.

use cfg_lsp_grammar::{Components, Grammar, ProductionId, Stop, Var};

use super::smtlib::{Script, any, sum, times};
use crate::show::display;

/// `grammar` has no useless production.
pub(super) fn assert_some_tree(grammar: &Grammar, script: &mut Script<'_>) -> Result<(), Stop> {
    if !grammar.is_defined(grammar.start()) {
        return script.assert("false");
    }
    script.comment("How often a tree uses each production.")?;
    let mut sources = vec![Vec::new(); grammar.terminal_count()];
    for production in grammar.productions() {
        script.natural(&uses(production.id), &display::production(grammar, production))?;
        production.terminals().for_each(|term| sources[term.index()].push(production.id));
    }
    script.comment("The terminals that they yield.")?;
    for term in grammar.alphabet() {
        script.assert(&format!("(= {} {})", script.constant(term), sum(total(&sources[term.index()]))))?;
    }
    script.comment("Each variable is expanded as often as it arises.")?;
    for var in grammar.variables().filter(|&var| grammar.is_defined(var)) {
        let root = (var == grammar.start()).then(|| "1".into());
        let arises = sum(root.into_iter().chain(total(&parents(grammar, var))));
        script.assert(&format!("(= {} {arises})", expansions(grammar, var)))?;
    }
    assert_connected(grammar, script)
}

/// The balance alone allows cycles apart from the tree. Those lie within a component, so only there is an order needed.
fn assert_connected(grammar: &Grammar, script: &mut Script<'_>) -> Result<(), Stop> {
    let components = Components::of(grammar);
    let recursive = || grammar.variables().filter(|&var| components.is_recursive(var) && var != grammar.start());
    if recursive().next().is_some() {
        script.comment("A recursive variable that is expanded arises from one that comes earlier.")?;
    }
    for var in recursive().filter(|&var| components.members(var).len() > 1) {
        script.line(&format!("(declare-const {} Int)", depth(var)))?;
    }
    for var in recursive() {
        let mut parents = parents(grammar, var);
        parents.dedup();
        let entries =
            parents.into_iter().map(|id| grammar.production(id)).filter(|parent| parent.head != var).map(|parent| {
                let used = format!("(> {} 0)", uses(parent.id));
                match components.together(parent.head, var) && parent.head != grammar.start() {
                    true => format!("(and {used} (< {} {}))", depth(parent.head), depth(var)),
                    false => used,
                }
            });
        script.assert(&format!("(=> (> {} 0) {})", expansions(grammar, var), any(entries)))?;
    }
    Ok(())
}

fn uses(production: ProductionId) -> String {
    format!("uses.{}", production.index() + 1)
}

fn depth(var: Var) -> String {
    format!("depth.{}", var.index() + 1)
}

fn expansions(grammar: &Grammar, var: Var) -> String {
    sum(grammar.productions_of(var).map(|production| uses(production.id)))
}

/// The productions that hold the variable, in order, once for each occurrence.
fn parents(grammar: &Grammar, var: Var) -> Vec<ProductionId> {
    grammar.uses_of(var).map(|production| production.id).collect()
}

/// The uses of these productions, with a factor for one that is listed several times in a row.
fn total(productions: &[ProductionId]) -> impl Iterator<Item = String> {
    productions.chunk_by(|x, y| x == y).map(|run| times(run.len() as i128, &uses(run[0])))
}
