//! Chooses the writer for another tool's format, and says what the tool does not get.

use cfg_lsp_grammar::transform::Refusal;
use cfg_lsp_grammar::{Budget, Builder, CharSet, Grammar, Stop, Term};
use rustc_hash::FxHashMap;

use crate::formats::bison::write::Declarations;
use crate::formats::writing::{Unwritable, cited, in_comment};
use crate::formats::{bison, cfg, ebnf, gbnf, lark};
use crate::{Occurrence, Source, Spelling};

/// Another tool's format.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    Nltk,
    Yacc,
    Lark,
    Gbnf,
    Ebnf,
}

impl Target {
    /// The name in a sentence.
    pub fn title(self) -> &'static str {
        match self {
            Self::Nltk => "NLTK",
            Self::Yacc => "Bison",
            Self::Lark => "Lark",
            Self::Gbnf => "GBNF",
            Self::Ebnf => "EBNF",
        }
    }

    /// Of its files, without the dot.
    pub fn suffix(self) -> &'static str {
        match self {
            Self::Nltk => "cfg",
            Self::Yacc => "y",
            Self::Lark => "lark",
            Self::Gbnf => "gbnf",
            Self::Ebnf => "ebnf",
        }
    }

    fn comment(self, sentence: &str) -> String {
        match self {
            Self::Nltk | Self::Gbnf => format!("# {sentence}\n"),
            Self::Lark => format!("// {sentence}\n"),
            Self::Yacc | Self::Ebnf => format!("/* {sentence} */\n"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Converted {
    /// It opens with the notes, as comments.
    pub text: String,
    /// A sentence for each thing that was lost or changed.
    pub notes: Vec<String>,
}

/// The start's language in another tool's format.
///
/// The `source`, if there is one, gives precedence and the names of tokens. The grammar is its own, or a part of it.
pub fn convert(
    given: &Grammar,
    source: Option<&Source>,
    target: Target,
    budget: &Budget,
) -> Result<Converted, Unwritable> {
    let mut notes = source.map_or_else(Vec::new, |source| left_behind(source, target));
    if given.is_weighted() && target != Target::Nltk {
        notes.push("Weights are left out.".into());
    }
    // The other tools refuse a name with no rule.
    let grammar = &match target {
        Target::Nltk | Target::Ebnf if given.is_defined(given.start()) => without_empty_classes(given),
        _ => unweighted(&without_empty_classes(given).without_unproductive(), budget)?,
    };
    if !grammar.is_defined(grammar.start()) {
        return Err(Refusal::NoWord(given.name(given.start()).into()).into());
    }
    if let dropped @ 1.. = given.production_count() - grammar.production_count() {
        notes
            .push(format!("Alternatives that derive no word are left out: {dropped} of {}.", given.production_count()));
    }
    let document = match target {
        Target::Nltk => cfg::write::for_nltk(grammar, budget),
        Target::Yacc => {
            bison::write::write(grammar, &source.map(|s| declarations(s, grammar)).unwrap_or_default(), budget)
        }
        Target::Lark => lark::write::write(grammar, budget),
        Target::Gbnf => gbnf::write::write(grammar, budget),
        Target::Ebnf => ebnf::write::write(grammar, budget),
    }?;
    notes.extend(document.notes);
    let comments: String = notes.iter().map(|note| target.comment(note)).collect();
    Ok(Converted { text: [comments, document.text].join(if notes.is_empty() { "" } else { "\n" }), notes })
}

/// A class with no character matches nothing, and no format can write one.
fn without_empty_classes(grammar: &Grammar) -> Grammar {
    grammar
        .filtered(|production| !production.terminals().any(|term| grammar.class(term).is_some_and(CharSet::is_empty)))
}

fn unweighted(grammar: &Grammar, budget: &Budget) -> Result<Grammar, Stop> {
    let mut builder = Builder::with_symbols_of(grammar);
    for production in grammar.productions() {
        budget.tick()?;
        builder.add(production.head, production.body, None);
    }
    Ok(builder.finish(grammar.start()))
}

/// The terminals that are written as the names of tokens, whose text a lexer knows.
fn named_tokens(source: &Source) -> impl Iterator<Item = Term> {
    let is_name = |each: &&Occurrence| matches!(each.spelling, Spelling::Declared | Spelling::Capitals);
    source.occurrences.iter().filter(is_name).filter_map(|each| each.symbol.as_term())
}

/// What a text has besides its grammar, and the target does not get.
fn left_behind(source: &Source, target: Target) -> Vec<String> {
    let mut notes: Vec<String> =
        source.context.notes.iter().map(|note| format!("On reading: {}.", in_comment(&note.message))).collect();
    match (source.context.code.is_empty(), source.comments.is_empty()) {
        (true, true) => {}
        (true, false) => notes.push("Comments are left out.".into()),
        (false, _) => notes.push("Actions, other code and comments are left out.".into()),
    }
    if target != Target::Yacc && !source.precedence.is_empty() {
        notes.push("Precedence is left out, so every tree of an ambiguous word is allowed.".into());
    }
    // Where precedence can be declared, tokens come from a lexer already, as they do for Bison.
    let has_own_lexer = !source.context.edits.declares_precedence;
    let patterns = source.occurrences.iter().filter(|each| each.spelling == Spelling::Pattern);
    let mut tokens = named_tokens(source).chain(patterns.filter_map(|each| each.symbol.as_term()));
    if let Some(term) = tokens.next().filter(|_| target != Target::Yacc || has_own_lexer) {
        let example = cited(source.grammar.terminal_name(term));
        notes.push(format!("A token such as {example} is only its name here: what text it matches is left out."));
    }
    notes
}

/// The source's declarations, for a part of its grammar.
fn declarations(source: &Source, part: &Grammar) -> Declarations {
    let given = source.precedence.productions.iter().map(|(&id, &level)| (source.grammar.production(id), level));
    let levels: FxHashMap<_, _> =
        given.map(|(production, level)| ((production.head, production.body), level)).collect();
    let mut precedence = source.precedence.clone();
    precedence.productions = part.productions().filter_map(|p| Some((p.id, *levels.get(&(p.head, p.body))?))).collect();
    Declarations { precedence, expected: source.expected, named: named_tokens(source).collect() }
}
