//! Words, vectors and counts as people type and read them.

use cfg_lsp_grammar::words::TreeCount;
use cfg_lsp_grammar::{Grammar, Term};
use cfg_lsp_syntax::print::quote;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::asking::{Failure, Input};
use crate::show::display;

const QUOTES: [(char, char); 4] = [('\'', '\''), ('"', '"'), ('“', '”'), ('‘', '’')];

/// One terminal of a typed word, or the text in its place that is none.
pub(crate) type Piece<'t> = Result<Term, &'t str>;

pub(crate) struct Speller<'g> {
    grammar: &'g Grammar,
    by_name: FxHashMap<&'g str, Term>,
    /// In bytes, with quotes.
    longest: usize,
    single_characters: bool,
}

impl<'g> Speller<'g> {
    pub(crate) fn new(grammar: &'g Grammar) -> Self {
        let by_name: FxHashMap<_, _> = grammar.terminals().map(|term| (grammar.terminal_name(term), term)).collect();
        let longest = by_name.keys().map(|name| name.len()).max().unwrap_or(0) + "“”".len();
        let single_characters = by_name.keys().all(|name| name.chars().count() == 1);
        Self { grammar, by_name, longest, single_characters }
    }

    /// Splits a word at spaces, except within quotes; and between characters, if every terminal is one character.
    pub(crate) fn read_word<'t>(&self, text: &'t str) -> Vec<Piece<'t>> {
        let mut rest = text.trim();
        if rest == "ε" && self.find(rest).is_none() {
            return Vec::new();
        }
        let mut pieces = Vec::new();
        while !rest.is_empty() {
            let bare = rest.split(char::is_whitespace).next().unwrap_or(rest);
            let token = self.quoted_with_spaces(rest).unwrap_or(bare);
            match self.find(token) {
                Some(term) => pieces.push(Ok(term)),
                None if self.single_characters => {
                    let characters = token.split_inclusive(|_| true).map(|each| self.find(each).ok_or(each));
                    let characters: Vec<Piece<'t>> = characters.collect();
                    // `hello` is one unknown word, rather than five unknown letters.
                    pieces.extend(if characters.iter().any(Result::is_ok) { characters } else { vec![Err(token)] });
                }
                None => pieces.push(Err(token)),
            }
            rest = rest[token.len()..].trim_start();
        }
        pieces
    }

    /// Reads `a=1,b=2`. A terminal may hold `,` and `=`: an entry ends at the first count that follows a terminal.
    pub(crate) fn read_vector(&self, input: Input<'_>, text: &str) -> Result<Vec<(Term, u64)>, Failure> {
        let (mut vector, mut seen) = (Vec::new(), FxHashSet::default());
        let mut rest = text.trim();
        while !rest.is_empty() {
            let mut readings = rest.match_indices('=').filter_map(|(place, _)| {
                let (count, after) = rest[place + 1..].split_once(',').unwrap_or((&rest[place + 1..], ""));
                Some((rest[..place].trim(), count.trim(), after)).filter(|(name, ..)| !name.is_empty())
            });
            let Some(nearest) = readings.next() else {
                return Err(Failure::Invalid(format!("`{rest}` is not a terminal with its count, such as `a=2`")));
            };
            let is_number = |count: &str| !count.is_empty() && count.bytes().all(|byte| byte.is_ascii_digit());
            let (name, count, after) = std::iter::once(nearest)
                .chain(readings.take_while(|(name, ..)| name.len() <= self.longest))
                .find(|&(name, count, _)| is_number(count) && self.find(name).is_some())
                .unwrap_or(nearest);
            let term = self.find(name).map_or_else(|| input.terminal(name), Ok)?;
            let count = count.parse().map_err(|_| {
                let wanted = format!("a whole number from 0 to {}", u64::MAX);
                Failure::Invalid(format!("the count of `{name}` must be {wanted}, not `{count}`"))
            })?;
            if !seen.insert(term) {
                return Err(Failure::Invalid(format!("the vector gives `{name}` twice")));
            }
            vector.push((term, count));
            rest = after.trim_start();
        }
        Ok(vector)
    }

    /// A word as [`Self::read_word`] reads it back.
    pub(crate) fn write(&self, word: &[Term]) -> String {
        let names = word.iter().map(|&term| self.grammar.terminal_name(term));
        let needs_quotes = |name: &str| name == "ε" || name.contains(char::is_whitespace);
        match names.clone().any(needs_quotes) {
            true => names.map(quote).collect::<Vec<_>>().join(" "),
            false => display::word(self.grammar, word),
        }
    }

    fn find(&self, name: &str) -> Option<Term> {
        self.by_name.get(name).or_else(|| self.by_name.get(unquoted(name)?)).copied()
    }

    /// The start of `text`, if that is a terminal in quotes that holds spaces.
    fn quoted_with_spaces<'t>(&self, text: &'t str) -> Option<&'t str> {
        QUOTES.iter().find(|&&(open, _)| text.starts_with(open))?;
        let characters = text.char_indices().take_while(|&(place, _)| place <= self.longest);
        let ends = characters.filter(|(_, c)| c.is_whitespace()).map(|(place, _)| place).chain([text.len()]);
        ends.filter(|&end| end <= self.longest)
            .map(|end| &text[..end])
            .find(|token| token.contains(char::is_whitespace) && self.find(token).is_some())
    }
}

pub(crate) fn unquoted(name: &str) -> Option<&str> {
    QUOTES.iter().find_map(|&(open, close)| name.strip_prefix(open)?.strip_suffix(close))
}

pub(crate) fn names<'g>(grammar: &'g Grammar, word: &[Term]) -> Vec<&'g str> {
    word.iter().map(|&term| grammar.terminal_name(term)).collect()
}

/// For programs: the digits, or `inf`, or `>1e100000`.
pub(crate) fn number(count: &TreeCount) -> String {
    match count {
        TreeCount::Exactly(number) => number.to_string(),
        TreeCount::Huge => format!(">1e{}", TreeCount::LIMIT_EXPONENT),
        TreeCount::Infinite => "inf".into(),
    }
}

/// For people: `1 tree`, `infinitely many trees`.
pub(crate) fn trees(count: &TreeCount) -> String {
    match count {
        TreeCount::Exactly(number) if number.bits() == 1 => "1 tree".into(),
        TreeCount::Exactly(number) => format!("{} trees", display::thousands(number)),
        TreeCount::Huge => format!("more than 10^{} trees", TreeCount::LIMIT_EXPONENT),
        TreeCount::Infinite => "infinitely many trees".into(),
    }
}

#[cfg(test)]
mod tests {
    use cfg_lsp_grammar::{Budget, Builder};

    use super::*;

    fn with_terminals(terminals: &[&str]) -> Grammar {
        let mut builder = Builder::default();
        for &name in terminals {
            builder.new_terminal(name);
        }
        let start = builder.new_variable("S");
        builder.finish(start)
    }

    fn word(terminals: &[&str], text: &str) -> Vec<String> {
        let grammar = with_terminals(terminals);
        let name = |piece: Piece<'_>| piece.map_or_else(|text| format!("?{text}"), |t| grammar.terminal_name(t).into());
        Speller::new(&grammar).read_word(text).into_iter().map(name).collect()
    }

    #[test]
    fn words() {
        let terminals = ["New York", "'s", "to", "'", " "];
        assert_eq!(word(&terminals, " to 'New York' 's \"to\" ' ' ' "), ["to", "New York", "'s", "to", " ", "'"]);
        assert_eq!(word(&terminals, "toto"), ["?toto"]);
        assert_eq!(word(&["(", ")", "é"], "(é) 'é' (x hello"), ["(", "é", ")", "é", "(", "?x", "?hello"]);
        assert!(word(&["a"], "").is_empty() && word(&["a"], "ε").is_empty());
    }

    #[test]
    fn written_words_read_back() {
        let grammar = with_terminals(&["New York", "it's so", "'", "ε", "a"]);
        let speller = Speller::new(&grammar);
        for word in grammar.terminals().flat_map(|first| grammar.terminals().map(move |second| [first, second, first]))
        {
            assert_eq!(speller.read_word(&speller.write(&word)), word.map(Ok));
        }
    }

    #[test]
    fn vectors() {
        let grammar = with_terminals(&[",", "=", "==", "edge(a,b)", "x=1,y", "a b"]);
        let read = |text| {
            let vector = Speller::new(&grammar).read_vector(Input::new(&grammar, &Budget::default()), text);
            vector.map(|entries| entries.iter().map(|&(term, count)| (term.index(), count)).collect::<Vec<_>>())
        };
        let all = ",=1,==2,===3, edge(a,b) = 4,x=1,y=5,'a b'=0";
        assert_eq!(read(all).unwrap(), [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 0)]);
        let error = |text| read(text).unwrap_err().to_string();
        assert_eq!(error("a b"), "`a b` is not a terminal with its count, such as `a=2`");
        assert_eq!(error("z=1"), "the grammar has no terminal `z`");
        assert_eq!(error(",=1,','=2"), "the vector gives `','` twice");
        assert!(error("a b=-1").starts_with("the count of `a b` must be a whole number"));
    }
}
