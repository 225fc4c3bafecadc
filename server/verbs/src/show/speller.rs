//! Words as people type them. Whatever is written here reads back as the same word.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::ops::Range;

use cfg_lsp_grammar::words::{Letters, only_character};
use cfg_lsp_grammar::{CharSet, Grammar, Term};
use cfg_lsp_syntax::{Source, empty_word};
use rustc_hash::FxHashMap;

use super::escapes::{as_string, characters, in_quotes, is_invisible, starts_with_quote, unquoted};
use super::word::Word;

pub(crate) struct Speller<'g> {
    pub(crate) grammar: &'g Grammar,
    /// It knows the aliases of terminals.
    source: Option<&'g Source>,
    /// Most words are written without it, and a hover should not wait for it.
    lexicon: OnceCell<Lexicon<'g>>,
}

struct Lexicon<'g> {
    by_name: FxHashMap<&'g str, Term>,
    /// The characters that are letters by themselves.
    characters: CharSet,
    /// The most bytes that a terminal takes, with quotes and escapes.
    longest: usize,
    has_long_literals: bool,
    has_classes: bool,
    has_spaces: bool,
}

impl<'g> Lexicon<'g> {
    fn new(grammar: &'g Grammar) -> Self {
        let by_name: FxHashMap<_, _> = grammar.terminals().map(|term| (grammar.terminal_name(term), term)).collect();
        let literals = grammar.terminals().filter(|&term| grammar.class(term).is_none());
        let literals = literals.map(|term| grammar.terminal_name(term));
        let classes = grammar.terminals().filter_map(|term| grammar.class(term));
        let spelt = literals.clone().filter(|name| grammar.describes_characters() || only_character(name).is_some());
        let characters: CharSet =
            spelt.flat_map(str::chars).map(|c| c..=c).chain(classes.clone().flat_map(CharSet::ranges)).collect();
        Self {
            longest: by_name.keys().map(|name| name.len()).max().unwrap_or(0).max(4) * r"\x00".len() + "“”".len(),
            has_long_literals: literals.clone().any(|name| only_character(name).is_none()),
            has_classes: classes.count() > 0,
            has_spaces: characters.contains(' ') || literals.clone().any(|name| name.contains(' ')),
            by_name,
            characters,
        }
    }
}

impl<'g> Speller<'g> {
    pub(crate) fn new(grammar: &'g Grammar) -> Self {
        Self { grammar, source: None, lexicon: OnceCell::new() }
    }

    pub(crate) fn with_aliases(self, source: Option<&'g Source>) -> Self {
        Self { source, ..self }
    }

    fn lexicon(&self) -> &Lexicon<'g> {
        self.lexicon.get_or_init(|| Lexicon::new(self.grammar))
    }

    pub(crate) fn longest(&self) -> usize {
        self.lexicon().longest
    }

    /// Whether it is the name of a terminal, or a character that one matches.
    pub(crate) fn knows(&self, letter: &str) -> bool {
        let Lexicon { by_name, characters, .. } = self.lexicon();
        by_name.contains_key(letter) || only_character(letter).is_some_and(|c| characters.contains(c))
    }

    /// The known letter that is meant: the token as it stands, without its quotes, with its escapes read, or an alias.
    pub(crate) fn find<'t>(&self, token: &'t str) -> Option<Cow<'t, str>> {
        if self.knows(token) {
            return Some(token.into());
        }
        let inside = unquoted(token);
        let unescaped = inside.map(|inside| characters(inside).map(|(c, _)| c).collect());
        inside.map(Cow::from).into_iter().chain(unescaped).find(|letter| self.knows(letter)).or_else(|| {
            let term = [token].into_iter().chain(inside).find_map(|name| self.source?.find_terminal(name))?;
            Some(self.source?.grammar.terminal_name(term).to_string().into())
        })
    }

    /// Reads a word in a comment or on a line of a file: terminals, or a text if the grammar describes characters.
    pub(crate) fn read(&self, text: &str) -> Word {
        match Letters::of(self.grammar) {
            Letters::Tokens => self.read_terminals(text),
            _ if text == "ε" => Word::of_text(""),
            _ => {
                self.read_strings(text).or_else(|| self.read_with_classes(text)).unwrap_or_else(|| Word::of_text(text))
            }
        }
    }

    /// Like [`Self::read`], for an option that asks for terminals: spaces part them wherever they can be no letters.
    pub(crate) fn read_typed(&self, text: &str) -> Word {
        if self.grammar.describes_characters() && !self.lexicon().has_spaces && self.read_strings(text).is_none() {
            return self.read_with_classes(text).unwrap_or_else(|| self.read(&text.replace(' ', "")));
        }
        self.read(text)
    }

    /// Splits at spaces, except within quotes; and between characters, where that is the only reading.
    fn read_terminals(&self, text: &str) -> Word {
        let mut word = Word::empty(Letters::Tokens);
        if self.means_empty(text.trim()) {
            return word;
        }
        for (token, source) in self.tokens(text) {
            match self.find(token) {
                Some(letter) => word.push(&letter, source),
                None if self.is_run_of_letters(token) => {
                    for (offset, letter) in token.match_indices(|_| true) {
                        word.push(letter, source.start + offset..source.start + offset + letter.len());
                    }
                }
                None => word.push(unquoted(token).unwrap_or(token), source),
            }
        }
        word
    }

    fn means_empty(&self, text: &str) -> bool {
        let is_run = || text.split_inclusive(|_| true).all(|each| self.knows(each));
        empty_word::is_spelling(text) && !self.knows(text) && !is_run()
    }

    fn is_run_of_letters(&self, token: &str) -> bool {
        let mut known = token.split_inclusive(|_| true).map(|each| self.knows(each));
        match self.lexicon() {
            _ if unquoted(token).is_some() => known.all(|known| known) && !self.lexicon().has_long_literals,
            // `hello` is one unknown word, rather than five unknown letters.
            Lexicon { has_long_literals: false, .. } => known.any(|known| known),
            Lexicon { has_classes, .. } => *has_classes && known.all(|known| known),
        }
    }

    fn tokens<'t>(&self, text: &'t str) -> impl Iterator<Item = (&'t str, Range<usize>)> {
        let mut rest = text;
        std::iter::from_fn(move || {
            rest = Some(rest.trim_start()).filter(|rest| !rest.is_empty())?;
            let token = self.quoted_with_spaces(rest).or_else(|| rest.split(char::is_whitespace).next())?;
            let start = text.len() - rest.len();
            rest = &rest[token.len()..];
            Some((token, start..start + token.len()))
        })
    }

    /// The start of `text`, if that is a terminal in quotes that holds spaces.
    fn quoted_with_spaces<'t>(&self, text: &'t str) -> Option<&'t str> {
        let longest = starts_with_quote(text).then(|| self.longest())?;
        let characters = text.char_indices().take_while(|&(place, _)| place <= longest);
        let ends = characters.filter(|(_, c)| c.is_whitespace()).map(|(place, _)| place).chain([text.len()]);
        ends.filter(|&end| end <= longest)
            .map(|end| &text[..end])
            .find(|token| token.contains(char::is_whitespace) && self.find(token).is_some())
    }

    /// A text that is all strings in quotes. Double quotes are letters where the grammar has them, as JSON's does.
    fn read_strings(&self, text: &str) -> Option<Word> {
        let (mut word, mut rest) = (Word::empty(Letters::Characters), text.trim_start());
        let is_quote = |c: &char| *c == '\'' || (*c == '"' && !self.knows("\""));
        loop {
            let quote = rest.chars().next().filter(is_quote)?;
            let (offset, mut inside) = (text.len() - rest.len() + 1, characters(&rest[1..]));
            let close = loop {
                match inside.next()? {
                    (c, source) if c == quote && source.len() == 1 => break source.end,
                    (c, source) => word.push(c.encode_utf8(&mut [0; 4]), offset + source.start..offset + source.end),
                }
            };
            rest = text[offset + close..].trim_start();
            if rest.is_empty() {
                return Some(word);
            }
        }
    }

    /// A text given as terminals, which it is taken for only if it names a class and nothing unknown.
    fn read_with_classes(&self, text: &str) -> Option<Word> {
        let is_class = |name: &str| {
            let term = self.lexicon().by_name.get(name);
            only_character(name).is_none() && term.is_some_and(|&term| self.grammar.class(term).is_some())
        };
        text.split_whitespace().find(|token| is_class(token))?;
        let mut word = Word::empty(Letters::Characters);
        for (token, source) in self.tokens(text) {
            match self.find(token)? {
                name if is_class(&name) => word.push(&name, source),
                name => name.split_inclusive(|_| true).for_each(|letter| word.push(letter, source.clone())),
            }
        }
        Some(word)
    }

    /// In a text, a class is given by one of its characters.
    pub(crate) fn write(&self, word: &[Term]) -> String {
        let grammar = self.grammar;
        if !grammar.describes_characters() {
            return self.write_terminals(word.iter().map(|&term| grammar.terminal_name(term)), false);
        }
        let mut text = String::new();
        for &term in word {
            match grammar.class(term) {
                Some(class) => text.extend(class.examples().next()),
                None => text += grammar.terminal_name(term),
            }
        }
        self.write_text(&text)
    }

    /// Like [`Self::write`], for letters that the grammar need not have.
    pub(crate) fn write_letters<'a>(&self, letters: impl Iterator<Item = &'a str> + Clone) -> String {
        match Letters::of(self.grammar) {
            Letters::Tokens => self.write_terminals(letters, true),
            Letters::Characters if letters.clone().all(|letter| only_character(letter).is_some()) => {
                self.write_text(&letters.collect::<String>())
            }
            Letters::Characters => self.write_terminals(letters, false),
        }
    }

    /// Like [`Self::write_letters`], and with nothing that would end a block comment.
    pub(crate) fn write_for_comment<'a>(&self, letters: impl Iterator<Item = &'a str> + Clone) -> String {
        let plain = self.write_letters(letters.clone());
        let ends_comment = |text: &str| text.contains("*/") || text.contains("*)");
        let hide = |name: &str| if ends_comment(name) { as_string(name, |_| true) } else { self.quote(name) };
        match Letters::of(self.grammar) {
            _ if !ends_comment(&plain) => plain,
            Letters::Tokens => letters.map(hide).collect::<Vec<_>>().join(" "),
            Letters::Characters => as_string(&letters.collect::<String>(), |c| c == '*'),
        }
    }

    fn write_text(&self, text: &str) -> String {
        let is_plain = text.trim() == text
            && text != "ε"
            && !text.starts_with(['\'', '"'])
            && !text.contains(is_invisible)
            && self.read_with_classes(text).is_none();
        match text {
            "" => "ε".into(),
            _ if is_plain => text.into(),
            _ => as_string(text, |_| false),
        }
    }

    fn write_terminals<'a>(&self, names: impl Iterator<Item = &'a str> + Clone, may_be_unknown: bool) -> String {
        let has_odd_characters = |name: &str| name == "ε" || name.contains(|c| c == ' ' || is_invisible(c));
        let could_open_quotes = |name: &str| starts_with_quote(name) && self.lexicon().has_spaces;
        let quotes_all = names.clone().any(|name| has_odd_characters(name) || could_open_quotes(name));
        let mut text = String::new();
        for name in names {
            text += if text.is_empty() { "" } else { " " };
            match quotes_all || (may_be_unknown && !self.knows(name)) {
                true => text += &self.quote(name),
                false => text += name,
            }
        }
        match &text[..] {
            // The sign may be a terminal.
            "" if self.knows("ε") => "ϵ".into(),
            "" => "ε".into(),
            _ => text,
        }
    }

    /// The simplest quoting that no other terminal is taken for.
    fn quote(&self, name: &str) -> String {
        let simple = in_quotes(name);
        let first_token = self.tokens(&simple).next().and_then(|(token, _)| self.find(token));
        let reads_back = first_token.map_or(!name.contains(' '), |letter| letter == name);
        if reads_back { simple } else { as_string(name, |_| true) }
    }
}

#[cfg(test)]
pub(crate) mod tests;
