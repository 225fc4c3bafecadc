//! Names for variables that a format accepts.

use cfg_lsp_grammar::{FreshNames, Grammar, Var};

/// A distinct name for each variable. `clean` makes any text a name of the format, and leaves such a name as it is.
///
/// Names that are accepted already are kept, unless they are `taken`. An EBNF construct is named after its rule.
pub(crate) fn distinct(grammar: &Grammar, clean: impl Fn(&str) -> String, mut taken: FreshNames) -> Vec<String> {
    let wanted = |var: Var| match grammar.helper(var) {
        None => clean(grammar.name(var)),
        Some(helper) => clean(&format!("{}_{}", clean(grammar.name(helper.owner)), helper.operator.suffix())),
    };
    let mut names: Vec<String> = grammar.variables().map(wanted).collect();
    let is_kept =
        |(var, name): (Var, &String)| grammar.helper(var).is_none() && name == grammar.name(var) && taken.take(name);
    let are_kept: Vec<bool> = grammar.variables().zip(&names).map(is_kept).collect();
    for (name, _) in names.iter_mut().zip(are_kept).filter(|(_, is_kept)| !is_kept) {
        *name = taken.numbered(name);
    }
    names
}
