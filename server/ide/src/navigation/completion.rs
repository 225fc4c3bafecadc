use cfg_lsp_grammar::Symbol;
use cfg_lsp_syntax::{Notation, Span, print};

use super::structure::{detail, matches_query};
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

const DIRECTIVES: [(&str, &str); 5] = [
    ("%start", "names the start variable"),
    ("%token", "declares terminals"),
    ("%left", "declares operators that group to the left"),
    ("%right", "declares operators that group to the right"),
    ("%nonassoc", "declares operators that do not group"),
];

/// What could be written at `offset`, and the span that it would replace. The span starts at or before the cursor.
pub fn completions(analysis: &Analysis, offset: usize) -> (Span, Vec<Completion>) {
    let (span, all, _) = best_completions(analysis, offset, usize::MAX);
    (span, all)
}

/// Like [`completions`], and whether they are all. Of more than `most` symbols, those that fit the word so far are chosen.
pub fn best_completions(analysis: &Analysis, offset: usize, most: usize) -> (Span, Vec<Completion>, bool) {
    let (source, rope) = (&analysis.source, &analysis.source.rope);
    let (cursor, line_start) = (rope.byte_to_char(offset), rope.line_to_char(rope.byte_to_line(offset)));
    let before = rope.slice(line_start.max(cursor.saturating_sub(LONGEST_PREFIX))..cursor).to_string();
    let ending = |length: usize| Span::new(offset - length, offset);
    let comments = &source.comments[..source.comments.partition_point(|comment| comment.start() < offset)];
    if comments.last().is_some_and(|comment| offset <= comment.end()) {
        let word = before.rsplit([' ', '\t', '=', ',', ':']).next().unwrap_or_default();
        return (ending(word.len()), in_comment(&before[..before.len() - word.len()]), true);
    }
    if source.context.code.iter().any(|code| code.start() < offset && offset < code.end()) {
        return (ending(0), Vec::new(), true);
    }
    let line = before.trim_start();
    if line.strip_prefix('%').is_some_and(|name| name.chars().all(char::is_alphabetic)) {
        let known = DIRECTIVES.iter().filter(|_| source.context.edits.declares_precedence);
        return (ending(line.len()), known.map(|(label, detail)| directive(label, detail)).collect(), true);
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
        let typed = Span::new(quote.start() + 1, offset).text(rope);
        let (symbols, is_complete) = spellings.best(analysis.grammar().terminals().map(Symbol::Term), &typed, most);
        let sign = Some(rope.byte(quote.start()).into());
        return (
            quote,
            symbols.into_iter().map(|(symbol, first)| spellings.item(symbol, first, sign)).collect(),
            is_complete,
        );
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
    let is_in_body = line.len() > word.len() && !line.starts_with("%start");
    let terminals = analysis.grammar().terminals().filter(|_| is_in_body).map(Symbol::Term);
    let candidates = analysis.grammar().variables().map(Symbol::Var).chain(terminals);
    let (symbols, is_complete) = spellings.best(candidates, word.trim_start_matches('<'), most);
    (span, symbols.into_iter().map(|(symbol, first)| spellings.item(symbol, first, None)).collect(), is_complete)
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

    fn name(&self, symbol: Symbol) -> &'a str {
        match symbol {
            Symbol::Var(var) => self.analysis.grammar().name(var),
            Symbol::Term(term) => self.analysis.grammar().terminal_name(term),
        }
    }

    /// The candidates that are written somewhere, and whether they are all. Of too many, those that start with `typed`
    /// come first, and then those that hold its letters.
    fn best(&self, candidates: impl Iterator<Item = Symbol>, typed: &str, most: usize) -> (Vec<(Symbol, Span)>, bool) {
        let first = |symbol: Symbol| match symbol {
            Symbol::Var(var) => self.variables[var.index()],
            Symbol::Term(term) => self.terminals[term.index()],
        };
        let written: Vec<(Symbol, Span)> = candidates.filter_map(|symbol| Some((symbol, first(symbol)?))).collect();
        if written.len() <= most {
            return (written, true);
        }
        let starts_so = |&(symbol, _): &(Symbol, Span)| {
            self.name(symbol).get(..typed.len()).is_some_and(|start| start.eq_ignore_ascii_case(typed))
        };
        let (starting, others): (Vec<_>, Vec<_>) = written.into_iter().partition(starts_so);
        let holding = others.into_iter().filter(|&(symbol, _)| matches_query(self.name(symbol), typed));
        (starting.into_iter().chain(holding).take(most).collect(), false)
    }

    /// As the file first writes it, or in the quotes that were just typed.
    fn item(&self, symbol: Symbol, first: Span, quote: Option<char>) -> Completion {
        let name = self.name(symbol);
        let label = match quote {
            None => first.text(&self.analysis.source.rope).into(),
            Some(quote) if !name.contains(quote) => format!("{quote}{name}{quote}"),
            Some(_) => print::quote(name),
        };
        match symbol {
            Symbol::Var(var) => {
                Completion { label, kind: CompletionKind::Variable, detail: detail(self.analysis, var) }
            }
            Symbol::Term(_) => Completion { label, kind: CompletionKind::Terminal, detail: "terminal".into() },
        }
    }
}

#[cfg(test)]
mod tests {
    use cfg_lsp_syntax::Reading;

    use super::*;
    use crate::File;

    #[test]
    fn of_too_many_symbols_those_that_fit_the_word_are_offered() {
        let text = "Start -> Phrase Noun 'now' 'then'\nPhrase -> Pronoun\nPronoun -> Noun\nNoun -> no";
        let file = File::from(Reading::of(text));
        let labels = |most| {
            let (_, items, is_complete) = best_completions(file.analysis().unwrap(), text.len(), most);
            (items.into_iter().map(|item| item.label).collect::<Vec<_>>().join(" "), is_complete)
        };
        assert_eq!(labels(6), ("Start Phrase Pronoun Noun 'now' 'then'".into(), true));
        assert_eq!(labels(5), ("Noun 'now' Pronoun".into(), false));
        assert_eq!(labels(1), ("Noun".into(), false));
    }
}
