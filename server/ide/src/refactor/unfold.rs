use cfg_lsp_grammar::transform::{Choice, Factor, Purpose};
use cfg_lsp_grammar::{Symbol, Var};

use super::{Change, write};
use crate::verbs::{Failure, Input, Unfold};
use crate::{Analysis, Edit};

/// Replaces the rules of the file, or of the variable that `input` is focused on, by their unfolding.
pub fn unfold_in_place(analysis: &Analysis, options: &Unfold, input: Input<'_>) -> Result<Vec<Edit>, Failure> {
    write::check_format(&analysis.source)?;
    let (root, unfolded) = (input.focus().unwrap_or(analysis.grammar().start()), options.grammar(input)?);
    if unfolded.production_count() == 0 {
        let (name, k) = (analysis.grammar().name(root), options.k);
        return Err(Failure::Invalid(format!(
            "`{name}` has no tree of dimension at most {k}, so no rule would be left"
        )));
    }
    let mut change = Change::new(&analysis.source, input.budget());
    let draft = &mut change.draft;
    let copies: Vec<Var> =
        unfolded.variables().map(|var| draft.new_variable(root, Purpose::Named(unfolded.name(var).into()))).collect();
    let copy = |symbol: &Symbol| symbol.as_var().map_or(*symbol, |var| Symbol::Var(copies[var.index()]));
    for var in unfolded.variables() {
        let choices = unfolded.productions_of(var).map(|production| {
            Choice::new(production.body.iter().map(copy).collect::<Vec<_>>(), Factor::of(production.weight))
        });
        draft.set(copies[var.index()], choices.collect())?;
    }
    let top = copies[unfolded.start().index()];
    if input.focus().is_some() {
        draft.set(root, vec![Choice::new([Symbol::Var(top)], Factor::ONE)])?;
    } else {
        analysis.grammar().heads().try_for_each(|head| draft.set(head, Vec::new()))?;
        draft.start = top;
    }
    // Each tree keeps its weight, so a head's weights no longer sum to one.
    change.setting = draft.is_weighted.then_some(("weights", "off"));
    write::edits(change)
}
