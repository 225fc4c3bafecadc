//! One folder for each format.
//!
//! `cfg` has a lowering of its own, which is incremental. Each other format turns text into an outline
//! (`shared/outline.rs`), and `lowering` turns any outline into a [`Source`](crate::Source).

mod abnf;
mod antlr;
pub(crate) mod bison;
pub(crate) mod cfg;
mod choice;
pub(crate) mod ebnf;
pub(crate) mod gbnf;
pub(crate) mod lark;
mod lowering;
mod shared;
#[cfg(test)]
mod tests;
pub(crate) mod writing;

use self::shared::Definition;
use crate::Reading;

/// A kind of file, told by its suffix.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Format {
    /// The notations that are told apart by the text alone. Any unknown suffix means this.
    Cfg,
    Bison,
    Lark,
    Antlr,
    Gbnf,
    Abnf,
    Ebnf,
}

const DEFINITIONS: [(Format, &Definition); 6] = [
    (Format::Bison, &bison::DEFINITION),
    (Format::Lark, &lark::DEFINITION),
    (Format::Antlr, &antlr::DEFINITION),
    (Format::Gbnf, &gbnf::DEFINITION),
    (Format::Abnf, &abnf::DEFINITION),
    (Format::Ebnf, &ebnf::DEFINITION),
];

impl Format {
    pub fn all() -> impl Iterator<Item = Format> {
        [Format::Cfg].into_iter().chain(DEFINITIONS.map(|(format, _)| format))
    }

    pub fn of_file(name: &str) -> Self {
        let suffix = name.rsplit_once('.').map_or("", |(_, suffix)| suffix);
        let has_suffix = |format: &Format| format.suffixes().iter().any(|known| known.eq_ignore_ascii_case(suffix));
        Self::all().find(has_suffix).unwrap_or(Format::Cfg)
    }

    /// By its key, or by what editors call its language.
    pub fn from_key(key: &str) -> Option<Self> {
        Self::all().find(|format| format.definition().map_or(key == "cfg", |known| known.keys.contains(&key)))
    }

    /// The name in settings.
    pub fn key(self) -> &'static str {
        self.definition().map_or("cfg", |definition| definition.keys[0])
    }

    /// Without the dot.
    pub fn suffixes(self) -> &'static [&'static str] {
        self.definition().map_or(&["cfg", "pcfg", "cfga", "bnf"], |definition| definition.suffixes)
    }

    /// Whether a folder is searched for it without being asked. Most files of the others belong to other tools.
    pub fn is_searched(self) -> bool {
        self.definition().is_none_or(|definition| definition.shares_suffix)
    }

    /// Whether a file of this format can import others.
    pub fn imports(self) -> bool {
        self.definition().is_some_and(|definition| definition.imports)
    }

    fn definition(self) -> Option<&'static Definition> {
        DEFINITIONS.iter().find(|&&(format, _)| format == self).map(|&(_, definition)| definition)
    }
}

pub(crate) fn read(format: Format, text: &str, load: &dyn Fn(&str) -> Option<String>) -> Reading {
    match format.definition() {
        Some(definition) => choice::read(definition, text, load),
        None => Reading::of(text),
    }
}
