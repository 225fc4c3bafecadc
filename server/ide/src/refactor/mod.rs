//! Rewrites of a grammar, as edits in the file's own notation.
//!
//! A refactor makes a [`Change`] to the productions, mostly by one of the grammar crate's transformations; [`write`]
//! turns that into edits and reads the result back.

mod extract;
mod menu;
mod nltk;
mod regroup;
mod repairs;
#[cfg(test)]
pub(crate) mod tests;
mod unfold;
mod weights;
pub(crate) mod write;

use cfg_lsp_grammar::transform::{self, chomsky, empty, inline, left_factor, left_recursion, list, prune, unit};
use cfg_lsp_grammar::{Budget, Symbol, Var};
use cfg_lsp_syntax::{Role, Source, Span};

pub(crate) use self::menu::{actions, list_form};
pub use self::unfold::unfold_in_place;
use self::write::Change;
pub(crate) use self::write::Meaning;
use crate::action::Effect;
use crate::verbs::Failure;
use crate::{Analysis, Edit};

/// Reading a larger file back takes too long to do for each action in a menu.
const MOST_BYTES_AT_ONCE: usize = 4_096;
/// About a millisecond, so that ten actions still fit in a frame. Most of them go to reading such a file back.
const MOST_STEPS_AT_ONCE: u64 = 20_000;

/// The argument of the command `cfg-lsp.refactor`, which does a refactor that is too slow to offer as ready edits.
#[derive(Clone, Debug, serde::Deserialize, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Request {
    refactor: Refactor,
    /// The selection, in bytes.
    #[serde(default)]
    from: usize,
    #[serde(default)]
    to: usize,
}

/// The refactors, and the quick fixes that change productions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize, serde::Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Refactor {
    Inline,
    Extract,
    Merge,
    Split,
    LeftFactor,
    LeftRecursion,
    AllLeftRecursion,
    EmptyProductions,
    UnitProductions,
    Chomsky,
    ExpandEbnf,
    Nltk,
    List,
    CreateRule,
    Quote,
    Deduplicate,
    DeduplicateAll,
    RemoveRules,
    RemoveUseless,
    MakeStart,
    Normalise,
    Remainder,
}

impl Request {
    pub(crate) fn new(refactor: Refactor, selection: Span) -> Self {
        Self { refactor, from: selection.start(), to: selection.end() }
    }

    fn command(&self) -> Effect {
        Effect::Command { verb: "refactor", argument: serde_json::json!(self) }
    }

    /// The edits, if they are quick to make.
    fn quick_edits(&self, analysis: &Analysis) -> Option<Vec<Edit>> {
        let (is_small, budget) = (analysis.source.rope.len_bytes() <= MOST_BYTES_AT_ONCE, Budget::default());
        let selection = Span::new(self.from, self.to);
        is_small.then(|| edits(analysis, self.refactor, selection, &budget.slice(MOST_STEPS_AT_ONCE)).ok())?
    }

    /// Ready edits if they are quick to make. Else a command, which also is how a refusal gets to say why.
    pub(crate) fn effect(&self, analysis: &Analysis) -> Effect {
        self.quick_edits(analysis).filter(|edits| !edits.is_empty()).map_or_else(|| self.command(), Effect::Edits)
    }

    pub(crate) fn surely_changes_nothing(&self, analysis: &Analysis) -> bool {
        self.quick_edits(analysis).is_some_and(|edits| edits.is_empty())
    }
}

/// Whether removing the useless rules would leave any.
pub(crate) fn spares_start(source: &Source) -> bool {
    prune::spares_start(&source.grammar, &write::context(source))
}

/// The edits of one refactor. The text that they give has been read back, and is the grammar that was meant.
pub fn apply(analysis: &Analysis, request: &Request, budget: &Budget) -> Result<Vec<Edit>, Failure> {
    let rope = &analysis.source.rope;
    if request.from > request.to || rope.get_byte_slice(request.from..request.to).is_none() {
        return Err(Failure::Invalid(format!("bytes {} to {} are not a part of the text", request.from, request.to)));
    }
    let edits = edits(analysis, request.refactor, Span::new(request.from, request.to), budget)?;
    if edits.is_empty() { Err(Failure::Invalid("there is nothing to change".into())) } else { Ok(edits) }
}

fn edits(analysis: &Analysis, refactor: Refactor, selection: Span, budget: &Budget) -> Result<Vec<Edit>, Failure> {
    let source = &analysis.source;
    write::check_format(source)?;
    let nothing = |what: &str| Failure::Invalid(format!("there is no {what} here"));
    let var = || source.variable_at(selection.start()).ok_or_else(|| nothing("variable"));
    let head = || source.rule_at(selection.start()).map(|rule| rule.head).ok_or_else(|| nothing("rule"));
    let mut change = Change::new(source, budget);
    let draft = &mut change.draft;
    match refactor {
        Refactor::Extract => return extract::extract(source, selection, budget),
        Refactor::Merge => return regroup::merge(source, head()?, budget),
        Refactor::Split => return regroup::split(source, head()?, budget),
        Refactor::Nltk => return nltk::convert(source, budget),
        Refactor::Inline => inline_variable(&mut change, var()?)?,
        Refactor::LeftFactor => left_factor::factor(draft, head()?)?,
        Refactor::LeftRecursion => left_recursion::remove(draft, Some(head()?))?,
        Refactor::AllLeftRecursion => left_recursion::remove(draft, None)?,
        Refactor::EmptyProductions => empty::remove(draft)?,
        Refactor::UnitProductions => unit::remove(draft)?,
        Refactor::Chomsky => chomsky::convert(draft)?,
        Refactor::ExpandEbnf => transform::expand_ebnf(draft),
        Refactor::List => rewrite_as_list(&mut change, head()?)?,
        Refactor::CreateRule => repairs::create(&mut change, var()?)?,
        Refactor::Quote => repairs::quote(&mut change, var()?)?,
        Refactor::Deduplicate => repairs::deduplicate(&mut change, Some(selection)),
        Refactor::DeduplicateAll => repairs::deduplicate(&mut change, None),
        Refactor::RemoveRules => draft.set(head()?, Vec::new())?,
        Refactor::RemoveUseless => repairs::remove_useless(&mut change)?,
        Refactor::MakeStart => draft.start = var()?,
        Refactor::Normalise => weights::normalise(draft, head()?)?,
        Refactor::Remainder => weights::give_remainder(draft, head()?)?,
    }
    write::edits(change)
}

fn inline_variable(Change { source, draft, .. }: &mut Change<'_>, var: Var) -> Result<(), Failure> {
    let name = source.grammar.name(var);
    if source.damaged.contains(&var) {
        return Err(Failure::Invalid(format!("a rule of `{name}` has a syntax error; mend it first")));
    } else if !inline::applies(&source.grammar, var) {
        return Err(Failure::Invalid(format!("`{name}` must have a rule, and be used in other rules alone")));
    }
    if source.occurrences.iter().any(|each| each.symbol == Symbol::Var(var) && each.role == Role::Start) {
        draft.context.spared.push(var);
    }
    Ok(inline::inline(draft, var)?)
}

fn rewrite_as_list(Change { source, draft, .. }: &mut Change<'_>, head: Var) -> Result<(), Failure> {
    let name = source.grammar.name(head);
    if !list::applies(&source.grammar, head) {
        return Err(Failure::Invalid(format!("`{name}` needs an alternative `{name} … {name}`, and another")));
    }
    Ok(list::rewrite(draft, head)?)
}
