//! A change to a file's productions, before it is written.

use cfg_lsp_grammar::transform::names::{self, Habit};
use cfg_lsp_grammar::transform::{Context, Draft};
use cfg_lsp_grammar::{Budget, ProductionId, Stop, Symbol, Var};
use cfg_lsp_syntax::{Notation, Source};
use rustc_hash::{FxHashMap, FxHashSet};

pub(crate) struct Change<'a> {
    pub(crate) source: &'a Source,
    pub(crate) draft: Draft<'a>,
    /// Productions to be written once, however often they are now.
    pub(crate) deduplicated: FxHashSet<ProductionId>,
    /// New bodies that are old productions with other variables, and so can keep their actions.
    pub(crate) copies: FxHashMap<Vec<Symbol>, ProductionId>,
    /// A setting for a comment at the top of the file.
    pub(crate) setting: Option<(&'static str, &'static str)>,
}

impl<'a> Change<'a> {
    pub(crate) fn new(source: &'a Source, budget: &'a Budget) -> Self {
        let draft = Draft::new(&source.grammar, context(source), budget);
        Self { source, draft, deduplicated: FxHashSet::default(), copies: FxHashMap::default(), setting: None }
    }

    /// A name for each new variable that has a rule.
    pub(crate) fn names(&self) -> Result<FxHashMap<Var, String>, Stop> {
        let habit = match self.source.style.notation {
            Notation::Compact => Habit::Letters,
            Notation::Textbook => Habit::Primes,
            _ => Habit::Words,
        };
        names::choose(&self.draft, habit)
    }
}

/// What a transformation must know of the text.
pub(crate) fn context(source: &Source) -> Context {
    let is_written = |id: &ProductionId| source.grammar.helper(source.grammar.production(*id).head).is_none();
    Context {
        damaged: source.damaged.iter().copied().collect(),
        spared: source.mentioned.clone(),
        with_prec: source.precedence.productions.keys().copied().filter(is_written).collect(),
    }
}
