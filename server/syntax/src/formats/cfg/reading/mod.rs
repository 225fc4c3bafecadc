//! From tokens to a reading. It is a function of the text, but only the sections that an edit touched are lowered again,
//! unless the edit changes how the file is read.

mod sections;

use std::ops::Range;

use cfg_lsp_grammar::{Budget, Stop};
use ropey::Rope;

use self::sections::{Sections, Votes};
use crate::formats::cfg::blocks::Blocks;
use crate::formats::cfg::dialects::{self, Dialect};
use crate::formats::cfg::layout::Layout;
use crate::formats::cfg::lower::{self, Grouped, Outline, Policy, Setting, Survey, Vocabulary};
use crate::formats::cfg::names::Names;
use crate::formats::cfg::recognise::{self, Evidence};
use crate::formats::cfg::tokens::Kind;
use crate::formats::cfg::{nets, primes, treebank};
use crate::source::pragma;
use crate::{Notation, Pragma, Reading};

/// What is kept from one reading of a text to the next.
pub(crate) struct Memory {
    sections: Sections,
    /// What the sections' outlines rest on.
    layout: Option<Layout>,
    /// What their parts rest on as well.
    policy: Option<Policy>,
    vocabulary: Vocabulary,
    /// The same for the mended tokens, if the last reading had any.
    mended: Option<Box<Memory>>,
    /// How many tokens have been lowered, in all.
    #[cfg(test)]
    pub(crate) lowered: usize,
}

impl Memory {
    pub(crate) fn new(section_tokens: usize) -> Self {
        Self {
            sections: Sections::new(section_tokens),
            layout: None,
            policy: None,
            vocabulary: Vocabulary::default(),
            mended: None,
            #[cfg(test)]
            lowered: 0,
        }
    }

    /// `changed` is where `blocks` has new tokens since the last call.
    pub(crate) fn read(
        &mut self,
        blocks: &mut Blocks,
        changed: Option<Range<usize>>,
        rope: &Rope,
        budget: &Budget,
    ) -> Result<Reading, Stop> {
        let (length, last_mended) = (rope.len_bytes(), self.mended.take());
        if let Some(changed) = changed.clone() {
            self.sections.update(changed, length, |range| blocks.tokens_in(range), &blocks.names);
        }
        let (votes, names) = (self.sections.votes(), &mut blocks.names);
        let comments = self.sections.comments().filter(|comment| comment.kind == Kind::Pragma);
        let pragmas: Vec<_> =
            comments.flat_map(|comment| pragma::parse(names.text(comment.name), comment.span)).collect();
        let is_treebank = votes.treebank.are_enough();
        let unsupported = |votes: &Votes, names: &Names| {
            votes.foreign.verdict(votes.layout.decide().as_ref(), names).filter(|_| pin(&pragmas).is_none())
        };
        if let Some(unsupported) = unsupported(&votes, names).filter(|_| !is_treebank) {
            return Ok(unsupported);
        }
        let (mut mended, mut dialect) = (None, Dialect::default());
        if is_treebank {
            mended = Some(treebank::tokens(rope, names));
        } else if votes.primes.are_enough() || votes.dialect.are_enough() {
            let mut tokens = self.sections.tokens();
            let has_primes = votes.primes.are_enough() && primes::mend(&mut tokens.code, names, rope);
            let found = dialects::mend(&mut tokens, names, rope, !pragmas.is_empty(), budget)?;
            mended = (has_primes || found.is_some()).then_some(tokens);
            dialect = found.unwrap_or_default();
        }
        let Some(tokens) = mended else { return self.lower(votes, names, rope, pragmas, dialect, budget) };
        // Mended tokens depend on the whole text, so they are compared with the last ones.
        let whole = self.mended.insert(last_mended.unwrap_or_else(|| Memory::new(self.sections.fewest_tokens).into()));
        whole.sections.update_to(&tokens, changed.unwrap_or_default(), length, names);
        drop(tokens);
        let votes = whole.sections.votes();
        match unsupported(&votes, names).filter(|_| is_treebank) {
            Some(unsupported) => Ok(unsupported),
            None => whole.lower(votes, names, rope, pragmas, dialect, budget),
        }
    }

    fn lower(
        &mut self,
        votes: Votes,
        names: &mut Names,
        rope: &Rope,
        pragmas: Vec<Pragma>,
        dialect: Dialect,
        budget: &Budget,
    ) -> Result<Reading, Stop> {
        let Some(layout) = votes.layout.decide() else { return Ok(Reading::NotAGrammar) };
        self.outline(layout, names, rope, budget)?;
        let grouped = self.sections.list.iter().map(|section| Grouped {
            tokens: &section.tokens.code,
            outline: section.outline.as_ref().expect("each section was just outlined"),
        });
        let grouped: Vec<Grouped<'_>> = grouped.collect();
        let mut evidence = Evidence::default();
        grouped.iter().for_each(|section| evidence.add(&section.outline.evidence));
        let runs = grouped.iter().map(|section| section.tokens);
        if !(dialect.is_grammar || !pragmas.is_empty() || recognise::is_grammar(evidence, runs, names, &layout)) {
            return Ok(Reading::NotAGrammar);
        }
        let (policy, vocabulary) = Survey::new(&grouped, names, &layout).decide(pin(&pragmas));
        self.forget_parts_unlike(policy, vocabulary);

        let setting = Setting { rope, layout: &layout, policy: &policy, vocabulary: &self.vocabulary };
        let mut scratch = lower::Scratch::default();
        for section in self.sections.list.iter_mut().filter(|section| section.part.is_none()) {
            budget.spend(section.tokens.code.len() as u64)?;
            section.unsettle(names);
            let outline = section.outline.as_ref().expect("each section was just outlined");
            section.part = Some(lower::lower(&section.tokens, outline, setting, names, &mut scratch));
            #[cfg(test)]
            (self.lowered += section.tokens.code.len());
        }
        let parts = self.sections.list.iter().filter_map(|section| Some((section.part.as_ref()?, section.shift())));
        let Some(mut source) = lower::link(parts, setting, names) else { return Ok(Reading::NotAGrammar) };
        source.comments = self.sections.comments().map(|comment| comment.span).collect();
        source.pragmas = pragmas;
        dialect.describe(&mut source);
        Ok(nets::review(source))
    }

    fn outline(&mut self, layout: Layout, names: &Names, rope: &Rope, budget: &Budget) -> Result<(), Stop> {
        let doubtful_arrow = Some(layout.arrow).filter(|_| !layout.has_plain_arrow);
        if std::mem::replace(&mut self.sections.doubtful_arrow, doubtful_arrow) != doubtful_arrow {
            self.sections.replace(&self.sections.tokens(), names);
        }
        let is_new = self.layout.replace(layout) != Some(layout);
        for section in self.sections.list.iter_mut().filter(|section| is_new || section.outline.is_none()) {
            budget.spend(section.tokens.code.len() as u64)?;
            section.unsettle(names);
            section.outline = Some(Outline::of(&section.tokens.code, names, &layout, rope));
        }
        Ok(())
    }

    /// Forgets the parts that would be lowered differently now.
    fn forget_parts_unlike(&mut self, policy: Policy, vocabulary: Vocabulary) {
        let is_new = self.policy.replace(policy) != Some(policy);
        let changed = self.vocabulary.differences(&vocabulary);
        self.vocabulary = vocabulary;
        for section in &mut self.sections.list {
            let outline = section.outline.as_ref();
            section.part.take_if(|part| is_new || outline.is_none_or(|outline| outline.rests_on(part, &changed)));
        }
    }
}

/// The notation that the last pinning comment names.
fn pin(pragmas: &[Pragma]) -> Option<Notation> {
    let mut pins = pragmas.iter().rev().filter(|pragma| pragma.key == "notation");
    pins.find_map(|pragma| Notation::from_key(&pragma.value))
}
