use cfg_lsp_grammar::{Symbol, Term, Var};
use cfg_lsp_syntax::{Notation, Span, print};

use super::structure::detail;
use crate::Analysis;
use crate::diagnostics::{Code, Severity};

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Completion {
    /// What is inserted.
    pub label: String,
    pub kind: CompletionKind,
    pub detail: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CompletionKind {
    Variable,
    Terminal,
    Directive,
}

/// How far back on a line the word before the cursor is looked for.
const LONGEST_PREFIX: usize = 400;

/// What could be written at `offset`, and the span that it would replace. The span starts at or before the cursor.
pub fn completions(analysis: &Analysis, offset: usize) -> (Span, Vec<Completion>) {
    let (source, rope) = (&analysis.source, &analysis.source.rope);
    let (cursor, line_start) = (rope.byte_to_char(offset), rope.line_to_char(rope.byte_to_line(offset)));
    let before = rope.slice(line_start.max(cursor.saturating_sub(LONGEST_PREFIX))..cursor).to_string();
    let ending = |length: usize| Span::new(offset - length, offset);
    if source.comments.iter().any(|comment| comment.start() < offset && offset <= comment.end()) {
        let word = before.rsplit([' ', '\t', '=', ',', ':']).next().unwrap_or_default();
        return (ending(word.len()), in_comment(&before[..before.len() - word.len()]));
    }
    let line = before.trim_start();
    if line.strip_prefix('%').is_some_and(|name| name.chars().all(char::is_alphabetic)) {
        return (
            ending(line.len()),
            vec![directive("%start", "names the start variable"), directive("%token", "declares terminals")],
        );
    }
    let here = source.occurrence_at(offset).filter(|occurrence| occurrence.span.start() < offset);
    let is_open_quote =
        |span: &Span| span.start() < offset && span.touches(offset) && matches!(rope.byte(span.start()), b'\'' | b'"');
    // Editors close a quote as it is typed, and `''` is no symbol.
    let is_in_pair = offset > 0 && here.is_none() && rope.get_byte(offset) == Some(rope.byte(offset - 1));
    let pair = is_in_pair.then(|| Span::new(offset - 1, offset + 1));
    let quoted = here.map(|occurrence| occurrence.span).filter(|span| offset < span.end()).into_iter().chain(pair);
    let spellings = Spellings::new(analysis, here.map(|occurrence| occurrence.span));
    if let Some(quote) = quoted
        .chain(source.problems.iter().map(|problem| Span::new(problem.span.start(), problem.span.end().min(offset))))
        .find(is_open_quote)
    {
        return (quote, spellings.terminals(Some(rope.byte(quote.start()).into())).collect());
    }
    let is_name = |c: char| c.is_alphanumeric() || "_$/^-".contains(c);
    let word = match before.rfind('<').filter(|&open| source.style.brackets_variables && !before[open..].contains('>'))
    {
        Some(open) => &before[open..],
        None if source.style.notation == Notation::Compact => "",
        None => before[before.trim_end_matches(is_name).len()..].trim_start_matches('-'),
    };
    let mut span = ending(word.len());
    if word.starts_with('<') && rope.get_byte(offset) == Some(b'>') {
        span = Span::new(span.start(), offset + 1);
    }
    let mut items: Vec<Completion> = spellings.variables().collect();
    if line.len() > word.len() && !line.starts_with("%start") {
        items.extend(spellings.terminals(None));
    }
    (span, items)
}

fn directive(label: &str, detail: &str) -> Completion {
    Completion { label: label.into(), kind: CompletionKind::Directive, detail: detail.into() }
}

/// `before` is the line up to the word being typed.
fn in_comment(before: &str) -> Vec<Completion> {
    let Some((_, settings)) = before.split_once("cfg-lsp:") else {
        return if matches!(before.trim(), "#" | "//") {
            vec![directive("cfg-lsp:", "settings for this file")]
        } else {
            Vec::new()
        };
    };
    let values = |labels: &mut dyn Iterator<Item = &str>| labels.map(|label| directive(label, "")).collect();
    match settings.rsplit([' ', '\t']).next().and_then(|setting| setting.split_once('=')) {
        Some(("notation", _)) => values(&mut Notation::ALL.iter().map(|notation| notation.key())),
        Some(("ignore", _)) => values(&mut Code::all().map(Code::key)),
        Some((key, _)) if Code::from_key(key).is_some() => values(&mut Severity::SETTINGS.into_iter()),
        Some(_) => Vec::new(),
        None => {
            let keys = [
                ("notation=", "pins the notation"),
                ("max-dimension=", "limits the start's dimension"),
                ("max-index=", "limits the start's index"),
                ("ignore=", "silences a code for one rule"),
            ];
            let severities = Code::all()
                .filter(|&code| code != Code::Notation)
                .map(|code| directive(&format!("{}=", code.key()), "sets a severity"));
            keys.into_iter().map(|(label, detail)| directive(label, detail)).chain(severities).collect()
        }
    }
}

/// Where each symbol is first written, leaving out the half-typed one at the cursor.
struct Spellings<'a> {
    analysis: &'a Analysis,
    variables: Vec<Option<Span>>,
    terminals: Vec<Option<Span>>,
}

impl<'a> Spellings<'a> {
    fn new(analysis: &'a Analysis, except: Option<Span>) -> Self {
        let grammar = analysis.grammar();
        let (mut variables, mut terminals) =
            (vec![None; grammar.variable_count()], vec![None; grammar.terminal_count()]);
        for occurrence in analysis.source.occurrences.iter().filter(|occurrence| Some(occurrence.span) != except) {
            let first = match occurrence.symbol {
                Symbol::Var(var) => &mut variables[var.index()],
                Symbol::Term(term) => &mut terminals[term.index()],
            };
            first.get_or_insert(occurrence.span);
        }
        Self { analysis, variables, terminals }
    }

    fn variables(&self) -> impl Iterator<Item = Completion> + '_ {
        self.variables.iter().enumerate().filter_map(|(index, first)| {
            let label = first.as_ref()?.text(&self.analysis.source.rope).into();
            Some(Completion {
                label,
                kind: CompletionKind::Variable,
                detail: detail(self.analysis, Var::from_index(index)),
            })
        })
    }

    /// As the file writes them, or in the quotes that were just typed.
    fn terminals(&self, quote: Option<char>) -> impl Iterator<Item = Completion> + '_ {
        self.terminals.iter().enumerate().filter_map(move |(index, first)| {
            let name = self.analysis.grammar().terminal_name(Term::from_index(index));
            let label = match (quote, (*first)?) {
                (None, span) => span.text(&self.analysis.source.rope).into(),
                (Some(quote), _) if !name.contains(quote) => format!("{quote}{name}{quote}"),
                (Some(_), _) => print::quote(name),
            };
            Some(Completion { label, kind: CompletionKind::Terminal, detail: "terminal".into() })
        })
    }
}
