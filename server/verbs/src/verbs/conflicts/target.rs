//! The parser that a file is meant for, and its table.

use cfg_lsp_grammar::parsers::{Conflict, Counts, MOST_MEGABYTES, Parser, Repeat, Table};
use cfg_lsp_grammar::{Budget, Grammar, Precedence, ProductionId, Stop};
use cfg_lsp_syntax::{Expected, ImpliedParser, Source};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde::Deserialize;

use crate::asking::{Failure, Input, Prompt};
use crate::show::display::plural;

pub(crate) const PROMPT: Prompt = Prompt::new("parser", "Parser", &["lalr1", "ll1", "lr1", "slr1", "lr0"]);

/// Reads `--parser`.
pub fn flag() -> impl TypedValueParser<Value = Parser> {
    PossibleValuesParser::new(Parser::ALL.map(Parser::key)).try_map(|key| Parser::from_key(&key).ok_or("no parser"))
}

pub(crate) fn from_json<'d, D: serde::Deserializer<'d>>(json: D) -> Result<Option<Parser>, D::Error> {
    let keys = || Parser::ALL.map(Parser::key).join(", ");
    let unknown = |key| serde::de::Error::custom(format!("there is no parser `{key}`; choose from {}", keys()));
    Option::<String>::deserialize(json)?.map(|key| Parser::from_key(&key).ok_or_else(|| unknown(key))).transpose()
}

/// The parser that the file's own tool builds, if that has a table.
pub fn implied_parser(source: &Source) -> Option<Parser> {
    match source.context.implied_parser? {
        ImpliedParser::Lalr1 => Some(Parser::Lalr1),
        ImpliedParser::Lr1 | ImpliedParser::Ielr1 => Some(Parser::Lr1),
        _ => None,
    }
}

/// The one asked for, else that of the file's comment, else that of its format, else LALR(1).
pub(crate) fn choose(asked: Option<Parser>, source: Option<&Source>) -> Parser {
    let of_comment = |source: &Source| {
        source
            .pragmas
            .iter()
            .filter(|pragma| pragma.key == "parser")
            .rev()
            .find_map(|pragma| Parser::from_key(&pragma.value))
    };
    asked.or_else(|| of_comment(source?)).or_else(|| implied_parser(source?)).unwrap_or(Parser::Lalr1)
}

/// The alternatives that the file's tool takes for further rules. Elsewhere productions are a set.
pub fn repeats(source: &Source) -> Vec<Repeat> {
    let (mut repeats, mut after) = (Vec::new(), ProductionId::from_index(0));
    for alternative in source.alternatives.iter().filter(|_| implied_parser(source).is_some()) {
        match alternative.production {
            Some(production) if alternative.is_duplicate => {
                let of_last =
                    || source.precedence.of_terminal(source.grammar.production(production).terminals().next_back()?);
                let level =
                    source.context.precedence_of_repeats.get(&alternative.span).copied().unwrap_or_else(of_last);
                repeats.push(Repeat { production, after, level });
            }
            production => after = production.unwrap_or(after),
        }
    }
    repeats
}

pub fn allowed(expected: Expected) -> Counts {
    let mut counts = Counts::default();
    (counts.shift_reduce, counts.reduce_reduce) = (expected.shift_reduce, expected.reduce_reduce);
    counts
}

/// Whether there are more conflicts of some sort than `%expect` and `%expect-rr` allow.
pub fn exceeds_expectation(mut counts: Counts, conflicts: &[Conflict], source: Option<&Source>) -> bool {
    // IELR(1) has each conflict of LR(1) at least once, but seldom all its copies.
    if source.is_some_and(|source| source.context.implied_parser == Some(ImpliedParser::Ielr1)) {
        let mut once = conflicts.to_vec();
        once.iter_mut().for_each(|conflict| conflict.copies = 1);
        counts = Counts::of(&once);
    }
    let allowed = source.and_then(|source| source.expected).map(allowed).unwrap_or_default();
    counts.predict > 0 || counts.shift_reduce > allowed.shift_reduce || counts.reduce_reduce > allowed.reduce_reduce
}

type Construction = fn(&Grammar, &Precedence, &[Repeat], Parser, &Budget) -> Result<Table, Stop>;

/// The table with the file's declarations, or a refusal that names the limit.
pub(crate) fn table(input: Input<'_>, parser: Parser, construction: Construction) -> Result<Table, Failure> {
    let (none, repeats) = (Precedence::default(), input.source.map(repeats).unwrap_or_default());
    let precedence = input.source.map_or(&none, |source| &source.precedence);
    let what = if parser == Parser::Ll1 { "table" } else { "automaton" };
    let advice = match parser {
        Parser::Lr1 => "LALR(1) has far fewer states, and `conflicts` says which of its conflicts LR(1) would not have",
        _ => "ask about a smaller variable with `--start`",
    };
    construction(input.grammar, precedence, &repeats, parser, input.budget).map_err(|stop| match stop {
        Stop::Size => {
            Failure::Limit(format!("the {parser} {what} grows past the limit of {MOST_MEGABYTES} MB; {advice}"))
        }
        Stop::Time => Failure::Limit(format!("the {parser} {what} was not finished within the time limit; {advice}")),
        _ => stop.into(),
    })
}

/// Whether two terminals may match the same text, which no table here takes into account.
pub fn has_characters(grammar: &Grammar) -> bool {
    grammar.describes_characters() || grammar.terminals().any(|term| grammar.class(term).is_some())
}

/// What a reader of the table's results should know besides.
pub(crate) fn notes(table: &Table) -> Vec<String> {
    let (grammar, mut notes) = (table.grammar(), Vec::new());
    let useless = grammar.production_count() - table.productions().count();
    if table.productions().next().is_none() {
        notes.push(format!("{} derives no word, so there is nothing to parse.", grammar.name(grammar.start())));
    } else if useless > 0 {
        let verb = if useless == 1 { "is" } else { "are" };
        notes.push(format!("{} {verb} left out.", plural(useless, "useless alternative")));
    }
    if has_characters(grammar) {
        notes.push("Each terminal counts as a token of its own, even where two can match the same text.".into());
    }
    notes
}
