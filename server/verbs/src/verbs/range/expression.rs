//! Linear expressions over the counts of terminals, as people type them.

use std::collections::BTreeMap;
use std::ops::Range;

use cfg_lsp_grammar::{Grammar, Term};

use crate::asking::spelling::no_terminal;
use crate::show::escapes::{unquoted, visible};
use crate::show::{display, speller::Speller};

/// Why a text is no expression or comparison.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Misreading {
    /// In bytes of the text. It is empty at the end if something is missing there.
    pub range: Range<usize>,
    /// It starts in lower case and ends without a full stop.
    pub message: String,
}

/// A constant plus multiples of counts. No number in it, and no terminal's whole price, is near the end of `i64`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Expression {
    pub(super) constant: i64,
    pub(super) coefficients: BTreeMap<Term, i64>,
    /// The coefficient of the word's length.
    pub(super) length: i64,
}

/// Leaves room in 64 bits for the difference of two expressions, each with a length.
const LARGEST_NUMBER: i64 = 1_000_000_000_000_000_000;

impl Expression {
    pub(super) fn parse<'a>(text: &'a str, speller: &'a Speller<'a>) -> Result<Self, Misreading> {
        let mut reader = Reader::new(text, speller);
        let expression = reader.expression()?;
        if reader.is_at_end() { Ok(expression) } else { Err(reader.expected("`+` or `-`")) }
    }

    /// What each terminal adds to the value, times `sign`.
    pub(super) fn prices(&self, grammar: &Grammar, sign: i64) -> Vec<i64> {
        grammar.terminals().map(|term| sign * (self.length + self.coefficients.get(&term).unwrap_or(&0))).collect()
    }
}

pub(super) struct Reader<'a> {
    text: &'a str,
    speller: &'a Speller<'a>,
    /// Never before a space.
    at: usize,
}

impl<'a> Reader<'a> {
    pub(super) fn new(text: &'a str, speller: &'a Speller<'a>) -> Self {
        let mut reader = Self { text, speller, at: 0 };
        reader.advance(0);
        reader
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn advance(&mut self, bytes: usize) {
        self.at = self.text.len() - self.rest()[bytes..].trim_start().len();
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.rest().is_empty()
    }

    /// Moves past the first of the signs that stands here, and tells whether one did.
    pub(super) fn take(&mut self, signs: &[&str]) -> bool {
        signs.iter().find(|sign| self.rest().starts_with(**sign)).map(|sign| self.advance(sign.len())).is_some()
    }

    pub(super) fn expected(&self, what: &str) -> Misreading {
        let found = self.rest().split(char::is_whitespace).next().unwrap_or_default();
        let place = if found.is_empty() {
            "at the end".into()
        } else {
            format!("in place of `{}`", visible(&display::shortened(found)))
        };
        Misreading { range: self.at..self.at + found.len(), message: format!("expected {what} {place}") }
    }

    /// Reads a sum, and stops before whatever cannot go on with it.
    pub(super) fn expression(&mut self) -> Result<Expression, Misreading> {
        let mut sum = Expression::default();
        // What each open bracket is multiplied by, with the brackets around it.
        let mut brackets: Vec<i64> = Vec::new();
        loop {
            let began = self.at;
            let sign = if !self.take(&["+"]) && self.take(&["-", "−"]) { -1 } else { 1 };
            // `+ -2` is how a program writes a negative coefficient.
            let sign = if self.take(&["-", "−"]) { -sign } else { sign };
            let number = self.number()?;
            let outer = sign * brackets.last().unwrap_or(&1);
            let mut factor = self.within_limit(outer.checked_mul(number.unwrap_or(1)), began)?;
            let needs_count = number.is_none() || self.take(TIMES);
            if self.take(&["("]) {
                brackets.push(factor);
                continue;
            }
            let slot = match self.terminal()? {
                Some(term) => sum.coefficients.entry(term).or_insert(0),
                None if self.take(&["length"]) => &mut sum.length,
                None if needs_count => return Err(self.expected("a number or a count, such as `#'a'`,")),
                None => &mut sum.constant,
            };
            if self.take(TIMES) {
                let number =
                    self.number()?.ok_or_else(|| self.expected("a number, as counts cannot be multiplied,"))?;
                factor = self.within_limit(factor.checked_mul(number), began)?;
            }
            *slot = self.within_limit(slot.checked_add(factor), began)?;
            while !brackets.is_empty() && self.take(&[")"]) {
                brackets.pop();
            }
            if !self.rest().starts_with(['+', '-', '−']) {
                return if brackets.is_empty() { Ok(sum) } else { Err(self.expected("`)`")) };
            }
        }
    }

    fn within_limit(&self, number: Option<i64>, began: usize) -> Result<i64, Misreading> {
        number.filter(|number| number.unsigned_abs() <= LARGEST_NUMBER as u64).ok_or_else(|| Misreading {
            range: began..self.text[..self.at].trim_end().len(),
            message: "a number here is greater than 10^18".into(),
        })
    }

    fn number(&mut self) -> Result<Option<i64>, Misreading> {
        let (began, digits) = (self.at, self.rest().split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default());
        if digits.is_empty() {
            return Ok(None);
        } else if self.rest()[digits.len()..].starts_with(['.', '/']) {
            return Err(self.expected("a whole number"));
        }
        self.advance(digits.len());
        self.within_limit(digits.parse().ok(), began).map(Some)
    }

    /// `#'a'`, in any quotes, or `#a`.
    fn terminal(&mut self) -> Result<Option<Term>, Misreading> {
        let Some(rest) = self.rest().strip_prefix('#') else { return Ok(None) };
        let grammar = self.speller.grammar;
        let find = |spelling: &str| grammar.find_terminal(&self.speller.find(spelling)?);
        // A terminal can hold its own quote, so each of the next few is tried as the last.
        const MOST_QUOTES: usize = 8;
        let prefixes = rest.char_indices().map(|(place, c)| &rest[..place + c.len_utf8()]);
        let mut spellings: Vec<&str> = prefixes.filter(|prefix| unquoted(prefix).is_some()).take(MOST_QUOTES).collect();
        if spellings.is_empty() {
            let name = rest.split(|c: char| !c.is_alphanumeric() && c != '_').next();
            spellings.extend(rest.split(char::is_whitespace).next().into_iter().chain(name).filter(|s| !s.is_empty()));
        }
        if let Some((spelling, term)) = spellings.iter().find_map(|&spelling| Some((spelling, find(spelling)?))) {
            self.advance(1 + spelling.len());
            return Ok(Some(term));
        }
        let Some(spelling) = spellings.iter().min_by_key(|spelling| spelling.len()) else {
            return Err(self.expected("a terminal after `#`, such as `#'a'`,"));
        };
        let name = unquoted(spelling).unwrap_or(spelling);
        let message = match grammar.find_variable(name) {
            Some(_) => {
                visible(&format!("`{}` is a variable, and only terminals are counted", display::shortened(name)))
            }
            None => no_terminal(grammar, name),
        };
        Err(Misreading { range: self.at..self.at + 1 + spelling.len(), message })
    }
}

const TIMES: &[&str] = &["*", "·", "×"];
