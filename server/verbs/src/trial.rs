//! Decides a word as a person wrote it, and says where it fails. Claims in comments and the verb `parse` share this.

use std::ops::Range;

use cfg_lsp_grammar::words::{Atoms, Letters, Parse, Parser, Trees};
use cfg_lsp_grammar::{Budget, Grammar, Stop};
use cfg_lsp_syntax::Source;
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use crate::asking::spelling;
use crate::show::display;
use crate::show::escapes::{in_quotes, visible};
use crate::show::speller::Speller;
use crate::show::word::Word;

/// Tries any number of words on one grammar.
pub struct Trial<'g> {
    grammar: &'g Grammar,
    speller: Speller<'g>,
    atoms: Atoms,
    parser: Parser,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Accepted,
    Rejected(Rejection),
    /// The word holds a terminal that the grammar does not have. A text is just rejected.
    Unknown(Rejection),
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rejection {
    /// The bytes of the letter at which the word fails. It is empty, after the last letter, if the word ends too early.
    pub range: Range<usize>,
    /// A sentence with no capital and no full stop, such as `it fails at terminal 3, ')'`.
    pub reason: String,
    /// What can come there, such as `'(' or 'n'`. Empty if the grammar has no word.
    pub expected: String,
}

impl<'g> Trial<'g> {
    pub fn new(grammar: &'g Grammar, budget: &Budget) -> Result<Self, Stop> {
        Self::of_kind(grammar, Letters::of(grammar), budget)
    }

    pub(crate) fn of_kind(grammar: &'g Grammar, kind: Letters, budget: &Budget) -> Result<Self, Stop> {
        let atoms = Atoms::new(&[grammar], kind, budget)?.with_class_names(grammar);
        let parser = Parser::with_atoms(grammar, &atoms, budget)?;
        Ok(Self { grammar, speller: Speller::new(grammar), atoms, parser })
    }

    /// Also reads the other names that the file gives its terminals, such as `+` for `PLUS`.
    pub fn with_aliases(self, source: &'g Source) -> Self {
        Self { speller: self.speller.with_aliases(Some(source)), ..self }
    }

    /// `written` is terminals, or a text if the grammar describes characters.
    pub fn decide(&mut self, written: &str, budget: &Budget) -> Result<Verdict, Stop> {
        let (grammar, word) = (self.grammar, self.speller.read(written));
        let (parse, _) = self.read(&word, false, budget)?;
        let unknown = word.letters(0..word.len()).position(|letter| !self.speller.knows(letter));
        Ok(match unknown.filter(|_| !word.is_text()).and_then(|at| Some((word.source(at), word.letter(at)?))) {
            Some((range, name)) => {
                let reason = spelling::no_terminal(grammar, name);
                Verdict::Unknown(Rejection { range, reason, expected: expected(grammar, &word, &parse) })
            }
            None if parse.can_end && parse.viable == word.len() => Verdict::Accepted,
            None => Verdict::Rejected(Rejection::new(grammar, &word, &parse)),
        })
    }

    /// The trees are given if they are kept and the word is accepted.
    pub(crate) fn read(
        &mut self,
        word: &Word,
        keeps_trees: bool,
        budget: &Budget,
    ) -> Result<(Parse, Option<Trees<'_>>), Stop> {
        let known = word.atoms(&self.atoms);
        self.parser.read(&known, keeps_trees && known.len() == word.len(), budget)
    }
}

impl Rejection {
    pub(crate) fn new(grammar: &Grammar, word: &Word, parse: &Parse) -> Self {
        let (start, position) = (grammar.name(grammar.start()), parse.viable);
        let expected = expected(grammar, word, parse);
        let reason = match word.letter(position) {
            _ if expected.is_empty() => format!("{start} derives no word at all"),
            None if word.len() == 0 => format!("{start} does not derive the empty word"),
            None if word.is_text() => format!("the text ends too early, at {}", place(word, position)),
            None => "the word ends too early".into(),
            Some(letter) => match grammar.find_terminal(letter).filter(|_| !word.is_text()) {
                Some(term) => {
                    format!("it fails at {}, {}", place(word, position), display::terminal_among_signs(grammar, term))
                }
                None if word.is_text() || Speller::new(grammar).knows(letter) => {
                    format!("it fails at {}, {}", place(word, position), in_quotes(letter))
                }
                None => {
                    format!("it fails at {}, since {}", place(word, position), spelling::no_terminal(grammar, letter))
                }
            },
        };
        Self { range: word.source(position), reason, expected }
    }

    /// The reason with its full stop, unless it ends with a question.
    pub(crate) fn sentence(&self) -> String {
        format!("{}{}", self.reason, if self.reason.ends_with('?') { "" } else { "." })
    }
}

/// `terminal 3`, or `line 2, column 7`.
pub(crate) fn place(word: &Word, position: usize) -> String {
    if !word.is_text() {
        return format!("terminal {}", display::thousands(position + 1));
    }
    let (line, column) = word.place(position);
    format!("line {line}, column {column}")
}

fn expected(grammar: &Grammar, word: &Word, parse: &Parse) -> String {
    /// About two lines.
    const MOST_LISTED: usize = 20;
    let terminals = parse.expected.iter().map(|&term| display::terminal_among_signs(grammar, term));
    let characters = parse.expected_characters.iter().map(|c| in_quotes(&c.to_string()));
    let mut options: Vec<String> = terminals.chain(characters).take(MOST_LISTED).collect();
    let others = parse.expected.len() + parse.expected_characters.len() - options.len();
    options.extend((others > 0).then(|| display::plural(others, "other terminal")));
    options.extend(parse.can_end.then(|| format!("the end of the {}", if word.is_text() { "text" } else { "word" })));
    let last = options.pop().unwrap_or_default();
    if options.is_empty() { last } else { format!("{} or {last}", options.join(", ")) }
}

/// Two indented lines: the letters around `position`, and a mark under that one. Of a text it shows one line.
pub(crate) fn excerpt(word: &Word, position: usize) -> String {
    // Either way about 80 columns.
    let (around, gap) = if word.is_text() { (36, "") } else { (8, " ") };
    let is_break = |at: &usize| word.is_text() && matches!(word.letter(*at), Some("\n" | "\r"));
    let (near, far) = (position.saturating_sub(around), word.len().min(position + around));
    let (line_start, line_end) = ((near..position).rfind(is_break).map(|at| at + 1), (position..far).find(is_break));
    let show = |letters: Range<usize>| -> String {
        word.letters(letters).map(|letter| visible(&display::shortened(letter)) + gap).collect()
    };
    let cut_before = if line_start.is_none() && near > 0 { "… " } else { "" };
    let before = format!("{cut_before}{}", show(line_start.unwrap_or(near)..position));
    let after = show(position..line_end.map_or(far, |end| end.max(position + 1)));
    let cut_after = if line_end.is_none() && far < word.len() { "…" } else { "" };
    let mark = "^".repeat(show(position..position + 1).trim_end().width().max(1));
    format!("  {}\n  {}{mark}\n", format!("{before}{after}{cut_after}").trim_end(), " ".repeat(before.width()))
}

/// Letters as [`Trial::decide`] reads them back, safe in a comment of any kind.
pub fn written(grammar: &Grammar, letters: &[&str]) -> String {
    Speller::new(grammar).write_for_comment(letters.iter().copied())
}

/// What follows `cfg-lsp:` in a comment that states a verdict.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Claim {
    /// `accepts` or `rejects`.
    pub kind: &'static str,
    pub word: String,
}

impl Claim {
    /// `None` if the grammar lacks one of the terminals, since such a claim is an error.
    pub fn new(grammar: &Grammar, letters: &[&str], is_accepted: bool) -> Option<Self> {
        Self::spelt(&Speller::new(grammar), letters, is_accepted)
    }

    pub(crate) fn spelt(speller: &Speller<'_>, letters: &[&str], is_accepted: bool) -> Option<Self> {
        let kind = if is_accepted { "accepts" } else { "rejects" };
        (speller.grammar.describes_characters() || letters.iter().all(|letter| speller.knows(letter)))
            .then(|| Self { kind, word: speller.write_for_comment(letters.iter().copied()) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_verdict_points_into_what_was_written() {
        let (grammar, budget) = (cfg_lsp_testkit::grammar("E -> E '+' E | '(' E ')' | 'num'"), Budget::default());
        let mut trial = Trial::new(&grammar, &budget).unwrap();
        let mut decide = |written| trial.decide(written, &budget).unwrap();
        let rejection =
            |range, reason: &str, expected: &str| Rejection { range, reason: reason.into(), expected: expected.into() };
        assert_eq!(decide("num + '(' num )"), Verdict::Accepted);
        assert_eq!(
            decide("num +  ')'"),
            Verdict::Rejected(rejection(7..10, "it fails at terminal 3, ')'", "'(' or 'num'"))
        );
        assert_eq!(decide("( num"), Verdict::Rejected(rejection(5..5, "the word ends too early", "')' or '+'")));
        let unknown = "the grammar has no terminal `nun`; did you mean `num`?";
        assert_eq!(decide(") nun"), Verdict::Unknown(rejection(2..5, unknown, "'(' or 'num'")));
        assert_eq!(Claim::new(&grammar, &["num", "-"], false), None);
    }
}
