//! Rewrites of a grammar, as edits in the file's own notation.
//!
//! A refactor changes a [`Draft`] of the productions; [`write`] turns that into edits and reads the result back.

mod draft;
mod extract;
mod factor;
mod meaning;
mod menu;
mod nltk;
mod regroup;
#[cfg(test)]
pub(crate) mod tests;
mod transform;
mod unfold;
pub(crate) mod write;

use cfg_lsp_grammar::Budget;
use cfg_lsp_syntax::Span;

pub(crate) use self::draft::{Choice, Draft, Purpose};
pub(crate) use self::factor::Factor;
pub(crate) use self::meaning::Meaning;
pub(crate) use self::menu::{actions, list_form};
pub(crate) use self::transform::prune::spares_start;
use self::transform::{chomsky, empty, inline, left_factor, left_recursion, list, prune, unit};
pub use self::unfold::unfold_in_place;
use crate::actions::Effect;
use crate::fixes::{rules, weights};
use crate::verbs::Failure;
use crate::{Analysis, Edit};

/// Reading a larger file back takes too long to do for each action in a menu.
const MOST_BYTES_AT_ONCE: usize = 4_096;
const MOST_STEPS_AT_ONCE: u64 = 5_000;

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

    /// Ready edits if they are quick to make. Else a command, which also is how a refusal gets to say why.
    pub(crate) fn effect(&self, analysis: &Analysis) -> Effect {
        let is_small = analysis.source.rope.len_bytes() <= MOST_BYTES_AT_ONCE;
        let edits = is_small.then(|| apply(analysis, self, &Budget::default().slice(MOST_STEPS_AT_ONCE)).ok());
        edits.flatten().map_or_else(|| self.command(), Effect::Edits)
    }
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
    let nothing = |what: &str| Failure::Invalid(format!("there is no {what} here"));
    let var = || source.variable_at(selection.start()).ok_or_else(|| nothing("variable"));
    let head = || source.rule_at(selection.start()).map(|rule| rule.head).ok_or_else(|| nothing("rule"));
    let mut draft = Draft::new(source, budget);
    match refactor {
        Refactor::Extract => return extract::extract(source, selection, budget),
        Refactor::Merge => return regroup::merge(source, head()?, budget),
        Refactor::Split => return regroup::split(source, head()?, budget),
        Refactor::Nltk => return nltk::convert(source, budget),
        Refactor::Inline => inline::inline(&mut draft, var()?)?,
        Refactor::LeftFactor => left_factor::factor(&mut draft, head()?)?,
        Refactor::LeftRecursion => left_recursion::remove(&mut draft, Some(head()?))?,
        Refactor::AllLeftRecursion => left_recursion::remove(&mut draft, None)?,
        Refactor::EmptyProductions => empty::remove(&mut draft)?,
        Refactor::UnitProductions => unit::remove(&mut draft)?,
        Refactor::Chomsky => chomsky::convert(&mut draft)?,
        Refactor::ExpandEbnf => transform::expand_ebnf(&mut draft),
        Refactor::List => list::rewrite(&mut draft, head()?)?,
        Refactor::CreateRule => rules::create(&mut draft, var()?)?,
        Refactor::Quote => rules::quote(&mut draft, var()?)?,
        Refactor::Deduplicate => rules::deduplicate(&mut draft, Some(selection)),
        Refactor::DeduplicateAll => rules::deduplicate(&mut draft, None),
        Refactor::RemoveRules => draft.set(head()?, Vec::new())?,
        Refactor::RemoveUseless => prune::useless(&mut draft)?,
        Refactor::MakeStart => draft.start = var()?,
        Refactor::Normalise => weights::normalise(&mut draft, head()?)?,
        Refactor::Remainder => weights::give_remainder(&mut draft, head()?)?,
    }
    write::edits(draft)
}
