//! A word that a person gave: its letters, whether or not a grammar has them, and where each was written.

use std::ops::Range;

use cfg_lsp_grammar::Term;
use cfg_lsp_grammar::words::{Atoms, Letters};

/// A letter is a token or a character, as [`Word::kind`] says. In either kind it may be the name of a class.
#[derive(Clone, Debug)]
pub struct Word {
    kind: Letters,
    /// The letters with nothing between them.
    joined: String,
    /// Where each letter ends in `joined`.
    ends: Vec<usize>,
    /// Where each letter was written. Empty if that is as in `joined`.
    sources: Vec<Range<usize>>,
}

impl Word {
    pub(crate) fn empty(kind: Letters) -> Self {
        Self { kind, joined: String::new(), ends: Vec::new(), sources: Vec::new() }
    }

    pub fn of_text(text: &str) -> Self {
        let ends = text.char_indices().map(|(start, c)| start + c.len_utf8()).collect();
        Self { joined: text.into(), ends, ..Self::empty(Letters::Characters) }
    }

    pub fn of_letters<'a>(kind: Letters, letters: impl IntoIterator<Item = &'a str>) -> Self {
        let mut word = Self::empty(kind);
        letters.into_iter().for_each(|letter| word.append(letter));
        word
    }

    fn append(&mut self, letter: &str) {
        self.joined += letter;
        self.ends.push(self.joined.len());
    }

    pub(crate) fn push(&mut self, letter: &str, source: Range<usize>) {
        self.append(letter);
        self.sources.push(source);
    }

    pub(crate) fn kind(&self) -> Letters {
        self.kind
    }

    pub(crate) fn is_text(&self) -> bool {
        self.kind == Letters::Characters
    }

    pub(crate) fn len(&self) -> usize {
        self.ends.len()
    }

    fn start(&self, position: usize) -> usize {
        position.checked_sub(1).map_or(0, |previous| self.ends[previous])
    }

    pub(crate) fn letter(&self, position: usize) -> Option<&str> {
        self.ends.get(position).map(|&end| &self.joined[self.start(position)..end])
    }

    /// Those of the positions that the word has.
    pub(crate) fn letters(&self, positions: Range<usize>) -> impl Iterator<Item = &str> + Clone {
        positions.map_while(|position| self.letter(position))
    }

    /// The bytes where a letter was written; past the last letter, the place just after that.
    pub(crate) fn source(&self, position: usize) -> Range<usize> {
        let of =
            |position: usize| self.sources.get(position).cloned().unwrap_or(self.start(position)..self.ends[position]);
        if position < self.len() {
            return of(position);
        }
        let end = self.len().checked_sub(1).map_or(0, |last| of(last).end);
        end..end
    }

    /// The line and the column of a text's character, from 1. LF, CR and CRLF each end a line.
    pub(crate) fn place(&self, position: usize) -> (usize, usize) {
        let ends_line = |at: usize| match self.letter(at) {
            Some("\r") => self.letter(at + 1) != Some("\n"),
            letter => letter == Some("\n"),
        };
        let step = |(line, column), at| if ends_line(at) { (line + 1, 1) } else { (line, column + 1) };
        (0..position).fold((1, 1), step)
    }

    /// The atoms of its letters, up to the first that has none.
    pub(crate) fn atoms(&self, atoms: &Atoms) -> Vec<Term> {
        self.letters(0..self.len()).map_while(|letter| atoms.find(letter)).collect()
    }
}
