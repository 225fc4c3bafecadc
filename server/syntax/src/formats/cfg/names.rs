//! Interns the texts of tokens, so that the passes over a whole file compare numbers.

use std::sync::{Arc, OnceLock};

use cfg_lsp_grammar::Weight;
use rustc_hash::FxHashMap;

use crate::{empty_word, weight};

/// The numbers depend on the order of past edits, so they must never decide an order in the result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Name(u32);

impl Name {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Case {
    /// `expr`, `ifStmt`
    Lower,
    /// `S`, `A1`, `E'`, `X_a`
    Capital,
    /// `NP`, `LEFT_PAREN`
    AllCapitals,
    /// `Expr`
    Capitalised,
    /// `0`, `$`, `문장`
    Caseless,
}

impl Case {
    pub(crate) const COUNT: usize = 5;

    fn of(text: &str) -> Self {
        let mut chars = text.chars();
        match chars.next() {
            Some(first) if first.is_lowercase() => Case::Lower,
            Some(first) if first.is_uppercase() => match chars {
                _ if chars.clone().all(|c| c.is_numeric() || c == '\'') => Case::Capital,
                _ if chars.as_str().starts_with('_') && chars.clone().count() <= 4 => Case::Capital,
                _ if chars.any(char::is_lowercase) => Case::Capitalised,
                _ => Case::AllCapitals,
            },
            _ => Case::Caseless,
        }
    }
}

struct Entry {
    text: Arc<str>,
    case: Case,
    is_doubtful: bool,
    weight: OnceLock<Result<Weight, &'static str>>,
}

#[derive(Default)]
pub(crate) struct Names {
    entries: Vec<Entry>,
    by_text: FxHashMap<Arc<str>, Name>,
    bytes: usize,
}

impl Names {
    pub(crate) fn intern(&mut self, text: &str) -> Name {
        const OVERHEAD: usize = 100;
        if let Some(&name) = self.by_text.get(text) {
            return name;
        }
        let name = Name(self.entries.len() as u32);
        let text: Arc<str> = text.into();
        self.bytes += text.len() + OVERHEAD;
        let (case, is_doubtful) = (Case::of(&text), empty_word::doubt(&text).is_some());
        self.entries.push(Entry { text: text.clone(), case, is_doubtful, weight: OnceLock::new() });
        self.by_text.insert(text, name);
        name
    }

    pub(crate) fn find(&self, text: &str) -> Option<Name> {
        self.by_text.get(text).copied()
    }

    pub(crate) fn text(&self, name: Name) -> &str {
        &self.entries[name.index()].text
    }

    pub(crate) fn shared_text(&self, name: Name) -> Arc<str> {
        self.entries[name.index()].text.clone()
    }

    pub(crate) fn case(&self, name: Name) -> Case {
        self.entries[name.index()].case
    }

    /// Whether some authors mean the empty word by it, and others a terminal.
    pub(crate) fn is_doubtful(&self, name: Name) -> bool {
        self.entries[name.index()].is_doubtful
    }

    /// The text as a weight, parsed once however often the file is lowered.
    pub(crate) fn weight(&self, name: Name) -> Result<Weight, &'static str> {
        let entry = &self.entries[name.index()];
        entry.weight.get_or_init(|| weight::parse_weight(&entry.text).map(Arc::new)).clone()
    }

    /// Roughly the memory held.
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }
}

/// Whether one word may be a slip for the other. Short words are all one slip apart, so they must be equal but for case.
pub(crate) fn is_near(first: &str, second: &str) -> bool {
    const LONGEST_COMPARED: usize = 64;
    let slips = match first.len().max(second.len()) {
        0..4 | LONGEST_COMPARED.. => 0,
        4..8 => 1,
        _ => 2,
    };
    first.eq_ignore_ascii_case(second)
        || (slips > 0 && first.len().abs_diff(second.len()) <= slips && strsim::osa_distance(first, second) <= slips)
}

/// A value for each name, the default until it is set.
#[derive(Default)]
pub(crate) struct ByName<T>(Vec<T>);

impl<T: Copy + Default> ByName<T> {
    /// With room for each name so far.
    pub(crate) fn for_all(names: &Names) -> Self {
        Self(vec![T::default(); names.entries.len()])
    }

    /// The names that have another value in `other`.
    pub(crate) fn differences(&self, other: &Self) -> Vec<Name>
    where
        T: PartialEq,
    {
        let all = (0..self.0.len().max(other.0.len()) as u32).map(Name);
        all.filter(|&name| self.get(name) != other.get(name)).collect()
    }

    #[inline]
    pub(crate) fn get(&self, name: Name) -> T {
        self.0.get(name.index()).copied().unwrap_or_default()
    }

    /// Returns the earlier value.
    pub(crate) fn set(&mut self, name: Name, value: T) -> T {
        if self.0.len() <= name.index() {
            self.0.resize(name.index() + 1, T::default());
        }
        std::mem::replace(&mut self.0[name.index()], value)
    }
}
