//! What a file's format adds to its grammar. Other code asks this, and never which format it is.

use std::collections::BTreeMap;

use cfg_lsp_grammar::{Level, Symbol, Term};

use crate::{Occurrence, Role, Source, Span};

/// The default is that of a `.cfg` file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Context {
    /// The format's name, such as `Bison`. `None` where [`Style::notation`](crate::Style::notation) says more.
    pub title: Option<&'static str>,
    pub edits: Edits,
    /// The parser that the file's own tool builds.
    pub implied_parser: Option<ImpliedParser>,
    /// Whether the file has no way to name its start, so that any rule may be a way in.
    pub has_open_start: bool,
    /// Text in a programming language, which no edit may touch.
    pub code: Vec<Span>,
    /// What was skipped or widened, once for each kind.
    pub notes: Vec<Note>,
    /// Imported files that hold rules and could not be read.
    pub missing_imports: Vec<Note>,
    /// Symbols that get their names from another file or from the format.
    pub borrowed: Vec<Symbol>,
    /// What `%prec` gives an alternative that repeats an earlier one, by its span. To Bison it is a rule of its own.
    pub precedence_of_repeats: BTreeMap<Span, Option<Level>>,
    pub(crate) imported: Vec<Imported>,
    /// Further spellings of terminals, sorted.
    pub(crate) aliases: Vec<(Term, Box<str>)>,
    /// Whether the format's own tool takes a name. Its reader here may take more.
    pub(crate) name_check: Option<fn(&str) -> bool>,
    pub(crate) file_name: Box<str>,
    /// Each file that was asked for, with its text.
    pub(crate) imports: Vec<(String, Option<String>)>,
}

/// Where another file defines a symbol.
#[derive(Clone, Debug)]
pub(crate) struct Imported {
    pub(crate) name: Box<str>,
    pub(crate) is_terminal: bool,
    pub(crate) path: String,
    pub(crate) span: Span,
}

/// The edits that can be written into a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edits {
    /// Whether rules and directives can be added or rewritten in place. Names can always be changed.
    pub rewrites_rules: bool,
    /// Whether lines such as `%left` can be added.
    pub declares_precedence: bool,
    /// Whether the formatter may move white space.
    pub lays_out: bool,
    /// What stands before and after the text of a comment on a line of its own.
    pub comment: (&'static str, &'static str),
}

impl Default for Edits {
    fn default() -> Self {
        Self { rewrites_rules: true, declares_precedence: true, lays_out: true, comment: ("#", "") }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImpliedParser {
    Lalr1,
    /// Canonical LR(1).
    Lr1,
    /// It has a conflict just where LR(1) has one, but in fewer states.
    Ielr1,
    /// One that follows any grammar without left recursion.
    TopDown,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// The first place where it matters.
    pub span: Span,
    pub message: String,
    /// Whether the grammar may have other words or trees than the file means.
    pub is_widening: bool,
}

impl Source {
    /// The name of the file's format or notation, before the word "notation".
    pub fn notation_title(&self) -> &'static str {
        self.context.title.unwrap_or(self.style.notation.title())
    }

    /// As given to [`Origin::named`](crate::Origin::named), where that chose another format than `.cfg`.
    pub fn file_name(&self) -> &str {
        &self.context.file_name
    }

    /// Whether the tool that the file is for would take a symbol of this name.
    pub fn allows_name(&self, name: &str) -> bool {
        self.context.name_check.is_none_or(|check| check(name))
    }

    /// The symbol's name, or the alias by which it is written here. For an instance of a template, the template's.
    pub fn name_at(&self, occurrence: &Occurrence) -> &str {
        match occurrence.symbol {
            Symbol::Var(var) if self.context.title.is_none() => self.grammar.name(var),
            Symbol::Var(var) => self.grammar.name(var).split('{').next().unwrap_or_default(),
            Symbol::Term(term) => {
                let is_written = |alias: &&str| occurrence.span.text(&self.rope).trim_matches(['"', '\'']) == *alias;
                self.aliases(term).find(is_written).unwrap_or(self.grammar.terminal_name(term))
            }
        }
    }

    /// The path and the text of the imported file that defines a symbol, and the place in that text.
    pub fn imported_definition(&self, symbol: Symbol) -> Option<(&str, &str, Span)> {
        let wanted = match symbol {
            Symbol::Var(var) => (self.grammar.name(var), false),
            Symbol::Term(term) => (self.grammar.terminal_name(term), true),
        };
        let found = self.context.imported.iter().find(|each| (&*each.name, each.is_terminal) == wanted)?;
        let (path, text) = self.context.imports.iter().find(|(path, _)| *path == found.path)?;
        Some((path, text.as_deref()?, found.span))
    }

    /// The further spellings of a terminal.
    pub fn aliases(&self, term: Term) -> impl Iterator<Item = &str> {
        let aliases = &self.context.aliases;
        let own = aliases[aliases.partition_point(|&(other, _)| other < term)..].iter();
        own.take_while(move |&&(other, _)| other == term).map(|(_, alias)| &**alias)
    }

    /// The start of the rule by which this file's lexer finds a token, on one line.
    pub fn token_rule(&self, term: Term) -> Option<String> {
        /// About two lines of a hover.
        const LONGEST: usize = 160;
        let is_head = |each: &&Occurrence| each.symbol == Symbol::Term(term) && each.role == Role::Declaration;
        let head = self.occurrences.iter().find(is_head)?.span;
        let rule =
            self.directives.get(self.directives.binary_search_by_key(&head.start(), |rule| rule.start()).ok()?)?;
        let text = rule.text(&self.rope).split_whitespace().collect::<Vec<_>>().join(" ");
        let end = text.floor_char_boundary(LONGEST);
        Some(format!("{}{}", &text[..end], if end < text.len() { "…" } else { "" }))
    }

    /// A terminal by its name or by another spelling, such as `number` after Bison's `%token NUM "number"`.
    pub fn find_terminal(&self, name: &str) -> Option<Term> {
        let by_alias = || self.context.aliases.iter().find(|(_, alias)| **alias == *name).map(|&(term, _)| term);
        self.grammar.find_terminal(name).or_else(by_alias)
    }
}
