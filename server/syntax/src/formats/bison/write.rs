//! Writes a grammar for Bison, with its precedence.

use std::collections::BTreeMap;
use std::fmt::Write;

use cfg_lsp_grammar::{Associativity, Budget, FreshNames, Grammar, Level, Precedence, Production, Term};
use rustc_hash::FxHashSet;

use crate::Expected;
use crate::formats::writing::characters::in_text;
use crate::formats::writing::tokens::without_classes;
use crate::formats::writing::{
    Document, Spellings, Unwritable, WIDEST_LINE, cited, in_comment, names, rule_order, used_terminals,
};

/// The symbols that Bison defines itself.
const RESERVED: [&str; 5] = ["error", "YYEOF", "YYerror", "YYUNDEF", "YYEMPTY"];

/// What a file says besides its rules.
#[derive(Default)]
pub(crate) struct Declarations {
    /// Of the grammar that is written.
    pub(crate) precedence: Precedence,
    pub(crate) expected: Option<Expected>,
    /// The terminals that are names of tokens, rather than their text.
    pub(crate) named: FxHashSet<Term>,
}

/// Each variable of the grammar must have a word.
pub(crate) fn write(given: &Grammar, declarations: &Declarations, budget: &Budget) -> Result<Document, Unwritable> {
    let (grammar, mut document) = (&without_classes(given, budget)?, Document::default());
    let used = used_terminals(grammar);
    let mut taken = FreshNames::from_iter(RESERVED);
    let mut terminals = vec![String::new(); grammar.terminal_count()];
    let mut stand_ins = Vec::new();
    for &term in &used {
        let (text, is_named) = (grammar.terminal_name(term), declarations.named.contains(&term));
        terminals[term.index()] = match text {
            _ if grammar.class(term).is_some() || text.contains('\0') => {
                stand_ins.push(term);
                continue;
            }
            "error" if is_named => text.into(),
            _ if is_identifier(text) && (is_named || is_in_capitals(text)) && taken.take(text) => text.into(),
            _ => literal(text),
        };
    }
    let mut lines =
        declare("%token", used.iter().map(|term| &*terminals[term.index()]).filter(|name| is_declared(name)));
    for term in &stand_ins {
        terminals[term.index()] = taken.numbered("CHARACTERS");
        let _ =
            writeln!(lines, "%token {} /* {} */", terminals[term.index()], in_comment(grammar.terminal_name(*term)));
    }
    if let Some(&first) = stand_ins.first() {
        let example = cited(grammar.terminal_name(first));
        document.notes.push(format!("The lexer must give a named token for {example}, and for each like it."));
    }
    if given.describes_characters() {
        document.notes.push("Each character is a token.".into());
    }
    let levels = Levels::new(&declarations.precedence, &used, &terminals, &mut taken);
    lines += &levels.declarations();
    if let Some(Expected { shift_reduce, reduce_reduce, .. }) = declarations.expected {
        let _ = writeln!(lines, "%expect {shift_reduce}");
        let _ = (reduce_reduce > 0).then(|| writeln!(lines, "%glr-parser\n%expect-rr {reduce_reduce}"));
    }

    let clean = |name: &str| if is_identifier(name) { name.into() } else { names::ascii(name, '_') };
    let spellings = Spellings::new(grammar, names::distinct(grammar, clean, taken), terminals, budget)?;
    document.note_renamings(given, &spellings.variables);
    let _ = write!(lines, "%start {}\n\n%%\n", spellings.variables[grammar.start().index()]);
    for head in rule_order(grammar, |var| grammar.owner(var)) {
        let _ = write!(lines, "\n{}", spellings.variables[head.index()]);
        for (position, production) in grammar.productions_of(head).enumerate() {
            budget.spend(1 + production.body.len() as u64)?;
            let body = if production.body.is_empty() { "%empty".into() } else { spellings.body(production.body) };
            let _ = write!(lines, "\n  {} {body}{}", if position == 0 { ':' } else { '|' }, levels.prec(production));
        }
        lines += "\n  ;\n";
    }
    Ok(Document { text: lines, ..document })
}

fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// One letter is a character, and a longer word in capitals the name of a token.
fn is_in_capitals(text: &str) -> bool {
    text.len() > 1 && text.starts_with(|c: char| c.is_ascii_uppercase()) && !text.contains(char::is_lowercase)
}

fn is_declared(spelling: &str) -> bool {
    is_identifier(spelling) && spelling != "error"
}

/// A character token holds one byte. `\x` would take the hexadecimal digits after it too, but octal stops at three.
fn literal(text: &str) -> String {
    let quote = if text.len() == 1 { "'" } else { "\"" };
    let spell = |c: char| match c {
        '\n' | '\r' | '\t' => in_text(c, ""),
        _ if c.is_ascii_control() => format!("\\{:03o}", u32::from(c)),
        _ if c == '\\' || quote.contains(c) => format!("\\{c}"),
        _ => c.into(),
    };
    format!("{quote}{}{quote}", text.chars().map(spell).collect::<String>())
}

/// A directive and its symbols, on as many lines as they need.
fn declare<'a>(directive: &str, symbols: impl Iterator<Item = &'a str>) -> String {
    let (mut text, mut line_start) = (String::new(), 0);
    for symbol in symbols {
        if text.is_empty() {
            text += directive;
        } else if text.len() - line_start + symbol.len() >= WIDEST_LINE {
            line_start = text.len() + 1;
            text += "\n ";
        }
        text.extend([" ", symbol]);
    }
    if text.is_empty() { text } else { text + "\n" }
}

/// The tokens of each level of precedence. A level that only `%prec` uses gets one.
struct Levels<'a> {
    precedence: &'a Precedence,
    tokens: BTreeMap<Option<u32>, (Option<Associativity>, Vec<String>)>,
}

impl<'a> Levels<'a> {
    fn new(precedence: &'a Precedence, used: &[Term], spellings: &[String], taken: &mut FreshNames) -> Self {
        let mut tokens = BTreeMap::<_, (_, Vec<String>)>::new();
        let split = |level: Option<Level>| level.map(|level| (level.rank, level.associativity)).unzip();
        for (term, level) in used.iter().filter_map(|&term| Some((term, precedence.of_terminal(term)?))) {
            let (rank, associativity) = split(Some(level));
            tokens.entry(rank).or_insert((associativity, Vec::new())).1.push(spellings[term.index()].clone());
        }
        for (rank, associativity) in precedence.productions.values().copied().map(split) {
            let stem = if rank.is_some() { "LEVEL" } else { "NO_LEVEL" };
            tokens.entry(rank).or_insert_with(|| (associativity, vec![taken.numbered(stem)]));
        }
        Self { precedence, tokens }
    }

    fn declarations(&self) -> String {
        let line = |(associativity, tokens): &(Option<Associativity>, Vec<String>)| {
            let directive = match associativity {
                None => "%token",
                Some(Associativity::Left) => "%left",
                Some(Associativity::Right) => "%right",
                Some(Associativity::Neither) => "%nonassoc",
                Some(Associativity::Undeclared) => "%precedence",
            };
            declare(directive, tokens.iter().map(String::as_str))
        };
        self.tokens.values().map(line).collect()
    }

    /// What follows the production's body.
    fn prec(&self, production: Production<'_>) -> String {
        let level = self.precedence.productions.get(&production.id);
        level.map_or(String::new(), |level| format!(" %prec {}", self.tokens[&level.map(|level| level.rank)].1[0]))
    }
}
